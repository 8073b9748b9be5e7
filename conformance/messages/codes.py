"""What each code of a field stands for."""

from collections.abc import Callable
from typing import Any

from conformance.catalogue.message_tables import Row, exact_step_of, is_signed

SPARE = "spare"

_IDENTIFIER_LENGTH = 4


def reading_of(row: Row, special_code: int | None) -> Callable[[int], Any]:
    if "codes" in row:
        return lambda code: None if code == special_code else row["codes"][code] if code < len(row["codes"]) else SPARE
    if "flags" in row:
        return lambda code: "".join(flag for place, flag in enumerate(row["flags"]) if code >> place & 1)
    if row.get("character_bits") == row["bits"]:
        return lambda code: chr(code | 0x40) if code else ""
    if "character_bits" in row:
        return lambda code: _identifier(code, row["bits"] // _IDENTIFIER_LENGTH)
    return _number(row, special_code)


def _number(row: Row, special_code: int | None) -> Callable[[int], float | None]:
    numerator, denominator = exact_step_of(row).as_integer_ratio()
    first_negative = 2 ** (row["bits"] - is_signed(row))
    span, offset = 2 ** row["bits"], row.get("offset", 0) * denominator

    def value(code: int) -> float | None:
        if code == special_code:
            return None
        scaled: float = (code - span if code >= first_negative else code) * numerator + offset
        return scaled if denominator == 1 else scaled / denominator

    return value


def _identifier(code: int, width: int) -> str:
    """IA-5 characters by their low six bits, the rightmost sent first."""
    codes = (code >> width * place & (1 << width) - 1 for place in reversed(range(_IDENTIFIER_LENGTH)))
    return "".join(map(_character, codes)).rstrip(" ")


def _character(code: int) -> str:
    if code > 0x3F:
        return f"\\x{code:02x}"
    return chr(code if code >= 0x20 else code | 0x40)

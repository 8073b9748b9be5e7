"""How one value becomes the bits of one field. Decoding never refuses; encoding never wraps."""

import string
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple, Protocol

from gbas_ref.errors import InputError

SLOT_LETTERS = "ABCDEFGH"

_IDENTIFIER_CHARACTERS = frozenset(string.ascii_uppercase + string.digits + " ")
_ROUTE_LETTERS = frozenset(string.ascii_uppercase) - {"I", "O"}
_RANGE_SLACK_STEPS = 1e-6


class Coding(Protocol):
    @property
    def bits(self) -> int: ...
    def encode(self, value: Any) -> int: ...
    def decode(self, code: int) -> Any: ...


class Special(NamedTuple):
    """A code that stands for no number. Its value is None."""

    code: int
    meaning: str


class Number:
    """A fixed-point number, in two's complement where its range reaches below its offset."""

    def __init__(
        self,
        bits: int,
        low: float,
        high: float,
        step: str | Fraction = "1",
        offset: int = 0,
        special: Special | None = None,
    ) -> None:
        self.bits, self.low, self.high, self.offset, self.special = bits, low, high, offset, special
        self._numerator, self._denominator = Fraction(step).as_integer_ratio()
        self.step = self._numerator / self._denominator
        self.signed = low < offset

    def encode(self, value: Any) -> int:
        if value is None and self.special:
            return self.special.code
        if isinstance(value, bool) or not isinstance(value, Real):
            raise InputError(f"{value!r} is not a number")
        slack = _RANGE_SLACK_STEPS * self.step
        number: Any = value
        if not self.low - slack <= number <= self.high + slack:
            raise InputError(f"{value} is outside {self.low} to {self.high}")
        return round((float(value) - self.offset) / self.step) % (1 << self.bits)

    def decode(self, code: int) -> float | None:
        if self.special and code == self.special.code:
            return None
        if self.signed and code >> (self.bits - 1):
            code -= 1 << self.bits
        scaled = code * self._numerator + self.offset * self._denominator
        return scaled if self._denominator == 1 else scaled / self._denominator


class Integer(Number):
    """A count or an identifier, which is never rounded."""

    def encode(self, value: Any) -> int:
        code = super().encode(value)
        if value is not None and value != int(value):
            raise InputError(f"{value} is not a whole number")
        return code


class Duration(Number):
    """Its highest code means that long or longer (B-3.6.4.2.3, B-3.6.4.6)."""

    def encode(self, value: Any) -> int:
        return super().encode(self.high if isinstance(value, int | float) and value > self.high else value)


def unsigned(bits: int) -> Integer:
    return Integer(bits, 0, (1 << bits) - 1)


@dataclass(frozen=True)
class Choice:
    bits: int
    values: tuple[Any, ...]

    def encode(self, value: Any) -> int:
        if value not in self.values:
            raise InputError(f"{value!r} is not one of {', '.join(map(repr, self.values))}")
        return self.values.index(value)

    def decode(self, code: int) -> Any:
        return self.values[code]


@dataclass(frozen=True)
class Identifier:
    """Three or four IA-5 characters, the rightmost sent first (B-3.6.3.4.1, B-3.6.4.5.1)."""

    bits: int

    def encode(self, value: Any) -> int:
        if not isinstance(value, str) or len(value) > 4 or not _IDENTIFIER_CHARACTERS.issuperset(value):
            raise InputError(f"{value!r} is not up to four capital letters, digits or spaces")
        code = 0
        for character in value.ljust(4):
            code = code << self.bits // 4 | ord(character) & 0x3F
        return code

    def decode(self, code: int) -> str:
        width = self.bits // 4
        codes = (code >> width * place & (1 << width) - 1 for place in (3, 2, 1, 0))
        return "".join(map(_ia5_character, codes)).rstrip(" ")


def _ia5_character(code: int) -> str:
    if code > 0x3F:
        return f"\\x{code:02x}"
    return chr(code if code >= 0x20 else code | 0x40)


class RouteIndicator:
    """One letter in five bits; a space is the empty string (B-3.6.4.5.1)."""

    bits = 5

    def encode(self, value: Any) -> int:
        if value in ("", " "):
            return 0
        if not isinstance(value, str) or value not in _ROUTE_LETTERS:
            raise InputError(f"{value!r} is not blank or a capital letter other than I and O")
        return ord(value) & 0x1F

    def decode(self, code: int) -> str:
        return chr(code | 0x40) if code else ""


class SlotGroup:
    """The letters of the assigned slots, such as "EF" (B-3.6.4.3.2.3)."""

    bits = 8

    def encode(self, value: Any) -> int:
        if not isinstance(value, str) or not set(value) <= set(SLOT_LETTERS):
            raise InputError(f"{value!r} is not a string of the slot letters A to H")
        return sum(1 << place for place, letter in enumerate(SLOT_LETTERS) if letter in value)

    def decode(self, code: int) -> str:
        return "".join(letter for place, letter in enumerate(SLOT_LETTERS) if code >> place & 1)

"""Comparing an answer with what was expected, and saying how it differs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from conformance.core.schemas import dotted

# One tolerance for every number, or one for each field's name
Tolerance = float | Mapping[str, float]

_UNITS = {"_m_per_m": "m/m", "_m_s": "m/s", "_m": "m", "_km": "km", "_s": "s", "_deg": "°", "_mhz": "MHz"}
_ABBREVIATED = {"val", "lal", "vpl", "lpl", "hpl", "veb", "leb", "heb", "rms"}


@dataclass(frozen=True)
class Difference:
    """`absent` marks a field that the answer does not report, which shows nothing either way.

    `values` are the actual and the expected one, unless a whole list or object could not be compared.
    """

    text: str
    name: str
    path: str
    tolerance: float = 0.0
    absent: bool = False
    values: tuple[Any, Any] | None = None


def differences(actual: Any, expected: Any, tolerance: Tolerance, path: tuple[Any, ...] = ()) -> Iterator[Difference]:
    name = next((key for key in reversed(path) if isinstance(key, str)), "")
    if isinstance(expected, dict) and isinstance(actual, dict):
        for key, value in expected.items():
            if key in actual:
                yield from differences(actual[key], value, tolerance, (*path, key))
            else:
                yield Difference(dotted((*path, key)), key, _joined((*path, key)), absent=True)
    elif isinstance(expected, list) and isinstance(actual, list):
        if len(actual) != len(expected):
            yield Difference(
                f"{dotted(path)} has {len(actual)} items, should have {len(expected)}", name, _joined(path)
            )
            return
        for index, pair in enumerate(zip(actual, expected, strict=True)):
            yield from differences(*pair, tolerance, (*path, index))
    elif _is_number(expected) and _is_number(actual):
        allowed = tolerance.get(name, 0.0) if isinstance(tolerance, Mapping) else tolerance
        if not abs(actual - expected) <= allowed:
            text = _number_text(path, name, actual, expected, allowed)
            yield Difference(text, name, _joined(path), allowed, values=(actual, expected))
    elif _normalised(name, actual) != _normalised(name, expected):
        text = f"{dotted(path)} is {_value_text(actual)}, should be {_value_text(expected)}"
        yield Difference(
            text, name, _joined(path), values=None if isinstance(expected, dict | list) else (actual, expected)
        )


def _joined(path: tuple[Any, ...]) -> str:
    return ".".join(map(str, path))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _normalised(name: str, value: Any) -> Any:
    """Hex may be in either case, and an identifier may keep its trailing space."""
    if not isinstance(value, str):
        return type(value) is bool, value
    return value.upper() if name.endswith("_hex") else value.rstrip(" ")


def _value_text(value: Any) -> str:
    return "null" if value is None else repr(value)


def _number_text(path: tuple[Any, ...], name: str, actual: float, expected: float, allowed: float) -> str:
    suffix = next((suffix for suffix in _UNITS if name.endswith(suffix)), "")
    unit = f" {_UNITS[suffix]}" if suffix else ""
    stem = name.removesuffix(suffix)
    label = stem.upper().replace("_", " ") if stem.partition("_")[0] in _ABBREVIATED else dotted(path)
    if not allowed:
        return f"{label} is {actual:.12g}{unit}, should be {expected:.12g}{unit}"
    decimals = max(0, 1 - int(f"{allowed:e}".partition("e")[2]))
    actual, expected = round(actual, decimals), round(expected, decimals)
    return f"{label} is {actual:.15g}{unit}, should be {expected:.15g} ± {allowed:.2g}{unit}"

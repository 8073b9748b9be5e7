"""Figures with units. Only exact conversions are made, so a risk per hour never stands for one per approach."""

import re
from dataclasses import dataclass
from fractions import Fraction

from gbas_ref.errors import InputError

_FAMILIES = (
    {"mm": "0.001", "cm": "0.01", "m": "1", "km": "1000", "ft": "0.3048"},
    {"ns": "1e-9", "us": "1e-6", "ms": "0.001", "s": "1", "min": "60"},
    {"Hz": "1", "kHz": "1e3", "MHz": "1e6"},
    {"fraction": "1", "probability": "1", "%": "0.01", "ppm": "1e-6"},
)
_SPELLINGS = {"μs": "us", "percent": "%", "perh": "perhour"}
_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d{1,30}(?:\.\d{0,30})?|\.\d{1,30})(?:[eE][-+]?\d{1,2})?)\s*([^\d.,].*)?")
_LARGEST = 1e100


@dataclass(frozen=True)
class Figure:
    value: float
    unit: str

    @classmethod
    def parse(cls, text: str) -> "Figure":
        match = _NUMBER_AND_UNIT.fullmatch(text.strip().replace("−", "-"))
        if match is None:
            raise InputError(f"{text[:60]!r} is not a number and its unit, such as 0.4 s or 1.2e-7 per approach")
        return cls(float(match[1]), match[2] or "")

    def value_in(self, unit: str) -> float:
        """Refuses what no such figure can be, since a negative error or time would meet any upper limit."""
        if abs(self.value) > _LARGEST:
            raise InputError("the number is too large")
        value = float(Fraction(str(self.value)) * self._factor(unit))
        if value < 0 and not unit.startswith("dB"):
            raise InputError(f"{self} is negative; give its size")
        if value > 1 and (unit in ("fraction", "probability") or unit.startswith("per ")):
            raise InputError(f"{self} is a probability above 1")
        return value

    def _factor(self, unit: str) -> Fraction:
        family = next((each for each in _FAMILIES if unit in each), {unit: "1"})
        sizes = {_plain(name): Fraction(size) for name, size in family.items()}
        if _plain(self.unit) not in sizes:
            problem = f"{self.unit[:40]!r} cannot be converted exactly" if self.unit.strip() else "the unit is missing"
            raise InputError(f"{problem}; give the figure in {' or '.join(map(repr, family))}")
        return sizes[_plain(self.unit)] / sizes[_plain(unit)]

    def __str__(self) -> str:
        return f"{self.value:.10g} {self.unit}"


def _plain(unit: str) -> str:
    plain = "".join(unit.casefold().replace("/", "per").split())
    return _SPELLINGS.get(plain, plain)

"""A figure of the evidence: a number with its unit."""

import re
from dataclasses import dataclass

from conformance.core.quantities import converted, units_like
from gbas_ref.errors import InputError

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
        value = converted(self.value, self.unit, unit)
        if value is None:
            problem = f"{self.unit[:40]!r} cannot be converted exactly" if self.unit.strip() else "the unit is missing"
            raise InputError(f"{problem}; give the figure in {units_like(unit)}")
        if value < 0 and not unit.startswith("dB"):
            raise InputError(f"{self} is negative; give its size")
        if value > 1 and (unit in ("fraction", "probability") or unit.startswith("per ")):
            raise InputError(f"{self} is a probability above 1")
        return value

    def __str__(self) -> str:
        return f"{self.value:.10g} {self.unit}"

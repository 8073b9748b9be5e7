"""A published figure, and whether ours agrees with it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"

_SLACK = 1 + 1e-9


@dataclass(frozen=True)
class Figure:
    """`printed` may start with ~ for an order of magnitude, or < or > for a bound. `why` explains a difference.

    It `is_arithmetic` where it only feeds the source's own figures into the source's own formula.
    """

    what: str
    printed: str
    ours: float
    why: str = ""
    tolerance: float | None = None
    is_arithmetic: bool = False

    @property
    def published(self) -> float:
        return float(self.printed.lstrip("~<>"))

    @property
    def agrees(self) -> bool:
        """Within `tolerance`, as a share, or else to the last digit printed."""
        if self.printed.startswith("<"):
            return self.ours < self.published
        if self.printed.startswith(">"):
            return self.ours > self.published
        if self.printed.startswith("~"):
            return 10**-0.5 < self.ours / self.published < 10**0.5
        last_digit = 10.0 ** int(Decimal(self.printed).as_tuple().exponent)
        allowed = self.tolerance * self.published if self.tolerance else last_digit / 2
        return abs(self.ours - self.published) <= allowed * _SLACK

    @property
    def ours_text(self) -> str:
        """With one digit more than was printed."""
        digits = Decimal(self.printed.lstrip("~<>")).as_tuple()
        if "e" in self.printed:
            return f"{self.ours:.{len(digits.digits)}e}".replace("e-0", "e-")
        return str(self.ours) if isinstance(self.ours, int) else f"{self.ours:.{1 - int(digits.exponent)}f}"


def arithmetic(*figures: Figure) -> list[Figure]:
    return [replace(each, is_arithmetic=True) for each in figures]


@dataclass(frozen=True)
class Section:
    title: str
    assumptions: str
    figures: Sequence[Figure]

"""Trees of integrity or continuity risk.

Only a leaf is ever converted from one exposure time to another. The gates are then worked out again, because the
risk of two things failing together grows with the square of the time.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

# Enough for any risk, and few enough that a sum which equals its limit on paper equals it here.
_SIGNIFICANT_DIGITS = 12


@dataclass(frozen=True, kw_only=True, eq=False)
class Risk:
    """A leaf has a `probability`, which is in each `per_s` or else takes no time. A gate has `children`.

    The event counts when `at_least` of `count` like items have it. It is possible only `during_s`, where that is
    given. With a `window_s`, it must happen within one such window, and the windows repeat.
    """

    name: str
    probability: float = 0.0
    per_s: float | None = None
    gate: Literal["any", "all"] | None = None
    children: tuple["Risk", ...] = ()
    count: float = 1
    at_least: int = 1
    during_s: float | None = None
    window_s: float | None = None

    def over(self, exposure_s: float) -> float:
        """`any` adds, which bounds the risk whether or not the branches are independent. `all` needs them to be."""
        inner_s = self._inner_s(exposure_s)
        risks = [child.over(inner_s) for child in self.children]
        if self.gate:
            one = min(math.fsum(risks), 1.0) if self.gate == "any" else math.prod(risks)
        else:
            one = repeated(self.probability, inner_s / self.per_s) if self.per_s else self.probability
        risk = min(self.count * one, 1.0) if self.at_least == 1 else at_least(self.at_least, int(self.count), one)
        if self.window_s:
            risk = repeated(risk, (self.during_s or exposure_s) / self.window_s)
        return float(f"{risk:.{_SIGNIFICANT_DIGITS}g}")

    def walk(self, exposure_s: float, depth: int = 0) -> Iterator[tuple["Risk", float, int]]:
        """Every node, with its own exposure time and its depth."""
        yield self, self.during_s or exposure_s, depth
        for child in self.children:
            yield from child.walk(self._inner_s(exposure_s), depth + 1)

    @property
    def grows_with_time(self) -> bool:
        """Whether every way for it to happen has a rate, so that its risk is known for a longer exposure."""
        if self.during_s:
            return False
        if self.window_s or not self.gate:
            return bool(self.window_s or self.per_s or not self.probability)
        return (all if self.gate == "any" else any)(child.grows_with_time for child in self.children)

    def _inner_s(self, exposure_s: float) -> float:
        return self.window_s or self.during_s or exposure_s


def repeated(probability: float, times: float) -> float:
    """1 − (1 − p)ⁿ, kept exact for small p."""
    if times == 1 or probability == 1:
        return probability
    return -math.expm1(times * math.log1p(-probability))


def at_least(needed: int, count: int, probability: float) -> float:
    """That `needed` or more of `count` independent items fail."""
    return math.fsum(
        math.comb(count, failed) * probability**failed * (1 - probability) ** (count - failed)
        for failed in range(needed, count + 1)
    )

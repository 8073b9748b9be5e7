"""The largest undetected error against the distance to the threshold, and the Y_EIG and M_EIG that bound it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gbas_ref.analysis.ionosphere.search import MARGIN_M, Search, Worst
from gbas_ref.analysis.study import EIG_LIMIT_M
from gbas_ref.protocols.residual_gradient import e_ig_m

# Additional data block 3 codes both in tenths.
LARGEST_Y_EIG_M = 3.1
M_EIG_CHOICES_M_PER_KM = tuple(tenths / 10 for tenths in range(8))

_CURVE_INTERVALS = 5


class Line(NamedTuple):
    y_eig_m: float
    m_eig_m_per_km: float

    @property
    def can_be_broadcast(self) -> bool:
        return self.y_eig_m <= LARGEST_Y_EIG_M

    def at(self, distance_m: float) -> float:
        return round(e_ig_m(*self, distance_m / 1000), 9)


@dataclass(frozen=True)
class Bound:
    """`curve` has the worst wedge by distance. `finer_gain_m` is how much a finer search raised the line's need."""

    curve: dict[float, Worst]
    line: Line
    finer_gain_m: float


def bound_of(search: Search, thresholds_m: Sequence[float]) -> Bound:
    """The curve's points only suggest M_EIG. Y_EIG comes from a search of every distance out to the farthest."""
    farthest_m = max(thresholds_m)
    distances_m = {*thresholds_m, *(farthest_m * n / _CURVE_INTERVALS for n in range(_CURVE_INTERVALS))}
    found = [search.worst(each) for each in sorted(distances_m)]
    gains_m: dict[float, float] = {}
    while (line := lowest_line(found, thresholds_m)).m_eig_m_per_km not in gains_m:
        worst, gains_m[line.m_eig_m_per_km] = search.checked_worst(farthest_m, line.m_eig_m_per_km)
        found.append(worst)
    curve = {
        distance_m: max((each for each in found if each.distance_m <= distance_m), key=lambda each: each.error_m)
        for distance_m in sorted(distances_m)
    }
    return Bound(curve, line, gains_m[line.m_eig_m_per_km])


def lowest_line(wedges: Sequence[Worst], thresholds_m: Sequence[float]) -> Line:
    """Of the lines that clear every wedge by the margin: that with the fewest thresholds above 2.75 m, then the lowest.

    Where none can be broadcast, it is the steepest.
    """
    lines = []
    for m_eig in M_EIG_CHOICES_M_PER_KM:
        needed_m = max(each.excess_m(m_eig) for each in wedges) + MARGIN_M
        lines.append(Line(math.ceil(needed_m * 10) / 10, m_eig))

    def cost(line: Line) -> tuple[int, float, float]:
        e_igs_m = [line.at(each) for each in thresholds_m]
        return sum(each > EIG_LIMIT_M for each in e_igs_m), round(sum(e_igs_m), 6), line.y_eig_m

    return min((each for each in lines if each.can_be_broadcast), key=cost, default=lines[-1])

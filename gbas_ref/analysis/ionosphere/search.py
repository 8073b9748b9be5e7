"""The search of the threat space for the wedge with the largest undetected error.

The worst wedges lie on narrow ridges, where two monitors are both about to alert, and a grid steps over those. So
each region of the space is sampled, and its best samples then climb by differential evolution. The random numbers
are seeded, so a search always gives the same answer.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gbas_ref.analysis.ionosphere.encounter import Scenario, SpeedProfile, Wedges
from gbas_ref.analysis.ionosphere.errors import Approach
from gbas_ref.analysis.ionosphere.monitors import LONGEST_HOLD_S
from gbas_ref.protocols.projection import Floats

# What a search may miss. It is added to every error before that is bounded.
MARGIN_M = 0.02
USUAL_FINENESS = 8
CHECK_TIMES_FINER = 3

# A region is a band of each coordinate of `wedges_at`.
_BANDS = (2, 2, 2, 4, 1, 2, 1)
_SAMPLES_A_REGION = 150
_CLIMBERS = 16
# How many families the regions form, how many of each family go on, and for how many generations
_ROUNDS = ((4, 16, 12), (4, 4, 30), (1, 4, 80))
# The worst wedge is often at the end of a range, so a share of the samples is put exactly there.
_OVERSHOOT = 1.15
_SLOW_DRIFT_M_S = 20.0
_NEAR_M = 300.0
_NEAR_S = 10.0


@dataclass(frozen=True)
class Worst:
    """One wedge. `limited_by` names the monitor that would find a steeper one, or else the threat space."""

    error_m: float
    slope_mm_km: float
    limited_by: str
    wedge: Wedges
    profile: SpeedProfile

    @property
    def distance_m(self) -> float:
        """The nearest threshold at which it can happen."""
        return abs(float(self.wedge.offset_m[0]))

    def excess_m(self, allowance_m_per_km: float) -> float:
        return self.error_m - allowance_m_per_km * self.distance_m / 1000


class Search:
    """The station may lie in any direction from the threshold. `fineness` multiplies the number of wedges flown."""

    def __init__(self, scenario: Scenario, fineness: int = USUAL_FINENESS) -> None:
        self._approaches = [Approach(scenario, profile) for profile in scenario.profiles]
        self._fineness = fineness
        self.wedges_flown = 0

    def worst(self, distance_m: float, allowance_m_per_km: float = 0.0, times_finer: int = 1) -> Worst:
        """For thresholds up to that far away: the wedge whose error most exceeds the allowance for its distance."""
        fineness = self._fineness * times_finer
        found = [self._worst_for(each, distance_m, allowance_m_per_km, fineness) for each in self._approaches]
        return max(found, key=lambda each: each.excess_m(allowance_m_per_km))

    def checked_worst(self, distance_m: float, allowance_m_per_km: float = 0.0) -> tuple[Worst, float]:
        """The worse of this search's wedge and a finer one's, and how much the finer one gained."""
        first, finer = (self.worst(distance_m, allowance_m_per_km, each) for each in (1, CHECK_TIMES_FINER))
        gain_m = finer.excess_m(allowance_m_per_km) - first.excess_m(allowance_m_per_km)
        return (finer, gain_m) if gain_m > 0 else (first, 0.0)

    def _worst_for(self, approach: Approach, distance_m: float, allowance_m_per_km: float, fineness: int) -> Worst:
        def excess_m(points: Floats) -> Floats:
            wedges = wedges_at(points.reshape(-1, len(_BANDS)), approach, distance_m)
            self.wedges_flown += len(wedges.cosine)
            allowed_m = allowance_m_per_km * np.abs(wedges.offset_m) / 1000
            return (approach.undetected_errors_m(wedges) - allowed_m).reshape(points.shape[:-1])

        wedge = wedges_at(_highest(excess_m, fineness)[None], approach, distance_m)
        per_slope_m, steepest = approach.assess(wedge)
        slope_mm_km, limited_by = min((float(slopes[0]), name) for name, slopes in steepest.items())
        return Worst(float(per_slope_m[0]) * slope_mm_km, slope_mm_km, limited_by, wedge, approach.profile)


def wedges_at(points: Floats, approach: Approach, distance_m: float) -> Wedges:
    """Spreads the cube from −1 to 1 over the threat space, most densely where the error changes fastest.

    That is where the front keeps pace with a pierce point, and where the wedge's foot is close to one. The signs of
    the first two coordinates say whose. The top needs no such care: from the other side, it is the foot.
    """
    scenario, threat, speeds_m_s = approach.scenario, approach.scenario.threat, approach.profile.speeds_m_s
    paces_aircraft, foot_at_aircraft = points.T[:2] > 0
    cosine, drift, width, foot, offset = np.clip(points.T[2:] * _OVERSHOOT, -1, 1)
    fastest_m_s, offset_m = scenario.fastest_drift_m_s, offset * distance_m
    drift_m_s = _spread(drift, _SLOW_DRIFT_M_S, fastest_m_s + speeds_m_s[-1]) - paces_aircraft * cosine * speeds_m_s[-1]
    drift_m_s = drift_m_s.clip(-fastest_m_s, fastest_m_s)
    width_m = 1000 * threat.narrowest_km * (threat.widest_km / threat.narrowest_km) ** ((width + 1) / 2)
    near_m = _NEAR_M + _NEAR_S * np.abs(drift_m_s + foot_at_aircraft * cosine * speeds_m_s[-1])
    far_m = near_m + np.abs(offset_m) + LONGEST_HOLD_S * (np.abs(drift_m_s) + np.abs(cosine) * max(speeds_m_s))
    return Wedges(cosine, drift_m_s, width_m, _spread(foot, near_m, far_m) - foot_at_aircraft * offset_m, offset_m)


def _spread(share: Floats, even_to: Floats | float, end: Floats | float) -> Floats:
    """Evenly near zero, and in proportion beyond."""
    return np.asarray(even_to * np.sinh(share * np.arcsinh(end / even_to)))


def _highest(height: Callable[[Floats], Floats], fineness: int) -> Floats:
    """Arrays are by (region, climber, coordinate). A finer search has each region several times over.

    Regions drop out only against others of their family, since a narrow ridge looks low until it has been climbed.
    """
    random = np.random.default_rng(fineness)
    corners = np.array(list(itertools.product(*map(range, _BANDS)))).repeat(fineness, axis=0)
    shares = random.random((len(corners), _SAMPLES_A_REGION, len(_BANDS)))
    shares[..., :2] = 0.5
    points = 2 * (corners[:, None] + shares) / _BANDS - 1
    heights = height(points)
    best = np.argsort(-heights)[:, :_CLIMBERS]
    points, heights = np.take_along_axis(points, best[..., None], 1), np.take_along_axis(heights, best, 1)
    for families, regions, generations in _ROUNDS:
        by_family = np.arange(len(points)).reshape(families, -1)
        ranks = np.argsort(-heights.max(axis=1)[by_family])[:, : regions * fineness]
        kept = np.take_along_axis(by_family, ranks, 1).ravel()
        points, heights = points[kept], heights[kept]
        for _ in range(generations):
            trials = _trials(points, heights, random)
            trial_heights = height(trials)
            better = trial_heights >= heights
            points[better], heights[better] = trials[better], trial_heights[better]
    return np.asarray(points.reshape(-1, len(_BANDS))[heights.argmax()])


def _trials(points: Floats, heights: Floats, random: np.random.Generator) -> Floats:
    """Each climber steps towards one of its region's best, and along the line between two others."""
    region = np.arange(len(points))[:, None]
    leader = points[region, np.argsort(-heights)[region, random.integers(_CLIMBERS // 4, size=heights.shape)]]
    one, other = (points[region, random.integers(_CLIMBERS, size=heights.shape)] for _ in range(2))
    step = random.uniform(0.4, 1.1, (*heights.shape, 1))
    return np.asarray(np.clip(points + step * (leader - points + one - other), -1, 1))

"""A monitor's probability of missed detection against the size of a fault (B-3.6.7.3.3.2, B-3.6.7.3.3.3)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gbas_ref.analysis.binomial import lower_bounds, upper_bounds
from gbas_ref.analysis.correlation import Floats

_GRID_POINTS = 4001
_BESIDE = 1e-7
_DIGITS = 9


@dataclass(frozen=True)
class GaussianMonitor:
    """Normal noise on a test statistic that equals the fault (concept paper C-34)."""

    threshold: float
    sigma: float

    @property
    def points(self) -> Floats:
        return np.array([0.0])

    def at_most(self, size: Floats) -> Floats:
        from scipy.special import ndtr

        return np.where(size > 0, ndtr((self.threshold - size) / self.sigma), 1.0)

    def at_least(self, size: Floats) -> Floats:
        return self.at_most(size)


@dataclass(frozen=True)
class TabulatedMonitor:
    """P_md is known only at `points`, in rising order, and there to be between `lower` and `upper`.

    Between two points it may be as bad as the worse of them, and before the first it may be 1. After the last it
    is taken not to rise if `keeps_falling`, and otherwise may be 1 again.
    """

    points: Floats
    lower: Floats
    upper: Floats
    keeps_falling: bool

    @classmethod
    def from_trials(cls, points: Floats, trials: Floats, misses: Floats, keeps_falling: bool) -> "TabulatedMonitor":
        return cls(points, lower_bounds(misses, trials, len(points)), upper_bounds(misses, trials), keeps_falling)

    def at_most(self, size: Floats) -> Floats:
        padded = np.concatenate([[1.0], self.upper, [self.upper[-1] if self.keeps_falling else 1.0]])
        return np.where(size > 0, np.maximum(*self._neighbours(padded, size)), 1.0)

    def at_least(self, size: Floats) -> Floats:
        return np.where(size > 0, np.minimum(*self._neighbours(np.pad(self.lower, 1), size)), 1.0)

    def _neighbours(self, padded: Floats, size: Floats) -> tuple[Floats, Floats]:
        """Both are the same where `size` is one of the points."""
        points, size = self.points.round(_DIGITS), size.round(_DIGITS)
        return padded[np.searchsorted(points, size, "right")], padded[np.searchsorted(points, size, "left") + 1]


def all_miss_at_most(p_mds: Sequence[Floats], independent: bool) -> Floats:
    """The product for independent noises (concept paper C-31). Otherwise only the best monitor is sure to help."""
    return np.asarray(np.prod(p_mds, axis=0) if independent else np.min(p_mds, axis=0))


@dataclass(frozen=True)
class CombinedMonitor:
    """Several monitors for one fault, which is missed only if they all miss it (concept paper C.2.2.4)."""

    members: Sequence["Monitor"]
    independent: bool

    @property
    def points(self) -> Floats:
        return np.unique(np.concatenate([each.points for each in self.members]))

    def at_most(self, size: Floats) -> Floats:
        return all_miss_at_most([each.at_most(size) for each in self.members], self.independent)

    def at_least(self, size: Floats) -> Floats:
        """Noises of unknown correlation may be such that one monitor detects whenever another misses."""
        p_mds = np.array([each.at_least(size) for each in self.members])
        if self.independent:
            return np.asarray(p_mds.prod(axis=0))
        p_mds.sort(axis=0)
        return np.asarray(np.maximum(p_mds[0] - (1 - p_mds[1:]).sum(axis=0), 0.0))


Monitor = GaussianMonitor | TabulatedMonitor | CombinedMonitor


@dataclass(frozen=True)
class PmdLimit:
    """The shape of Table B-76A: 1, then a straight line in log10, then a floor."""

    free_below_m: float
    slope_per_m: float
    intercept: float
    floor_from_m: float
    floor: float

    def __call__(self, error_m: Floats) -> Floats:
        sloped = 10 ** (self.slope_per_m * error_m.clip(self.free_below_m, self.floor_from_m) + self.intercept)
        return np.select([error_m < self.free_below_m, error_m < self.floor_from_m], [1.0, sloped], self.floor)


@dataclass(frozen=True)
class WorstPoint:
    size: float
    p_md: float
    limit: float

    @property
    def ratio(self) -> float:
        return self.p_md / self.limit


def unseen_growth_m(ramp_m_s: float, latency_s: float, time_to_detect_s: float) -> float:
    """How much of a ramp's error a late monitor has yet to see (concept paper C-35). Negative for a quick one."""
    return ramp_m_s * (latency_s - time_to_detect_s)


def sizes_to_judge(monitor: Monitor, low: float, high: float, growth: float, corners: Sequence[float] = ()) -> Floats:
    """A fine grid, with both sides of every place where the monitor's curve or the limit can jump."""
    jumps = np.concatenate([monitor.points + growth, corners])
    sizes = np.concatenate([np.linspace(low, high, _GRID_POINTS), jumps - _BESIDE, jumps, jumps + _BESIDE])
    return np.unique(sizes.clip(low, high))


def worst_points(
    monitor: Monitor, limit: Callable[[Floats], Floats], sizes: Floats, growth: float = 0.0
) -> tuple[WorstPoint, WorstPoint]:
    """Where P_md may be, and where it is sure to be, highest against the limit."""
    limits = limit(sizes)

    def worst(p_md: Floats) -> WorstPoint:
        index = np.argmax(p_md / limits)
        return WorstPoint(float(sizes[index]), float(p_md[index]), float(limits[index]))

    return worst(monitor.at_most(sizes - growth)), worst(monitor.at_least(sizes - growth))

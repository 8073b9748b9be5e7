"""Measured range errors against an accuracy curve (B-3.6.7.1.1, B-3.6.8.2.1.1), band by band of elevation."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gbas_ref.analysis.binomial import CONFIDENCE_TO_FAIL, CONFIDENCE_TO_PASS
from gbas_ref.analysis.correlation import DECORRELATION_TIME_S, Floats, Integers, Spans

BAND_EDGES_DEG = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 90)
BAND_COUNT = len(BAND_EDGES_DEG) - 1
FEWEST_INDEPENDENT_SAMPLES = 30

_CURVE_STEPS_PER_DEG = 100


@dataclass(frozen=True)
class RangeErrors:
    """One item of each array for each sample. `track` numbers the satellite."""

    elevation_deg: Floats
    error_m: Floats
    time_s: Floats
    track: Integers


@dataclass(frozen=True)
class Band:
    """`ratio` is the RMS, bias included, of each error over the curve at its own elevation."""

    low_deg: float
    high_deg: float
    samples: int
    independent_samples: float
    rms_m: float
    ratio: float
    ratio_lower_bound: float
    ratio_upper_bound: float

    def is_within(self, most_ratio: float = 1.0) -> bool:
        return self.independent_samples >= FEWEST_INDEPENDENT_SAMPLES and self.ratio_upper_bound <= most_ratio

    def is_beyond(self, most_ratio: float = 1.0) -> bool:
        return self.ratio_lower_bound > most_ratio


def rms_by_elevation(
    errors: RangeErrors, curve_m: Callable[[float], float], decorrelation_time_s: float = DECORRELATION_TIME_S
) -> list[Band]:
    """The bands that hold samples. Each includes its upper edge, as GAD C's flat part does 35°."""
    return [_band_of(errors, edges, rows, curve_m, decorrelation_time_s, BAND_COUNT) for edges, rows in _bands(errors)]


def rms_by_source(errors: RangeErrors, curve_m: Callable[[float], float]) -> list[tuple[int, Band]]:
    """Each track in each band that it has samples in, and over all of them. One bad source can hide among good ones."""
    groups = list(_bands(errors))
    groups.append(((BAND_EDGES_DEG[0], BAND_EDGES_DEG[-1]), errors.elevation_deg >= BAND_EDGES_DEG[0]))
    found = [
        (int(track), edges, rows)
        for edges, inside in groups
        for track in np.unique(errors.track[inside])
        for rows in [np.flatnonzero(inside & (errors.track == track))]
    ]
    return [
        (track, _band_of(errors, edges, rows, curve_m, DECORRELATION_TIME_S, len(found)))
        for track, edges, rows in found
    ]


def _bands(errors: RangeErrors) -> Iterator[tuple[tuple[int, int], NDArray[np.bool_]]]:
    for low_deg, high_deg in itertools.pairwise(BAND_EDGES_DEG):
        above = errors.elevation_deg >= low_deg if low_deg == BAND_EDGES_DEG[0] else errors.elevation_deg > low_deg
        if (inside := above & (errors.elevation_deg <= high_deg)).any():
            yield (low_deg, high_deg), inside


def _curve_at(elevation_deg: Floats, curve_m: Callable[[float], float]) -> Floats:
    steps, of_sample = np.unique(np.ceil(elevation_deg * _CURVE_STEPS_PER_DEG), return_inverse=True)
    return np.array([curve_m(float(step) / _CURVE_STEPS_PER_DEG) for step in steps])[of_sample]


def _band_of(
    errors: RangeErrors,
    edges_deg: tuple[int, int],
    rows: NDArray[np.bool_] | Integers,
    curve_m: Callable[[float], float],
    decorrelation_time_s: float,
    comparisons: int,
) -> Band:
    from scipy.special import chdtri

    spans = Spans.of(errors.time_s[rows], errors.track[rows], decorrelation_time_s)
    error_m, limit_m = errors.error_m[rows], _curve_at(errors.elevation_deg[rows], curve_m)
    squares = np.square(error_m / limit_m)
    independent = spans.independent_count(squares)
    # Satterthwaite: tails heavier than a normal distribution's leave fewer degrees of freedom.
    spread = float(np.average(np.square(spans.means(squares) - squares.mean()), weights=spans.sizes))
    freedom = max(1.0, independent * min(1.0, 2 * squares.mean() ** 2 / spread if spread else 1.0))
    ratio = float(np.sqrt(squares.mean()))
    false_alarm = (1 - CONFIDENCE_TO_FAIL) / comparisons
    lower, upper = ratio * np.sqrt(freedom / chdtri(freedom, [false_alarm, CONFIDENCE_TO_PASS]))
    rms_m = float(np.sqrt(np.square(error_m).mean()))
    return Band(*edges_deg, len(error_m), independent, rms_m, ratio, float(lower), float(upper))

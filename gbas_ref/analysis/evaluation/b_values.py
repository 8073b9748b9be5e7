"""B values as samples of the error in a correction from all M reference receivers."""

import math

import numpy as np

from gbas_ref.analysis.rms_by_elevation import BAND_EDGES_DEG, RangeErrors
from gbas_ref.batch.station import Corrections
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers
from gbas_ref.gnss.satellites import COLUMNS
from gbas_ref.protocols.projection import UNKNOWNS
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation

SETTLED_AFTER_S = 2 * LONG_SMOOTHING_S
# Smoothed errors this close together say no more than one of them does.
SAMPLE_EVERY_S = 5

_REWEIGHTINGS = 3
_LEAST_VARIANCE_SHARE = 0.1


def band_of(elevation_deg: Floats) -> Integers:
    return np.searchsorted(BAND_EDGES_DEG[1:-1], elevation_deg)


def range_errors(
    corrections: Corrections, system: Constellation = Constellation.GPS
) -> tuple[list[RangeErrors], RangeErrors]:
    """Each receiver's samples, and those of all together.

    With m receivers in use, a B value has 1/(m(m − 1)) of one receiver's variance. B values sum to zero, so
    together they are taken as m − 1 orthogonal contrasts.
    """
    rows = slice(None, None, math.ceil(SAMPLE_EVERY_S / corrections.interval_s))
    columns, time_s = COLUMNS[system], corrections.time_s[rows]
    b_m, elevation_deg = (
        corrections.unscreened_b_m[:, rows, columns],
        corrections.elevation_deg[rows, columns].astype(float),
    )
    used = np.isfinite(b_m) & (corrections.age_s[rows, columns] >= SETTLED_AFTER_S)
    used &= used.sum(axis=2, keepdims=True) >= UNKNOWNS
    in_use, earlier = used.sum(axis=0), used.cumsum(axis=0) - used
    used &= in_use > 1
    own_m = np.where(used, b_m, 0.0) * np.sqrt(in_use * (in_use - 1) / len(b_m))
    own_m = free_of_clock_error_m(own_m, used, band_of(elevation_deg))
    contrasts_m = (own_m.cumsum(axis=0) - (earlier + 1) * own_m) / np.sqrt(np.maximum(earlier * (earlier + 1), 1))
    contrasts_m *= np.sqrt(np.maximum(in_use - 1, 0) / np.maximum(in_use, 1))

    def samples(errors_m: Floats, included: Flags) -> RangeErrors:
        layer, epoch, column = at = np.nonzero(included)
        return RangeErrors(elevation_deg[epoch, column], errors_m[at], time_s[epoch], layer * PRNS + column)

    each_own = [samples(errors_m[None], included[None]) for errors_m, included in zip(own_m, used, strict=True)]
    return each_own, samples(contrasts_m, used & (earlier > 0))


def free_of_clock_error_m(errors_m: Floats, used: Flags, band: Integers) -> Floats:
    """The station's clock estimate is a plain mean, which moves noise from low satellites to high ones.

    So the clock is estimated again, weighted by each band's own variance, and the share of each error that the
    estimate takes away is restored.
    """
    bands = np.broadcast_to(band, used.shape)[used]
    counts, free_m = np.bincount(bands, minlength=len(BAND_EDGES_DEG)), errors_m
    for _ in range(_REWEIGHTINGS if errors_m.any() else 0):
        squares_m2 = free_m[used] ** 2
        variances_m2 = np.bincount(bands, squares_m2, minlength=len(counts)) / np.maximum(counts, 1)
        weights = used / np.maximum(variances_m2, _LEAST_VARIANCE_SHARE * squares_m2.mean() + 1e-12)[band]
        shares = weights / np.maximum(weights.sum(axis=2, keepdims=True), 1e-12)
        free_m = (
            used * (errors_m - (shares * errors_m).sum(axis=2, keepdims=True)) / np.sqrt(np.maximum(1 - shares, 1e-3))
        )
    return free_m

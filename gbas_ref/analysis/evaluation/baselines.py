"""Whether the reference receivers' measurements agree with where they are said to be, relative to one another."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from gbas_ref.analysis.correlation import DECORRELATION_TIME_S
from gbas_ref.batch.fits import geometry
from gbas_ref.batch.references import Reference
from gbas_ref.batch.survey import MOST_EPOCHS, typical_fit
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.orbits import ranges, satellites_at_transmission
from gbas_ref.gnss.positions import geodetic, nominal_troposphere_m

# Assumptions: multipath that never averages out, the atmosphere between the antennas, and the least range noise
BIAS_M, BIAS_M_PER_M, RANGE_SIGMA_M = 0.7, 2e-5, 0.7
LIMIT_IN_SIGMAS = 3.0

_MASK_DEG = 10
_WRONG_RANGE_M = 2.0
_TYPICAL_RANGE_M = 2.2e7


def check_baselines(references: Sequence[Reference], navigation: Navigation) -> None:
    excesses = {
        (one, other): found
        for one, other in combinations(references, 2)
        if (found := _disagreement_m(one, other, navigation))[0] > found[1]
    }
    if excesses:
        suspect = max(references, key=lambda each: sum(each in pair for pair in excesses))
        pair, (distance_m, limit_m) = next(item for item in excesses.items() if suspect in item[0])
        partner = next(each for each in pair if each is not suspect)
        raise InputError(
            f"the measurements contradict the reference positions: relative to {partner.summary.path}, this antenna "
            f"is {distance_m:.1f} m from where it is said to be, and noise explains {limit_m:.1f} m at most",
            suspect.summary.path,
        )


def _disagreement_m(one: Reference, other: Reference, navigation: Navigation) -> tuple[float, float]:
    """How far the measured baseline is from the given one, and how far it may be."""
    _, *shared = np.intersect1d(one.frame_s, other.frame_s, assume_unique=True, return_indices=True)
    rows, other_rows = (each[:: len(each) // MOST_EPOCHS + 1] for each in shared)
    if not len(rows):
        return 0.0, math.inf
    time_s = one.frame_s[rows]
    difference_m = _less_troposphere_m(one, rows) - _less_troposphere_m(other, other_rows)
    any_code_m = np.full(difference_m.shape, _TYPICAL_RANGE_M)
    satellites = satellites_at_transmission(navigation, navigation.in_use(time_s)[:, :PRNS], time_s, any_code_m)
    used = np.isfinite(difference_m) & (one.elevation_deg[rows, :PRNS] >= _MASK_DEG)
    fit = typical_fit(
        geometry(ranges(satellites.position_m, one.antenna_m)[1]),
        used * 1.0,
        difference_m,
        _WRONG_RANGE_M,
        RANGE_SIGMA_M,
    )
    if fit is None:
        return 0.0, math.inf
    independent = len(np.unique((time_s - time_s[0]) // DECORRELATION_TIME_S))
    bias_m = BIAS_M + BIAS_M_PER_M * math.dist(one.antenna_m, other.antenna_m)
    return float(np.linalg.norm(fit.offset_m)), bias_m + LIMIT_IN_SIGMAS * fit.sigma_m / math.sqrt(independent)


def _less_troposphere_m(reference: Reference, rows: np.ndarray) -> np.ndarray:
    troposphere_m = nominal_troposphere_m(reference.elevation_deg[rows], geodetic(reference.antenna_m)[2])
    return np.asarray(reference.correction_m[rows] + troposphere_m)[:, :PRNS]

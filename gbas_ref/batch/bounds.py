"""The protection levels and ephemeris bounds of `gbas_ref.protocols`, for many solutions at once.

The first axis of every array is the satellite. `rows` are rows of S: one for a vertical or lateral bound, and the
two level ones for a horizontal bound.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gbas_ref.batch.error_model import Values
from gbas_ref.batch.projection import dot
from gbas_ref.gnss.arrays import Flags, Floats, Integers
from gbas_ref.protocols.protection_levels import K_FFMD_POSITIONING, K_MD_POSITIONING, k_multipliers

POSITIONING_MULTIPLIERS = (K_FFMD_POSITIONING, K_MD_POSITIONING)
# Table B-67 by the number of reference receivers. One receiver has no H1, and none has no solution.
_APPROACH_MULTIPLIERS = np.array([[each or 0.0 for each in k_multipliers(max(count, 1))] for count in range(5)])


class ReceiverFault(NamedTuple):
    """B_i,j and σ_H1,i² for one reference receiver j (B-3.6.5.5.1.2)."""

    b_m: Floats
    variances: Floats


def approach_multipliers(receivers: Integers | int) -> tuple[Floats, Floats]:
    """K_ffmd and K_md, for each solution's largest M_i (B-3.6.5.5.1.3)."""
    return _APPROACH_MULTIPLIERS[receivers, 0], _APPROACH_MULTIPLIERS[receivers, 1]


def receiver_fault(b_m: Floats, receivers: Integers | int, ground: Floats, rest: Floats) -> ReceiverFault:
    """`receivers` is M_i, and `b_m` is NaN for a source that this receiver was not used for."""
    was_used = np.isfinite(b_m)
    inflation = np.where(was_used, receivers / np.maximum(receivers - 1, 1), 1.0)
    return ReceiverFault(np.where(was_used, b_m, 0.0), inflation * ground + rest)


def protection_levels_m(
    rows: Sequence[Floats], variances: Floats, faults: Iterable[ReceiverFault], multipliers: tuple[Values, Values]
) -> Floats:
    """VPL, LPL or HPL (B-3.6.5.5)."""
    k_ffmd, k_md = multipliers
    level_m = k_ffmd * projected_sigmas_m(rows, variances)
    for fault in faults:
        bias_m = _magnitude([dot(row, fault.b_m) for row in rows])
        level_m = np.maximum(level_m, bias_m + k_md * projected_sigmas_m(rows, fault.variances))
    return level_m


def ephemeris_bounds_m(
    rows: Sequence[Floats], variances: Floats, decorrelation_m: Floats, k_md_e: Values, bounded: Flags
) -> Floats:
    """VEB, LEB or HEB (B-3.6.5.8), over the `bounded` sources. `decorrelation_m` is P times the aircraft's distance."""
    bounds_m = source_ephemeris_bounds_m(rows, variances, decorrelation_m, k_md_e)
    return np.asarray(np.max(bounds_m, axis=0, where=bounded, initial=0.0))


def source_ephemeris_bounds_m(
    rows: Sequence[Floats], variances: Floats, decorrelation_m: Floats, k_md_e: Values
) -> Floats:
    """VEB_j, LEB_j or HEB_j."""
    return np.asarray(_magnitude(rows) * decorrelation_m + k_md_e * projected_sigmas_m(rows, variances))


def projected_sigmas_m(rows: Sequence[Floats], variances: Floats) -> Floats:
    """σ along one row (B-3.6.5.5.1.1.1), or d_major for two (B-3.6.5.5.2.1)."""
    if len(rows) == 1:
        return np.sqrt(dot(rows[0] ** 2, variances))
    s_x, s_y = rows
    xx, yy, xy = dot(s_x**2, variances), dot(s_y**2, variances), dot(s_x * s_y, variances)
    return np.sqrt((xx + yy) / 2 + np.hypot((xx - yy) / 2, xy))


def _magnitude(components: Sequence[Floats]) -> Floats:
    return np.abs(components[0]) if len(components) == 1 else np.hypot(components[0], components[1])

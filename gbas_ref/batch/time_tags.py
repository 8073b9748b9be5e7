"""Time tags that the GPS ranges contradict. Each range changes at its own rate, so together they tell the time."""

import numpy as np

from gbas_ref.batch.fits import applied, geometry, misfits_m, projections
from gbas_ref.errors import InputError
from gbas_ref.files.times import gps_minus_utc_s
from gbas_ref.gnss.arrays import PRNS, Floats, spread
from gbas_ref.gnss.gps_time import calendar
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import ranges, satellites_at_transmission
from gbas_ref.gnss.positions import elevations_deg, geodetic, nominal_troposphere_m

# Assumptions: how well uncorrected ranges fit at best and at worst, and the odds against bad ranges mimicking a tag
_BEST_FIT_M, _WORST_FIT_M, _ODDS = 1.0, 30.0, 1000
_STEPS, _MOST_EPOCHS, _MASK_DEG, _FURTHEST_S = 4, 30, 5, 600
_UNIT_S = 1e-3


def check_time_tags(observations: Observations, navigation: Navigation, near_m: Floats) -> None:
    """Refuses a file in which most are wrong, before its survey or its satellites are blamed."""
    sample = observations.rows(spread(len(observations.time_s), _MOST_EPOCHS))
    late_s = tag_errors_s(sample, navigation, near_m)
    if 2 * np.count_nonzero(late_s) <= len(late_s):
        return
    usual_s = float(np.median(late_s[late_s != 0]))
    cause = f"its ranges show most of its time tags to be {abs(usual_s):.3f} s {'late' if usual_s > 0 else 'early'}"
    if abs(usual_s + gps_minus_utc_s(calendar(sample.time_s[0]))) < 0.5:
        cause += ", as they are when UTC is written for GPS time"
    raise InputError(f"{cause}. Convert the receiver's data again", observations.path)


def tag_errors_s(observations: Observations, navigation: Navigation, near_m: Floats) -> Floats:
    """How late each tag is, or 0 where the ranges do not show it wrong. The position is taken as unknown."""
    time_s, code_m = observations.time_s, observations.code_m[:, :PRNS]
    chosen = navigation.in_use(time_s)[:, :PRNS]
    position_m, late_s = np.tile(near_m, (len(time_s), 1)), np.zeros(len(time_s))
    for _ in range(_STEPS):
        now, later = (satellites_at_transmission(navigation, chosen, time_s - late_s + each, code_m) for each in (0, 1))
        range_m, directions = ranges(now.position_m, position_m[:, None])
        rate_m_s = ranges(later.position_m, position_m[:, None])[0] - range_m
        elevation_deg = elevations_deg(directions, near_m)
        excess_m = code_m + now.clock_m - range_m - nominal_troposphere_m(elevation_deg, geodetic(near_m)[2])
        excess_m[elevation_deg < _MASK_DEG] = np.nan
        design = np.dstack([geometry(directions), -rate_m_s * _UNIT_S])
        step = np.nan_to_num(applied(projections(design, np.isfinite(excess_m) * 1.0), excess_m))
        position_m += step[:, :3]
        late_s = np.clip(late_s + step[:, 4] * _UNIT_S, -_FURTHEST_S, _FURTHEST_S)
    retimed_m = excess_m - (design @ step[..., None])[..., 0]
    spare = np.maximum(np.isfinite(retimed_m).sum(axis=1) - design.shape[-1], 0)
    retimed_fit_m = np.maximum(np.sqrt(np.nansum(retimed_m**2, axis=1) / np.maximum(spare, 1)), _BEST_FIT_M)
    tagged_fit_m = np.sqrt(_squares_without_worst_m2(design[..., :4], retimed_m - rate_m_s * late_s[:, None]))
    ratio = tagged_fit_m / np.sqrt(np.maximum(spare, 1)) / retimed_fit_m
    return np.where((retimed_fit_m < _WORST_FIT_M) & (ratio**spare > _ODDS), late_s, 0.0)


def _squares_without_worst_m2(design: Floats, values_m: Floats) -> Floats:
    """What is left unexplained if one satellite is at fault, and not the tag."""
    solution = applied(projections(design, np.isfinite(values_m) * 1.0), values_m)
    squares_m2 = np.nansum((values_m - (design @ solution[..., None])[..., 0]) ** 2, axis=1)
    return np.asarray(np.maximum(squares_m2 - misfits_m(design, values_m).max(axis=1) ** 2, 0))

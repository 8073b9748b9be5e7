"""The ephemerides that a receiver's ranges contradict, and the station's monitor of new ones."""

import numpy as np

from gbas_ref.batch.sky import Viewpoint, receiver_clocks_m
from gbas_ref.gnss.arrays import Flags, Floats, Integers, spread
from gbas_ref.gnss.gps_time import time_text
from gbas_ref.gnss.navigation import NONE, Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import ranges, satellites_at_transmission, states
from gbas_ref.gnss.satellites import NAMES
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S

_MOST_EPOCHS = 300
_NEARLY_ALWAYS = 0.9


def without_contradicted(navigation: Navigation, observations: Observations, viewpoint: Viewpoint) -> Navigation:
    """An ephemeris is dropped where a range is far from it and fits another, so that the range is not at fault."""
    sample = observations.rows(spread(len(observations.time_s), _MOST_EPOCHS))
    time_s, code_m, issues = sample.time_s, sample.code_m, navigation.issues
    satellites = satellites_at_transmission(navigation, navigation.in_use(time_s), time_s, code_m)
    position_m, _ = viewpoint.positions_m(satellites, code_m)
    clock_m = receiver_clocks_m(code_m + satellites.clock_m - ranges(satellites.position_m, position_m[:, None])[0])

    valid = (np.abs(time_s[:, None] - issues.toe) <= issues.valid_for_s) & issues.healthy
    row, index = np.nonzero(valid & np.isfinite(code_m + clock_m)[:, issues.column])
    at = row, issues.column[index]
    each = states(navigation, index, time_s[row] - code_m[at] / SPEED_OF_LIGHT_M_S, by_own_clock=True)
    misfit_m = code_m[at] + each.clock_m - ranges(each.position_m, position_m[row])[0] - clock_m[at]
    fits = np.abs(misfit_m) <= viewpoint.misfit_limit_m
    sound_range = np.zeros(code_m.shape, bool)
    sound_range[row[fits], at[1][fits]] = True
    tried, failed, contradicted = (np.bincount(index, own) for own in (None, ~fits, ~fits & sound_range[at]))
    dropped = np.flatnonzero((failed >= _NEARLY_ALWAYS * tried) & (contradicted > 0)).tolist()
    why = "is left out: the measured ranges contradict it, and fit another"
    return navigation.revised(dropped, (), _remarks(navigation, dropped, why)) if dropped else navigation


def with_jumps_distrusted(navigation: Navigation, observations: Observations, limit_m: float) -> Navigation:
    """As in `gbas_ref.ground.ephemerides`, a satellite is withdrawn while its new orbit is far from the one before."""
    sample = observations.rows(spread(len(observations.time_s), _MOST_EPOCHS))
    chosen = np.where(np.isfinite(sample.code_m), navigation.in_use(sample.time_s), NONE)
    row, column = np.nonzero((chosen[:-1] != chosen[1:]) & (chosen[:-1] != NONE) & (chosen[1:] != NONE))
    old, new = chosen[row, column], chosen[row + 1, column]
    jumps = _are_apart(navigation, old, new, sample.time_s[row], limit_m)
    distrusted: list[int] = []
    for before, after in zip(old[jumps].tolist(), new[jumps].tolist(), strict=True):
        distrusted += [] if before in distrusted else [after]
    why = f"puts the satellite over {limit_m:g} m from where the one before does, so the station takes it as unhealthy"
    return navigation.revised((), distrusted, _remarks(navigation, distrusted, why)) if distrusted else navigation


def _are_apart(navigation: Navigation, old: Integers, new: Integers, time_s: Floats, limit_m: float) -> Flags:
    issues = navigation.issues
    comparable = np.abs(time_s - issues.toe[new]) <= 1.5 * issues.valid_for_s[new]
    apart_m = np.linalg.norm(
        states(navigation, old, time_s).position_m - states(navigation, new, time_s).position_m, axis=1
    )
    return np.asarray(comparable & (apart_m > limit_m))


def _remarks(navigation: Navigation, indexes: list[int], why: str) -> list[str]:
    column, toe, _, _, iod, _ = navigation.issues
    return [f"The ephemeris of {NAMES[column[n]]} for {time_text(toe[n])}, with IOD {iod[n]}, {why}." for n in indexes]

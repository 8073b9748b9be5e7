"""Satellite positions and clocks from broadcast ephemerides. For GPS, see IS-GPS-200, 20.3.3.3.3 and Table 20-IV."""

from typing import NamedTuple

import numpy as np

from gbas_ref.gnss.arrays import Floats, Integers
from gbas_ref.gnss.ephemeris import Ephemeris
from gbas_ref.gnss.gps_time import WEEK_S
from gbas_ref.gnss.navigation import NONE, Navigation
from gbas_ref.gnss.state_vectors import positions_m
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S

GRAVITY_M3_S2 = 3.986005e14
EARTH_ROTATION_RAD_S = 7.2921151467e-5

_RELATIVITY_S_PER_ROOT_M = -4.442807633e-10
_KEPLER_STEPS = 3
_BATCH = 20_000


class Satellites(NamedTuple):
    """ECEF positions as the signals left, and the L1 clock offsets times the speed of light."""

    position_m: Floats
    clock_m: Floats


def satellite_state(orbit: Ephemeris, time_s: Floats) -> Satellites:
    since_s = time_s - orbit.toe
    mean_anomaly = orbit.m0 + (np.sqrt(GRAVITY_M3_S2) / orbit.sqrt_a**3 + orbit.delta_n) * since_s
    anomaly = mean_anomaly
    for _ in range(_KEPLER_STEPS):
        anomaly = anomaly - (anomaly - orbit.e * np.sin(anomaly) - mean_anomaly) / (1 - orbit.e * np.cos(anomaly))
    sine, cosine = np.sin(anomaly), np.cos(anomaly)
    argument = np.arctan2(np.sqrt(1 - orbit.e**2) * sine, cosine - orbit.e) + orbit.omega
    sine_2, cosine_2 = np.sin(2 * argument), np.cos(2 * argument)
    argument = argument + orbit.cus * sine_2 + orbit.cuc * cosine_2
    radius_m = orbit.sqrt_a**2 * (1 - orbit.e * cosine) + orbit.crs * sine_2 + orbit.crc * cosine_2
    inclination = orbit.i0 + orbit.idot * since_s + orbit.cis * sine_2 + orbit.cic * cosine_2
    node = orbit.omega0 + orbit.omega_dot * since_s - EARTH_ROTATION_RAD_S * (since_s + orbit.toe % WEEK_S)
    along_m, across_m = radius_m * np.cos(argument), radius_m * np.sin(argument)
    level_m, node_sine, node_cosine = across_m * np.cos(inclination), np.sin(node), np.cos(node)
    x_m, y_m = along_m * node_cosine - level_m * node_sine, along_m * node_sine + level_m * node_cosine
    clock_s = _clock_polynomial_s(orbit, time_s) + _RELATIVITY_S_PER_ROOT_M * orbit.e * orbit.sqrt_a * sine - orbit.tgd
    return Satellites(np.stack([x_m, y_m, across_m * np.sin(inclination)], axis=-1), SPEED_OF_LIGHT_M_S * clock_s)


def _clock_polynomial_s(orbit: Ephemeris, time_s: Floats) -> Floats:
    since_s = time_s - orbit.toc
    offset_s: Floats = orbit.af0 + (orbit.af1 + orbit.af2 * since_s) * since_s
    return offset_s


def states(navigation: Navigation, indexes: Integers, time_s: Floats, by_own_clock: bool = False) -> Satellites:
    """Satellites of any constellation, each at its own time: in GPS time, or as the satellite's clock reads it."""
    found = Satellites(np.empty((len(indexes), 3)), np.empty(len(indexes)))
    gps = indexes < len(navigation.ephemerides)
    orbit, at_s = navigation.take(indexes[gps]), time_s[gps]
    found.position_m[gps], found.clock_m[gps] = satellite_state(
        orbit, at_s - by_own_clock * _clock_polynomial_s(orbit, at_s)
    )
    if not gps.all():
        polynomials, (toe, offset_s, rate) = navigation.take_state_vectors(indexes[~gps])
        since_s = time_s[~gps] - toe
        clock_s = offset_s + rate * since_s
        found.position_m[~gps] = positions_m(polynomials, since_s - by_own_clock * clock_s)
        found.clock_m[~gps] = SPEED_OF_LIGHT_M_S * clock_s
    return found


def satellites_at_transmission(navigation: Navigation, chosen: Integers, time_s: Floats, code_m: Floats) -> Satellites:
    """For each measurement. The receiver's clock error is in both the epoch and the code, and so drops out."""
    found = Satellites(np.full((*code_m.shape, 3), np.nan), np.full(code_m.shape, np.nan))
    epochs, columns = np.nonzero((chosen != NONE) & np.isfinite(code_m))
    for start in range(0, len(epochs), _BATCH):
        at = epochs[start : start + _BATCH], columns[start : start + _BATCH]
        sent_s = time_s[at[0]] - code_m[at] / SPEED_OF_LIGHT_M_S
        found.position_m[at], found.clock_m[at] = states(navigation, chosen[at], sent_s, by_own_clock=True)
    return found


def ranges(satellite_m: Floats, antenna_m: Floats) -> tuple[Floats, Floats]:
    """Geometric ranges, allowing for the Earth's turn while the signal travels, and unit vectors to the satellites."""
    towards_m = satellite_m - antenna_m
    distance_m = np.sqrt(np.einsum("...i,...i", towards_m, towards_m))
    swept_m2 = satellite_m[..., 0] * antenna_m[..., 1] - satellite_m[..., 1] * antenna_m[..., 0]
    towards_m /= distance_m[..., None]
    return distance_m + EARTH_ROTATION_RAD_S / SPEED_OF_LIGHT_M_S * swept_m2, towards_m


def ephemeris_steps_m(navigation: Navigation, old: Integers, new: Integers, time_s: Floats, site_m: Floats) -> Floats:
    """How far range less satellite clock steps where the ephemeris changes; 0 elsewhere."""
    steps_m = np.zeros(old.shape)
    at = np.nonzero((old != new) & (old != NONE) & (new != NONE))
    antenna_m = np.broadcast_to(site_m, (len(time_s), 3))[at[0]]
    for sign, chosen in ((-1, old), (1, new)):
        position_m, clock_m = states(navigation, chosen[at], time_s[at[0]])
        steps_m[at] += sign * (ranges(position_m, antenna_m)[0] - clock_m)
    return steps_m

"""Where a trial's satellites are, and where each of their ephemerides says that they are."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from conformance.suite.station_scenarios.orbits import SPEED_OF_LIGHT_M_S, Array
from gbas_ref.gnss.ephemeris import Ephemeris
from gbas_ref.gnss.lnav import subframes
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.orbits import EARTH_ROTATION_RAD_S, states
from gbas_ref.gnss.simulator.orbits import as_sent

# For a true orbit that no ephemeris describes
NEVER_SENT = -1

# The elements that a wrong orbit may differ in, with a change of each that moves the satellite by some metres
_NUDGES = {"m0": 1e-6, "omega0": 1e-6, "i0": 1e-6, "omega": 1e-6, "e": 1e-6, "sqrt_a": 1e-3}
_STEPS_TO_FIT = 6


@dataclass(frozen=True)
class SentEphemeris:
    """RINEX holds the bits of a GPS `record`, but not those of GLONASS."""

    iod: int
    received_s: float = 0.0
    record: Ephemeris | None = None

    def octets(self, constellation: str, week: int) -> bytes:
        return subframes(self.record) if self.record else b""


class Track(NamedTuple):
    """Where the signal received at each time left the satellite, in the Earth-fixed frame of its reception."""

    positions_m: Array
    clock_m: Array

    def modelled_m(self, places_m: Array) -> Array:
        return np.asarray(np.linalg.norm(self.positions_m - places_m[:, None], axis=-1) - self.clock_m)


def track_of(navigation: Navigation, index: int, times_s: Array, observer_m: Array) -> Track:
    travel_s = np.zeros_like(times_s)
    for _ in range(3):
        at_m, clock_m = states(navigation, np.full(len(times_s), index), times_s - travel_s)
        level_m = (at_m[:, 0] + 1j * at_m[:, 1]) * np.exp(-1j * EARTH_ROTATION_RAD_S * travel_s)
        positions_m = np.column_stack([level_m.real, level_m.imag, at_m[:, 2]])
        travel_s = np.linalg.norm(positions_m - observer_m, axis=-1) / SPEED_OF_LIGHT_M_S
    return Track(positions_m, clock_m)


def gps_track(record: Ephemeris, times_s: Array, observer_m: Array) -> Track:
    return track_of(Navigation((record,)), 0, times_s, observer_m)


def displaced(record: Ephemeris, off_m: float, times_s: Array, observer_m: Array, towards: Array) -> Ephemeris:
    """An orbit that is so far across the line of sight, and yet gives the observer the same ranges at those times."""
    right = gps_track(record, times_s, observer_m)
    middle = len(times_s) // 2
    sight = _unit(right.positions_m[middle] - observer_m)
    across = _unit(towards - (towards @ sight) * sight)

    def misfits_m(orbit: Ephemeris) -> Array:
        wrong = gps_track(orbit, times_s, observer_m)
        ranges_m = (wrong.modelled_m(observer_m[None]) - right.modelled_m(observer_m[None]))[0]
        return np.append(ranges_m, (wrong.positions_m - right.positions_m)[middle] @ across - off_m)

    def moved(orbit: Ephemeris, nudges: Array) -> Ephemeris:
        sizes = zip(_NUDGES.items(), nudges.tolist(), strict=True)
        return orbit._replace(**{name: getattr(orbit, name) + size * count for (name, size), count in sizes})

    for _ in range(_STEPS_TO_FIT):
        now_m = misfits_m(record)
        slopes = np.column_stack([misfits_m(moved(record, each)) - now_m for each in np.eye(len(_NUDGES))])
        record = moved(record, np.asarray(np.linalg.lstsq(slopes, -now_m, rcond=None)[0], float))
    angles = {name: (getattr(record, name) + np.pi) % (2 * np.pi) - np.pi for name in ("m0", "omega0", "omega")}
    return as_sent(record._replace(**angles))


def least_visible_direction(track: Track, epoch: int, observer_m: Array) -> Array:
    """Across both the line of sight and the way that it turns."""
    now, later = track.positions_m[[epoch, -1]] - observer_m
    return _unit(np.cross(now, later))


def _unit(vector: Array) -> Array:
    return np.asarray(vector / np.linalg.norm(vector))

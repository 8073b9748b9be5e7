"""Navigation data for a satellite that is to be seen in a given direction, in the steps in which it would be sent."""

import math
from typing import NamedTuple

import numpy as np

from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.ephemeris import Ephemeris
from gbas_ref.gnss.gps_time import WEEK_S, from_utc_s
from gbas_ref.gnss.lnav import STEPS
from gbas_ref.gnss.orbits import EARTH_ROTATION_RAD_S, GRAVITY_M3_S2, satellite_state
from gbas_ref.gnss.positions import local_axes
from gbas_ref.gnss.satellites import COLUMN_OF_SOURCE_ID
from gbas_ref.gnss.state_vectors import SBAS_IOD, StateVector, glonass_iod

_GPS_UPLOAD_S, _GLONASS_UPLOAD_S, _SBAS_UPLOAD_S = 7200, 1800, 128
_GEOSTATIONARY_M = 42_164_170.0
_GLONASS_STEP_M, _GLONASS_STEP_M_S, _GLONASS_STEP_S = 1e3 * 2.0**-11, 1e3 * 2.0**-20, 2.0**-30
_SBAS_STEP_M, _SBAS_STEP_S = 0.08, 2.0**-31
# By slot; two satellites on opposite sides of a plane share one
_GLONASS_CHANNELS = (*2 * (1, -4, 5, 6), *2 * (-2, -7, 0, -1), *2 * (4, -3, 3, 2))
_STILL = (0.0, 0.0, 0.0)

_BLANK = Ephemeris(*[0.0] * len(Ephemeris._fields))
_GPS = _BLANK._replace(sqrt_a=5153.625, e=0.008, i0=math.radians(55), omega_dot=-8e-9, af1=2e-12, tgd=-5e-9, accuracy=2)
_GLONASS = _BLANK._replace(sqrt_a=5050.75, i0=math.radians(64.8))


class Sighting(NamedTuple):
    """Of the two orbits that pass there, `trend` 1 takes the one that rises faster, -1 the other, and 0 the steadier.

    Only GPS takes the `iod`. An SBAS satellite is put over the equator, at the longitude that the direction gives.
    """

    source_id: int
    bearing_deg: float
    elevation_deg: float
    clock_offset_s: float = 0.0
    iod: int = 0
    trend: int = 0


def gps_ephemeris(seen: Sighting, place_m: Floats, time_s: float, first_s: float) -> Ephemeris:
    """The satellite is seen there at `time_s`, and has been sending this since before `first_s`."""
    toe = (first_s // _GPS_UPLOAD_S + 1) * _GPS_UPLOAD_S
    orbit = _orbit_through(_GPS._replace(toe=toe, toc=toe), seen, place_m, time_s)._replace(
        prn=seen.source_id,
        af0=seen.clock_offset_s,
        iode=seen.iod,
        iodc=seen.iod,
        week=toe // WEEK_S,
        sent=toe - _GPS_UPLOAD_S,
        l2_codes=1,
    )
    return as_sent(orbit)


def reissued(orbit: Ephemeris, sent_s: float, clock_step_s: float = 0.0) -> Ephemeris:
    """The same orbit under the next IOD, and with another reference time, as after an upload."""
    later_s, issue = STEPS["toe"], (orbit.iode + 1) % 256
    moved = orbit._replace(
        toe=orbit.toe + later_s,
        toc=orbit.toc + later_s,
        sent=sent_s,
        iode=issue,
        iodc=issue,
        af0=orbit.af0 + orbit.af1 * later_s + clock_step_s,
        m0=math.remainder(orbit.m0 + math.sqrt(GRAVITY_M3_S2) / orbit.sqrt_a**3 * later_s, math.tau),
        omega0=orbit.omega0 + orbit.omega_dot * later_s,
    )
    return as_sent(moved)


def as_sent(orbit: Ephemeris) -> Ephemeris:
    return orbit._replace(**{name: round(getattr(orbit, name) / step) * step for name, step in STEPS.items()})


def glonass_vector(seen: Sighting, place_m: Floats, time_s: float, middle_s: float) -> StateVector:
    """For the half hour that holds `middle_s`."""
    toe_utc_s = (middle_s // _GLONASS_UPLOAD_S + 0.5) * _GLONASS_UPLOAD_S
    toe, column = from_utc_s(toe_utc_s), int(COLUMN_OF_SOURCE_ID[seen.source_id])
    orbit = _orbit_through(_GLONASS._replace(toe=toe), seen, place_m, time_s)
    before_m, at_m, after_m = satellite_state(orbit, toe + np.array([-0.5, 0, 0.5])).position_m
    return StateVector(
        column=column,
        toe=toe,
        sent=toe - _GLONASS_UPLOAD_S / 2,
        clock_s=round(seen.clock_offset_s / _GLONASS_STEP_S) * _GLONASS_STEP_S,
        clock_rate=0.0,
        position_m=_in_steps(at_m, _GLONASS_STEP_M),
        velocity_m_s=_in_steps(after_m - before_m, _GLONASS_STEP_M_S),
        acceleration_m_s2=_STILL,
        iod=glonass_iod(toe_utc_s),
        healthy=True,
        channel=_GLONASS_CHANNELS[(seen.source_id - 38) % len(_GLONASS_CHANNELS)],
    )


def sbas_vectors(seen: Sighting, place_m: Floats, first_s: float, last_s: float) -> list[StateVector]:
    """The same station-kept position, sent again every two minutes or so."""
    x_m, y_m, _ = _point_m(seen, place_m, _GEOSTATIONARY_M)
    position_m = _in_steps(np.array([x_m, y_m, 0]) * _GEOSTATIONARY_M / math.hypot(x_m, y_m), _SBAS_STEP_M)
    # Its field holds less than a microsecond.
    clock_s = round(math.fmod(seen.clock_offset_s, 9e-7) / _SBAS_STEP_S) * _SBAS_STEP_S
    column = int(COLUMN_OF_SOURCE_ID[seen.source_id])
    return [
        StateVector(column, toe, toe, clock_s, 0.0, position_m, _STILL, _STILL, SBAS_IOD, healthy=True)
        for toe in np.arange((first_s - 1) // _SBAS_UPLOAD_S * _SBAS_UPLOAD_S, last_s, _SBAS_UPLOAD_S).tolist()
    ]


def _orbit_through(shape: Ephemeris, seen: Sighting, place_m: Floats, time_s: float) -> Ephemeris:
    """Each satellite is at another point of its ellipse, so that they differ in their relativistic terms."""
    eccentric = float(seen.source_id)
    true_anomaly = math.atan2(math.sqrt(1 - shape.e**2) * math.sin(eccentric), math.cos(eccentric) - shape.e)
    radius_m = shape.sqrt_a**2 * (1 - shape.e * math.cos(eccentric))
    x_m, y_m, z_m = _point_m(seen, place_m, radius_m)
    if abs(sine := z_m / radius_m / math.sin(shape.i0)) > 1:
        raise ValueError(f"source {seen.source_id} cannot be seen in that direction, which is too near a pole")
    since_s = time_s - shape.toe
    m0 = eccentric - shape.e * math.sin(eccentric) - math.sqrt(GRAVITY_M3_S2) / shape.sqrt_a**3 * since_s
    turned = EARTH_ROTATION_RAD_S * (since_s + shape.toe % WEEK_S) - shape.omega_dot * since_s

    def with_argument(argument: float) -> Ephemeris:
        node = math.atan2(y_m, x_m) - math.atan2(math.cos(shape.i0) * math.sin(argument), math.cos(argument))
        angles = {"m0": m0, "omega": argument - true_anomaly, "omega0": node + turned}
        return shape._replace(**{name: math.remainder(each, math.tau) for name, each in angles.items()})

    def preference(orbit: Ephemeris) -> float:
        before_m, after_m = satellite_state(orbit, time_s + np.array([0.0, 1.0])).position_m
        climb_m = float((after_m - before_m) @ local_axes(place_m)[2])
        return seen.trend * climb_m if seen.trend else -abs(climb_m)

    return max(map(with_argument, (math.asin(sine), math.pi - math.asin(sine))), key=preference)


def _point_m(seen: Sighting, place_m: Floats, radius_m: float) -> Floats:
    """Where the line of sight is that far from the Earth's centre."""
    bearing, elevation = math.radians(seen.bearing_deg), math.radians(seen.elevation_deg)
    level = math.cos(elevation)
    sight = np.array([level * math.sin(bearing), level * math.cos(bearing), math.sin(elevation)]) @ local_axes(place_m)
    along_m = float(place_m @ sight)
    return np.asarray(place_m + sight * (math.sqrt(along_m**2 + radius_m**2 - place_m @ place_m) - along_m))


def _in_steps(values: Floats, step: float) -> tuple[float, float, float]:
    x, y, z = (np.round(values / step) * step).tolist()
    return x, y, z

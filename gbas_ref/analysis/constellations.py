"""The orbits of an availability study, and the standard GPS constellations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.navigation import Ephemeris
from gbas_ref.gnss.orbits import EARTH_ROTATION_RAD_S, GRAVITY_M3_S2, satellite_state
from gbas_ref.protocols.projection import Floats

GEOSTATIONARY_RADIUS_M = (GRAVITY_M3_S2 / EARTH_ROTATION_RAD_S**2) ** (1 / 3)
MAX_ECCENTRICITY = 0.2

_SLOT_RADIUS_M = 26_559_700.0
_SLOT_INCLINATION_DEG = 55
_GREENWICH_HOUR_ANGLE_DEG = 15 * (18 + 36 / 60 + 14.4 / 3600)
# The right ascension of planes A to F, and the arguments of latitude of their slots
_PLANES_DEG = {
    272.847: (268.126, 161.786, 11.676, 41.806),
    332.847: (80.956, 173.336, 309.976, 204.376),
    32.847: (111.876, 11.796, 339.666, 241.556),
    92.847: (135.226, 265.446, 35.156, 167.356),
    152.847: (197.046, 302.596, 66.066, 333.686),
    212.847: (238.886, 345.226, 105.206, 135.346),
}
_EXPANDED_SLOTS_DEG = {80.956: (94.916, 66.356), 265.446: (282.676, 257.976), 345.226: (0.456, 334.016)}


@dataclass(frozen=True, kw_only=True)
class Orbit:
    """The angles hold at `reference_s`, which is counted from the start of the study."""

    prn: int
    semi_major_axis_m: float
    inclination_rad: float
    node_longitude_rad: float
    mean_anomaly_rad: float
    eccentricity: float = 0.0
    perigee_rad: float = 0.0
    node_rate_rad_s: float = 0.0
    reference_s: float = 0.0


def standard_constellation(slots: int) -> tuple[Orbit, ...]:
    """The 24 slots, or the 27 in which three become pairs. They are numbered from 1, plane by plane."""
    if slots not in (24, 27):
        raise InputError(f"no standard constellation has {slots} slots: choose 24 or 27")
    pairs = _EXPANDED_SLOTS_DEG if slots == 27 else {}
    places = [
        (node, argument)
        for node, plane in _PLANES_DEG.items()
        for slot in plane
        for argument in pairs.get(slot, [slot])
    ]
    return tuple(
        Orbit(
            prn=number,
            semi_major_axis_m=_SLOT_RADIUS_M,
            inclination_rad=math.radians(_SLOT_INCLINATION_DEG),
            node_longitude_rad=math.radians(node - _GREENWICH_HOUR_ANGLE_DEG),
            mean_anomaly_rad=math.radians(argument),
        )
        for number, (node, argument) in enumerate(places, start=1)
    )


def geostationary(longitude_deg: float) -> Orbit:
    return Orbit(
        prn=0,
        semi_major_axis_m=GEOSTATIONARY_RADIUS_M,
        inclination_rad=0.0,
        node_longitude_rad=math.radians(longitude_deg),
        mean_anomaly_rad=0.0,
    )


def positions_m(orbits: Sequence[Orbit], times_s: Floats) -> Floats:
    """Earth-fixed x, y and z, with the shape (3, satellites, times)."""

    def column(name: str) -> Floats:
        return np.array([getattr(orbit, name) for orbit in orbits], dtype=float)[:, None]

    ephemeris = Ephemeris(*[0.0] * len(Ephemeris._fields))._replace(
        sqrt_a=np.sqrt(column("semi_major_axis_m")),
        e=column("eccentricity"),
        i0=column("inclination_rad"),
        omega0=column("node_longitude_rad"),
        omega_dot=column("node_rate_rad_s"),
        omega=column("perigee_rad"),
        m0=column("mean_anomaly_rad"),
    )
    return np.moveaxis(satellite_state(ephemeris, times_s - column("reference_s")).position_m, -1, 0)

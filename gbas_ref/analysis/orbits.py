"""Keplerian orbits, and the standard GPS constellations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.protocols.projection import Floats

EARTH_GRAVITY_M3_S2 = 3.986005e14
EARTH_ROTATION_RAD_S = 7.2921151467e-5
GEOSTATIONARY_RADIUS_M = (EARTH_GRAVITY_M3_S2 / EARTH_ROTATION_RAD_S**2) ** (1 / 3)
MAX_ECCENTRICITY = 0.2

_NEWTON_STEPS = 4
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

    axis_m, eccentricity, inclination = column("semi_major_axis_m"), column("eccentricity"), column("inclination_rad")
    elapsed_s = times_s - column("reference_s")
    mean = column("mean_anomaly_rad") + np.sqrt(EARTH_GRAVITY_M3_S2 / axis_m**3) * elapsed_s
    anomaly = mean
    for _ in range(_NEWTON_STEPS if eccentricity.any() else 0):
        anomaly = anomaly - (anomaly - eccentricity * np.sin(anomaly) - mean) / (1 - eccentricity * np.cos(anomaly))
    p, q = axis_m * (np.cos(anomaly) - eccentricity), axis_m * np.sqrt(1 - eccentricity**2) * np.sin(anomaly)
    x, y = _rotated(p, q, column("perigee_rad"))
    node = column("node_longitude_rad") + (column("node_rate_rad_s") - EARTH_ROTATION_RAD_S) * elapsed_s
    return np.stack([*_rotated(x, y * np.cos(inclination), node), y * np.sin(inclination)])


def _rotated(x: Floats, y: Floats, angle_rad: Floats) -> tuple[Floats, Floats]:
    cosine, sine = np.cos(angle_rad), np.sin(angle_rad)
    return x * cosine - y * sine, x * sine + y * cosine

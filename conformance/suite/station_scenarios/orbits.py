"""Circular orbits, as positions and, for GPS, as the ephemeris bits that give them (IS-GPS-200, 20.3.3)."""

import hashlib
import math
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import NDArray

from conformance.core.protocol import Json
from conformance.suite.oracles.ranging_sources import glonass_strings

Array = NDArray[np.float64]

SPEED_OF_LIGHT_M_S = 299_792_458.0
_EARTH_RATE_RAD_S = 7.2921151467e-5
_GRAVITY_M3_S2 = 3.986005e14
_ROOT_RADIUS_STEP, _CLOCK_STEP_S, _TIME_STEP_S, _ANGLE_STEP_RAD = 2.0**-19, 2.0**-31, 16, math.pi * 2.0**-31
_ROOT_RADIUS = round(math.sqrt(26_559_700) / _ROOT_RADIUS_STEP)
_RADIUS_M = (_ROOT_RADIUS * _ROOT_RADIUS_STEP) ** 2


@dataclass(frozen=True)
class Ephemeris:
    """The angles, the clock and the reference time are in the whole steps in which they are sent."""

    iod: int
    received_s: float
    reference_time: int
    node: int
    anomaly: int
    inclination: int
    clock: int
    radius_m: float

    @classmethod
    def of(cls, orbit: Json, start_s: float, received_s: float = 0.0) -> "Ephemeris":
        """`orbit` gives the longitude of the node and the angle from it at `start_s`, a time in the GPS week."""
        reference_time = round((start_s + received_s + 3600) / _TIME_STEP_S)
        radius_m = 1000 * orbit["radius_km"] if "radius_km" in orbit else _RADIUS_M
        angles_rad = (
            math.radians(orbit["node_deg"]) + _EARTH_RATE_RAD_S * start_s,
            math.radians(orbit["anomaly_deg"]) + _motion_rad_s(radius_m) * (reference_time * _TIME_STEP_S - start_s),
            math.radians(orbit.get("inclination_deg", 55)),
        )
        node, anomaly, inclination = (round(math.remainder(each, math.tau) / _ANGLE_STEP_RAD) for each in angles_rad)
        clock = round(orbit["clock_m"] / SPEED_OF_LIGHT_M_S / _CLOCK_STEP_S)
        return cls(orbit["iod"], received_s, reference_time, node, anomaly, inclination, clock, radius_m)

    @property
    def clock_offset_s(self) -> float:
        return self.clock * _CLOCK_STEP_S

    def positions_m(self, week_times_s: Array, observer_m: Array) -> Array:
        """Where the signal received at each time left the satellite, in the Earth-fixed frame of its reception."""
        node = self.node * _ANGLE_STEP_RAD - _EARTH_RATE_RAD_S * week_times_s
        inclination = self.inclination * _ANGLE_STEP_RAD
        travel_s = np.zeros_like(week_times_s)
        for _ in range(3):
            since_s = week_times_s - self.reference_time * _TIME_STEP_S - travel_s
            angle = self.anomaly * _ANGLE_STEP_RAD + _motion_rad_s(self.radius_m) * since_s
            along, across = np.cos(angle), np.sin(angle) * math.cos(inclination)
            x, y = along * np.cos(node) - across * np.sin(node), along * np.sin(node) + across * np.cos(node)
            positions_m: Array = self.radius_m * np.stack([x, y, np.sin(angle) * math.sin(inclination)], axis=-1)
            travel_s = np.linalg.norm(positions_m - observer_m, axis=-1) / SPEED_OF_LIGHT_M_S
        return positions_m

    def octets(self, constellation: str, week: int) -> bytes:
        """What its CRC covers. The GLONASS strings describe no orbit, but all change whenever the ephemeris does."""
        if constellation == "GLONASS":
            return glonass_strings(hashlib.shake_128(repr(astuple(self)).encode()).digest(44))
        return self.subframes(week) if constellation == "GPS" else b""

    def subframes(self, week: int) -> bytes:
        """Words 3 to 10 of subframes 1 to 3, as (value, bits). What a healthy circular orbit lacks is zero."""
        clock = [
            (week, 10),
            (1, 2),
            (0, 108),
            (self.iod, 8),
            (self.reference_time, 16),
            (0, 24),
            (self.clock, 22),
            (0, 2),
        ]
        shape = [
            (self.iod, 8),
            (0, 32),
            (self.anomaly, 32),
            (0, 64),
            (_ROOT_RADIUS, 32),
            (self.reference_time, 16),
            (0, 8),
        ]
        plane = [(0, 16), (self.node, 32), (0, 16), (self.inclination, 32), (0, 72), (self.iod, 8), (0, 16)]
        bits = "".join(format(value % 2**width, f"0{width}b") for value, width in (*clock, *shape, *plane))
        return int(bits, 2).to_bytes(len(bits) // 8, "big")


def _motion_rad_s(radius_m: float) -> float:
    return math.sqrt(_GRAVITY_M3_S2 / radius_m**3)

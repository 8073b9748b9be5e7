"""The runway, the sky and the aircraft's places. Satellites stand still, so a steady flight has steady ranges."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pymap3d

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.core.scopes import Scope
from conformance.suite.builders.ephemeris_bits import plausible_subframes
from conformance.suite.builders.samples import changed
from conformance.suite.oracles import bits
from conformance.suite.oracles.ranging_sources import constellation_of, glonass_strings
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.scenarios import BroadcastEvent

WORLD_SAMPLE = "airborne-world"

# The t_b of GLONASS counts these.
_QUARTER_HOURS_IN_A_DAY = 96


@dataclass(frozen=True)
class Setup:
    """A station and a channel that together call for one service."""

    name: str
    data: Json

    @property
    def scope(self) -> Scope:
        return Scope.from_data(self.data)

    @property
    def service_types(self) -> Sequence[str]:
        return list(self.data["service_types"])

    @property
    def events(self) -> list[BroadcastEvent]:
        return [BroadcastEvent(**each) for each in self.data.get("broadcast", ())]


class Runway:
    """The frame of a FAS data set: along the course, to the left, and up from the LTP."""

    def __init__(self, fas: Json) -> None:
        self._fas = fas
        self.ltp = (fas["ltp_latitude_deg"], fas["ltp_longitude_deg"], fas["ltp_height_m"])
        fpap = (self.ltp[0] + fas["delta_fpap_latitude_deg"], self.ltp[1] + fas["delta_fpap_longitude_deg"])
        self.course_deg = float(pymap3d.geodetic2aer(*fpap, self.ltp[2], *self.ltp)[0])
        sin, cos = math.sin(math.radians(self.course_deg)), math.cos(math.radians(self.course_deg))
        directions = ((sin, cos, 0), (-cos, sin, 0), (0, 0, 1))
        self.axes: Matrix = np.array([pymap3d.enu2uvw(*each, *self.ltp[:2]) for each in directions])
        self.origin_m: Matrix = np.array(pymap3d.geodetic2ecef(*self.ltp))

    def path_height_m(self, distance_m: float) -> float:
        unit_m = 0.3048 if self._fas["threshold_crossing_height_unit"] == "ft" else 1
        slope = math.tan(math.radians(self._fas["glide_path_angle_deg"]))
        return float(self._fas["threshold_crossing_height"] * unit_m + distance_m * slope)

    def deviations_m(self, position_m: Matrix) -> tuple[float, float]:
        along_m, left_m, up_m = self.axes @ (position_m - self.origin_m)
        return float(left_m), float(up_m - self.path_height_m(-along_m))


class Aircraft(NamedTuple):
    """Its height and distance are from the GBAS reference point, and azimuths run counter-clockwise from the course."""

    position_m: Matrix
    height_m: float
    distance_m: float
    speed_m_s: float
    azimuths_deg: list[float]
    elevations_deg: list[float]

    @property
    def sights(self) -> Matrix:
        """A unit vector towards each satellite: along the course, to the left and up."""
        azimuths, elevations = np.radians(self.azimuths_deg), np.radians(self.elevations_deg)
        return np.array(
            [np.cos(elevations) * np.cos(azimuths), np.cos(elevations) * np.sin(azimuths), np.sin(elevations)]
        ).T


class World:
    def __init__(self, catalogue: Catalogue, changes: Mapping[str, Any]) -> None:
        self.catalogue = catalogue
        self.data = data = changed(catalogue.samples[WORLD_SAMPLE], changes)
        self.interval_s: float = data["interval_s"]
        self.start_s: float = -data["lead_in_s"]
        self.sky: dict[int, Json] = {int(source_id): entry for source_id, entry in data["sky"].items()}
        self.setups = {name: Setup(name, each) for name, each in data["setups"].items()}
        self.runway = Runway(data["approach"])
        self.satellites_m: Matrix = np.array(
            [
                pymap3d.aer2ecef(each["bearing_deg"], each["elevation_deg"], 1000 * each["range_km"], *self.runway.ltp)
                for each in self.sky.values()
            ]
        ).round(3)
        sights_m = (self.satellites_m - self.runway.origin_m) @ self.runway.axes.T
        self._sights = sights_m / np.linalg.norm(sights_m, axis=1, keepdims=True)
        self._aircraft: dict[tuple[str, float], Aircraft] = {}

    @cached_property
    def constellations(self) -> dict[int, str]:
        return {source_id: constellation_of(self.catalogue, source_id) for source_id in self.sky}

    def gps_time_s(self, time_s: float) -> float:
        return round(float(self.data["gps_time_at_zero_s"] + time_s), 3)

    def epochs_s(self, until_s: float) -> list[float]:
        """From the start of the lead-in. Each is also the start of a frame."""
        count = math.floor((until_s - self.start_s) / self.interval_s) + 1
        return [self.start_s + index * self.interval_s for index in range(count)]

    def range_changes_m(self, shift_m: Sequence[float]) -> Matrix:
        return np.asarray(-self._sights @ np.array(shift_m))

    def is_moving(self, place: str) -> bool:
        return "speed_m_s" in self.data["places"][place]

    def aircraft(self, place: str, time_s: float) -> Aircraft:
        key = (place, time_s if self.is_moving(place) else 0.0)
        if key not in self._aircraft:
            self._aircraft[key] = self._locate(self.data["places"][place], key[1])
        return self._aircraft[key]

    def issue(self, source_id: int, iod: int) -> int:
        """What the satellite sends for an IOD that a scenario gives as for GPS."""
        return iod % _QUARTER_HOURS_IN_A_DAY if self.constellations[source_id] == "GLONASS" else iod

    def subframes(self, source_id: int, iod: int) -> bytes:
        """Arbitrary bits. For GPS they are a healthy ephemeris with that IOD, though not of this sky.

        Without the GLONASS mask, its strings are zeros, whose CRC is zero under any mask.
        """
        octets = bytearray(hashlib.shake_128(bytes([source_id, self.issue(source_id, iod)])).digest(72))
        if self.constellations[source_id] == "SBAS":
            return b""
        if self.constellations[source_id] == "GLONASS":
            return glonass_strings(bytes(octets if bits.glonass_ephemeris_mask(self.catalogue) else len(octets)))
        return plausible_subframes(bytes(octets), iod)

    def _locate(self, place: Json, time_s: float) -> Aircraft:
        """One that moves gathers its speed evenly during the lead-in, so that the warm-up finds it at rest."""
        gathering = min(time_s, 0) / -self.start_s
        speed_m_s = place.get("speed_m_s", 0)
        distance_m = place["distance_m"] - speed_m_s * time_s * (1 + gathering / 2)
        up_m = place.get("height_m", self.runway.path_height_m(distance_m))
        position_m = self.runway.origin_m + np.array([-distance_m, place.get("left_m", 0), up_m]) @ self.runway.axes
        geodetic = pymap3d.ecef2geodetic(*position_m)
        bearings_deg, elevations_deg, _ = pymap3d.ecef2aer(*self.satellites_m.T, *geodetic)
        station = [self.data["type_2"][name] for name in ("latitude_deg", "longitude_deg", "height_m")]
        return Aircraft(
            position_m,
            float(geodetic[2] - station[2]),
            math.dist(position_m, pymap3d.geodetic2ecef(*station)),
            abs(speed_m_s * (1 + gathering)),
            (self.runway.course_deg - bearings_deg).tolist(),
            elevations_deg.tolist(),
        )

"""The volumes that the broadcast must cover (3.7.3.5.3), and the places in them that an inspection must reach."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gbas_ref.analysis.correlation import Floats
from gbas_ref.gnss.positions import east_north_up_m, ecef_m

Mask = NDArray[np.bool_]

# The standard says what is covered, not where to measure. These choose the places where a signal is likeliest to fail.
_NEAR_EDGE = 0.9
_NEAR_FLOOR = 1.25
_APPROACH_STRETCHES_M = (0, 1000, 5000, 10000, 20000, 30000)
_RUNWAY_STRETCHES = 4


@dataclass(frozen=True)
class Points:
    """From the LTP/FTP: back along the approach, to the right as flown, and up from its horizontal plane."""

    along_m: Floats
    cross_m: Floats
    height_m: Floats

    @classmethod
    def from_geodetic(cls, positions: Sequence[Floats], threshold: Sequence[float], course_deg: float) -> "Points":
        """Latitude, longitude and ellipsoidal height. The course is the true one flown towards the runway."""
        east_m, north_m, up_m = east_north_up_m(ecef_m(*positions), ecef_m(*threshold))
        sine, cosine = math.sin(math.radians(course_deg)), math.cos(math.radians(course_deg))
        return cls(-east_m * sine - north_m * cosine, east_m * cosine - north_m * sine, up_m)


@dataclass(frozen=True)
class ApproachVolume:
    """3.7.3.5.3.1. Each sector has a `half_angle_deg` and a `range_m`. The GPIP lies beyond the threshold."""

    half_width_m: float
    sectors: Sequence[Mapping[str, float]]
    gpip_m: float
    lower_angle_deg: float
    upper_angle_deg: float
    floor_m: float
    ceiling_m: float

    def contains(self, points: Points) -> Mask:
        range_m, angle_deg = self._polar(points)
        sideways = [(angle_deg <= each["half_angle_deg"]) & (range_m <= each["range_m"]) for each in self.sectors]
        low_m, high_m = self._heights_m(points)
        upwards = (low_m <= points.height_m) & (points.height_m <= high_m)
        inside: Mask = (points.along_m >= 0) & np.any(sideways, axis=0) & upwards
        return inside

    def places(self, points: Points) -> dict[str, Mask]:
        range_m, angle_deg = self._polar(points)
        low = points.height_m <= _NEAR_FLOOR * self._heights_m(points)[0]
        places = {"the ceiling": points.height_m >= _NEAR_EDGE * self.ceiling_m}
        for each in self.sectors:
            corner = (
                low & (range_m >= _NEAR_EDGE * each["range_m"]) & (angle_deg >= _NEAR_EDGE * each["half_angle_deg"])
            )
            name = f"the floor at {each['range_m'] / 1000:g} km and {each['half_angle_deg']:g}°"
            places |= {f"{name} left": corner & (points.cross_m < 0), f"{name} right": corner & (points.cross_m > 0)}
        ahead = angle_deg <= min(each["half_angle_deg"] for each in self.sectors)
        for near_m, far_m in itertools.pairwise(_APPROACH_STRETCHES_M):
            name = f"the floor of the approach from {near_m / 1000:g} to {far_m / 1000:g} km"
            places[name] = low & ahead & (near_m <= range_m) & (range_m < far_m)
        return places

    def _polar(self, points: Points) -> tuple[Floats, Floats]:
        outside_m = np.maximum(np.abs(points.cross_m) - self.half_width_m, 0)
        return np.hypot(points.along_m, points.cross_m), np.degrees(np.arctan2(outside_m, np.abs(points.along_m)))

    def _heights_m(self, points: Points) -> tuple[Floats, Floats]:
        from_gpip_m = np.hypot(points.along_m + self.gpip_m, points.cross_m)
        return (
            np.maximum(self.floor_m, from_gpip_m * math.tan(math.radians(self.lower_angle_deg))),
            np.minimum(self.ceiling_m, from_gpip_m * math.tan(math.radians(self.upper_angle_deg))),
        )


@dataclass(frozen=True)
class RunwayVolume:
    """3.7.3.5.3.2. The runway slopes evenly, and `rise_m` is how far its stop end is above its threshold.

    The volume runs on, level, for `before_threshold_m` to join that of the approach.
    """

    length_m: float
    width_m: float
    rise_m: float
    floor_m: float
    ceiling_m: float
    before_threshold_m: float = 0.0

    def contains(self, points: Points) -> Mask:
        along = (-self.length_m <= points.along_m) & (points.along_m <= self.before_threshold_m)
        over = along & (np.abs(points.cross_m) <= self.width_m / 2)
        return over & (self.floor_m <= self._above_m(points)) & (self._above_m(points) <= self.ceiling_m)

    def places(self, points: Points) -> dict[str, Mask]:
        places = {}
        for near_m, far_m in itertools.pairwise(np.linspace(0, self.length_m, _RUNWAY_STRETCHES + 1)):
            stretch = (near_m <= -points.along_m) & (-points.along_m <= far_m)
            name = f"from {near_m:.0f} to {far_m:.0f} m down the runway"
            places[f"the floor {name}"] = stretch & (self._above_m(points) <= _NEAR_FLOOR * self.floor_m)
            places[f"the upper half {name}"] = stretch & (self._above_m(points) >= self.ceiling_m / 2)
        return places

    def _above_m(self, points: Points) -> Floats:
        return points.height_m + np.minimum(points.along_m, 0) * self.rise_m / self.length_m

"""The geometry of the approaches that a station serves, as far as its broadcast or their publication gives it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from conformance.subjects.equipment.description import Position
from gbas_ref.gnss.positions import east_north_up_m, ecef_m

_GAST_D_DESIGNATORS = (2, 3, 4)
_LTP = ("ltp_latitude_deg", "ltp_longitude_deg", "ltp_height_m")
_FPAP = ("delta_fpap_latitude_deg", "delta_fpap_longitude_deg")


@dataclass(frozen=True)
class Approach:
    """Whatever is not known is None. `distance_m` is from the reference point to the LTP/FTP."""

    name: str
    may_be_gast_d: bool
    glide_path_angle_deg: float | None
    threshold_crossing_height_m: float | None
    threshold: Position | None
    true_course_deg: float | None
    runway_length_m: float | None
    distance_m: float | None

    @classmethod
    def of(cls, name: str, fields: Mapping[str, Any], reference_point: Position | None) -> "Approach":
        threshold = Position(*(fields[each] for each in _LTP)) if fields.keys() >= set(_LTP) else None
        course_deg = length_m = None
        if threshold and fields.keys() >= set(_FPAP):
            north_deg, east_deg = (fields[each] for each in _FPAP)
            fpap = ecef_m(threshold.latitude_deg + north_deg, threshold.longitude_deg + east_deg, threshold.height_m)
            east_m, north_m, _ = east_north_up_m(fpap, ecef_m(*threshold))
            course_deg = math.degrees(math.atan2(east_m, north_m)) % 360
            if (offset_m := fields.get("delta_length_offset_m")) is not None:
                length_m = max(0.0, math.hypot(east_m, north_m) - offset_m) or None
        return cls(
            name,
            fields.get("approach_performance_designator", _GAST_D_DESIGNATORS[0]) in _GAST_D_DESIGNATORS,
            fields.get("glide_path_angle_deg"),
            fields.get("threshold_crossing_height_m"),
            threshold,
            course_deg,
            length_m,
            distance_m(reference_point, threshold) if reference_point and threshold else None,
        )

    @property
    def runway_end(self) -> object:
        """Equal for approaches to one threshold on one course, which one flight can inspect."""
        return self.name if self.true_course_deg is None else (self.threshold, round(self.true_course_deg, 1))


def distance_m(one: Position, other: Position) -> float:
    return math.dist(ecef_m(*one), ecef_m(*other))

"""The final approach segment's path, and deviations from it (D 7.11)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gbas_ref.gnss.positions import ecef_m, level_axes
from gbas_ref.protocols.alert_limits import METRES_PER_FOOT
from gbas_ref.vdb.messages import FasDataSet

GARP_BEYOND_FPAP_M = 305.0
VERTICAL_FULL_SCALE_PER_GPA = 0.25
HELIPORT_COURSE_WIDTH_M = 38.0
OFF_COURSE_FULL_SCALES = 2


class Deviations(NamedTuple):
    """Positive to the left of the course, and above the path.

    `distance_m` is along the course before the LTP/FTP, and `height_m` above its level plane. `path_height_m` is
    that of the path at this distance, which Table B-69 is entered with. `off_course` is as in B-3.6.5.6.1.
    """

    lateral_m: float
    vertical_m: float
    lateral_deg: float
    vertical_deg: float
    distance_m: float
    height_m: float
    path_height_m: float
    off_course: bool


class ApproachPath:
    """The GERP is taken at the GPIP, the first of the two places that D 7.11.3.2 allows."""

    def __init__(self, fas: FasDataSet) -> None:
        latitude_deg, longitude_deg = fas.ltp_latitude_deg, fas.ltp_longitude_deg
        self.ltp_m = ecef_m(latitude_deg, longitude_deg, fas.ltp_height_m)
        fpap_m = ecef_m(
            latitude_deg + fas.delta_fpap_latitude_deg, longitude_deg + fas.delta_fpap_longitude_deg, fas.ltp_height_m
        )
        north_m, west_m, _ = level_axes(latitude_deg, longitude_deg, 0.0) @ (fpap_m - self.ltp_m)
        self.course_deg = math.degrees(math.atan2(-west_m, north_m))
        self.axes = level_axes(latitude_deg, longitude_deg, self.course_deg)
        self.glide_path_angle_deg = fas.glide_path_angle_deg
        self._slope = math.tan(math.radians(fas.glide_path_angle_deg))
        in_feet = fas.threshold_crossing_height_unit == "ft"
        self._crossing_height_m = fas.threshold_crossing_height * (METRES_PER_FOOT if in_feet else 1)
        self._garp_m = math.hypot(north_m, west_m) + GARP_BEYOND_FPAP_M
        course_width_m = fas.course_width_m if fas.runway_number else HELIPORT_COURSE_WIDTH_M
        self.lateral_full_scale_deg = math.degrees(math.atan2(course_width_m, self._garp_m))
        self.vertical_full_scale_deg = VERTICAL_FULL_SCALE_PER_GPA * fas.glide_path_angle_deg

    def deviations(self, position_m: ArrayLike) -> Deviations:
        along_m, left_m, up_m = (self.axes @ (np.asarray(position_m) - self.ltp_m)).tolist()
        gpip_m = self._crossing_height_m / self._slope if self._slope else math.inf
        lateral_deg = math.degrees(math.atan2(left_m, self._garp_m - along_m))
        elevation_deg = math.degrees(math.atan2(up_m, math.hypot(gpip_m - along_m, left_m)))
        vertical_deg = elevation_deg - self.glide_path_angle_deg
        path_height_m = self._crossing_height_m - along_m * self._slope
        off_course = (
            abs(lateral_deg) > OFF_COURSE_FULL_SCALES * self.lateral_full_scale_deg
            or vertical_deg > OFF_COURSE_FULL_SCALES * self.vertical_full_scale_deg
        )
        return Deviations(
            left_m, up_m - path_height_m, lateral_deg, vertical_deg, -along_m, up_m, path_height_m, off_course
        )

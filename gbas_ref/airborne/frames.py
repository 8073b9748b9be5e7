"""Local level frames on the WGS-84 ellipsoid."""

import math

import numpy as np
import pymap3d

from gbas_ref.protocols.projection import Floats

_WGS_84 = pymap3d.Ellipsoid.from_name("wgs84")


def ecef_m(latitude_deg: float, longitude_deg: float, height_m: float) -> Floats:
    return np.array(pymap3d.geodetic2ecef(latitude_deg, longitude_deg, height_m), dtype=np.float64)


def geodetic(x_m: float, y_m: float, z_m: float) -> tuple[float, float, float]:
    """Latitude, longitude and height by Bowring's formula, as pymap3d takes a tenth of an epoch's time over this."""
    major_m, minor_m = _WGS_84.semimajor_axis, _WGS_84.semiminor_axis
    axial_m, focal_m2 = math.hypot(x_m, y_m), major_m**2 - minor_m**2
    reduced = math.atan2(z_m * major_m, axial_m * minor_m)
    latitude = math.atan2(
        z_m + focal_m2 / minor_m * math.sin(reduced) ** 3, axial_m - focal_m2 / major_m * math.cos(reduced) ** 3
    )
    sin, cos = math.sin(latitude), math.cos(latitude)
    height_m = axial_m * cos + z_m * sin - math.hypot(major_m * cos, minor_m * sin)
    return math.degrees(latitude), math.degrees(math.atan2(y_m, x_m)), height_m


def level_axes(latitude_deg: float, longitude_deg: float, course_deg: float) -> Floats:
    """Rows of ECEF unit vectors: along a true course, to its left, and up (B-3.6.5.5.1.1.1)."""
    latitude, longitude, course = map(math.radians, (latitude_deg, longitude_deg, course_deg))
    sin_lat, cos_lat = math.sin(latitude), math.cos(latitude)
    sin_lon, cos_lon = math.sin(longitude), math.cos(longitude)
    east_north_up = [
        [-sin_lon, cos_lon, 0.0],
        [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
    ]
    turn = [[math.sin(course), math.cos(course), 0.0], [-math.cos(course), math.sin(course), 0.0], [0.0, 0.0, 1.0]]
    return np.asarray(np.array(turn) @ np.array(east_north_up), dtype=np.float64)

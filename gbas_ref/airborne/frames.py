"""Local level frames on the WGS-84 ellipsoid."""

import math

import numpy as np
import pymap3d

from gbas_ref.protocols.projection import Floats


def ecef_m(latitude_deg: float, longitude_deg: float, height_m: float) -> Floats:
    return np.array(pymap3d.geodetic2ecef(latitude_deg, longitude_deg, height_m), dtype=np.float64)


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

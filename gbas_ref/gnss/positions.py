"""Places on the WGS-84 ellipsoid, and their local axes. Each function takes one place or an array of them."""

import math
from types import SimpleNamespace
from typing import Any

import numpy as np
import pymap3d

from gbas_ref.gnss.arrays import Floats

_WGS_84 = pymap3d.Ellipsoid.from_name("wgs84")
_ZENITH_DELAY_M, _TROPOSPHERE_HEIGHT_M = 2.4, 7600
# A receiver asks for one place in every iteration, and for one number the math module is far quicker than NumPy.
_ON_ARRAYS = SimpleNamespace(
    sin=np.sin, cos=np.cos, hypot=np.hypot, atan2=np.arctan2, degrees=np.degrees, radians=np.radians
)


def ecef_m(latitude_deg: Floats | float, longitude_deg: Floats | float, height_m: Floats | float) -> Floats:
    return np.stack(pymap3d.geodetic2ecef(latitude_deg, longitude_deg, height_m), axis=-1)


def geodetic(position_m: Floats) -> tuple[Any, Any, Any]:
    """Latitude and longitude in degrees, and height above the ellipsoid, by Bowring's formula."""
    maths, (x_m, y_m, z_m) = (
        (math, position_m.tolist()) if position_m.ndim == 1 else (_ON_ARRAYS, np.moveaxis(position_m, -1, 0))
    )
    major_m, minor_m = _WGS_84.semimajor_axis, _WGS_84.semiminor_axis
    axial_m, focal_m2 = maths.hypot(x_m, y_m), major_m**2 - minor_m**2
    reduced = maths.atan2(z_m * major_m, axial_m * minor_m)
    latitude = maths.atan2(
        z_m + focal_m2 / minor_m * maths.sin(reduced) ** 3, axial_m - focal_m2 / major_m * maths.cos(reduced) ** 3
    )
    sin, cos = maths.sin(latitude), maths.cos(latitude)
    height_m = axial_m * cos + z_m * sin - maths.hypot(major_m * cos, minor_m * sin)
    return maths.degrees(latitude), maths.degrees(maths.atan2(y_m, x_m)), height_m


def level_axes(latitude_deg: Floats | float, longitude_deg: Floats | float, course_deg: float) -> Floats:
    """Rows of ECEF unit vectors: along a true course, to its left, and up (B-3.6.5.5.1.1.1)."""
    maths: Any = _ON_ARRAYS if isinstance(latitude_deg, np.ndarray) else math
    latitude, longitude, course = maths.radians(latitude_deg), maths.radians(longitude_deg), math.radians(course_deg)
    sin_lat, cos_lat, sin_lon, cos_lon = (
        maths.sin(latitude),
        maths.cos(latitude),
        maths.sin(longitude),
        maths.cos(longitude),
    )
    east_north_up = np.array(
        [
            [-sin_lon, cos_lon, 0 * sin_lon],
            [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
        ]
    )
    turn = [[math.sin(course), math.cos(course), 0.0], [-math.cos(course), math.sin(course), 0.0], [0.0, 0.0, 1.0]]
    return np.asarray(np.array(turn) @ east_north_up.transpose(*range(2, east_north_up.ndim), 0, 1))


def local_axes(position_m: Floats) -> Floats:
    """East, north and up at each position, as the rows of a matrix."""
    latitude_deg, longitude_deg, _ = geodetic(position_m)
    return level_axes(latitude_deg, longitude_deg, course_deg=90)


def east_north_up_m(position_m: Floats, origin_m: Floats) -> Floats:
    """The three offsets from one origin, along the first axis."""
    return np.moveaxis((position_m - origin_m) @ local_axes(origin_m).T, -1, 0)


def elevations_deg(directions: Floats, antenna_m: Floats) -> Floats:
    """`antenna_m` is one position, or one for each epoch."""
    sines = (directions @ local_axes(antenna_m)[..., 2, :, None])[..., 0]
    elevation_deg: Floats = np.degrees(np.arcsin(np.clip(sines, -1, 1)))
    return elevation_deg


def azimuths_deg(directions: Floats, antenna_m: Floats) -> Floats:
    """Clockwise from true north."""
    east, north = np.moveaxis(directions @ local_axes(antenna_m)[..., :2, :].swapaxes(-1, -2), -1, 0)
    azimuth_deg: Floats = np.degrees(np.arctan2(-east, -north)) + 180
    return azimuth_deg


def nominal_troposphere_m(elevation_deg: Floats, height_m: Floats) -> Floats:
    """Good to a few per cent. It serves checks on the data, and is never part of a correction (B-3.6.7.2.2.8)."""
    zenith_m = _ZENITH_DELAY_M * np.exp(-np.maximum(height_m, -1000) / _TROPOSPHERE_HEIGHT_M)
    delay_m: Floats = (
        np.asarray(zenith_m)[..., None] * 1.001 / np.sqrt(0.002001 + np.sin(np.radians(elevation_deg)) ** 2)
    )
    return delay_m

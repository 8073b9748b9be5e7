"""Local axes, and positions from code alone."""

import numpy as np
import pymap3d

from gbas_ref.gnss.arrays import Floats, applied, projections
from gbas_ref.gnss.orbits import Satellites, ranges

_ZENITH_DELAY_M, _TROPOSPHERE_HEIGHT_M = 2.4, 7600
_SETTLED_M, _MAX_STEPS = 300.0, 8


def geodetic(position_m: Floats) -> tuple[Floats, Floats, Floats]:
    """Latitude and longitude in degrees, and height above the WGS-84 ellipsoid."""
    with np.errstate(all="ignore"):
        latitude_deg, longitude_deg, height_m = pymap3d.ecef2geodetic(*np.moveaxis(position_m, -1, 0))
    shape = position_m.shape[:-1]
    return np.reshape(latitude_deg, shape), np.reshape(longitude_deg, shape), np.reshape(height_m, shape)


def ecef_m(latitude_deg: Floats | float, longitude_deg: Floats | float, height_m: Floats | float) -> Floats:
    return np.stack(pymap3d.geodetic2ecef(latitude_deg, longitude_deg, height_m), axis=-1)


def local_axes(position_m: Floats) -> Floats:
    """East, north and up at each position, as the rows of a matrix."""
    latitude, longitude = np.radians(geodetic(position_m)[:2])
    east = np.stack([-np.sin(longitude), np.cos(longitude), np.zeros_like(longitude)], axis=-1)
    level = np.cos(latitude)
    up = np.stack([level * np.cos(longitude), level * np.sin(longitude), np.sin(latitude)], axis=-1)
    return np.stack([east, np.cross(up, east), up], axis=-2)


def elevations_deg(directions: Floats, antenna_m: Floats) -> Floats:
    """`antenna_m` is one position, or one for each epoch."""
    sines = (directions @ local_axes(antenna_m)[..., 2, :, None])[..., 0]
    elevation_deg: Floats = np.degrees(np.arcsin(np.clip(sines, -1, 1)))
    return elevation_deg


def geometry(directions: Floats) -> Floats:
    """G, in the axes of the directions."""
    return np.concatenate([-directions, np.ones((*directions.shape[:-1], 1))], axis=-1)


def nominal_troposphere_m(elevation_deg: Floats, height_m: Floats) -> Floats:
    """Good to a few per cent. It serves checks on the data, and is never part of a correction (B-3.6.7.2.2.8)."""
    zenith_m = _ZENITH_DELAY_M * np.exp(-np.maximum(height_m, -1000) / _TROPOSPHERE_HEIGHT_M)
    delay_m: Floats = zenith_m[..., None] * 1.001 / np.sqrt(0.002001 + np.sin(np.radians(elevation_deg)) ** 2)
    return delay_m


def rough_positions_m(satellites: Satellites, code_m: Floats, start_m: Floats) -> Floats:
    """Uncorrected positions, good to some tens of metres; NaN where there is none."""
    position_m = np.tile(start_m, (len(code_m), 1))
    moving = np.arange(len(code_m))
    for _ in range(_MAX_STEPS):
        range_m, directions = ranges(satellites.position_m[moving], position_m[moving, None])
        residual_m = code_m[moving] + satellites.clock_m[moving] - range_m
        step_m = applied(projections(geometry(directions), np.isfinite(residual_m) * 1.0), residual_m)[:, :3]
        position_m[moving] += step_m
        moving = moving[np.linalg.norm(step_m, axis=1) > _SETTLED_M]
    position_m[moving] = np.nan
    return position_m

"""The ionosphere model that GPS broadcasts (IS-GPS-200, 20.3.3.5.2.5). It serves stand-alone positions alone."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial.polynomial import polyval

from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.gps_time import DAY_S
from gbas_ref.gnss.positions import geodetic
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S


def broadcast_ionosphere_m(
    coefficients: Sequence[float], time_s: Floats, antenna_m: Floats, azimuth_deg: Floats, elevation_deg: Floats
) -> Floats:
    """The L1 delay, from α0 to α3 and β0 to β3. There is a time and a position for each row of angles."""
    latitude, longitude = (each[:, None] / 180 for each in geodetic(antenna_m)[:2])
    elevation, azimuth = np.maximum(elevation_deg, 0) / 180, np.radians(azimuth_deg)
    to_pierce_point = 0.0137 / (elevation + 0.11) - 0.022
    latitude = np.clip(latitude + to_pierce_point * np.cos(azimuth), -0.416, 0.416)
    longitude = longitude + to_pierce_point * np.sin(azimuth) / np.cos(np.pi * latitude)
    magnetic_latitude = latitude + 0.064 * np.cos(np.pi * (longitude - 1.617))
    local_s = (DAY_S / 2 * longitude + time_s[:, None]) % DAY_S
    phase = 2 * np.pi * (local_s - 50_400) / np.maximum(polyval(magnetic_latitude, coefficients[4:]), 72_000)
    squared = phase * phase
    by_day_s = np.maximum(polyval(magnetic_latitude, coefficients[:4]), 0) * (1 - squared / 2 + squared**2 / 24)
    slant = 1 + 16 * (0.53 - elevation) ** 2 * (0.53 - elevation)
    return np.asarray(SPEED_OF_LIGHT_M_S * slant * (5e-9 + np.where(np.abs(phase) < 1.57, by_day_s, 0)))

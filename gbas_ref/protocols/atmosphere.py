"""Troposphere (B-3.6.5.3) and ionosphere (B-3.6.5.4). Heights are above the GBAS reference point."""

import math

EARTH_RADIUS_KM = 6378.1363
IONOSPHERE_HEIGHT_KM = 350


def tropospheric_correction_m(
    refractivity_index: float, scale_height_m: float, height_m: float, elevation_deg: float
) -> float:
    """B-3.6.5.3.1. A scale height of zero, which Type 2 can code, gives no correction."""
    if scale_height_m == 0:
        return 0.0
    slant = 1 / math.sqrt(0.002 + math.sin(math.radians(elevation_deg)) ** 2)
    return refractivity_index * scale_height_m * 1e-6 * slant * (1 - math.exp(-height_m / scale_height_m))


def sigma_tropo_m(
    refractivity_uncertainty: float, scale_height_m: float, height_m: float, elevation_deg: float
) -> float:
    """B-3.6.5.3.2."""
    return abs(tropospheric_correction_m(refractivity_uncertainty, scale_height_m, height_m, elevation_deg))


def obliquity(elevation_deg: float) -> float:
    """F_pp, from vertical to slant delay (B-3.5.5.5.2)."""
    ratio = EARTH_RADIUS_KM * math.cos(math.radians(elevation_deg)) / (EARTH_RADIUS_KM + IONOSPHERE_HEIGHT_KM)
    return 1 / math.sqrt(1 - ratio**2)


def sigma_iono_m(
    sigma_vig_m_per_m: float, distance_m: float, speed_m_s: float, smoothing_s: float, elevation_deg: float
) -> float:
    """B-3.6.5.4."""
    return obliquity(elevation_deg) * sigma_vig_m_per_m * (distance_m + 2 * smoothing_s * speed_m_s)

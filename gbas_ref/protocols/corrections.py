"""Applying a broadcast correction (B-3.6.5.2)."""

from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S

Z_COUNT_PERIOD_S = 1200


def z_count_age_s(gps_time_s: float, modified_z_count_s: float) -> float:
    """Time since the nearest instant with that Z-count, which resets every 20 minutes (B-3.6.4.2.3)."""
    half_period_s = Z_COUNT_PERIOD_S / 2
    return (gps_time_s - modified_z_count_s + half_period_s) % Z_COUNT_PERIOD_S - half_period_s


def corrected_pseudo_range_m(
    smoothed_m: float,
    prc_m: float,
    rrc_m_s: float,
    age_s: float,
    tropospheric_correction_m: float,
    satellite_clock_offset_s: float,
) -> float:
    """B-3.6.5.2."""
    clock_m = SPEED_OF_LIGHT_M_S * satellite_clock_offset_s
    return smoothed_m + prc_m + rrc_m_s * age_s + tropospheric_correction_m + clock_m

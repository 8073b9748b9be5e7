"""Ephemeris error position bounds (B-3.6.5.8), by ranging source ID. VEB, LEB and HEB are the largest."""

import numpy as np

from gbas_ref.protocols.error_model import Station
from gbas_ref.protocols.projection import Floats, Solution, major_axis_m, projected_sigma_m
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.ranging_sources import Constellation, constellation_of


def vertical_ephemeris_bounds_m(solution: Solution, glide_path_angle_deg: float) -> dict[int, float]:
    """VEB_j (B-3.6.5.8.1)."""
    s_vert = solution.s_vert(glide_path_angle_deg)
    return _bounds(solution, s_vert, projected_sigma_m(s_vert, solution.total_variances))


def lateral_ephemeris_bounds_m(solution: Solution) -> dict[int, float]:
    """LEB_j (B-3.6.5.8.1)."""
    return _bounds(solution, solution.s_lat, projected_sigma_m(solution.s_lat, solution.total_variances))


def horizontal_ephemeris_bounds_m(solution: Solution) -> dict[int, float]:
    """HEB_j (B-3.6.5.8.2)."""
    s_horizontal = np.hypot(solution.s_x, solution.s_lat)
    return _bounds(solution, s_horizontal, major_axis_m(solution, solution.total_variances))


def _bounds(solution: Solution, coefficients: Floats, sigma_m: float) -> dict[int, float]:
    multipliers = _multipliers(solution.service_type, solution.station)
    gast_d = solution.service_type == ServiceType.D
    bounds = {}
    for source, coefficient in zip(solution.sources, coefficients, strict=True):
        k_md_e = multipliers.get(constellation_of(source.ranging_source_id))
        if k_md_e is not None:
            p = source.ephemeris_decorrelation_d_m_per_m if gast_d else source.ephemeris_decorrelation_m_per_m
            decorrelation_m = abs(float(coefficient)) * solution.aircraft.distance_m * p
            bounds[source.ranging_source_id] = decorrelation_m + k_md_e * sigma_m
    return bounds


def _multipliers(service_type: ServiceType, station: Station) -> dict[Constellation | None, float]:
    """Only the core constellations have a bound."""
    if service_type == ServiceType.D:
        gps, glonass = station.k_md_e_d_gps, station.k_md_e_d_glonass
    elif service_type == ServiceType.POSITIONING:
        gps, glonass = station.k_md_e_pos_gps, station.k_md_e_pos_glonass
    else:
        gps, glonass = station.k_md_e_gps, station.k_md_e_glonass
    return {Constellation.GPS: gps, Constellation.GLONASS: glonass}

"""One solution at a time, through the protocol code that the suite verifies: what the batch path must equal."""

import math

import numpy as np

from gbas_ref.accuracy import airborne_accuracy_m, ground_accuracy_m
from gbas_ref.protocols import ephemeris_bounds, protection_levels
from gbas_ref.protocols.error_model import Aircraft, RangingSource, Station
from gbas_ref.protocols.projection import GeometryError, solve
from gbas_ref.ranging_sources import Constellation


def solution(study, runway, point, directions, geostationary=0):
    """`directions` are true azimuths with elevations. The first `geostationary` of them are SBAS sources."""
    ground = study.ground
    station = Station(**{name: getattr(ground, name) for name in Station.__annotations__ if "glonass" not in name})
    aircraft = Aircraft(distance_m=point.distance_m, height_m=point.height_m, speed_m_s=study.airborne.speed_m_s)
    sources = [
        _source(study, 120 + index if index < geostationary else 1 + index, runway.heading_deg - azimuth, elevation)
        for index, (azimuth, elevation) in enumerate(directions)
    ]
    return solve(study.service, sources, station, aircraft)


def approach_figures(near, far, angle_deg):
    vertical, lateral = np.sort(np.abs([near.s_vert(angle_deg), near.s_lat]))
    return {
        "vpl": protection_levels.vertical_protection_level(near, angle_deg).level_m,
        "lpl": protection_levels.lateral_protection_level(near).level_m,
        "veb": max(ephemeris_bounds.vertical_ephemeris_bounds_m(far, angle_deg).values()),
        "leb": max(ephemeris_bounds.lateral_ephemeris_bounds_m(far).values()),
        "s_vert": vertical[-1],
        "s_vert2": vertical[-2:].sum(),
        "s_lat": lateral[-1],
        "s_lat2": lateral[-2:].sum(),
    }


def guidance_causes(study, runway, near, far, directions):
    try:
        solutions = [solution(study, runway, point, directions) for point in (near, far)]
    except GeometryError:
        return {"too_few_satellites"}
    eig_m = study.eig_m(runway)
    limits = {"vpl": near.val_m, "lpl": near.lal_m, "veb": far.val_m, "leb": far.lal_m}
    limits |= {"s_vert": study.airborne.max_ev_m / max(eig_m, 1.6), "s_vert2": study.airborne.max_ev_m / eig_m}
    limits |= {"s_lat": study.airborne.max_el_m / max(eig_m, 1.6), "s_lat2": study.airborne.max_el_m / eig_m}
    figures = approach_figures(*solutions, runway.glide_path_angle_deg)
    return {cause for cause, limit in limits.items() if figures[cause] > limit}


def _source(study, source_id, azimuth_deg, elevation_deg):
    ground, air, receivers = study.ground, study.airborne, study.ground.reference_receivers
    is_gps = source_id < 120
    system = Constellation.GPS if is_gps else Constellation.SBAS
    curve_m = ground_accuracy_m(system, ground.accuracy_designator, receivers, elevation_deg)
    sigmas = {
        name: is_gps and getattr(ground, name) or curve_m  # noqa: RUF021
        for name in ("sigma_pr_gnd_m", "sigma_pr_gnd_d_m", "sigma_pr_gnd_30_m")
    }
    receiver_m = air.sigma_receiver_m if is_gps else air.sigma_receiver_geostationary_m
    if air.accuracy_designator and is_gps:
        receiver_m = airborne_accuracy_m(system, air.accuracy_designator, elevation_deg)
    bounding_m = sigmas["sigma_pr_gnd_d_m" if study.service == "D" else "sigma_pr_gnd_m"]
    return RangingSource(
        ranging_source_id=source_id,
        azimuth_deg=azimuth_deg,
        elevation_deg=elevation_deg,
        sigma_receiver_m=receiver_m,
        b_values_m=(ground.k_b * bounding_m / math.sqrt(receivers - 1),) * receivers if receivers > 1 else (),
        ephemeris_decorrelation_m_per_m=ground.ephemeris_decorrelation_m_per_m,
        ephemeris_decorrelation_d_m_per_m=ground.ephemeris_decorrelation_d_m_per_m,
        **sigmas,
    )

"""The error model of gbas_ref.protocols over arrays.

Each curve against elevation is tabulated from the protocol's own function, so no constant is repeated here.
Reading between the table's rows changes a sigma by less than one part in a million.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG, airborne_accuracy_m, ground_accuracy_m
from gbas_ref.analysis.batch import Ranges
from gbas_ref.analysis.sky import Bools, Sky
from gbas_ref.analysis.study import Airborne, Ground, Study
from gbas_ref.protocols.atmosphere import obliquity, sigma_iono_m, sigma_tropo_m
from gbas_ref.protocols.error_model import sigma_multipath_m, weighting_smoothing_s
from gbas_ref.protocols.projection import Floats, geometry_matrix
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation

# Wang et al. name designator B without its curve. Half the standard allowance is an assumption.
MULTIPATH_SHARE = {"A": 1.0, "B": 0.5}

_ZENITH_DEG = 90
# A row just above each whole degree keeps the step in the GAD C curve sharp.
_ELEVATIONS_DEG = np.union1d(
    np.arange(LOWEST_ELEVATION_DEG * 100, _ZENITH_DEG * 100 + 1) / 100,
    np.arange(LOWEST_ELEVATION_DEG, _ZENITH_DEG) + 1e-12,
)


def ranges_of(study: Study, sky: Sky, heading_deg: float, distance_m: Floats, height_m: Floats) -> Ranges:
    """By (channel, epoch), for an aircraft with a distance and a height at each epoch."""
    ground, airborne, elevation = study.ground, study.airborne, sky.elevation_deg
    gast_d = study.service == ServiceType.D
    is_geostationary = np.arange(len(elevation))[:, None] < sky.geostationary_in_view

    air = _air_variance(airborne, elevation, is_geostationary) * (airborne.gast_d_noise_factor**2 if gast_d else 1)
    common = air + _sigma_tropo_m(ground, height_m, elevation) ** 2
    gradient = ground.sigma_vert_iono_gradient_d_m_per_m if gast_d else ground.sigma_vert_iono_gradient_m_per_m
    slant = _curve(obliquity, elevation)

    def iono_m(over_m: Floats | float, smoothing_s: float) -> Floats:
        return slant * (gradient * over_m + sigma_iono_m(gradient, 0, airborne.speed_m_s, smoothing_s, _ZENITH_DEG))

    stated = (ground.sigma_pr_gnd_d_m, ground.sigma_pr_gnd_30_m) if gast_d else (ground.sigma_pr_gnd_m,) * 2
    bounding_m, weighting_m = (_sigma_pr_gnd_m(ground, each, elevation, is_geostationary) for each in stated)
    decorrelation = ground.ephemeris_decorrelation_d_m_per_m if gast_d else ground.ephemeris_decorrelation_m_per_m
    rows = geometry_matrix((heading_deg - sky.azimuth_deg).ravel(), elevation.ravel())
    x, y, z, _ = rows.T.reshape(4, *elevation.shape)
    return Ranges(
        x=x,
        y=y,
        z=z,
        weighting=weighting_m**2 + common + iono_m(distance_m, weighting_smoothing_s(study.service)) ** 2,
        ground=bounding_m**2,
        rest=common + iono_m(distance_m, LONG_SMOOTHING_S) ** 2,
        b_m=ground.k_b * bounding_m / math.sqrt(max(ground.reference_receivers - 1, 1)),
        decorrelation_m=np.broadcast_to(distance_m * decorrelation, elevation.shape),
        has_ephemeris_bound=np.where(is_geostationary, 0.0, 1.0),
        smoothing_difference=iono_m(0.0, LONG_SMOOTHING_S - SHORT_SMOOTHING_S) ** 2,
    )


def _sigma_pr_gnd_m(ground: Ground, stated_m: float | None, elevation: Floats, is_geostationary: Bools) -> Floats:
    designation = (ground.accuracy_designator, ground.reference_receivers)
    if stated_m is None:
        gps_m = _curve(ground_accuracy_m, elevation, Constellation.GPS, *designation)
    else:
        gps_m = np.full(elevation.shape, stated_m)
    return np.where(is_geostationary, ground_accuracy_m(Constellation.SBAS, *designation, _ZENITH_DEG), gps_m)


def _air_variance(airborne: Airborne, elevation: Floats, is_geostationary: Bools) -> Floats:
    receiver_m: Floats | float = airborne.sigma_receiver_m
    if airborne.accuracy_designator:
        receiver_m = _curve(airborne_accuracy_m, elevation, Constellation.GPS, airborne.accuracy_designator)
    if airborne.sigma_receiver_geostationary_m is not None:
        receiver_m = np.where(is_geostationary, airborne.sigma_receiver_geostationary_m, receiver_m)
    multipath_m = MULTIPATH_SHARE[airborne.multipath_designator] * _curve(sigma_multipath_m, elevation)
    return receiver_m**2 + multipath_m**2


def _sigma_tropo_m(ground: Ground, height_m: Floats, elevation: Floats) -> Floats:
    """It is a function of height times one of elevation."""
    heights_m, index = np.unique(height_m, return_inverse=True)
    uncertainty, scale_m = ground.refractivity_uncertainty, ground.scale_height_m
    zenith_m = np.array([sigma_tropo_m(uncertainty, scale_m, each, _ZENITH_DEG) for each in heights_m.tolist()])
    slant = _curve(sigma_tropo_m, elevation, 1, 1, 1) / sigma_tropo_m(1, 1, 1, _ZENITH_DEG)
    return np.asarray(zenith_m[index] * slant)


def _curve(function: Callable[..., float], elevation_deg: Floats, *arguments: Any) -> Floats:
    return np.asarray(np.interp(elevation_deg, _ELEVATIONS_DEG, _table(function, *arguments)))


@cache
def _table(function: Callable[..., float], *arguments: Any) -> Floats:
    return np.array([function(*arguments, elevation_deg) for elevation_deg in _ELEVATIONS_DEG.tolist()])

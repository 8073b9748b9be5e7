"""The ranges of an availability study: their geometry, and the errors that its station and aircraft give them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gbas_ref.accuracy import airborne_accuracy_m, ground_accuracy_m
from gbas_ref.analysis.sky import Sky
from gbas_ref.analysis.study import Airborne, Ground, Study
from gbas_ref.batch.bounds import ReceiverFault, ephemeris_bounds_m, protection_levels_m, receiver_fault
from gbas_ref.batch.error_model import AircraftStates, Atmosphere, Values, by_elevation, sigmas_iono_m, variances
from gbas_ref.gnss.arrays import Flags
from gbas_ref.protocols.error_model import sigma_multipath_m
from gbas_ref.protocols.projection import Floats, geometry_matrix
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation

# Wang et al. name designator B without its curve. Half the standard allowance is an assumption.
MULTIPATH_SHARE = {"A": 1.0, "B": 0.5}

_ZENITH_DEG = 90


class Ranges(NamedTuple):
    """The rows of G, and what is known of each range's error. Variances are in m².

    Every reference receiver sees every satellite and has the same B values, so one fault stands for them all.
    """

    x: Floats
    y: Floats
    z: Floats
    weighting: Floats
    bounding: Floats
    b_m: Floats
    faulted: Floats
    decorrelation_m: Floats
    has_ephemeris_bound: Flags
    smoothing_difference: Floats

    def protection_level_m(self, rows: Sequence[Floats], receivers: int, multipliers: tuple[Values, Values]) -> Floats:
        faults = [ReceiverFault(self.b_m, self.faulted)] if receivers > 1 else []
        return protection_levels_m(rows, self.bounding, faults, multipliers)

    def ephemeris_bound_m(self, rows: Sequence[Floats], used: Flags, k_md_e: float) -> Floats:
        return ephemeris_bounds_m(rows, self.bounding, self.decorrelation_m, k_md_e, used & self.has_ephemeris_bound)


def ranges_of(study: Study, sky: Sky, heading_deg: float, distance_m: Floats, height_m: Floats) -> Ranges:
    """By (channel, epoch), for an aircraft with a distance and a height at each epoch."""
    ground, airborne, elevation = study.ground, study.airborne, sky.elevation_deg
    gast_d = study.service == ServiceType.D
    is_geostationary = np.arange(len(elevation))[:, None] < sky.geostationary_in_view

    air = _air_variance(airborne, elevation, is_geostationary) * (airborne.gast_d_noise_factor**2 if gast_d else 1)
    gradient = ground.sigma_vert_iono_gradient_d_m_per_m if gast_d else ground.sigma_vert_iono_gradient_m_per_m
    stated = (ground.sigma_pr_gnd_d_m, ground.sigma_pr_gnd_30_m) if gast_d else (ground.sigma_pr_gnd_m,) * 2
    bounding_m, weighting_m = (_sigma_pr_gnd_m(ground, each, elevation, is_geostationary) for each in stated)
    atmosphere = Atmosphere(ground.refractivity_uncertainty, ground.scale_height_m, gradient)
    aircraft = AircraftStates(distance_m, height_m, airborne.speed_m_s)
    errors = variances(study.service, elevation, (bounding_m, weighting_m), air, atmosphere, aircraft)
    b_m = ground.k_b * bounding_m / math.sqrt(max(ground.reference_receivers - 1, 1))
    decorrelation = ground.ephemeris_decorrelation_d_m_per_m if gast_d else ground.ephemeris_decorrelation_m_per_m
    between_filters_s = LONG_SMOOTHING_S - SHORT_SMOOTHING_S
    rows = geometry_matrix((heading_deg - sky.azimuth_deg).ravel(), elevation.ravel())
    x, y, z, _ = rows.T.reshape(4, *elevation.shape)
    return Ranges(
        x=x,
        y=y,
        z=z,
        weighting=errors.weighting,
        bounding=errors.ground + errors.rest,
        b_m=b_m,
        faulted=receiver_fault(b_m, ground.reference_receivers, errors.ground, errors.rest).variances,
        decorrelation_m=np.broadcast_to(distance_m * decorrelation, elevation.shape),
        has_ephemeris_bound=~is_geostationary,
        smoothing_difference=sigmas_iono_m(gradient, aircraft._replace(distance_m=0.0), between_filters_s, elevation)
        ** 2,
    )


def _sigma_pr_gnd_m(ground: Ground, stated_m: float | None, elevation: Floats, is_geostationary: Flags) -> Floats:
    designation = (ground.accuracy_designator, ground.reference_receivers)
    if stated_m is None:
        gps_m = by_elevation(ground_accuracy_m, elevation, Constellation.GPS, *designation)
    else:
        gps_m = np.full(elevation.shape, stated_m)
    return np.where(is_geostationary, ground_accuracy_m(Constellation.SBAS, *designation, _ZENITH_DEG), gps_m)


def _air_variance(airborne: Airborne, elevation: Floats, is_geostationary: Flags) -> Floats:
    receiver_m: Floats | float = airborne.sigma_receiver_m
    if airborne.accuracy_designator:
        receiver_m = by_elevation(airborne_accuracy_m, elevation, Constellation.GPS, airborne.accuracy_designator)
    if airborne.sigma_receiver_geostationary_m is not None:
        receiver_m = np.where(is_geostationary, airborne.sigma_receiver_geostationary_m, receiver_m)
    multipath_m = MULTIPATH_SHARE[airborne.multipath_designator] * by_elevation(sigma_multipath_m, elevation)
    return receiver_m**2 + multipath_m**2

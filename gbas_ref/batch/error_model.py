"""The atmosphere and the variances of `gbas_ref.protocols` (B-3.6.5.3 to B-3.6.5.5.1.1), on arrays that broadcast."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG
from gbas_ref.gnss.arrays import Floats
from gbas_ref.protocols.atmosphere import obliquity
from gbas_ref.protocols.error_model import weighting_smoothing_s
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S

Values = Floats | float

# A row just above each whole degree keeps the step in the GAD C curve sharp.
_ELEVATIONS_DEG = np.union1d(
    np.arange(LOWEST_ELEVATION_DEG * 100, 9001) / 100, np.arange(LOWEST_ELEVATION_DEG, 90) + 1e-12
)
# Far below the station, the exponent would overflow.
_LARGEST_EXPONENT = 50


class Atmosphere(NamedTuple):
    """What Type 2 says of it. For GAST D, the gradient is that of additional data block 3."""

    refractivity_uncertainty: Values
    scale_height_m: Values
    sigma_vig_m_per_m: Values


class AircraftStates(NamedTuple):
    """Slant distance from the GBAS reference point, height above it, and horizontal speed."""

    distance_m: Values
    height_m: Values
    speed_m_s: Values


class Variances(NamedTuple):
    """In m²: σ_w², and σ² with the ground's share apart because a faulted reference receiver inflates only that."""

    weighting: Floats
    ground: Floats
    rest: Floats


def by_elevation(function: Callable[..., float], elevation_deg: Floats, *arguments: Any) -> Floats:
    """A curve of the reference, whose last argument is the elevation. Its table is good to one part in a million."""
    return np.asarray(np.interp(elevation_deg, _ELEVATIONS_DEG, _table(function, *arguments)))


def tropospheric_corrections_m(
    refractivity: Values, scale_height_m: Values, height_m: Values, elevation_deg: Floats
) -> Floats:
    """B-3.6.5.3.1."""
    exponent = np.minimum(-height_m / np.maximum(scale_height_m, 1), _LARGEST_EXPONENT)
    zenith_m = refractivity * scale_height_m * 1e-6 * -np.expm1(exponent)
    return np.asarray(zenith_m / np.sqrt(0.002 + np.sin(np.radians(elevation_deg)) ** 2))


def sigmas_iono_m(
    sigma_vig_m_per_m: Values, aircraft: AircraftStates, smoothing_s: float, elevation_deg: Floats
) -> Floats:
    """B-3.6.5.4."""
    vertical_m = sigma_vig_m_per_m * (aircraft.distance_m + 2 * smoothing_s * aircraft.speed_m_s)
    return by_elevation(obliquity, elevation_deg) * vertical_m


def variances(
    service_type: ServiceType,
    elevation_deg: Floats,
    sigmas_pr_gnd_m: tuple[Floats, Floats],
    air_variance: Floats,
    atmosphere: Atmosphere,
    aircraft: AircraftStates,
) -> Variances:
    """B-3.6.5.5.1.1. The ground's sigmas are for bounding and then for weighting, which differ only in GAST D."""
    uncertainty, scale_height_m, sigma_vig = atmosphere
    common = (
        air_variance + tropospheric_corrections_m(uncertainty, scale_height_m, aircraft.height_m, elevation_deg) ** 2
    )
    rest = {
        smoothing_s: common + sigmas_iono_m(sigma_vig, aircraft, smoothing_s, elevation_deg) ** 2
        for smoothing_s in {LONG_SMOOTHING_S, weighting_smoothing_s(service_type)}
    }
    bounding_m, weighting_m = sigmas_pr_gnd_m
    return Variances(weighting_m**2 + rest[weighting_smoothing_s(service_type)], bounding_m**2, rest[LONG_SMOOTHING_S])


@cache
def _table(function: Callable[..., float], *arguments: Any) -> Floats:
    return np.array([function(*arguments, elevation_deg) for elevation_deg in _ELEVATIONS_DEG.tolist()])

"""What goes into a solution, and each source's variances (B-3.6.5.4, B-3.6.5.5.1)."""

import math
from dataclasses import dataclass

from gbas_ref.errors import InputError
from gbas_ref.protocols.atmosphere import sigma_iono_m, sigma_tropo_m
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S


@dataclass(frozen=True, kw_only=True)
class Aircraft:
    """Slant distance from the GBAS reference point, height above it, and horizontal speed."""

    distance_m: float
    height_m: float
    speed_m_s: float


@dataclass(frozen=True, kw_only=True)
class Station:
    """The integrity parameters of Type 2 and its additional data blocks 1 and 3."""

    refractivity_uncertainty: float
    scale_height_m: float
    sigma_vert_iono_gradient_m_per_m: float
    sigma_vert_iono_gradient_d_m_per_m: float | None = None
    k_md_e_gps: float = 0.0
    k_md_e_glonass: float = 0.0
    k_md_e_pos_gps: float = 0.0
    k_md_e_pos_glonass: float = 0.0
    k_md_e_d_gps: float = 0.0
    k_md_e_d_glonass: float = 0.0


@dataclass(frozen=True, kw_only=True)
class RangingSource:
    """One source in the solution. Azimuth runs counter-clockwise from the x axis, which is along track.

    A B value is None where its reference receiver was not used. There are none with a Type 101 without them.
    """

    ranging_source_id: int
    azimuth_deg: float
    elevation_deg: float
    sigma_receiver_m: float
    sigma_pr_gnd_m: float
    sigma_pr_gnd_d_m: float | None = None
    sigma_pr_gnd_30_m: float | None = None
    b_values_m: tuple[float | None, ...] = ()
    ephemeris_decorrelation_m_per_m: float = 0.0
    ephemeris_decorrelation_d_m_per_m: float = 0.0

    @property
    def reference_receivers(self) -> int:
        """M_i, as the B values indicate it; 1 without B values."""
        return sum(value is not None for value in self.b_values_m) if self.b_values_m else 1


@dataclass(frozen=True)
class Variance:
    """In m², with the ground's share apart because a faulted reference receiver inflates only that."""

    ground: float
    rest: float

    @property
    def total(self) -> float:
        return self.ground + self.rest


def sigma_multipath_m(elevation_deg: float) -> float:
    """The standard allowance for airframe multipath (B-3.6.5.5.1.1.2)."""
    return 0.13 + 0.53 * math.exp(-elevation_deg / 10)


def sigma_vig_m_per_m(service_type: ServiceType, station: Station) -> float:
    """B-3.6.5.4."""
    if service_type != ServiceType.D:
        return station.sigma_vert_iono_gradient_m_per_m
    return _needed_for_gast_d(station.sigma_vert_iono_gradient_d_m_per_m, "sigma_vert_iono_gradient_d_m_per_m")


def weighting_smoothing_s(service_type: ServiceType) -> int:
    """The tau of sigma_iono when it weights a measurement. For bounding it is always 100 s (B-3.6.5.4)."""
    return SHORT_SMOOTHING_S if service_type == ServiceType.D else LONG_SMOOTHING_S


def bounding_variance(
    service_type: ServiceType, source: RangingSource, station: Station, aircraft: Aircraft
) -> Variance:
    """σ_i² (B-3.6.5.5.1.1.1)."""
    ground_m = source.sigma_pr_gnd_m
    if service_type == ServiceType.D:
        ground_m = _needed_for_gast_d(source.sigma_pr_gnd_d_m, "sigma_pr_gnd_d_m")
    return Variance(ground_m**2, _rest(service_type, source, station, aircraft, LONG_SMOOTHING_S))


def weighting_variance(
    service_type: ServiceType, source: RangingSource, station: Station, aircraft: Aircraft
) -> Variance:
    """σ_w,i² (B-3.6.5.5.1.1.2)."""
    ground_m = source.sigma_pr_gnd_m
    if service_type == ServiceType.D:
        ground_m = _needed_for_gast_d(source.sigma_pr_gnd_30_m, "sigma_pr_gnd_30_m")
    smoothing_s = weighting_smoothing_s(service_type)
    return Variance(ground_m**2, _rest(service_type, source, station, aircraft, smoothing_s))


def _rest(
    service_type: ServiceType, source: RangingSource, station: Station, aircraft: Aircraft, smoothing_s: float
) -> float:
    elevation_deg = source.elevation_deg
    gradient = sigma_vig_m_per_m(service_type, station)
    tropo_m = sigma_tropo_m(station.refractivity_uncertainty, station.scale_height_m, aircraft.height_m, elevation_deg)
    iono_m = sigma_iono_m(gradient, aircraft.distance_m, aircraft.speed_m_s, smoothing_s, elevation_deg)
    return tropo_m**2 + iono_m**2 + source.sigma_receiver_m**2 + sigma_multipath_m(elevation_deg) ** 2


def _needed_for_gast_d(value: float | None, name: str) -> float:
    if value is None:
        raise InputError(f"GAST D needs {name}")
    return value

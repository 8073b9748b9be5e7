"""What an availability study is made of. The aircraft's defaults are those of D 7.5.13.1."""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from gbas_ref.analysis.constellations import Orbit, standard_constellation
from gbas_ref.protocols.service_types import ServiceType

NAUTICAL_MILE_M = 1852.0
DAY_S = 86_400
COVERAGE_M = 23 * NAUTICAL_MILE_M
DECISION_HEIGHT_M = 60.96
EIG_LIMIT_M = 2.75
STANDARD_STATE_PROBABILITIES = (0.95, 0.035, 0.015)


class Method(StrEnum):
    GUIDANCE = "guidance"
    POINT = "point"
    APPROACHES = "approaches"
    POSITIONING = "positioning"


@dataclass(frozen=True)
class Site:
    """The GBAS reference point."""

    latitude_deg: float
    longitude_deg: float
    height_m: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Mask:
    """The terrain is pairs of true azimuth and elevation, joined by straight lines."""

    elevation_deg: float = 5.0
    terrain_deg: tuple[tuple[float, float], ...] = ()


class Outage(NamedTuple):
    prn: int
    start_s: float
    end_s: float


@dataclass(frozen=True, kw_only=True)
class Satellites:
    """`state_probabilities` are those of N, N−1, … satellites operating. Geostationary ones never fail."""

    orbits: tuple[Orbit, ...] = standard_constellation(27)
    state_probabilities: tuple[float, ...] = STANDARD_STATE_PROBABILITIES
    outages: tuple[Outage, ...] = ()
    geostationary_longitudes_deg: tuple[float, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Ground:
    """What the station broadcasts. The standard gives no defaults; these are the values of Wang et al.

    A sigma that is None follows the designator's curve. `k_b` sets every B value to that many of its sigmas.
    """

    accuracy_designator: str = "C"
    reference_receivers: int = 4
    sigma_pr_gnd_m: float | None = None
    sigma_pr_gnd_d_m: float | None = None
    sigma_pr_gnd_30_m: float | None = None
    sigma_vert_iono_gradient_m_per_m: float = 4e-6
    sigma_vert_iono_gradient_d_m_per_m: float = 4e-6
    refractivity_uncertainty: float = 34.0
    scale_height_m: float = 7600.0
    ephemeris_decorrelation_m_per_m: float = 1.5e-4
    ephemeris_decorrelation_d_m_per_m: float = 1.5e-4
    k_md_e_gps: float = 5.0
    k_md_e_d_gps: float = 5.6
    k_md_e_pos_gps: float = 0.0
    k_b: float = 0.0
    y_eig_m: float = EIG_LIMIT_M
    m_eig_m_per_km: float = 0.0
    mean_time_between_outages_h: float | None = None
    mean_time_to_restore_h: float = 0.0

    @property
    def availability(self) -> float:
        between_h = self.mean_time_between_outages_h
        return 1.0 if between_h is None else between_h / (between_h + self.mean_time_to_restore_h)


@dataclass(frozen=True, kw_only=True)
class Airborne:
    """With an accuracy designator, its curve replaces `sigma_receiver_m`.

    `max_s_vert` and `max_s_vert2` replace all the limits that follow from E_IG. `k_dv` adds D_V and D_L to the
    GAST D bounds, at that many of their sigmas.
    """

    speed_m_s: float = 160 * NAUTICAL_MILE_M / 3600
    channels: int = 12
    accuracy_designator: str | None = None
    sigma_receiver_m: float = 0.15
    sigma_receiver_geostationary_m: float | None = None
    multipath_designator: str = "A"
    gast_d_noise_factor: float = 1.0
    max_ev_m: float = 10.0
    max_el_m: float = 10.0
    max_s_vert: float | None = None
    max_s_vert2: float | None = None
    remove_satellites: bool = False
    k_dv: float = 0.0
    max_dv_m: float | None = None
    rising_delay_s: float = 0.0

    @property
    def has_fixed_screening(self) -> bool:
        return bool(self.max_s_vert or self.max_s_vert2)


@dataclass(frozen=True, kw_only=True)
class Runway:
    """A runway end. The station lies `along_m` past its threshold, `across_m` to one side and `above_m` higher."""

    name: str = "runway"
    site: Site
    mask: Mask = Mask()
    heading_deg: float = 0.0
    along_m: float = 5000.0
    across_m: float = 0.0
    above_m: float = 0.0
    glide_path_angle_deg: float = 3.0
    threshold_crossing_height_m: float = 15.0
    fasval_m: float = 10.0
    faslal_m: float = 40.0
    approach_start_m: float = COVERAGE_M
    eig_m: float | None = None

    @property
    def distance_m(self) -> float:
        return math.hypot(self.along_m, self.across_m)


@dataclass(frozen=True)
class Raim:
    """Fault detection from the residuals, with equal errors on every range. With `exclusion` it must exclude too."""

    sigma_m: float
    false_alert_probability: float
    missed_detection_probability: float
    exclusion: bool = False


@dataclass(frozen=True, kw_only=True)
class Positioning:
    """`raim` is what serves while the station is out: a model, or the availability that one gave."""

    distance_m: float = COVERAGE_M
    height_m: float = 3000.0
    alert_limit_m: float = 0.1 * NAUTICAL_MILE_M
    raim: Raim | float = 0.0


@dataclass(frozen=True, kw_only=True)
class Study:
    """Heights are on the glide path. A point is at `height_m`; an approach runs from `start_height_m` down to it."""

    method: Method = Method.GUIDANCE
    service: ServiceType = ServiceType.D
    satellites: Satellites = field(default_factory=Satellites)
    ground: Ground = Ground()
    airborne: Airborne = Airborne()
    positioning: Positioning = Positioning()
    height_m: float = DECISION_HEIGHT_M
    start_height_m: float = 500.0
    duration_s: float = DAY_S
    step_s: float = 60.0

    @property
    def depends_on_eig(self) -> bool:
        return self.service == ServiceType.D and not self.airborne.has_fixed_screening

    def eig_m(self, runway: Runway) -> float:
        if runway.eig_m is not None:
            return runway.eig_m
        return round(self.ground.y_eig_m + self.ground.m_eig_m_per_km * runway.distance_m / 1000, 9)

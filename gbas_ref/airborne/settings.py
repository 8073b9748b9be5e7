"""What the standard leaves to the maker of a receiver."""

from dataclasses import dataclass

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG
from gbas_ref.errors import InputError


@dataclass(frozen=True, kw_only=True)
class MonitorSettings:
    """The GAST D monitors. Every value is an assumption: the real ones are in RTCA DO-253, which this project lacks.

    The 2 m of DSIGMA and the 20 minutes are the concept paper's (D.2), and the two vertical projection limits are
    those of Wang et al. (2014). The rest have no source.
    """

    divergence_time_constant_s: float = 100.0
    divergence_threshold_m_s: float = 0.0125
    dsigma_threshold_m: float = 2.0
    exclusion_s: float = 1200.0
    reference_receiver_threshold_m: float = 4.0
    max_s_vert: float = 4.0
    max_s_vert_pair: float = 6.0
    max_s_lat: float = 4.0


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`service_types` are the equipment's. GAST D falls back to C if that is among them, and otherwise alerts.

    For `acquisition_s` after the first corrections, a satellite may be used before its ephemeris data has come
    (notes to B-3.6.8.3.3). A satellite is used once it has been smoothed for `settling_s`. Its filters restart
    after `max_gap_s` without a sample, or when code and carrier part by `slip_threshold_m` in one step.
    `add_dual_solution_terms` adds D_V and D_L to the GAST D bounds (D 7.5.6.1.5).
    """

    service_types: str = "CD"
    accuracy_designator: str = "A"
    sigma_receiver_scale: float = 1.0
    elevation_mask_deg: float = LOWEST_ELEVATION_DEG
    variable_start_up: bool = True
    acquisition_s: float = 10.0
    settling_s: float = 0.0
    max_gap_s: float = 60.0
    slip_threshold_m: float = 10.0
    add_dual_solution_terms: bool = False
    monitors: MonitorSettings = MonitorSettings()

    def __post_init__(self) -> None:
        if not self.service_types or not set(self.service_types) <= set("ABCD"):
            raise InputError(f"service types {self.service_types!r}: give one or more of the letters A to D")
        if self.elevation_mask_deg < LOWEST_ELEVATION_DEG:
            raise InputError(f"the elevation mask must be at least {LOWEST_ELEVATION_DEG}°, where the AAD curves end")

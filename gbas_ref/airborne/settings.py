"""What the standard leaves to the maker of a receiver."""

from collections.abc import Collection
from dataclasses import dataclass

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG
from gbas_ref.errors import InputError
from gbas_ref.ranging_sources import Constellation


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
class StartUpSettings:
    """Filters that have not settled (B-3.6.8.3.2.1). Every value is an assumption.

    A new filter's noise and multipath are up to `inflation` times a settled one's. A filter that starts after the
    receiver's first epoch is young for `young_s`, and then until its 30 s and 100 s ranges agree to `settled_m`.
    It waits while there are `enough_sources` without it. Otherwise it is taken to have begun with an error of
    `acquisition_sigma_m` that lasted `acquisition_error_s`, and to be out by as much as its two ranges differ.
    """

    inflation: float = 3.0
    young_s: float = 200.0
    settled_m: float = 0.5
    enough_sources: int = 6
    acquisition_sigma_m: float = 15.0
    acquisition_error_s: float = 20.0


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`service_types` are the equipment's. GAST D falls back to C if that is among them, and otherwise alerts.

    For `acquisition_s` after the first corrections, a satellite may be used before its ephemeris data has come
    (notes to B-3.6.8.3.3). No satellite is used until it has been smoothed for `settling_s`. Its filters restart
    after `max_gap_s` without a sample, or when code and carrier part by `slip_threshold_m` for more than one epoch.
    With `wild_range_m`, a corrected range that the others show to be that far out is left out.
    SBAS satellites need `sigma_receiver_sbas_m`, since this project lacks B-3.5.8.2.1. The standard's solution has one
    clock, so `glonass_delay_m`, how much longer the receiver measures GLONASS ranges than GPS ones, must be calibrated.
    The GLONASS CRC is checked only with `glonass_ephemeris_mask` (Table B-65), which this project lacks too.
    `add_dual_solution_terms` adds D_V and D_L to the GAST D bounds (D 7.5.6.1.5).
    With `authentication`, a message that is known to come from outside its station's slot group is ignored (D 7.17.5).
    """

    service_types: str = "CD"
    systems: Collection[Constellation] = (Constellation.GPS,)
    accuracy_designator: str = "A"
    sigma_receiver_sbas_m: float | None = None
    glonass_delay_m: float = 0.0
    glonass_ephemeris_mask: bytes | None = None
    sigma_receiver_scale: float = 1.0
    elevation_mask_deg: float = LOWEST_ELEVATION_DEG
    variable_start_up: bool = True
    acquisition_s: float = 10.0
    settling_s: float = 0.0
    max_gap_s: float = 60.0
    slip_threshold_m: float = 10.0
    wild_range_m: float | None = None
    add_dual_solution_terms: bool = False
    authentication: bool = True
    start_up: StartUpSettings = StartUpSettings()
    monitors: MonitorSettings = MonitorSettings()

    def __post_init__(self) -> None:
        if not self.service_types or not set(self.service_types) <= set("ABCD"):
            raise InputError(f"service types {self.service_types!r}: give one or more of the letters A to D")
        if self.elevation_mask_deg < LOWEST_ELEVATION_DEG:
            raise InputError(f"the elevation mask must be at least {LOWEST_ELEVATION_DEG}°, where the AAD curves end")

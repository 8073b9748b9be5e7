"""What the receiver gives at each epoch."""

from dataclasses import dataclass
from enum import StrEnum

from gbas_ref.airborne.approach import Deviations
from gbas_ref.airborne.observations import Ecef
from gbas_ref.protocols.service_types import ServiceType


class Alert(StrEnum):
    """Why a service, or its vertical guidance, is not given."""

    NOT_ACQUIRED = "the selected station has not been acquired"
    NOT_SUPPORTED = "the station or the approach does not support the service"
    GCID = "the GCID forbids the service"
    APPROACH_WITHDRAWN = "FASLAL is set to do not use"
    VERTICAL_WITHDRAWN = "FASVAL is set to do not use"
    MESSAGE_LOSS = "no current corrections"
    TOO_FEW_SOURCES = "the usable sources do not fix a position"
    RANGES_DISAGREE = "the ranges disagree and no one of them explains it"
    BEYOND_D_MAX = "beyond the maximum use distance"
    LATERAL_LIMIT = "LPL is not below the lateral alert limit"
    VERTICAL_LIMIT = "VPL is not below the vertical alert limit"
    EPHEMERIS_BOUND = "no set of sources keeps its ephemeris bounds within the alert limits"
    DSIGMA = "the 30 s and 100 s solutions disagree"
    REFERENCE_RECEIVER_FAULT = "the B values show a faulty reference receiver"
    GEOMETRY = "no geometry passes the screening"


VERTICAL_ALERTS = frozenset({Alert.VERTICAL_WITHDRAWN, Alert.VERTICAL_LIMIT})


class ServiceUnavailableError(Exception):
    def __init__(self, alert: Alert) -> None:
        super().__init__(alert.value)
        self.alert = alert


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """An approach service has the vertical and lateral ones, and the positioning service the horizontal ones."""

    vpl_m: float | None = None
    lpl_m: float | None = None
    hpl_m: float | None = None
    veb_m: float | None = None
    leb_m: float | None = None
    heb_m: float | None = None
    val_m: float | None = None
    lal_m: float | None = None
    d_v_m: float | None = None
    d_l_m: float | None = None


@dataclass(frozen=True, kw_only=True)
class Output:
    """There is an active `service_type` wherever there is a position, even one that an alert forbids using.

    `fallback` says why the selected service type is not the active one (D 7.1.2.1.2).
    """

    time_s: float
    alerts: tuple[Alert, ...] = ()
    selected_service_type: ServiceType | None = None
    service_type: ServiceType | None = None
    fallback: tuple[Alert, ...] = ()
    sources: tuple[int, ...] = ()
    sigma_receiver_m: tuple[float, ...] = ()
    position_m: Ecef | None = None
    bounds: Bounds = Bounds()
    deviations: Deviations | None = None

    @property
    def available(self) -> bool:
        """Full guidance, or a position of the positioning service."""
        return not self.alerts

    @property
    def lateral_guidance(self) -> bool:
        return self.deviations is not None and VERTICAL_ALERTS.issuperset(self.alerts)

    @property
    def guidance(self) -> str:
        return "full" if self.available else "lateral" if self.lateral_guidance else "none"

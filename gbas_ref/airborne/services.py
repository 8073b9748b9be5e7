"""Which service types may be used, and the corrections that each may apply (B-3.6.8.3.1, B-3.6.8.3.4)."""

from gbas_ref.airborne.broadcast import StationData
from gbas_ref.airborne.corrections import CorrectionStream
from gbas_ref.airborne.output import Alert, ServiceUnavailableError
from gbas_ref.protocols.alert_limits import METRES_PER_FOOT
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.vdb.messages import Measurement, Type2

APPROACH_TIME_OUT_S = 3.5
GAST_D_LOW_TIME_OUT_S = 1.5
GAST_D_LOW_HEIGHT_M = 200 * METRES_PER_FOOT
POSITIONING_TYPE_1_TIME_OUT_S = 7.5
POSITIONING_TYPE_101_TIME_OUT_S = 5.0

USABLE_GCIDS = (1, 2, 3, 4)
GAST_D_GCIDS = (2, 3, 4)

# By approach performance designator (B-3.6.4.5.1), highest first. What supports GAST C is good for A and B too.
_SUPPORTED = {0: "BA", 1: "CBA", 2: "DCBA", 3: "DCBA", 4: "DCBA"}


def approach_service_types(equipment: str, designator: int | None) -> list[ServiceType]:
    """The selected service type, and then those to fall back to (D 7.1.2.1.2). Without an approach, all are open.

    Nothing is gained below GAST C, whose alert limits are the widest.
    """
    supported = "DCBA" if designator is None else _SUPPORTED.get(designator, "")
    letters = [letter for letter in supported if letter in equipment]
    if designator is not None and "C" in letters:
        letters = letters[: letters.index("C") + 1]
    return [ServiceType(letter) for letter in letters]


def check_station_status(service_type: ServiceType, type_2: Type2) -> None:
    """B-3.6.8.3.1.8.2. The GCID says nothing of the positioning service."""
    if service_type == ServiceType.POSITIONING:
        return
    if type_2.gcid not in (GAST_D_GCIDS if service_type == ServiceType.D else USABLE_GCIDS):
        raise ServiceUnavailableError(Alert.GCID)
    if service_type == ServiceType.D and type_2.gast_d_parameters is None:
        raise ServiceUnavailableError(Alert.NOT_SUPPORTED)


def current_corrections(
    service_type: ServiceType, station: StationData, time_s: float
) -> CorrectionStream[Measurement]:
    """The 100 s corrections. Only GAST A and the positioning service take Type 101 (Table B-82)."""
    stream = station.type_1
    takes_type_101 = service_type in (ServiceType.A, ServiceType.POSITIONING)
    if takes_type_101 and station.type_101.received_s > stream.received_s:
        stream = station.type_101
    time_out_s = APPROACH_TIME_OUT_S
    if service_type == ServiceType.POSITIONING:
        time_out_s = POSITIONING_TYPE_1_TIME_OUT_S if stream is station.type_1 else POSITIONING_TYPE_101_TIME_OUT_S
    _check_age(time_s - stream.received_s, time_out_s)
    if service_type == ServiceType.D:
        _check_age(time_s - station.type_11.received_s, time_out_s)
    return stream


def check_low_gast_d_corrections(station: StationData, time_s: float, height_m: float) -> None:
    """B-3.6.8.3.4.3 a) and b), which need the position."""
    if height_m < GAST_D_LOW_HEIGHT_M:
        _check_age(time_s - min(station.type_1.received_s, station.type_11.received_s), GAST_D_LOW_TIME_OUT_S)


def _check_age(age_s: float, time_out_s: float) -> None:
    if age_s > time_out_s:
        raise ServiceUnavailableError(Alert.MESSAGE_LOSS)

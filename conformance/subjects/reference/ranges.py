"""Operations on single pseudo-ranges and their errors."""

from conformance.core.protocol import Json
from gbas_ref import accuracy
from gbas_ref.protocols import atmosphere, error_model
from gbas_ref.protocols.corrections import corrected_pseudo_range_m, z_count_age_s
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SMOOTHING_BY_MESSAGE_TYPE_S, CarrierSmoother
from gbas_ref.ranging_sources import Constellation


def smooth_pseudo_ranges(
    message_type: int, interval_s: float, pseudo_ranges_m: list[float], carrier_phases_rad: list[float]
) -> Json:
    smoother = CarrierSmoother(SMOOTHING_BY_MESSAGE_TYPE_S[message_type])
    samples = enumerate(zip(pseudo_ranges_m, carrier_phases_rad, strict=True))
    return {"smoothed_m": [smoother.update(index * interval_s, *sample) for index, sample in samples]}


def corrected_pseudo_range(
    smoothing_s: int,
    smoothed_pseudo_range_m: float,
    gps_time_s: float,
    tropospheric_correction_m: float,
    satellite_clock_offset_s: float,
    corrections: list[Json],
) -> Json:
    [used] = (each for each in corrections if SMOOTHING_BY_MESSAGE_TYPE_S[each["message_type"]] == smoothing_s)
    age_s = z_count_age_s(gps_time_s, used["modified_z_count_s"])
    corrected_m = corrected_pseudo_range_m(
        smoothed_pseudo_range_m,
        used["prc_m"],
        used["rrc_m_s"],
        age_s,
        tropospheric_correction_m,
        satellite_clock_offset_s,
    )
    return {"corrected_m": corrected_m}


def tropospheric_correction(**params: float) -> Json:
    return {"correction_m": atmosphere.tropospheric_correction_m(**params)}


def tropospheric_uncertainty(**params: float) -> Json:
    return {"sigma_tropo_m": atmosphere.sigma_tropo_m(**params)}


def ionospheric_uncertainty(
    service_type: str, use: str, distance_m: float, speed_m_s: float, elevation_deg: float, **gradients: float
) -> Json:
    service = ServiceType(service_type)
    station = error_model.Station(refractivity_uncertainty=0, scale_height_m=0, **gradients)
    gradient = error_model.sigma_vig_m_per_m(service, station)
    smoothing_s = error_model.weighting_smoothing_s(service) if use == "weighting" else LONG_SMOOTHING_S
    return {"sigma_iono_m": atmosphere.sigma_iono_m(gradient, distance_m, speed_m_s, smoothing_s, elevation_deg)}


def ground_accuracy(constellation: str, designator: str, reference_receivers: int, elevation_deg: float) -> Json:
    return {
        "rms_m": accuracy.ground_accuracy_m(
            Constellation(constellation), designator, reference_receivers, elevation_deg
        )
    }


def airborne_accuracy(constellation: str, designator: str, elevation_deg: float) -> Json:
    return {"rms_m": accuracy.airborne_accuracy_m(Constellation(constellation), designator, elevation_deg)}


OPERATIONS = (
    smooth_pseudo_ranges,
    corrected_pseudo_range,
    tropospheric_correction,
    tropospheric_uncertainty,
    ionospheric_uncertainty,
    ground_accuracy,
    airborne_accuracy,
)

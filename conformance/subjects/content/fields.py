"""The fields of Type 2 and of a FAS data block, under the names that the station sheet and the doubts give them."""

import math
from typing import Any, NamedTuple

from conformance.messages.values import FasDataSet, Fields, Type2
from gbas_ref.gnss.positions import east_north_up_m, ecef_m

IDENTITY, REFERENCE_POINT, LTP, FPAP = "approach", "reference point", "LTP/FTP", "FPAP"
POINTS = (REFERENCE_POINT, LTP, FPAP)
# What a station may change from minute to minute, with its health, the ionosphere and the weather
OPERATING = frozenset(
    {
        *("GCID", "σ_vert_iono_gradient", "refractivity index", "scale height", "refractivity uncertainty"),
        *("RSDS", "D_max", "K_md_e, GPS and GLONASS", "K_md_e_POS, GPS and GLONASS", "K_md_e_D, GPS and GLONASS"),
        *("σ_vert_iono_gradient_D", "Y_EIG and M_EIG", "FASVAL", "FASLAL"),
    }
)

_M_PER_FT = 0.3048


class Point(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    height_m: float

    def offset_m(self, other: "Point") -> tuple[float, float, float]:
        """How far the other is to the east and north, and how much higher above the ellipsoid."""
        east_m, north_m, _ = east_north_up_m(ecef_m(*other), ecef_m(*self)).tolist()
        return east_m, north_m, other.height_m - self.height_m

    def distance_m(self, other: "Point") -> float:
        return math.dist(ecef_m(*self), ecef_m(*other))

    def __str__(self) -> str:
        return f"{self.latitude_deg:.7f}°, {self.longitude_deg:.7f}°, {self.height_m:.2f} m"


def reference_point(message: Type2) -> Point:
    return Point(message.latitude_deg, message.longitude_deg, message.height_m)


def ltp(approach: FasDataSet) -> Point:
    return Point(approach.ltp_latitude_deg, approach.ltp_longitude_deg, approach.ltp_height_m)


def fpap(approach: FasDataSet) -> Point:
    return Point(
        approach.ltp_latitude_deg + approach.delta_fpap_latitude_deg,
        approach.ltp_longitude_deg + approach.delta_fpap_longitude_deg,
        approach.ltp_height_m,
    )


def course(approach: FasDataSet) -> tuple[float, float]:
    """The true bearing of the FPAP from the LTP in degrees, and its distance in metres."""
    east_m, north_m, _ = ltp(approach).offset_m(fpap(approach))
    return math.degrees(math.atan2(east_m, north_m)) % 360, math.hypot(east_m, north_m)


def crossing_height_m(approach: FasDataSet) -> float:
    return approach.threshold_crossing_height * (_M_PER_FT if approach.threshold_crossing_height_unit == "ft" else 1)


def runway(approach: FasDataSet) -> str:
    return f"{approach.runway_number:02}{approach.runway_letter}" if approach.runway_number else "heliport"


def e_ig_line(block_3: Fields) -> tuple[float, float]:
    """Y_EIG and M_EIG, which are zero in an edition that does not have them."""
    return getattr(block_3, "y_eig_m", 0.0), getattr(block_3, "m_eig_m_per_km", 0.0)


def type_2_fields(message: Type2) -> dict[str, Any]:
    """Those of an additional data block are left out where the message does not have it."""
    fields = {
        "GBAS ID": message.gbas_id,
        REFERENCE_POINT: reference_point(message),
        "GCID": str(message.gcid),
        "accuracy designator": message.accuracy_designator,
        "reference receivers": _text(message.reference_receivers, "", "not applicable"),
        "magnetic variation": _text(message.magnetic_variation_deg, "°", "true bearings"),
        "σ_vert_iono_gradient": _text(message.sigma_vert_iono_gradient_m_per_m * 1e6, " mm/km"),
        "refractivity index": _text(message.refractivity_index),
        "scale height": _text(message.scale_height_m, " m"),
        "refractivity uncertainty": _text(message.refractivity_uncertainty),
    }
    if first := message.additional_block_1:
        fields["RSDS"] = _text(first.reference_station_data_selector, "", "no positioning service")
        fields["D_max"] = _text(first.max_use_distance_km, " km", "no limit")
        fields["K_md_e, GPS and GLONASS"] = f"{first.k_md_e_gps:g}, {first.k_md_e_glonass:g}"
        fields["K_md_e_POS, GPS and GLONASS"] = f"{first.k_md_e_pos_gps:g}, {first.k_md_e_pos_glonass:g}"
    if third := message.gast_d_parameters:
        fields["K_md_e_D, GPS and GLONASS"] = f"{third.k_md_e_d_gps:g}, {third.k_md_e_d_glonass:g}"
        fields["σ_vert_iono_gradient_D"] = _text(third.sigma_vert_iono_gradient_d_m_per_m * 1e6, " mm/km")
        if any(line := e_ig_line(third)):
            fields["Y_EIG and M_EIG"] = "{:g} m, {:g} m/km".format(*line)
    if fourth := message.authentication:
        fields["slot group"] = fourth.slot_group
    for block in message.additional_blocks:
        if block.block_number == 2:
            for each in block.stations:
                fields[f"GRAS channel {each.channel}"] = (
                    f"{each.delta_latitude_deg:+g}°, {each.delta_longitude_deg:+g}°"
                )
    return fields


def fas_fields(approach: FasDataSet) -> dict[str, Any]:
    route = f" {approach.route_indicator}".rstrip()
    return {
        IDENTITY: f"{approach.reference_path_id} ({approach.airport_id} {runway(approach)}{route})",
        "approach performance designator": str(approach.approach_performance_designator),
        "operation type and SBAS provider": f"{approach.operation_type}, {approach.sbas_provider_id}",
        LTP: ltp(approach),
        FPAP: fpap(approach)._replace(height_m=0.0),
        "TCH": _text(approach.threshold_crossing_height, f" {approach.threshold_crossing_height_unit}"),
        "glide path angle": _text(approach.glide_path_angle_deg, "°"),
        "course width": _text(approach.course_width_m, " m"),
        "length offset": _text(approach.delta_length_offset_m, " m", "not provided"),
        "FASVAL": _text(approach.fasval_m, " m", "do not use"),
        "FASLAL": _text(approach.faslal_m, " m", "do not use"),
    }


def _text(value: float | None, unit: str = "", special: str = "") -> str:
    return special if value is None else f"{value:g}{unit}"

"""The message tables of B-3.6.6. A number is (bits, lowest, highest, resolution)."""

from fractions import Fraction

from gbas_ref.vdb import messages
from gbas_ref.vdb.codings import (
    Choice,
    Duration,
    Identifier,
    Integer,
    Number,
    RouteIndicator,
    SlotGroup,
    Special,
    unsigned,
)
from gbas_ref.vdb.layout import Array, Count, Depending, Field, Repeat, Table, WithUnit
from gbas_ref.vdb.structures import DataSet, FasBlock, Filler, FirstAdditionalBlock, NumberedBlock

INVALID = Special(0xFF, "correction invalid")
NOT_USED = Special(0x80, "not used")
NOT_PROVIDED = Special(0xFF, "not provided")
NOT_APPLICABLE = Special(3, "not applicable")
TRUE_BEARING = Special(0x400, "procedures use true bearing")
NO_POSITIONING = Special(0xFF, "no positioning service")
NO_LIMIT = Special(0, "no limit")
NO_VERTICAL = Special(0xFF, "do not use vertical deviations")
NO_APPROACH = Special(0xFF, "do not use approach")

_ANGLE_STEP_DEG = Fraction("0.0005") / 3600
_LATITUDE = Number(32, -90, 90, _ANGLE_STEP_DEG)
_LONGITUDE = Number(32, -180, 180, _ANGLE_STEP_DEG)
_K_MD_E = Number(8, 0, 12.75, "0.05")
_SIGMA_VIG = Number(8, 0, 25.5e-6, "0.1e-6")
_SIGMA_PR_GND = Number(8, 0, 5.08, "0.02", special=INVALID)

_Z_COUNT = Field("modified_z_count_s", Number(14, 0, 1199.9, "0.1"))
_SOURCE_ID = Field("ranging_source_id", Integer(8, 1, 255))
_IOD = Field("iod", unsigned(8))
_PRC = Field("prc_m", Number(16, -327.67, 327.67, "0.01"))
_RRC = Field("rrc_m_s", Number(16, -32.767, 32.767, "0.001"))
_RPDS = Field("reference_path_data_selector", Integer(8, 0, 48))

_CORRECTIONS = (
    _Z_COUNT,
    Field("additional_message_flag", unsigned(2)),
    Count("measurements", Integer(5, 0, 18)),
    Field("measurement_type", unsigned(3)),
    Field("ephemeris_decorrelation_m_per_m", Number(8, 0, 1.275e-3, "5e-6")),
)
_CORRECTIONS_100 = (
    *_CORRECTIONS,
    Field("ephemeris_crc", unsigned(16)),
    Field("source_availability_duration_s", Duration(8, 0, 2540, "10", special=NOT_PROVIDED)),
)

# Table B-62, without the message length
HEADER = (
    Field("block_identifier", unsigned(8)),
    Field("gbas_id", Identifier(24)),
    Field("message_type", unsigned(8)),
)

# Table B-70
_MEASUREMENT_1 = Table(
    messages.Measurement,
    _SOURCE_ID,
    _IOD,
    _PRC,
    _RRC,
    Field("sigma_pr_gnd_m", _SIGMA_PR_GND),
    Array("b_values_m", 4, Number(8, -6.35, 6.35, "0.05", special=NOT_USED)),
)
_TYPE_1 = Table(messages.Type1, *_CORRECTIONS_100, Repeat("measurements", _MEASUREMENT_1))

# Table B-70A
_MEASUREMENTS_101 = {
    has_b_values: Table(
        messages.Measurement,
        _SOURCE_ID,
        _IOD,
        _PRC,
        _RRC,
        Field("sigma_pr_gnd_m", Number(8, 0, 50.8, "0.2", special=INVALID)),
        Array("b_values_m", 4 if has_b_values else 0, Number(8, -25.4, 25.4, "0.2", special=NOT_USED)),
    )
    for has_b_values in (False, True)
}
_TYPE_101 = Table(
    messages.Type101,
    *_CORRECTIONS_100,
    Field("has_b_values", Choice(1, (False, True))),
    Field("spare", unsigned(7)),
    Depending(lambda values: Repeat("measurements", _MEASUREMENTS_101[values["has_b_values"]])),
)

# Table B-70B
_MEASUREMENT_11 = Table(
    messages.Measurement30,
    _SOURCE_ID,
    _PRC,
    _RRC,
    Field("sigma_pr_gnd_d_m", _SIGMA_PR_GND),
    Field("sigma_pr_gnd_30_m", _SIGMA_PR_GND),
)
_TYPE_11 = Table(messages.Type11, *_CORRECTIONS, Repeat("measurements", _MEASUREMENT_11))

# Tables B-65A, B-65B and B-65C
_BROADCAST_STATION = Table(
    messages.BroadcastStation,
    Field("channel", Integer(16, 20001, 39999)),
    Field("delta_latitude_deg", Number(8, -25.4, 25.4, "0.2")),
    Field("delta_longitude_deg", Number(8, -25.4, 25.4, "0.2")),
)
ADDITIONAL_BLOCKS = {
    2: Table(messages.AdditionalBlock2, Repeat("stations", _BROADCAST_STATION)),
    3: Table(
        messages.AdditionalBlock3,
        Field("k_md_e_d_gps", _K_MD_E),
        Field("k_md_e_d_glonass", _K_MD_E),
        Field("sigma_vert_iono_gradient_d_m_per_m", _SIGMA_VIG),
        Field("y_eig_m", Number(5, 0, 3.1, "0.1")),
        Field("m_eig_m_per_km", Number(3, 0, 0.7, "0.1")),
    ),
    4: Table(messages.AdditionalBlock4, Field("slot_group", SlotGroup())),
}

# Table B-71
_ADDITIONAL_BLOCK_1 = Table(
    messages.AdditionalBlock1,
    Field("reference_station_data_selector", Integer(8, 0, 48, special=NO_POSITIONING)),
    Field("max_use_distance_km", Number(8, 2, 510, "2", special=NO_LIMIT)),
    Field("k_md_e_pos_gps", _K_MD_E),
    Field("k_md_e_gps", _K_MD_E),
    Field("k_md_e_pos_glonass", _K_MD_E),
    Field("k_md_e_glonass", _K_MD_E),
)
_TYPE_2 = Table(
    messages.Type2,
    Field("reference_receivers", Integer(2, 2, 4, offset=2, special=NOT_APPLICABLE)),
    Field("accuracy_designator", Choice(2, ("A", "B", "C", "spare"))),
    Field("spare_1", unsigned(1)),
    Field("gcid", unsigned(3)),
    Field("magnetic_variation_deg", Number(11, -180, 180, "0.25", special=TRUE_BEARING)),
    Field("spare_2", unsigned(5)),
    Field("sigma_vert_iono_gradient_m_per_m", _SIGMA_VIG),
    Field("refractivity_index", Number(8, 16, 781, "3", offset=400)),
    Field("scale_height_m", Number(8, 0, 25500, "100")),
    Field("refractivity_uncertainty", Number(8, 0, 255)),
    Field("latitude_deg", _LATITUDE),
    Field("longitude_deg", _LONGITUDE),
    Field("height_m", Number(24, -83886.07, 83886.07, "0.01")),
    FirstAdditionalBlock(_ADDITIONAL_BLOCK_1),
    Repeat("additional_blocks", NumberedBlock(ADDITIONAL_BLOCKS)),
)

# Table B-71B
_TYPE_3 = Table(messages.Type3, Filler())

# Table B-66
_FAS_BLOCK = FasBlock(
    Field("operation_type", unsigned(4)),
    Field("sbas_provider_id", unsigned(4)),
    Field("airport_id", Identifier(32)),
    Field("runway_number", Integer(6, 0, 36)),
    Field("runway_letter", Choice(2, ("", "R", "C", "L"))),
    Field("approach_performance_designator", unsigned(3)),
    Field("route_indicator", RouteIndicator()),
    _RPDS,
    Field("reference_path_id", Identifier(32)),
    Field("ltp_latitude_deg", _LATITUDE),
    Field("ltp_longitude_deg", _LONGITUDE),
    Field("ltp_height_m", Number(16, -512, 6041.5, "0.1", offset=-512)),
    Field("delta_fpap_latitude_deg", Number(24, -1, 1, _ANGLE_STEP_DEG)),
    Field("delta_fpap_longitude_deg", Number(24, -1, 1, _ANGLE_STEP_DEG)),
    WithUnit(
        "threshold_crossing_height",
        {"ft": Number(15, 0, 3276.7, "0.1"), "m": Number(15, 0, 1638.35, "0.05")},
        Field("threshold_crossing_height_unit", Choice(1, ("ft", "m"))),
    ),
    Field("glide_path_angle_deg", Number(16, 0, 90, "0.01")),
    Field("course_width_m", Number(8, 80, 143.75, "0.25", offset=80)),
    Field("delta_length_offset_m", Number(8, 0, 2032, "8", special=NOT_PROVIDED)),
)

# Table B-72
_FASVAL_APD_0 = Field("fasval_m", Number(8, 0, 50.8, "0.2", special=NO_VERTICAL))
_FASVAL = Field("fasval_m", Number(8, 0, 25.4, "0.1", special=NO_VERTICAL))
_FAS_DATA_SET = Table(
    messages.FasDataSet,
    _FAS_BLOCK,
    Depending(lambda values: _FASVAL if values["approach_performance_designator"] else _FASVAL_APD_0),
    Field("faslal_m", Number(8, 0, 50.8, "0.2", special=NO_APPROACH)),
)
_TYPE_4 = Table(messages.Type4, Repeat("data_sets", DataSet(_FAS_DATA_SET)))

# Table B-73
_IMPACTED_SOURCE = Table(
    messages.ImpactedSource,
    _SOURCE_ID,
    Field("sense", Choice(1, ("cease", "start"))),
    Field("duration_s", Duration(7, 0, 1270, "10")),
)
_OBSTRUCTED_APPROACH = Table(
    messages.ObstructedApproach,
    _RPDS,
    Count("impacted_sources", Integer(8, 1, 31)),
    Repeat("impacted_sources", _IMPACTED_SOURCE),
)
_TYPE_5 = Table(
    messages.Type5,
    _Z_COUNT,
    Field("spare", unsigned(2)),
    Count("impacted_sources", Integer(8, 0, 31)),
    Repeat("impacted_sources", _IMPACTED_SOURCE),
    Count("obstructed_approaches", unsigned(8)),
    Repeat("obstructed_approaches", _OBSTRUCTED_APPROACH),
)

# Table B-63
MESSAGES = {1: _TYPE_1, 2: _TYPE_2, 3: _TYPE_3, 4: _TYPE_4, 5: _TYPE_5, 11: _TYPE_11, 101: _TYPE_101}

# What None means in each field that has a special code
SPECIAL_MEANINGS = {
    "sigma_pr_gnd_m": INVALID.meaning,
    "sigma_pr_gnd_d_m": INVALID.meaning,
    "sigma_pr_gnd_30_m": INVALID.meaning,
    "b_values_m": NOT_USED.meaning,
    "source_availability_duration_s": NOT_PROVIDED.meaning,
    "reference_receivers": NOT_APPLICABLE.meaning,
    "magnetic_variation_deg": TRUE_BEARING.meaning,
    "reference_station_data_selector": NO_POSITIONING.meaning,
    "max_use_distance_km": NO_LIMIT.meaning,
    "delta_length_offset_m": NOT_PROVIDED.meaning,
    "fasval_m": NO_VERTICAL.meaning,
    "faslal_m": NO_APPROACH.meaning,
}

"""Messages as values in engineering units (B-3.6.4). None stands for a field's special code."""

from dataclasses import dataclass

NORMAL_BLOCK = 0xAA
TEST_BLOCK = 0xFF


@dataclass(frozen=True, kw_only=True)
class Message:
    """What every message block has (B-3.6.3.4.1)."""

    block_identifier: int = NORMAL_BLOCK
    gbas_id: str
    message_type: int


@dataclass(frozen=True, kw_only=True)
class UnknownMessage(Message):
    data_hex: str


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """A measurement block of Type 1 or 101. It has four B values, or none in a Type 101 without them."""

    ranging_source_id: int
    iod: int
    prc_m: float
    rrc_m_s: float
    sigma_pr_gnd_m: float | None
    b_values_m: tuple[float | None, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Corrections(Message):
    """What Types 1, 11 and 101 share. Low-frequency data belongs to the first measurement."""

    modified_z_count_s: float
    additional_message_flag: int = 0
    measurement_type: int = 0
    ephemeris_decorrelation_m_per_m: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Corrections100(Corrections):
    """What Types 1 and 101 share. A duration of 2540 s means that or more."""

    ephemeris_crc: int = 0
    source_availability_duration_s: int | None = None
    measurements: tuple[Measurement, ...]


@dataclass(frozen=True, kw_only=True)
class Type1(Corrections100):
    message_type: int = 1


@dataclass(frozen=True, kw_only=True)
class Type101(Corrections100):
    message_type: int = 101
    has_b_values: bool
    spare: int = 0


@dataclass(frozen=True, kw_only=True)
class Measurement30:
    """A measurement block of Type 11, for 30 s smoothing."""

    ranging_source_id: int
    prc_m: float
    rrc_m_s: float
    sigma_pr_gnd_d_m: float | None
    sigma_pr_gnd_30_m: float | None


@dataclass(frozen=True, kw_only=True)
class Type11(Corrections):
    message_type: int = 11
    measurements: tuple[Measurement30, ...]


@dataclass(frozen=True, kw_only=True)
class AdditionalBlock1:
    reference_station_data_selector: int | None
    max_use_distance_km: int | None
    k_md_e_pos_gps: float
    k_md_e_gps: float
    k_md_e_pos_glonass: float
    k_md_e_glonass: float


@dataclass(frozen=True, kw_only=True)
class AdditionalBlock:
    """A numbered block after additional data block 1 (B-3.6.4.3.2)."""

    block_number: int


@dataclass(frozen=True, kw_only=True)
class UnknownAdditionalBlock(AdditionalBlock):
    data_hex: str


@dataclass(frozen=True, kw_only=True)
class BroadcastStation:
    channel: int
    delta_latitude_deg: float
    delta_longitude_deg: float


@dataclass(frozen=True, kw_only=True)
class AdditionalBlock2(AdditionalBlock):
    block_number: int = 2
    stations: tuple[BroadcastStation, ...]


@dataclass(frozen=True, kw_only=True)
class AdditionalBlock3(AdditionalBlock):
    """Y_EIG and M_EIG come from a later amendment. They fill an octet that is spare in the 2010 baseline."""

    block_number: int = 3
    k_md_e_d_gps: float
    k_md_e_d_glonass: float
    sigma_vert_iono_gradient_d_m_per_m: float
    y_eig_m: float = 0.0
    m_eig_m_per_km: float = 0.0


@dataclass(frozen=True, kw_only=True)
class AdditionalBlock4(AdditionalBlock):
    block_number: int = 4
    slot_group: str


@dataclass(frozen=True, kw_only=True)
class Type2(Message):
    message_type: int = 2
    reference_receivers: int | None
    accuracy_designator: str
    spare_1: int = 0
    gcid: int
    magnetic_variation_deg: float | None
    spare_2: int = 0
    sigma_vert_iono_gradient_m_per_m: float
    refractivity_index: int
    scale_height_m: int
    refractivity_uncertainty: int
    latitude_deg: float
    longitude_deg: float
    height_m: float
    additional_block_1: AdditionalBlock1 | None = None
    additional_blocks: tuple[AdditionalBlock, ...] = ()

    @property
    def gast_d_parameters(self) -> AdditionalBlock3 | None:
        return next((block for block in self.additional_blocks if isinstance(block, AdditionalBlock3)), None)

    @property
    def authentication(self) -> AdditionalBlock4 | None:
        return next((block for block in self.additional_blocks if isinstance(block, AdditionalBlock4)), None)


@dataclass(frozen=True, kw_only=True)
class Type3(Message):
    """The filler is spelled out only where it is not the usual run of AA octets."""

    message_type: int = 3
    filler_bytes: int
    unusual_filler_hex: str | None = None


@dataclass(frozen=True, kw_only=True)
class FasDataSet:
    """A FAS data block with its alert limits. The FAS CRC is kept only where it does not match the data."""

    operation_type: int = 0
    sbas_provider_id: int
    airport_id: str
    runway_number: int
    runway_letter: str
    approach_performance_designator: int
    route_indicator: str
    reference_path_data_selector: int
    reference_path_id: str
    ltp_latitude_deg: float
    ltp_longitude_deg: float
    ltp_height_m: float
    delta_fpap_latitude_deg: float
    delta_fpap_longitude_deg: float
    threshold_crossing_height: float
    threshold_crossing_height_unit: str
    glide_path_angle_deg: float
    course_width_m: float
    delta_length_offset_m: int | None
    mismatched_fas_crc_hex: str | None = None
    fasval_m: float | None
    faslal_m: float | None


@dataclass(frozen=True, kw_only=True)
class UnknownDataSet:
    data_hex: str


@dataclass(frozen=True, kw_only=True)
class Type4(Message):
    message_type: int = 4
    data_sets: tuple[FasDataSet | UnknownDataSet, ...]


@dataclass(frozen=True, kw_only=True)
class ImpactedSource:
    """Corrections will "start" or "cease" after the duration; 1270 s means that or more."""

    ranging_source_id: int
    sense: str
    duration_s: int


@dataclass(frozen=True, kw_only=True)
class ObstructedApproach:
    reference_path_data_selector: int
    impacted_sources: tuple[ImpactedSource, ...]


@dataclass(frozen=True, kw_only=True)
class Type5(Message):
    message_type: int = 5
    modified_z_count_s: float
    spare: int = 0
    impacted_sources: tuple[ImpactedSource, ...]
    obstructed_approaches: tuple[ObstructedApproach, ...]

"""How a station is set up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from gbas_ref.errors import InputError
from gbas_ref.ground.measurements import Position
from gbas_ref.ranging_sources import Constellation, constellation_of
from gbas_ref.vdb.codings import SLOT_LETTERS
from gbas_ref.vdb.messages import FasDataSet

_MESSAGE_TYPES = ((1,), (101,), (1, 11))


@dataclass(frozen=True, kw_only=True)
class Thresholds:
    """Every one is an assumption: the standard sets none, and no missed detection probability is claimed for them."""

    code_step_m: float = 10.0
    carrier_step_m: float = 0.15
    # Widens the carrier limit between slow epochs, over which the atmosphere moves the range.
    normal_acceleration_m_s2: float = 0.001
    divergence_m_s: float = 0.1
    divergence_time_constant_s: float = 30.0
    ephemeris_difference_m: float = 1000.0
    correction_m: float = 125.0
    b_value_m: float = 2.0
    clock_jump_m: float = 100.0
    quarantine_s: float = 60.0
    # Below the 3 dB of B-3.6.7.3.1.3, to leave room for the error of the measurement
    excess_power_db: float = 2.0


@dataclass(frozen=True, kw_only=True)
class CarrierThresholds:
    """Assumptions too, for antennas about 100 m apart and 3 mm of noise on each carrier.

    The gradient is half of what B-3.6.7.3.4 asks for at 5 km. A source's delays must also part by more than `noise_m`,
    which is six sigmas, so with three antennas the least gradient that is found rises towards 300 mm/km.
    """

    gradient_mm_km: float = 150.0
    noise_m: float = 0.018
    rate_m_s: float = 0.1
    rate_time_constant_s: float = 2.0
    quarantine_s: float = 300.0


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`message_types` is (1,) for FAST A to C, (101,) for FAST A alone, or (1, 11) for FAST D.

    The integrity parameters' defaults are assumptions. A real site derives its own.

    `carrier_monitors` need antennas that are surveyed to millimetres, and carriers whose ambiguities are whole cycles.
    `glonass_delays_m` is how much longer each receiver measures GLONASS ranges than GPS ones. Without
    `glonass_ephemeris_mask` (Table B-65, laid out as for `glonass_ephemeris_crc`), the GLONASS CRC is sent as zero.
    """

    antennas_m: Sequence[Position]
    latitude_deg: float
    longitude_deg: float
    height_m: float
    message_types: tuple[int, ...] = (1,)
    gbas_id: str = "GREF"
    approaches: tuple[FasDataSet, ...] = ()

    slots: str = "AB"
    authentication: bool = False
    station_data_every_frames: int = 4

    mask_deg: float = 5.0
    variable_start_up: bool = True
    settling_s: float = 0.0
    longest_gap_s: float = 45.0
    clock_adjustment: Literal["mean", "median"] = "mean"
    change_over_s: float = 125.0

    thresholds: Thresholds = Thresholds()
    carrier_monitors: CarrierThresholds | None = None
    source_action: Literal["flag", "drop"] = "flag"
    station_action: Literal["empty", "flag", "stop"] = "empty"

    accuracy_designator: str = "B"
    sigma_inflation: float = 1.0
    start_up_inflation: float = 3.0
    sigma_vert_iono_gradient_m_per_m: float = 4e-6
    refractivity_index: int = 319
    scale_height_m: int = 7600
    refractivity_uncertainty: int = 15
    reference_station_data_selector: int | None = None
    max_use_distance_km: int | None = 50
    k_md_e: float = 5.0
    corrects_gps: bool = True
    corrects_glonass: bool = False
    glonass_delays_m: Sequence[float] = (0.0, 0.0, 0.0, 0.0)
    glonass_ephemeris_mask: bytes | None = None
    decorrelation_m_per_m: float = 0.00018
    # By message type and then by ranging source ID, for sources that differ from the value above
    source_decorrelations_m_per_m: Mapping[int, Mapping[int, float]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.message_types not in _MESSAGE_TYPES:
            raise InputError(f"a station sends Type 1, Type 101, or Types 1 and 11, not {list(self.message_types)}")
        if not 1 <= len(self.antennas_m) <= 4:
            raise InputError(f"{len(self.antennas_m)} reference receivers: there must be 1 to 4")
        if len(self.antennas_m) == 1 and self.message_types != (101,):
            raise InputError("one reference receiver gives no B values, so it needs Type 101")
        if not self.slots or self.slots != "".join(letter for letter in SLOT_LETTERS if letter in self.slots):
            raise InputError(f"the slots {self.slots!r} should be letters from A to H, in order")
        if len(self.glonass_delays_m) < len(self.antennas_m):
            raise InputError(f"{len(self.glonass_delays_m)} GLONASS delays for {len(self.antennas_m)} receivers")

    def corrects(self, source_id: int) -> bool:
        """Never a reserved or spare ID (B-3.6.4.2.4), nor a constellation whose multipliers are sent as zero."""
        core = {Constellation.GPS: self.corrects_gps, Constellation.GLONASS: self.corrects_glonass}
        constellation = constellation_of(source_id)
        return constellation is not None and core.get(constellation, True)

    @property
    def fast_d(self) -> bool:
        return 11 in self.message_types

    @property
    def authenticates(self) -> bool:
        return self.authentication or self.fast_d

    @property
    def fewest_receivers(self) -> int:
        """A correction needs a second receiver to check it, wherever the station has one."""
        return min(len(self.antennas_m), 2)

"""Which satellites a service may use, and their corrected ranges (B-3.6.8.3.1.6, B-3.6.8.3.1.7, B-3.6.8.3.3)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from gbas_ref.airborne.corrections import CorrectionStream, EphemerisData, is_valid
from gbas_ref.airborne.observations import Ecef, SatelliteState
from gbas_ref.airborne.settings import Settings
from gbas_ref.airborne.tracking import Track
from gbas_ref.protocols.corrections import corrected_pseudo_range_m
from gbas_ref.ranging_sources import GLONASS_IDS, Constellation, broadcast_iod, constellation_of
from gbas_ref.vdb.crc import core_ephemeris_crc
from gbas_ref.vdb.messages import Measurement, Measurement30

EPHEMERIS_DATA_LIFE_S = 120.0

_ROUNDING_S = 0.01


class RangeAndCorrection(NamedTuple):
    """A smoothed range, and all that B-3.6.5.2 needs but the tropospheric correction, which depends on the position."""

    smoothed_m: float
    block: Measurement | Measurement30
    age_s: float
    satellite_clock_offset_s: float
    decorrelation_m_per_m: float

    def corrected_m(self, tropospheric_correction_m: float) -> float:
        smoothed_m, block, age_s, clock_offset_s, _ = self
        return corrected_pseudo_range_m(
            smoothed_m, block.prc_m, block.rrc_m_s, age_s, tropospheric_correction_m, clock_offset_s
        )


class UsableSource(NamedTuple):
    """`long` is smoothed over 100 s. Only GAST D has `short` and `block_30`, for 30 s."""

    satellite_m: Ecef
    block: Measurement
    long: RangeAndCorrection
    age_s: float
    young: bool
    unsettled_m: float
    block_30: Measurement30 | None = None
    short: RangeAndCorrection | None = None

    @property
    def id(self) -> int:
        return self.block.ranging_source_id


@dataclass(frozen=True)
class SourceScreen:
    time_s: float
    settings: Settings
    corrections: CorrectionStream[Measurement]
    corrections_30: CorrectionStream[Measurement30] | None

    def usable(self, track: Track) -> UsableSource | None:
        source_id = track.observation.ranging_source_id
        block = self.corrections.blocks.get(source_id)
        if block is None or not is_valid(block) or track.coasting or not self._has_accuracy_model(source_id):
            return None
        state = matching_state(track, block)
        if state is None or track.age_s < self.settings.settling_s or not self._passes_crc_check(source_id, state):
            return None
        long = self._corrected(self.corrections, source_id, track.long_m, state)
        if long is None or self.corrections_30 is None:
            return long and UsableSource(state.position_m, block, long, track.age_s, track.young, track.unsettled_m)
        block_30 = self.corrections_30.blocks.get(source_id)
        if block_30 is None or not is_valid(block_30) or self._may_differ_in_iod(self.corrections_30, track):
            return None
        short = self._corrected(self.corrections_30, source_id, track.short_m, state)
        return short and UsableSource(
            state.position_m, block, long, track.age_s, track.young, track.unsettled_m, block_30, short
        )

    @property
    def _acquiring(self) -> bool:
        return self.time_s - self.corrections.first_received_s < self.settings.acquisition_s

    def _has_accuracy_model(self, source_id: int) -> bool:
        system, settings = constellation_of(source_id), self.settings
        return system in settings.systems and (system != Constellation.SBAS or bool(settings.sigma_receiver_sbas_m))

    def _may_differ_in_iod(self, corrections_30: CorrectionStream[Measurement30], track: Track) -> bool:
        """Type 11 has no IOD. It may be from before Type 1's last change, or after one that was missed."""
        changed_s = self.corrections.new_iod_s.get(track.observation.ranging_source_id, -math.inf)
        is_ahead = corrections_30.applicable_s > self.corrections.applicable_s + _ROUNDING_S
        return corrections_30.applicable_s < changed_s - _ROUNDING_S or (is_ahead and len(track.observation.states) > 1)

    def _passes_crc_check(self, source_id: int, state: SatelliteState) -> bool:
        """B-3.6.8.3.3.2."""
        crc = core_ephemeris_crc(source_id, state.subframes, self.settings.glonass_ephemeris_mask)
        if crc is None:
            return True
        data = self.corrections.ephemeris_data.get(source_id)
        if data is None:
            return self._acquiring
        return data.iod == state.iod and data.crc == crc

    def _corrected(
        self,
        stream: CorrectionStream[Measurement] | CorrectionStream[Measurement30],
        source_id: int,
        smoothed_m: float,
        state: SatelliteState,
    ) -> RangeAndCorrection | None:
        data = stream.ephemeris_data.get(source_id)
        needs_data = constellation_of(source_id) != Constellation.SBAS
        if needs_data and not (is_fresh(data, self.time_s) if data else self._acquiring):
            return None
        age_s, decorrelation = self.time_s - stream.applicable_s, data.decorrelation_m_per_m if data else 0.0
        smoothed_m -= self.settings.glonass_delay_m if source_id in GLONASS_IDS else 0.0
        return RangeAndCorrection(smoothed_m, stream.blocks[source_id], age_s, state.clock_offset_s, decorrelation)


def matching_state(track: Track, block: Measurement) -> SatelliteState | None:
    """B-3.6.8.3.3.1. Every SBAS ephemeris has the same IOD, so the newest is taken."""
    source_id, states = block.ranging_source_id, track.observation.states
    return next((state for state in states if broadcast_iod(source_id, state.iod) == block.iod), None)


def is_fresh(data: EphemerisData, time_s: float) -> bool:
    """B-3.6.8.3.1.7."""
    return time_s - data.applicable_s < EPHEMERIS_DATA_LIFE_S

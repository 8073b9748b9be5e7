"""Which messages are used, and which station and approach a channel selects (B-3.6.8.3.1)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from gbas_ref.airborne.corrections import CorrectionStream
from gbas_ref.errors import InputError
from gbas_ref.protocols.channels import DATABASE_CHANNELS, channel_selection
from gbas_ref.vdb.blocks import decode_message
from gbas_ref.vdb.messages import (
    NORMAL_BLOCK,
    FasDataSet,
    Measurement,
    Measurement30,
    Message,
    Type1,
    Type2,
    Type4,
    Type11,
    Type101,
)
from gbas_ref.vdb.structures import FAS_DATA_SET_BYTES
from gbas_ref.vdb.tables import MESSAGES

# A spare code, which allows no approach service
_NO_GCID = 0


class DatabaseApproach(NamedTuple):
    """An approach that no Type 4 carries. The RSDS identifies its station (D 7.11.1.1)."""

    channel: int
    reference_station_data_selector: int
    fas: FasDataSet


def database_approach(
    channel: int, gbas_id: str, reference_station_data_selector: int, fas_block_hex: str, **limits_m: float
) -> DatabaseApproach:
    """From the 38 octets of Table B-66, with `fasval_m` and `faslal_m`."""
    data_set = bytes([FAS_DATA_SET_BYTES]) + bytes.fromhex(fas_block_hex) + bytes(len(limits_m))
    [fas] = MESSAGES[4].read_whole(data_set, gbas_id=gbas_id).data_sets
    return DatabaseApproach(channel, reference_station_data_selector, replace(fas, **limits_m))


class StationData:
    """What has been received under one GBAS ID."""

    def __init__(self) -> None:
        self.type_2: Type2 | None = None
        self.type_1: CorrectionStream[Measurement] = CorrectionStream()
        self.type_101: CorrectionStream[Measurement] = CorrectionStream()
        self.type_11: CorrectionStream[Measurement30] = CorrectionStream()

    @property
    def rsds(self) -> int | None:
        block_1 = self.type_2 and self.type_2.additional_block_1
        return block_1.reference_station_data_selector if block_1 else None


class Broadcast:
    """Stations are kept apart by GBAS ID, and only the selected one is used (B-3.6.8.3.1.8.8, B-3.6.8.3.1.9.4).

    Without a channel, that is the first whose Type 2 is heard.
    """

    def __init__(self, channel: int | None, database: Sequence[DatabaseApproach] = ()) -> None:
        self.fas: FasDataSet | None = None
        self.final_stages = False
        self._stations: dict[str, StationData] = defaultdict(StationData)
        self._gbas_id: str | None = None
        self._selector: int | None = None
        self._from_database = channel is not None and channel in DATABASE_CHANNELS
        if self._from_database:
            approach = next((each for each in database if each.channel == channel), None)
            if approach is None:
                raise InputError(f"channel {channel} is not in the on-board database")
            self._selector = approach.reference_station_data_selector
            self.fas = approach.fas if has_good_fas_crc(approach.fas) else None
        elif channel is not None:
            self._selector = channel_selection(channel).selector

    @property
    def station(self) -> StationData | None:
        return None if self._gbas_id is None else self._stations[self._gbas_id]

    @property
    def offers_positioning(self) -> bool:
        """The channel is that of the station's RSDS, and so of its positioning service (B-3.6.8.3.1.9.3)."""
        selected = self.station is not None and self._selector is not None and self.station.rsds == self._selector
        return selected and self.fas is None and not self._from_database

    def is_in_slot_group(self, message: Message, slot: str) -> bool:
        """True too where its station has broadcast no slot group (D 7.17.5).

        A Type 2 must be in the group that it states as well as in the one already known.
        """
        type_2s = (self._stations[message.gbas_id].type_2, message)
        groups = (each.authentication for each in type_2s if isinstance(each, Type2))
        return all(slot in each.slot_group for each in groups if each)

    def accept(self, time_s: float, message: Message) -> None:
        """Test messages are ignored, and so are unknown types (B-3.6.8.3.1.2, B-3.6.8.3.1.2.2.1)."""
        if message.block_identifier != NORMAL_BLOCK:
            return
        station = self._stations[message.gbas_id]
        if isinstance(message, Type1):
            station.type_1.accept(time_s, message, message.measurements)
        elif isinstance(message, Type101):
            station.type_101.accept(time_s, message, message.measurements)
        elif isinstance(message, Type11):
            station.type_11.accept(time_s, message, message.measurements)
        elif isinstance(message, Type2):
            self._accept_type_2(station, message)
        elif isinstance(message, Type4) and not self._from_database:
            self._accept_type_4(message)

    def _accept_type_2(self, station: StationData, message: Type2) -> None:
        if self.final_stages:
            # An approach goes by the GCID from before them (B-3.6.8.3.1.8.2, B-3.6.8.3.1.8.3).
            message = replace(message, gcid=station.type_2.gcid if station.type_2 else _NO_GCID)
        station.type_2 = message
        if self._gbas_id is None and self._selector in (None, station.rsds):
            self._gbas_id = message.gbas_id

    def _accept_type_4(self, message: Type4) -> None:
        if self._gbas_id not in (None, message.gbas_id):
            return
        for fas in message.data_sets:
            if (
                isinstance(fas, FasDataSet)
                and has_good_fas_crc(fas)
                and fas.reference_path_data_selector == self._selector
            ):
                if self.final_stages and self.fas:
                    fas = replace(fas, fasval_m=self.fas.fasval_m, faslal_m=self.fas.faslal_m)  # B-3.6.8.3.1.8.6
                self.fas, self._gbas_id = fas, message.gbas_id


def has_good_fas_crc(fas: FasDataSet) -> bool:
    """B-3.6.8.3.1.8.7."""
    return fas.mismatched_fas_crc_hex is None


@lru_cache(maxsize=8192)
def verified_message(block: bytes) -> Message | None:
    """None where the CRC fails (B-3.6.8.3.1.1) or the block cannot be read."""
    try:
        return decode_message(block)
    except InputError:
        return None

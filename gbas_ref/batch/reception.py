"""What an aircraft hears of one station: the messages that it may use, and when they came (B-3.6.8.3.1)."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from gbas_ref.airborne.broadcast import has_good_fas_crc, verified_message
from gbas_ref.airborne.corrections import FIRST_OF_PAIR, L1_CA_CODE, SECOND_OF_PAIR, SINGLE
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S
from gbas_ref.protocols.corrections import z_count_age_s
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.blocks import MIN_BLOCK_BYTES, split_blocks
from gbas_ref.vdb.codings import Identifier
from gbas_ref.vdb.correction_layout import CorrectionLayout, layout_of
from gbas_ref.vdb.crc import CRC_BYTES, has_valid_crc
from gbas_ref.vdb.messages import NORMAL_BLOCK, FasDataSet, Type2, Type4

_GBAS_ID = Identifier(24)
_MESSAGE_TYPE_AT = 4
_VALUES = ("modified_z_count_s", "ephemeris_decorrelation_m_per_m", "ephemeris_crc")


class Stream:
    """Correction messages of one form. Measurement blocks stay packed until an epoch needs them.

    `sets` has five numbers for each whole set: when its last and first messages came, when it applies, its first
    block and its length.
    `leads` has six for each message: when it came and applies, and its first source's ID, IOD, P and CRC.
    """

    def __init__(self, layout: CorrectionLayout) -> None:
        self.layout = layout
        self.octets = bytearray()
        # Type 11 has no CRC.
        places = [layout.fields.get(name) for name in _VALUES]
        self._values = [(each.first_bit, 2**each.bits - 1, each.number.step) if each else (0, 0, 0) for each in places]
        self.sets, self.leads = array("d"), array("d")
        self._first_half: tuple[float, bytes, float] | None = None

    def accept(self, time_s: float, block: bytes) -> None:
        places, fields = self.layout.fields, int.from_bytes(block[: self.layout.start], "little")
        count, flag = places["measurements"].code_in(fields), places["additional_message_flag"].code_in(fields)
        if places["measurement_type"].code_in(fields) != L1_CA_CODE or len(block) != self.layout.block_length(count):
            return
        z_count_s, decorrelation, crc = [(fields >> first & mask) * step for first, mask, step in self._values]
        blocks, applies_s = block[self.layout.start : -CRC_BYTES], time_s - z_count_age_s(time_s, z_count_s)
        if count:
            self.leads.extend((time_s, applies_s, *blocks[:2], decorrelation, crc))
        first_half, self._first_half = self._first_half, (z_count_s, blocks, time_s) if flag == FIRST_OF_PAIR else None
        oldest_s = time_s
        if count and flag == SECOND_OF_PAIR and first_half and first_half[0] == z_count_s:
            blocks, oldest_s = first_half[1] + blocks, first_half[2]
        elif count and flag != SINGLE:
            return
        self.sets.extend(
            (time_s, oldest_s, applies_s, len(self.octets) // self.layout.stride, len(blocks) // self.layout.stride)
        )
        self.octets += blocks


@dataclass
class ReceivedMessages:
    """Type 2 and each approach, by its reference path identifier, are listed whenever they change."""

    streams: dict[CorrectionLayout, Stream] = field(default_factory=dict)
    type_2: list[tuple[float, Type2]] = field(default_factory=list)
    approaches: dict[str, list[tuple[float, FasDataSet]]] = field(default_factory=dict)

    @property
    def corrections(self) -> Stream:
        """The 100 s ones, of which a station sends only one form (Table B-75A)."""
        return max(self.streams.values(), key=lambda each: len(each.sets) * (each.layout.message_type != 11))

    @property
    def corrections_30(self) -> Stream | None:
        return next((each for layout, each in self.streams.items() if layout.message_type == 11 and each.sets), None)

    def accept(self, time_s: float, block: bytes) -> None:
        message_type = block[_MESSAGE_TYPE_AT]
        if message_type in (1, 11, 101):
            self._accept_corrections(time_s, block)
        elif message_type in (2, 4):
            message = verified_message(block)
            if isinstance(message, Type2) and (not self.type_2 or self.type_2[-1][1] != message):
                self.type_2.append((time_s, message))
            for fas in message.data_sets if isinstance(message, Type4) else ():
                if isinstance(fas, FasDataSet) and has_good_fas_crc(fas):
                    versions = self.approaches.setdefault(fas.reference_path_id, [])
                    if not versions or versions[-1][1] != fas:
                        versions.append((time_s, fas))

    def _accept_corrections(self, time_s: float, block: bytes) -> None:
        layout = layout_of(block)
        if len(block) >= layout.block_length(0):
            (self.streams.get(layout) or self.streams.setdefault(layout, Stream(layout))).accept(time_s, block)


def listen(bursts: Iterable[TimedBurst], gbas_id: str | None = None) -> ReceivedMessages:
    """Blocks with a bad CRC, and test blocks, are not used (B-3.6.8.3.1.1, B-3.6.8.3.1.2)."""
    stations: dict[bytes, ReceivedMessages] = defaultdict(ReceivedMessages)
    for burst in bursts:
        if burst.gps_ns is None:
            raise InputError("a burst has no time, so its corrections cannot be matched with the rover's epochs")
        for block in split_blocks(burst.data):
            if len(block) >= MIN_BLOCK_BYTES and block[0] == NORMAL_BLOCK and has_valid_crc(block):
                stations[block[1:_MESSAGE_TYPE_AT]].accept(burst.gps_ns / NS_PER_S, block)
    named = {_GBAS_ID.decode(int.from_bytes(octets, "little")): heard for octets, heard in stations.items()}
    wanted = [heard for name, heard in named.items() if gbas_id is None or gbas_id.strip().upper() == name]
    if named and len(wanted) != 1:
        raise InputError(f"choose a station with --station: the recording holds {', '.join(sorted(named))}")
    if (
        not wanted
        or not wanted[0].type_2
        or not any(each.sets for layout, each in wanted[0].streams.items() if layout.message_type != 11)
    ):
        raise InputError(
            "a receiver needs normal (not test) messages of Type 2, and of Type 1 or 101; some are lacking"
        )
    return wanted[0]

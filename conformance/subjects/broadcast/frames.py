"""Bursts and frames as the checks see them."""

from collections.abc import Sequence
from dataclasses import dataclass

from conformance.messages.blocks import MIN_BLOCK_BYTES
from conformance.messages.correction_layouts import CorrectionLayout
from conformance.messages.decoder import Decoder, Misfit
from conformance.messages.values import Message
from conformance.subjects.broadcast.clock import Clock, duration_ns
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.bursts import MAX_APPLICATION_BYTES

# The shortest message that says anything is a Type 11 with no measurement, which has four octets.
MOST_BYTES_WITH_ROOM = MAX_APPLICATION_BYTES - MIN_BLOCK_BYTES - 4
FRAME_IN_DOUBT = "a burst may be in the wrong frame, beside a stall or step, or where two recorders' files disagree"


@dataclass(slots=True)
class StationBurst:
    """A burst. `stamp_ns` is its start by the recorder's clock, and `time_ns` by the best that is known.

    `slot` counts from the start of GPS time. `position` is the same, but is also there where only the frame is sure.
    `blocks` are the station's sound blocks, each with where it ends. `unsound` are its other pieces. `damaged` says
    that some of it is unreadable, and `beside_damage` that something next to it was lost.
    """

    burst: TimedBurst
    clock: Clock
    time_ns: int | None
    blocks: list[tuple[bytes, int]]
    stamp_ns: int = 0
    beside_damage: bool = False
    damaged: bool = False
    slot: int | None = None
    position: int | None = None
    unsound: Sequence[bytes] = ()

    @property
    def has_room(self) -> bool:
        """Whether the recorder may have dropped a message from it. A burst that came with its FEC is complete."""
        return len(self.burst.data) <= MOST_BYTES_WITH_ROOM and self.burst.scrambled_bits is None

    @property
    def may_be_a_frame_out(self) -> bool:
        """Whether a stall or step beside it may have moved its stamp, where no slot would show that."""
        return self.beside_damage and self.slot is None

    def is_surely_apart_from(self, other: "StationBurst") -> bool:
        """One may be a frame out, and two recorders may keep different blocks of one burst or place it differently."""
        if self is not other and (self.may_be_a_frame_out or other.may_be_a_frame_out):
            return False
        are_sure = all(each.slot is not None and not each.clock.doubt for each in (self, other))
        at_once = abs(self.stamp_ns - other.stamp_ns) < duration_ns(0) + self.clock.error_ns + other.clock.error_ns
        return (are_sure and not at_once) or self.burst.file == other.burst.file


@dataclass(slots=True)
class Corrections:
    """A message of Type 1, 11 or 101, undecoded. From `sources` on, each field has an octet for each measurement.

    For Type 11, `sigmas` are σ_pr_gnd_D, and there are no `iods`.
    """

    heard: StationBurst
    block: bytes
    end: int
    layout: CorrectionLayout
    message_type: int
    z_count: int
    flag: int
    measurement_type: int
    sources: bytes
    iods: bytes
    sigmas: bytes

    @property
    def is_second_of_pair(self) -> bool:
        return self.flag == 3

    @property
    def decorrelation(self) -> int:
        return self.block[self.layout.octet_of["ephemeris_decorrelation_m_per_m"]]

    @property
    def ephemeris_crc(self) -> int:
        octet = self.layout.octet_of["ephemeris_crc"]
        return self.block[octet] | self.block[octet + 1] << 8

    def octets_of(self, name: str, measurement: int) -> bytes:
        """One field of one measurement block."""
        place = self.layout.measurement[name]
        start = self.layout.start + measurement * self.layout.stride + place.octet
        return self.block[start : start + place.repeats * place.bits // 8]

    def valid_sources(self, invalid_code: int) -> bytes:
        if invalid_code not in self.sigmas:
            return self.sources
        return bytes(source for source, sigma in zip(self.sources, self.sigmas, strict=True) if sigma != invalid_code)


OtherMessage = tuple[StationBurst, bytes, Message | Misfit | None]
"""A normal block, with its message if its type has a table, or with what is wrong with its structure."""


def other_message(heard: StationBurst, block: bytes, decoder: Decoder) -> OtherMessage:
    return heard, block, decoder.message_or_misfit(block) if decoder.knows(block[4]) else None


@dataclass(slots=True)
class Frame:
    """What the station sent in one frame. A burst whose frame is not known comes alone, with `index` None.

    `corrections` is keyed by message type and measurement type. `nulls` are of Type 3. `others` holds the
    remaining normal blocks. `tested` lists the types that came in blocks not marked normal.

    `slots` and `regular` have a bit for each slot heard and for each that is heard in every frame; where slots are
    not known, they count bursts instead. A frame is `whole` if nothing suggests that the recorder lost part of it.
    It `has_room` if the recorder could have dropped a message from one of its bursts and left no trace.
    """

    index: int | None
    bursts: list[StationBurst]
    corrections: dict[tuple[int, int], list[Corrections]]
    nulls: list[tuple[StationBurst, bytes]]
    others: list[OtherMessage]
    tested: tuple[int, ...] = ()
    slots: int = 0
    damaged: bool = False
    regular: int = 0
    whole: bool = False
    at_edge: bool = False
    slot_group: int = 0
    has_room: bool = False
    has_linked: bool = False

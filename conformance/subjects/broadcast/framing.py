"""Gathering a station's bursts into frames, and reading as little of each block as the checks need."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.broadcast.clock import Grid, duration_ns
from conformance.subjects.broadcast.frames import MOST_BYTES_WITH_ROOM, Corrections, Frame, StationBurst
from conformance.subjects.broadcast.tally import Occurrences
from gbas_ref.errors import InputError
from gbas_ref.vdb.blocks import decode_message
from gbas_ref.vdb.correction_layout import CorrectionLayout, correction_layout, layout_of
from gbas_ref.vdb.crc import CRC_BYTES
from gbas_ref.vdb.messages import Message

CORRECTION_TYPES = (1, 11, 101)
MAX_BURSTS_IN_FRAME = 1000

_DECODED_TYPES = (2, 4, 5)
_HEAD_FIELDS = ("modified_z_count_s", "additional_message_flag", "measurements", "measurement_type", "has_b_values")

_Shape = tuple[CorrectionLayout, int, int, int, slice, slice, slice]
"""A message's layout, type, flag and measurement type, and where its sources, IODs and sigmas are."""


class Framer:
    def __init__(self, catalogue: Catalogue, grid: Grid, repeated_lines: Occurrences) -> None:
        self._grid = grid
        self._normal = catalogue["B-3.6.3.4.1"].parameters["normal_identifier"]
        self._open: Frame | None = None
        self._repeated_lines = repeated_lines

    def frames(self, batch: list[StationBurst]) -> list[Frame]:
        """The frames that are now complete."""
        done = []
        slots, frame = len(self._grid.letters), self._open
        for heard in batch:
            if heard.position is None:
                done.append(self._add(heard, Frame(None, [], {}, [], []), 0))
                continue
            index, slot = divmod(heard.position, slots)
            if frame is None:
                frame = self._open = Frame(index, [], {}, [], [], at_edge=True)
            elif index != frame.index:
                done.append(frame)
                frame = self._open = Frame(index, [], {}, [], [])
            elif (heard.slot is None or frame.slots >> slot & 1 or frame.bursts[0].slot is None) and (
                merged := self._with_repeat(heard, frame)
            ):
                frame = self._open = merged
                continue
            self._add(heard, frame, self._bit(heard, frame))
        return done

    def last_frames(self) -> list[Frame]:
        if self._open is None:
            return []
        self._open.at_edge = True
        return [self._open]

    def _bit(self, heard: StationBurst, frame: Frame) -> int:
        slots = len(self._grid.letters)
        if heard.slot is None and (not frame.bursts or frame.bursts[0].slot is None):
            return 1 << min(len(frame.bursts), slots - 1)
        return 1 << (heard.position or 0) % slots

    def _with_repeat(self, heard: StationBurst, frame: Frame) -> Frame | None:
        """If the frame has this burst already, from a repeated line or a second recorder, the frame with the better."""
        burst = heard.burst
        if len(frame.bursts) > MAX_BURSTS_IN_FRAME:
            raise InputError(f"more than {MAX_BURSTS_IN_FRAME} bursts in one frame", burst.file, burst.line)
        if (other := next((each for each in frame.bursts if _are_one_burst(each, heard)), None)) is None:
            return None
        if other.burst.file == burst.file:
            self._repeated_lines.add(burst)
        better = max(other, heard, key=_worth)
        better.beside_damage = other.beside_damage and heard.beside_damage
        merged = Frame(frame.index, [], {}, [], [], at_edge=frame.at_edge)
        for each in frame.bursts:
            kept = better if each is other else each
            self._add(kept, merged, self._bit(kept, merged))
        return merged

    def _add(self, heard: StationBurst, frame: Frame, bit: int) -> Frame:
        frame.bursts.append(heard)
        frame.slots |= bit
        if heard.damaged or heard.beside_damage:
            frame.damaged = True
        if heard.slot is None or (len(heard.burst.data) <= MOST_BYTES_WITH_ROOM and heard.has_room):
            frame.has_room = True
        for block, end in heard.blocks:
            kind = block[4]
            if block[0] != self._normal:
                frame.tested += (kind,)
            elif kind == 3:
                frame.nulls.append((heard, block))
            elif kind not in CORRECTION_TYPES:
                frame.others.append((heard, block, decoded(block) if kind in _DECODED_TYPES else None))
            elif message := read_corrections(heard, block, end):
                frame.corrections.setdefault((kind, message.measurement_type), []).append(message)
                if message.flag & 1:
                    frame.has_linked = True
            else:
                frame.others.append((heard, block, decoded(block)))
        return frame


def _are_one_burst(one: StationBurst, other: StationBurst) -> bool:
    """A transmitter sends one burst at a time. Either record of it may be damaged, or lack a block."""
    blocks, others = ({block for block, _ in each.blocks} for each in (one, other))
    alike = blocks <= others or others <= blocks
    if one.burst.file != other.burst.file:
        return (
            alike
            if one.slot is None or other.slot is None
            else one.slot == other.slot and (alike or bool(blocks & others))
        )
    overlap = abs(one.stamp_ns - other.stamp_ns) < duration_ns(len(one.burst.data))
    return alike and one.position == other.position and (overlap or bool(one.clock.doubt))


def _worth(heard: StationBurst) -> tuple[int, bool, bool, bool]:
    return len(heard.blocks), not heard.damaged, heard.slot is not None, not heard.clock.doubt


def read_corrections(heard: StationBurst, block: bytes, end: int) -> Corrections | None:
    """None where the length does not fit the number of measurements (Tables B-70, B-70A and B-70B)."""
    head_octets, z_shift, z_mask = _z_count_place(block[4])
    head = int.from_bytes(block[:head_octets], "little")
    z_count = head >> z_shift & z_mask
    if (shape := _shape(head ^ z_count << z_shift, head_octets, len(block))) is None:
        return None
    layout, kind, flag, measurement_type, sources, iods, sigmas = shape
    return Corrections(
        heard, block, end, layout, kind, z_count, flag, measurement_type, block[sources], block[iods], block[sigmas]
    )


def z_counts_of(blocks: list[bytes]) -> NDArray[np.int64]:
    """The Z-count of each block, or -1 for one that holds no corrections."""
    places = {kind: _z_count_place(kind) for kind in CORRECTION_TYPES}
    width = max(head_octets for head_octets, _, _ in places.values())
    heads = np.array(blocks, f"S{width}").view(np.uint8).reshape(-1, width)
    z_counts = np.full(len(blocks), -1, np.int64)
    for kind, (_, shift, mask) in places.items():
        octets = heads[rows := heads[:, 4] == kind, shift // 8 : (shift + mask.bit_length() + 7) // 8]
        z_counts[rows] = octets @ 256 ** np.arange(octets.shape[1]) >> shift % 8 & mask
    return z_counts


@cache
def _z_count_place(kind: int) -> tuple[int, int, int]:
    """How many octets hold the fields that say what a message is, and the first bit and mask of its Z-count."""
    fields = correction_layout(kind, kind == 1).fields
    end_bit = max(fields[name].first_bit + fields[name].bits for name in _HEAD_FIELDS if name in fields)
    z_count = fields["modified_z_count_s"]
    return (end_bit + 7) // 8, z_count.first_bit, (1 << z_count.bits) - 1


@lru_cache(maxsize=1024)
def _shape(head: int, head_octets: int, length: int) -> _Shape | None:
    layout = layout_of(head.to_bytes(head_octets, "little"))
    fields, measurement = layout.fields, layout.measurement
    if length != layout.block_length(fields["measurements"].code_in(head)):
        return None
    columns = {name: slice(layout.start + each.octet, -CRC_BYTES, layout.stride) for name, each in measurement.items()}
    return (
        layout,
        layout.message_type,
        fields["additional_message_flag"].code_in(head),
        fields["measurement_type"].code_in(head),
        slice(layout.start, -CRC_BYTES, layout.stride),
        columns.get("iod", slice(0)),
        columns.get("sigma_pr_gnd_m") or columns["sigma_pr_gnd_d_m"],
    )


@lru_cache(maxsize=512)
def decoded(block: bytes) -> Message | str:
    try:
        return decode_message(block)
    except InputError as error:
        return str(error)

"""Gathering a station's bursts into frames, and reading as little of each block as the checks need."""

from conformance.catalogue.catalogue import Catalogue
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.messages.decoder import decoder_of
from conformance.subjects.broadcast.clock import Grid, duration_ns
from conformance.subjects.broadcast.correction_reader import CorrectionReader
from conformance.subjects.broadcast.frames import MOST_BYTES_WITH_ROOM, Frame, StationBurst, other_message
from conformance.subjects.broadcast.recorder.lines import LineFaults
from conformance.subjects.broadcast.stretch_search import StretchSearch
from conformance.subjects.broadcast.stretches import Stretch
from gbas_ref.errors import InputError

MAX_BURSTS_IN_FRAME = 1000


class Framer:
    def __init__(self, catalogue: Catalogue, grid: Grid, lines: LineFaults) -> None:
        self._catalogue, self._grid = catalogue, grid
        self._normal = catalogue["B-3.6.3.4.1"].parameters["normal_identifier"]
        self._decoder = decoder_of(catalogue)
        self._read_corrections = CorrectionReader(self._decoder).read
        self._open: Frame | None = None
        self._has_begun = False
        self._lines = lines

    def frames(self, batch: list[StationBurst]) -> list[list[Frame] | Stretch]:
        """The frames that are now complete. The first batch shows what is usual, and so has no stretch."""
        parts: list[list[Frame] | Stretch] = []
        done = 0
        if self._has_begun:
            search = StretchSearch(batch, self._catalogue, len(self._grid.letters))
            for start, stop in search.spans():
                frames = self._one_by_one(batch[done:start])
                assert self._open
                parts += [[*frames, self._open], search.stretch(start, stop, self._open, self._frame_of)]
                done, self._open = stop, None
        return [*parts, self._one_by_one(batch[done:])]

    def last_frames(self) -> list[Frame]:
        if self._open is None:
            return []
        self._open.at_edge = True
        return [self._open]

    def _one_by_one(self, batch: list[StationBurst]) -> list[Frame]:
        done = []
        slots, frame = len(self._grid.letters), self._open
        for heard in batch:
            if heard.position is None:
                done.append(self._add(heard, Frame(None, [], {}, [], []), 0))
                continue
            index, slot = divmod(heard.position, slots)
            if frame is None:
                frame = self._open = Frame(index, [], {}, [], [], at_edge=not self._has_begun)
                self._has_begun = True
            elif index != frame.index:
                done.append(frame)
                frame = self._open = Frame(index, [], {}, [], [])
            elif (heard.slot is None or frame.slots >> slot & 1 or frame.bursts[0].slot is None) and (
                merged := self._with_repeat(heard, frame)
            ):
                frame = self._open = merged
                continue
            self._add(heard, frame, self._bit(heard, frame) if heard.slot is None else 1 << slot)
        return done

    def _frame_of(self, bursts: list[StationBurst]) -> Frame:
        frame = Frame((bursts[0].slot or 0) // len(self._grid.letters), [], {}, [], [])
        for heard in bursts:
            self._add(heard, frame, self._bit(heard, frame))
        return frame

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
        if not (alike := [each for each in frame.bursts if _are_one_burst(each, heard)]):
            return None
        other = next((each for each in alike if each.burst.file == burst.file), alike[0])
        if other.burst.file == burst.file:
            self._see_repeat(other, heard)
        better = max(other, heard, key=_worth)
        better.beside_damage = other.beside_damage and heard.beside_damage
        merged = Frame(frame.index, [], {}, [], [], at_edge=frame.at_edge)
        for each in frame.bursts:
            kept = better if each is other else each
            self._add(kept, merged, self._bit(kept, merged))
        return merged

    def _see_repeat(self, first: StationBurst, again: StationBurst) -> None:
        """A line with a stamp of its own may be another burst. Corrections and filler may come in every slot."""
        self._lines.repeated.add(again.burst)
        if again.slot is None:
            if any(block[4] not in (3, *CORRECTION_TYPES) for block, _ in again.blocks):
                self._lines.perhaps_resent.add(again.burst)
        elif again.burst.gps_ns != first.burst.gps_ns:
            self._lines.perhaps_resent.add(again.burst)
            again.clock.misses_slots |= bool(again.clock.doubt)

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
            elif kind in CORRECTION_TYPES and (message := self._read_corrections(heard, block, end)):
                frame.corrections.setdefault((kind, message.measurement_type), []).append(message)
                if message.flag & 1:
                    frame.has_linked = True
            else:
                frame.others.append(other_message(heard, block, self._decoder))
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

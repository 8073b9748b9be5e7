"""Gathering a station's bursts into frames, and reading as little of each block as the checks need."""

from functools import cache, lru_cache

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.broadcast.clock import Grid
from conformance.subjects.broadcast.frames import Corrections, Frame, StationBurst
from conformance.subjects.broadcast.tally import Occurrences
from gbas_ref.errors import InputError
from gbas_ref.vdb.blocks import decode_message
from gbas_ref.vdb.correction_layout import CorrectionLayout, Place, layout_of
from gbas_ref.vdb.crc import CRC_BYTES
from gbas_ref.vdb.messages import Message

CORRECTION_TYPES = (1, 11, 101)
MAX_BURSTS_IN_FRAME = 1000

_DECODED_TYPES = (2, 4, 5)


class Framer:
    def __init__(self, catalogue: Catalogue, grid: Grid) -> None:
        self._grid = grid
        self._normal = catalogue["B-3.6.3.4.1"].parameters["normal_identifier"]
        self._open: Frame | None = None
        self.repeated_lines = Occurrences()

    def frames(self, batch: list[StationBurst]) -> list[Frame]:
        """The frames that are now complete."""
        done = []
        slot_ns, slots = self._grid.slot_ns, len(self._grid.letters)
        for heard in batch:
            if heard.time_ns is None or not heard.clock.gives_frames:
                done.append(self._add(heard, Frame(None, [], {}, [], [])))
                continue
            if heard.clock.gives_slots:
                heard.slot = (heard.time_ns + slot_ns // 2) // slot_ns
            index = heard.time_ns // self._grid.frame_ns if heard.slot is None else heard.slot // slots
            frame = self._open
            if frame is None or frame.index is None or index > frame.index:
                self._open = Frame(index, [], {}, [], [])
                if frame is None:
                    self._open.at_edge = True
                else:
                    done.append(frame)
                frame = self._open
            bit = 1 << (min(len(frame.bursts), slots - 1) if heard.slot is None else heard.slot % slots)
            if frame.slots & bit and self._is_repeat(heard, frame):
                continue
            frame.slots |= bit
            self._add(heard, frame)
        return done

    def last_frames(self) -> list[Frame]:
        if self._open is None:
            return []
        self._open.at_edge = True
        return [self._open]

    def _is_repeat(self, heard: StationBurst, frame: Frame) -> bool:
        """One transmitter cannot send a burst twice at once, so the recorder wrote it twice."""
        burst = heard.burst
        if len(frame.bursts) > MAX_BURSTS_IN_FRAME:
            raise InputError(f"more than {MAX_BURSTS_IN_FRAME} bursts in one frame", burst.file, burst.line)
        for other in frame.bursts:
            if heard.slot is not None and (other.slot, other.burst.data) == (heard.slot, burst.data):
                if other.burst.file != burst.file:
                    return True
                if other.time_ns == heard.time_ns:
                    self.repeated_lines.add(burst)
                    return True
        return False

    def _add(self, heard: StationBurst, frame: Frame) -> Frame:
        frame.bursts.append(heard)
        if heard.damaged or heard.beside_damage:
            frame.damaged = True
        for block, end in heard.blocks:
            kind = block[4]
            if block[0] != self._normal:
                frame.tested += (kind,)
            elif kind == 3:
                frame.nulls.append((heard, block))
            elif kind not in CORRECTION_TYPES:
                frame.others.append((heard, block, _decoded(block) if kind in _DECODED_TYPES else None))
            elif message := read_corrections(heard, block, end):
                frame.corrections.setdefault((kind, message.measurement_type), []).append(message)
            else:
                frame.others.append((heard, block, _decoded(block)))
        return frame


def read_corrections(heard: StationBurst, block: bytes, end: int) -> Corrections | None:
    """None where the length does not fit the number of measurements (Tables B-70, B-70A and B-70B)."""
    layout = layout_of(block)
    (z_count, flag, count, measurement_type), sigma, iod = _reading(layout)
    start, stride = layout.start, layout.stride
    fields = int.from_bytes(block[:start], "little")
    if len(block) != start + stride * count.code_in(fields) + CRC_BYTES:
        return None
    return Corrections(
        heard,
        block,
        end,
        layout,
        layout.message_type,
        z_count.code_in(fields),
        flag.code_in(fields),
        measurement_type.code_in(fields),
        block[start:-CRC_BYTES:stride],
        block[iod:-CRC_BYTES:stride] if iod else b"",
        block[sigma:-CRC_BYTES:stride],
    )


@cache
def _reading(layout: CorrectionLayout) -> tuple[list[Place], int, int]:
    """The fields that every message is read for, and the octets of its first sigma and, if it has any, IOD."""
    names = ("modified_z_count_s", "additional_message_flag", "measurements", "measurement_type")
    octets = {name: layout.start + place.octet for name, place in layout.measurement.items()}
    return (
        [layout.fields[name] for name in names],
        octets.get("sigma_pr_gnd_m") or octets["sigma_pr_gnd_d_m"],
        octets.get("iod", 0),
    )


@lru_cache(maxsize=512)
def _decoded(block: bytes) -> Message | str:
    try:
        return decode_message(block)
    except InputError as error:
        return str(error)

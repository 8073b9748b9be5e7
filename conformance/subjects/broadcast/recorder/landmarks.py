"""What bursts say of their own place in time: their Z-counts, their SSID and the slot group."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from conformance.messages.blocks import CORRECTION_TYPES
from conformance.messages.decoder import Decoder
from conformance.messages.values import Type2
from conformance.subjects.broadcast.clock import MS, US, Grid
from conformance.subjects.broadcast.correction_reader import CorrectionReader
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.recorder.alignment import age_in_frames
from conformance.subjects.broadcast.recorder.clock_offset import Z_COUNT_PERIOD_MS, Stamp
from conformance.subjects.broadcast.recorder.stamps import from_slot_start, is_a_zone
from gbas_ref.recordings.bursts import TimedBurst

_Z_COUNT_MS = 100
_PATTERN_STEP_NS = 50 * US


def stamp_of(heard: StationBurst, base_ns: int, reader: CorrectionReader) -> Stamp:
    time_ms = (heard.stamp_ns - base_ns) / MS
    for block, end in heard.blocks:
        if block[4] in CORRECTION_TYPES and (message := reader.read(heard, block, end)):
            kind = message.message_type, message.is_second_of_pair, message.measurement_type
            return Stamp(time_ms, kind, message.z_count * _Z_COUNT_MS)
    return Stamp(time_ms, heard.blocks[0][0][4] if heard.blocks else None, None)


def in_order_sent(
    bursts: list[StationBurst], base_ns: int, reader: CorrectionReader
) -> tuple[list[StationBurst], list[Stamp]]:
    """Stamps that go back with the Z-counts are of lines out of order. Those that go back alone are a clock's step."""
    stamps = [stamp_of(each, base_ns, reader) for each in bursts]
    marks = [(each.time_ms, each.z_count_ms) for each in stamps if each.z_count_ms is not None]
    back = [(later[0] - earlier[0], later[1] - earlier[1]) for earlier, later in pairwise(marks)]
    if any(by_stamps < -250 and abs(by_stamps - by_z_counts) < 250 for by_stamps, by_z_counts in back):
        return sorted(bursts, key=lambda heard: heard.stamp_ns), sorted(stamps, key=lambda stamp: stamp.time_ms)
    return bursts, stamps


def patterns_of(bursts: Sequence[StationBurst], grid: Grid, reader: CorrectionReader) -> set[int]:
    """How far each stamp is from its burst's Z-count, or else into its frame. A steady clock gives the same again."""
    period, per_z_count = int(Z_COUNT_PERIOD_MS) * MS // _PATTERN_STEP_NS, _Z_COUNT_MS * MS // _PATTERN_STEP_NS
    z_counts = reader.z_counts_of([heard.blocks[0][0] if heard.blocks else b"" for heard in bursts])
    stamps = np.array([heard.stamp_ns for heard in bursts])
    from_z_counts = (stamps // _PATTERN_STEP_NS - z_counts * per_z_count) % period
    return set(np.where(z_counts < 0, -(stamps % grid.frame_ns // _PATTERN_STEP_NS), from_z_counts).tolist())


def frames_old_by_steady_stamps(
    bursts: Sequence[TimedBurst], grid: Grid, reader: CorrectionReader, delay_ns: int
) -> int | None:
    """The age of the corrections in whole frames, if these stamps are of the kind that is taken at its word."""
    timed = [each for each in bursts if each.gps_ns is not None and each.resolution_ns <= MS]
    z_counts = reader.z_counts_of([each.data for each in timed])
    stamps = np.array([each.gps_ns for each in timed], np.int64)[z_counts >= 0] - delay_ns
    if not len(stamps) or np.quantile(abs(from_slot_start(stamps, grid)), 0.9) > MS:
        return None
    frames = age_in_frames(stamps // MS - z_counts[z_counts >= 0] * float(_Z_COUNT_MS), grid)
    return None if is_a_zone(frames * grid.frame_ns) and not timed[0].has_zone else frames


def ssid_of(bursts: Sequence[StationBurst], grid: Grid) -> int | None:
    """The earliest of those that many of the bursts have."""
    counts = Counter(heard.burst.ssid for heard in bursts if heard.burst.ssid)
    common = [grid.letters.find(ssid) for ssid, count in counts.items() if count > 0.1 * len(bursts)]
    return min(common, default=None)


def slot_group_of(bursts: Sequence[StationBurst], grid: Grid, decoder: Decoder) -> int:
    for block in (block for heard in bursts for block, _ in heard.blocks if block[4] == 2):
        if isinstance(message := decoder.message_or_misfit(block), Type2) and message.authentication:
            return grid.mask(message.authentication.slot_group)
    return 0

"""What bursts say of their own place in time: their Z-counts, their SSID and the slot group."""

from collections import Counter
from collections.abc import Sequence

from conformance.subjects.broadcast.clock import MS, US, Grid
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.framing import CORRECTION_TYPES, decoded
from conformance.subjects.broadcast.recorder.clock_offset import Z_COUNT_PERIOD_MS, Stamp
from gbas_ref.vdb.messages import Type2

# Types 1, 11 and 101 all start with 14 bits of Z-count, two of flag, five of count and three of measurement type.
_Z_COUNT_MASK, _Z_COUNT_MS = 0x3FFF, 100
_PATTERN_STEP_NS = 50 * US


def stamp_of(heard: StationBurst, base_ns: int) -> Stamp:
    time_ms = (heard.stamp_ns - base_ns) / MS
    for block, _ in heard.blocks:
        if block[4] in CORRECTION_TYPES:
            is_second_of_pair = block[7] >> 6 == 3
            z_count = (block[6] | block[7] << 8) & _Z_COUNT_MASK
            return Stamp(time_ms, (block[4], is_second_of_pair, block[8] >> 5), z_count * _Z_COUNT_MS)
    return Stamp(time_ms, None, None)


def patterns_of(bursts: Sequence[StationBurst], grid: Grid) -> set[int]:
    """How far each stamp is from its burst's Z-count, or else into its frame. A steady clock gives the same again."""
    period, per_z_count = int(Z_COUNT_PERIOD_MS) * MS // _PATTERN_STEP_NS, _Z_COUNT_MS * MS // _PATTERN_STEP_NS
    return {
        (heard.stamp_ns // _PATTERN_STEP_NS - (data[6] | data[7] << 8 & _Z_COUNT_MASK) * per_z_count) % period
        if heard.blocks and (data := heard.blocks[0][0])[4] in CORRECTION_TYPES
        else -(heard.stamp_ns % grid.frame_ns // _PATTERN_STEP_NS)
        for heard in bursts
    }


def ssid_of(bursts: Sequence[StationBurst], grid: Grid) -> int | None:
    """The earliest of those that many of the bursts have."""
    counts = Counter(heard.burst.ssid for heard in bursts if heard.burst.ssid)
    common = [grid.letters.find(ssid) for ssid, count in counts.items() if count > 0.1 * len(bursts)]
    return min(common, default=None)


def slot_group_of(bursts: Sequence[StationBurst], grid: Grid) -> int:
    for block in (block for heard in bursts for block, _ in heard.blocks if block[4] == 2):
        if isinstance(message := decoded(block), Type2) and message.authentication:
            return grid.mask(message.authentication.slot_group)
    return 0

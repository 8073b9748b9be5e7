"""Which slot is which, and which frame: by the SSID, the slot group and the Z-counts."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise
from statistics import median

import numpy as np

from conformance.subjects.broadcast.clock import MS, Grid
from conformance.subjects.broadcast.recorder.clock_offset import Z_COUNT_PERIOD_MS, Floats, Stamp

Placed = Sequence[tuple[int, Stamp]]
"""Bursts with their slots, counted from any slot."""

# The last bit of a message comes at least this long after the start of its slot.
_SHORTEST_MESSAGE_MS = 7.0
# Not half the period, which is just where a zone of 30 minutes puts the stamps
_EARLIEST_CLOCK_MS = -450_000.0


def age_in_frames(ages_ms: Floats, grid: Grid) -> int:
    """The whole frames from a Z-count to the end of its message, as a rule. `ages_ms` are to the start of the slot."""
    since_earliest_ms = (ages_ms + _SHORTEST_MESSAGE_MS - _EARLIEST_CLOCK_MS) % Z_COUNT_PERIOD_MS
    # Not the median, which may fall either way where every other Z-count is stale
    age_ms = np.quantile(since_earliest_ms, 0.3, method="lower") + _EARLIEST_CLOCK_MS
    return int(age_ms * MS // grid.frame_ns)


def shift_to_letters(placed: Placed, grid: Grid, ssid: int | None, group: int, slots_are_sure: bool) -> int:
    """What to add to the slots, so that they fit the SSID and the slot group and are nearest to the stamps."""
    slot_ms, slots = grid.slot_ns / MS, len(grid.letters)
    by_stamps = median(stamp.time_ms / slot_ms - slot for slot, stamp in placed)
    used = Counter(slot % slots for slot, _ in placed)
    corrections = sorted((slot, stamp.z_count_ms) for slot, stamp in placed if stamp.z_count_ms is not None)
    together = [(one[0], other[0]) for one, other in pairwise(corrections) if one[1] == other[1]]
    latest: dict[Hashable, tuple[int, float]] = {}
    apart = []
    for slot, stamp in placed:
        if stamp.z_count_ms is not None:
            if stamp.kind in latest and latest[stamp.kind][1] != stamp.z_count_ms:
                apart.append((latest[stamp.kind][0], slot))
            latest[stamp.kind] = slot, stamp.z_count_ms

    def misfit(shift: int) -> float:
        letters = {(slot + shift) % slots: count / len(placed) for slot, count in used.items()}
        outside = sum(share for slot, share in letters.items() if group and not group >> slot & 1)
        early = sum(share for slot, share in letters.items() if ssid is not None and slot < ssid)
        parted = sum((one + shift) // slots != (other + shift) // slots for one, other in together)
        crowded = sum((one + shift) // slots == (other + shift) // slots for one, other in apart)
        return (
            outside
            + early
            + 0.02 * (ssid is not None and ssid not in letters)
            + (0.1 if slots_are_sure else 10) * (parted + crowded) / len(placed)
            + 0.001 * abs(shift - by_stamps)
        )

    nearest = round(by_stamps)
    return min(range(nearest - slots // 2, nearest + slots // 2 + 1), key=misfit)


def shift_to_z_counts(placed: Placed, grid: Grid, shift: int, start_ms: float, frames_old: int) -> int:
    """Whole frames more, so that corrections are `frames_old`. The stamps count from `start_ms` in Z-count."""
    ages = np.array(
        [
            start_ms + (slot + shift) * grid.slot_ns / MS - stamp.z_count_ms
            for slot, stamp in placed
            if stamp.z_count_ms is not None
        ]
    )
    return shift - (age_in_frames(ages, grid) - frames_old) * len(grid.letters) if len(ages) else shift

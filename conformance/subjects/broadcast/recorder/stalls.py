"""The bursts that a stalled logger held up, and stamped late. Times here are in milliseconds."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, starmap, takewhile
from typing import NamedTuple

from conformance.subjects.broadcast.clock import COARSEST_FOR_SLOTS_NS, MS
from conformance.subjects.broadcast.recorder.clock_offset import LEAST_LEAP_MS, Z_COUNT_PERIOD_MS, Stamp, wrapped

SAME_INSTANT_MS = 5.0
_NEIGHBOURS = 8


class Stalls(NamedTuple):
    """The numbers of the bursts that seem `held` up. Those that are not `proven` so may have been sent late."""

    held: set[int]
    proven: set[int]


def find_stalls(stamps: Sequence[Stamp], contents: Sequence[bytes], frame_ms: float, resolution_ms: float) -> Stalls:
    """A stall is proven where two of its bursts have one stamp, since no station sends them so."""

    def are_at_once(one: int, other: int) -> bool:
        z_counts = {stamps[one].z_count_ms, stamps[other].z_count_ms} - {None}
        differ = contents[one] != contents[other] if resolution_ms * MS <= COARSEST_FOR_SLOTS_NS else len(z_counts) > 1
        return differ and abs(stamps[one].time_ms - stamps[other].time_ms) < SAME_INSTANT_MS

    leeway_ms, instant_ms = LEAST_LEAP_MS + resolution_ms / 2, SAME_INSTANT_MS + resolution_ms
    late = _held_up(stamps, frame_ms, leeway_ms, instant_ms)
    # The first line of a stall may pass for a Z-count that stalls, and the last ones waited too little to show it.
    held = late.union(
        *(_logged_with(stamps, each, -1, instant_ms) for each in late if each - 1 not in late),
        {each - 1 for each in late if _may_be_late_copy(stamps, each - 1, leeway_ms)},
        *(_logged_with(stamps, each, 1, leeway_ms) for each in late if each + 1 not in late),
    )
    runs = [list(run) for is_held, run in groupby(range(len(stamps)), held.__contains__) if is_held]
    return Stalls(held, {each for run in runs if any(starmap(are_at_once, pairwise(run))) for each in run})


def _held_up(stamps: Sequence[Stamp], frame_ms: float, leeway_ms: float, instant_ms: float) -> set[int]:
    """Corrections that come late after a silence, and the bursts beside them that have no Z-count to clear them."""
    corrections = [number for number, stamp in enumerate(stamps) if stamp.z_count_ms is not None]
    due_ms: dict[int, float] = {}
    for kind in {stamps[each].kind for each in corrections}:
        due_ms.update(_late(stamps, [each for each in corrections if stamps[each].kind == kind], frame_ms, leeway_ms))
    held: set[int] = set()
    last_logged_ms = -math.inf
    for number in corrections:
        time_ms = stamps[number].time_ms
        # A stall holds up every line. If others were logged meanwhile, it was the station that was late.
        if number in due_ms and not due_ms[number] + leeway_ms < last_logged_ms < time_ms - instant_ms:
            held.add(number)
        else:
            last_logged_ms = time_ms
    edges = [-1, *corrections, len(stamps)]
    return held.union(*(range(one + 1, other) for one, other in pairwise(edges) if held & {one, other}))


def _may_be_late_copy(stamps: Sequence[Stamp], number: int, leeway_ms: float) -> bool:
    if number < 1:
        return False
    first, copy = stamps[number - 1], stamps[number]
    return (first.kind, first.z_count_ms) == (copy.kind, copy.z_count_ms) and copy.time_ms - first.time_ms > leeway_ms


def _logged_with(stamps: Sequence[Stamp], number: int, step: int, within_ms: float) -> Iterator[int]:
    """The lines before or after this one that have much the same stamp."""
    others = range(number + step, len(stamps) if step > 0 else -1, step)
    return takewhile(lambda other: abs(stamps[other].time_ms - stamps[number].time_ms) < within_ms, others)


def _late(
    stamps: Sequence[Stamp], numbers: Sequence[int], frame_ms: float, leeway_ms: float
) -> Iterator[tuple[int, float]]:
    """The bursts of one kind that are older than those before and after them, each with when it was due.

    After a step of the clock the age stays changed, and a Z-count that stalls is the station's doing.
    """
    times, z_counts = [stamps[each].time_ms for each in numbers], [stamps[each].z_count_ms or 0 for each in numbers]
    ages = [
        wrapped(time - z - times[0] + z_counts[0], Z_COUNT_PERIOD_MS) for time, z in zip(times, z_counts, strict=True)
    ]
    advances = [frame_ms, *(wrapped(later - earlier, Z_COUNT_PERIOD_MS) for earlier, later in pairwise(z_counts))]
    # Of the bursts that come in a rush, the last waited least.
    calm = [at for at, (time, later) in enumerate(pairwise([*times, math.inf])) if later - time > 0.4 * frame_ms]
    was_late = False
    for at, number in enumerate(numbers):
        before, after = bisect_left(calm, at), bisect_right(calm, at)
        sides = calm[max(before - _NEIGHBOURS, 0) : before], calm[after : after + _NEIGHBOURS]
        # Not the median, since a station may use an early slot and a late one by turns
        usual = [sorted(ages[each] for each in side)[2 * len(side) // 3] for side in sides if len(side) > 2]
        late_ms = ages[at] - max(usual, default=ages[at])
        if was_late := late_ms > leeway_ms and (advances[at] >= frame_ms or (was_late and advances[at] == 0)):
            yield number, times[at] - late_ms

"""The start of a burst cannot be told from its end if the recorder dropped one of its blocks."""

from collections import Counter
from collections.abc import Iterator
from statistics import median_high

import numpy as np

from conformance.subjects.broadcast.clock import MS, Clock, Grid
from conformance.subjects.broadcast.correction_reader import CorrectionReader
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.recorder.landmarks import stamp_of

_NEIGHBOURS = 8


def shortened_bursts(
    bursts: list[StationBurst], grid: Grid, clock: Clock, reader: CorrectionReader
) -> Iterator[tuple[StationBurst, bool]]:
    """Those that seem to have lost a block, and whether each is one more than a frame usually has.

    Their neighbours are marked as beside damage.
    """
    slot_ns, count = grid.slot_ns, len(grid.letters)
    placed = [(heard, heard.position) for heard in bursts if heard.position is not None]
    corrected = {id(heard) for heard, _ in placed if stamp_of(heard, 0, reader).z_count_ms is not None}
    in_frame = Counter(position // count for heard, position in placed if id(heard) in corrected)
    in_slot = Counter(position % count for _, position in placed)
    usual_count = np.quantile([*in_frame.values()] or [0], 0.8, method="higher")
    all_in_frame = Counter(position // count for _, position in placed)
    usual_bursts = np.quantile([*all_in_frame.values()] or [0], 0.8, method="higher")
    offsets = [heard.stamp_ns - position * slot_ns for heard, position in placed]
    for number, (heard, position) in enumerate(placed):
        if not heard.has_room:
            continue
        # What is left of a burst seems to start later, perhaps in the next frame.
        fewest = min(in_frame[position // count], in_frame[(position - 1) // count])
        is_remnant = id(heard) not in corrected and fewest < usual_count
        usual_ns = median_high(offsets[max(number - _NEIGHBOURS, 0) : number + _NEIGHBOURS + 1])
        is_off = abs(offsets[number] - usual_ns) > 2 * MS + clock.error_ns
        in_usual_slot = clock.doubt and 2 * in_slot[position % count] > len(in_frame)
        if is_remnant or (is_off and not in_usual_slot):
            yield heard, min(all_in_frame[position // count], all_in_frame[(position - 1) // count] + 1) > usual_bursts
            for neighbour, _ in placed[max(number - 1, 0) : number + 2]:
                neighbour.beside_damage = True

"""How far a burst is out of step with its neighbours, which a radio's sample clock shows whatever its start time."""

import math
from collections import deque
from collections.abc import Iterator

from conformance.subjects.broadcast.clock import Grid
from conformance.subjects.broadcast.signals import Recorder, Signal
from gbas_ref.recordings.bursts import TimedBurst

_MOST_FRAMES_APART = 3
# An assumption: the radio's clock is no further off than this.
_MOST_DRIFT = 120e-6


class Spacing:
    """Two bursts that are whole frames apart show that no samples were lost between them."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._recent = deque[tuple[int, TimedBurst]](maxlen=_MOST_FRAMES_APART * len(grid.letters))
        self._recorder: Recorder | None = None
        self._judged_to_ns = 0

    def out_of_step_ns(self, burst: TimedBurst) -> Iterator[tuple[TimedBurst, int]]:
        """The bursts that this one closes in, each with the least that it is off the slots of the one before them."""
        if not isinstance(burst.signal, Signal) or burst.gps_ns is None:
            return
        if burst.after_gap or burst.signal.recorder is not self._recorder:
            self._recent.clear()
            self._recorder, self._judged_to_ns = burst.signal.recorder, 0
        if opening := self._whole_frames_before(burst.gps_ns):
            first_ns, doubt_ns = opening
            for time_ns, between in self._recent:
                if time_ns > max(first_ns, self._judged_to_ns):
                    self._judged_to_ns = time_ns
                    yield between, round(abs(math.remainder(time_ns - first_ns, self._grid.slot_ns)) - doubt_ns)
        self._recent.append((burst.gps_ns, burst))

    def _whole_frames_before(self, time_ns: int) -> tuple[int, float] | None:
        """When the latest such burst came, and how far drift or a few lost samples could move those after it."""
        for earlier_ns, _ in reversed(self._recent):
            apart_ns = time_ns - earlier_ns
            off_ns, drift_ns = abs(math.remainder(apart_ns, self._grid.frame_ns)), _MOST_DRIFT * apart_ns
            if off_ns <= drift_ns and 1 <= round(apart_ns / self._grid.frame_ns) <= _MOST_FRAMES_APART:
                return earlier_ns, off_ns + 2 * drift_ns
        return None

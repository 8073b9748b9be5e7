"""Whether a file's stamps are believed to be UTC. Steady, precise ones are, as are those that are vouched for."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from conformance.subjects.broadcast.clock import COARSEST_FOR_SLOTS_NS, MS, US, Clock, Grid, duration_text
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.recorder import stamps as stamping
from conformance.subjects.broadcast.recorder.clock_offset import Z_COUNT_PERIOD_MS, ClockOffset, Stamp, wrapped
from conformance.subjects.broadcast.recorder.settings import Settings
from conformance.subjects.broadcast.recorder.stalls import Stalls

_LEAST_SCATTER_NS, _LEAST_VOUCHED_SCATTER_NS = 100 * US, 500 * US
_MOST_PRECISE_SCATTER_NS, _LEAST_BUFFERING_NS = 20 * US, 2 * MS
_ERROR_PER_SCATTER = 5
_LEAST_DRIFT_NS = 90 * US
# The few show a move near either end, and the many show one where strays happen to crowd among the few.
_FEW_AT_EACH_END, _MANY_AT_EACH_END = 8, 32
_BURSTS_BESIDE_STEP = 16
_SHARE_OF_STRAYS = 0.25
_NEAR_UNVOUCHED_NS = 12 * MS


class Steadiness:
    """It keeps the clock's `error_ns`, `weakness` and `doubt` up to date."""

    def __init__(
        self, clock: Clock, grid: Grid, settings: Settings, is_vouched: bool | None, resolution_ns: int, error_ns: int
    ) -> None:
        """`is_vouched` and `error_ns` are what the file's format says of its times."""
        self._clock, self._grid, self._settings, self.resolution_ns = clock, grid, settings, resolution_ns
        self._is_vouched = settings.time_error_ns is not None if is_vouched is None else is_vouched
        self._has_only_a_start_time = is_vouched is False
        self._allowed_ns = (settings.time_error_ns or 0) + error_ns
        self._stated_ns = self._allowed_ns + resolution_ns * (resolution_ns > US)
        clock.error_ns = self._stated_ns
        clock.weakness = f"the time stamps are good only to {duration_text(clock.error_ns)}" if clock.error_ns else ""
        self.seem_to_mark_ends = self.seems_buffered = False
        self._first: stamping.Times | None = None
        self._sign = ""
        if resolution_ns > MS and not self._is_vouched:
            self._sign = f"the time stamps are rounded to {duration_text(resolution_ns)}, as a computer's are"
            clock.doubt = f"{self._sign}; {stamping.VOUCH}"

    def see(
        self,
        bursts: Sequence[StationBurst],
        stamps: list[Stamp],
        stalls: Stalls,
        offset: ClockOffset | None,
        base_ns: int,
    ) -> None:
        clock, times = self._clock, np.array([each.stamp_ns for each in bursts])
        scatter_ns = stamping.scatter_ns(times, self._grid)
        least_ns = self._stated_ns + (_LEAST_VOUCHED_SCATTER_NS if self._is_vouched else _LEAST_SCATTER_NS)
        jitter_ns = round(offset.error_ms * MS - self.resolution_ns) // 3 if offset else 0
        if self.resolution_ns > least_ns / 2 and not self._is_vouched:
            # Rounding gives a steady clock's stamps the same error in every frame.
            scatter_ns, least_ns = jitter_ns, _LEAST_SCATTER_NS
        elif scatter_ns > least_ns:
            # Modulo a slot, much scatter looks like less.
            scatter_ns = max(scatter_ns, jitter_ns)
        if scatter_ns > least_ns:
            clock.error_ns = max(clock.error_ns, self._stated_ns + _ERROR_PER_SCATTER * scatter_ns)
            scatter = duration_text(scatter_ns, 2)
            clock.weakness = f"the time stamps scatter by {scatter}, as a computer's times of arrival do"
        if self._may_be_local(bursts, stamps, base_ns):
            self._sign = "the time stamps have no zone"
        elif self.seem_to_mark_ends:
            self._sign = "the time stamps seem to mark the ends of bursts (if so, give --stamped-at end)"
        elif gap := next((each for each in bursts if each.burst.after_gap), None):
            if self._is_vouched and not self._sign:
                clock.first_gap_ns = gap.stamp_ns
            self._sign = self._sign or f"the recorder lost samples before {gap.burst.place}"
        elif not (self._is_vouched or self._sign):
            self._sign = clock.weakness if scatter_ns > least_ns else self._movement(bursts, times, offset)
            self._sign = self._sign or _stalling(bursts, stalls) or _turning_back(bursts, stamps)
            self._sign = self._sign or self._buffering(times, scatter_ns)
        clock.doubt = clock.doubt or self._sign

    def see_offset(self, offset_ns: int | None, burst_ns: int) -> None:
        """How far the stamps are from the frames recovered from the broadcast, if any could be."""
        clock = self._clock
        clock.offset_ns = max(clock.offset_ns, offset_ns or 0, key=abs)
        if self._has_only_a_start_time and (offset_ns is None or abs(offset_ns) > _NEAR_UNVOUCHED_NS):
            self._sign = self._sign or "the time stamps count from a start time whose accuracy is not known"
        if self._sign and not clock.first_gap_ns:
            may_mark_ends = self._settings.stamped_at is None and not self._has_only_a_start_time
            clock.doubt = f"{self._sign}; {stamping.likely_cause(clock.offset_ns, burst_ns * may_mark_ends)}"
        if not (clock.gives_slots or clock.weakness):
            clock.weakness = self._sign or "the time stamps do not tell which slot each burst is in"

    def _may_be_local(self, bursts: Sequence[StationBurst], stamps: list[Stamp], base_ns: int) -> bool:
        if bursts[-1].burst.has_zone or self._settings.time_zone:
            return False
        start_ms = base_ns // MS % Z_COUNT_PERIOD_MS
        ages = [start_ms + each.time_ms - each.z_count_ms for each in stamps if each.z_count_ms is not None]
        return bool(ages) and stamping.is_a_zone(round(np.median(np.array(ages) % Z_COUNT_PERIOD_MS) * MS))

    def _movement(self, bursts: Sequence[StationBurst], times: stamping.Times, offset: ClockOffset | None) -> str:
        """A station's late bursts come and go, where a clock that has drifted or stepped stays so."""
        for number, step_ms in offset.steps.items() if offset else ():
            if self._all_moved(times, number, step_ms):
                return f"the time stamps step by {duration_text(step_ms * MS, 3)} at {bursts[number].burst.place}"
        half = (len(times) + 1) // 2
        if self._first is None:
            self._first = times[: min(_MANY_AT_EACH_END, half)]
        counts = min(_FEW_AT_EACH_END, half), min(_MANY_AT_EACH_END, half)
        moved_ns = max(self._moved_ns(self._first[:count], times[-count:]) for count in counts)
        if self.resolution_ns <= COARSEST_FOR_SLOTS_NS and moved_ns > _LEAST_DRIFT_NS + self._allowed_ns:
            return f"the time stamps drift or step by {duration_text(moved_ns, 2)} against the slots"
        return ""

    def _moved_ns(self, first: stamping.Times, last: stamping.Times) -> float:
        moves = stamping.from_slot_start(last[:, None] - first, self._grid)
        least_ns, most_ns = np.quantile(moves, [_SHARE_OF_STRAYS, 1 - _SHARE_OF_STRAYS])
        return float(max(least_ns, -most_ns))

    def _buffering(self, times: stamping.Times, scatter_ns: int) -> str:
        """A buffer that empties in step with the frames gives steady stamps, but not precise ones."""
        offset_ns = np.median(abs(stamping.from_slot_start(times, self._grid)))
        if scatter_ns > _MOST_PRECISE_SCATTER_NS + self._stated_ns and offset_ns > _LEAST_BUFFERING_NS:
            self.seems_buffered = True
            return f"the time stamps scatter by {duration_text(scatter_ns, 2)} well inside the slots, as a buffer's do"
        return ""

    def _all_moved(self, times: stamping.Times, number: int, step_ms: float) -> bool:
        """A step of whole slots is no clock's if it is only one message that moves."""
        slot_ns, count = self._grid.slot_ns, len(self._grid.letters)
        shift = round(step_ms * MS / slot_ns)
        if shift % count == 0 or abs(wrapped(step_ms * MS, slot_ns)) > MS + self._stated_ns:
            return True
        letters = ((times + slot_ns // 2) // slot_ns % count).tolist()
        before = Counter((each + shift) % count for each in letters[max(number - _BURSTS_BESIDE_STEP, 0) : number])
        after = Counter(letters[number : number + _BURSTS_BESIDE_STEP])
        return all(letter in before for letter, bursts in after.items() if bursts > 2)


def _stalling(bursts: Sequence[StationBurst], stalls: Stalls) -> str:
    if stalls.proven:
        return f"the logger stalled, and stamped several bursts at once at {bursts[min(stalls.proven)].burst.place}"
    return ""


def _turning_back(bursts: Sequence[StationBurst], stamps: list[Stamp]) -> str:
    """However soon it is put right, as when Unix time repeats a second, no station makes the stamps go back."""
    marks = [
        (heard, each.z_count_ms) for heard, each in zip(bursts, stamps, strict=True) if each.z_count_ms is not None
    ]
    for (earlier, z_count_ms), (later, later_z_count_ms) in pairwise(marks):
        if later.stamp_ns <= earlier.stamp_ns and wrapped(later_z_count_ms - z_count_ms, Z_COUNT_PERIOD_MS) > 0:
            return f"the time stamps step back at {later.burst.place}"
    return ""

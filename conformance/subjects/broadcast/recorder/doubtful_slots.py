"""Withdrawing a recovered slot where a step, a slew or a stall may have moved the burst's stamp."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import groupby, pairwise
from statistics import median_high

import numpy as np

from conformance.subjects.broadcast.clock import MS, Grid
from conformance.subjects.broadcast.recorder.chance import recurs
from conformance.subjects.broadcast.recorder.clock_offset import (
    LEAST_LEAP_MS,
    Z_COUNT_PERIOD_MS,
    ClockOffset,
    Stamp,
    wrapped,
)
from conformance.subjects.broadcast.recorder.slot_recovery import LEAST_SHARE_OF_KIND, MOST_REACH_MS, SlotRecovery
from conformance.subjects.broadcast.recorder.stalls import SAME_INSTANT_MS
from gbas_ref.vdb.bursts import MAX_APPLICATION_BYTES

_BURSTS_NEAR_LEAP = 8
_MOST_SHARE_MIXED = 0.3
_LONGEST_HOLD_UP_MS = 3000.0
_USUAL_SHARE, _MOST_PER_USUAL_MISS = 0.9, 1.4


class DoubtfulSlots:
    """`slots` are those of the recovery, less the withdrawn, and with any that a Z-count then gives."""

    def __init__(self, recovery: SlotRecovery, offset: ClockOffset, grid: Grid) -> None:
        self._stamps, self._contents, self._stalls = recovery.stamps, recovery.contents, recovery.stalls
        self._numbers, self._offset, self._misses_ms = recovery.numbers_by_kind, offset, recovery.misses_ms
        self._slot_ms, self._frame_ms, self._count = grid.slot_ns / MS, grid.frame_ns / MS, len(grid.letters)
        self.slots, self.any_held_up = list(recovery.slots), bool(recovery.stalls.held)

    @property
    def placed(self) -> list[tuple[int, Stamp]]:
        return [(slot, stamp) for slot, stamp in zip(self.slots, self._stamps, strict=True) if slot is not None]

    def withdraw(self, slots_are_sure: bool) -> None:
        """Take their slots from the bursts that the clock may have moved. Their Z-counts may yet place them."""
        offset = self._offset
        at_leaps = np.flatnonzero(abs(offset.after_ms - offset.before_ms) > LEAST_LEAP_MS).tolist()
        on_either_side = {each for each in at_leaps if self._stamps[each].z_count_ms is None or not slots_are_sure}
        for number in offset.unsure | on_either_side | self._unlike_calm_times() | self._held_up():
            self.slots[number] = None
        at_once = self._logged_at_once(slots_are_sure and offset.error_ms < self._slot_ms / 2)
        for number in at_once + self._out_of_turn() + (self._in_rare_slots() if slots_are_sure else []):
            self.any_held_up |= self.slots[number] is not None
            self.slots[number] = None
        for number in self._far_from_z_counts():
            self.slots[number] = None

    def settle_clashes(self, slots_are_sure: bool) -> None:
        """A stamp that was held up can land on another burst's slot. Then only its Z-count can place it."""
        holders = defaultdict(list)
        for number, slot in enumerate(self.slots):
            if slots_are_sure or self._stamps[number].z_count_ms is not None:
                holders[slot, None if slots_are_sure else self._stamps[number].kind].append(number)
        lags = {kind: self._usual_lag_ms(numbers) for kind, numbers in self._numbers.items()}
        for numbers in holders.values():
            if len({self._contents[number] for number in numbers}) > 1:
                for number in numbers:
                    self.slots[number] = None
        perhaps_sent_late = self._stalls.held - self._stalls.proven
        strays = [
            (number, self._by_z_count(number, lags))
            for number, slot in enumerate(self.slots)
            if slot is None and number not in perhaps_sent_late
        ]
        taken = Counter([*self.slots, *(slot for _, slot in strays)])
        for number, slot in strays:
            if slot is not None and taken[slot] == 1 and len(self._contents[number]) <= MAX_APPLICATION_BYTES:
                self.slots[number], self.any_held_up = slot, True

    def withdraw_mixed_frames(self, shift: int) -> None:
        """A frame that has the Z-counts of two, here and there and with no period, holds a stamp that was held up."""
        frames = [None if slot is None else (slot + shift) // self._count for slot in self.slots]
        z_counts = defaultdict(set)
        for frame, stamp in zip(frames, self._stamps, strict=True):
            if frame is not None and stamp.z_count_ms is not None:
                z_counts[frame].add(stamp.z_count_ms)
        mixed = {frame for frame, each in z_counts.items() if len(each) > 1}
        if len(mixed) < _MOST_SHARE_MIXED * len(z_counts) and not recurs(sorted(mixed)):
            self.slots = [None if frame in mixed else slot for frame, slot in zip(frames, self.slots, strict=True)]

    def withdraw_parted_copies(self, shift: int) -> None:
        """Stamps that do not tell the slots cannot tell the last of one frame from the first of the next."""
        for numbers in self._numbers.values():
            epochs = [list(each) for z, each in groupby(numbers, lambda n: self._stamps[n].z_count_ms) if z is not None]
            usual = median_high(map(len, epochs)) if epochs else 0
            for copies in (each for each in epochs if len(each) <= usual):
                slots = [slot for number in copies if (slot := self.slots[number]) is not None]
                if len({(slot + shift) // self._count for slot in slots}) > 1:
                    for number in copies:
                        self.slots[number] = None

    def strays_ms(self) -> dict[int, float]:
        """How late each stamp is that is nearer another slot than its own, and further out than jitter explains."""
        misses = {number: ms for number, ms in self._misses_ms(self.slots).items() if number not in self._offset.unsure}
        usual_ms = float(np.quantile(np.abs([0, *misses.values()]), _USUAL_SHARE))
        most_ms = max(self._slot_ms / 2, _MOST_PER_USUAL_MISS * usual_ms)
        return {number: ms for number, ms in misses.items() if abs(ms) > most_ms and number not in self._stalls.proven}

    def _unlike_calm_times(self) -> set[int]:
        """Where the clock leaps, the bursts whose age is never seen in the longest time without a leap."""
        leaps, count = [number for number, ms in self._offset.steps.items() if abs(ms) > LEAST_LEAP_MS], len(self.slots)
        starts = [0, *(each + _BURSTS_NEAR_LEAP for each in leaps)]
        calm = max(map(range, starts, [*(each - _BURSTS_NEAR_LEAP for each in leaps), count]), key=len)
        if not (leaps and calm):
            return set()
        lags = [self._lag_ms(number) for number in range(count)]
        usual = {None, *(lags[number] for number in calm)}
        odd = {number for number, lag in enumerate(lags) if lag not in usual}
        beside = {each + side for each in odd for side in (-1, 1) if 0 <= each + side < count}
        return odd | {number for number in beside if self._stamps[number].z_count_ms is None}

    def _held_up(self) -> set[int]:
        """Corrections that have the stamp of the next epoch's waited for them in a buffer."""
        return {
            one
            for numbers in self._numbers.values()
            for one, other in pairwise(numbers)
            if self._stamps[one].z_count_ms != self._stamps[other].z_count_ms
            and abs(self._stamps[one].time_ms - self._stamps[other].time_ms) < SAME_INSTANT_MS
        }

    def _logged_at_once(self, jitter_is_small: bool) -> list[int]:
        """Bursts with one stamp waited together, if one of them fits no slot or if jitter cannot explain it."""
        instants = groupby(range(len(self.slots)), lambda each: self._stamps[each].time_ms // SAME_INSTANT_MS)
        return [
            number
            for numbers in [list(together) for _, together in instants]
            if None in (self.slots[each] for each in numbers)
            or (jitter_is_small and len({self._contents[each] for each in numbers}) > 1)
            for number in numbers
        ]

    def _out_of_turn(self) -> list[int]:
        """A burst with no Z-count was held up if it seems to have come later than the corrections logged next."""
        return [
            number
            for number, (slot, next_slot) in enumerate(pairwise(self.slots))
            if self._stamps[number].z_count_ms is None and self._stamps[number + 1].z_count_ms is not None
            if slot is not None and next_slot is not None and slot > next_slot
        ]

    def _in_rare_slots(self) -> list[int]:
        """A burst with no Z-count may have been held up into a slot that the station does not use."""
        holders = defaultdict(list)
        for number, slot in enumerate(self.slots):
            if slot is not None:
                holders[slot % self._count].append((number, slot))
        least = LEAST_SHARE_OF_KIND * max(map(len, holders.values()), default=0)
        return [
            number
            for bursts in holders.values()
            if len(bursts) < least and (self._stalls.held or not recurs([slot for _, slot in bursts]))
            for number, _ in bursts
            if self._stamps[number].z_count_ms is None
        ]

    def _far_from_z_counts(self) -> list[int]:
        """While the corrections cease, nothing shows which bursts a logger that is seen to stall has held up."""
        runs = groupby(range(len(self.slots)), lambda each: self._stamps[each].z_count_ms is None)
        return [
            number
            for numbers in [list(run) for lacks_z_counts, run in runs if lacks_z_counts]
            if self._stamps[numbers[-1]].time_ms - self._stamps[numbers[0]].time_ms > 2 * self._frame_ms
            and (self._stalls.held or None in (self.slots[each] for each in numbers))
            for number in numbers
        ]

    def _lag_ms(self, number: int) -> float | None:
        slot, z_count_ms = self.slots[number], self._stamps[number].z_count_ms
        return None if slot is None or z_count_ms is None else (slot * self._slot_ms - z_count_ms) % Z_COUNT_PERIOD_MS

    def _usual_lag_ms(self, numbers: Sequence[int]) -> float | None:
        """From the Z-count to the slot, if one kind of burst nearly always has the same."""
        lags = Counter(lag for number in numbers if (lag := self._lag_ms(number)) is not None)
        return next((lag for lag, count in lags.most_common(1) if count > 0.8 * lags.total()), None)

    def _by_z_count(self, number: int, lags: dict[Hashable, float | None]) -> int | None:
        stamp, time = self._stamps[number], self._stamps[number].time_ms - float(self._offset.before_ms[number])
        if (lag_ms := lags.get(stamp.kind)) is None or stamp.z_count_ms is None:
            return None
        late_ms = wrapped(time - stamp.z_count_ms - lag_ms, Z_COUNT_PERIOD_MS)
        return round((time - late_ms) / self._slot_ms) if -MOST_REACH_MS < late_ms < _LONGEST_HOLD_UP_MS else None

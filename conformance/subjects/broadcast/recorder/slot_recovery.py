"""Each burst's slot, from the order and spacing of the bursts, the SSID, the slot group and the Z-counts."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import groupby, pairwise, permutations
from statistics import median

import numpy as np

from conformance.subjects.broadcast.clock import MS, Grid
from conformance.subjects.broadcast.recorder.chance import recurs
from conformance.subjects.broadcast.recorder.clock_offset import (
    LEAST_LEAP_MS,
    Z_COUNT_PERIOD_MS,
    ClockOffset,
    Floats,
    Stamp,
    wrapped,
)
from conformance.subjects.broadcast.recorder.stalls import SAME_INSTANT_MS, Stalls
from gbas_ref.vdb.bursts import MAX_APPLICATION_BYTES

_LEAST_REACH_MS, _MOST_REACH_MS = 45.0, 240.0
_LEAST_SHARE_OF_KIND, _LEAST_BURSTS_IN_SLOT = 0.12, 3
_COST_OF_DISORDER, _COST_OF_SHARING = 8.0, 12.0
_BURSTS_NEAR_LEAP = 8
_MOST_SHARE_MIXED = 0.3
_STEADY_MS, _MOST_SHARE_BETWEEN, _MOST_SHARE_SHARING = 5.0, 0.05, 0.2
_LONGEST_HOLD_UP_MS = 3000.0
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


class SlotRecovery:
    """`slots` counts from any slot, and has None for a burst that fits nowhere. `contents` tell repeated lines."""

    def __init__(
        self, stamps: Sequence[Stamp], contents: Sequence[bytes], stalls: Stalls, offset: ClockOffset, grid: Grid
    ) -> None:
        self._stamps, self._contents, self._stalls, self._grid = stamps, contents, stalls, grid
        self._slot_ms, self._frame_ms, self._count = grid.slot_ns / MS, grid.frame_ns / MS, len(grid.letters)
        self._sigma_ms = max(offset.error_ms / 2.5, 4.0)
        self._reach_ms = min(max(1.5 * offset.error_ms, _LEAST_REACH_MS), _MOST_REACH_MS)
        times = np.array([each.time_ms for each in stamps])
        self._readings = times - offset.before_ms, times - offset.after_ms
        self._numbers: dict[Hashable, list[int]] = defaultdict(list)
        for number, stamp in enumerate(stamps):
            if number not in stalls.held:
                self._numbers[stamp.kind].append(number)
        self._usual = {kind: self._usual_slots(self._readings[0][each]) for kind, each in self._numbers.items()}
        self.slots = self._likeliest_in_order()
        self.any_held_up = bool(stalls.held)

    @property
    def each_kind_keeps_one_slot(self) -> bool:
        slots = [slot for usual in self._usual.values() for slot in usual]
        return len(set(slots)) == len(slots) == len(self._usual)

    def may_confuse_slots(self, offset: ClockOffset) -> bool:
        """Where the same corrections come in two slots, a fade in the first looks like a step of the clock."""
        kinds = {stamp.kind for stamp in self._stamps if stamp.z_count_ms is not None}
        steps = offset.steps.values()
        spacings = [
            (one - other) * self._slot_ms for kind in kinds for one, other in permutations(self._usual[kind], 2)
        ]
        return any(abs(wrapped(ms - each, self._frame_ms)) < self._slot_ms / 2 for ms in steps for each in spacings)

    def seems_buffered(self, error_ms: float) -> bool:
        """Whether bursts often share a slot, or steady stamps are not whole slots apart."""
        placed = [(number, slot) for number, slot in enumerate(self.slots) if slot is not None]
        sharing = len({(slot, self._contents[number]) for number, slot in placed}) - len({slot for _, slot in placed})
        misses = [min(abs(each[number] - slot * self._slot_ms) for each in self._readings) for number, slot in placed]
        between = sum(miss > 2 * _STEADY_MS for miss in misses) if error_ms < _STEADY_MS else 0
        return bool(between > _MOST_SHARE_BETWEEN * len(placed) or sharing > _MOST_SHARE_SHARING * len(placed))

    def withdraw_doubtful(self, offset: ClockOffset, slots_are_sure: bool) -> None:
        """Take their slots from the bursts that the clock may have moved. Their Z-counts may yet place them."""
        at_leaps = np.flatnonzero(abs(offset.after_ms - offset.before_ms) > LEAST_LEAP_MS).tolist()
        on_either_side = {each for each in at_leaps if self._stamps[each].z_count_ms is None}
        for number in offset.unsure | on_either_side | self._unlike_calm_times(offset) | self._held_up():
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

    def shift_to_letters(self, ssid: int | None, group: int, slots_are_sure: bool) -> int:
        """What to add to `slots`, so that they fit the SSID and the slot group and are nearest to the stamps."""
        placed = [(slot, stamp) for slot, stamp in zip(self.slots, self._stamps, strict=True) if slot is not None]
        by_stamps = median(stamp.time_ms / self._slot_ms - slot for slot, stamp in placed)
        used = Counter(slot % self._count for slot, _ in placed)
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
            letters = {(slot + shift) % self._count: count / len(placed) for slot, count in used.items()}
            outside = sum(share for slot, share in letters.items() if group and not group >> slot & 1)
            early = sum(share for slot, share in letters.items() if ssid is not None and slot < ssid)
            parted = sum((one + shift) // self._count != (other + shift) // self._count for one, other in together)
            crowded = sum((one + shift) // self._count == (other + shift) // self._count for one, other in apart)
            return (
                outside
                + early
                + 0.02 * (ssid is not None and ssid not in letters)
                + (0.1 if slots_are_sure else 10) * (parted + crowded) / len(placed)
                + 0.001 * abs(shift - by_stamps)
            )

        nearest = round(by_stamps)
        return min(range(nearest - self._count // 2, nearest + self._count // 2 + 1), key=misfit)

    def shift_to_z_counts(self, shift: int, start_ms: float, frames_old: int) -> int:
        """Whole frames more, so that corrections are `frames_old`. The stamps count from `start_ms` in Z-count."""
        ages = np.array(
            [
                start_ms + (slot + shift) * self._slot_ms - stamp.z_count_ms
                for slot, stamp in zip(self.slots, self._stamps, strict=True)
                if slot is not None and stamp.z_count_ms is not None
            ]
        )
        return shift - (age_in_frames(ages, self._grid) - frames_old) * self._count if len(ages) else shift

    def _unlike_calm_times(self, offset: ClockOffset) -> set[int]:
        """Where the clock leaps, the bursts whose age is never seen in the longest time without a leap."""
        leaps, count = [number for number, ms in offset.steps.items() if abs(ms) > LEAST_LEAP_MS], len(self.slots)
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
        least = _LEAST_SHARE_OF_KIND * max(map(len, holders.values()), default=0)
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

    def _usual_slots(self, times: Floats) -> dict[int, float]:
        """The slots that one kind of burst uses, with their shares: the mixture that best explains its stamps."""
        misses = wrapped(times[:, None] - self._slot_ms * np.arange(self._count), self._frame_ms)
        likelihoods = np.exp(-0.5 * (misses / self._sigma_ms) ** 2) + 1e-30
        shares = np.full(self._count, 1 / self._count)
        for _ in range(40):
            weighed = likelihoods * shares
            shares = (weighed / weighed.sum(axis=1, keepdims=True)).mean(axis=0)
        least = min(max(_LEAST_SHARE_OF_KIND * shares.max(), (_LEAST_BURSTS_IN_SLOT - 0.5) / len(times)), shares.max())
        return {slot: float(share) for slot, share in enumerate(shares) if share >= least}

    def _candidates(self, number: int) -> dict[int, float]:
        """The slots that a burst may be in, each with the negative logarithm of its likelihood."""
        costs: dict[int, float] = {}
        for time in {float(reading[number]) for reading in self._readings}:
            for letter, share in self._usual[self._stamps[number].kind].items():
                if abs(miss := wrapped(time - letter * self._slot_ms, self._frame_ms)) <= self._reach_ms:
                    slot, cost = round((time - miss) / self._slot_ms), (miss / self._sigma_ms) ** 2 / 2 + 1 - share
                    costs[slot] = min(cost, costs.get(slot, cost))
        return costs

    def _likeliest_in_order(self) -> list[int | None]:
        """Viterbi's algorithm. Bursts are logged in the order in which they came, as a rule."""
        trellis: list[tuple[int, dict[int, tuple[float, int]]]] = []
        for number in range(len(self._stamps)):
            if number in self._stalls.held or not (candidates := self._candidates(number)):
                continue
            last, paths = trellis[-1] if trellis else (number, {min(candidates) - 1: (0.0, 0)})
            same_slot = -_COST_OF_SHARING if self._is_repeat(last, number) else _COST_OF_SHARING
            best = {}
            for slot, cost in candidates.items():
                best[slot] = min(
                    (total + cost + (same_slot if slot == before else _COST_OF_DISORDER * (slot < before)), before)
                    for before, (total, _) in paths.items()
                )
            trellis.append((number, best))
        slots: list[int | None] = [None] * len(self._stamps)
        slot = min(trellis[-1][1], key=trellis[-1][1].__getitem__) if trellis else 0
        for number, paths in reversed(trellis):
            slots[number], slot = slot, paths[slot][1]
        return slots

    def _is_repeat(self, one: int, other: int) -> bool:
        apart_ms = abs(self._stamps[one].time_ms - self._stamps[other].time_ms)
        return apart_ms < SAME_INSTANT_MS and self._contents[one] == self._contents[other]

    def _lag_ms(self, number: int) -> float | None:
        slot, z_count_ms = self.slots[number], self._stamps[number].z_count_ms
        return None if slot is None or z_count_ms is None else (slot * self._slot_ms - z_count_ms) % Z_COUNT_PERIOD_MS

    def _usual_lag_ms(self, numbers: Sequence[int]) -> float | None:
        """From the Z-count to the slot, if one kind of burst nearly always has the same."""
        lags = Counter(lag for number in numbers if (lag := self._lag_ms(number)) is not None)
        return next((lag for lag, count in lags.most_common(1) if count > 0.8 * lags.total()), None)

    def _by_z_count(self, number: int, lags: dict[Hashable, float | None]) -> int | None:
        stamp, time = self._stamps[number], float(self._readings[0][number])
        if (lag_ms := lags.get(stamp.kind)) is None or stamp.z_count_ms is None:
            return None
        late_ms = wrapped(time - stamp.z_count_ms - lag_ms, Z_COUNT_PERIOD_MS)
        return round((time - late_ms) / self._slot_ms) if -_MOST_REACH_MS < late_ms < _LONGEST_HOLD_UP_MS else None

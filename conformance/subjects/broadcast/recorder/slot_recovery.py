"""Each burst's slot, from the order and spacing of the bursts."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise, permutations
from statistics import median

import numpy as np

from conformance.subjects.broadcast.clock import MS, Grid
from conformance.subjects.broadcast.recorder.clock_offset import ClockOffset, Floats, Stamp, wrapped
from conformance.subjects.broadcast.recorder.stalls import SAME_INSTANT_MS, Stalls

_LEAST_REACH_MS, MOST_REACH_MS = 45.0, 240.0
LEAST_SHARE_OF_KIND, _LEAST_BURSTS_IN_SLOT = 0.12, 3
_COST_OF_DISORDER, _COST_OF_SHARING = 8.0, 12.0
_STEADY_MS, _MOST_SHARE_BETWEEN, _MOST_SHARE_SHARING, _MOST_SHARE_AT_ONCE = 5.0, 0.05, 0.2, 0.1


class SlotRecovery:
    """`slots` counts from any slot, and has None for a burst that fits nowhere. `contents` tell repeated lines."""

    def __init__(
        self, stamps: Sequence[Stamp], contents: Sequence[bytes], stalls: Stalls, offset: ClockOffset, grid: Grid
    ) -> None:
        self.stamps, self.contents, self.stalls = stamps, contents, stalls
        self._slot_ms, self._frame_ms, self._count = grid.slot_ns / MS, grid.frame_ns / MS, len(grid.letters)
        self._sigma_ms = max(offset.error_ms / 2.5, 4.0)
        self._reach_ms = min(max(1.5 * offset.error_ms, _LEAST_REACH_MS), MOST_REACH_MS)
        times = np.array([each.time_ms for each in stamps])
        self._readings = times - offset.before_ms, times - offset.after_ms
        self.numbers_by_kind: dict[Hashable, list[int]] = defaultdict(list)
        for number, stamp in enumerate(stamps):
            if number not in stalls.held:
                self.numbers_by_kind[stamp.kind].append(number)
        self._usual = {kind: self._usual_slots(self._readings[0][each]) for kind, each in self.numbers_by_kind.items()}
        self.slots = self._likeliest_in_order()

    @property
    def each_kind_keeps_one_slot(self) -> bool:
        slots = [slot for usual in self._usual.values() for slot in usual]
        return len(set(slots)) == len(slots) == len(self._usual)

    def may_confuse_slots(self, offset: ClockOffset) -> bool:
        """Where the same corrections come in two slots, a fade in the first looks like a step of the clock."""
        kinds = {stamp.kind for stamp in self.stamps if stamp.z_count_ms is not None}
        steps = offset.steps.values()
        spacings = [
            (one - other) * self._slot_ms for kind in kinds for one, other in permutations(self._usual[kind], 2)
        ]
        return any(abs(wrapped(ms - each, self._frame_ms)) < self._slot_ms / 2 for ms in steps for each in spacings)

    def seems_buffered(self, error_ms: float) -> bool:
        """Whether bursts often share a slot or a stamp, or their stamps are as a rule not whole slots apart."""
        placed = [(number, slot) for number, slot in enumerate(self.slots) if slot is not None]
        sharing = len({(slot, self.contents[number]) for number, slot in placed}) - len({slot for _, slot in placed})
        at_once = sum(
            self._are_at_once(one, other) and not self._is_repeat(one, other)
            for (one, _), (other, _) in pairwise(placed)
        )
        return (
            sharing > _MOST_SHARE_SHARING * len(placed)
            or at_once > max(_MOST_SHARE_AT_ONCE * len(placed), _LEAST_BURSTS_IN_SLOT)
            or self._between_slots(placed, error_ms) > _MOST_SHARE_BETWEEN * len(placed)
        )

    def may_be_buffered_in_pairs(self, group: int) -> bool:
        """A buffer that is two slots long stamps only in every other slot, whichever the slot group has."""
        used = {slot % self._count for slot in self.slots if slot is not None}
        assigned = {slot % 2 for slot in range(self._count) if group >> slot & 1}
        return len(used) > 1 and len({slot % 2 for slot in used}) < len(assigned)

    def misses_ms(self, slots: Sequence[int | None]) -> dict[int, float]:
        """How much later than its slot each burst was stamped, less the clock's offset."""
        before, after = (each.tolist() for each in self._readings)
        return {
            number: min(before[number] - slot * self._slot_ms, after[number] - slot * self._slot_ms, key=abs)
            for number, slot in enumerate(slots)
            if slot is not None
        }

    def _between_slots(self, placed: list[tuple[int, int]], error_ms: float) -> int:
        """Of steady stamps each one counts. Where they scatter, it takes the median of a slot's to show it."""
        misses, by_letter = self.misses_ms(self.slots), defaultdict(list)
        if error_ms < _STEADY_MS:
            return sum(abs(miss) > 2 * _STEADY_MS for miss in misses.values())
        for number, slot in placed:
            by_letter[slot % self._count].append(misses[number])
        return sum(
            len(each)
            for each in by_letter.values()
            if abs(median(each)) > 2 * (_STEADY_MS + error_ms / len(each) ** 0.5)
        )

    def _usual_slots(self, times: Floats) -> dict[int, float]:
        """The slots that one kind of burst uses, with their shares: the mixture that best explains its stamps."""
        misses = wrapped(times[:, None] - self._slot_ms * np.arange(self._count), self._frame_ms)
        likelihoods = np.exp(-0.5 * (misses / self._sigma_ms) ** 2) + 1e-30
        shares = np.full(self._count, 1 / self._count)
        for _ in range(40):
            weighed = likelihoods * shares
            shares = (weighed / weighed.sum(axis=1, keepdims=True)).mean(axis=0)
        least = min(max(LEAST_SHARE_OF_KIND * shares.max(), (_LEAST_BURSTS_IN_SLOT - 0.5) / len(times)), shares.max())
        return {slot: float(share) for slot, share in enumerate(shares) if share >= least}

    def _candidates(self, number: int) -> dict[int, float]:
        """The slots that a burst may be in, each with the negative logarithm of its likelihood."""
        costs: dict[int, float] = {}
        for time in {float(reading[number]) for reading in self._readings}:
            for letter, share in self._usual[self.stamps[number].kind].items():
                if abs(miss := wrapped(time - letter * self._slot_ms, self._frame_ms)) <= self._reach_ms:
                    slot, cost = round((time - miss) / self._slot_ms), (miss / self._sigma_ms) ** 2 / 2 + 1 - share
                    costs[slot] = min(cost, costs.get(slot, cost))
        return costs

    def _likeliest_in_order(self) -> list[int | None]:
        """Viterbi's algorithm. Bursts are logged in the order in which they came, as a rule."""
        trellis: list[tuple[int, dict[int, tuple[float, int]]]] = []
        for number in range(len(self.stamps)):
            if number in self.stalls.held or not (candidates := self._candidates(number)):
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
        slots: list[int | None] = [None] * len(self.stamps)
        slot = min(trellis[-1][1], key=trellis[-1][1].__getitem__) if trellis else 0
        for number, paths in reversed(trellis):
            slots[number], slot = slot, paths[slot][1]
        return slots

    def _is_repeat(self, one: int, other: int) -> bool:
        return self._are_at_once(one, other) and self.contents[one] == self.contents[other]

    def _are_at_once(self, one: int, other: int) -> bool:
        return abs(self.stamps[one].time_ms - self.stamps[other].time_ms) < SAME_INSTANT_MS

"""How much of each assigned slot is filled (B-3.6.7.4.1.3)."""

from collections.abc import Iterable

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, at_most_partial
from conformance.messages.blocks import MIN_BLOCK_BYTES
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.clock import duration_ns
from conformance.subjects.broadcast.features import blocks_sent
from conformance.subjects.broadcast.frame_runs import longest_run
from conformance.subjects.broadcast.frames import Frame, StationBurst
from conformance.subjects.broadcast.recorder.chance import NEGLIGIBLE, chance_of_at_least
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import Occurrences, Tally
from conformance.suite.builders.recorded import Recorded, in_recording
from gbas_ref.recordings.bursts import TimedBurst


class SlotOccupancy(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        self._limit = catalogue["B-3.6.7.4.1.3"].limit("occupancy", "%")
        self._most_bytes = catalogue["B-3.6.3.2"].parameters["max_application_data_bits"] // 8
        self._enough = frozenset(
            size for size in range(self._most_bytes + 1) if self._limit.allows(self._percent(size))
        )
        untested = "the recording does not show where bursts begin and end"
        self.occupancy, self.length = Tally("burst", untested), Tally("burst", untested)
        slots = self.grid.letters
        self._unfilled = [self.recorder.omissions(f"full burst in assigned slot {letter}", 1, 3) for letter in slots]
        self._last_filled: dict[int, int] = {}
        self._short_elsewhere, self._filled, self._before = Occurrences(), 0, (-1, 0)
        self._short_in_slots = 0
        self._perhaps_unplaced: set[int] = set()
        self._shortest_burst: TimedBurst | None = None

    def see(self, frames: Iterable[Frame]) -> None:
        for frame in frames:
            filled = self._filled_slots(frame.bursts, frame)
            if frame.slot_group and frame.index is not None and frame.bursts[0].slot is not None:
                self._see_slots(frame, frame.index, frame.slot_group & (-1 if frame.at_edge else filled))

    def skim(self, stretch: Stretch) -> bool:
        group = stretch.before.slot_group
        if not group:
            self._filled_slots(stretch.bursts, stretch.before)
        elif self._before == (stretch.first - 1, group) and self._enough.issuperset(stretch.sizes.tolist()):
            self._count(len(stretch.bursts))
            self._before, self._latest = (stretch.last, group), stretch.last_frame.bursts[0].burst
            self._filled += len(stretch)
        else:
            return False
        return True

    def finish(self) -> None:
        index, filled = self._before
        for slot, last in self._last_filled.items():
            if not filled >> slot & 1:
                self._unfilled[slot].missed(last, index, self._latest, between_messages=False)
        for omissions in self._unfilled:
            omissions.in_time = max(self._filled - omissions.losses, 0)
            omissions.judge(self.occupancy, self.reception.bursts_without_slots + self.recorder.lines.unplaced.count)
        short = self._short_elsewhere.count + self._short_in_slots
        chance = chance_of_at_least(short, self.occupancy.checked, min(4 * self.reception.worst_loss, 0.999))
        if self._shortest_burst and short > max(2, self.occupancy.checked / 2) and chance < NEGLIGIBLE:
            self.occupancy.fail(self._shortest_burst, self._too_short(len(self._shortest_burst.data)), count=short)
        elif self._short_elsewhere:
            reason = "a burst is short, or the recorder dropped one of its blocks"
            self.occupancy.leave_open(self._short_elsewhere.first[0], reason, self._short_elsewhere.count)

    def _filled_slots(self, bursts: list[StationBurst], frame: Frame) -> int:
        """Judge the bursts of this frame, or of frames like it."""
        filled, checked, slots = frame.slots, 0, len(self.grid.letters)
        for heard in bursts:
            if heard.burst.whole and not heard.damaged:
                checked += 1
                if len(heard.burst.data) in self._enough or not self._may_lack_a_block(heard):
                    continue
                if heard.slot is None or frame.at_edge or not frame.slot_group >> heard.slot % slots & 1:
                    self._short_elsewhere.add(heard.burst)
                else:
                    self._short_in_slots += 1
            filled &= ~(1 << heard.slot % slots) if heard.slot is not None else -1
        self._count(checked)
        return filled

    def _count(self, bursts: int) -> None:
        self.occupancy.checked += bursts
        self.length.checked += bursts

    def _percent(self, size: int) -> float:
        return 100 * duration_ns(size) / self.grid.slot_ns

    def _too_short(self, size: int) -> str:
        return f"a burst of {size} bytes fills {self._percent(size):.1f} % of its slot, should be {self._limit}"

    def _may_lack_a_block(self, heard: StationBurst) -> bool:
        """Judge a burst of the wrong length, unless the recorder may have shortened it."""
        burst, size = heard.burst, len(heard.burst.data)
        has_filler = any(block[4] == 3 for block, _ in heard.blocks)
        is_complete = burst.scrambled_bits is not None or self.reception.stated_loss == 0
        if size > self._most_bytes:
            self.length.fail(burst, f"{size} bytes of application data, limit {self._most_bytes}", size)
        elif not self._enough:
            self.occupancy.fail(burst, f"{self._too_short(size)}, which is more than the longest burst fills", -size)
        elif size + MIN_BLOCK_BYTES > self._most_bytes:
            self.occupancy.remark(burst, "a burst is a little short, but has no room for a Type 3 message")
        elif is_complete or (has_filler and not heard.has_room):
            self.occupancy.fail(burst, self._too_short(size), -size)
        else:
            if not self._shortest_burst or size < len(self._shortest_burst.data):
                self._shortest_burst = burst
            return True
        return False

    def _see_slots(self, frame: Frame, index: int, filled: int) -> None:
        before, filled_before = self._before
        self._before, self._latest = (index, filled), frame.bursts[0].burst
        self._filled += 1 if before < 0 else index - before
        if before < 0 or (index == before + 1 and filled == filled_before == frame.slot_group):
            return
        for slot, letter in enumerate(self.grid.letters):
            if not frame.slot_group >> slot & 1:
                self._last_filled.pop(slot, None)
                continue
            last = before if filled_before >> slot & 1 else self._last_filled.get(slot, before)
            self._last_filled[slot] = last
            if filled >> slot & 1 and last < index - 1:
                self._unfilled[slot].missed(last, index - 1, self.reception.burst_in(last + 1, self._latest))
            if frame.regular >> slot & 1:
                self._perhaps_unplaced.discard(slot)
            elif not (frame.slots >> slot & 1 or frame.at_edge):
                self._judge_empty(slot, letter, last + 1, index)

    def _judge_empty(self, slot: int, letter: str, first: int, last: int) -> None:
        """The slot has been empty for longer than loss explains, unless its bursts could not be placed."""
        slots_are_known = longest_run(first, last, self.reception.without_slots) > last - first
        if slot in self._perhaps_unplaced or self.reception.may_hold_unplaced(first, last) or not slots_are_known:
            self._perhaps_unplaced.add(slot)
            self.occupancy.leave_open(self._latest, "an assigned slot seems empty, beside bursts that fit no slot")
        else:
            text = f"assigned slot {letter} stays empty while others are heard, should be filled {self._limit}"
            self.occupancy.fail(self._latest, text)


def occupancy_finding(recorded: Recorded) -> Finding:
    finding = recorded.finding(recorded.broadcast.check(SlotOccupancy).occupancy)
    recorder = recorded.broadcast.recorder
    if reason := recorder.without("slot"):
        return at_most_partial(finding, f"the bursts are long enough, but an empty slot would not show: {reason}")
    if 4 not in blocks_sent(recorded.broadcast):
        return at_most_partial(finding, "the bursts are long enough, but no slot group says which slots are assigned")
    return recorder.if_no_slot_was_missed(recorder.if_none_out_of_turn(finding))


@in_recording("B-3.6.7.4.1.3", of_any_block=True)
def test_slot_occupancy(recorded: Recorded) -> Finding:
    return occupancy_finding(recorded)

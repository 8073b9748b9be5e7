"""Which slots a station uses, and how steadily (B-3.6.3.1.2), and the SSID that names the first (B-3.6.3.3.1)."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, at_most_partial, counted
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frame_runs import longest_run
from conformance.subjects.broadcast.frames import Frame, StationBurst
from conformance.subjects.broadcast.recorder.chance import NEGLIGIBLE
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import Occurrences, Tally
from conformance.suite.builders.recorded import Recorded, in_recording
from gbas_ref.recordings.bursts import TimedBurst


class _Start(NamedTuple):
    """A slot that comes into use, with its last frame if it was in use before, and those it is `heard` in."""

    frame: int
    burst: TimedBurst
    last: int | None
    heard: set[int]


class SlotUse(BroadcastCheck):
    """`uses` counts bursts by their SSID, their slot, and the slot group that was being broadcast."""

    def prepare(self, catalogue: Catalogue) -> None:
        values = catalogue["B-3.6.3.1.2"].parameters
        self._most, self._window = values["bursts_per_slot"], values["window_frames"]
        self._initiation_frames = values["initiation_frames"]
        self.one_burst, self.continued_use = Tally("burst"), Tally("burst")
        self.initiation = Tally("initiation", "no slot comes into use during the recording")
        self.uses: dict[tuple[str | None, int | None, int], Occurrences] = defaultdict(Occurrences)
        self._last: dict[int, int] = {}
        self._starting: dict[int, _Start] = {}
        self._seldom_used: set[int] = set()
        self._final: Frame | None = None
        self._pauses = [self.recorder.omissions(f"burst in slot {each}", self._window) for each in self.grid.letters]
        self._short_starts: list[tuple[TimedBurst, str, int]] = []

    def see(self, frames: Iterable[Frame]) -> None:
        slots, last, checked = len(self.grid.letters), self._last, 0
        uses: dict[tuple[str | None, int | None, int], list[TimedBurst]] = defaultdict(list)
        for frame in frames:
            for heard in frame.bursts:
                slot = None if heard.slot is None else heard.slot % slots
                if heard.blocks:
                    uses[heard.burst.ssid, slot, frame.slot_group].append(heard.burst)
                if slot is None or frame.index is None or not (heard.blocks or slot in last):
                    continue
                checked += 1
                if last.get(slot) != frame.index - 1:
                    self._after_pause(frame, frame.index, slot, heard.burst)
                else:
                    self._pauses[slot].came_after(1)
                last[slot], self._final = frame.index, frame
            if self._starting and frame.index is not None:
                self._follow_starts(frame, frame.index)
        for use, bursts in uses.items():
            self.uses[use].add_all(bursts, len(bursts))
        self.one_burst.checked += checked
        self.continued_use.checked += checked

    def skim(self, stretch: Stretch) -> bool:
        if self._starting:
            return False
        usual = stretch.before.bursts
        for number, heard in enumerate(usual):
            slot = (heard.slot or 0) % len(self.grid.letters)
            bursts = (each.burst for each in stretch.bursts[number :: len(usual)])
            self.uses[heard.burst.ssid, slot, stretch.before.slot_group].add_all(bursts, len(stretch))
            self._pauses[slot].came_after(1, len(stretch))
            self._last[slot] = stretch.last
        self._final = stretch.last_frame
        self.one_burst.checked += len(stretch.bursts)
        self.continued_use.checked += len(stretch.bursts)
        return True

    def finish(self) -> None:
        for start in self._starting.values():
            if start.last is not None:
                self.continued_use.leave_open(
                    start.burst, "a slot is used again after a pause, just as the recording ends"
                )
        if (frame := self._final) and frame.index is not None:
            for slot, last in self._last.items():
                if frame.slot_group >> slot & 1 and frame.index - 1 - last >= self._window:
                    self._judge_pause(frame, slot, last, frame.index - 1, frame.bursts[0].burst)
        without_slots = self.reception.bursts_without_slots
        may_be_misplaced = without_slots or any(each.misses_slots for each in self.recorder.clocks)
        for slot, pauses in enumerate(self._pauses):
            unplaced = self.recorder.lines.unplaced.count + without_slots
            if not (may_be_misplaced and slot in self._seldom_used):
                pauses.judge(self.continued_use, unplaced)
            elif not pauses.fails_by_period(self.continued_use, unplaced):
                reason = "a slot has a burst now and then, which the recorder may have stamped late"
                self.continued_use.leave_open(pauses.places.first[0], reason, pauses.places.count)
        for burst, text, losses in self._short_starts:
            if may_be_misplaced:
                self.initiation.leave_open(burst, "a slot seems to come into use, but not every burst's slot is sure")
            elif self.reception.stated_loss == 0 or self.reception.worst_loss**losses < NEGLIGIBLE / len(self._pauses):
                self.initiation.fail(burst, text, losses)
            else:
                self.initiation.leave_open(
                    burst, "a slot comes into use with too few bursts, or the recorder lost some"
                )

    def _after_pause(self, frame: Frame, index: int, slot: int, burst: TimedBurst) -> None:
        last = self._last.get(slot)
        if last == index:
            number = index * len(self.grid.letters) + slot
            self._judge_sharing(slot, [heard for heard in frame.bursts if heard.slot == number and heard.blocks], burst)
        elif last is None:
            before = index - self._window
            if before >= self.reception.first and self._heard_running(before, index - 1) >= self._window:
                self._starting[slot] = _Start(index, burst, None, set())
        elif index - last <= self._window:
            self._pauses[slot].came_after(index - last)
        elif self._judge_pause(frame, slot, last, index - 1, burst):
            self._starting[slot] = _Start(index, burst, last, set())

    def _judge_sharing(self, slot: int, sharing: list[StationBurst], burst: TimedBurst) -> None:
        bursts = max((sum(map(heard.is_surely_apart_from, sharing)) for heard in sharing), default=0)
        if bursts > self._most:
            text = f"slot {self.grid.letters[slot]} has {bursts} bursts, limit {self._most}"
            self.one_burst.fail(burst, text, bursts)
        elif len(sharing) > self._most:
            self.one_burst.leave_open(burst, "two recorders put different bursts in one slot")

    def _judge_pause(self, frame: Frame, slot: int, last: int, until: int, burst: TimedBurst) -> bool:
        """Whether the slot may have gone out of use, so that what follows decides."""
        place = self.reception.burst_in(last + self._window, burst)
        if frame.regular >> slot & 1 or self._heard_running(last + 1, until) < self._window:
            self._pauses[slot].missed(last, until, place)
        elif frame.slot_group >> slot & 1:
            self.continued_use.fail(place, self._pause_text(slot, until - last), until - last)
        else:
            return True
        return False

    def _follow_starts(self, frame: Frame, index: int) -> None:
        for slot, start in list(self._starting.items()):
            start.heard.add(self._last[slot])
            due = range(start.frame, start.frame + self._initiation_frames)
            missing = [each for each in due if each not in start.heard and each <= index - frame.at_edge]
            in_step = start.heard.issuperset(due)
            if not (in_step or (missing and (frame.at_edge or index >= due[-1]))):
                continue
            del self._starting[slot]
            self.initiation.checked += in_step or start.last is None
            may_be_lost = 2 * len(missing) < len(due) and self.reception.stated_loss != 0
            if start.last is not None and (in_step or may_be_lost):
                reason = "a slot was silent for a time, and then started again as a newly used slot does"
                self.continued_use.leave_open(start.burst, reason)
            elif start.last is not None:
                self._pauses[slot].missed(start.last, start.frame - 1, start.burst)
                self._seldom_used.add(slot)
            elif not in_step:
                # Either bursts of the initiation were lost, or the slot was in use before and all of those were.
                losses = min(len(missing), (start.frame - self.reception.first) // self._window)
                run = missing[0] - start.frame
                text = f"slot {self.grid.letters[slot]} comes into use with only {counted(run, 'burst')} in a row"
                self._short_starts.append((start.burst, f"{text}, should be {self._initiation_frames}", losses))

    def _heard_running(self, first: int, last: int) -> int:
        return longest_run(first, last, self.reception.unheard, self.reception.without_slots)

    def _pause_text(self, slot: int, frames: int) -> str:
        return (
            f"slot {self.grid.letters[slot]} has no burst for {frames} frames, should have one in every {self._window}"
        )


@in_recording("B-3.6.3.1.2", part="one-burst", needs="slot", of_any_block=True)
def test_one_burst_in_a_slot(recorded: Recorded) -> Finding:
    finding = recorded.finding(recorded.broadcast.check(SlotUse).one_burst)
    if repeated := recorded.broadcast.recorder.lines.repeated:
        return at_most_partial(finding, f"a line repeats another, and was taken as the recorder's ({repeated})")
    return finding


@in_recording("B-3.6.3.1.2", part="initiation", needs="slot", of_any_block=True)
def test_initiation_of_a_slot(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(SlotUse).initiation)


@in_recording("B-3.6.3.1.2", part="upkeep", needs="slot", of_any_block=True)
def test_continued_use_of_a_slot(recorded: Recorded) -> Finding:
    continued_use = recorded.broadcast.check(SlotUse).continued_use
    finding = recorded.finding(continued_use)
    plot = recorded.broadcast.timeline.slot_plot(continued_use.faults.first)
    return replace(finding, details=finding.details | {"plot": plot}) if plot else finding


@in_recording("B-3.6.3.3.1", part="first-slot", of_any_block=True)
def test_ssid_names_the_first_slot(recorded: Recorded) -> Finding:
    letters, uses = recorded.broadcast.grid.letters, recorded.broadcast.check(SlotUse).uses
    own_slots = {ssid for ssid, slot, _ in uses if slot is not None and letters[slot] == ssid}
    tally = Tally("burst", "no burst has an SSID, with a known slot or slot group")
    for (ssid, slot, group), seen in uses.items():
        if ssid is None or (slot is None and not group):
            continue
        tally.checked += seen.count
        first = letters[(group & -group).bit_length() - 1]
        if group and ssid != first:
            tally.fail_all(seen, f"the SSID is {ssid}, should be {first}, the first assigned slot")
        elif slot is not None and letters[slot] < ssid:
            text = f"a burst in slot {letters[slot]} has SSID {ssid}, should be {letters[slot]} or earlier"
            tally.fail_all(seen, text)
        elif not group and ssid not in own_slots:
            tally.leave_open(seen.first[0], "the SSID names a slot in which nothing was heard", seen.count)
        elif len(own_slots) > 1 and ssid != min(own_slots):
            reason = "the GBAS ID has several SSIDs; if they are several stations, choose one with --station ID/SSID"
            tally.leave_open(seen.first[0], reason, seen.count)
    recorder = recorded.broadcast.recorder
    if wrong := recorder.lines.wrong_ssids:
        tally.leave_open(wrong.first[0], "a stray SSID may be the recorder's misreading or the station's", wrong.count)
    return recorder.if_slots_are_confirmed(recorded.finding(tally))

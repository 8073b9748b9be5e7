"""Which slots a station uses, and how steadily (B-3.6.3.1.2)."""

from collections import defaultdict
from typing import NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.recordings.heard import Frame
from conformance.recordings.reception import longest_run
from conformance.recordings.rules.rule import LOST, Rule
from conformance.recordings.tally import Sightings, Tally, counted
from gbas_ref.recordings.bursts import TimedBurst


class _Start(NamedTuple):
    """A slot that comes into use, after `pause` frames if it was in use before."""

    frame: int
    burst: TimedBurst
    pause: int


class Slots(Rule):
    """`uses` counts bursts by their SSID, their slot, and the slot group that was being broadcast."""

    def prepare(self, catalogue: Catalogue) -> None:
        values = catalogue["B-3.6.3.1.2"].parameters
        self._most, self._window = values["bursts_per_slot"], values["window_frames"]
        self._initiation_frames = values["initiation_frames"]
        self.one_burst, self.upkeep = Tally("burst"), Tally("burst")
        self.initiation = Tally("initiation", "no slot comes into use during the recording")
        self.uses: dict[tuple[str | None, int | None, int], Sightings] = defaultdict(Sightings)
        self._last: dict[int, int] = {}
        self._starting: dict[int, _Start] = {}
        self._final: Frame | None = None

    def see(self, frames: list[Frame]) -> None:
        slots, last, checked = len(self.grid.letters), self._last, 0
        for frame in frames:
            for heard in frame.bursts:
                slot = None if heard.slot is None else heard.slot % slots
                if heard.blocks:
                    self.uses[heard.burst.ssid, slot, frame.slot_group].add(heard.burst)
                if slot is None or frame.index is None or not (heard.blocks or slot in last):
                    continue
                checked += 1
                if last.get(slot) != frame.index - 1:
                    self._after_pause(frame, frame.index, slot, heard.burst)
                last[slot], self._final = frame.index, frame
            if self._starting and frame.index is not None:
                self._follow_starts(frame, frame.index)
        self.one_burst.checked += checked
        self.upkeep.checked += checked

    def finish(self) -> None:
        for start in self._starting.values():
            if start.pause:
                self.upkeep.doubt(start.burst, "a slot is used again after a pause, just as the recording ends")
        if (frame := self._final) and frame.index is not None:
            for slot, last in self._last.items():
                if frame.slot_group >> slot & 1 and self.reception.last - last >= self._window:
                    self._judge_pause(frame, slot, last, self.reception.last, frame.bursts[0].burst)

    def _after_pause(self, frame: Frame, index: int, slot: int, burst: TimedBurst) -> None:
        last = self._last.get(slot)
        if last == index:
            number = index * len(self.grid.letters) + slot
            bursts = sum(heard.slot == number for heard in frame.bursts if heard.blocks)
            if bursts > self._most:
                self.one_burst.fail(
                    burst, f"slot {self.grid.letters[slot]} has {bursts} bursts, limit {self._most}", bursts
                )
        elif last is None:
            before = index - self._window
            if before >= self.reception.first and self._heard_running(before, index - 1) >= self._window:
                self._starting[slot] = _Start(index, burst, 0)
        elif index - 1 - last >= self._window and self._judge_pause(frame, slot, last, index - 1, burst):
            self._starting[slot] = _Start(index, burst, index - 1 - last)

    def _judge_pause(self, frame: Frame, slot: int, last: int, until: int, burst: TimedBurst) -> bool:
        """Whether the slot may have gone out of use, so that what follows decides."""
        place = self.reception.burst_in(last + self._window, burst)
        if frame.regular >> slot & 1 or self._heard_running(last + 1, until) < self._window:
            self.upkeep.doubt(place, LOST)
        elif frame.slot_group >> slot & 1:
            self.upkeep.fail(place, self._pause_text(slot, until - last), until - last)
        else:
            return True
        return False

    def _follow_starts(self, frame: Frame, index: int) -> None:
        for slot, start in list(self._starting.items()):
            in_step = self._last[slot] == index and self._heard_running(start.frame, index) > index - start.frame
            run = index - start.frame + in_step
            if (in_step and run < self._initiation_frames) or (frame.at_edge and not in_step):
                continue
            del self._starting[slot]
            self.initiation.checked += in_step or not start.pause
            if start.pause and in_step:
                self.upkeep.doubt(start.burst, "a slot paused, and was taken up again as if it had gone out of use")
            elif start.pause:
                self.upkeep.suspect(start.burst, self._pause_text(slot, start.pause), start.pause)
            elif not in_step:
                text = f"slot {self.grid.letters[slot]} comes into use with {counted(run, 'burst')} running"
                self.initiation.suspect(start.burst, f"{text}, should be {self._initiation_frames}", -run)

    def _heard_running(self, first: int, last: int) -> int:
        return longest_run(first, last, self.reception.unheard)

    def _pause_text(self, slot: int, frames: int) -> str:
        return (
            f"slot {self.grid.letters[slot]} has no burst for {frames} frames, should have one in every {self._window}"
        )

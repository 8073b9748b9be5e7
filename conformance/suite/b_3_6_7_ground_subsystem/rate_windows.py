"""The least and the greatest rate of one message type, on every window of frames."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

from conformance.core.findings import counted
from conformance.subjects.broadcast.reception import Reception, longest_run
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.recorded import LOST, STOPPED
from gbas_ref.errors import InputError
from gbas_ref.recordings.bursts import TimedBurst

MAX_ITEMS = 10_000
Describe = Callable[[Any], str]
"""Words for one of the things that count apart, such as a FAS block."""


class LeastRate:
    """Each item must come once in every `frames` frames. `may_stop` allows for a monitor action."""

    def __init__(self, name: str, describe: Describe, frames: int, reception: Reception, may_stop: bool) -> None:
        self.tally = Tally(f"{name} broadcast")
        self._name, self._describe, self._frames, self._reception = name, describe, frames, reception
        self._breaks = (reception.broken, reception.stopped) if may_stop else (reception.broken,)
        self._last: dict[Hashable, tuple[int, bool]] = {}
        self._excused: int | None = None

    def see(self, item: Hashable, index: int, burst: TimedBurst, in_regular_slot: bool) -> None:
        self.tally.checked += 1
        last = self._last.get(item)
        if last is None:
            self._see_new(index, burst)
        elif index - last[0] > self._frames:
            self._judge_gap(self._describe(item), *last, index - 1, burst)
        self._last[item] = index, in_regular_slot

    def begin(self, item: Hashable, index: int, in_regular_slot: bool) -> None:
        """The item was not due before."""
        self.tally.checked += 1
        self._last[item] = index, in_regular_slot

    def excuse(self, index: int, burst: TimedBurst) -> None:
        """A test message stands in for whatever was due."""
        self._judge_until(index - 1, burst)
        self._excused = index
        self._last = {item: (index, regular) for item, (_, regular) in self._last.items()}

    def finish(self, burst: TimedBurst) -> None:
        self._judge_until(self._reception.last, burst)

    def _see_new(self, index: int, burst: TimedBurst) -> None:
        if len(self._last) >= MAX_ITEMS:
            raise InputError(f"{self._name} has more than {MAX_ITEMS} different items", burst.file, burst.line)
        if not self._judge_whole_type(index - 1, burst) and index - self._start() > self._frames:
            self.tally.leave_open(burst, f"part of {self._name} first comes late, and may have been added or left out")

    def _judge_until(self, index: int, burst: TimedBurst) -> None:
        if not self._judge_whole_type(index, burst):
            for last, _ in self._last.values():
                if index - last >= self._frames:
                    place = self._reception.burst_in(last + self._frames, burst)
                    self.tally.leave_open(
                        place, f"part of {self._name} ceases, and may have been withdrawn or left out"
                    )

    def _judge_whole_type(self, until: int, burst: TimedBurst) -> bool:
        last, regular = max(self._last.values(), default=(self._start(), True))
        if missing := until - last >= self._frames:
            self._judge_gap(self._name, last, regular, until, burst)
        return missing

    def _start(self) -> int:
        return self._reception.first - 1 if self._excused is None else self._excused

    def _judge_gap(self, what: str, last: int, in_regular_slot: bool, until: int, burst: TimedBurst) -> None:
        place = self._reception.burst_in(last + self._frames, burst)
        frames = longest_run(last + 1, until, *self._breaks)
        if frames >= self._frames:
            every = "every frame" if self._frames == 1 else f"every {self._frames} frames"
            text = f"no {what} for {counted(frames, 'frame')} in which the station was heard, should come in {every}"
            (self.tally.fail if in_regular_slot else self.tally.suspect)(place, text, frames)
        elif longest_run(last + 1, until, self._reception.broken) >= self._frames:
            self.tally.leave_open(place, STOPPED)
        else:
            self.tally.leave_open(place, LOST)


class GreatestRate:
    """Each item may come once in so many frames or slots, as its row of Table B-76 says."""

    def __init__(self, name: str, describe: Describe, row: Mapping[str, int]) -> None:
        self.tally = Tally(f"{name} broadcast")
        self._describe = describe
        self._unit = "slot" if "at_most_once_in_slots" in row else "frame"
        self._apart = row[f"at_most_once_in_{self._unit}s"]
        self.allows_every_slot = (self._unit, self._apart) == ("slot", 1)
        self._last: dict[Hashable, int] = {}

    def see(self, item: Hashable, index: int, slot: int | None, burst: TimedBurst) -> None:
        position = slot if self._unit == "slot" else index
        if position is None:
            return
        self.tally.checked += 1
        if (last := self._last.get(item)) is not None and position - last < self._apart:
            within = f"twice in {counted(position - last + 1, self._unit)}"
            text = f"{self._describe(item)} comes {within}, limit once in {counted(self._apart, self._unit)}"
            self.tally.fail(burst, text, last - position)
        self._last[item] = position

"""The least and the greatest rate of one message type, on every window of frames."""

from collections.abc import Callable, Container, Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from conformance.core.findings import counted
from conformance.subjects.broadcast.frame_runs import longest_run
from conformance.subjects.broadcast.frames import FRAME_IN_DOUBT, StationBurst
from conformance.subjects.broadcast.recorder.chance import recurs
from conformance.subjects.broadcast.recorder.model import RecorderModel
from conformance.subjects.broadcast.recorder.omissions import Omissions
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.recorded import STOPPED
from gbas_ref.errors import InputError
from gbas_ref.recordings.bursts import TimedBurst

MAX_ITEMS = 10_000
# An assumption: one item among several that is away for this long may have been withdrawn, as when runways change.
_LEAST_WITHDRAWAL_FRAMES = 120
_RETURNS_KEPT = 10

Describe = Callable[[Any], str]
"""Words for one of the things that count apart, such as a FAS block."""


@dataclass(slots=True)
class _Item:
    """`in_regular_slots` holds while it has only come in slots where a lost burst would be noticed.

    While test messages without it stand in for it, `last` moves on, and `last_sent` is when it truly came.
    `returns` are the latest frames in which it came back after a long absence.
    """

    last: int
    omissions: Omissions
    in_regular_slots: bool = True
    last_sent: int | None = None
    returns: tuple[int, ...] = ()


class LeastRate:
    """Each item must come once in every `frames` frames. `may_stop` allows for a monitor action."""

    def __init__(self, name: str, describe: Describe, frames: int, recorder: RecorderModel, may_stop: bool) -> None:
        self.tally = Tally(f"{name} broadcast")
        self._name, self._describe, self._frames, self._may_stop = name, describe, frames, may_stop
        self._recorder, self._reception = recorder, recorder.reception
        self._items: dict[Hashable, _Item] = {}
        self._of_whole_type = recorder.omissions(name, frames)
        self._excused: int | None = None
        self.unplaced = 0

    def see(self, key: Hashable, index: int, burst: TimedBurst, in_regular_slot: bool, pieces: int = 1) -> None:
        self.tally.checked += 1
        if (item := self._items.get(key)) is None:
            item = self._see_new(key, index, burst)
        elif index - item.last > self._frames:
            item.in_regular_slots &= in_regular_slot
            if index - item.last > _LEAST_WITHDRAWAL_FRAMES:
                self._see_return(item, index, burst)
            else:
                self._judge_gap(item, index - 1, burst)
        elif index > item.last:
            item.omissions.came_after(index - item.last)
        if item.last_sent is not None:
            self._end_stand_in(item, index - 1, burst)
        item.last, item.omissions.pieces = index, pieces
        item.in_regular_slots &= in_regular_slot

    def see_in_every_frame(self, key: Hashable, last: int) -> None:
        """From the frame in which it was last seen, to `last`."""
        item = self._items[key]
        self.tally.checked += last - item.last
        item.omissions.came_after(1, last - item.last)
        item.last = last

    def begin(self, key: Hashable, index: int, in_regular_slot: bool) -> None:
        """The item was not due before."""
        self.tally.checked += 1
        item = self._items.get(key) or self._items.setdefault(key, self._new_item(key, index))
        item.last, item.in_regular_slots = index, item.in_regular_slots and in_regular_slot

    def excuse(self, index: int, burst: TimedBurst, holds: Container[Hashable] | None = None) -> None:
        """A test message stands in for whatever was due. Where it is known what it `holds`, it shows only that."""
        self._judge_until(index - 1, burst)
        self._excused = index
        for key, item in self._items.items():
            if holds is None or key in holds:
                self._end_stand_in(item, index - 1, burst)
            elif item.last_sent is None:
                item.last_sent = item.last
            item.last = index

    def finish(self, burst: TimedBurst, due_to_the_end: bool) -> None:
        if due_to_the_end:
            self._judge_until(self._reception.last, burst)
            for item in self._items.values():
                self._end_stand_in(item, self._reception.last, burst)
        for omissions in (self._of_whole_type, *(item.omissions for item in self._items.values())):
            omissions.judge(self.tally, self.unplaced)

    def _new_item(self, key: Hashable, last: int) -> _Item:
        return _Item(last, self._recorder.omissions(self._describe(key), self._frames))

    def _see_new(self, key: Hashable, index: int, burst: TimedBurst) -> _Item:
        if len(self._items) >= MAX_ITEMS:
            raise InputError(f"{self._name} has more than {MAX_ITEMS} different items", burst.file, burst.line)
        item = self._new_item(key, self._start())
        if index - item.last > self._frames:
            if self._items and not self._may_have_been_lost(item.last, index - 1):
                self.tally.leave_open(
                    burst, f"part of {self._name} first comes late, and may have been added or left out"
                )
            else:
                item.in_regular_slots = not self._reception.has_occasional_slots
                self._judge_gap(item, index - 1, burst, between_messages=False)
        return self._items.setdefault(key, item)

    def _judge_until(self, index: int, burst: TimedBurst) -> None:
        items = self._items.values() or [_Item(self._start(), self._of_whole_type)]
        overdue = [item for item in items if index - item.last >= self._frames]
        for item in overdue:
            if len(overdue) == len(items) or self._may_have_been_lost(item.last, index):
                self._judge_gap(item, index, burst, between_messages=False)
            else:
                place = self._reception.burst_in(item.last + self._frames, burst)
                self.tally.leave_open(place, f"part of {self._name} ceases, and may have been withdrawn or left out")

    def _end_stand_in(self, item: _Item, until: int, burst: TimedBurst) -> None:
        if item.last_sent is not None and until - item.last_sent >= self._frames:
            place = self._reception.burst_in(item.last_sent + self._frames, burst)
            self.tally.leave_open(
                place, f"part of {self._name} is missing, and the test messages meanwhile lack it too"
            )
        item.last_sent = None

    def _see_return(self, item: _Item, index: int, burst: TimedBurst) -> None:
        """It may have been withdrawn if it kept its rate before, others went on, and its returns keep no period."""
        item.returns = (*item.returns[-_RETURNS_KEPT:], index)
        others_went_on = any(index - each.last < 2 * self._frames for each in self._items.values())
        if item.omissions.in_time and others_went_on and not recurs(item.returns):
            place = self._reception.burst_in(item.last + self._frames, burst)
            self.tally.leave_open(place, f"part of {self._name} ceases for a time, and may have been withdrawn")
        else:
            self._judge_gap(item, index - 1, burst)

    def _may_have_been_lost(self, last: int, until: int) -> bool:
        """For one item among several, which could as well have been added or withdrawn."""
        return until - last < 2 * self._frames and longest_run(last + 1, until, self._reception.broken) < self._frames

    def _less_edges_of_stops(self, first: int, last: int) -> tuple[int, int]:
        """Corrections may cease, or resume, between two slots of a frame."""
        stopped = self._reception.stopped
        return first + (first + 1 in stopped), last - (last - 1 in stopped)

    def _start(self) -> int:
        return self._reception.first - 1 if self._excused is None else self._excused

    def _judge_gap(self, item: _Item, until: int, burst: TimedBurst, between_messages: bool = True) -> None:
        reception, first = self._reception, item.last + 1
        place = reception.burst_in(item.last + self._frames, burst)
        # Where corrections may have been dropped from a burst, its frame counts as broken.
        if self._may_stop:
            frames = longest_run(*self._less_edges_of_stops(first, until), reception.broken, reception.stopped)
        else:
            frames = longest_run(first, until, reception.broken, reception.with_room)
        if frames >= self._frames and (item.in_regular_slots or reception.lost_nothing(first, until)):
            every = "every frame" if self._frames == 1 else f"every {self._frames} frames"
            heard = f"{counted(frames, 'frame')} in which the station was heard"
            self.tally.fail(place, f"no {item.omissions.what} for {heard}, should come in {every}", frames)
        elif self._may_stop and longest_run(first, until, reception.stopped) <= until - first:
            self.tally.leave_open(place, STOPPED)
        else:
            item.omissions.missed(item.last, until, place, between_messages)


class GreatestRate:
    """Each item may come once in so many frames or slots, as its row of Table B-76 says."""

    def __init__(self, name: str, describe: Describe, row: Mapping[str, int]) -> None:
        self.tally = Tally(f"{name} broadcast")
        self._describe = describe
        self._unit = "slot" if "at_most_once_in_slots" in row else "frame"
        self._apart = row[f"at_most_once_in_{self._unit}s"]
        self.allows_every_slot = (self._unit, self._apart) == ("slot", 1)
        self._last: dict[Hashable, tuple[int | None, StationBurst]] = {}

    def see(self, item: Hashable, index: int, heard: StationBurst) -> None:
        """Where its slot is not known, each burst has one to itself."""
        position = index if self._unit == "frame" else heard.slot
        last, last_heard = self._last.get(item, (None, None))
        self.tally.checked += 1
        self._last[item] = position, heard
        apart = 0 if heard is last_heard else None if position is None or last is None else abs(position - last)
        if apart is None or apart >= self._apart:
            return
        if last_heard and not heard.is_surely_apart_from(last_heard):
            self.tally.leave_open(heard.burst, FRAME_IN_DOUBT)
        else:
            within = f"twice in {counted(apart + 1, self._unit)}"
            text = f"{self._describe(item)} comes {within}, limit once in {counted(self._apart, self._unit)}"
            self.tally.fail(heard.burst, text, -apart)

"""Correction messages that go together in a frame: copies (B-3.6.7.2.2.6) and linked pairs (B-3.6.7.2.2.9)."""

from collections import defaultdict
from collections.abc import Iterable

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frame_runs import longest_run
from conformance.subjects.broadcast.frames import FRAME_IN_DOUBT, Corrections, Frame, StationBurst
from conformance.subjects.broadcast.recorder.omissions import Omissions
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.b_3_6_7_ground_subsystem.test_b_3_6_7_2_2_4_integrity_parameters import Type1AndType11
from conformance.suite.builders.recorded import STOPPED, Recorded, in_recording

_NO_PAIR = "the recording has no linked pair in a known frame"


class LinkedPairs(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        flags = catalogue["B-3.6.4.2.3"].parameters["additional_message_flags"]
        self._alone, self._first, self._second = flags["alone"], flags["first"], flags["second"]
        rows = catalogue["B-3.6.6"].parameters["tables"]["type-1"]
        self._most_in_one = next(row["high"] for row in rows if row.get("count") == "measurements")
        self._partners: dict[tuple[int, int], Omissions] = {}
        self._last_linked: dict[tuple[int, int], int] = {}
        self._lone: list[tuple[int, Corrections]] = []
        self.copies = Tally("repeat", "no frame of the recording has a correction message twice")
        self.pairing, self.need = Tally("linked pair", _NO_PAIR), Tally("linked pair", _NO_PAIR)

    def finish(self) -> None:
        self._judge_lone()
        for partners in self._partners.values():
            partners.in_time = self.pairing.checked
            partners.judge(self.pairing)

    def see(self, frames: Iterable[Frame]) -> None:
        for frame in frames:
            if self._lone and frame.corrections and frame.index is not None:
                self._judge_lone()
            for messages in frame.corrections.values():
                if len(messages) > 1 or messages[0].flag != self._alone:
                    self._see_set(frame, messages)

    def skim(self, stretch: Stretch) -> bool:
        """It has no copy and no linked pair."""
        return True

    def _see_set(self, frame: Frame, messages: list[Corrections]) -> None:
        by_flag: dict[int, list[Corrections]] = defaultdict(list)
        for message in messages:
            by_flag[message.flag].append(message)
        first, second = (next(iter(by_flag.get(flag, ())), None) for flag in (self._first, self._second))
        half = first or second
        if frame.index is None:
            return
        name = f"Type {messages[0].message_type}"
        for original, *copies in by_flag.values():
            self.copies.checked += len(copies)
            for copy in copies:
                if copy.block != original.block:
                    self._judge_difference(name, original, copy)
        if half and self._alone in by_flag:
            self.copies.fail(half.heard.burst, f"a frame has {name} both alone and linked, should be identical")
        if half:
            self._see_lost_pair(half, frame.index)
        if first and second:
            in_reverse = frame.whole and messages[0] is second and first.heard.position != second.heard.position
            self._judge_pair(name, first, second, in_reverse or (first.heard is second.heard and messages[0] is second))
            self._judge_order(frame, first.heard, second.heard)
        elif half:
            self._see_half(frame, frame.index, name, half)

    def _see_half(self, frame: Frame, index: int, name: str, half: Corrections) -> None:
        if half.message_type in frame.tested:
            self.pairing.leave_open(half.heard.burst, "a test message stands in for half of a linked pair")
        elif frame.whole:
            self._lone.append((index, half))
        elif not frame.at_edge:
            key = half.message_type, half.measurement_type
            if key not in self._partners:
                self._partners[key] = self.recorder.omissions(f"partner of a linked {name}", 1, pieces=2)
            self._partners[key].missed(index - 1, index, half.heard.burst)

    def _judge_lone(self) -> None:
        """Corrections may cease or resume between the two of a pair. A stop is known only once it has ended."""
        for index, half in self._lone:
            if (index - 1 if half.is_second_of_pair else index + 1) in self.reception.stopped:
                self.pairing.leave_open(half.heard.burst, STOPPED)
            else:
                self.pairing.fail(half.heard.burst, f"a linked Type {half.message_type} has no partner in its frame")
        self._lone.clear()

    def _see_lost_pair(self, message: Corrections, index: int) -> None:
        """A frame from which the recorder lost the other half too does not break a period."""
        key = message.message_type, message.measurement_type
        skips_one = key in self._partners and self._last_linked[key] == index - 2
        if skips_one and not longest_run(index - 1, index - 1, self.reception.broken):
            self._partners[key].missed(index - 2, index - 1, message.heard.burst)
        self._last_linked[key] = index

    def _judge_difference(self, name: str, original: Corrections, copy: Corrections) -> None:
        if original.z_count == copy.z_count or original.heard.is_surely_apart_from(copy.heard):
            self.copies.fail(copy.heard.burst, f"two copies of {name} in a frame differ, should be identical")
        else:
            self.copies.leave_open(copy.heard.burst, FRAME_IN_DOUBT)

    def _judge_order(self, frame: Frame, first: StationBurst, second: StationBurst) -> None:
        """An earlier copy of the first may have been lost, or Z-counts may have taken the two to their usual slots."""
        by_stamps = first.clock is second.clock and first.stamp_ns - second.stamp_ns > first.clock.error_ns / 2
        if (frame.whole and by_stamps) or (first.slot is not None and first.slot > (second.slot or first.slot)):
            self.pairing.leave_open(second.burst, "the second message of a pair is stamped before the first")

    def _judge_pair(self, name: str, first: Corrections, second: Corrections, reversed_: bool) -> None:
        burst, slot = second.heard.burst, second.heard.slot
        self.pairing.checked += 1
        both = first.sources + second.sources
        in_one_slot = first.heard is second.heard or (slot is not None and slot == first.heard.slot)
        twice = sorted(source for source in set(both) if both.count(source) > 1)
        for broken, text in (
            (first.z_count != second.z_count, "has two Z-counts, should have one"),
            (not (first.sources and second.sources), "has a message with no correction, should have one or more"),
            (twice, f"has source {twice and twice[0]} twice, limit once"),
            (in_one_slot, "is in one slot, should be in two"),
            (reversed_, "has its second message sent first"),
        ):
            if broken:
                self.pairing.fail(burst, f"a linked pair of {name} {text}")
        if first.message_type != 11:
            self.need.checked += 1
            if len(both) <= self._most_in_one:
                text = f"a linked pair has {len(both)} corrections, and one message holds {self._most_in_one}"
                self.need.fail(burst, text, -len(both))


@in_recording("B-3.6.7.2.2.6", needs="frame")
def test_copies_are_identical(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(LinkedPairs).copies)


@in_recording("B-3.6.7.2.2.9", part="pairing", needs="frame")
def test_pairing(recorded: Recorded) -> Finding:
    pairs, split = recorded.broadcast.check(LinkedPairs).pairing, recorded.broadcast.check(Type1AndType11).split
    return recorded.finding(pairs, split) if recorded.target.name == "FAST D" else recorded.finding(pairs)


@in_recording("B-3.6.7.2.2.9.1", needs="frame")
def test_a_pair_is_sent_only_when_needed(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(LinkedPairs).need)

"""The modified Z-count: latency (B-3.6.7.2.2.1), its advance and its agreement between types (B-3.6.7.2.2.10)."""

from collections.abc import Iterable
from functools import cache
from typing import TypeVar

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, Outcome, combined
from conformance.messages.correction_arrays import Array
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.clock import Clock
from conformance.subjects.broadcast.frames import FRAME_IN_DOUBT, Corrections, Frame
from conformance.subjects.broadcast.stretches import Series, Stretch
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.recorded import LOST, Recorded, in_recording
from gbas_ref.files.times import LEAP_DAYS, NS_PER_S
from gbas_ref.vdb.bursts import PREAMBLE
from gbas_ref.vdb.symbols import BITS_PER_SYMBOL, SYMBOLS_PER_S
from gbas_ref.vdb.training_fec import TRAINING_BITS

Z_COUNT_NS = NS_PER_S // 10
_UTC_HINT = " (about the difference between GPS time, which the Z-count follows, and UTC, which the time stamps do)"

_Numbers = TypeVar("_Numbers", int, Array)


@cache
def _sent_after_ns(application_bytes: int) -> int:
    """From the start of a burst to the end of the symbol that holds the last bit of so many bytes."""
    symbols = -(-(len(PREAMBLE) + TRAINING_BITS + 8 * application_bytes) // BITS_PER_SYMBOL)
    return round(symbols * NS_PER_S / SYMBOLS_PER_S)


def _wrapped(differences: _Numbers, period: int) -> _Numbers:
    wrapped: _Numbers = (differences + period // 2) % period - period // 2
    return wrapped


def _fail_if_apart(tally: Tally, one: Corrections, other: Corrections, text: str, size: int) -> None:
    if one.heard.is_surely_apart_from(other.heard):
        tally.fail(other.heard.burst, text, size)
    else:
        tally.leave_open(other.heard.burst, FRAME_IN_DOUBT)


class ZCounts(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        self._limit = catalogue["B-3.6.7.2.2.1"].limit("latency", "s")
        self._limit_ns = int(self._limit.value * NS_PER_S)
        self._period_ns = catalogue["B-3.6.4.2.3"].parameters["z_count_period_s"] * NS_PER_S
        self._period = self._period_ns // Z_COUNT_NS
        self.latency, self.recovered_latency = Tally("correction message"), Tally("correction message")
        self.advance = Tally("step", "no two consecutive frames have corrections")
        self.agreement = Tally("Type 11 message", "no frame has both Type 1 and Type 11")
        self._before: Frame | None = None

    def see(self, frames: Iterable[Frame]) -> None:
        for frame in frames:
            before = self._before if frame.index and self._before and self._before.index == frame.index - 1 else None
            for key, messages in frame.corrections.items():
                for message in messages:
                    self._judge_latency(message)
                if before and (earlier := before.corrections.get(key)):
                    self._judge_advance(earlier[0], messages[0])
                if key[0] == 11 and frame.index and (partners := frame.corrections.get((1, key[1]))):
                    self._judge_agreement(partners[0], messages, frame, before)
            if frame.index:
                self._before = frame

    def skim(self, stretch: Stretch) -> bool:
        series, clock = stretch.corrections, stretch.clock
        pairs = [(each, series[1, key[1]]) for key, each in series.items() if key[0] == 11 and (1, key[1]) in series]
        agree = all((type_11.z_counts == type_1.z_counts).all() for type_11, type_1 in pairs)
        if not (agree and all(self._advances(each) and self._is_in_time(each, clock) for each in series.values())):
            return False
        (self.recovered_latency if clock.doubt else self.latency).checked += len(series) * len(stretch)
        self.advance.checked += len(series) * len(stretch)
        self.agreement.checked += len(pairs) * len(stretch)
        self._before = stretch.last_frame
        return True

    def _advances(self, series: Series) -> bool:
        return bool((_wrapped(np.diff(series.z_counts, prepend=series.before.z_count), self._period) > 0).all())

    def _is_in_time(self, series: Series, clock: Clock) -> bool:
        """Whether each message is, whatever the clock's error."""
        starts_ns = np.array([heard.time_ns if clock.doubt else heard.stamp_ns for heard in series.heard])
        ends, numbers = np.unique(series.ends, return_inverse=True)
        sent_ns = starts_ns + np.array([_sent_after_ns(end) for end in ends.tolist()])[numbers]
        most_ns = int(abs(_wrapped(sent_ns - series.z_counts * Z_COUNT_NS, self._period_ns)).max())
        if clock.doubt:
            return clock.bears_out_frames and most_ns + clock.furthest_ns < self._limit_ns
        return most_ns + clock.error_ns < self._limit_ns

    def _judge_latency(self, message: Corrections) -> None:
        heard = message.heard
        if heard.time_ns is None:
            return
        clock = heard.clock
        sent_ns = (heard.time_ns if clock.doubt else heard.stamp_ns) + _sent_after_ns(message.end)
        age_ns = _wrapped(sent_ns - message.z_count * Z_COUNT_NS, self._period_ns)
        size_ns, error_ns = abs(age_ns), clock.error_ns
        if clock.doubt:
            self._judge_recovered_latency(message, age_ns)
        elif size_ns + error_ns < self._limit_ns or self._limit.allows((size_ns + error_ns) / NS_PER_S):
            self.latency.checked += 1
        elif self._limit.allows((size_ns - error_ns) / NS_PER_S):
            self.latency.checked += self._limit.allows(error_ns / NS_PER_S)
            self.latency.leave_open(heard.burst, heard.clock.weakness)
        else:
            self.latency.checked += 1
            age = f"{size_ns / NS_PER_S:.6f} s {'after' if age_ns > 0 else 'before'}"
            hint = _UTC_HINT if abs(size_ns / NS_PER_S - len(LEAP_DAYS)) < 1 else ""
            text = f"a Type {message.message_type} ends {age} its Z-count, should be {self._limit}{hint}"
            self.latency.fail(heard.burst, text, size_ns)

    def _judge_recovered_latency(self, message: Corrections, age_ns: int) -> None:
        """The frames were counted so as to make the usual latency lawful. That proves it only if the stamps agree."""
        heard, tally = message.heard, self.recovered_latency
        if heard.position is None:
            return
        tally.checked += 1
        error_ns = self.grid.slot_ns * (heard.slot is None)
        if not self._limit.allows((abs(age_ns) - error_ns) / NS_PER_S):
            tally.suspect(
                heard.burst, "some corrections are much older or newer than the rest, whatever the clock's offset"
            )
        elif not (
            heard.clock.bears_out_frames
            and self._limit.allows((abs(age_ns) + error_ns + heard.clock.furthest_ns) / NS_PER_S)
        ):
            tally.checked -= 1
            tally.leave_open(heard.burst, heard.clock.doubt)

    def _judge_advance(self, earlier: Corrections, later: Corrections) -> None:
        self.advance.checked += 1
        if not 0 < later.z_count - earlier.z_count < self._period // 2 and (step := self._step(earlier, later)) <= 0:
            text = f"the Z-count of Type {later.message_type} moves by {step / 10:g} s in a frame, should advance"
            _fail_if_apart(self.advance, earlier, later, text, -step)

    def _judge_agreement(
        self, type_1: Corrections, copies: list[Corrections], frame: Frame, before: Frame | None
    ) -> None:
        for type_11 in copies:
            if type_11.z_count == type_1.z_count:
                self.agreement.checked += 1
                continue
            step = self._step(type_1, type_11)
            if abs(step) * Z_COUNT_NS == self.grid.frame_ns and self._straddles(type_1, type_11, frame, before):
                continue
            self.agreement.checked += 1
            text = f"the Z-count of Type 11 is {step / 10:+g} s from that of Type 1, should be the same"
            _fail_if_apart(self.agreement, type_1, type_11, text, abs(step))

    def _straddles(self, type_1: Corrections, type_11: Corrections, frame: Frame, before: Frame | None) -> bool:
        """Whether the older message may go with one that was sent late in the frame before."""
        older, newer = (type_1, type_11) if self._step(type_1, type_11) > 0 else (type_11, type_1)
        if (older.heard.position or 0) + (older.heard.slot is not None) > (newer.heard.position or 0):
            return False
        if next(heard for heard in frame.bursts if heard is older.heard or heard is newer.heard) is newer.heard:
            reason = "Types 1 and 11 are a frame apart, and the time stamps do not confirm which was sent first"
            self.agreement.leave_open(older.heard.burst, reason)
            return True
        partners = before.corrections.get((newer.message_type, newer.measurement_type)) if before else None
        if not partners:
            if not frame.at_edge:
                self.agreement.leave_open(older.heard.burst, LOST)
            return True
        self.agreement.checked += (matched := partners[0].z_count == older.z_count)
        return matched

    def _step(self, earlier: Corrections, later: Corrections) -> int:
        return _wrapped(later.z_count - earlier.z_count, self._period)


@in_recording("B-3.6.7.2.2.1")
def test_latency(recorded: Recorded) -> Finding:
    check, recorder = recorded.broadcast.check(ZCounts), recorded.broadcast.recorder
    by_stamps, recovered = check.latency, check.recovered_latency
    if not (by_stamps.checked or recovered.checked) and (reason := recorder.without("frame")):
        return Finding(Outcome.NOT_TESTED, reason)
    if not (recovered.checked or recovered.left_open):
        return recorder.if_none_out_of_turn(recorder.of_absolute_time(by_stamps))
    faults = [recorder.of_absolute_time(by_stamps)] if by_stamps.faults else []
    return recorder.if_none_out_of_turn(combined([recovered.finding(), *faults]))


@in_recording("B-3.6.7.2.2.10.1", needs="frame")
def test_z_count_advances(recorded: Recorded) -> Finding:
    return _of_every_z_count(recorded, recorded.broadcast.check(ZCounts).advance)


@in_recording("B-3.6.7.2.2.10.2", needs="frame")
def test_types_1_and_11_share_a_z_count(recorded: Recorded) -> Finding:
    return _of_every_z_count(recorded, recorded.broadcast.check(ZCounts).agreement)


def _of_every_z_count(recorded: Recorded, tally: Tally) -> Finding:
    """A wrong Z-count may be the very reason that a burst could not be placed, so that is no random loss."""
    return recorded.broadcast.recorder.if_all_placed(recorded.finding(tally), or_lost=False)

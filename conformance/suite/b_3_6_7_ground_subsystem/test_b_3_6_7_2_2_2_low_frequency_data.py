"""The rotation of low-frequency data, and how an ephemeris change is announced (B-3.6.7.2.2.2)."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, at_most_partial
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frame_runs import longest_run
from conformance.subjects.broadcast.frames import Corrections, Frame
from conformance.subjects.broadcast.recorder.omissions import Omissions
from conformance.subjects.broadcast.stretches import Series, Stretch
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.b_3_6_7_ground_subsystem.ephemeris_changes import EphemerisChanges
from conformance.suite.builders.recorded import LOST, Recorded, in_recording
from conformance.suite.oracles.bits import glonass_ephemeris_mask
from gbas_ref.files.times import NS_PER_S
from gbas_ref.recordings.bursts import TimedBurst


@dataclass
class _Rotation:
    """One message type and measurement type. `led` is the frame in which each source last led, or else appeared."""

    frame: int
    burst: TimedBurst
    sources: frozenset[int] = frozenset()
    led: dict[int, int] = field(default_factory=dict)
    steady_since: int = 0
    turns: dict[int, Omissions] = field(default_factory=dict)


class LowFrequencyData(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        record, block = catalogue["B-3.6.7.2.2.2"], catalogue["B-3.6.4.2.4"].parameters
        self._usual, self._relaxed = record.limit("interval", "s"), record.limit("interval_during_change", "s")
        self._frame_s = self.grid.frame_ns / NS_PER_S
        self._usual_frames = int(self._usual.value / self._frame_s)
        self._invalid = block["special_codes"]["sigma_pr_gnd_m"]
        ranges = (bounds for name, bounds in block["source_ids"].items() if name != "SBAS")
        core = frozenset(source for low, high in ranges for source in range(low, high + 1))
        self._core_of = lru_cache(maxsize=1024)(core.intersection)
        untested = "no core constellation source comes first in a message"
        self.rotation, self.during_change = Tally("turn", untested), Tally("turn", untested)
        self.promptness = Tally("turn", "no source comes first twice while the sources stay the same")
        first, last = block["source_ids"]["GLONASS"]
        unjudged = range(0) if glonass_ephemeris_mask(catalogue) else range(first, last + 1)
        self.ephemerides = EphemerisChanges(record, core, unjudged, self._invalid, self.reception)
        self._rotations: dict[tuple[int, int], _Rotation] = {}

    def see(self, frames: Iterable[Frame]) -> None:
        for frame in frames:
            if (index := frame.index) is None:
                continue
            for key, messages in frame.corrections.items():
                if key[0] != 11:
                    self.ephemerides.see(frame, index, key, messages)
            for key, messages in frame.corrections.items():
                self._see_messages(frame, index, key, messages)

    def skim(self, stretch: Stretch) -> bool:
        with_crcs = [(key, series) for key, series in stretch.corrections.items() if key[0] != 11]
        if not all(self.ephemerides.is_unchanged_in(*each) for each in with_crcs):
            return False
        for key, series in with_crcs:
            self.ephemerides.see_unchanged(key, series, stretch.last)
        turns = [(key, self._rotations[key], each) for key, each in stretch.corrections.items()]
        rounds = [self._round_frames(series, stretch.first) for _, _, series in turns]
        for number in range(frames := min(max(rounds), len(stretch))):
            for key, state, series in turns:
                state.frame, state.burst = stretch.first + number, series.heard[number].burst
                self._see_turn(key, state, series.leaders[number], state.burst, [series.before])
        for (_, state, series), round_frames in zip(turns, rounds, strict=True):
            self._see_timely_turns(state, series.leaders[frames:], round_frames)
            state.frame, state.burst = stretch.last, series.heard[-1].burst
        return True

    def finish(self) -> None:
        for key, state in self._rotations.items():
            self._drop(key, state, state.sources)
            for turns in state.turns.values():
                turns.judge(self.rotation)

    def _round_frames(self, series: Series, first: int) -> int:
        """The frames after which the sources lead again in the same order and in time, or else all the frames."""
        leaders = series.leaders
        frames = len(set(leaders))
        is_plain = frames < self._usual_frames and first > self.ephemerides.changing_until
        return frames if is_plain and leaders[frames:] == leaders[:-frames] else len(leaders)

    def _see_timely_turns(self, state: _Rotation, leaders: list[int], round_frames: int) -> None:
        for leader, turns in Counter(leaders).items():
            if leader in state.led:
                state.led[leader] += turns * round_frames
                state.turns[leader].in_time += turns
                self.rotation.checked += turns
                self.promptness.checked += turns

    def _see_messages(self, frame: Frame, index: int, key: tuple[int, int], messages: list[Corrections]) -> None:
        message = messages[0]
        state = self._rotations.get(key) or self._rotations.setdefault(key, _Rotation(index, message.heard.burst))
        if index > state.frame + 1:
            self._after_gap(key, state, index)
        valid = b""
        for each in messages:
            valid += each.valid_sources(self._invalid)
        sources = self._core_of(valid)
        if sources != state.sources:
            # Half of a linked pair may have been lost.
            sources |= state.sources if message.flag and not frame.whole else frozenset()
            self._drop(key, state, state.sources - sources)
            state.led |= dict.fromkeys(sources - state.sources, index)
            for source in sources - state.turns.keys():
                state.turns[source] = self.recorder.omissions(
                    f"turn of source {source} to come first in Type {key[0]}", self._usual_frames
                )
            state.sources, state.steady_since = sources, index
        state.frame, state.burst = index, message.heard.burst
        for each in messages:
            if each.sources:
                self._see_turn(key, state, each.sources[0], each.heard.burst, messages)
        if not frame.whole:
            state.steady_since = index

    def _see_turn(
        self, key: tuple[int, int], state: _Rotation, leader: int, burst: TimedBurst, messages: list[Corrections]
    ) -> None:
        """The source comes first in a message of the latest frame, whose sources are those of `messages`."""
        if (last := state.led.get(leader)) is None:
            return
        state.led[leader] = index = state.frame
        self.rotation.checked += 1
        if index - last >= self._usual_frames:
            self._judge_wait(key, state, leader, last, index - 1)
        state.turns[leader].in_time += index - last <= self._usual_frames
        if last > state.steady_since and last > self.ephemerides.changing_until:
            self.promptness.checked += 1
            if index - last > len(messages[0].sources):
                self._judge_promptness(leader, burst, messages, index - last)

    def _after_gap(self, key: tuple[int, int], state: _Rotation, index: int) -> None:
        """Where frames were heard without the message, its rate is at fault or the station had stopped it."""
        state.steady_since = index
        if longest_run(state.frame + 1, index - 1, self.reception.broken):
            self._drop(key, state, state.sources)
            state.sources = frozenset()

    def _drop(self, key: tuple[int, int], state: _Rotation, sources: Iterable[int]) -> None:
        for source in sources:
            last = state.led.pop(source)
            if not self._usual.allows((state.frame + 1 - last) * self._frame_s):
                self._judge_wait(key, state, source, last, state.frame)

    def _judge_wait(self, key: tuple[int, int], state: _Rotation, source: int, last: int, until: int) -> None:
        """The source led no message from the frame after `last` to `until`."""
        changing = self.ephemerides.changed_between(last, until + 1)
        tally, limit = (self.during_change, self._relaxed) if changing else (self.rotation, self._usual)
        if limit.allows((until + 1 - last) * self._frame_s):
            return
        place = self.reception.burst_in(last + int(limit.value / self._frame_s), state.burst)
        wait_s = (longest_run(last + 1, until, self.reception.broken) + 1) * self._frame_s
        if limit.allows(wait_s) and changing:
            tally.leave_open(place, LOST)
        elif limit.allows(wait_s):
            state.turns[source].missed(last, until, place)
        else:
            tally.fail(
                place, f"source {source} waits {wait_s:g} s to come first in Type {key[0]}, should be {limit}", wait_s
            )

    def _judge_promptness(self, leader: int, burst: TimedBurst, messages: list[Corrections], frames: int) -> None:
        if frames > (count := len(set(b"".join(each.sources for each in messages)))):
            text = f"source {leader} waits {frames} frames to come first, among {count} sources"
            self.promptness.fail(burst, text, frames - count)


@in_recording("B-3.6.7.2.2.2", part="rotation", needs="frame")
def test_rotation(recorded: Recorded) -> Finding:
    finding = recorded.finding(recorded.broadcast.check(LowFrequencyData).rotation)
    limit = recorded.record.limit("interval", "s")
    if limit.allows(recorded.broadcast.station.normal_frames * recorded.broadcast.grid.frame_ns / NS_PER_S):
        return at_most_partial(finding, f"the recording is too short to show a wait of more than {limit.value:g} s")
    return finding


@in_recording("B-3.6.7.2.2.2", part="announcement", needs="frame")
def test_announcement_of_a_new_ephemeris(recorded: Recorded) -> Finding:
    data = recorded.broadcast.check(LowFrequencyData)
    waits = data.during_change
    return recorded.finding(data.ephemerides.announcement, *([waits] if waits.faults or waits.left_open else []))


@in_recording("B-3.6.7.2.2.2", part="crc-without-iod", needs="frame")
def test_new_crc_under_the_same_iod(recorded: Recorded) -> Finding:
    finding = recorded.finding(recorded.broadcast.check(LowFrequencyData).ephemerides.crc_without_iod)
    return at_most_partial(finding, "a recording shows only the changes of CRC that the station broadcasts")


@in_recording("B-3.6.7.2.2.2.1", needs="frame")
def test_sources_lead_as_often_as_they_can(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(LowFrequencyData).promptness)

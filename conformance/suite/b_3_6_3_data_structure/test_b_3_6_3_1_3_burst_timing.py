"""Where each burst lies in its slot (B-3.6.3.1.1, B-3.6.3.1.3)."""

from collections.abc import Iterable

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, Outcome, at_most_partial
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.clock import MS, Clock, duration_ns, duration_text
from conformance.subjects.broadcast.frames import Frame, StationBurst
from conformance.subjects.broadcast.recorder.stamps import from_slot_start
from conformance.subjects.broadcast.spacing import Spacing
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.recorded import Recorded, in_recording

# An assumption: the recorder is within 43 km (23 NM) of the transmitter.
LONGEST_PROPAGATION_NS = 143_000
_HINT = "if the recorder's clock is at fault, give --recording-delay or --recording-time-error"
_DISTANT = "bursts are late by no more than distance from the transmitter could explain; give --recording-delay"
_OFF_THE_SLOTS = "bursts do not start with the slots, which an error in the recorder's time could explain"
_LEAST_OUT_OF_STEP = 3


class BurstTiming(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        start = catalogue["B-3.6.3.1.3.2"]
        self._nominal_ns: int = round(start.parameters["nominal_start_us"] * 1000)
        self._tolerance_ns = round(start.limit("start_error", "us").value * 1000)
        self._ramp_down_ns: int = round(catalogue["B-3.6.3.1.3.1"].parameters["burst_timing_us"]["ramp_down"] * 1000)
        self._previous_offset_ns: int | None = None
        self.on_grid, self.fit, self.start = Tally("burst"), Tally("burst"), Tally("burst")
        self._spacing, self.in_step = Spacing(self.grid), Tally("burst")

    def see(self, frames: Iterable[Frame]) -> None:
        self._judge([heard for frame in frames for heard in frame.bursts])

    def skim(self, stretch: Stretch) -> bool:
        clock, offsets_ns = stretch.clock, from_slot_start(stretch.stamps_ns, self.grid)
        extremes_ns, size = (int(offsets_ns.min()), int(offsets_ns.max())), int(stretch.sizes.max())
        if clock.is_fine and not clock.doubt and all(self._is_plain(each, size, clock) for each in extremes_ns):
            self._count(len(offsets_ns))
            self._previous_offset_ns = int(offsets_ns[-1])
        else:
            self._judge(stretch.bursts)
        return True

    def _judge(self, bursts: list[StationBurst]) -> None:
        slot_ns, half_ns, plain = self.grid.slot_ns, self.grid.slot_ns // 2, 0
        for heard in bursts:
            if heard.burst.signal and heard.blocks:
                self._judge_spacing(heard)
            clock = heard.clock
            if heard.time_ns is None or not heard.blocks or not clock.is_fine:
                continue
            if clock.doubt and heard.stamp_ns >= clock.first_gap_ns:
                continue
            offset_ns = (heard.stamp_ns + half_ns) % slot_ns - half_ns
            if self._is_plain(offset_ns, len(heard.burst.data), clock):
                plain += 1
            else:
                self._judge_start(heard, offset_ns)
                self._judge_fit(heard, offset_ns)
            self._previous_offset_ns = offset_ns
        self._count(plain)

    def _is_plain(self, offset_ns: int, size: int, clock: Clock) -> bool:
        """Whether a burst is on time and within its slot, whatever the clock's error."""
        is_on_time = abs(offset_ns - self._nominal_ns) + clock.error_ns <= self._tolerance_ns
        return is_on_time and offset_ns + clock.error_ns + duration_ns(size) + self._ramp_down_ns <= self.grid.slot_ns

    def _count(self, bursts: int) -> None:
        for tally in (self.on_grid, self.fit, self.start):
            tally.checked += bursts

    def _judge_spacing(self, heard: StationBurst) -> None:
        """A station's antennas may be at different distances from the recorder."""
        for burst, off_ns in self._spacing.out_of_step_ns(heard.burst):
            self.in_step.checked += 1
            if off_ns > 2 * self._tolerance_ns + LONGEST_PROPAGATION_NS:
                text = (
                    f"by the sample clock, a burst is {duration_text(off_ns, 2)} or more out of step with those around"
                    f" it, and each should start within {duration_text(self._tolerance_ns)} of its time"
                )
                self.in_step.fail(burst, text, off_ns)

    def _judge_start(self, heard: StationBurst, offset_ns: int) -> None:
        excess_ns = abs(offset_ns - self._nominal_ns) - self._tolerance_ns
        error_ns = heard.clock.error_ns
        if excess_ns > error_ns + (self._propagation_ns() if offset_ns > self._nominal_ns else 0):
            limit = f"{duration_text(self._nominal_ns)} ± {duration_text(self._tolerance_ns)}"
            text = f"a burst starts {duration_text(offset_ns)} into its slot, should be {limit} ({_HINT})"
            self.start.fail(heard.burst, text, excess_ns)
        elif excess_ns > -error_ns:
            self.start.leave_open(heard.burst, _DISTANT if excess_ns > error_ns else heard.clock.weakness)
        self.start.checked += error_ns <= self._tolerance_ns or excess_ns > error_ns

    def _propagation_ns(self) -> int:
        """Distance changes slowly, so it explains no more lateness than the burst before showed."""
        if self.broadcast.settings.delay_ns is not None:
            return 0
        if self._previous_offset_ns is None:
            return LONGEST_PROPAGATION_NS
        return min(max(self._previous_offset_ns - self._nominal_ns, 0), LONGEST_PROPAGATION_NS)

    def _judge_fit(self, heard: StationBurst, offset_ns: int) -> None:
        slot_ns, error_ns = self.grid.slot_ns, heard.clock.error_ns
        length_ns = duration_ns(len(heard.burst.data)) + self._ramp_down_ns
        over_ns = offset_ns % slot_ns + length_ns - slot_ns
        outside_ns = max(min(over_ns, -offset_ns % slot_ns or over_ns), length_ns - slot_ns + error_ns)
        self.fit.checked += 1
        self.on_grid.checked += 1
        if outside_ns > error_ns:
            text = f"a burst of {duration_text(length_ns)} lies {duration_text(outside_ns)} outside its slot, limit 0"
            self.fit.fail(heard.burst, text, outside_ns)
        elif over_ns > -error_ns or 0 <= offset_ns < error_ns:
            self.fit.leave_open(heard.burst, heard.clock.weakness)
        beyond_ns = abs(offset_ns - self._nominal_ns) - self._tolerance_ns - LONGEST_PROPAGATION_NS
        if beyond_ns > error_ns:
            if outside_ns > error_ns:
                text = f"a burst starts {duration_text(offset_ns)} from the start of a slot, and runs across one"
                self.on_grid.fail(heard.burst, text, abs(offset_ns))
            else:
                self.on_grid.leave_open(heard.burst, "bursts lie within slots, but do not start with them")
        elif beyond_ns > (0 if heard.burst.signal else MS):
            self.on_grid.leave_open(heard.burst, _OFF_THE_SLOTS)


@in_recording("B-3.6.3.1.1", of_any_block=True)
def test_bursts_keep_to_the_slots(recorded: Recorded) -> Finding:
    return _as_far_as_stamps_allow(recorded, recorded.broadcast.check(BurstTiming).on_grid)


@in_recording("B-3.6.3.1.3.1", of_any_block=True)
def test_a_burst_fits_its_slot(recorded: Recorded) -> Finding:
    return _as_far_as_stamps_allow(recorded, recorded.broadcast.check(BurstTiming).fit)


@in_recording("B-3.6.3.1.3.2", of_any_block=True)
def test_start_of_a_burst(recorded: Recorded) -> Finding:
    timing = recorded.broadcast.check(BurstTiming)
    finding, strays = _as_far_as_stamps_allow(recorded, timing.start), timing.in_step.faults
    is_habit = strays.count >= _LEAST_OUT_OF_STEP and strays.are_many_of(timing.in_step.checked)
    return timing.in_step.finding() if is_habit and finding.outcome != Outcome.FAIL else finding


def _as_far_as_stamps_allow(recorded: Recorded, tally: Tally) -> Finding:
    recorder = recorded.broadcast.recorder
    coarse = [clock.doubt or clock.weakness for clock in recorder.clocks if not clock.is_fine or not clock.gives_frames]
    finding = recorder.of_absolute_time(tally)
    if coarse and finding.outcome == Outcome.NOT_TESTED:
        return Finding(Outcome.NOT_TESTED, coarse[0])
    return at_most_partial(finding, f"in part of the recording, {coarse[0]}") if coarse else finding

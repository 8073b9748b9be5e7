"""The one place where checks learn what the recorder can and cannot show."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

from conformance.core.findings import Finding, Outcome, at_most_partial
from conformance.messages.decoder import Decoder
from conformance.subjects.broadcast.clock import Clock, Grid
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.reception import Reception
from conformance.subjects.broadcast.recorder import ordering
from conformance.subjects.broadcast.recorder.landmarks import frames_old_by_steady_stamps
from conformance.subjects.broadcast.recorder.lines import FileLines, LineFaults
from conformance.subjects.broadcast.recorder.omissions import Omissions
from conformance.subjects.broadcast.recorder.settings import Settings
from conformance.subjects.broadcast.recorder.timing import FileTiming
from conformance.subjects.broadcast.tally import Tally

OfStation = Callable[[list[StationBurst]], list[StationBurst]]

_BURSTS_FOR_AGE = 200
_LOST_AT_START = (
    "if every burst is early, samples may have been lost before the first burst, which the file cannot show;"
    " if so, correct --iq-start or leave out --recording-time-error"
)


class RecorderModel:
    """It has a clock for each file, what was wrong with the `lines`, and the `reception` of each frame."""

    def __init__(self, files: Sequence[RecordingFile], grid: Grid, decoder: Decoder, settings: Settings) -> None:
        self._files, self._grid, self.settings = files, grid, settings
        self.lines = LineFaults()
        frames_old = cache(self._frames_old)
        self._timings = [FileTiming(file, grid, decoder, settings, self.lines, frames_old) for file in files]
        self.reception = Reception(grid, settings.loss, [timing.unsure_frames for timing in self._timings])

    @property
    def clocks(self) -> list[Clock]:
        return [timing.clock for timing in self._timings]

    def batches(self, of_station: OfStation) -> Iterator[list[StationBurst]]:
        """The station's bursts in time order, each with its frame and slot as far as those are known."""
        streams = [
            ordering.FileStream.starting(self._start_ns(file), timing.placed(self._read(file, timing, of_station)))
            for file, timing in zip(self._files, self._timings, strict=True)
        ]
        return ordering.in_time_order(streams, self.lines)

    def omissions(self, what: str, window: int, pieces: int = 1) -> Omissions:
        """Where to note the gaps in something that is due once in every `window` frames."""
        return Omissions(what, window, self.reception, pieces)

    def without(self, what: str) -> str:
        """Why no burst has a known `what`: "frame" or "slot". Empty if some have."""
        known = any(clock.gives_slots if what == "slot" else clock.gives_frames for clock in self.clocks)
        return "" if known else self.clocks[0].weakness

    @property
    def slots_are_confirmed(self) -> bool:
        """Whether the stamps say which slot is which. Otherwise the letters rest on the station's own SSID."""
        return all(clock.bears_out_slots for clock in self.clocks) and not self.reception.bursts_without_slots

    def if_slots_are_confirmed(self, finding: Finding) -> Finding:
        if self.slots_are_confirmed:
            return self.if_none_out_of_turn(self._with_doubt_of_start(finding))
        reason = "only the station's own SSID tells which slot is which; the time stamps do not confirm it"
        advice = "; say what they mark with --stamped-at" if any(each.may_mark_ends for each in self.clocks) else ""
        return at_most_partial(finding, reason + advice)

    def if_no_slot_was_missed(self, finding: Finding) -> Finding:
        """For rules on the use of each slot, which need the letters only where the slot group is left."""
        if self.reception.bursts_without_slots:
            return at_most_partial(finding, "in part of the recording, the time stamps do not tell the slots")
        if self.reception.leaves_slot_group and not self.slots_are_confirmed:
            return at_most_partial(finding, "the bursts do not fit the slot group, so which slot is which is not known")
        if not any(clock.misses_slots for clock in self.clocks):
            return finding
        reason = "the stamps of some bursts leave the usual slots, and the station may have moved them"
        return at_most_partial(finding, f"{reason}; if the clock keeps UTC, give --recording-time-error")

    def if_all_placed(self, finding: Finding, or_lost: bool = True) -> Finding:
        """With `or_lost`, the loss that the user states covers bursts that were logged but could not be placed."""
        if not self.lines.unplaced or (or_lost and self.settings.loss):
            return self.if_none_out_of_turn(finding)
        return at_most_partial(finding, f"a burst's stamp fits no frame ({self.lines.unplaced})")

    def if_none_out_of_turn(self, finding: Finding) -> Finding:
        """Such bursts are no random loss: they may be just the ones that break the rule."""
        if not self.lines.unexplained:
            return finding
        reason = "a burst fits none of the usual slots, and the station may have sent it out of turn"
        return at_most_partial(finding, f"{reason} ({self.lines.unexplained})")

    def if_none_resent(self, finding: Finding) -> Finding:
        if not self.lines.perhaps_resent:
            return finding
        reason = "a line repeats another, and the station may have sent it twice"
        return at_most_partial(finding, f"{reason} ({self.lines.perhaps_resent})")

    def of_absolute_time(self, tally: Tally) -> Finding:
        """Faults that were counted before their clock showed itself unsteady prove nothing."""
        doubts = [clock.doubt for clock in self.clocks if clock.doubt]
        finding = tally.finding()
        if 2 * tally.faults.count > tally.checked:
            finding = self._with_doubt_of_start(finding)
        if not doubts:
            unplaced = self.lines.unplaced
            return at_most_partial(finding, f"a burst's start is not known ({unplaced})") if unplaced else finding
        reason = doubts[0]
        unsteady = [clock.file for clock in self.clocks if clock.doubt and not clock.first_gap_ns]
        if len(unsteady) == len(self.clocks) or finding.outcome == Outcome.NOT_TESTED:
            return Finding(Outcome.NOT_TESTED, reason)
        if tally.faults and all(burst.file in unsteady for burst in tally.faults.first):
            return Finding(Outcome.PARTIAL, f"in part of the recording, {reason}")
        return at_most_partial(finding, f"in part of the recording, {reason}")

    def _with_doubt_of_start(self, finding: Finding) -> Finding:
        """Nothing in an I/Q file tells such a loss from a station that is early, so the failure stands."""
        if finding.outcome != Outcome.FAIL or not any(file.is_vouched for file in self._files):
            return finding
        return replace(finding, message=f"{finding.message}; {_LOST_AT_START}")

    def _frames_old(self) -> int:
        """Corrections are taken to be under a frame old, unless another recorder's steady stamps say otherwise."""
        for file, timing in zip(self._files, self._timings, strict=True):
            if file.is_vouched is None and not timing.clock.doubt:
                first = list(islice(file.bursts(lambda _: None), _BURSTS_FOR_AGE))
                frames = frames_old_by_steady_stamps(first, self._grid, timing.reader, self.settings.delay_ns or 0)
                if frames is not None:
                    return frames
        return 0

    def _start_ns(self, file: RecordingFile) -> int | None:
        if len(self._files) == 1 or (start_ns := file.start_ns()) is None:
            return None
        # No zone is further ahead of UTC than this.
        return start_ns - (14 * 3600 * 10**9 if self.settings.time_zone else 0)

    def _read(self, file: RecordingFile, timing: FileTiming, of_station: OfStation) -> Iterator[list[StationBurst]]:
        lines = FileLines(file, self._grid, self.settings, self.lines, timing.reader)
        bursts = lines.bursts()
        timing.has_a_line_for_each_block = lines.blocks_have_own_stamps
        while batch := list(islice(bursts, ordering.BATCH_BURSTS)):
            own = of_station(batch)
            if self.settings.loss != 0:
                lines.mend_ssids(own)
            yield own

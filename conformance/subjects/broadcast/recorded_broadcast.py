"""One pass over a recording, in memory that does not grow with its length."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TypeVar

from conformance.catalogue.catalogue import Catalogue
from conformance.messages.decoder import decoder_of
from conformance.subjects.broadcast.checks import BroadcastCheck, Checks, SignalCheck
from conformance.subjects.broadcast.clock import Grid
from conformance.subjects.broadcast.corrected_sources import CorrectedSources
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.frame_runs import longest_run
from conformance.subjects.broadcast.frames import Frame, StationBurst
from conformance.subjects.broadcast.framing import Framer
from conformance.subjects.broadcast.recorder.chance import NEGLIGIBLE
from conformance.subjects.broadcast.recorder.model import RecorderModel
from conformance.subjects.broadcast.recorder.settings import Settings as Settings
from conformance.subjects.broadcast.signals import SignalQuality
from conformance.subjects.broadcast.station_data import StationData
from conformance.subjects.broadcast.station_filter import StationFilter
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import Occurrences
from conformance.subjects.broadcast.timeline import Timeline
from gbas_ref.errors import InputError
from gbas_ref.recordings.bursts import TimedBurst

_BATCHES_BETWEEN_COLLECTIONS = 100

_Check = TypeVar("_Check", bound=BroadcastCheck)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The pass makes millions of short-lived objects, and looking for cycles among them takes a fifth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class RecordedBroadcast:
    """What a station sent, what the recorder missed of it, and the suite's checks once they have followed it."""

    def __init__(
        self, files: Sequence[RecordingFile], catalogue: Catalogue, settings: Settings, checks: Checks
    ) -> None:
        self.catalogue, self.settings = catalogue, settings
        self.bursts = 0
        self.first: TimedBurst | None = None
        self.last: TimedBurst | None = None
        self._is_timed = False
        try:
            self._prepare(files, settings, checks)
        except (LookupError, TypeError, AttributeError, StopIteration) as error:
            raise InputError(f"the records lack a parameter that recordings need ({error!r})") from error
        with _collector_paused():
            self._read()

    def check(self, kind: type[_Check]) -> _Check:
        found = self._checks[kind]
        assert isinstance(found, kind)
        return found

    @cached_property
    def signal_checks(self) -> dict[type[SignalCheck], SignalCheck]:
        return {kind: kind(self.catalogue[kind.clause]) for kind in self._signal_kinds}

    @property
    def all_heard(self) -> bool:
        """Whether every message would have come round: in frames heard whole, or in more than loss could hide."""
        return self.reception.longest_whole >= self.cycle_frames or self.rules_out_loss

    @property
    def rules_out_loss(self) -> bool:
        """Whether a message that is due in every cycle of frames cannot have been lost each time."""
        reception = self.reception
        cycles = (reception.last - reception.first + 1) // self.cycle_frames
        complete = longest_run(reception.first, reception.last, reception.broken, reception.with_room)
        return complete >= self.cycle_frames or (cycles > 0 and reception.worst_loss**cycles < NEGLIGIBLE)

    def sent(self, message_type: int) -> Occurrences:
        """The normal blocks of a type."""
        return self.station.blocks.get((self.normal_identifier, message_type), Occurrences())

    def _prepare(self, files: Sequence[RecordingFile], settings: Settings, checks: Checks) -> None:
        catalogue = self.catalogue
        self.grid = Grid.of(catalogue)
        self.normal_identifier: int = catalogue["B-3.6.3.4.1"].parameters["normal_identifier"]
        rates = catalogue["B-3.6.7.2.1.1.5"].parameters["rates"].values()
        self.cycle_frames: int = max(row.get("at_least_once_in_frames", 0) for row in rates)
        self.recorder = RecorderModel(files, self.grid, decoder_of(catalogue), settings)
        self.reception = self.recorder.reception
        self.station_filter = StationFilter(catalogue, settings.station)
        self._framer = Framer(catalogue, self.grid, self.recorder.lines)
        self.station, self.corrections = StationData(), CorrectedSources(catalogue)
        self.timeline, self.signals = Timeline(self.grid), SignalQuality()
        self._checks = {kind: kind(self) for kind in checks if issubclass(kind, BroadcastCheck)}
        self._signal_kinds = [kind for kind in checks if issubclass(kind, SignalCheck) and kind.clause in catalogue]

    def _read(self) -> None:
        for number, own in enumerate(self.recorder.batches(self.station_filter.of_station), start=1):
            if number % _BATCHES_BETWEEN_COLLECTIONS == 0:
                gc.collect(0)
            self._see_bursts(own)
            self._see_frames(self._framer.frames(own))
        self.station_filter.check_choice()
        self._see_frames([self._framer.last_frames()])
        self.reception.finish()
        self.station.finish()
        for check in self._checks.values():
            check.finish()

    def _see_bursts(self, own: list[StationBurst]) -> None:
        bursts = [each.burst for each in own]
        self.bursts += len(bursts)
        if own[-1].time_ns is not None:
            if not self._is_timed:
                self.first = next(each.burst for each in own if each.time_ns is not None)
            self.last, self._is_timed = bursts[-1], True
        elif not self._is_timed:
            self.first, self.last = self.first or bursts[0], bursts[-1]
        for check in self._checks.values():
            check.see_bursts(own)
        for measured in self.signals.measured_among(bursts):
            for signal_check in self.signal_checks.values():
                signal_check.see(measured)

    def _see_frames(self, parts: list[list[Frame] | Stretch]) -> None:
        for part in self.reception.see(parts):
            if isinstance(part, Stretch):
                others = part.others
                self.station.see_stretch(part)
                self.timeline.see_stretch(part)
            else:
                others = [other for frame in part for other in frame.others]
                for facts in (self.station, self.corrections, self.timeline):
                    facts.see(part)
            self.station.see_others(others)
            for check in self._checks.values():
                if not (isinstance(part, Stretch) and check.skim(part)):
                    check.see(part)
                check.see_others(others)

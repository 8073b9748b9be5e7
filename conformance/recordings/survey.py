"""One pass over a recording, in memory that does not grow with its length."""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from conformance.catalogue.catalogue import Catalogue
from conformance.discovery import modules_of
from conformance.recordings.clock import Grid
from conformance.recordings.files import RecordingFile
from conformance.recordings.framing import Framer
from conformance.recordings.heard import Frame
from conformance.recordings.ordering import Span
from conformance.recordings.reception import Reception
from conformance.recordings.rules.correction_content import CorrectionContent
from conformance.recordings.rules.low_frequency import LowFrequency
from conformance.recordings.rules.pairs import Companions, Pairs
from conformance.recordings.rules.rates import Rates
from conformance.recordings.rules.rule import Rule
from conformance.recordings.rules.slots import Slots
from conformance.recordings.rules.station import Station
from conformance.recordings.rules.timeline import Timeline
from conformance.recordings.rules.timing import Occupancy, Timing
from conformance.recordings.rules.z_counts import ZCounts
from conformance.recordings.sorting import Sorter
from conformance.recordings.tally import Sightings
from gbas_ref.errors import InputError
from gbas_ref.recordings.bursts import TimedBurst

_BATCHES_BETWEEN_COLLECTIONS = 20

_Rule = TypeVar("_Rule", bound=Rule)


@dataclass(frozen=True)
class Settings:
    """`delay_ns` is how much later than the transmission a time stamp is, where the user knows it."""

    station: str | None = None
    delay_ns: int | None = None
    time_error_ns: int = 0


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


class Survey:
    def __init__(self, files: Sequence[RecordingFile], catalogue: Catalogue, settings: Settings) -> None:
        self.catalogue = catalogue
        self.bursts = 0
        self.first: TimedBurst | None = None
        self.last: TimedBurst | None = None
        try:
            self._prepare(files, settings)
        except (LookupError, TypeError, AttributeError, StopIteration) as error:
            raise InputError(f"the records lack a parameter that recordings need ({error!r})") from error
        with _collector_paused():
            self._read()

    @property
    def all_heard(self) -> bool:
        """Whether enough frames running were heard whole for every message to have come round."""
        return self.reception.longest_whole >= self.cycle_frames

    def sent(self, message_type: int) -> Sightings:
        """The normal blocks of a type."""
        return self.station.blocks.get((self.normal_identifier, message_type), Sightings())

    def without(self, what: str) -> str:
        """Why no burst has a known `what`: "frame" or "slot". Empty if some have."""
        clocks = self.span.clocks
        known = any(clock.gives_slots if what == "slot" else clock.gives_frames for clock in clocks)
        return "" if known else clocks[0].weakness

    def _prepare(self, files: Sequence[RecordingFile], settings: Settings) -> None:
        catalogue = self.catalogue
        self.grid = Grid.of(catalogue)
        self.normal_identifier: int = catalogue["B-3.6.3.4.1"].parameters["normal_identifier"]
        rates = catalogue["B-3.6.7.2.1.1.5"].parameters["rates"].values()
        self.cycle_frames: int = max(row.get("at_least_once_in_frames", 0) for row in rates)
        self.span = Span(files, self.grid, settings.delay_ns or 0, settings.time_error_ns)
        self.sorter, self.framer = Sorter(catalogue, settings.station), Framer(catalogue, self.grid)
        self.reception = Reception(self.grid)
        self._rules: list[Rule] = []
        self.timing, self.occupancy, self.slots = self._add(Timing), self._add(Occupancy), self._add(Slots)
        self.timing.delay_is_known = settings.delay_ns is not None
        self.rates, self.z_counts, self.low_frequency = self._add(Rates), self._add(ZCounts), self._add(LowFrequency)
        self.pairs, self.companions = self._add(Pairs), self._add(Companions)
        self.station, self.corrections = self._add(Station), self._add(CorrectionContent)
        self.timeline = self._add(Timeline)
        self.watchers: list[Any] = [each.Watcher(catalogue) for each in modules_of("conformance.recordings.watchers")]

    def _add(self, kind: type[_Rule]) -> _Rule:
        self._rules.append(rule := kind(self.catalogue, self.grid, self.reception))
        return rule

    def _read(self) -> None:
        for number, batch in enumerate(self.span.batches(), start=1):
            if number % _BATCHES_BETWEEN_COLLECTIONS == 0:
                gc.collect(0)
            if not (own := self.sorter.of_station(batch)):
                continue
            bursts = [heard.burst for heard in own]
            self.bursts, self.first, self.last = self.bursts + len(bursts), self.first or bursts[0], bursts[-1]
            for watcher in self.watchers:
                watcher.see(bursts)
            self._see(self.framer.frames(own))
        self.sorter.check_choice()
        self._see(self.framer.last_frames())
        self.reception.finish()
        for rule in self._rules:
            rule.finish()
        sound: Counter[int] = Counter()
        for (_, kind), seen in self.station.blocks.items():
            sound[kind] += seen.count
        self.sorter.bad_blocks.finish(self.bursts, sound)

    def _see(self, frames: list[Frame]) -> None:
        self.reception.see(frames)
        for rule in self._rules:
            rule.see(frames)

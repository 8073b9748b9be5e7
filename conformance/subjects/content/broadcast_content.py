"""Everything that follows the content of a broadcast while it is read."""

from collections.abc import Iterable

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frames import Frame
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.content.anomalies import Anomalies
from conformance.subjects.content.batches import Batches
from conformance.subjects.content.changes import DataChanges
from conformance.subjects.content.ephemeris_use import EphemerisUse
from conformance.subjects.content.history import History
from conformance.subjects.content.integrity import Integrity
from conformance.subjects.content.motion import Motion
from conformance.subjects.content.tables import CorrectionTable


class BroadcastContent(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        constellation_of = self.broadcast.corrections.constellation_of
        self.changes, self.batches, self.history = DataChanges(catalogue), Batches(catalogue), History()
        self.anomalies = Anomalies()
        self.integrity = Integrity(catalogue, constellation_of, self.anomalies)
        self.ephemerides = EphemerisUse(constellation_of, self.anomalies)
        self._motion = Motion(catalogue, constellation_of, self.anomalies)

    def see(self, frames: Iterable[Frame]) -> None:
        self.changes.see(frames)
        self._see_tables(self.batches.see(frames))

    def skim(self, stretch: Stretch) -> bool:
        self.changes.see_others(stretch.others)
        self._see_tables(self.batches.see_stretch(stretch))
        return True

    def finish(self) -> None:
        self._see_tables(self.batches.last())

    def _see_tables(self, tables: list[CorrectionTable]) -> None:
        if tables and len(tables[0].epochs.sources):
            for follower in (self.integrity, self.ephemerides, self._motion, self.history):
                follower.see(tables)

"""The two kinds of check that follow a broadcast while it is read. The suite defines them beside their clauses."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, ClassVar

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.subjects.broadcast.frames import Frame, OtherMessage, StationBurst
from conformance.subjects.broadcast.signals import Measured
from conformance.subjects.broadcast.stretches import Stretch

if TYPE_CHECKING:
    from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast


class BroadcastCheck:
    """It is given the broadcast a batch at a time, and keeps tallies in memory that does not grow."""

    def __init__(self, broadcast: "RecordedBroadcast") -> None:
        self.broadcast, self.grid, self.reception = broadcast, broadcast.grid, broadcast.reception
        self.recorder = broadcast.recorder
        self.prepare(broadcast.catalogue)

    def prepare(self, catalogue: Catalogue) -> None:
        """Take the limits from the records, and set up the tallies."""

    def see_bursts(self, bursts: list[StationBurst]) -> None:
        """The station's bursts as they were recorded, with the damaged ones that may be its own."""

    def see(self, frames: Iterable[Frame]) -> None:
        """The same bursts, gathered into frames."""

    def skim(self, stretch: Stretch) -> bool:
        """Come to just what `see` would, without gathering the frames. Or change nothing, and answer False."""
        return False

    def see_others(self, others: list[OtherMessage]) -> None:
        """The normal blocks again, less the corrections and Type 3."""

    def finish(self) -> None:
        """Judge what is still open when the recording ends."""


class SignalCheck:
    """It is given what was measured of each burst in an I/Q recording. It is made from the record of its `clause`."""

    clause: ClassVar[str]
    is_harmed_by_distortion: ClassVar[bool] = True

    def __init__(self, record: Record) -> None:
        """Take the limits from the record."""

    def see(self, measured: Measured) -> None:
        raise NotImplementedError

    def finding(self) -> Finding:
        raise NotImplementedError


Checks = Sequence[type[BroadcastCheck] | type[SignalCheck]]

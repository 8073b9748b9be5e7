"""What all rules have in common."""

from conformance.catalogue.catalogue import Catalogue
from conformance.recordings.clock import Grid
from conformance.recordings.heard import Frame
from conformance.recordings.reception import Reception

LOST = "a recorder's dropout cannot be told from a station's omission where bursts are missing or damaged"
STOPPED = "the station stopped its corrections and went on broadcasting, as it may in a monitor action"


class Rule:
    def __init__(self, catalogue: Catalogue, grid: Grid, reception: Reception) -> None:
        self.grid, self.reception = grid, reception
        self.prepare(catalogue)

    def prepare(self, catalogue: Catalogue) -> None:
        """Take the limits from the records, and set up the tallies."""
        raise NotImplementedError

    def see(self, frames: list[Frame]) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """Judge what is still open when the recording ends."""

"""B-3.6.4.4 and B-3.6.6: the filler of Type 3 in a recording."""

from collections.abc import Iterable

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding
from conformance.messages.blocks import HEADER_BYTES
from conformance.messages.crc import CRC_BYTES
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frames import Frame
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.recorded import Recorded, in_recording


class NullFiller(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        self._fillers = [bytes([octet]) for octet in catalogue["B-3.6.4.4.2"].parameters["filler_octets"]]
        self.messages = Tally("Type 3 message")

    def see(self, frames: Iterable[Frame]) -> None:
        nulls = [null for frame in frames for null in frame.nulls]
        self.messages.checked += len(nulls)
        if wrong := {block for block in {block for _, block in nulls} if not self._is_filled(block)}:
            for heard, block in nulls:
                if block in wrong:
                    self.messages.fail(heard.burst, "the filler is not ones and zeros by turns")

    def skim(self, stretch: Stretch) -> bool:
        if not all(map(self._is_filled, stretch.nulls)):
            return False
        self.messages.checked += stretch.nulls.total()
        return True

    def _is_filled(self, block: bytes) -> bool:
        filler = block[HEADER_BYTES:-CRC_BYTES]
        return any(filler == octet * len(filler) for octet in self._fillers)


@in_recording("B-3.6.4.4.2")
@in_recording("B-3.6.6", part="type-3")
def test_filler(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(NullFiller).messages)

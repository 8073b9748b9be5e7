"""B-3.6.4.6 and B-3.6.6: what Type 5 holds in a recording."""

from collections.abc import Iterator

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding
from conformance.messages.values import Type5
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frames import OtherMessage
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.field_ranges import FieldRanges
from conformance.suite.builders.recorded import Recorded, in_recording


class Type5Content(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        self._ranges = FieldRanges(catalogue)
        self.messages = Tally("Type 5 message")

    def see_others(self, others: list[OtherMessage]) -> None:
        for heard, block, message in others:
            if block[4] == 5 and message:
                self.messages.checked += 1
                for fault in self._faults(message) if isinstance(message, Type5) else [str(message)]:
                    self.messages.fail(heard.burst, fault)

    def _faults(self, message: Type5) -> Iterator[str]:
        yield from self._ranges.faults("type-5", message)
        for sources in (message.impacted_sources, *(each.impacted_sources for each in message.obstructed_approaches)):
            for source in sources:
                if source.ranging_source_id not in self.broadcast.corrections.constellation_of:
                    yield f"ranging source ID {source.ranging_source_id} is spare or reserved"


@in_recording("B-3.6.4.6")
@in_recording("B-3.6.6", part="type-5")
def test_type_5(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(Type5Content).messages)

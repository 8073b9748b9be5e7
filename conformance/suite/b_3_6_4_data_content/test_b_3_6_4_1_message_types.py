"""B-3.6.4.1: the message types in a recording."""

from conformance.core.findings import Finding, Outcome
from conformance.suite.b_3_6_3_data_structure.test_b_3_6_3_4_recorded_blocks import each_block
from conformance.suite.b_3_6_4_data_content.test_b_3_6_4_6_recorded_type_5 import Type5Content
from conformance.suite.builders.recorded import Recorded, in_recording


@in_recording("B-3.6.4.1", part="coding")
def test_type_numbers(recorded: Recorded) -> Finding:
    """A message under another type's number would not have that type's structure."""
    structure = [*recorded.broadcast.station.structure.values(), recorded.broadcast.check(Type5Content).messages]
    if any(tally.faults for tally in structure):
        return Finding(Outcome.PARTIAL, "not every message has the structure of its type")
    return recorded.finding(each_block(recorded, lambda *_: ""))


@in_recording("B-3.6.4.1", part="content")
def test_no_spare_type(recorded: Recorded) -> Finding:
    defined, normal = (
        {int(each) for each in recorded.record.parameters["message_types"]},
        recorded.broadcast.normal_identifier,
    )
    return recorded.finding(
        each_block(
            recorded, lambda code, kind: "" if kind in defined or code != normal else f"message type {kind} is spare"
        )
    )

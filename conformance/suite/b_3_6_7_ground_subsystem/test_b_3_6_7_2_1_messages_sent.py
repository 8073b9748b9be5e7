"""Which messages and additional data blocks are broadcast (B-3.6.7.2.1.1.1 to B-3.6.7.2.1.1.3)."""

from conformance.core.findings import Finding, at_most_partial, combined
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.b_3_6_7_ground_subsystem.table_b_75a import listed_for_class, number_in
from conformance.suite.builders.messages_sent import either, has_block, has_service_data, has_type
from conformance.suite.builders.recorded import Recorded, in_recording


@in_recording("B-3.6.7.2.1.1.1")
def test_message_types_of_the_class(recorded: Recorded) -> Finding:
    findings = [_has(recorded, name) for name in listed_for_class(recorded, "required")]
    allowed = Tally("block")
    allowed.checked = recorded.broadcast.station.sound_blocks
    for name in listed_for_class(recorded, "forbidden"):
        allowed.fail_all(
            recorded.broadcast.sent(number_in(name)),
            f"Type {number_in(name)} is not allowed for {recorded.target.name}",
        )
    if choices := listed_for_class(recorded, "exactly_one_of"):
        findings.append(either(*(_has(recorded, name) for name in choices)))
        if all(sent := [recorded.broadcast.sent(number_in(name)) for name in choices]):
            both = " and ".join(str(number_in(name)) for name in choices)
            allowed.fail_all(min(sent, key=lambda seen: seen.count), f"Types {both} are both broadcast, should be one")
    return combined([*findings, *([recorded.finding(allowed)] if allowed.faults else [])])


@in_recording("B-3.6.7.2.1.1.2")
def test_type_2_is_sent(recorded: Recorded) -> Finding:
    blocks = [name for name in listed_for_class(recorded, "required") if name.startswith("block")]
    if recorded.target.conditions.get("positioning"):
        blocks.append("block-1")
    if recorded.target.conditions.get("authentication"):
        blocks.append("block-4")
    return combined([has_type(recorded, 2), *(_has(recorded, name) for name in blocks)])


@in_recording("B-3.6.7.2.1.1.3", part="broadcast")
def test_fas_blocks_are_sent(recorded: Recorded) -> Finding:
    if recorded.target.name in ("FAST A", "FAST B"):
        return has_service_data(recorded)
    finding, approaches = has_type(recorded, 4), recorded.broadcast.station.approaches
    if not any(seen.item.approach_performance_designator for seen in approaches):
        return at_most_partial(finding, "no FAS block is for GAST C or D")
    return finding


def _has(recorded: Recorded, name: str) -> Finding:
    return (has_type if name.startswith("type") else has_block)(recorded, number_in(name))

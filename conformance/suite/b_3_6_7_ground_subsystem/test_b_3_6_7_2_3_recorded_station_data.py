"""The GCID, and the additional data blocks that a service needs, in a recording (B-3.6.7.2.3)."""

from collections.abc import Iterator
from typing import Any

from conformance.core.findings import Finding, at_most_partial, combined
from conformance.suite.builders.distinct_data import each_additional_block, each_type_2, of_all_kept
from conformance.suite.builders.messages_sent import has_block
from conformance.suite.builders.recorded import Recorded, in_recording


@in_recording("B-3.6.7.2.3.2.1", "B-3.6.7.2.3.2.2")
def test_gcid(recorded: Recorded) -> Finding:
    values = recorded.record.parameters
    healthy = values["healthy_gcid"]
    allowed = [healthy, *values.get("fallback_gcids", [values.get("unhealthy_gcid")])]
    should_be = " or ".join(map(str, allowed))
    tally = each_type_2(
        recorded, lambda each: () if each.gcid in allowed else [f"the GCID is {each.gcid}, should be {should_be}"]
    )
    lowered = [seen for seen in recorded.broadcast.station.type_2 if seen.item.gcid in allowed[1:]]
    for seen in lowered:
        tally.remark(
            seen.burst, f"the station reports less than its full service, with GCID {seen.item.gcid}", seen.count
        )
    finding = of_all_kept(recorded, tally)
    if len(lowered) == len(recorded.broadcast.station.type_2):
        return at_most_partial(finding, f"the station never reports its full service, with GCID {healthy}")
    return finding


@in_recording("B-3.6.7.2.3.2.3")
def test_no_reserved_gcid(recorded: Recorded) -> Finding:
    reserved = recorded.record.parameters["reserved_gcids"]
    tally = each_type_2(
        recorded, lambda each: [f"the GCID is {each.gcid}, which is reserved"] * (each.gcid in reserved)
    )
    return of_all_kept(recorded, tally)


@in_recording("B-3.6.7.2.3.6", "B-3.6.7.2.3.7")
def test_block_1_is_sent(recorded: Recorded) -> Finding:
    return has_block(recorded, 1)


@in_recording("B-3.6.7.2.3.8.3", part="not-provided")
def test_no_rsds_without_positioning(recorded: Recorded) -> Finding:
    def faults(block: Any) -> Iterator[str]:
        if (selector := block.reference_station_data_selector) is not None:
            yield f"the RSDS is {selector} at a station without the positioning service, should be all ones"

    return of_all_kept(recorded, each_additional_block(recorded, 1, faults))


@in_recording("B-3.6.7.2.3.9")
def test_blocks_1_and_2_are_sent(recorded: Recorded) -> Finding:
    return combined([has_block(recorded, 1), has_block(recorded, 2)])

"""What Type 2 and its additional data blocks hold in a recording (B-3.6.4.3, and B-3.6.6)."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from conformance.core.findings import Finding
from conformance.messages.values import Type2
from conformance.suite.b_3_6_4_data_content.test_b_3_6_4_2_recorded_corrections import CorrectionContent
from conformance.suite.builders.distinct_data import (
    additional_blocks,
    each_additional_block,
    each_type_2,
    of_all_kept,
    of_block,
)
from conformance.suite.builders.field_ranges import FieldRanges
from conformance.suite.builders.recorded import Recorded, in_recording


@in_recording("B-3.6.4.3", part="coding")
@in_recording("B-3.6.6", part="type-2")
def test_range_of_type_2(recorded: Recorded) -> Finding:
    ranges = FieldRanges(recorded.broadcast.catalogue)
    in_range = each_type_2(recorded, lambda message: ranges.faults("type-2", message))
    return of_all_kept(recorded, recorded.broadcast.station.structure[2], in_range)


@in_recording("B-3.6.4.3", part="content")
def test_codes_of_type_2(recorded: Recorded) -> Finding:
    catalogue = recorded.broadcast.catalogue
    numbers = {int(each) for each in catalogue["B-3.6.4.3.2"].parameters["block_numbers"]}
    rows = catalogue["B-3.6.6"].parameters["tables"]["type-2"]
    designators = next(row["codes"] for row in rows if row.get("field") == "accuracy_designator")

    def faults(message: Type2) -> Iterator[str]:
        if message.gcid not in recorded.record.parameters["gcid_codes"]:
            yield f"the GCID is {message.gcid}, a spare code"
        if message.accuracy_designator not in designators:
            yield "the accuracy designator is a spare code"
        for block in message.additional_blocks:
            if block.block_number not in numbers:
                yield f"additional data block number {block.block_number} is spare or reserved"

    tally = each_type_2(recorded, faults)
    stated = [seen.item.reference_receivers or math.inf for seen in recorded.broadcast.station.type_2]
    for used, burst in recorded.broadcast.check(CorrectionContent).receivers_used.items():
        if used > (installed := max(stated, default=math.inf)):
            tally.fail(
                burst, f"the B values use {used} reference receivers, and Type 2 says there are {installed}", used
            )
    return of_all_kept(recorded, tally)


@in_recording("B-3.6.4.3.1", part="coding")
@in_recording("B-3.6.6", part="block-1")
def test_range_of_block_1(recorded: Recorded) -> Finding:
    return _block_coding(recorded, 1)


@in_recording("B-3.6.4.3.1", part="content")
def test_unused_multipliers_of_block_1(recorded: Recorded) -> Finding:
    return _unused_multipliers(
        recorded, 1, {f"k_md_e_{use}{name.lower()}": name for use in ("", "pos_") for name in ("GPS", "GLONASS")}
    )


@in_recording("B-3.6.4.3.2", part="block-2")
def test_length_of_block_2(recorded: Recorded) -> Finding:
    return _block_framing(recorded, 2)


@in_recording("B-3.6.4.3.2", part="block-3")
def test_length_of_block_3(recorded: Recorded) -> Finding:
    return _block_framing(recorded, 3)


@in_recording("B-3.6.4.3.2", part="block-4")
def test_length_of_block_4(recorded: Recorded) -> Finding:
    return _block_framing(recorded, 4)


@in_recording("B-3.6.4.3.2.1")
def test_range_of_block_2(recorded: Recorded) -> Finding:
    return _block_coding(recorded, 2)


@in_recording("B-3.6.4.3.2.2", part="coding")
def test_range_of_block_3(recorded: Recorded) -> Finding:
    return _block_coding(recorded, 3)


@in_recording("B-3.6.4.3.2.2", part="content")
def test_unused_multipliers_of_block_3(recorded: Recorded) -> Finding:
    return _unused_multipliers(recorded, 3, {"k_md_e_d_gps": "GPS", "k_md_e_d_glonass": "GLONASS"})


@in_recording("B-3.6.4.3.2.3")
def test_slot_group_of_block_4(recorded: Recorded) -> Finding:
    return _block_coding(recorded, 4)


def _block_coding(recorded: Recorded, number: int) -> Finding:
    ranges = FieldRanges(recorded.broadcast.catalogue)

    def faults(block: Any) -> Iterator[str]:
        if number == 2 and not block.stations:
            yield "additional data block 2 lists no station, should list one or more"
        if number == 4 and not block.slot_group:
            yield "the slot group is empty, should name the assigned slots"
        yield from ranges.faults(f"block-{number}", block)

    return of_block(recorded, number, faults)


def _block_framing(recorded: Recorded, number: int) -> Finding:
    """A block that could be decoded has the right length for its number."""
    structure = recorded.broadcast.station.structure[2]
    if "additional_blocks[" in structure.faults.worst and not recorded.broadcast.station.misfit_blocks:
        return recorded.finding(structure)
    return of_block(recorded, number, lambda _: ())


def _unused_multipliers(recorded: Recorded, number: int, constellations: Mapping[str, str]) -> Finding:
    """`constellations` says which one each multiplier is for."""
    broadcast, corrected = recorded.broadcast, recorded.broadcast.corrections.constellations
    tally = each_additional_block(recorded, number, lambda _: ())
    for seen in additional_blocks(recorded, number):
        for field, name in constellations.items():
            if not (value := getattr(seen.item, field)):
                continue
            if "_pos_" in field and seen.item.reference_station_data_selector is None:
                tally.fail_all(seen.occurrences, f"{field} is {value:g} with no positioning service, should be 0")
            elif name in corrected:
                continue
            elif (
                corrected
                and broadcast.all_heard
                and not (name != "GPS" and recorded.target.conditions.get(name.lower()))
            ):
                tally.fail_all(seen.occurrences, f"{field} is {value:g} and no {name} source is corrected, should be 0")
            else:
                tally.leave_open(seen.burst, f"{field} is not 0, and the recording has no {name} correction")
    return of_all_kept(recorded, tally)

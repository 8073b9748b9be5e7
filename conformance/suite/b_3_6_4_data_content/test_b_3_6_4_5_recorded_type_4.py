"""What Type 4 and its FAS data hold in a recording (B-3.6.4.5, and B-3.6.6)."""

from collections.abc import Iterator

from conformance.core.findings import Finding
from conformance.messages.values import FasDataSet, Type4
from conformance.suite.builders.distinct_data import each_approach, identifier_faults, of_all_approaches, tally_of
from conformance.suite.builders.field_ranges import FieldRanges
from conformance.suite.builders.recorded import Recorded, in_recording


@in_recording("B-3.6.4.5")
@in_recording("B-3.6.6", part="type-4")
def test_data_sets(recorded: Recorded) -> Finding:
    def faults(message: Type4) -> Iterator[str]:
        if not message.data_sets:
            yield "Type 4 has no data set, should have one or more"
        if not all(isinstance(each, FasDataSet) for each in message.data_sets):
            yield "a data set has a length other than that of a FAS data block with its alert limits"

    ranges, station = FieldRanges(recorded.broadcast.catalogue), recorded.broadcast.station
    limits = each_approach(recorded, lambda each: ranges.faults("type-4-limits", each))
    return of_all_approaches(recorded, station.structure[4], tally_of(station.type_4, "Type 4 message", faults), limits)


@in_recording("B-3.6.4.5.1", part="coding")
def test_range_of_the_fas_data(recorded: Recorded) -> Finding:
    ranges = FieldRanges(recorded.broadcast.catalogue)

    def faults(approach: FasDataSet) -> Iterator[str]:
        yield from ranges.faults("fas-block", approach)
        yield from identifier_faults("the airport ID", approach.airport_id)
        yield from identifier_faults("the reference path identifier", approach.reference_path_id)
        if (letter := approach.route_indicator) and (letter in "IO" or not letter.isalpha()):
            yield f"the route indicator is {letter!r}, should be blank or a letter other than I and O"

    return of_all_approaches(recorded, each_approach(recorded, faults))


@in_recording("B-3.6.4.5.1", part="fas-crc")
def test_fas_crc(recorded: Recorded) -> Finding:
    """The message's own CRC holds, so reception is not the cause."""
    wrong = each_approach(recorded, lambda each: ["the FAS CRC does not match the data"] * (not each.has_valid_crc))
    return of_all_approaches(recorded, wrong)


@in_recording("B-3.6.4.5.1", part="content")
def test_codes_of_the_fas_data(recorded: Recorded) -> Finding:
    values = recorded.record.parameters
    operations = next(row["defined"] for row in values["tables"]["fas-block"] if row["field"] == "operation_type")
    designators = {int(each) for each in values["approach_performance_designators"]}

    def faults(approach: FasDataSet) -> Iterator[str]:
        if approach.operation_type not in operations:
            yield f"operation type {approach.operation_type} is spare"
        if approach.approach_performance_designator not in designators:
            yield f"approach performance designator {approach.approach_performance_designator} is spare"

    return of_all_approaches(recorded, each_approach(recorded, faults))

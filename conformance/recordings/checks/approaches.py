"""Type 4 and its FAS data (B-3.6.4.5, B-3.6.6, B-3.6.7.1.2.1.3, B-3.6.7.1.4.1, B-3.6.7.2.4.6)."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from conformance.recordings.distinct import identifier_faults, name_of, of_all_approaches, tally_of
from conformance.recordings.judging import Asked, Check
from conformance.recordings.rules.ranges import Ranges
from conformance.recordings.rules.station import Seen
from conformance.recordings.tally import Tally
from conformance.running.cases import Finding, Outcome
from gbas_ref.vdb.messages import FasDataSet, Type2, Type4

GAST_D_DESIGNATORS = (2, 3, 4)

_MOST_REFERENCE_POINTS = 20


def threshold_distance_km(type_2: Type2, approach: FasDataSet) -> float:
    """The straight line from the reference point to the LTP, to the millimetre."""
    from pymap3d import geodetic2ecef

    reference = geodetic2ecef(type_2.latitude_deg, type_2.longitude_deg, type_2.height_m)
    threshold = geodetic2ecef(approach.ltp_latitude_deg, approach.ltp_longitude_deg, approach.ltp_height_m)
    return round(math.dist(reference, threshold) / 1000, 6)


def _designated(asked: Asked, designators: Iterable[int]) -> list[Seen[FasDataSet]]:
    return [
        seen for seen in asked.survey.station.approaches if seen.item.approach_performance_designator in designators
    ]


def _each(asked: Asked, faults: Callable[[FasDataSet], Iterable[str]], designators: Iterable[int] = range(8)) -> Tally:
    chosen = _designated(asked, designators)
    tally = tally_of(chosen, "FAS block", lambda each: [f"{name_of(each)}: {fault}" for fault in faults(each)])
    if asked.survey.station.approaches:
        tally.untested = f"no FAS block has approach performance designator {' or '.join(map(str, designators))}"
    return tally


def _data_sets(asked: Asked) -> Finding:
    def faults(message: Type4) -> Iterator[str]:
        if not message.data_sets:
            yield "Type 4 has no data set, should have one or more"
        if not all(isinstance(each, FasDataSet) for each in message.data_sets):
            yield "a data set has a length other than that of a FAS data block with its alert limits"

    ranges, station = Ranges(asked.survey.catalogue), asked.survey.station
    limits = _each(asked, lambda each: ranges.faults("type-4-limits", each))
    return of_all_approaches(asked, station.structure[4], tally_of(station.type_4, "Type 4 message", faults), limits)


def _coding(asked: Asked) -> Finding:
    ranges = Ranges(asked.survey.catalogue)

    def faults(approach: FasDataSet) -> Iterator[str]:
        yield from ranges.faults("fas-block", approach)
        yield from identifier_faults("the airport ID", approach.airport_id)
        yield from identifier_faults("the reference path identifier", approach.reference_path_id)
        if (letter := approach.route_indicator) and (letter in "IO" or not letter.isalpha()):
            yield f"the route indicator is {letter!r}, should be blank or a letter other than I and O"

    return of_all_approaches(asked, _each(asked, faults))


def _fas_crc(asked: Asked) -> Finding:
    """The message's own CRC holds, so reception is not the cause."""
    wrong = _each(asked, lambda each: ["the FAS CRC does not match the data"] * bool(each.mismatched_fas_crc_hex))
    return of_all_approaches(asked, wrong)


def _codes(asked: Asked) -> Finding:
    values = asked.record.parameters
    operations = next(row["defined"] for row in values["tables"]["fas-block"] if row["field"] == "operation_type")
    designators = {int(each) for each in values["approach_performance_designators"]}

    def faults(approach: FasDataSet) -> Iterator[str]:
        if approach.operation_type not in operations:
            yield f"operation type {approach.operation_type} is spare"
        if approach.approach_performance_designator not in designators:
            yield f"approach performance designator {approach.approach_performance_designator} is spare"

    tally = _each(asked, faults)
    _remark_on_shared_selectors(asked, tally)
    return of_all_approaches(asked, tally)


def _remark_on_shared_selectors(asked: Asked, tally: Tally) -> None:
    users: dict[int | None, set[str]] = defaultdict(set)
    for type_2 in asked.survey.station.type_2:
        if block := type_2.item.additional_block_1:
            users[block.reference_station_data_selector].add("RSDS")
    for seen in asked.survey.station.approaches:
        sharing = users[seen.item.reference_path_data_selector]
        sharing.add(f"{seen.item.reference_path_id} {seen.item.runway_number}{seen.item.runway_letter}")
        if len(sharing) > 1:
            tally.remark(seen.burst, "a selector is used twice on the frequency, and should be unique")


def _alert_limits(asked: Asked) -> Finding:
    """All ones withdraws the guidance, and is no alert limit."""
    values = asked.record.parameters
    designators = values.get("designators", [0])
    tally = _each(asked, lambda _: (), designators)
    for seen in _designated(asked, designators):
        limits_m = {"fasval": seen.item.fasval_m, "faslal": seen.item.faslal_m}
        for name, value in limits_m.items():
            if value is not None and not (limit := asked.record.limits[name]).allows(value):
                text = f"{name_of(seen.item)}: {name.upper()} is {value:g} m, should be {limit}"
                tally.fail_all(seen.sightings, text, value / limit.value)
        if (limits_m["fasval"] or 0) > values.get("apv_2_fasval_m", math.inf):
            tally.doubt(seen.burst, "a FASVAL suits APV-I only, and a broadcast does not say what is intended")
    return of_all_approaches(asked, tally)


def _siting(asked: Asked) -> Finding:
    type_2 = (seen.item for seen in asked.survey.station.type_2)
    points = {(each.latitude_deg, each.longitude_deg, each.height_m): each for each in type_2}.values()
    if not 0 < len(points) <= _MOST_REFERENCE_POINTS:
        return Finding(Outcome.NOT_TESTED, "the recording gives no steady reference point in Type 2")
    limit, tally = asked.record.limits["threshold_distance"], _each(asked, lambda _: (), GAST_D_DESIGNATORS)
    for seen in _designated(asked, GAST_D_DESIGNATORS):
        if not limit.allows(distance_km := max(threshold_distance_km(point, seen.item) for point in points)):
            text = f"{name_of(seen.item)}: the LTP is {distance_km:.7g} km from the reference point, should be {limit}"
            tally.fail_all(seen.sightings, text, distance_km)
    return of_all_approaches(asked, tally)


def _length_offset(asked: Asked) -> Finding:
    text = "the length offset is marked as not provided, should give the stop end"
    tally = _each(asked, lambda each: [text] * (each.delta_length_offset_m is None), GAST_D_DESIGNATORS)
    return of_all_approaches(asked, tally)


CHECKS = (
    Check("B-3.6.4.5", _data_sets),
    Check("B-3.6.4.5.1", _coding, "coding"),
    Check("B-3.6.4.5.1", _fas_crc, "fas-crc"),
    Check("B-3.6.4.5.1", _codes, "content"),
    Check("B-3.6.6", _data_sets, "type-4"),
    Check("B-3.6.7.1.2.1.3.1", _alert_limits),
    Check("B-3.6.7.1.2.1.3.2", _alert_limits),
    Check("B-3.6.7.1.4.1", _siting),
    Check("B-3.6.7.2.4.6", _length_offset, "offset-provided"),
)

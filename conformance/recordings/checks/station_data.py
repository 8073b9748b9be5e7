"""Type 2 with its additional data blocks, and Type 5 (B-3.6.4.3, B-3.6.4.6, B-3.6.6, B-3.6.7.2.3)."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from conformance.recordings.distinct import of_all_kept, tally_of
from conformance.recordings.judging import Asked, Check, Judge
from conformance.recordings.rules.ranges import Ranges
from conformance.recordings.rules.station import Seen
from conformance.recordings.tally import Tally, at_most_partial
from conformance.running.cases import Finding
from gbas_ref.vdb.messages import Type2

_TYPE_2 = "Type 2 message"


def _each_type_2(asked: Asked, faults: Callable[[Type2], Iterable[str]]) -> Tally:
    return tally_of(asked.survey.station.type_2, _TYPE_2, faults)


def _blocks(asked: Asked, number: int) -> list[Seen[Any]]:
    type_2 = asked.survey.station.type_2
    if number == 1:
        return [Seen(block, seen.sightings) for seen in type_2 if (block := seen.item.additional_block_1)]
    return [
        Seen(each, seen.sightings)
        for seen in type_2
        for each in seen.item.additional_blocks
        if each.block_number == number
    ]


def _each_block(asked: Asked, number: int, faults: Callable[[Any], Iterable[str]]) -> Tally:
    tally = tally_of(_blocks(asked, number), "block", faults)
    tally.untested = f"the recording has no additional data block {number}"
    return tally


def _type_2_coding(asked: Asked) -> Finding:
    ranges = Ranges(asked.survey.catalogue)
    in_range = _each_type_2(asked, lambda message: ranges.faults("type-2", message))
    return of_all_kept(asked, asked.survey.station.structure[2], in_range)


def _type_2_codes(asked: Asked) -> Finding:
    catalogue = asked.survey.catalogue
    numbers = {int(each) for each in catalogue["B-3.6.4.3.2"].parameters["block_numbers"]}
    rows = catalogue["B-3.6.6"].parameters["tables"]["type-2"]
    designators = next(row["codes"] for row in rows if row.get("field") == "accuracy_designator")

    def faults(message: Type2) -> Iterator[str]:
        if message.gcid not in asked.record.parameters["gcid_codes"]:
            yield f"the GCID is {message.gcid}, a spare code"
        if message.accuracy_designator not in designators:
            yield "the accuracy designator is a spare code"
        for block in message.additional_blocks:
            if block.block_number not in numbers:
                yield f"additional data block number {block.block_number} is spare or reserved"

    tally = _each_type_2(asked, faults)
    stated = [seen.item.reference_receivers or math.inf for seen in asked.survey.station.type_2]
    for used, burst in asked.survey.corrections.receivers_used.items():
        if used > (installed := max(stated, default=math.inf)):
            tally.fail(
                burst, f"the B values use {used} reference receivers, and Type 2 says there are {installed}", used
            )
    return of_all_kept(asked, tally)


def _block_coding(number: int) -> Judge:
    def judge(asked: Asked) -> Finding:
        ranges = Ranges(asked.survey.catalogue)

        def faults(block: Any) -> Iterator[str]:
            if number == 2 and not block.stations:
                yield "additional data block 2 lists no station, should list one or more"
            if number == 4 and not block.slot_group:
                yield "the slot group is empty, should name the assigned slots"
            if number != 4:
                yield from ranges.faults(f"block-{number}", block)

        return of_all_kept(asked, _each_block(asked, number, faults))

    return judge


def _block_framing(number: int) -> Judge:
    """A block that could be decoded has the right length for its number."""

    def judge(asked: Asked) -> Finding:
        structure = asked.survey.station.structure[2]
        if "additional_blocks[" in structure.faults.worst:
            return asked.finding(structure)
        return of_all_kept(asked, _each_block(asked, number, lambda _: ()))

    return judge


def _unused_multipliers(number: int, constellations: Mapping[str, str]) -> Judge:
    """`constellations` says which one each multiplier is for."""

    def judge(asked: Asked) -> Finding:
        survey, corrected = asked.survey, asked.survey.corrections.constellations
        tally = _each_block(asked, number, lambda _: ())
        for seen in _blocks(asked, number):
            for field, name in constellations.items():
                if not (value := getattr(seen.item, field)):
                    continue
                if "_pos_" in field and seen.item.reference_station_data_selector is None:
                    tally.fail_all(seen.sightings, f"{field} is {value:g} with no positioning service, should be 0")
                elif name in corrected:
                    continue
                elif (
                    corrected and survey.all_heard and not (name != "GPS" and asked.target.conditions.get(name.lower()))
                ):
                    tally.fail_all(
                        seen.sightings, f"{field} is {value:g} and no {name} source is corrected, should be 0"
                    )
                else:
                    tally.doubt(seen.burst, f"{field} is not 0, and the recording has no {name} correction")
        return of_all_kept(asked, tally)

    return judge


def _gcid(asked: Asked) -> Finding:
    values = asked.record.parameters
    healthy = values["healthy_gcid"]
    allowed = [healthy, *values.get("fallback_gcids", [values.get("unhealthy_gcid")])]
    should_be = " or ".join(map(str, allowed))
    tally = _each_type_2(
        asked, lambda each: () if each.gcid in allowed else [f"the GCID is {each.gcid}, should be {should_be}"]
    )
    lowered = [seen for seen in asked.survey.station.type_2 if seen.item.gcid in allowed[1:]]
    for seen in lowered:
        tally.remark(
            seen.burst, f"the station reports less than its full service, with GCID {seen.item.gcid}", seen.count
        )
    finding = of_all_kept(asked, tally)
    if len(lowered) == len(asked.survey.station.type_2):
        return at_most_partial(finding, f"the station never reports its full service, with GCID {healthy}")
    return finding


def _reserved_gcid(asked: Asked) -> Finding:
    reserved = asked.record.parameters["reserved_gcids"]
    tally = _each_type_2(asked, lambda each: [f"the GCID is {each.gcid}, which is reserved"] * (each.gcid in reserved))
    return of_all_kept(asked, tally)


def _no_positioning(asked: Asked) -> Finding:
    def faults(block: Any) -> Iterator[str]:
        if (selector := block.reference_station_data_selector) is not None:
            yield f"the RSDS is {selector} at a station without the positioning service, should be all ones"

    return of_all_kept(asked, _each_block(asked, 1, faults))


def _type_5(asked: Asked) -> Finding:
    return asked.finding(asked.survey.station.structure[5])


_BLOCK_1_MULTIPLIERS = {f"k_md_e_{use}{name.lower()}": name for use in ("", "pos_") for name in ("GPS", "GLONASS")}

CHECKS = (
    Check("B-3.6.4.3", _type_2_coding, "coding"),
    Check("B-3.6.4.3", _type_2_codes, "content"),
    Check("B-3.6.4.3.1", _block_coding(1), "coding"),
    Check("B-3.6.4.3.1", _unused_multipliers(1, _BLOCK_1_MULTIPLIERS), "content"),
    *(Check("B-3.6.4.3.2", _block_framing(number), f"block-{number}") for number in (2, 3, 4)),
    Check("B-3.6.4.3.2.1", _block_coding(2)),
    Check("B-3.6.4.3.2.2", _block_coding(3), "coding"),
    Check("B-3.6.4.3.2.2", _unused_multipliers(3, {"k_md_e_d_gps": "GPS", "k_md_e_d_glonass": "GLONASS"}), "content"),
    Check("B-3.6.4.3.2.3", _block_coding(4)),
    Check("B-3.6.4.6", _type_5),
    Check("B-3.6.6", _type_2_coding, "type-2"),
    Check("B-3.6.6", _block_coding(1), "block-1"),
    Check("B-3.6.6", _type_5, "type-5"),
    Check("B-3.6.7.2.3.2.1", _gcid),
    Check("B-3.6.7.2.3.2.2", _gcid),
    Check("B-3.6.7.2.3.2.3", _reserved_gcid),
    Check("B-3.6.7.2.3.8.3", _no_positioning, "not-provided"),
)

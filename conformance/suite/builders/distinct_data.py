"""Judging the station's distinct Type 2 messages and FAS data, each once."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from conformance.core.findings import Finding, at_most_partial
from conformance.messages.values import FasDataSet, Type2
from conformance.subjects.broadcast.station_data import MAX_DISTINCT_MESSAGES, Distinct
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.recorded import Recorded
from gbas_ref.gnss.positions import ecef_m

GAST_D_DESIGNATORS = (2, 3, 4)
_Item = TypeVar("_Item")


def tally_of(seen: Iterable[Distinct[_Item]], unit: str, faults: Callable[[_Item], Iterable[str]]) -> Tally:
    tally = Tally(unit)
    for each in seen:
        tally.checked += each.count
        if found := list(faults(each.item)):
            tally.fail_all(each.occurrences, "; ".join(found))
    return tally


def of_all_kept(recorded: Recorded, *tallies: Tally) -> Finding:
    finding = recorded.finding(*tallies)
    if recorded.broadcast.station.unkept:
        return at_most_partial(finding, f"only the first {MAX_DISTINCT_MESSAGES} different Types 2 and 4 were judged")
    return finding


def of_all_approaches(recorded: Recorded, *tallies: Tally) -> Finding:
    """A recording without times is taken to hold all the station's data, as nothing in it can say otherwise."""
    finding, broadcast = of_all_kept(recorded, *tallies), recorded.broadcast
    if broadcast.station.structure[4].faults:
        return at_most_partial(finding, "a Type 4 message could not be decoded")
    if broadcast.all_heard or broadcast.recorder.without("frame"):
        return finding
    return at_most_partial(
        finding,
        f"no {broadcast.cycle_frames} consecutive frames were received without loss, so a FAS block may be missing",
    )


def name_of(approach: FasDataSet) -> str:
    return f"FAS block {approach.reference_path_id} (RPDS {approach.reference_path_data_selector})"


def identifier_faults(what: str, identifier: str) -> list[str]:
    if re.fullmatch(r"[A-Z0-9][A-Z0-9 ]{0,3}", identifier):
        return []
    return [f"{what} is {identifier!r}, should be capitals and digits, with any space last"]


def approaches_designated(recorded: Recorded, designators: Iterable[int]) -> list[Distinct[FasDataSet]]:
    return [
        seen
        for seen in recorded.broadcast.station.approaches
        if seen.item.approach_performance_designator in designators
    ]


def each_approach(
    recorded: Recorded, faults: Callable[[FasDataSet], Iterable[str]], designators: Iterable[int] = range(8)
) -> Tally:
    chosen = approaches_designated(recorded, designators)
    tally = tally_of(chosen, "FAS block", lambda each: [f"{name_of(each)}: {fault}" for fault in faults(each)])
    if recorded.broadcast.station.approaches:
        tally.untested = f"no FAS block has approach performance designator {' or '.join(map(str, designators))}"
    return tally


def threshold_distance_km(type_2: Type2, approach: FasDataSet) -> float:
    """The straight line from the reference point to the LTP, to the millimetre."""

    reference = ecef_m(type_2.latitude_deg, type_2.longitude_deg, type_2.height_m)
    threshold = ecef_m(approach.ltp_latitude_deg, approach.ltp_longitude_deg, approach.ltp_height_m)
    return round(math.dist(reference, threshold) / 1000, 6)


def each_type_2(recorded: Recorded, faults: Callable[[Type2], Iterable[str]]) -> Tally:
    return tally_of(recorded.broadcast.station.type_2, "Type 2 message", faults)


def additional_blocks(recorded: Recorded, number: int) -> list[Distinct[Any]]:
    type_2 = recorded.broadcast.station.type_2
    if number == 1:
        return [Distinct(block, seen.occurrences) for seen in type_2 if (block := seen.item.additional_block_1)]
    return [
        Distinct(each, seen.occurrences)
        for seen in type_2
        for each in seen.item.additional_blocks
        if each.block_number == number
    ]


def each_additional_block(recorded: Recorded, number: int, faults: Callable[[Any], Iterable[str]]) -> Tally:
    tally = tally_of(additional_blocks(recorded, number), "block", faults)
    tally.untested = f"the recording has no additional data block {number}"
    return tally


def of_block(recorded: Recorded, number: int, faults: Callable[[Any], Iterable[str]]) -> Finding:
    """A block of the wrong length is not decoded, and nor is its message."""
    tally = each_additional_block(recorded, number, faults)
    if misfit := recorded.broadcast.station.misfit_blocks.get(number):
        cause, seen = misfit
        tally.checked += seen.count
        tally.fail_all(seen, cause)
    return of_all_kept(recorded, tally)

"""Judging the station's distinct Type 2 messages and FAS data, each once."""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from conformance.recordings.judging import Asked
from conformance.recordings.rules.station import MAX_DISTINCT_MESSAGES, Seen
from conformance.recordings.tally import Tally, at_most_partial
from conformance.running.cases import Finding
from gbas_ref.vdb.messages import FasDataSet

_Item = TypeVar("_Item")


def tally_of(seen: Iterable[Seen[_Item]], unit: str, faults: Callable[[_Item], Iterable[str]]) -> Tally:
    tally = Tally(unit)
    for each in seen:
        tally.checked += each.count
        if found := list(faults(each.item)):
            tally.fail_all(each.sightings, "; ".join(found))
    return tally


def of_all_kept(asked: Asked, *tallies: Tally) -> Finding:
    finding = asked.finding(*tallies)
    if asked.survey.station.unkept:
        return at_most_partial(finding, f"only the first {MAX_DISTINCT_MESSAGES} different Types 2 and 4 were judged")
    return finding


def of_all_approaches(asked: Asked, *tallies: Tally) -> Finding:
    """A recording without times is taken to hold all the station's data, as nothing in it can say otherwise."""
    finding, survey = of_all_kept(asked, *tallies), asked.survey
    if survey.station.structure[4].faults:
        return at_most_partial(finding, "a Type 4 message could not be decoded")
    if survey.all_heard or survey.without("frame"):
        return finding
    return at_most_partial(
        finding, f"no {survey.cycle_frames} frames running were heard whole, so a FAS block may be missing"
    )


def name_of(approach: FasDataSet) -> str:
    return f"FAS block {approach.reference_path_id} (RPDS {approach.reference_path_data_selector})"


def identifier_faults(what: str, identifier: str) -> list[str]:
    if re.fullmatch(r"[A-Z0-9][A-Z0-9 ]{0,3}", identifier):
        return []
    return [f"{what} is {identifier!r}, should be capitals and digits, with any space last"]

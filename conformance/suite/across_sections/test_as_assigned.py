"""A broadcast against what was assigned to the station and published for its approaches.

Agreement shows no clause, so there is a case only for a difference. The report lays the two side by side.
"""

from collections.abc import Callable, Iterator

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.core.scopes import GROUND
from conformance.running.marker import CaseBuilder, clause
from conformance.running.run import Run
from conformance.subjects.broadcast.features import blocks_sent
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast
from conformance.subjects.equipment.description import LABELS
from conformance.subjects.equipment.equipment import Equipment, agree
from conformance.subjects.equipment.published import crc_text
from conformance.suite.b_3_6_3_data_structure.test_b_3_6_3_1_2_slot_use import SlotUse
from conformance.suite.builders.claims import Judged, listed
from conformance.suite.builders.distinct_data import name_of

# What a difference is about, and the finding on it
_Differences = Iterator[tuple[str, Finding]]
_GAST_A_OR_B = 0


def _cases(differences: Callable[[Equipment, RecordedBroadcast], _Differences]) -> CaseBuilder:
    def cases(record: Record, run: Run) -> Iterator[Judged]:
        station = run.equipment()
        found = dict(differences(station, station.broadcast)) if station.broadcast else {}
        for about, finding in found.items():
            name = f"as-assigned-{about}".lower().replace(" ", "-").replace("_", "-")
            yield Judged(name=name, route=name, scope=GROUND, finding=finding)

    return cases


def _facts(*names: str) -> CaseBuilder:
    def differences(station: Equipment, _: RecordedBroadcast) -> _Differences:
        for name in (each for each in names if each in station.stated):
            if others := [str(each) for each in station.observed.get(name, ()) if not agree(each, station.fact(name))]:
                yield name, _against(station, name, f"the broadcast has the {LABELS[name]} as {listed(others)}")

    return _cases(differences)


def _against(station: Equipment, name: str, seen: str) -> Finding:
    value, origin = station.stated[name]
    return Finding(Outcome.FAIL, f"{seen}, and the evidence has {value}", {"expected": str(value), "source": origin})


def _unassigned_slots(station: Equipment, broadcast: RecordedBroadcast) -> _Differences:
    for (_, slot, _), seen in broadcast.check(SlotUse).uses.items() if station.fact("slots") else ():
        if slot is not None and (letter := broadcast.grid.letters[slot]) not in station.fact("slots"):
            yield f"slot-{letter}", _against(station, "slots", f"a burst is in slot {letter} ({seen})")


def _ssids(station: Equipment, broadcast: RecordedBroadcast) -> _Differences:
    for (ssid, _, _), seen in broadcast.check(SlotUse).uses.items() if station.fact("slots") else ():
        if ssid not in (None, station.fact("slots")[0]):
            yield f"ssid-{ssid}", _against(station, "slots", f"the SSID gives the first slot as {ssid} ({seen})")


def _fas_blocks(station: Equipment, broadcast: RecordedBroadcast) -> _Differences:
    for number, seen in enumerate(broadcast.station.approaches if station.published else (), start=1):
        block, published = seen.item, [each for each in station.published if each.is_about(seen.item)]
        faults = list(dict.fromkeys(text for each in published for text in each.differences(block)))
        if not published:
            faults = [f"no published approach has its identifier or its CRC, {crc_text(block)}"]
        if faults:
            details = {"source": (published or station.published)[0].origin}
            message = f"{name_of(block)}: {'; '.join(faults)} ({seen.occurrences})"
            yield f"fas-block-{number}", Finding(Outcome.FAIL, message, details)


def _missing_approaches(station: Equipment, broadcast: RecordedBroadcast) -> _Differences:
    blocks = [seen.item for seen in broadcast.station.approaches]
    for approach in (each for each in station.published if not any(map(each.is_about, blocks))):
        if approach.fields.get("approach_performance_designator") == _GAST_A_OR_B and 1 in blocks_sent(broadcast):
            continue
        message, details = f"{approach.name} is published, and no FAS block is for it", {"source": approach.origin}
        if broadcast.all_heard and not broadcast.station.structure[4].faults and not broadcast.station.unkept:
            yield approach.name, Finding(Outcome.FAIL, message, details)
        else:
            doubtful = f"{message} in what the recorder heard"
            yield approach.name, Finding(Outcome.NOT_TESTED, doubtful, details, adverse=bool(blocks))


@clause("B-3.6.2.1", cases=_facts("frequency_mhz"))
@clause("B-3.6.2.6", cases=_cases(_unassigned_slots))
@clause("B-3.6.3.3.1", cases=_cases(_ssids), part="first-slot")
@clause("B-3.6.4.3", cases=_facts("reference_point", "gad", "receivers"), part="content")
@clause("B-3.6.4.5.1", cases=_cases(_fas_blocks), part="content")
@clause("B-3.6.7.2.1.1.3", cases=_cases(_missing_approaches), part="every-approach")
@clause("B-3.6.7.4.1.1", cases=_facts("slots"))
def test_as_assigned_and_published(record: Record, case: Judged, run: Run) -> Finding:
    return case.finding

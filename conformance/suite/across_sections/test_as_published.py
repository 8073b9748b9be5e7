"""What was published for an approach outweighs a claim, where no recording has its FAS block.

A publication shows no clause, so there is a case only for one that breaks it.
"""

from collections.abc import Callable, Iterator

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.core.scopes import GROUND
from conformance.running.marker import CaseBuilder, clause
from conformance.running.run import Run
from conformance.subjects.equipment.approaches import Approach
from conformance.subjects.equipment.equipment import Equipment
from conformance.subjects.equipment.published import PublishedApproach
from conformance.suite.builders.claims import Judged
from conformance.suite.builders.distinct_data import GAST_D_DESIGNATORS

_Faults = Callable[[Record, PublishedApproach, Equipment], Iterator[str]]
_DESIGNATOR = "approach_performance_designator"


def _cases(faults: _Faults, given: str = "") -> CaseBuilder:
    """`given` is a condition of the clause that a publication does not show, and that must be settled."""

    def cases(record: Record, run: Run) -> Iterator[Judged]:
        station = run.equipment()
        only_for = frozenset(each.name for each in run.targets if given not in record.scope.unsettled(each))
        for number, approach in enumerate(station.only_published, start=1):
            if found := list(faults(record, approach, station)):
                message = f"as {approach.name} is published, {'; '.join(found)}"
                finding = Finding(Outcome.FAIL, message, {"source": approach.origin})
                name = f"as-published-{number}"
                yield Judged(name=name, route=name, scope=GROUND, only_for=only_for, finding=finding)

    return cases


def _alert_limits(record: Record, approach: PublishedApproach, _: Equipment) -> Iterator[str]:
    if approach.fields.get(_DESIGNATOR) in record.parameters.get("designators", [0]):
        for name in ("fasval", "faslal"):
            value_m, limit = approach.fields.get(f"{name}_m"), record.limit(name, "m")
            if value_m is not None and not limit.allows(value_m):
                yield f"{name.upper()} is {value_m:g} m, should be {limit}"


def _distance(record: Record, approach: PublishedApproach, station: Equipment) -> Iterator[str]:
    limit = record.limit("threshold_distance", "km")
    for point in station.values("reference_point")[:1] if _is_for_gast_d(approach) else ():
        distance_m = Approach.of(approach.name, approach.fields, point).distance_m
        if distance_m is not None and not limit.allows(distance_km := round(distance_m / 1000, 4)):
            yield f"the LTP is {distance_km:g} km from the reference point, should be {limit}"


def _length_offset(record: Record, approach: PublishedApproach, _: Equipment) -> Iterator[str]:
    if _is_for_gast_d(approach) and approach.fields.get("delta_length_offset_m", 0) is None:
        yield "the length offset is not provided, should give the stop end"


def _path_letter(record: Record, approach: PublishedApproach, station: Equipment) -> Iterator[str]:
    letters = {int(ssid): letter for ssid, letter in record.parameters["letter_by_ssid"].items()}
    for slots in station.values("slots")[:1] if approach.path_id else ():
        if slots and not approach.path_id.startswith(letter := letters[ord(slots[0]) - ord("A")]):
            yield f"its identifier should start with {letter}, for SSID {slots[0]}"


def _is_for_gast_d(approach: PublishedApproach) -> bool:
    return approach.fields.get(_DESIGNATOR) in GAST_D_DESIGNATORS


@clause("B-3.6.7.1.2.1.3.1", "B-3.6.7.1.2.1.3.2", cases=_cases(_alert_limits))
@clause("B-3.6.7.1.4.1", cases=_cases(_distance))
@clause("B-3.6.7.2.4.6", cases=_cases(_length_offset), part="offset-provided")
@clause("B-3.6.7.4.1.4", cases=_cases(_path_letter, given="authentication"))
def test_published_approach(record: Record, case: Judged, run: Run) -> Finding:
    return case.finding

"""The measurements of a ground station's reference receivers."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.core.scopes import Target
from conformance.running.collection import suite_tests
from conformance.running.plan import plan_test
from conformance.running.run import Run
from conformance.suite.station_scenarios.cases import KINDS, Exporting, StationCase
from conformance.suite.station_scenarios.scenario import CONTROL
from conformance.suite.station_trials.itineraries import Itinerary, itineraries
from conformance.suite.station_trials.trial import StationTrial
from conformance.suite.trials.trial import Bench, Trial


def trials(run: Run, target: Target, bench: Bench) -> Iterator[Trial]:
    if kinds := [each for each in KINDS if each.scope.covers(target)]:
        clauses = _clauses_by_scenario(run)
        for itinerary in (each for kind in kinds for each in itineraries(run.catalogue, kind.message_types)):
            if itinerary in clauses:
                yield StationTrial(run.catalogue, itinerary, bench, clauses[itinerary])


def _clauses_by_scenario(run: Run) -> dict[Itinerary, dict[str, list[str]]]:
    """From the cases that a run on the trials would hold. Only the station's tests are asked, to save time."""
    found: dict[Itinerary, dict[str, list[str]]] = {}
    exporting = replace(run, sources=[Exporting()])
    for test, markers in suite_tests().items():
        for planned in plan_test(test, markers, exporting) if "_station_" in test else ():
            if isinstance(case := planned.case, StationCase) and case.itinerary:
                clauses = found.setdefault(case.itinerary, {CONTROL: []}).setdefault(case.scenario, [])
                clauses += {planned.record.id} - set(clauses)
    return found

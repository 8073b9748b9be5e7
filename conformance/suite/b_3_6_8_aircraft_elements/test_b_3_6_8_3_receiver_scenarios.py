"""B-3.6.8.3, and the guidance that goes with it: what a receiver does over time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding
from conformance.core.scopes import AIRBORNE, Scope, when
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.constellations import GPS
from conformance.suite.receiver_scenarios.checks import CHECKS
from conformance.suite.receiver_scenarios.constellations import coverage_of, finding_with, gps_sites, with_constellation
from conformance.suite.receiver_scenarios.diagnosis import diagnosed
from conformance.suite.receiver_scenarios.judge import OPERATION, finding_for, world_of
from conformance.suite.receiver_scenarios.scenarios import Scenario, all_scenarios, elsewhere
from conformance.suite.receiver_scenarios.world import Setup
from conformance.suite.receiver_trials.cases import TrialCase, finding_in_trials, trial_cases


@dataclass(frozen=True, kw_only=True)
class ScenarioCase(Case):
    scenario: Scenario
    setup: Setup
    constellation: str = GPS


def scenarios_of(record: Record, run: Run) -> Iterator[ScenarioCase | TrialCase]:
    yield from trial_cases(record, run)
    tried, lacks = coverage_of(record, run)
    for constellation, scenario in _at_every_site(record, tried, run):
        for setup, scope in _setups(scenario, run):
            yield ScenarioCase(
                name=f"{setup.name}/{scenario.name}",
                scope=scope & AIRBORNE & when("gps") & Scope(when=scenario.when),
                part=scenario.parts[record.id] or None,
                route=OPERATION,
                operation=OPERATION,
                lacks=lacks,
                only_for=tried.get(constellation),
                constellation=constellation,
                scenario=scenario,
                setup=setup,
            )


@clause(
    "B-3.6.4.2.2",
    "B-3.6.4.10.2",
    "B-3.6.4.11.2",
    "B-3.6.8.3.1.1",
    "B-3.6.8.3.1.2",
    "B-3.6.8.3.1.2.1",
    "B-3.6.8.3.1.2.2.1",
    "B-3.6.8.3.1.2.2.2",
    "B-3.6.8.3.1.2.2.3",
    "B-3.6.8.3.1.3",
    "B-3.6.8.3.1.4",
    "B-3.6.8.3.1.5",
    "B-3.6.8.3.1.6.1",
    "B-3.6.8.3.1.6.2",
    "B-3.6.8.3.1.7",
    "B-3.6.8.3.1.8.1",
    "B-3.6.8.3.1.8.2.1",
    "B-3.6.8.3.1.8.2.2",
    "B-3.6.8.3.1.8.3",
    "B-3.6.8.3.1.8.4",
    "B-3.6.8.3.1.8.5",
    "B-3.6.8.3.1.8.6",
    "B-3.6.8.3.1.8.7",
    "B-3.6.8.3.1.8.8",
    "B-3.6.8.3.1.8.9.1",
    "B-3.6.8.3.1.8.9.2",
    "B-3.6.8.3.1.8.9.3",
    "B-3.6.8.3.1.8.10",
    "B-3.6.8.3.1.9.1",
    "B-3.6.8.3.1.9.2",
    "B-3.6.8.3.1.9.3",
    "B-3.6.8.3.1.9.4",
    "B-3.6.8.3.2.2",
    "B-3.6.8.3.3.1",
    "B-3.6.8.3.3.2",
    "B-3.6.8.3.3.3.1",
    "B-3.6.8.3.3.3.2",
    "B-3.6.8.3.4.1",
    "B-3.6.8.3.4.2",
    "B-3.6.8.3.4.3",
    "B-3.6.8.3.4.4",
    "B-3.6.8.3.4.5",
    "B-3.6.8.3.5.1",
    "B-3.6.8.3.5.2",
    "B-3.6.8.3.6",
    "D-7.1.2.1.2",
    "D-7.5.6.1.3",
    "D-7.5.6.1.5",
    "D-7.11.3",
    "D-7.19",
    "D-7.19.3",
    cases=scenarios_of,
)
def test_receiver_scenario(record: Record, case: ScenarioCase | TrialCase, run: Run) -> Finding:
    if isinstance(case, TrialCase):
        return diagnosed(finding_in_trials(case, run), case.scenario, record.id)
    if case.constellation != GPS:
        return diagnosed(finding_with(case.constellation, case.scenario, case.setup, run), case.scenario, record.id)
    return diagnosed(finding_for(case.scenario, case.setup, run), case.scenario, record.id)


def _at_every_site(record: Record, constellations: Iterable[str], run: Run) -> Iterator[tuple[str, Scenario]]:
    for scenario in all_scenarios(run.catalogue, record.id):
        _check_names(scenario, run)
        yield from ((GPS, each) for each in (scenario, *elsewhere(scenario, gps_sites(run))))
        yield from ((name, each) for name in constellations for each in with_constellation(scenario, name, run))


def _check_names(scenario: Scenario, run: Run) -> None:
    known = {*CHECKS, *world_of(run).data["places"]}
    if unknown := {scenario.place, *(each.that for each in scenario.expect)} - known:
        raise ValueError(f"the scenario {scenario.name} names {min(unknown)!r}, which is no place and no check")
    if unknown := set(scenario.sites) - set(world_of(run).data.get("sites", ())):
        raise ValueError(f"the scenario {scenario.name} names {min(unknown)!r}, which is no site")


def _setups(scenario: Scenario, run: Run) -> Iterator[tuple[Setup, Scope]]:
    """A receiver that is known to have no use for Type 4 flies the same scenarios from its database."""
    setups = world_of(run).setups
    database_only = any(target.conditions.get("type-4") is False for target in run.targets)
    for setup in (setups[name] for name in scenario.setups):
        yield setup, setup.scope
        if database_only and (twin := setup.data.get("without_type_4")) and twin not in scenario.setups:
            yield setups[twin], setups[twin].scope & when("type-4", False)

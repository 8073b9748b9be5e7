"""The cases that a run with `--trials` adds: one for each scenario that a class's trials hold."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, combined, undecided
from conformance.core.scopes import AIRBORNE, Scope
from conformance.running.run import Run
from conformance.subjects.trial_logs.folders import TrialFolder, Trials
from conformance.suite.builders.constellations import OF_A_RECEIVER
from conformance.suite.receiver_scenarios.constellations import open_to_interpretation
from conformance.suite.receiver_scenarios.scenarios import Scenario
from conformance.suite.receiver_trials.itineraries import (
    CONTROL,
    Itinerary,
    constellation_at,
    control_setup,
    itineraries,
    planned,
)
from conformance.suite.receiver_trials.judge import finding_of
from conformance.suite.receiver_trials.logged import LoggedTrial
from conformance.suite.receiver_trials.trial import KIND, ReceiverTrial
from conformance.suite.trials.trial import Bench

ROUTE = "receiver trials"


@dataclass(frozen=True, kw_only=True)
class TrialCase(Case):
    scenario: Scenario
    itinerary: Itinerary


def trial_cases(record: Record, run: Run) -> Iterator[TrialCase]:
    """Classes that fly a scenario in the same set-up and sky share its case."""
    if not run.source(Trials):
        return
    cases: dict[str, TrialCase] = {}
    for target in run.targets:
        flown = run.shared((Itinerary, target.name), lambda: itineraries(run.catalogue, target, lambda _: True))  # noqa: B023
        legs = [(each, leg.scenario) for each in flown for leg in each.legs if record.id in leg.scenario.parts]
        concerned = OF_A_RECEIVER.get(record.id, ())
        tried = {constellation_at(run.catalogue, each.site) for each, _ in legs}
        for itinerary, scenario in legs:
            if itinerary.site and constellation_at(run.catalogue, itinerary.site) not in concerned:
                continue
            name = "-".join(filter(None, (f"trial/{itinerary.setup.name}/{scenario.name}", itinerary.site)))
            others = cases[name].only_for or frozenset() if name in cases else frozenset()
            cases[name] = TrialCase(
                name=name,
                scope=itinerary.setup.scope & AIRBORNE & Scope(when=scenario.when),
                part=scenario.parts[record.id] or None,
                route=ROUTE,
                only_for=others | {target.name},
                lacks=tuple(each.lower() for each in concerned if each not in tried),
                scenario=scenario,
                itinerary=itinerary,
            )
    yield from cases.values()


def finding_in_trials(case: TrialCase, run: Run) -> Finding:
    """A scenario that serves several clauses is judged once."""
    return run.shared((ROUTE, case.name), lambda: _finding(case, run))


def _finding(case: TrialCase, run: Run) -> Finding:
    itinerary, name = case.itinerary, case.scenario.name
    folders = _holding(name, itinerary.setup.name, itinerary.site, run)
    if not (logs := [logged for each in folders if (logged := _logged(each, run))]):
        if not folders:
            return undecided(f"it needs the trial {itinerary.name}, which `gbas export trials` writes")
        if not folders[0].returned():
            return undecided(f"the trial {folders[0].name} has no output.csv")
        return undecided(f"the scenarios of {folders[0].name} have changed since its export; export and fly it again")
    controls = (
        _logged(each, run) for each in _holding(CONTROL, control_setup(run.catalogue, itinerary.setup), "", run)
    )
    control = next(filter(None, controls), None)
    findings = [finding_of(each, name, control) for each in logs]
    finding = next((each for each in findings if each.outcome is Outcome.FAIL), None) or combined(findings)
    if finding.outcome is Outcome.FAIL and (
        reason := itinerary.site and open_to_interpretation(name, itinerary.site, run)
    ):
        return replace(finding, outcome=Outcome.PARTIAL, message=f"{finding.message}; but {reason}")
    return finding


def _holding(scenario: str, setup: str, site: str, run: Run) -> list[TrialFolder]:
    trials = run.source(Trials)
    return [
        each
        for each in (trials.of_kind(KIND) if trials else ())
        if (plan := each.manifest["plan"]).get("setup") == setup and plan.get("site", "") == site
        if isinstance(plan.get("scenarios"), list) and scenario in plan["scenarios"]
    ]


def _logged(folder: TrialFolder, run: Run) -> LoggedTrial | None:
    """None where there is no log, or the trial cannot be built again as it was."""

    def read() -> LoggedTrial | None:
        trials, path = run.source(Trials), folder.returned()
        if not (trials and path and (itinerary := planned(run.catalogue, folder.manifest["plan"]))):
            return None
        trial = ReceiverTrial(run.catalogue, itinerary, Bench.of(folder))
        return LoggedTrial(trial, folder, path, trials) if trial.is_that_of(folder) else None

    return run.shared((LoggedTrial, folder), read)

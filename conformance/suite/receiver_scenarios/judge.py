"""From the answers to a scenario's flights, and to its control, to a finding."""

from collections.abc import Sequence
from dataclasses import replace

from conformance.adapter import NotOffered, Rejected
from conformance.core.causes import Diagnosis
from conformance.core.findings import Finding, Outcome, finding_from
from conformance.core.protocol import Json, SubjectError
from conformance.running.run import Run
from conformance.subjects.implementation import Implementation
from conformance.suite.receiver_scenarios.checks import CHECKS, Observed
from conformance.suite.receiver_scenarios.diagnosis import (
    SERVED_AT_ZERO,
    Failure,
    of_check,
    of_control,
    shown_without_the_fault,
    without_its_fault,
)
from conformance.suite.receiver_scenarios.flight import Flight
from conformance.suite.receiver_scenarios.injected import injected
from conformance.suite.receiver_scenarios.judgement import Judgement, check_epoch, concluded, unshown_sources
from conformance.suite.receiver_scenarios.scenarios import Expectation, Scenario
from conformance.suite.receiver_scenarios.sites import renumbered, site_changes
from conformance.suite.receiver_scenarios.station import Station
from conformance.suite.receiver_scenarios.world import Setup, World

OPERATION = "airborne_scenario"

_TIME_TOLERANCE_S = 0.001


def world_of(run: Run) -> World:
    return run.shared("airborne world", lambda: World(run.catalogue, {}))


def finding_for(scenario: Scenario, setup: Setup, run: Run) -> Finding:
    """A scenario that serves several clauses is judged once."""
    implementation = run.source(Implementation)
    if implementation is None:
        return Finding(Outcome.NOT_TESTED, f"needs an adapter that offers {OPERATION}")
    if OPERATION not in implementation.description["operations"]:
        return Finding(Outcome.NOT_TESTED, implementation.why_not_offered(OPERATION))
    return run.shared((OPERATION, scenario.name, setup.name), lambda: _finding(scenario, setup, run))


def _finding(scenario: Scenario, setup: Setup, run: Run) -> Finding:
    named = {"input": {"scenario": scenario.name, "set-up": setup.name}, "source": "requirements/samples"}
    flown = renumbered(scenario, world_of(run).data)
    shown = named | {"injected": injected(flown)}
    try:
        baseline = _control(setup, run)
        if unserved := [each for each in baseline.failures if each.expectation.that == "served"]:
            lacks_it = not baseline.guided and any(_serves(each, run) for each in world_of(run).setups.values())
            return replace(_failed_control(unserved[0], named), refusal=lacks_it)
        judgement = _judged(flown, setup, run)
        failure, diagnosis = _to_report(judgement.failures, run)
    except (NotOffered, Rejected, SubjectError) as error:
        finding = finding_from(error)
        return replace(finding, details=shown | finding.details)
    if baseline.failures and (failure is None or diagnosis.causes):
        return _failed_control(baseline.failures[0], named)
    judgement.gaps += unshown_sources(scenario, baseline.sources_at_zero, world_of(run))
    finding = concluded(judgement, scenario, setup.name, run.catalogue, failure, diagnosis)
    return replace(finding, details=finding.details | shown) if failure else finding


def _failed_control(failure: Failure, named: Json) -> Finding:
    details = named | {"injected": "Nothing.", "actual": failure.seen.report}
    return Finding(
        Outcome.FAIL, f"in the fault-free control, {failure.message}", details, diagnosis=of_control(failure)
    )


def _to_report(failures: Sequence[Failure], run: Run) -> tuple[Failure | None, Diagnosis]:
    """The first that is the scenario's own doing, so that a fault of every flight does not hide it."""
    first: tuple[Failure | None, Diagnosis] = None, Diagnosis()
    for failure in failures:
        shared = shown_without_the_fault(failure, _unfaulted(failure.seen, run))
        if shared is None:
            return failure, of_check(failure)
        first = first if first[0] else (failure, shared)
    return first


def _unfaulted(seen: Observed, run: Run) -> Observed:
    flight = seen.flight
    twin = without_its_fault(flight.scenario, [max(each, 0.0) for each in flight.report_times_s])
    again = Flight(*_world_and_station(twin, run), twin, flight.setup, flight.latency_s)
    key = ("airborne twin", repr(twin), flight.setup.name, flight.latency_s)
    return run.shared(key, lambda: _observed(again, run))[max(seen.time_s, 0.0)]


def _world_and_station(scenario: Scenario, run: Run) -> tuple[World, Station]:
    home = world_of(run)
    if not (scenario.world or scenario.site):
        return home, run.shared("airborne station", lambda: Station(home))

    def built() -> tuple[World, Station]:
        changes = site_changes(home.data, home.data["sites"][scenario.site]) if scenario.site else {}
        world = World(run.catalogue, {**changes, **scenario.world})
        return world, Station(world)

    return run.shared((World, scenario.site, repr(scenario.world)), built)


def _control(setup: Setup, run: Run) -> Judgement:
    expect = [Expectation(that="served", at_s=world_of(run).data["control_times_s"])]
    control = Scenario(name="control", clauses=(), setups=(), expect=expect)
    return run.shared(("airborne control", setup.name), lambda: _judged(control, setup, run))


def _serves(setup: Setup, run: Run) -> bool:
    """A receiver that serves one set-up and ignores another may just lack an optional feature."""
    try:
        return any(map(setup.scope.covers, run.targets)) and not _control(setup, run).failures
    except (NotOffered, Rejected, SubjectError):
        return False


def _judged(scenario: Scenario, setup: Setup, run: Run) -> Judgement:
    (world, station), judgement = _world_and_station(scenario, run), Judgement()
    for latency_s in scenario.latencies_s or [world.data["latency_s"]]:
        flight = Flight(world, station, scenario, setup, latency_s)
        try:
            epochs = _observed(flight, run)
        except Rejected:
            if scenario.may_reject:
                continue
            raise
        judgement.guided |= any(each.guiding for each in epochs.values())
        expectations = [*scenario.expect, Expectation(that="right-position", at_s=flight.report_times_s)]
        if not scenario.from_start:
            judgement.sources_at_zero = epochs[0.0].report.get("sources")
            if scenario.limit_below and CHECKS["served"](epochs[0.0], SERVED_AT_ZERO):
                judgement.gaps.append("no service is given under this scenario's tight alert limit, before its fault")
            else:
                expectations.insert(0, SERVED_AT_ZERO)
        for expectation in expectations:
            for time_s in flight.times_s(expectation):
                check_epoch(epochs[time_s], expectation, judgement)
    return judgement


def _observed(flight: Flight, run: Run) -> dict[float, Observed]:
    request = flight.request()
    reports, asked_s = run.call(OPERATION, request)["epochs"], request["report_times_s"]
    if len(reports) != len(asked_s) or any(
        abs(report["time_s"] - time_s) > _TIME_TOLERANCE_S for report, time_s in zip(reports, asked_s, strict=True)
    ):
        raise SubjectError(f"the answer to {OPERATION} does not have one epoch for each of report_times_s, in order")
    return {time_s: Observed(flight, time_s, each) for time_s, each in zip(flight.report_times_s, reports, strict=True)}

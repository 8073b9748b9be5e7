"""From the answers to a scenario's flights, and to its control, to a finding."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from conformance.adapter import NotOffered, Rejected
from conformance.core.causes import Diagnosis
from conformance.core.findings import Finding, Outcome, finding_from
from conformance.core.protocol import Json, SubjectError
from conformance.running.run import Run
from conformance.subjects.implementation import Implementation
from conformance.suite.receiver_scenarios.checks import CHECKS, NotShownError, Observed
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
from conformance.suite.receiver_scenarios.scenarios import Expectation, Scenario
from conformance.suite.receiver_scenarios.sites import renumbered, site_changes
from conformance.suite.receiver_scenarios.station import Station
from conformance.suite.receiver_scenarios.world import Setup, World

OPERATION = "airborne_scenario"

# A reaction is called early only when it comes more than this before its limit.
_EARLY_S = 0.1
_TIME_TOLERANCE_S = 0.001


@dataclass
class Judgement:
    """`measured_s` is, for a deadline, the longest time at which the receiver had not yet reacted."""

    failures: list[Failure] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    measured_s: float = 0.0
    guided: bool = False
    sources_at_zero: Sequence[int] | None = None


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
    details: Json = {}
    gaps, remarks = [*judgement.gaps, *_unshown_sources(scenario, baseline, world_of(run))], list(judgement.remarks)
    for deadline in (each.deadline for each in scenario.expect if each.deadline):
        limit_s = deadline.limit_in(run.catalogue).value
        if deadline.plot:
            details["plot"] = _plot(deadline.plot, f"{setup.name}: {scenario.name}", judgement.measured_s, limit_s)
        if deadline.early_is_remarked and judgement.measured_s < limit_s - _EARLY_S and not failure:
            remarks.append(f"reacts soon after {judgement.measured_s:g} s, earlier than the {limit_s:g} s allowed")
    remarks = [f"{setup.name}/{scenario.name}: {each}" for each in remarks[:1]]
    if failure:
        details |= shown | {"actual": failure.seen.report}
        message = f"{failure.message}{'; it goes wrong with nothing injected too' if diagnosis.causes else ''}"
        return Finding(Outcome.FAIL, message, details, remarks, diagnosis=diagnosis)
    return Finding(Outcome.PARTIAL, gaps[0], details, remarks) if gaps else Finding(Outcome.PASS, "", details, remarks)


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


def _unshown_sources(scenario: Scenario, control: Judgement, world: World) -> list[str]:
    """Leaving a satellite out shows nothing if the receiver does not use it anyway."""
    needed = [source_id for each in scenario.expect if each.that == "unused" for source_id in each.sources]
    if needed and scenario.limit_below:
        needed = list(world.sky)
    return [
        f"satellite {each} is not reported as used even in the fault-free control"
        for each in needed
        if each not in (control.sources_at_zero or ())
    ]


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
                _check(epochs[time_s], expectation, judgement)
    return judgement


def _observed(flight: Flight, run: Run) -> dict[float, Observed]:
    request = flight.request()
    reports, asked_s = run.call(OPERATION, request)["epochs"], request["report_times_s"]
    if len(reports) != len(asked_s) or any(
        abs(report["time_s"] - time_s) > _TIME_TOLERANCE_S for report, time_s in zip(reports, asked_s, strict=True)
    ):
        raise SubjectError(f"the answer to {OPERATION} does not have one epoch for each of report_times_s, in order")
    return {time_s: Observed(flight, time_s, each) for time_s, each in zip(flight.report_times_s, reports, strict=True)}


def _check(seen: Observed, expectation: Expectation, judgement: Judgement) -> None:
    if (expectation.or_fallback and seen.has_fallen_back) or (expectation.unless_settling and not seen.guiding):
        return
    try:
        problem = CHECKS[expectation.that](seen, expectation)
    except NotShownError as error:
        judgement.gaps += [] if expectation.advisory else [str(error)]
        return
    if problem is None:
        return
    if expectation.advisory or (expectation.that == "served" and seen.flight.scenario.may_decline):
        judgement.remarks.append(f"at {seen.time_s:g} s, {problem.partition(', and should')[0]}, which is allowed")
    elif expectation.or_not_shown:
        judgement.gaps.append(f"at {seen.time_s:g} s, {problem} for this scenario to show anything")
    elif expectation.deadline is None:
        judgement.failures.append(Failure(seen, expectation, problem))
    else:
        limit = expectation.deadline.limit_in(seen.flight.world.catalogue)
        elapsed_s = round(seen.time_s - expectation.deadline.start_s(seen.flight.latency_s), 3)
        judgement.measured_s = max(judgement.measured_s, elapsed_s)
        if not limit.allows(elapsed_s):
            late = f"{problem} after {elapsed_s:g} s; the limit is {limit}"
            judgement.failures.append(Failure(seen, expectation, late))


def _plot(title: str, name: str, measured_s: float, limit_s: float) -> Json:
    return {
        "title": title,
        "x_label": "Scenario",
        "y_label": "Longest time without the reaction (s)",
        "series": [
            {"label": "Measured", "style": "bars", "x": [name], "y": [measured_s]},
            {"label": "Limit", "style": "limit", "x": [name], "y": [limit_s]},
        ],
    }

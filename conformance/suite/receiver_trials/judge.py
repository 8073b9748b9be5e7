"""From a receiver's log to the finding of one scenario in its trial."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from conformance.core.causes import Diagnosis
from conformance.core.findings import Finding, Outcome, undecided
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.subjects.trial_logs.folders import USUAL_TIME_ERROR_S
from conformance.suite.receiver_scenarios.checks import CHECKS, NotShownError, served
from conformance.suite.receiver_scenarios.diagnosis import SERVED_AT_ZERO, Failure, of_check, of_control
from conformance.suite.receiver_scenarios.flight import WATCHED_AFTER_S, Flight
from conformance.suite.receiver_scenarios.judgement import Judgement, check_epoch, concluded, unshown_sources
from conformance.suite.receiver_scenarios.scenarios import Deadline, Expectation
from conformance.suite.receiver_trials.epochs import LoggedEpoch
from conformance.suite.receiver_trials.itineraries import CONTROL, SAMPLE, control_setup
from conformance.suite.receiver_trials.logged import LoggedTrial
from conformance.suite.receiver_trials.timeline import Episode, has_timed_fault

_RIGHT_POSITION = Expectation(that="right-position", at_s=[0.0])
# A deadline is shown only by a row that comes at most this long after it, or at the trial's next epoch.
_DEADLINE_WITHIN_S = 0.2
# These hold at every row from their first time to their last. The others ask for a value at an instant.
_LASTING = ("served", "no-guidance", "no-vertical-guidance", "unused", "right-position")


def finding_of(logged: LoggedTrial, name: str, control: LoggedTrial | None) -> Finding:
    """`control` is the fault-free flight in the same set-up, if there is a log of it."""
    trial = logged.trial
    episode, flight = next(
        each for each in zip(trial.timeline.episodes, trial.flights, strict=True) if each[0].scenario.name == name
    )
    try:
        finding = _of_control(logged, flight) if name == CONTROL else _of_fault(logged, episode, flight, control)
    except NotShownError as error:
        return undecided(str(error))
    shown = {
        "input": {"trial": trial.name, "scenario": name, "0 s is": trial.utc(episode.zero_s)},
        "source": "requirements/samples",
        "injected": trial.injected(episode),
    }
    return replace(finding, details=finding.details | shown) if finding.outcome is Outcome.FAIL else finding


def _of_control(logged: LoggedTrial, flight: Flight) -> Finding:
    """A receiver that is slow to begin has broken no clause. One that never begins, or stops, has."""
    [expectation], judgement = flight.scenario.expect, Judgement()
    epochs = _epochs_for(logged, flight, expectation, judgement)
    if not epochs:
        raise NotShownError(judgement.gaps[0])
    first = next((index for index, each in enumerate(epochs) if not served(each, expectation)), None)
    if first or (first is None and judgement.gaps):
        begins = (
            "has not begun where the log ends" if first is None else f"begins only after {epochs[first].time_s:g} s"
        )
        judgement.gaps.insert(0, f"with no fault, the service {begins}; export the trials with a longer --settling")
    for seen in epochs[first or 0 :] if first is not None or not judgement.gaps else ():
        check_epoch(seen, expectation, judgement)
        check_epoch(seen, _RIGHT_POSITION, judgement)
    if not judgement.failures:
        return concluded(judgement, flight.scenario, flight.setup.name, flight.world.catalogue, None, Diagnosis())
    failure = judgement.failures[0]
    message = f"in the fault-free flight, {failure.message}"
    message += "; if the receiver needs longer than the whole flight, give --settling" if first is None else ""
    refusal = not any(each.guiding for each in epochs)
    return Finding(
        Outcome.FAIL, message, {"actual": failure.seen.report}, refusal=refusal, diagnosis=of_control(failure)
    )


def _of_fault(logged: LoggedTrial, episode: Episode, flight: Flight, control: LoggedTrial | None) -> Finding:
    scenario, judgement = flight.scenario, Judgement(measured_within_s=flight.world.interval_s)
    if failure := _wrong_before_any_fault(logged, episode, flight):
        is_fault_free = not logged.trial.itinerary.legs[0].starts_with_the_flight
        diagnosis = of_control(failure) if is_fault_free else of_check(failure)
        return concluded(Judgement(), scenario, "", flight.world.catalogue, failure, diagnosis)
    used = _sources_with_no_fault(logged, episode, flight, control)
    judged: dict[float, LoggedEpoch] = {}
    for expectation in scenario.expect:
        if expectation.deadline:
            epochs = _epochs_around(logged, episode, flight, expectation, expectation.deadline, judgement)
        else:
            # A receiver that starts cold can log nothing until it has acquired the satellites.
            first_s = logged.first_measured_s - episode.zero_s if scenario.cold_start else -math.inf
            epochs = _epochs_for(logged, flight, expectation, judgement, first_s)
            if epochs and _holds_all_through_the_flight(expectation, flight):
                epochs = logged.between(flight, -episode.zero_s, math.inf)
        for seen in epochs:
            check_epoch(seen, expectation, judgement)
        judged |= {each.time_s: each for each in epochs}
    judgement.gaps += [] if judged else ["the log or the measurements begin after this scenario has ended"]
    for seen in judged.values():
        check_epoch(seen, _RIGHT_POSITION, judgement)
    judgement.gaps += unshown_sources(scenario, used, flight.world)
    others = [each for each, name in flight.world.constellations.items() if name != "GPS" and each not in used]
    judgement.gaps += [f"source {each} is not reported as used even with no fault" for each in others]
    failure = next(iter(judgement.failures), None)
    label = f"trial {flight.setup.name}"
    return concluded(
        judgement, scenario, label, flight.world.catalogue, failure, of_check(failure) if failure else Diagnosis()
    )


def _holds_all_through_the_flight(expectation: Expectation, flight: Flight) -> bool:
    """What is never fit for use, such as a FAS block with a bad CRC, may guide at no time."""
    scenario = flight.scenario
    is_alone = scenario.name in flight.world.catalogue.samples[SAMPLE]["alone"]
    return expectation.that == "no-guidance" and is_alone and scenario.from_start and not has_timed_fault(scenario)


def _wrong_before_any_fault(logged: LoggedTrial, episode: Episode, flight: Flight) -> Failure | None:
    """The fault-free flight goes neither so far out, nor under every constellation."""
    if episode.ready_s is None or flight is not logged.trial.flights[0]:
        return None
    judgement = Judgement()
    check_epoch(logged.at(flight, episode.ready_s, or_before=True), _RIGHT_POSITION, judgement)
    return next(iter(judgement.failures), None)


def _sources_with_no_fault(
    logged: LoggedTrial, episode: Episode, flight: Flight, control: LoggedTrial | None
) -> list[int]:
    """Raises `NotShownError` unless the receiver would have served. Without that, its silence would prove nothing."""
    if episode.ready_s is not None:
        seen = logged.at(flight, episode.ready_s, or_before=True)
        advice = "it may need a longer --settling or --recovery, or trials exported for this --clause alone"
        _require_service(seen, f"before this fault in {logged.trial.name}", advice)
        absent = {
            each for event in flight.scenario.broadcast for each, own in event.sources.items() if own.get("absent")
        }
        if not absent & {each for expectation in flight.scenario.expect for each in expectation.sources}:
            return list(seen.report.get("sources", ()))
    if control is None:
        setup = control_setup(flight.world.catalogue, flight.setup)
        raise NotShownError(f"it needs the log of the trial {setup}-{CONTROL} too")
    [unfaulted] = control.trial.flights
    seen = control.at(unfaulted, control.trial.timeline.inside_s)
    _require_service(seen, f"in {control.trial.name}", "it may need a longer --settling")
    if episode.ready_s is None and control.trial.bench.settling_s > logged.trial.bench.settling_s:
        raise NotShownError(f"{control.trial.name} was exported with a longer --settling, so it is no control for this")
    return list(seen.report.get("sources", ()))


def _require_service(seen: LoggedEpoch, where: str, advice: str) -> None:
    if problem := served(seen, SERVED_AT_ZERO):
        raise NotShownError(f"{where}, {problem.partition(', and should')[0]}; {advice}")
    try:
        problem = CHECKS[_RIGHT_POSITION.that](seen, _RIGHT_POSITION)
    except NotShownError:
        return
    if problem:
        raise NotShownError(f"{where}, {problem}")


def _epochs_for(
    logged: LoggedTrial, flight: Flight, expectation: Expectation, judgement: Judgement, first_s: float = -math.inf
) -> list[LoggedEpoch]:
    times_s = [each for each in expectation.at_s if each >= first_s]
    epochs = list(_epochs_at(logged, flight, times_s, judgement))
    if expectation.that not in _LASTING or not epochs:
        return epochs
    judgement.gaps += [] if expectation.advisory else logged.holes(flight, times_s[0], epochs[-1].time_s)
    return [epochs[0], *logged.between(flight, epochs[0].time_s + 1e-6, epochs[-1].time_s + 1e-6)]


def _epochs_at(
    logged: LoggedTrial, flight: Flight, times_s: Sequence[float], judgement: Judgement
) -> Iterator[LoggedEpoch]:
    """A fault begins at zero, so the row for that time is never a later one."""
    last_s = -math.inf
    for time_s in times_s:
        try:
            seen = logged.at(flight, time_s, or_before=time_s == 0)
        except NotShownError as error:
            judgement.gaps.append(str(error))
        else:
            if seen.time_s > last_s:
                last_s = seen.time_s
                yield seen


def _epochs_around(
    logged: LoggedTrial,
    episode: Episode,
    flight: Flight,
    expectation: Expectation,
    deadline: Deadline,
    judgement: Judgement,
) -> list[LoggedEpoch]:
    """The time runs from the end of the very burst that the deadline is about."""
    changed = [kind for each in flight.scenario.broadcast for kind in each.types if kind in CORRECTION_TYPES]
    received_s = logged.trial.broadcast.received_after_s(episode.zero_s + deadline.since_frame_s, changed)
    flight.latency_s = received_s + USUAL_TIME_ERROR_S
    start_s, limit = deadline.start_s(flight.latency_s), deadline.limit_in(flight.world.catalogue)
    limit_s, doubt_s = start_s + limit.value, logged.time_error_s - USUAL_TIME_ERROR_S
    from_s, until_s = max(start_s, deadline.watched_from_s), limit_s + WATCHED_AFTER_S - doubt_s
    epochs = logged.between(flight, from_s, until_s)

    # A stated error of the times may put a row on either side of the limit, so it can fail nothing and shows less.
    next_epoch_s = (math.floor(limit_s / flight.world.interval_s) + 1) * flight.world.interval_s
    shown_by_s = max(next_epoch_s, limit_s + _DEADLINE_WITHIN_S) + USUAL_TIME_ERROR_S - doubt_s
    soon_enough = [each for each in epochs if each.time_s <= shown_by_s]
    if not (soon_enough and _may_have_reacted(soon_enough[-1], expectation)):
        when = logged.trial.utc(episode.zero_s + limit_s)
        cause = "the stated error of its times is too large" if doubt_s else "log five times a second or more"
        judgement.gaps.append(f"no row shows the reaction close enough to its limit, at {when}; {cause}")
    judgement.gaps += logged.holes(flight, limit_s, until_s)
    return [each for each in epochs if not limit_s < each.time_s <= limit_s + doubt_s]


def _may_have_reacted(seen: LoggedEpoch, expectation: Expectation) -> bool:
    """Where a column is missing, the check itself says so."""
    probe = Judgement(measured_s=-1)
    check_epoch(seen, expectation, probe)
    return probe.measured_s < 0

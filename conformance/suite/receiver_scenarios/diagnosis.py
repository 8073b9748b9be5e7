"""Which clause a failed scenario lands on. The same flight with nothing injected tells what is the scenario's doing."""

from dataclasses import dataclass, replace

from conformance.core.causes import Cause, Diagnosis
from conformance.core.findings import Finding, Outcome
from conformance.suite.receiver_scenarios.checks import NotShownError, Observed, served
from conformance.suite.receiver_scenarios.scenarios import Expectation, Scenario

_PROCESSING, _POSITION, _INTEGRITY = "B-3.6.8.3.1.2.1", "B-3.6.8.3.6", "B-3.6.8.3.2.2"
_CORRECTING = ("B-3.6.5.1", "B-3.6.5.2", "B-3.6.5.3.1")
_WEIGHTING = ("B-3.6.5.3.2", "B-3.6.5.4", "B-3.6.5.5.1.1.2")
_BOUNDING = (
    *(*_WEIGHTING, "B-3.6.5.5.1", "B-3.6.5.5.1.1.1", "B-3.6.5.5.1.2", "B-3.6.5.5.1.3"),
    *("B-3.6.5.5.2", "B-3.6.5.5.2.1", "B-3.6.5.5.2.2", "B-3.6.5.5.2.3"),
)
_LIMITS = ("B-3.6.5.6.1", "B-3.6.5.6.2")
_USE_OF_TYPE_4 = ("B-3.6.8.3.1.8.9.1", "B-3.6.8.3.1.8.9.2")

# The clauses that the value behind a check comes from
_SEEN_THROUGH = {
    "weighted-position": (*_CORRECTING, *_WEIGHTING),
    "smoothed-position": _CORRECTING,
    "protection-levels": (*_BOUNDING, "B-3.6.5.8.2"),
}
_OF_THE_POSITION = ("right-position", "weighted-position", "smoothed-position", "deviations")
_NEED_SERVICE = ("served", "used", "alert", *_OF_THE_POSITION, "protection-levels")
# How far a position may be wrong and still decide nothing, at a place that states no `margin_m`
_USUAL_MARGIN_M = 10.0
# With fewer satellites, the same wrong ranges may move the position this much further.
_WORSE_GEOMETRY = 3

SERVED_AT_ZERO = Expectation(that="served", at_s=[0.0])
NO_SERVICE = Diagnosis([Cause(_PROCESSING, "a fault-free broadcast gives no service", "navigation")], _CORRECTING)
WRONG_POSITION = Diagnosis([Cause(_POSITION, "the position is wrong with no fault injected")], _CORRECTING)


@dataclass(frozen=True)
class Failure:
    seen: Observed
    expectation: Expectation
    problem: str

    @property
    def message(self) -> str:
        return f"at {self.seen.time_s:g} s, {self.problem}"


def without_its_fault(scenario: Scenario, times_s: list[float]) -> Scenario:
    """The same site, sky, place and motion."""
    kept = {name: getattr(scenario, name) for name in ("site", "world", "place", "range_rates")}
    expect = [Expectation(that="served", at_s=times_s)]
    return Scenario(name="control", clauses=(), setups=(), expect=expect, **kept)


def of_control(failure: Failure) -> Diagnosis:
    """With no fault injected, no rule about faults can be what is broken."""
    return WRONG_POSITION if failure.expectation.that == "right-position" else NO_SERVICE


def shown_without_the_fault(failure: Failure, unfaulted: Observed) -> Diagnosis | None:
    """What is wrong in that epoch of the flight with nothing injected, if it accounts for the failure."""
    check, flight = failure.expectation.that, failure.seen.flight
    if served(unfaulted, SERVED_AT_ZERO):
        return NO_SERVICE if check in _NEED_SERVICE else None
    margin_m = flight.world.data["places"][flight.scenario.place].get("margin_m", _USUAL_MARGIN_M)
    try:
        error_m = unfaulted.position_error_m()
        if check in _OF_THE_POSITION:
            margin_m = (failure.expectation.tolerance_m or flight.scenario.position_tolerance_m) / _WORSE_GEOMETRY
        if check == "right-position" and failure.seen.position_error_m() > _WORSE_GEOMETRY * (error_m + margin_m):
            return None
    except NotShownError:
        return None
    return WRONG_POSITION if error_m > margin_m else None


def of_check(failure: Failure) -> Diagnosis:
    check, scenario = failure.expectation.that, failure.seen.flight.scenario
    own = scenario.clauses[0].partition("/")[0]
    starts_s = [each.from_s for each in (*scenario.broadcast, *scenario.signals)]
    if failure.expectation is SERVED_AT_ZERO and starts_s and max(starts_s) >= 0:
        return Diagnosis(seen_through=(_PROCESSING,))
    if check in ("served", "right-position") and scenario.range_rates:
        return Diagnosis(seen_through=_CORRECTING)
    if scenario.limit_below:
        bounds = ("B-3.6.5.8.1",) if scenario.limit_below.endswith("eb_m") else (*_BOUNDING, _INTEGRITY)
        return Diagnosis(seen_through=(*bounds, *_LIMITS))
    if own == _INTEGRITY and check in ("served", "no-vertical-guidance"):
        return Diagnosis(seen_through=_LIMITS[:1])
    if check == "deviations" and own not in _USE_OF_TYPE_4:
        return Diagnosis(seen_through=_USE_OF_TYPE_4)
    if check == "weighted-position":
        return Diagnosis(seen_through=(*_SEEN_THROUGH[check], *([] if own == _POSITION else [_POSITION])))
    return Diagnosis(seen_through=_SEEN_THROUGH.get(check, ()))


def diagnosed(finding: Finding, scenario: Scenario, clause_id: str) -> Finding:
    """For a clause that the scenario only `also_shows`, the failure is that of its first clause."""
    own = [each.partition("/")[0] for each in scenario.clauses]
    if finding.outcome is not Outcome.FAIL or clause_id in own or finding.diagnosis.causes:
        return finding
    return replace(finding, diagnosis=replace(finding.diagnosis, causes=[Cause(own[0], "", scenario.parts[own[0]])]))

"""Which clause a failed scenario lands on."""

from dataclasses import replace

from conformance.core.causes import Cause, Diagnosis
from conformance.core.findings import Finding, Outcome
from conformance.suite.receiver_scenarios.scenarios import Scenario

_PROCESSING, _POSITION, _INTEGRITY = "B-3.6.8.3.1.2.1", "B-3.6.8.3.6", "B-3.6.8.3.2.2"
_CORRECTING = ("B-3.6.5.1", "B-3.6.5.2", "B-3.6.5.3.1")
_WEIGHTING = ("B-3.6.5.3.2", "B-3.6.5.4", "B-3.6.5.5.1.1.2")
_BOUNDING = (
    *(*_WEIGHTING, "B-3.6.5.5.1", "B-3.6.5.5.1.1.1", "B-3.6.5.5.1.2", "B-3.6.5.5.1.3"),
    *("B-3.6.5.5.2", "B-3.6.5.5.2.1", "B-3.6.5.5.2.2", "B-3.6.5.5.2.3"),
)

# The equations that the value behind a check comes from
_SEEN_THROUGH = {
    "weighted-position": (*_CORRECTING, *_WEIGHTING),
    "smoothed-position": _CORRECTING,
    "protection-levels": (*_BOUNDING, "B-3.6.5.8.2"),
}


def of_control(check: str) -> Diagnosis:
    """With no fault injected, no rule about faults can be what is broken."""
    if check == "right-position":
        return Diagnosis([Cause(_POSITION, "the position is wrong with no fault injected")], _CORRECTING)
    return Diagnosis([Cause(_PROCESSING, "a fault-free broadcast gives no service", "navigation")], _CORRECTING)


def of_check(check: str, scenario: Scenario, before_the_fault: bool) -> Diagnosis:
    if before_the_fault:
        return Diagnosis(seen_through=(*_CORRECTING, _POSITION) if check == "right-position" else (_PROCESSING,))
    if check in ("served", "right-position") and scenario.range_rates:
        return Diagnosis(seen_through=_CORRECTING)
    if scenario.limit_below:
        bounds = ("B-3.6.5.8.1",) if scenario.limit_below.endswith("eb_m") else _BOUNDING
        return Diagnosis(seen_through=(*bounds, "B-3.6.5.6.1", "B-3.6.5.6.2"))
    if scenario.clauses[0] == _INTEGRITY and check in ("served", "no-vertical-guidance"):
        return Diagnosis(seen_through=("B-3.6.5.6.1",))
    return Diagnosis(seen_through=_SEEN_THROUGH.get(check, ()))


def diagnosed(finding: Finding, scenario: Scenario, clause_id: str) -> Finding:
    """For a clause that the scenario only `also_shows`, the failure is that of its first clause."""
    own = [each.partition("/")[0] for each in scenario.clauses]
    if finding.outcome is not Outcome.FAIL or clause_id in own or finding.diagnosis.causes:
        return finding
    return replace(finding, diagnosis=replace(finding.diagnosis, causes=[Cause(own[0], "", scenario.parts[own[0]])]))

"""From a scenario's expectations, and the epochs that they are about, to a finding. Trials are judged so too."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from conformance.catalogue.catalogue import Catalogue
from conformance.core.causes import Diagnosis
from conformance.core.fault_texts import DistinctFaults
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.suite.receiver_scenarios.checks import CHECKS, NotShownError, Observed
from conformance.suite.receiver_scenarios.diagnosis import Failure
from conformance.suite.receiver_scenarios.scenarios import Expectation, Scenario
from conformance.suite.receiver_scenarios.world import World

# A reaction is called early only when it comes more than this before its limit.
_EARLY_S = 0.1


@dataclass
class Judgement:
    """`measured_s` is, for a deadline, the longest time at which the receiver had not yet reacted.

    `measured_within_s` is how much later the next epoch could be, where epochs were not placed beside the limit.
    """

    failures: list[Failure] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    measured_s: float = 0.0
    measured_within_s: float = 0.0
    guided: bool = False
    sources_at_zero: Sequence[int] | None = None


def unshown_sources(scenario: Scenario, used_with_no_fault: Sequence[int] | None, world: World) -> list[str]:
    """Leaving a satellite out shows nothing if the receiver does not use it anyway."""
    needed = [source_id for each in scenario.expect if each.that == "unused" for source_id in each.sources]
    if needed and scenario.limit_below:
        needed = list(world.sky)
    return [
        f"satellite {each} is not reported as used even in the fault-free control"
        for each in needed
        if each not in (used_with_no_fault or ())
    ]


def concluded(
    judgement: Judgement,
    scenario: Scenario,
    label: str,
    catalogue: Catalogue,
    failure: Failure | None,
    diagnosis: Diagnosis,
) -> Finding:
    """`label` names the set-up in plots and remarks, and `failure` is the one to report."""
    details: Json = {}
    gaps, remarks = judgement.gaps, list(judgement.remarks)
    for deadline in (each.deadline for each in scenario.expect if each.deadline):
        limit_s = deadline.limit_in(catalogue).value
        if deadline.plot:
            details["plot"] = _plot(deadline.plot, f"{label}: {scenario.name}", judgement.measured_s, limit_s)
        is_early = judgement.measured_s + judgement.measured_within_s < limit_s - _EARLY_S
        if deadline.early_is_remarked and is_early and not failure:
            remarks.append(f"reacts soon after {judgement.measured_s:g} s, earlier than the {limit_s:g} s allowed")
    remarks = [f"{label}/{scenario.name}: {each}" for each in remarks[:1]]
    if failure:
        message = f"{failure.message}{'; it goes wrong with nothing injected too' if diagnosis.causes else ''}"
        details |= {"actual": failure.seen.report, "faults": _distinct([failure, *judgement.failures])}
        return Finding(Outcome.FAIL, message, details, remarks, diagnosis=diagnosis)
    return Finding(Outcome.PARTIAL, gaps[0], details, remarks) if gaps else Finding(Outcome.PASS, "", details, remarks)


def _distinct(failures: Sequence[Failure]) -> list[str]:
    """The one that is reported may be known, and must not hide a later or another."""
    faults = DistinctFaults()
    for failure in failures:
        faults.add(failure.message)
    return faults.texts()


def check_epoch(seen: Observed, expectation: Expectation, judgement: Judgement) -> None:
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

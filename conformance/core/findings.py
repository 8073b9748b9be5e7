"""What one case showed, and how several findings become one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from conformance.adapter import NotOffered, Rejected
from conformance.core.causes import Diagnosis
from conformance.core.fault_texts import faults_in
from conformance.core.protocol import Json, SubjectError


class Outcome(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    ERROR = "error"
    PARTIAL = "partial"
    DECLARED = "declared"
    NOT_TESTED = "not-tested"


@dataclass(frozen=True)
class Doubt:
    """Something observed that is unsafe or impossible, where no sentence of the standard sets a limit.

    `name` is short and stable, so that a waiver can cite it: the kind, such as `course-against-runway`, and after a
    colon what it is about, where there can be several.
    """

    name: str
    message: str


@dataclass(frozen=True)
class Finding:
    """What one case showed.

    `details` goes into results.json. Reports know its keys `injected`, `input`, `expected`, `actual`, `tolerance`,
    `source` and `log`. A `refusal` is a failure because valid input was rejected or ignored; it counts as not tested
    for a class that may not have the feature at all. `doubts` hold the clause at partial, whatever the outcome of
    this case or of any other, unless it fails. An `adverse` finding is undecided but speaks against the equipment, so
    no claim fills its part. A failure's `diagnosis` decides which clause it lands on, and a case that is let off
    `waits_for` those clauses.
    """

    outcome: Outcome
    message: str = ""
    details: Json = field(default_factory=dict)
    remarks: Sequence[str] = ()
    refusal: bool = False
    doubts: Sequence[Doubt] = ()
    adverse: bool = False
    diagnosis: Diagnosis = field(default_factory=Diagnosis)
    waits_for: Sequence[str] = ()


def finding_from(error: NotOffered | Rejected | SubjectError) -> Finding:
    """What it means when a request for valid input gets no result."""
    if isinstance(error, NotOffered):
        return Finding(Outcome.NOT_TESTED, str(error))
    if isinstance(error, Rejected):
        return Finding(Outcome.FAIL, f"valid input was rejected: {error}", refusal=True)
    return Finding(Outcome.ERROR, str(error), {"log": error.log})


def undecided(message: str) -> Finding:
    return Finding(Outcome.NOT_TESTED, message)


def combined(findings: Iterable[Finding]) -> Finding:
    """One finding for several that must all hold."""
    found = list(findings)
    remarks = list(dict.fromkeys(remark for each in found for remark in each.remarks))
    outcome, telling = Outcome.PASS, found
    if failed := [each for each in found if each.outcome == Outcome.FAIL]:
        outcome, telling = Outcome.FAIL, failed
    elif gaps := [each for each in found if each.outcome != Outcome.PASS]:
        shown = any(each.outcome != Outcome.NOT_TESTED for each in found)
        outcome, telling = Outcome.PARTIAL if shown else Outcome.NOT_TESTED, gaps
    message = "; ".join(dict.fromkeys(each.message for each in telling))
    doubts = list(dict.fromkeys(doubt for each in found for doubt in each.doubts))
    adverse = any(each.adverse for each in found)
    faults = list(dict.fromkeys(text for each in failed for text in faults_in(each.message, each.details)))
    details = {**telling[0].details, "faults": faults} if len(faults) > 1 else telling[0].details
    return Finding(outcome, message, details, remarks, doubts=doubts, adverse=adverse)


def with_doubts(finding: Finding, doubts: Iterable[Doubt]) -> Finding:
    return replace(finding, doubts=[*finding.doubts, *doubts])


def at_most_partial(finding: Finding, reason: str) -> Finding:
    return replace(finding, outcome=Outcome.PARTIAL, message=reason) if finding.outcome == Outcome.PASS else finding


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"

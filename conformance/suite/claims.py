"""Cases from the claims in evidence files, and what every finding on a claim has in common."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from conformance.catalogue.records import Record
from conformance.catalogue.scopes import Scope
from conformance.evidence.claims import Status
from conformance.evidence.placing import PlacedClaim
from conformance.evidence.source import Evidence
from conformance.running.cases import Case, Finding, Outcome
from conformance.running.run import Run


@dataclass(frozen=True, kw_only=True)
class ClaimCase(Case):
    """Each claim is a route of its own, so that it can fill a gap and never hides a failure."""

    placed: PlacedClaim


def claim_cases(record: Record, run: Run) -> Iterator[ClaimCase]:
    evidence = run.source(Evidence)
    for number, placed in enumerate(evidence.claims_on(record.id) if evidence else (), start=1):
        name = f"claim-{number}"
        yield ClaimCase(name=name, route=name, part=placed.part.name, scope=Scope(placed.classes), placed=placed)


def as_claimed(case: ClaimCase, finding: Finding) -> Finding:
    """A finding goes no further than the claim's own status and document do. A failure always stands."""
    claim = case.placed.claim
    outcome, said = finding.outcome, [finding.message]
    if claim.status == Status.NOT_MET:
        outcome, said = Outcome.FAIL, ["the evidence says that this is not met"]
    elif outcome != Outcome.FAIL and not claim.document:
        outcome, said = Outcome.NOT_TESTED, [f"the claim at {claim.place} cites no document"]
    elif outcome in (Outcome.PASS, Outcome.DECLARED) and claim.status == Status.PARTIAL:
        outcome, said = Outcome.PARTIAL, [*said, "the evidence covers only a part of what is asked"]
    details = {**finding.details, "source": f"{claim.document or 'no document'} ({claim.place})"}
    message = "; ".join(filter(None, [*said, claim.note.rstrip(".")]))
    return replace(finding, outcome=outcome, message=message, details=details)

"""Cases from the claims in evidence files, and what every finding on a claim has in common."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.running.marker import CaseBuilder
from conformance.running.run import Run
from conformance.subjects.evidence.claim_parts import PlacedClaim
from conformance.subjects.evidence.claims import Status
from conformance.subjects.evidence.data import Data
from conformance.subjects.evidence.source import Evidence

_MOST_LISTED = 4
_MOST_POINTS = 600


@dataclass(frozen=True, kw_only=True)
class ClaimCase(Case):
    """Each claim is a route of its own, so that it can fill a gap and never hides a failure."""

    placed: PlacedClaim

    @property
    def data(self) -> Data:
        assert self.placed.claim.data is not None
        return self.placed.claim.data


def claims_with(kind: str | None, all_needed: bool = False) -> CaseBuilder:
    """The claims that carry data of a kind, or with None those that only give figures.

    With `all_needed` they share a route, as where each is about one of several approaches.
    """

    def cases(record: Record, run: Run) -> Iterator[ClaimCase]:
        evidence = run.source(Evidence)
        for number, placed in enumerate(evidence.claims_on(record.id) if evidence else (), start=1):
            if kind == (placed.claim.data.kind if placed.claim.data else None):
                name = f"claim-{number}"
                route = kind if all_needed else name
                yield ClaimCase(name=name, route=route, part=placed.part.name, only_for=placed.classes, placed=placed)

    return cases


claim_cases = claims_with(None)


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more


def series(label: str, style: str, x: Iterable[float], y: Iterable[float]) -> Json:
    """For a finding's plot, thinned and rounded to keep the results small."""
    points = list(zip(x, y, strict=True))
    kept = points[:: len(points) // _MOST_POINTS + 1]
    x_values, y_values = ([float(f"{point[axis]:.7g}") for point in kept] for axis in (0, 1))
    return {"label": label, "style": style, "x": x_values, "y": y_values}


def as_claimed(case: ClaimCase, finding: Finding) -> Finding:
    """A finding goes no further than the claim's own status and document do. A failure always stands."""
    claim = case.placed.claim
    outcome, said = finding.outcome, [finding.message]
    if claim.status == Status.NOT_MET:
        outcome, said = Outcome.FAIL, ["the evidence says that this is not met"]
    elif outcome != Outcome.FAIL and not claim.document:
        outcome, said = Outcome.NOT_TESTED, [f"the claim at {claim.place} cites no document"]
    elif outcome == Outcome.DECLARED and claim.status == Status.PARTIAL:
        outcome, said = Outcome.PARTIAL, [*said, "the evidence covers only a part of what is asked"]
    elif outcome == Outcome.DECLARED:
        said = [f"{finding.message}, according to {claim.document}"]
    details = {**finding.details, "source": f"{claim.document or 'no document'} ({claim.place})"}
    message = "; ".join(filter(None, [*said, claim.note.rstrip(".")]))
    return replace(finding, outcome=outcome, message=message, details=details)

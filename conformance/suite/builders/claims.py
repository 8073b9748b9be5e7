"""Cases from the claims in evidence files, and what every finding on a claim has in common."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.running.marker import CaseBuilder
from conformance.running.run import Run
from conformance.subjects.equipment.approaches import Approach
from conformance.subjects.evidence.claim_parts import PlacedClaim
from conformance.subjects.evidence.claims import Status
from conformance.subjects.evidence.data import Data
from conformance.subjects.evidence.source import Evidence
from conformance.suite.builders.claimed_approaches import approaches_by_claim, approaches_needing_claims

BY_APPROACH = "a claim for each approach"

_WORST_FIRST = (Outcome.FAIL, Outcome.NOT_TESTED, Outcome.PARTIAL, Outcome.DECLARED)
_MOST_LISTED = 4
_MOST_POINTS = 600


@dataclass(frozen=True, kw_only=True)
class ClaimCase(Case):
    """A claim is a route of its own, unless it is about only some of the station's `approaches`.

    `objection` says why it cannot count. It `is_borrowed` where its data is judged under another clause than its own.
    """

    placed: PlacedClaim
    approaches: tuple[Approach, ...] = ()
    objection: str = ""
    is_about_another_station: bool = False
    is_borrowed: bool = False
    is_claim: bool = True

    @property
    def data(self) -> Data:
        assert self.placed.claim.data is not None
        return self.placed.claim.data


@dataclass(frozen=True, kw_only=True)
class Judged(Case):
    """A case that exists only because of what was found."""

    finding: Finding


def claims_with(kind: str | None, all_needed: bool = False) -> CaseBuilder:
    """The claims that carry data of a kind, or with None those that only give figures.

    With `all_needed` they share a route, as where each is about one of several approaches.
    """

    def cases(record: Record, run: Run) -> Iterator[ClaimCase]:
        for case in all_claims(record, run, all_needed):
            if kind == (case.data.kind if case.placed.claim.data else None):
                yield case

    return cases


claim_cases = claims_with(None)


def all_claims(record: Record, run: Run, all_needed: bool = False) -> Iterator[ClaimCase]:
    evidence = run.source(Evidence)
    if not (evidence and evidence.claims_on(record.id)):
        return
    needed = approaches_needing_claims(record, run)
    about = run.shared((approaches_by_claim, record.id), lambda: approaches_by_claim(record, run))
    for number, (placed, approaches) in enumerate(zip(evidence.claims_on(record.id), about, strict=True), start=1):
        name, claim = f"claim-{number}", placed.claim
        is_for_some = approaches is not None and not set(needed) <= set(approaches)
        # Data is held to the real station, whatever was assumed.
        mismatch = "" if claim.data else claim.made_for.mismatch(run.equipment())
        if needed and claim.made_for.approaches and not approaches and not claim.data:
            mismatch = "it was made for no approach that the station has"
        objection = _strict_objection(placed, run, bool(needed) and approaches is None) if run.strict else ""
        yield ClaimCase(
            name=name,
            route=BY_APPROACH if (all_needed and claim.data) or (is_for_some and not mismatch) else name,
            part=placed.part.name,
            only_for=placed.classes,
            placed=placed,
            approaches=approaches or (),
            objection=mismatch or placed.outdated or objection,
            is_about_another_station=bool(mismatch),
        )


def _strict_objection(placed: PlacedClaim, run: Run, lacks_approach: bool) -> str:
    evidence = run.source(Evidence)
    cited = [each for each in (evidence.register if evidence else ()) if each.is_cited_by(placed.claim.document)]
    if not cited:
        return "--strict counts only a document that is in the register, with no placeholder, at that revision"
    # The run's date is UTC's, and may be a day behind the author's.
    if all(each.date > str(run.date + timedelta(days=1)) for each in cited):
        return f"{cited[0].number} is dated {cited[0].date}, which is still to come"
    if not placed.file.names_equipment:
        return "--strict needs its file to name the equipment's model, serial number or GBAS ID"
    return "--strict needs it to name its approaches" if lacks_approach else ""


def at_each_approach(case: ClaimCase, judge: Callable[[Approach | None], Finding]) -> Finding:
    """The worst finding at the approaches that the claim is about, or the one on its own figures."""
    if not case.approaches:
        return judge(None)
    found = [(judge(each), each.name) for each in case.approaches]
    worst, name = min(found, key=lambda each: (_WORST_FIRST.index(each[0].outcome), not each[0].adverse))
    taken = "" if case.placed.claim.approaches else " (the claim names no approach)"
    remarks = list(dict.fromkeys(remark for each, _ in found for remark in each.remarks))
    return replace(worst, message=f"for {name}{taken}, {worst.message}", remarks=remarks)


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
    """A finding goes no further than the claim's own status and document do. A failure of this station stands."""
    if case.is_borrowed:
        return finding
    claim = case.placed.claim
    outcome, said = finding.outcome, [finding.message]
    would_count = outcome == Outcome.DECLARED and claim.document and claim.status != Status.NOT_MET
    is_void = case.is_about_another_station or (case.placed.outdated and not claim.data)
    if is_void or (case.objection and would_count):
        outcome, said = Outcome.NOT_TESTED, [f"the claim at {claim.place} does not count, since {case.objection}"]
    elif claim.status == Status.NOT_MET:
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

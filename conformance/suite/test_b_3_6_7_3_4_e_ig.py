"""B-3.6.7.3.4 as amended: E_IG in a recording, and whether the claims in evidence speak of that E_IG.

The baseline's clause has no E_IG, so the amendments borrow this test with `tested_by`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from conformance.catalogue.records import Record
from conformance.recordings.distinct import of_all_approaches
from conformance.recordings.e_ig import ZEROS, BroadcastEig
from conformance.recordings.judging import Asked, Check, judge
from conformance.recordings.recording import Recording
from conformance.running.cases import Case, Finding, Outcome, clause
from conformance.running.run import Run
from conformance.suite.claims import ClaimCase, as_claimed, claim_cases

_PART = "e-ig"
_FIGURE = "e_ig"
_WITHOUT_ANALYSIS = "e_ig_without_analysis"
# Claims give E_IG to the centimetre.
_ROUNDING_M = 0.005


@dataclass(frozen=True, kw_only=True)
class Judged(Case):
    finding: Finding


def e_ig_cases(record: Record, run: Run) -> Iterator[Judged]:
    """The parts that E_IG bears on are those with it as a figure: its own, and the analyses that a large one needs."""
    recording = run.source(Recording)
    broadcast = BroadcastEig(recording.survey.station) if recording else None
    parts = [name for name, part in record.parts.items() if _FIGURE in part.figures]
    if recording and broadcast:
        for target in (each for each in run.targets if each.name.startswith("FAST")):
            for part in parts:
                finding = _recorded(Asked(recording.survey, record, target), broadcast, part)
                name = f"recorded-{part}-{target.name.lower().replace(' ', '-')}"
                yield Judged(name=name, part=part, only_for=frozenset([target.name]), finding=finding)
    claims = [
        case for case in claim_cases(record, run) if isinstance(case, ClaimCase) and _FIGURE in case.placed.figures
    ]
    for claim in claims:
        yield from _claimed(record, claim, claims, broadcast, [part for part in parts if part != _PART])


@clause(cases=e_ig_cases)
def test_e_ig(record: Record, case: Judged, run: Run) -> Finding:
    return case.finding


def _recorded(asked: Asked, broadcast: BroadcastEig, part: str) -> Finding:
    limit = asked.record.limits[_FIGURE if part == _PART else _WITHOUT_ANALYSIS]
    tally = broadcast.against(limit)
    if part != _PART and tally.faults:
        worst = max(broadcast.thresholds, key=lambda each: each.e_ig_m)
        return Finding(Outcome.NOT_TESTED, f"{worst}, which needs an analysis unless it is {limit}")
    finding = judge(Check(asked.record.id, lambda _: of_all_approaches(asked, tally), part), asked)
    if finding.outcome == Outcome.PASS:
        return replace(finding, message=f"{finding.message}; the largest E_IG is {broadcast.largest_m:.3f} m")
    return finding


def _claimed(
    record: Record, claim: ClaimCase, claims: list[ClaimCase], broadcast: BroadcastEig | None, analyses: list[str]
) -> Iterator[Judged]:
    """A gap on a claim's own route keeps that claim from showing its part."""
    claimed_m = claim.placed.figures[_FIGURE]
    declared_m = [each.placed.figures[_FIGURE] for each in claims if each.part == _PART]
    largest_m = max([broadcast.largest_m if broadcast else 0.0, *declared_m])
    gap = ""
    if claim.part == _PART and broadcast and broadcast.zeros:
        gap = f"the claim at {claim.placed.claim.place} is not what is broadcast: {ZEROS}"
    elif claimed_m + _ROUNDING_M < largest_m:
        gap = f"the claim at {claim.placed.claim.place} is for an E_IG of {claimed_m:g} m, not {largest_m:.3f} m"
    if gap:
        finding = Finding(Outcome.NOT_TESTED, gap)
        name = f"{claim.name}-covers-the-station"
        yield Judged(name=name, route=claim.route, part=claim.part, only_for=claim.only_for, finding=finding)
    elif claim.part == _PART and analyses and record.limits[_WITHOUT_ANALYSIS].allows(largest_m):
        finding = as_claimed(claim, Finding(Outcome.DECLARED, f"E_IG is {claimed_m:g} m, which needs no analysis"))
        for part in analyses:
            name = f"{claim.name}-needs-no-{part}-analysis"
            yield Judged(name=name, route=name, part=part, only_for=claim.only_for, finding=finding)

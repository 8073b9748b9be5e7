"""B-3.6.7.3.4 as amended: E_IG in a recording, and whether the claims in evidence speak of that E_IG.

The baseline's clause has no E_IG, so the amendments borrow this test with `tested_by`.
"""

from collections.abc import Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.recording import Recording
from conformance.suite.builders.broadcast_e_ig import ZEROS, BroadcastEig
from conformance.suite.builders.claims import BY_APPROACH, ClaimCase, Judged, as_claimed
from conformance.suite.builders.distinct_data import of_all_approaches
from conformance.suite.builders.e_ig import FIGURE, PART, ROUNDING_M, WITHOUT_ANALYSIS, StationEig, claims_on
from conformance.suite.builders.recorded import Recorded, RecordingTest

_RISK = "risk"


def e_ig_cases(record: Record, run: Run) -> Iterator[Judged]:
    """The parts that E_IG bears on are those with it as a figure: its own, and the analyses that a large one needs."""
    recording, station = run.source(Recording), StationEig.of(record, run)
    analyses = [name for name, part in record.parts.items() if FIGURE in part.figures and name != PART]
    if recording and station.broadcast:
        for target in (each for each in run.targets if each.name.startswith("FAST")):
            for part in (PART, *analyses):
                finding = _recorded(Recorded(recording.broadcast, record, target), station.broadcast, station, part)
                name = f"recorded-{part}-{target.name.lower().replace(' ', '-')}"
                yield Judged(name=name, part=part, only_for=frozenset([target.name]), finding=finding)
    for claim in claims_on(record, run):
        yield from _claimed(record, claim, station, analyses)


@clause(cases=e_ig_cases)
def test_e_ig(record: Record, case: Judged, run: Run) -> Finding:
    return case.finding


def _recorded(recorded: Recorded, broadcast: BroadcastEig, station: StationEig, part: str) -> Finding:
    limit = recorded.record.limit(FIGURE if part == PART else WITHOUT_ANALYSIS, "m")
    tally = broadcast.against(limit)
    if part != PART and not limit.allows(station.largest_m):
        declared = f"E_IG is declared as {station.declared_m:g} m"
        worst = max(broadcast.thresholds, key=lambda each: each.e_ig_m) if tally.faults else declared
        return Finding(Outcome.NOT_TESTED, f"{worst}, which needs an analysis unless it is {limit}")
    finding = RecordingTest(lambda _: of_all_approaches(recorded, tally), (recorded.record.id,), part).finding(recorded)
    if finding.outcome == Outcome.PASS:
        return replace(finding, message=f"{finding.message}; the largest E_IG is {broadcast.largest_m:.3f} m")
    return finding


def _claimed(record: Record, claim: ClaimCase, station: StationEig, analyses: list[str]) -> Iterator[Judged]:
    """A gap on a claim's own route keeps that claim from showing its part."""
    claimed_m = claim.placed.figure(FIGURE, "m")
    if gap := _gap(claim, claimed_m, station):
        finding = Finding(Outcome.NOT_TESTED, f"the claim at {claim.placed.claim.place} {gap}")
        name = f"{claim.name}-covers-the-station"
        yield Judged(name=name, route=claim.route, part=claim.part, only_for=claim.only_for, finding=finding)
    elif claim.part == PART and claimed_m is not None and analyses:
        finding = as_claimed(claim, Finding(Outcome.DECLARED, f"E_IG is {claimed_m:g} m, which needs no analysis"))
        for part in analyses if record.limit(WITHOUT_ANALYSIS, "m").allows(station.largest_m) else ():
            name = f"{claim.name}-needs-no-{part}-analysis"
            yield Judged(name=name, route=name, part=part, only_for=claim.only_for, finding=finding)


def _gap(claim: ClaimCase, claimed_m: float | None, station: StationEig) -> str:
    """The risk is that of an error above the broadcast E_IG, so it grows where less is broadcast than was analysed."""
    least_m = station.broadcast.least_m if station.broadcast else 0.0
    if claim.part == _RISK and station.broadcast and (line := claim.placed.claim.made_for.e_ig_line):
        if below := station.broadcast.farthest_below(*line, ROUNDING_M):
            return f"rests on Y_EIG {line[0]:g} m and M_EIG {line[1]:g} m/km, and less is broadcast for {below}"
    elif claim.part == _RISK and 0 < least_m < station.declared_m - ROUNDING_M:
        return f"may rest on an E_IG of {station.declared_m:g} m, and only {least_m:.3f} m is broadcast"
    if claimed_m is None:
        return ""
    if claim.part == PART and station.broadcast and station.broadcast.zeros:
        return f"is not what is broadcast: {ZEROS}"
    if claim.part == PART and not station.broadcast_m and claimed_m + ROUNDING_M < station.failed_at_m:
        return (
            f"gives {claimed_m:g} m, an analysis falls short at {station.failed_at_m:g} m,"
            " and no recording shows the real E_IG"
        )
    real_m = station.largest_m
    if claim.route == BY_APPROACH and station.broadcast and station.broadcast_m:
        real_m = station.broadcast.largest_at([each.name for each in claim.approaches])
    elif claim.route == BY_APPROACH and claim.part == PART:
        real_m = claimed_m
    if claimed_m + ROUNDING_M < real_m:
        return f"is for an E_IG of {claimed_m:g} m, not {real_m:.3f} m"
    return ""

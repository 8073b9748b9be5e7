"""The station's E_IG, as its recording and its evidence give it, for the amended B-3.6.7.3.4."""

from collections.abc import Iterable
from dataclasses import dataclass

from conformance.catalogue.records import Record
from conformance.running.run import Run
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.evidence.claims import Status
from conformance.suite.builders.broadcast_e_ig import BroadcastEig
from conformance.suite.builders.claims import ClaimCase, claim_cases

PART = "e-ig"
FIGURE = "e_ig"
WITHOUT_ANALYSIS = "e_ig_without_analysis"
# Claims give E_IG to the centimetre.
ROUNDING_M = 0.005


@dataclass(frozen=True)
class StationEig:
    """Each figure is the largest at any threshold, and zero where nothing gives one.

    `failed_at_m` is that of the analyses that fall short.
    """

    broadcast: BroadcastEig | None
    declared_m: float
    failed_at_m: float

    @classmethod
    def of(cls, record: Record, run: Run) -> "StationEig":
        return run.shared(("station E_IG", record.id), lambda: cls._read(record, run))

    @classmethod
    def _read(cls, record: Record, run: Run) -> "StationEig":
        recording, claims = run.source(Recording), claims_on(record, run)
        return cls(
            BroadcastEig(recording.broadcast.station) if recording else None,
            _largest_m(case for case in claims if case.part == PART),
            _largest_m(case for case in claims if is_failed_analysis(record, case)),
        )

    @property
    def broadcast_m(self) -> float:
        return self.broadcast.largest_m if self.broadcast else 0.0

    @property
    def largest_m(self) -> float:
        return max(self.broadcast_m, self.declared_m)


def claims_on(record: Record, run: Run) -> list[ClaimCase]:
    return [case for case in claim_cases(record, run) if isinstance(case, ClaimCase)]


def is_failed_analysis(record: Record, claim: ClaimCase) -> bool:
    """The analyses are the parts, other than its own, that have E_IG as a figure."""
    placed = claim.placed
    is_analysis = WITHOUT_ANALYSIS in record.limits and claim.part != PART and FIGURE in placed.part.figures
    beyond = any(not record.limits[name].allows(value) for name, value in placed.figures.items())
    return is_analysis and (beyond or placed.claim.status == Status.NOT_MET)


def why_not_needed(record: Record, claim: ClaimCase, run: Run) -> str:
    """Why an analysis that falls short says nothing against the station, or nothing if it does."""
    if not is_failed_analysis(record, claim):
        return ""
    station_m, claimed_m = StationEig.of(record, run).largest_m, claim.placed.figure(FIGURE, "m") or 0.0
    for e_ig_m in (station_m, claimed_m):
        if e_ig_m and record.limit(WITHOUT_ANALYSIS, "m").allows(e_ig_m):
            return f"an E_IG of {e_ig_m:.3f} m needs no analysis"
    if station_m and claimed_m > station_m + ROUNDING_M:
        return f"that is at an E_IG of {claimed_m:g} m, and the station's is {station_m:.3f} m"
    return ""


def _largest_m(claims: Iterable[ClaimCase]) -> float:
    return max((case.placed.figure(FIGURE, "m") or 0.0 for case in claims), default=0.0)

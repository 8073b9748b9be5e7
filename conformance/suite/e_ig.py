"""The station's E_IG, as its recording and its evidence give it, for the amended B-3.6.7.3.4."""

from dataclasses import dataclass

from conformance.catalogue.records import Record
from conformance.recordings.e_ig import BroadcastEig
from conformance.recordings.recording import Recording
from conformance.running.run import Run
from conformance.suite.claims import ClaimCase, claim_cases

PART = "e-ig"
FIGURE = "e_ig"
WITHOUT_ANALYSIS = "e_ig_without_analysis"
# Claims give E_IG to the centimetre.
ROUNDING_M = 0.005


@dataclass(frozen=True)
class StationEig:
    """Each figure is the largest at any threshold, and zero where nothing gives one."""

    broadcast: BroadcastEig | None
    declared_m: float

    @classmethod
    def of(cls, record: Record, run: Run) -> "StationEig":
        recording = run.source(Recording)
        declared_m = [case.placed.figures.get(FIGURE, 0.0) for case in claims_on(record, run) if case.part == PART]
        return cls(BroadcastEig(recording.survey.station) if recording else None, max(declared_m, default=0.0))

    @property
    def broadcast_m(self) -> float:
        return self.broadcast.largest_m if self.broadcast else 0.0

    @property
    def largest_m(self) -> float:
        return max(self.broadcast_m, self.declared_m)


def claims_on(record: Record, run: Run) -> list[ClaimCase]:
    return [case for case in claim_cases(record, run) if isinstance(case, ClaimCase)]


def why_not_needed(record: Record, claim: ClaimCase, run: Run) -> str:
    """Why an analysis that falls short says nothing against the station, or nothing if it does."""
    if WITHOUT_ANALYSIS not in record.limits or claim.part == PART or FIGURE not in claim.placed.figures:
        return ""
    station_m, claimed_m = StationEig.of(record, run).largest_m, claim.placed.figures[FIGURE]
    if station_m and record.limits[WITHOUT_ANALYSIS].allows(station_m):
        return f"the station's E_IG of {station_m:.3f} m needs no analysis"
    if station_m and claimed_m > station_m + ROUNDING_M:
        return f"that is at an E_IG of {claimed_m:g} m, and the station's is {station_m:.3f} m"
    return ""

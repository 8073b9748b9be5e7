"""B-3.6.7.4.1.3 after a broadcast mismatch, when a station with authentication must still fill its slots."""

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.station_scenarios.broadcast import FRAME_S
from conformance.suite.station_scenarios.cases import CONTROL, StationCase, broadcast_of, failure, scenarios
from conformance.suite.station_scenarios.service import not_ready


@clause("B-3.6.7.4.1.3", cases=scenarios("broadcast-mismatch"))
def test_slots_stay_occupied_after_a_mismatch(record: Record, case: StationCase, run: Run) -> Finding:
    """A station that goes on sending has not thereby shown that it fills its slots."""
    broadcast, type_2 = broadcast_of(case, run), broadcast_of(case, run, CONTROL).type_2
    if type_2 and type_2.authentication and not not_ready(case, run):
        last_s = broadcast.bursts[-1]["time_s"]
        if last_s < broadcast.scenario.end_s - 2 * FRAME_S and broadcast.was_recorded(last_s):
            message = f"the bursts stopped at {last_s:.3f} s; with authentication only the corrections should stop"
            return failure(broadcast, message, source="the note to B-3.6.7.3.1.1")
    return Finding(Outcome.NOT_TESTED, "this scenario can show only that a station with authentication falls silent")

"""Whether a station was in service before a fault, and stays so without one."""

from itertools import pairwise

from conformance.core.findings import Finding, Outcome
from conformance.running.run import Run
from conformance.suite.station_scenarios.broadcast import FRAME_S, Broadcast
from conformance.suite.station_scenarios.cases import CONTROL, StationCase, broadcast_of, failure, unsettled

_FEWEST_SOURCES = 4
_SETTLED_WITHIN_S = 2.0


def interruption(broadcast: Broadcast) -> str | None:
    """How a fault-free broadcast withdrew what it had given."""
    for message_type in broadcast.scenario.message_types:
        frames = broadcast.frames(message_type)
        for before, after in pairwise(frames):
            if lost := before.valid(message_type).keys() - after.valid(message_type).keys():
                return f"source {min(lost)} was withdrawn from Type {message_type} at {after.sent_s:.3f} s"
            if before.valid(message_type) and after.sent_s - before.sent_s > 3 * FRAME_S:
                return f"Type {message_type} paused after {before.sent_s:.3f} s"
        if frames and frames[-1].valid(message_type) and broadcast.stops(message_type):
            return f"Type {message_type} stopped after {frames[-1].sent_s:.3f} s"
    return None


def serves(broadcast: Broadcast, by_s: float, source_id: int | None = None) -> bool:
    """Whether the last frame before then gave a position, with that source, in each message type."""
    for message_type in broadcast.scenario.message_types:
        earlier = [each for each in broadcast.frames(message_type) if each.sent_s < by_s]
        valid = earlier[-1].valid(message_type) if earlier and by_s - earlier[-1].sent_s <= 3 * FRAME_S else {}
        if len(valid) < _FEWEST_SOURCES or (source_id is not None and source_id not in valid):
            return False
    return True


def control(broadcast: Broadcast) -> Finding:
    """A station that alerts whatever happens has shown nothing by alerting."""
    if cause := interruption(broadcast):
        return failure(broadcast, f"with no fault, {cause}")
    if not serves(broadcast, broadcast.scenario.report_from_s + _SETTLED_WITHIN_S):
        return unsettled(broadcast)
    return Finding(Outcome.PASS)


def not_ready(case: StationCase, run: Run, source_id: int | None = None) -> Finding | None:
    """Why the case's fault can show nothing. One that begins before the reported part goes by the control."""
    broadcast, fault_free = broadcast_of(case, run), broadcast_of(case, run, CONTROL)
    if control(fault_free).outcome is Outcome.FAIL:
        return Finding(Outcome.NOT_TESTED, "the station withdraws corrections even with no fault")
    if fault := broadcast.scenario.fault:
        ready = serves(broadcast, fault["from_s"], source_id or fault.get("satellite"))
    else:
        ready = serves(fault_free, broadcast.scenario.given["ephemerides"][0]["received_s"], source_id)
    return None if ready else unsettled(fault_free)

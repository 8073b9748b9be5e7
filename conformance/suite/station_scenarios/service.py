"""Whether a station was in service before a fault, and stays so without one."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from conformance.core.causes import Cause, Diagnosis
from conformance.core.findings import Finding, Outcome
from conformance.running.run import Run
from conformance.suite.station_scenarios.broadcast import FRAME_S, Broadcast
from conformance.suite.station_scenarios.cases import (
    CONTROL,
    StationCase,
    broadcast_of,
    failure,
    types_that_must_hold_it,
    unsettled,
)

_FEWEST_SOURCES = 4
_SETTLED_WITHIN_S = 2.0
_LOST_SERVICE = Cause("B-3.6.7.1.3.1", "the service is interrupted with no fault injected")
_FALSE_EXCLUSION = Cause("B-3.6.7.1.3.2", "a sound source is withdrawn", "false-exclusion")


class Interruption(NamedTuple):
    text: str
    of_the_service: bool


def interruption(broadcast: Broadcast) -> Interruption | None:
    """How a fault-free broadcast withdrew what it had given. A loss of the service comes before that of a source."""
    return max(_interruptions(broadcast), key=lambda each: each.of_the_service, default=None)


def _interruptions(broadcast: Broadcast) -> Iterator[Interruption]:
    withdrawals = broadcast.scenario.allowances.withdrawals
    for message_type in broadcast.scenario.message_types:
        frames = broadcast.frames(message_type)
        for before, after in pairwise(frames):
            had, has = before.valid(message_type), after.valid(message_type)
            if lost := had.keys() - has.keys() - withdrawals:
                text = f"source {min(lost)} was withdrawn from Type {message_type} at {after.sent_s:.3f} s"
                yield Interruption(text, len(has) < _FEWEST_SOURCES)
            if (
                had
                and after.sent_s - before.sent_s > 3 * FRAME_S
                and broadcast.was_recorded(before.sent_s, after.sent_s)
            ):
                yield Interruption(f"Type {message_type} paused after {before.sent_s:.3f} s", True)
        stopped = frames and frames[-1].valid(message_type) and broadcast.stops(message_type)
        if stopped and broadcast.was_recorded(frames[-1].sent_s):
            yield Interruption(f"Type {message_type} stopped after {frames[-1].sent_s:.3f} s", True)


def serves(broadcast: Broadcast, by_s: float, source_id: int | None = None) -> bool:
    """Whether the last frame before then gave a position, with that source, in each message type."""
    for message_type in broadcast.scenario.message_types:
        earlier = [each for each in broadcast.frames(message_type) if each.sent_s < by_s]
        valid = earlier[-1].valid(message_type) if earlier and by_s - earlier[-1].sent_s <= 3 * FRAME_S else {}
        needs_it = source_id is not None and message_type in types_that_must_hold_it(broadcast)
        if len(valid) < _FEWEST_SOURCES or (needs_it and source_id not in valid):
            return False
    return True


def control(broadcast: Broadcast) -> Finding:
    """A station that alerts whatever happens has shown nothing by alerting. What it breaks is its continuity.

    Only FAST D has a limit on withdrawing one sound source.
    """
    if found := interruption(broadcast):
        message = f"with no fault, {found.text}"
        if not found.of_the_service and 11 not in broadcast.scenario.message_types:
            return Finding(
                Outcome.PARTIAL, f"{message}, so an alert after a fault would prove nothing", remarks=[message]
            )
        cause = _LOST_SERVICE if found.of_the_service else _FALSE_EXCLUSION
        return replace(failure(broadcast, message), diagnosis=Diagnosis([cause]))
    if not serves(broadcast, broadcast.scenario.report_from_s + _SETTLED_WITHIN_S):
        return unsettled(broadcast)
    return Finding(Outcome.PASS)


def not_ready(case: StationCase, run: Run, source_id: int | None = None) -> Finding | None:
    """Why the case's fault can show nothing. One that begins before the reported part goes by the control."""
    broadcast, fault_free = broadcast_of(case, run), broadcast_of(case, run, CONTROL)
    if interruption(fault_free):
        return Finding(Outcome.NOT_TESTED, "the station withdraws corrections even with no fault")
    if fault := broadcast.scenario.fault:
        ready = serves(broadcast, fault["from_s"], source_id or fault.get("satellite"))
    else:
        received_s = broadcast.scenario.given["ephemerides"][0]["received_s"]
        ready = serves(broadcast if case.itinerary else fault_free, received_s, source_id)
    return None if ready else unsettled(broadcast if case.itinerary else fault_free)

"""A check's finding on a trial, which fails a station only for what its bench cannot explain."""

from collections.abc import Callable
from itertools import pairwise

from conformance.core.findings import Finding, Outcome, at_most_partial
from conformance.suite.station_scenarios.broadcast import FRAME_S, Broadcast


def within_the_bench(
    check: Callable[[bool], Finding], broadcast: Callable[[], Broadcast], resolution_m: float | None
) -> Finding:
    """`check(lenient)` is the exact scenario's. It shows nothing if noise can move a range by over `resolution_m`."""
    finding = check(False)
    if finding.outcome is Outcome.FAIL or finding.doubts:
        lenient = check(True)
        if lenient.outcome is Outcome.FAIL or lenient.doubts:
            return lenient
        message = f"{finding.message or finding.doubts[0].message}; but the bench or the recorder could explain that"
        return Finding(Outcome.PARTIAL, message, finding.details, adverse=True)
    if finding.outcome is not Outcome.PASS:
        return finding
    if resolution_m is not None and (margin_m := broadcast().scenario.allowances.range_m) > resolution_m:
        reason = f"noise leaves the corrections uncertain by {margin_m:.2f} m, where {resolution_m:g} m matters"
        return at_most_partial(finding, f"{reason}; return the station's own measurements, or use less noise")
    if (lost_s := _lost_as_it_mattered_s(broadcast())) is not None:
        return at_most_partial(finding, f"the recording lacks the corrections after {lost_s:.1f} s")
    return finding


def _lost_as_it_mattered_s(broadcast: Broadcast) -> float | None:
    """A frame that is missing after a fault may have held what the fault did."""
    scenario = broadcast.scenario
    from_s = scenario.fault.get("from_s", scenario.report_from_s if "ephemerides" in scenario.given else scenario.end_s)
    # One lost frame hides little of a scenario that lasts minutes.
    longest_s = (1.5 if scenario.fault and "events" not in scenario.given else 3.5) * FRAME_S
    blocks = [each for each in broadcast.blocks if each.intact or "broadcast_mismatch" in scenario.fault]
    for message_type in scenario.message_types:
        for before, after in pairwise(each for each in blocks if each.message_type == message_type):
            if after.sent_s > from_s and after.sent_s - before.sent_s > longest_s:
                return before.sent_s
    return None

"""A check's finding on a trial, which fails a station only for what its bench cannot explain."""

from collections.abc import Callable
from itertools import pairwise

from conformance.core.findings import Finding, Outcome, at_most_partial
from conformance.suite.station_scenarios.broadcast import FRAME_S, Broadcast
from conformance.suite.station_trials.episode import Episode
from conformance.suite.station_trials.recorded import STILL_RECORDING, RecordedTrial

# Less than any model of the atmosphere moves a low satellite
_SAME_SIGNALS_M = 0.25


def within_the_bench(
    check: Callable[[bool], Finding], recorded: Callable[[], RecordedTrial], scenario: str, resolution_m: float | None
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
    broadcast = recorded().broadcast(scenario, False)
    reason = _too_coarse(broadcast, resolution_m) or _unrecorded(broadcast, recorded().is_closed)
    return at_most_partial(finding, reason) if reason else finding


def _too_coarse(broadcast: Broadcast, resolution_m: float | None) -> str | None:
    episode = broadcast.scenario
    assert isinstance(episode, Episode)
    if resolution_m is None:
        return None
    if (margin_m := episode.allowances.range_m) > resolution_m:
        reason = f"noise leaves the corrections uncertain by {margin_m:.2f} m, where {resolution_m:g} m matters"
        return f"{reason}; return the station's own measurements, or use less noise"
    if episode.own_departure_m > max(resolution_m, _SAME_SIGNALS_M):
        return (
            f"the station's own measurements are up to {episode.own_departure_m:.2f} m from the trial's, so either"
            " the bench has other signals or the station applies a model before its filters"
        )
    return None


def _unrecorded(broadcast: Broadcast, is_closed: bool) -> str | None:
    last_s = broadcast.bursts[-1]["time_s"] if broadcast.bursts else broadcast.scenario.report_from_s
    if last_s < broadcast.scenario.end_s - 3 * FRAME_S and not is_closed:
        return (
            f"the recording ends at {last_s:.1f} s; if the station fell silent and the recorder ran on, add a row"
            f" with the time at which you stopped it and the data {STILL_RECORDING}"
        )
    lost_s = _lost_as_it_mattered_s(broadcast)
    return None if lost_s is None else f"the recording lacks the corrections after {lost_s:.1f} s"


def _lost_as_it_mattered_s(broadcast: Broadcast) -> float | None:
    """A frame that is missing after a fault may have held what the fault did."""
    scenario = broadcast.scenario
    from_s = scenario.fault.get("from_s", scenario.report_from_s if "ephemerides" in scenario.given else scenario.end_s)
    # One lost frame hides little of a scenario that lasts minutes.
    longest_s = (1.5 if scenario.fault and "events" not in scenario.given else 3.5) * FRAME_S
    for message_type in scenario.message_types:
        damaged_s = [e.sent_s for e in broadcast.blocks if not e.intact and e.message_type in (message_type, None)]
        # Damaged corrections are the fault itself in a mismatch. Elsewhere, the last shows that more were sent.
        times_s = [each.sent_s for each in broadcast.frames(message_type)]
        later_s = [each for each in damaged_s if each > max(times_s, default=0)]
        times_s += damaged_s if "broadcast_mismatch" in scenario.fault else later_s[-1:]
        for before_s, after_s in pairwise(sorted(times_s)):
            if after_s > from_s and after_s - before_s > longest_s + scenario.allowances.span_s:
                return before_s
    return None

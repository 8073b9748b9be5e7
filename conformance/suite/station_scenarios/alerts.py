"""A station's time to alert, as a finding with its plot."""

from dataclasses import replace

from conformance.catalogue.records import Limit
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.running.run import Run
from conformance.suite.station_scenarios.broadcast import Broadcast
from conformance.suite.station_scenarios.calculations import aircraft
from conformance.suite.station_scenarios.cases import (
    CONTROL,
    THROUGH_THE_CORRECTIONS,
    StationCase,
    broadcast_of,
    failure,
    suffix,
)
from conformance.suite.station_scenarios.service import control, not_ready

# The faults of a satellite, by scenario, with their parts in B-3.6.7.3.3.2 and B-3.6.7.3.3.3
SATELLITE_FAULTS = {
    "step": "acceleration",
    "acceleration": "acceleration",
    "divergence": "code-carrier-divergence",
    "ephemeris-faults": "ephemeris",
}
# D 7.5.12.1.3.3's types A1 and A2, which only a trial has
WRONG_ORBITS = {"stale-ephemeris": "ephemeris", "manoeuvre": "ephemeris"}
CHANGING_SKY = "changing-sky"
STATION_FAULT = "all-receivers-faulty"
CONTROLS = ("fault-free", "ephemeris-change")


def approach_limit(case: StationCase, run: Run) -> Limit:
    clause_id = "B-3.6.7.1.2.1.2.1.2" if 101 in case.kind.message_types else "B-3.6.7.1.2.1.2.1.1"
    return run.catalogue[clause_id].limit("time_to_alert", "s")


def faulty_source(broadcast: Broadcast) -> int | None:
    changes = broadcast.scenario.given.get("ephemerides", ())
    wrong = [each["satellite"] for each in changes if each.get("fault") == "wrong-ephemeris"]
    source_id: int | None = wrong[0] if wrong else broadcast.scenario.fault.get("satellite")
    return source_id


def time_to_alert(case: StationCase, run: Run, limit: Limit, horizontally: bool = False) -> Finding:
    """Passes on the earliest reading of "out of tolerance", and fails on the latest."""
    broadcast = broadcast_of(case, run)
    if case.scenario in CONTROLS:
        return control(broadcast)
    if finding := not_ready(case, run, faulty_source(broadcast)):
        return finding
    users = [aircraft(run, broadcast, each) for each in case.kind.message_types]
    surely = max(each.surely_misled(horizontally) for each in users)
    if not limit.allows(surely.duration_s):
        message = f"out-of-tolerance data was broadcast for {_text(*surely)}; the time to alert should be {limit}"
        finding, fault_free = failure(broadcast, message, source="D 7.5.12.3"), broadcast_of(case, run, CONTROL)
        if any(aircraft(run, fault_free, each).possibly_misled().duration_s for each in case.kind.message_types):
            finding = replace(finding, diagnosis=THROUGH_THE_CORRECTIONS)
        return with_plot(finding, case, surely.duration_s, limit.value)
    possibly = [each.possibly_misled() for each in users]
    longest_s, whole = max(each.duration_s for each in possibly), all(each.whole for each in possibly)
    if whole and limit.allows(longest_s):
        finding = Finding(Outcome.PASS, f"time to alert {longest_s:g} s")
    else:
        message = f"in {case.scenario}, data that may be out of tolerance was broadcast for {_text(longest_s, whole)}"
        finding = Finding(Outcome.PARTIAL, message)
    return with_plot(finding, case, longest_s, limit.value)


def with_plot(
    finding: Finding, case: StationCase, time_s: float, limit_s: float, title: str = "Time to alert"
) -> Finding:
    names = [f"{'-'.join(filter(None, (case.scenario, suffix(case.constellation))))} ({case.kind.name})"]
    plot: Json = {
        "title": f"Ground station: {title.lower()}",
        "x_label": "Fault",
        "y_label": f"{title} (s)",
        "series": [
            {"label": "in a trial" if case.itinerary else "measured", "style": "points", "x": names, "y": [time_s]},
            {"label": "limit", "style": "limit", "x": names, "y": [limit_s]},
        ],
    }
    return replace(finding, details=finding.details | {"plot": plot})


def _text(duration_s: float, whole: bool) -> str:
    return f"{duration_s:g} s{'' if whole else ' or more'}"

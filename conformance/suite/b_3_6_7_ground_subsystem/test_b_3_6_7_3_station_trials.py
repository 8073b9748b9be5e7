"""The monitors that only a trial can show: of the slots, the power and ionospheric gradients.

Each has a risk figure, so a timely answer leaves its clause partial.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, undecided
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.trial_logs.power_log import read_power_log
from conformance.suite.oracles.exposure import exposure
from conformance.suite.station_scenarios.alerts import with_plot
from conformance.suite.station_scenarios.broadcast import FRAME_S
from conformance.suite.station_scenarios.cases import FAST_D, StationCase, broadcast_of, failure, scenarios
from conformance.suite.station_scenarios.service import not_ready
from conformance.suite.station_trials.recorded import recorded_trial
from conformance.suite.station_trials.stamps import SLOT_S
from conformance.suite.station_trials.trial import POWER_LOG

_ONE_TRIAL = "but a test cannot show a probability"
# Readings this far below the highest are of the time between bursts.
_BETWEEN_BURSTS_DB = 20.0
_SAME_THRESHOLD_DEG = 0.0005


@clause("B-3.6.7.3.1.2", part="shutdown", cases=scenarios("out-of-slot"))
def test_out_of_slot_transmission_ends_the_broadcast(record: Record, case: StationCase, run: Run) -> Finding:
    """The station's slots are those that it used before the fault."""
    broadcast = broadcast_of(case, run)
    if finding := not_ready(case, run):
        return finding
    scenario, times_s = broadcast.scenario, np.array([each["time_s"] for each in broadcast.bursts])
    slots, before = (times_s - times_s[0]) / SLOT_S, times_s < scenario.fault["from_s"]
    if np.abs(slots - np.rint(slots))[before].max() > 1 / 4:
        return undecided("the recording's times are too coarse to tell the slots")
    slots = np.rint(slots) % round(FRAME_S / SLOT_S)
    is_assigned = np.isin(slots, slots[before])
    strays_s, last_own_s = times_s[~is_assigned], times_s[is_assigned][-1]
    if not len(strays_s):
        return undecided("the recording shows no burst in an unassigned slot")
    # The fault is in every frame, so a stray that stands alone while the station goes on is the recorder's.
    followed = np.diff(strays_s, append=math.inf) < 2.5 * FRAME_S
    lasting_s = strays_s[followed | (strays_s > last_own_s - FRAME_S)]
    limit_s = record.parameters["detection_s"] + record.limit("time_to_stop", "s").value
    lasted_s = scenario.allowances.lasted_s(float(last_own_s - lasting_s[0])) if len(lasting_s) else 0.0
    if lasted_s > limit_s and (strays_s >= lasting_s[0]).sum() > limit_s / FRAME_S:
        message = f"the broadcast went on for {lasted_s:g} s after a burst in an unassigned slot"
        finding = failure(broadcast, f"{message}; the most is {limit_s:g} s")
    elif not len(lasting_s) or lasted_s > limit_s or last_own_s > scenario.end_s - 2 * FRAME_S:
        return undecided("the fault did not last long enough to show the station's answer")
    elif strays_s[-1] - lasting_s[0] > limit_s:
        went_on = "the bursts in the unassigned slot went on, which is lawful only if they were not the station's"
        finding = Finding(
            Outcome.PARTIAL, f"its own slots fell silent after {lasted_s:g} s; {went_on}", remarks=[went_on]
        )
    else:
        finding = Finding(Outcome.PARTIAL, f"the broadcast ended after {lasted_s:g} s, {_ONE_TRIAL}")
    return with_plot(finding, case, lasted_s, limit_s, "Time to stop")


@clause("B-3.6.7.3.1.3", cases=scenarios("excess-power"))
def test_excess_power_ends(record: Record, case: StationCase, run: Run) -> Finding:
    """A station may lower its power and go on, which only a power meter shows."""
    broadcast = broadcast_of(case, run)
    if finding := not_ready(case, run):
        return finding
    assert case.itinerary
    recorded, scenario = recorded_trial(case.itinerary, run), broadcast.scenario
    if not (path := recorded.folder.returned(POWER_LOG)):
        return undecided(f"the trial {recorded.folder.name} has no {POWER_LOG}")
    log = read_power_log(path)
    recorded.trials.refuse_if_foreign(recorded.folder, path, log[0].time_s, log[-1].time_s)
    timed = ((time_s - recorded.trial.start_s, power_db) for time_s, power_db in log)
    readings = [each for each in timed if scenario.report_from_s <= each[0] < scenario.end_s]
    from_s, excess_db, limit_s = (
        scenario.fault["from_s"],
        record.parameters["excess_db"],
        record.parameters["duration_s"],
    )
    if (nominal_db := _nominal_db([each for each in readings if each[0] < from_s])) is None:
        return undecided(f"{POWER_LOG} does not show the nominal power")
    if not (runs_s := _excesses_s([each for each in readings if each[0] >= from_s], nominal_db, excess_db)):
        return undecided(f"{POWER_LOG} never shows {excess_db:g} dB too much")
    lasted_s = scenario.allowances.lasted_s(max(each[-1] - each[0] for each in runs_s))
    if lasted_s > limit_s:
        message = f"the power stayed more than {excess_db:g} dB above its nominal for {lasted_s:g} s"
        finding = failure(broadcast, f"{message}; the most is {limit_s:g} s")
    elif readings[-1][0] - runs_s[-1][-1] < FRAME_S and broadcast.bursts[-1]["time_s"] > readings[-1][0] + 2 * FRAME_S:
        return undecided(f"{POWER_LOG} ends while the power is too high and the station still sends")
    else:
        finding = Finding(Outcome.PARTIAL, f"the excess power was seen for {lasted_s:g} s, {_ONE_TRIAL}")
    return with_plot(finding, case, lasted_s, limit_s, "Time to stop")


def _nominal_db(readings: Sequence[tuple[float, float]]) -> float | None:
    """That of the strongest slot, since a station may have a transmitter for each."""
    highest_db = [max(db for _, db in frame) for _, frame in groupby(readings, lambda each: each[0] // FRAME_S)]
    return median(each for each in highest_db if each >= max(highest_db) - _BETWEEN_BURSTS_DB) if highest_db else None


def _excesses_s(readings: Sequence[tuple[float, float]], nominal_db: float, excess_db: float) -> list[list[float]]:
    """The times of the readings that are too strong, in runs. A whole frame of bursts that are not ends a run."""
    runs_s: list[list[float]] = []
    has_ended = True
    for time_s, db in readings:
        since_s = time_s - runs_s[-1][-1] if runs_s else math.inf
        if db > nominal_db + excess_db:
            if has_ended or since_s > 3 * FRAME_S:
                runs_s.append([])
            runs_s[-1].append(time_s)
            has_ended = False
        elif db > nominal_db - _BETWEEN_BURSTS_DB and since_s > FRAME_S + SLOT_S / 2:
            has_ended = True
    return runs_s


def gradients(record: Record, run: Run) -> Iterator[Case]:
    """An edition that limits E_IG instead sets no gradient that must be found."""
    if "delay_over_distance_m" in record.parameters:
        yield from scenarios("gradient", "gradient-reversed", kinds=(FAST_D,))(record, run)


@clause("B-3.6.7.3.4", cases=gradients)
def test_gradient_is_flagged(record: Record, case: StationCase, run: Run) -> Finding:
    """The clock starts once the gradient is fully grown, long after it has passed the limit."""
    broadcast, scenario = broadcast_of(case, run), broadcast_of(case, run).scenario
    if finding := not_ready(case, run):
        return finding
    fault, fas, limit = scenario.fault, scenario.site["approach"], record.limit("time_to_flag", "s")
    threshold_deg = fas["ltp_latitude_deg"], fas["ltp_longitude_deg"]
    if not any(math.dist(each, threshold_deg) < _SAME_THRESHOLD_DEG for each in broadcast.gast_d_thresholds_deg):
        return undecided("the station does not offer GAST D for the approach of trial.json")
    distance_m = math.hypot(*scenario.site["aircraft"]["east_north_up_m"][:2])
    steepest_mm_km, slope_mm_km = 1e6 * record.parameters["delay_over_distance_m"] / distance_m, fault["gradient_mm_km"]
    if abs(slope_mm_km) <= steepest_mm_km:
        return undecided(f"the trial's gradient is within the limit of {steepest_mm_km:.0f} mm/km")

    def valid_s(after_s: float) -> float:
        frames = broadcast.frames(11)
        missed = [each.sent_s > after_s and fault["satellite"] in each.valid(11) for each in frames]
        return exposure(broadcast, frames, missed).duration_s

    missed_s = valid_s(fault["from_s"] + fault["growing_s"])
    late_s = valid_s(fault["from_s"] + fault["growing_s"] * steepest_mm_km / abs(slope_mm_km))
    what = f"source {fault['satellite']} stayed valid in Type 11 for"
    if not limit.allows(missed_s):
        message = f"{what} {missed_s:g} s under a gradient of {abs(slope_mm_km):g} mm/km along the runway"
        finding = failure(broadcast, f"{message}; above {steepest_mm_km:.0f} mm/km, that should be {limit}")
    elif not limit.allows(late_s):
        late = f"{what} {late_s:g} s after a growing gradient had passed {steepest_mm_km:.0f} mm/km"
        finding = Finding(Outcome.NOT_TESTED, f"{late}; only an analysis can show that this is safe", remarks=[late])
    else:
        finding = Finding(Outcome.PARTIAL, f"the gradient was flagged in time, {_ONE_TRIAL}")
    return with_plot(finding, case, late_s, limit.value, "Time to detect and broadcast")

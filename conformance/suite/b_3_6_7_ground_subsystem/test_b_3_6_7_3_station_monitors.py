"""B-3.6.7.3 and the times to alert of B-3.6.7.1.2.1: each fault with its own clause, limit and actions."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.station_scenarios.alerts import (
    CHANGING_SKY,
    CONTROLS,
    SATELLITE_FAULTS,
    STATION_FAULT,
    approach_limit,
    time_to_alert,
    with_plot,
)
from conformance.suite.station_scenarios.broadcast import FRAME_S, Block, Broadcast
from conformance.suite.station_scenarios.cases import (
    CONTROL,
    FAST_D,
    FAULTY_CHANNELS,
    TYPE_1,
    TYPE_101,
    StationCase,
    broadcast_of,
    failure,
    scenarios,
)
from conformance.suite.station_scenarios.service import control, not_ready

_EVERY_FAULT = (*CONTROLS, CHANGING_SKY, *SATELLITE_FAULTS, "faulty-receiver", FAULTY_CHANNELS, STATION_FAULT)
_NO_CORRECTIONS = (2, 3, 4, 5)
_POSITIONING_PARTS = {TYPE_1.name: "type-1", FAST_D.name: "type-1", TYPE_101.name: "type-101"}


@clause("B-3.6.7.1.2.1.2.1.1", cases=scenarios(*_EVERY_FAULT, kinds=(TYPE_1, FAST_D)))
@clause("B-3.6.7.1.2.1.2.1.2", cases=scenarios(*_EVERY_FAULT, kinds=(TYPE_101,)))
def test_time_to_alert(record: Record, case: StationCase, run: Run) -> Finding:
    return time_to_alert(case, run, record.limit("time_to_alert", "s"))


@clause("B-3.6.7.1.2.1.4.1", cases=scenarios(*_EVERY_FAULT, parts=_POSITIONING_PARTS))
def test_time_to_alert_for_positioning(record: Record, case: StationCase, run: Run) -> Finding:
    type_2 = broadcast_of(case, run, CONTROL).type_2
    if not (
        type_2 and type_2.additional_block_1 and type_2.additional_block_1.reference_station_data_selector is not None
    ):
        return Finding(Outcome.NOT_TESTED, "the station's Type 2 does not offer the positioning service")
    finding = time_to_alert(
        case, run, record.limit(f"time_to_alert_type_{case.kind.message_types[0]}", "s"), horizontally=True
    )
    return _without_plot(finding)


@clause("B-3.6.7.3.3.1", part="action", cases=scenarios(*CONTROLS, *SATELLITE_FAULTS))
def test_faulty_satellite_is_flagged_or_dropped(record: Record, case: StationCase, run: Run) -> Finding:
    """Where two satellites fail at once, as in the ephemeris scenario, the station may blame itself."""
    broadcast, finding = broadcast_of(case, run), time_to_alert(case, run, approach_limit(case, run))
    stopped = broadcast.scenario.fault and finding.outcome in (Outcome.PASS, Outcome.PARTIAL) and broadcast.stops()
    if stopped and broadcast.was_recorded(broadcast.frames()[-1].sent_s):
        return failure(broadcast, "the corrections stopped; a faulty satellite should be flagged or dropped")
    return _without_plot(finding)


@clause("B-3.6.7.3.2.1", cases=scenarios(CONTROL, STATION_FAULT))
def test_station_fault_gets_an_allowed_action(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast, finding = broadcast_of(case, run), time_to_alert(case, run, approach_limit(case, run))
    if case.scenario == CONTROL or finding.outcome is not Outcome.PASS:
        return _without_plot(finding)
    going_on = [
        each for each in case.kind.message_types if not broadcast.stops(each) and broadcast.frames(each)[-1].valid(each)
    ]
    if len(going_on) == len(case.kind.message_types):
        return Finding(Outcome.PARTIAL, "the corrections stayed within tolerance, so no action was seen")
    if going_on:
        return failure(broadcast, f"Type {going_on[0]} kept valid corrections; the action should cover Types 1 and 11")
    actions = set()
    for message_type in case.kind.message_types:
        frames = broadcast.frames(message_type)
        last = max(index for index, each in enumerate(frames) if each.valid(message_type))
        if broadcast.stops(message_type):
            actions.add("ended the corrections")
        elif not (flagged := frames[last + 1].listed(message_type)):
            actions.add("sent empty messages")
        elif flagged.keys() >= frames[last].listed(message_type).keys():
            actions.add("marked every source invalid")
        else:
            return Finding(
                Outcome.PARTIAL, "some sources were flagged and the rest dropped, which is none of the three actions"
            )
    return Finding(Outcome.PASS, f"{' and '.join(sorted(actions))}; {finding.message}")


@clause("B-3.6.7.2.2.4.2", cases=scenarios(CONTROL, *SATELLITE_FAULTS, STATION_FAULT, kinds=(FAST_D,)))
def test_invalid_in_both_types(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast = broadcast_of(case, run)
    if case.scenario == CONTROL:
        return control(broadcast)
    for frame in broadcast.frames():
        flagged = frame.listed(1).keys() - frame.valid(1).keys()
        if wrong := [
            key for key, each in frame.listed(11).items() if key in flagged and each.sigma_pr_gnd_d_m is not None
        ]:
            return failure(
                broadcast, f"at {frame.applicable_s:g} s, source {wrong[0]} is invalid in Type 1 and not in Type 11"
            )
    if finding := not_ready(case, run):
        return finding
    sources = len(broadcast.scenario.satellites)
    if case.scenario == "step" and not broadcast.stops() and len(broadcast.frames()[-1].valid(1)) == sources:
        return Finding(Outcome.NOT_TESTED, "the station withdrew no source")
    return Finding(Outcome.PASS)


def mismatch_cases(record: Record, run: Run) -> Iterator[Case]:
    """Classes that share a request may still have different limits."""
    for case in scenarios(CONTROL, "broadcast-mismatch")(record, run):
        by_time: dict[float, list[str]] = {}
        for name in sorted(case.scope.classes):
            by_time.setdefault(record.parameters["disagreement_s"][name], []).append(name)
        for time_s, classes in by_time.items():
            name = case.name if len(by_time) == 1 else f"{case.name}-{time_s}-s"
            yield replace(case, name=name, scope=replace(case.scope, classes=frozenset(classes)))


@clause("B-3.6.7.3.1.1", cases=mismatch_cases)
def test_broadcast_mismatch_stops_the_data(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast, type_2 = broadcast_of(case, run), broadcast_of(case, run, CONTROL).type_2
    if case.scenario == CONTROL:
        return control(broadcast)
    if finding := not_ready(case, run):
        return finding
    limit_s = record.parameters["disagreement_s"][min(case.scope.classes)] + record.limit("time_to_stop", "s").value
    from_s = broadcast.scenario.fault["from_s"]
    if type_2 is None:
        return Finding(Outcome.NOT_TESTED, "there is no Type 2 to say whether the station has authentication")
    # With authentication only the corrections stop, and a block that is altered beyond reading may be one of them.
    data = [each for each in broadcast.blocks if not (type_2.authentication and _is_no_correction(each, case.lenient))]
    altered_s = _disagreement_s(broadcast, data[-1].sent_s)
    if not altered_s and data[-1].sent_s > from_s + FRAME_S and not case.itinerary:
        return Finding(Outcome.NOT_TESTED, "the adapter did not alter the bursts")
    if not altered_s and case.itinerary:
        return Finding(Outcome.NOT_TESTED, "the recording shows no block that fails its CRC")
    if case.itinerary and data[-1].sent_s > altered_s[-1] + 2 * FRAME_S and altered_s[-1] - altered_s[0] < limit_s:
        return Finding(Outcome.NOT_TESTED, "the disagreement ended too soon to show the station's answer")
    lasted_s = broadcast.scenario.allowances.lasted_s(data[-1].sent_s - min(altered_s, default=from_s))
    if lasted_s > limit_s:
        what = "corrections" if type_2.authentication else "data"
        finding = failure(
            broadcast, f"{what} went out {lasted_s:g} s after the disagreement began; the most is {limit_s:g} s"
        )
    elif data[-1].sent_s > broadcast.scenario.end_s - 2 * FRAME_S:
        return Finding(Outcome.NOT_TESTED, "the disagreement began too late to show the station's answer")
    else:
        finding = Finding(Outcome.PASS, f"the data stopped {lasted_s:g} s after the disagreement began")
    return with_plot(finding, case, lasted_s, limit_s)


def _is_no_correction(block: Block, lenient: bool) -> bool:
    return block.message_type in _NO_CORRECTIONS or (lenient and block.message_type not in CORRECTION_TYPES)


def _disagreement_s(broadcast: Broadcast, last_data_s: float) -> list[float]:
    """The times of the altered blocks, from the start of the longest run that no frame of intact blocks breaks.

    A block that the recorder damaged some time before the fault was made does not start the clock.
    """
    runs: list[list[float]] = [[]]
    for block in (each for each in broadcast.blocks if each.sent_s > broadcast.scenario.fault["from_s"]):
        if not block.intact:
            runs[-1].append(block.sent_s)
        elif runs[-1] and block.sent_s - runs[-1][-1] > 1.5 * FRAME_S:
            runs.append([])
    begun = [each for each in runs if each and each[0] <= last_data_s + FRAME_S]
    return max(begun, key=lambda each: (each[-1] - each[0], each[0]), default=runs[0])


def _without_plot(finding: Finding) -> Finding:
    """The clause of the time to alert draws it."""
    return replace(finding, details={key: value for key, value in finding.details.items() if key != "plot"})

"""A station's ephemerides and low-frequency data (B-3.6.7.2.2.2, B-3.6.7.2.2.7, B-3.6.4)."""

from typing import Any

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome, combined
from conformance.core.protocol import Json
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.constellations import GPS, WITHOUT_THE_MASK
from conformance.suite.oracles.corrections import deviation
from conformance.suite.station_scenarios.broadcast import Broadcast
from conformance.suite.station_scenarios.calculations import ephemeris_crc, expected_corrections
from conformance.suite.station_scenarios.cases import (
    CHANGING_TOGETHER,
    FAST_D,
    TYPE_1,
    TYPE_101,
    StationCase,
    broadcast_of,
    failure,
    scenarios,
    unsettled,
)
from conformance.suite.station_scenarios.service import control, not_ready

# The scenario's two ephemerides give corrections 2 m apart.
_SAME_EPHEMERIS_WITHIN_M = 0.25
_LAST_CHANCE_S = 2.0


@clause(
    "B-3.6.7.2.2.2", part="change-over-delay", cases=scenarios("ephemeris-change", CHANGING_TOGETHER, label="delay")
)
def test_change_over_delay(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast = broadcast_of(case, run)
    last_changes = {each["satellite"]: each for each in broadcast.scenario.given["ephemerides"]}
    findings = [
        not_ready(case, run, source_id) or _change_over(record, broadcast, change)
        for source_id, change in last_changes.items()
    ]
    return next((each for each in findings if each.outcome is Outcome.FAIL), None) or combined(findings)


def _change_over(record: Record, broadcast: Broadcast, change: Json) -> Finding:
    """An ephemeris between the first and this one was replaced before its wait was over."""
    earliest, latest = record.limit("change_over_after", "s"), record.limit("change_over_before", "s")
    source_id, scenario = change["satellite"], broadcast.scenario
    lag_s = scenario.allowances.ephemeris_lag_s
    iods = [
        (frame.sent_s - change["received_s"], measurement.iod)
        for frame in broadcast.frames()
        if (measurement := frame.valid(broadcast.main_type).get(source_id))
    ]
    for replaced in scenario.satellites[scenario.index_of[source_id]].ephemerides[1:-1]:
        heard_s = change["received_s"] - replaced.received_s
        if not earliest.allows(heard_s) and any(iod == replaced.iod for _, iod in iods):
            message = f"IOD {replaced.iod} is in use, though received for only {heard_s:g} s; the wait should be"
            return failure(broadcast, f"{message} {earliest}")
    uses = [(delay_s, iod == change["iod"]) for delay_s, iod in iods]
    if new_s := [delay_s for delay_s, new in uses if new and not earliest.allows(delay_s)]:
        return failure(
            broadcast, f"the new ephemeris is in use {new_s[0]:.1f} s after it arrived; the wait should be {earliest}"
        )
    if old_s := [delay_s for delay_s, new in uses if not new and not latest.allows(delay_s - lag_s)]:
        return failure(
            broadcast,
            f"the old ephemeris is in use {old_s[-1]:.1f} s after the new one arrived; the wait should be {latest}",
        )
    shown_s = [each - change["received_s"] for each in (broadcast.scenario.report_from_s, broadcast.scenario.end_s)]
    if earliest.allows(shown_s[0]) or latest.allows(shown_s[1]):
        return Finding(Outcome.NOT_TESTED, "the scenario does not span the limits of the wait")
    if not any(new and latest.allows(delay_s - lag_s) for delay_s, new in uses):
        due_s = change["received_s"] + latest.value + lag_s
        if scenario.allowances.silence and not any(
            due_s - _LAST_CHANCE_S < e.sent_s < due_s for e in broadcast.frames()
        ):
            return Finding(Outcome.NOT_TESTED, "the recording lacks the time at which the change-over was due")
        return failure(broadcast, f"a sound new ephemeris was not taken up; the wait should be {latest}")
    return Finding(Outcome.PASS, f"changed over after {next(delay_s for delay_s, new in uses if new):.1f} s")


@clause("B-3.6.7.2.2.2", part="crc-without-iod", cases=scenarios("ephemeris-change", "ephemeris-faults", label="crc"))
def test_crc_without_iod(record: Record, case: StationCase, run: Run) -> Finding:
    """The old ephemeris may serve until a change-over would be due. The new one may never."""
    broadcast = broadcast_of(case, run)
    changes = [each for each in broadcast.scenario.given["ephemerides"] if each.get("fault") == "crc-without-iod"]
    if not changes:
        return control(broadcast)
    source_id, received_s = changes[0]["satellite"], changes[0]["received_s"]
    if finding := not_ready(case, run, source_id):
        return finding
    new_crc = ephemeris_crc(run, broadcast, source_id, 1)
    if new_crc is None:
        return WITHOUT_THE_MASK
    for frame in broadcast.frames():
        since_s, messages = frame.sent_s - received_s, frame.of_type(broadcast.main_type)
        announced = any(_first(each) == source_id and each.ephemeris_crc == new_crc for each in messages)
        overdue = not record.limit("change_over_before", "s").allows(
            since_s - broadcast.scenario.allowances.ephemeris_lag_s
        )
        if source_id in frame.valid(broadcast.main_type) and (announced or overdue):
            return failure(
                broadcast, f"source {source_id} is valid {since_s:.1f} s after its CRC changed under the same IOD"
            )
    if record.limit("change_over_before", "s").allows(broadcast.scenario.end_s - received_s):
        return Finding(Outcome.NOT_TESTED, "the scenario ends before a change-over is due")
    return Finding(Outcome.PASS)


@clause("B-3.6.7.2.2.7", cases=scenarios("ephemeris-change", resolution_m=_SAME_EPHEMERIS_WITHIN_M))
def test_issue_of_data(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast, scenario = broadcast_of(case, run), broadcast_of(case, run).scenario
    expected, changing = expected_corrections(run, broadcast), scenario.given["ephemerides"][0]["satellite"]
    within_m = _SAME_EPHEMERIS_WITHIN_M + scenario.allowances.range_m
    shown: set[int | None] = set()
    for frame in expected.frames:
        for source_id, each in frame.valid(broadcast.main_type).items():
            if scenario.satellites[scenario.index_of[source_id]].with_iod(each.iod) is None:
                return failure(broadcast, f"source {source_id} has IOD {each.iod}, which it never sent")
        if (named := expected.ephemerides(frame).get(changing)) is not None:
            fitting = [
                ephemeris
                for ephemeris in (0, 1)
                if deviation(expected.prc_errors_m(frame, {changing: ephemeris}), 0).size < within_m
            ]
            if fitting == [1 - named]:
                ages = ("old", "new")
                message = (
                    f"source {changing} has the {ages[named]} IOD and the {ages[1 - named]} ephemeris's correction"
                )
                return failure(broadcast, f"at {frame.applicable_s:g} s, {message}")
            shown.add(named if fitting else None)
    if not shown:
        return unsettled(broadcast)
    if shown != {0, 1}:
        return Finding(Outcome.PARTIAL, "the corrections do not show the IOD on both sides of an ephemeris change")
    return Finding(Outcome.PASS)


@clause(
    "B-3.6.4.2.2",
    part="first-source",
    cases=scenarios("open-sky", "ephemeris-change", kinds=(TYPE_1, FAST_D), label="first", part="first-source"),
)
@clause(
    "B-3.6.4.10.2",
    part="first-source",
    cases=scenarios("open-sky", "ephemeris-change", kinds=(TYPE_101,), label="first", part="first-source"),
)
def test_low_frequency_data_is_the_first_sources(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast, scenario = broadcast_of(case, run), broadcast_of(case, run).scenario
    messages = _led_by_a_valid_source(broadcast, broadcast.main_type)
    for message in messages:
        source_id = _first(message)
        ephemeris = scenario.satellites[scenario.index_of[source_id]].with_iod(message.measurements[0].iod)
        # A GLONASS CRC is judged with its own coding, under B-3.6.4.2.3.
        crc = ephemeris_crc(run, broadcast, source_id, ephemeris or 0) if source_id in scenario.ids_of(GPS) else None
        if crc is not None and message.ephemeris_crc != crc:
            text = f"the ephemeris CRC is {message.ephemeris_crc:04X}, but the first source ({source_id}) has {crc:04X}"
            return failure(broadcast, text)
    finding = _decorrelations(broadcast, broadcast.main_type)
    if finding.outcome is Outcome.PASS and scenario.name == "open-sky" and not _durations_fit(broadcast, messages):
        return Finding(Outcome.PARTIAL, "the availability durations do not tell a setting satellite from a high one")
    return finding


@clause(
    "B-3.6.4.11.2",
    part="first-source",
    cases=scenarios("open-sky", kinds=(FAST_D,), label="first", part="first-source"),
)
def test_type_11_decorrelation_is_the_first_sources(record: Record, case: StationCase, run: Run) -> Finding:
    return _decorrelations(broadcast_of(case, run), 11)


def _decorrelations(broadcast: Broadcast, message_type: int) -> Finding:
    """A station that cannot be told its values may have one for all sources, which is then the first one's too."""
    scenario = broadcast.scenario
    given = {key: scenario.decorrelation_m_per_m(index, message_type) for key, index in scenario.index_of.items()}
    sent = {
        (_first(each), round(each.ephemeris_decorrelation_m_per_m, 6))
        for each in _led_by_a_valid_source(broadcast, message_type)
    }
    values = {value for _, value in sent}
    if not sent:
        return unsettled(broadcast)
    if values <= set(given.values()):
        if wrong := sent - given.items():
            source_id, value = min(wrong)
            return failure(
                broadcast,
                f"P is {value:g} m/m, but the first source ({source_id}) has {given[source_id]:g}",
            )
    elif values == {0} and broadcast.type_2 and broadcast.type_2.additional_block_1:
        return Finding(Outcome.PARTIAL, "P is zero for every source, so it bounds no source's ephemeris error")
    elif len(values) > 1:
        return Finding(Outcome.PARTIAL, "the station's own decorrelation parameters cannot be traced to their sources")
    return Finding(Outcome.PASS)


def _durations_fit(broadcast: Broadcast, messages: list[Any]) -> bool:
    durations_s = {_first(each): each.source_availability_duration_s for each in messages}
    high_s, setting_s = (durations_s.get(broadcast.scenario.satellites[index].id) for index in (0, -1))
    return set(durations_s.values()) == {None} or (high_s is not None and setting_s is not None and setting_s < high_s)


def _led_by_a_valid_source(broadcast: Broadcast, message_type: int) -> list[Any]:
    frames = broadcast.frames(message_type)
    return [
        each for frame in frames for each in frame.of_type(message_type) if _first(each) in frame.valid(message_type)
    ]


def _first(message: Any) -> int:
    """Zero, which is no source's ID, for an empty message."""
    return int(message.measurements[0].ranging_source_id) if message.measurements else 0

"""A station's fault-free broadcast, put through the checks that a recording gets."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from conformance.catalogue.records import Record, is_within
from conformance.catalogue.targets import with_observed
from conformance.core.findings import Finding, Outcome, at_most_partial
from conformance.core.scopes import Target
from conformance.running.collection import broadcast_checks
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.features import conditions_shown
from conformance.subjects.broadcast.files import BurstsInMemory
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast
from conformance.subjects.broadcast.recorder.settings import NO_RECORDER
from conformance.subjects.broadcast.recording import Recording
from conformance.suite.builders.recorded import Recorded, RecordingTest, recording_tests
from conformance.suite.station_scenarios.broadcast import Broadcast
from conformance.suite.station_scenarios.cases import (
    CHANGING_TOGETHER,
    FULL_MESSAGE,
    KINDS,
    OPERATION,
    StationCase,
    broadcast_of,
    constellations_in,
    coverage_of,
    in_the_records,
    suffix,
    unsettled,
)
from conformance.suite.station_scenarios.service import control
from gbas_ref.files.times import NS_PER_S, from_week
from gbas_ref.recordings.bursts import TimedBurst

# What the station's software decides. The data of a real site, and the true start of a burst, need a recording.
_BEHAVIOUR = (
    *("B-3.6.1.1", "B-3.6.3.1.1", "B-3.6.3.1.2", "B-3.6.3.1.3.1", "B-3.6.3.3.1"),
    *("B-3.6.7.2.1.1.1", "B-3.6.7.2.1.1.2", "B-3.6.7.2.1.1.4", "B-3.6.7.2.1.1.5", "B-3.6.7.2.1.2", "B-3.6.7.2.1.3"),
    *("B-3.6.7.2.2", "B-3.6.7.2.3.2", "B-3.6.7.2.3.6", "B-3.6.7.2.3.7", "B-3.6.7.2.6.1"),
    *("B-3.6.7.4.1.1", "B-3.6.7.4.1.2", "B-3.6.7.4.1.3"),
)
_MESSAGES = ("B-3.6.3.3.4", "B-3.6.3.4", "B-3.6.4", "B-3.6.6")
_SITE_CONTENT = ("B-3.6.4.3", "B-3.6.4.5")
# A scenario of their own judges these.
_JUDGED_ELSEWHERE = {("B-3.6.7.2.2.2", "crc-without-iod"), ("B-3.6.7.2.2.4.2", "clause")}
_NEEDS_TRUE_TIME = ("B-3.6.3.1.1", "B-3.6.3.1.3.1", "B-3.6.7.2.2.1")
_SCENARIOS = {
    ("B-3.6.7.2.2.2", "announcement"): ("ephemeris-change", CHANGING_TOGETHER),
    ("B-3.6.7.2.2.9", "pairing"): ("open-sky", "crowded-sky"),
    ("B-3.6.7.2.2.9.1", "clause"): ("open-sky", FULL_MESSAGE, "crowded-sky"),
}


@dataclass(frozen=True, kw_only=True)
class BroadcastCase(StationCase):
    check: RecordingTest
    target: Target
    tested_through: str = OPERATION


def broadcast_cases(record: Record, run: Run) -> Iterator[BroadcastCase]:
    for target in run.targets if run.offers(OPERATION) else ():
        for check in filter(lambda each: _can_show(record, each, run), recording_tests(record, target)):
            yield from _cases(record, check, target, run)


def _cases(record: Record, check: RecordingTest, target: Target, run: Run) -> Iterator[BroadcastCase]:
    needs, class_name = record.parts[check.part].scope.when, target.name.lower().replace(" ", "-")
    tried, lacks = coverage_of(record, check.part, run)
    tried = {name: classes for name, classes in tried.items() if target.name in classes}
    for kind, scenario in product(KINDS, in_the_records(_SCENARIOS.get((record.id, check.part), ("open-sky",)), run)):
        main_type = kind.message_types[0]
        if not kind.scope.covers(target) or needs.get("type-1" if main_type == 101 else "type-101"):
            continue
        # Each scenario is a route of its own, so it lacks the constellations that it is not run with.
        constellations = constellations_in(scenario, tried, run)
        for constellation in constellations:
            run_as = "-".join(filter(None, (scenario, suffix(constellation))))
            yield BroadcastCase(
                name=f"broadcast-{check.part}-{run_as}-type-{main_type}-{class_name}",
                part=check.part,
                scope=kind.scope,
                lacks=(*lacks, *(each.lower() for each in tried if each not in constellations)),
                constellation=constellation,
                only_for=frozenset([target.name]),
                route=f"the broadcast of {OPERATION} {kind.name} in {scenario}",
                kind=kind,
                scenario=scenario,
                check=check,
                target=target,
            )


@clause(every=True, cases=broadcast_cases)
def test_station_broadcast(record: Record, case: BroadcastCase, run: Run) -> Finding:
    broadcast = broadcast_of(case, run)
    if control(broadcast).outcome is Outcome.NOT_TESTED and all(each.intact for each in broadcast.blocks):
        return unsettled(broadcast)
    recorded = run.shared((RecordedBroadcast, broadcast), lambda: _as_recorded(broadcast, run))
    settled = with_observed(case.target, conditions_shown(recorded, case.target.conditions.get("positioning") is False))
    if case.check not in recording_tests(record, settled):
        return Finding(Outcome.NOT_TESTED, "this clause applies to nothing in the scenario's broadcast")
    finding = case.check.finding(Recorded(recorded, record, settled))
    if record.id in _NEEDS_TRUE_TIME:
        return at_most_partial(finding, "the times of a scenario are simulated; only a recording shows the real ones")
    recording = run.source(Recording)
    if recording and case.check.finding(Recorded(recording.broadcast, record, case.target)).outcome is Outcome.PARTIAL:
        return at_most_partial(finding, "a scenario cannot settle what the recording leaves undecided")
    return finding


def _can_show(record: Record, check: RecordingTest, run: Run) -> bool:
    """Coding is judged here only for want of `encode_message`, whose cases reach far more of it."""

    def within(prefixes: tuple[str, ...]) -> bool:
        return any(is_within(record.id, each) for each in prefixes)

    if within(_MESSAGES):
        return not within(_SITE_CONTENT) if check.part == "content" else not run.offers("encode_message")
    return within(_BEHAVIOUR) and (record.id, check.part) not in _JUDGED_ELSEWHERE


def _as_recorded(broadcast: Broadcast, run: Run) -> RecordedBroadcast:
    scenario = broadcast.scenario
    start_ns = from_week(scenario.site["gps_week"], scenario.given["week_time_s"])
    bursts = [
        TimedBurst(start_ns + round(each["time_s"] * NS_PER_S), each["ssid"], bytes.fromhex(each["data_hex"]))
        for each in broadcast.bursts
    ]
    return RecordedBroadcast([BurstsInMemory(bursts)], run.catalogue, NO_RECORDER, broadcast_checks())

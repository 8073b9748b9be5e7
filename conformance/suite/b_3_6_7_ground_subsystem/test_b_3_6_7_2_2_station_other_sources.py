"""What a station has to do for GLONASS or SBAS alone (B-3.6.7.2.2.3, B-3.6.7.2.2.7, B-3.6.4.2.3, B-3.6.4.10.3)."""

from conformance.catalogue.records import Record
from conformance.core.findings import Doubt, Finding, Outcome, undecided
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.constellations import GLONASS, SBAS, WITHOUT_THE_MASK
from conformance.suite.station_scenarios.calculations import ephemeris_crc, expected_corrections
from conformance.suite.station_scenarios.cases import (
    CONTROL,
    FAST_D,
    TYPE_1,
    TYPE_101,
    StationCase,
    broadcast_of,
    failure,
    scenarios,
)

_ONE_CLOCK_WITHIN_M = 0.1
_CRC_PART = "glonass-ephemeris-crc"


@clause("B-3.6.7.2.2.3", cases=scenarios("open-sky", label="clock", only=GLONASS))
def test_one_clock_for_gps_and_glonass(record: Record, case: StationCase, run: Run) -> Finding:
    """No sentence forbids a clock adjustment for each constellation, but the standard's solution has one clock."""
    broadcast = broadcast_of(case, run)
    by_type = [expected_corrections(run, broadcast, each) for each in case.kind.message_types]
    apart_m = max((abs(each.glonass_offset_m(frame)) for each in by_type for frame in each.frames), default=0)
    if apart_m <= _ONE_CLOCK_WITHIN_M + 2 * broadcast.scenario.allowances.range_m:
        return Finding(Outcome.PASS)
    message = (
        f"the GLONASS corrections are {apart_m:.1f} m from the clock of the GPS ones, which misleads an aircraft"
        " that solves for one clock, as B-3.6.5.5.1.1.2 does"
    )
    return Finding(Outcome.PASS, doubts=[Doubt("glonass-on-its-own-clock", message)])


@clause("B-3.6.7.2.2.7", cases=scenarios("open-sky", only=SBAS))
def test_sbas_issue_of_data(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast = broadcast_of(case, run)
    for satellite in (each for each in broadcast.scenario.satellites if each.constellation == SBAS):
        for frame in broadcast.frames():
            sent = frame.valid(broadcast.main_type).get(satellite.id)
            if sent and satellite.with_iod(sent.iod) is None:
                return failure(
                    broadcast, f"SBAS source {satellite.id} has IOD {sent.iod}, should be {satellite.iods[0]}"
                )
    return Finding(Outcome.PASS)


@clause(
    "B-3.6.4.2.3",
    part="glonass-ephemeris-crc",
    cases=scenarios(CONTROL, "ephemeris-change", kinds=(TYPE_1, FAST_D), label="crc", part=_CRC_PART, only=GLONASS),
)
@clause(
    "B-3.6.4.10.3",
    part="glonass-ephemeris-crc",
    cases=scenarios(CONTROL, "ephemeris-change", kinds=(TYPE_101,), label="crc", part=_CRC_PART, only=GLONASS),
)
def test_glonass_ephemeris_crc(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast, scenario = broadcast_of(case, run), broadcast_of(case, run).scenario
    finding = undecided("no valid GLONASS source comes first in a message")
    for frame in broadcast.frames():
        for message in (each for each in frame.of_type(broadcast.main_type) if each.measurements):
            first = message.measurements[0]
            satellite = scenario.satellites[scenario.index_of[first.ranging_source_id]]
            ephemeris = satellite.with_iod(first.iod)
            if satellite.constellation != GLONASS or ephemeris is None or first.sigma_pr_gnd_m is None:
                continue
            if (crc := ephemeris_crc(run, broadcast, satellite.id, ephemeris)) is None:
                return WITHOUT_THE_MASK
            if message.ephemeris_crc != crc:
                text = (
                    f"GLONASS source {satellite.id} has ephemeris CRC {message.ephemeris_crc:04X}, should be {crc:04X}"
                )
                return failure(broadcast, text, source="the mask that was given for Table B-65")
            finding = Finding(Outcome.PASS)
    return finding

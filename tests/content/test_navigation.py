"""A recording against the ephemerides and the sky of a navigation file."""

from dataclasses import replace

import numpy as np
import pytest

from examples import make_recording as example
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S
from gbas_ref.gnss.gps_time import calendar_time_s
from gbas_ref.gnss.lnav import ephemeris_crc
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.orbits import ranges, satellite_state
from gbas_ref.gnss.positions import ecef_m, elevations_deg
from gbas_ref.gnss.rinex_writing import navigation_text
from gbas_ref.gnss.simulation import Simulation
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.plain import csv_text
from gbas_ref.vdb.blocks import encode_message
from tests.content.screened import objections, screened
from tests.recordings.broadcast import with_measurement
from tests.support import judge, verdicts

NEW_DATA_S = calendar_time_s("2026 3 14 22 0 0")
EPHEMERIDES = Simulation(NEW_DATA_S - 600, 1200).ephemerides
OLD = {each.prn: each for each in EPHEMERIDES if each.toe == NEW_DATA_S}
NEW = {each.prn: each for each in EPHEMERIDES if each.toe == NEW_DATA_S + 7200}
NAVIGATION = Navigation(tuple(EPHEMERIDES))
SITE_M = ecef_m(45.0, 5.0, 200.0)


def elevation_deg(prn):
    position_m = satellite_state(OLD[prn], np.array([NEW_DATA_S])).position_m
    return elevations_deg(ranges(position_m, SITE_M)[1], SITE_M)[0]


IN_VIEW = [prn for prn in OLD if elevation_deg(prn) > 5]
FIRST, HIDDEN = IN_VIEW[0], min(OLD, key=elevation_deg)


def recording(change_after_s=150, sources=IN_VIEW, alter=lambda message: message, late_s=0, span_s=(-60, 420)):
    """A message every five seconds, which is enough for these screens. FIRST changes ephemeris when it is told to."""
    bursts = []
    for turn, since_s in enumerate(range(*span_s, 5)):
        used = {prn: (NEW if since_s >= (change_after_s if prn == FIRST else 150) else OLD)[prn] for prn in sources}
        order = example.in_turn(turn, sources)
        message = example.type_1(0, order)
        for prn in order:
            message = with_measurement(message, prn, iod=int(used[prn].iode))
        time_s = int(NEW_DATA_S) + since_s
        message = replace(message, modified_z_count_s=time_s % 1200, ephemeris_crc=ephemeris_crc(used[order[0]]))
        data = encode_message(alter(message)) + encode_message(replace(example.TYPE_2, gcid=1, additional_blocks=()))
        bursts.append(TimedBurst((time_s + late_s) * NS_PER_S + 95_200, "A", data))
    return bursts


def when_first_leads(**changes):
    return lambda each: replace(each, **changes) if each.measurements[0].ranging_source_id == FIRST else each


def wrong_iod(message):
    return with_measurement(message, FIRST, iod=250)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, set()),
        ({"change_after_s": 120}, set()),
        ({"change_after_s": 240}, set()),
        ({"change_after_s": 115}, {"fails B-3.6.7.2.2.2"}),
        ({"change_after_s": 300}, {"fails B-3.6.7.2.2.2"}),
        ({"change_after_s": 9999}, {"fails B-3.6.7.2.2.2"}),
        ({"late_s": 3600}, {"change-over-time", "source-below-horizon"}),
        ({"alter": when_first_leads(ephemeris_crc=1)}, {"fails B-3.6.4.2.3"}),
        ({"alter": wrong_iod}, {"fails B-3.6.7.2.2.7"}),
        ({"alter": lambda each: when_first_leads(ephemeris_crc=1)(wrong_iod(each))}, {"iod-not-in-navigation"}),
        ({"sources": [*IN_VIEW, HIDDEN]}, {"source-below-horizon"}),
    ],
)
def test_a_station_against_the_navigation_file(changes, expected, catalogue):
    assert objections(screened(recording(**changes), catalogue, "FAST C", NAVIGATION)) == expected


def navigation_with(change):
    """`change` gives what the file has in place of FIRST's new ephemeris."""
    kept = [each for old in EPHEMERIDES for each in (change(old) if old == NEW[FIRST] else [old])]
    return Navigation(tuple(sorted(kept, key=lambda each: each.sent)))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        pytest.param(lambda _: [], set(), id="it is missing"),
        pytest.param(lambda each: [each._replace(sent=each.sent + 3000)], set(), id="it was seen late"),
        pytest.param(lambda each: [each._replace(crs=each.crs + 0.02)], set(), id="it is rounded"),
        pytest.param(lambda each: [each._replace(health=63)], {"source-unhealthy"}, id="it is unhealthy"),
    ],
)
def test_a_conforming_station_against_a_file_with_one_odd_ephemeris(change, expected, catalogue):
    assert objections(screened(recording(), catalogue, "FAST C", navigation_with(change))) == expected


def test_a_station_that_may_have_lost_the_satellite_is_not_late(catalogue):
    bursts = recording(change_after_s=300)
    assert objections(screened(bursts[:40] + bursts[46:], catalogue, "FAST C", NAVIGATION)) == set()


@pytest.mark.parametrize("lost", [{"iodc": OLD[FIRST].iode}, {"tgd": 0.0}])
def test_what_a_receiver_left_out_of_an_ephemeris_fails_no_crc(lost, catalogue, monkeypatch):
    real = OLD[FIRST]._replace(iodc=OLD[FIRST].iode + 512, tgd=-11 * 2**-31)
    navigation = Navigation(tuple(real._replace(**lost) if each == OLD[FIRST] else each for each in EPHEMERIDES))
    monkeypatch.setitem(OLD, FIRST, real)
    assert objections(screened(recording(), catalogue, "FAST C", navigation)) == set()


def test_an_upload_whose_time_the_file_made_up(catalogue, monkeypatch):
    routine = OLD[FIRST]._replace(sent=NEW_DATA_S - 7200 + 18)
    upload = routine._replace(iode=251, iodc=251, toe=NEW_DATA_S - 16, toc=NEW_DATA_S - 16, sent=NEW_DATA_S - 7216)
    kept = [upload, routine, *(each for each in EPHEMERIDES if each != OLD[FIRST])]
    monkeypatch.setitem(OLD, FIRST, upload)
    navigation = Navigation(tuple(sorted(kept, key=lambda each: each.sent)))
    assert objections(screened(recording(span_s=(-300, 200)), catalogue, "FAST C", navigation)) == set()


def test_a_file_from_one_site_still_shows_that_a_satellite_is_hidden(catalogue):
    two_orbits_ago_s = NEW_DATA_S - 86160
    earlier = OLD[HIDDEN]._replace(toe=two_orbits_ago_s, toc=two_orbits_ago_s, sent=two_orbits_ago_s - 7200)
    navigation = Navigation((earlier, *(each for each in EPHEMERIDES if each.prn in IN_VIEW)))
    found = screened(recording(sources=[*IN_VIEW, HIDDEN]), catalogue, "FAST C", navigation)
    assert objections(found) == {"source-below-horizon"}


@pytest.mark.parametrize(("satellites", "expected"), [(29, set()), (30, {"source-not-in-orbit"})])
def test_a_satellite_that_the_files_do_not_have(satellites, expected, catalogue):
    kept = [each for each in EPHEMERIDES if each.prn != FIRST]
    spare = sorted(set(range(1, 33)) - set(OLD))[: satellites - len(OLD) + 1]
    navigation = Navigation((*kept, *(OLD[HIDDEN]._replace(prn=prn) for prn in spare)))
    assert objections(screened(recording(span_s=(0, 60)), catalogue, "FAST C", navigation)) == expected


def test_a_satellite_that_is_left_out_is_a_remark(catalogue):
    highest = max(IN_VIEW, key=elevation_deg)
    findings = screened(
        recording(sources=[each for each in IN_VIEW if each != highest]), catalogue, "FAST C", NAVIGATION
    )
    assert objections(findings) == set()
    assert f"never lists source {highest}," in findings["B-3.6.7.2.6.4", ""].remarks[0]


@pytest.mark.parametrize(
    ("bursts", "cause"),
    [
        (lambda: recording(late_s=7 * 86400, span_s=(0, 20)), "the navigation files cover 2026-03-14"),
        (lambda: [replace(each, gps_ns=None) for each in recording(span_s=(0, 20))], "needs a recording with time"),
    ],
)
def test_a_file_that_cannot_be_compared_is_refused(bursts, cause, catalogue):
    with pytest.raises(InputError, match=cause):
        screened(bursts(), catalogue, "FAST C", NAVIGATION)


def test_the_option(tmp_path):
    (tmp_path / "brdc.rnx").write_text(navigation_text(EPHEMERIDES))
    (tmp_path / "station.csv").write_text(csv_text(recording(alter=wrong_iod)))
    navigation = ("--class", "FAST C", "--clause", "B-3.6.7.2.2.7", "--navigation", tmp_path / "brdc.rnx")
    results = judge(*navigation, "--recording", tmp_path / "station.csv")
    assert verdicts(results)["B-3.6.7.2.2.7"] == "fail"
    assert "--navigation" in results["cases"]["B-3.6.7.2.2.7/screened-fast-c"]["rerun"]
    with pytest.raises(InputError, match="--navigation needs --recording"):
        judge(*navigation)

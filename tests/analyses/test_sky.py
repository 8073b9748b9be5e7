"""Orbits, almanacs, and who is in view."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gbas_ref.analysis.almanacs import read_almanac
from gbas_ref.analysis.constellations import geostationary, positions_m, standard_constellation
from gbas_ref.analysis.sky import look_angles_deg, sky_at
from gbas_ref.analysis.study import Mask, Outage, Satellites, Site
from gbas_ref.errors import InputError
from tests.support import ROOT, shared_file

WEEK_S = 604_800
YUMA = (ROOT / "examples/studies/fictional.alm").read_text(encoding="utf-8")
SEM = "1 TEST.ALM\n 361 503808\n\n7\n48\n0\n 1e-2 5e-3 -2.5e-9\n 5153.6 0.25 0.5\n -0.5 0 0\n0\n11\n"
SITE = Site(30, 40)


def almanac_of(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "almanac.txt").write_bytes(text.encode(encoding))
    return read_almanac(path)


def test_the_24_slots_are_those_of_the_rtca_almanac():
    published = read_almanac(shared_file("data/almanac/mops-24.yuma.txt")).orbits()
    ours = list(standard_constellation(24))
    ours[18:20] = ours[19], ours[18]  # The almanac lists E3 and E4 the other way round.
    assert [each.mean_anomaly_rad for each in ours] == pytest.approx([each.mean_anomaly_rad for each in published])
    turns = {round(a.node_longitude_rad - b.node_longitude_rad, 6) for a, b in zip(ours, published, strict=True)}
    assert len(turns) == 1


def test_three_slots_become_pairs():
    places = [{replace(each, prn=0) for each in standard_constellation(slots)} for slots in (24, 27)]
    assert (len(places[0] - places[1]), len(places[1] - places[0])) == (3, 6)


def test_two_real_almanacs_in_two_formats_agree_on_where_the_satellites_are():
    """They are four weeks apart, so each slip in a unit or a sign would show as thousands of kilometres."""
    start_s = (1024 + 866) * WEEK_S
    yuma, sem = (
        {orbit.prn: orbit for orbit in read_almanac(shared_file(f"data/almanac/{name}")).orbits(start_s)}
        for name in ("20160331.alm", "current.al3")
    )
    both = sorted(yuma.keys() & sem.keys())
    first, second = (positions_m([each[prn] for prn in both], np.zeros(1)) for each in (yuma, sem))
    assert len(both) > 27
    assert np.median(np.linalg.norm(first - second, axis=0)) < 100_000


def test_the_almanac_with_windows_line_ends():
    assert len(read_almanac(shared_file("data/almanac/gps-27.yuma.txt")).entries) == 27


def test_a_satellite_at_apogee(tmp_path):
    [orbit] = almanac_of(tmp_path, SEM.replace("-0.5 0 0", "1 0 0")).orbits()
    position = positions_m([orbit], np.zeros(1))[:, 0, 0]
    node = math.pi / 4 - 7.2921151467e-5 * 503_808
    assert np.linalg.norm(position) == pytest.approx(5153.6**2 * 1.01)
    assert math.asin(position[2] / np.linalg.norm(position)) == pytest.approx(-0.305 * math.pi)
    assert math.cos(math.atan2(position[1], position[0]) - (node - math.pi / 2)) == pytest.approx(1)


@pytest.mark.parametrize("week", [361, 1385, 2409])
def test_the_week_rolls_over_to_the_nearest_period(tmp_path, week):
    [orbit] = almanac_of(tmp_path, SEM).orbits(week * WEEK_S + 503_000)
    assert orbit.reference_s == 808


def test_the_week_rolls_over_at_1024_and_a_full_week_is_kept(tmp_path):
    assert almanac_of(tmp_path, SEM.replace("361", "1023")).orbits(2048 * WEEK_S)[0].reference_s == 503_808 - WEEK_S
    assert almanac_of(tmp_path, SEM.replace("361", "1385")).orbits(2409 * WEEK_S)[0].reference_s < -1000 * WEEK_S


def test_an_unhealthy_satellite_is_left_out(tmp_path):
    almanac = almanac_of(tmp_path, YUMA)
    assert almanac.unhealthy == [22]
    assert {orbit.prn for orbit in almanac.orbits()} == set(range(1, 28)) - {22}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (YUMA.replace("\n", "\r\n"), "utf-16"),
        (YUMA.upper().replace("\n\n", "\n"), "utf-8-sig"),
        ("Almanac, saved: Müller\n" + YUMA.replace("at Week", "at TOA").replace(".", ","), "cp1252"),
    ],
    ids=["utf-16", "capitals", "title-and-commas"],
)
def test_an_almanac_as_people_save_it(tmp_path, text, encoding):
    assert almanac_of(tmp_path, text, encoding) == almanac_of(tmp_path, YUMA)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "not an almanac"),
        (YUMA.replace("5153.610385", "nan", 1), ":8: 'nan' is not a number"),
        (YUMA.replace("5153.610385", "0", 1), ":8: SQRT.A. is 0"),
        (YUMA[:-200], ":392: the satellite that starts here lacks"),
        (YUMA + YUMA, "PRN 1 is listed twice"),
        (YUMA.replace("ID:                         02\n", ""), "is an ID line missing"),
        (SEM.replace("1 TEST", "2 TEST"), ":2: the header counts 2 satellites, but 1 follow"),
        (SEM.replace("\n0\n11", "\n63\n11"), "no healthy satellite"),
    ],
    ids=range(8),
)
def test_a_damaged_almanac_is_refused(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        almanac_of(tmp_path, text)


def test_a_geostationary_satellite_stays_due_south():
    azimuth, elevation = look_angles_deg(SITE, [geostationary(40)], np.array([0.0, 20_000]))
    assert np.abs(azimuth) == pytest.approx(180)
    assert elevation == pytest.approx(55.0, abs=0.1)


def test_terrain_hides_only_its_own_side_and_wraps_through_north():
    times_s, satellites = np.arange(0, 86_400, 600.0), Satellites()
    wall = Mask(terrain_deg=((300, 0), (300.001, 90), (60, 90), (60.001, 0)))
    azimuth, elevation = look_angles_deg(SITE, satellites.orbits, times_s)
    expected = ((elevation >= 5) & (np.abs(azimuth) > 60)).sum(axis=0)
    assert sky_at(SITE, wall, satellites, times_s).gps_in_view.tolist() == expected.tolist()
    assert expected.sum() < (elevation >= 5).sum()


def test_a_rising_satellite_waits_and_a_setting_one_does_not():
    times_s, one = np.arange(0, 86_400.0), Satellites(orbits=standard_constellation(24)[:1])
    plain, waiting = (np.diff(sky_at(SITE, Mask(), one, times_s, delay_s).gps_in_view) for delay_s in (0, 200))
    assert np.flatnonzero(waiting > 0).tolist() == (np.flatnonzero(plain > 0) + 200).tolist() != []
    assert np.flatnonzero(waiting < 0).tolist() == np.flatnonzero(plain < 0).tolist()


def test_an_outage_holds_from_its_start_until_its_end():
    sky = sky_at(SITE, Mask(), Satellites(outages=(Outage(3, 10, 20),)), np.array([9.0, 10, 19, 20]))
    assert sky.gps_in_service.tolist() == [27, 26, 26, 27]

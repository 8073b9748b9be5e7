"""A claim rests on the epochs that were compared, and on independent antennas. Here a day is two hours at 30 s."""

import numpy as np
import pytest

from conformance.studies.site_report import evidence
from gbas_ref.gnss.rinex_writing import navigation_text
from tests.evaluation import site as simulated
from tests.evaluation.outputs import claims
from tests.evaluation.site import ANTENNAS_M, ROVER_M, Site, noise, rows_of, written, xyz

QUIET = noise(0.05)


@pytest.fixture(autouse=True)
def _short_day(monkeypatch):
    monkeypatch.setattr(evidence, "WHOLE_SKY_S", 7200)
    monkeypatch.setattr(evidence, "SLOWEST_FULL_RATE_S", 30)


@pytest.fixture
def site():
    return Site(8 * 3600, 30, 2, QUIET)


def test_epochs_without_b_values_are_not_part_of_the_day(evaluate, tmp_path, site, monkeypatch):
    monkeypatch.setattr(evidence, "WHOLE_SKY_S", 8 * 3600)
    arguments = site.write(tmp_path)
    arguments[1].write_text(navigation_text([e for e in site.simulation.ephemerides if e.toe < site.time_s[-300]]))
    evaluate(*arguments, "--gad", "A")
    assert (claims()["gps"]["status"], "h is less than a day" in claims()["gps"]["note"]) == ("partial", True)


def test_the_same_hours_of_several_days_are_not_a_day(evaluate, tmp_path, site):
    rover = rows_of(site.observe(sigma_m=QUIET), np.arange(960) % 240 < 120)
    evaluate(*site.write(tmp_path), "--rover", written(rover, tmp_path), "--truth", xyz(ROVER_M))
    assert claims()["accuracy-apv-1"]["status"] == "partial"
    assert "show only 60 min of the day's sky" in claims()["accuracy-apv-1"]["note"]


def test_receivers_on_one_antenna_cannot_vouch_for_each_other(evaluate, tmp_path, monkeypatch):
    monkeypatch.setattr(simulated, "ANTENNAS_M", ANTENNAS_M[[0, 0]])
    site = Site(8 * 3600, 30, 2, QUIET)
    rover = written(site.observe(ANTENNAS_M[0], QUIET), tmp_path)
    summary = evaluate(*site.write(tmp_path), "--gad", "A", "--rover", rover, "--truth", xyz(ANTENNAS_M[0]))
    assert {part: each["status"] for part, each in claims().items()} == {"gps": "partial"}
    assert "two receivers share an antenna" in claims()["gps"]["note"]
    assert "shares a reference receiver's antenna" in summary["operations"]["APV-I"]["indicative_because"][0]

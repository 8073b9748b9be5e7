"""A real station's corrections, measured with a surveyed receiver."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from conformance.studies.site_report import evidence as evidence_writing
from gbas_ref.recordings.plain import csv_text
from tests.evaluation.outputs import claims, evidence
from tests.evaluation.site import ANTENNAS_M, ROVER_M, Site, high_column, noise, written, xyz
from tests.support import judge, verdicts

CLAUSE = "B-3.6.7.1.1.1"


@pytest.fixture
def measure(evaluate, tmp_path):
    def run(site, rover, truth_m=ROVER_M, status=0, **chosen):
        Path("station.csv").write_text(csv_text(site.broadcast(gbas_id="REAL", **chosen)))
        air = ["--rover", written(rover, tmp_path), "--truth", xyz(truth_m), *site.write(tmp_path)[:2]]
        return evaluate("--recording", "station.csv", *air, status=status)["corrections"]

    return run


def verdict():
    return verdicts(judge("--class", "FAST A", "--clause", CLAUSE, "--evidence", "out/evidence.yaml"))[CLAUSE]


def test_true_corrections_are_evidence_for_the_station_that_sent_them(measure, monkeypatch):
    """The thresholds are brought down to this data, since a day at 1 Hz is too slow to test."""
    monkeypatch.setattr(evidence_writing, "WHOLE_SKY_S", 3 * 3600)
    monkeypatch.setattr(evidence_writing, "SLOWEST_FULL_RATE_S", 30)
    site = Site(6 * 3600, 30, 2, noise(0.2))
    measured = measure(site, site.observe(sigma_m=noise(0.01)))
    assert np.mean([band["rms_m"] for band in measured["bands"]]) == pytest.approx(0.2 / 2**0.5, rel=0.1)
    assert (measured["gad"], measured["beyond_sigma_pr_gnd"], claims()["gps"]["status"]) == ("A2", [], "met")
    assert evidence()["equipment"] == {"gbas_id": "REAL"}
    assert (evidence()["made_for"]["gad"], evidence()["made_for"]["receivers"]) == ("A", 2)


def test_one_false_correction_that_no_b_value_shows_fails_the_station(measure):
    site = Site(1200, 1, 2, noise(0.1))
    rover = site.observe(sigma_m=noise(0.1))
    for each in site.files:
        each.code_m[:, high_column(rover)] += 8
    measured, name = measure(site, rover, status=1), f"G{high_column(rover) + 1:02}"
    assert name in measured["beyond_sigma_pr_gnd"]
    assert f"largest RMS error is that of {name}" in claims()["gps"]["note"]
    assert (measured["beyond_gad"], verdict()) == (True, "fail")


def test_a_wrong_truth_does_not_fail_the_station(measure):
    site = Site(900, 1, 2, noise(0.1))
    measured = measure(site, site.observe(sigma_m=noise(0.1)), ROVER_M + np.array([0, 6, 0]), status=1)
    assert float(re.search(r"survey were (.+) m out", measured["conclusion"])[1]) == pytest.approx(6, abs=0.3)
    assert (measured["beyond_gad"], measured["beyond_sigma_pr_gnd"], verdict()) == (False, [], "not-tested")


def test_the_stations_own_receiver_cannot_check_it(measure):
    site = Site(400, 1, 1, noise(0.5))
    measured = measure(site, replace(site.files[0], path=Path("copy")), ANTENNAS_M[0])
    assert "must be the station's own" in measured["conclusion"]
    assert {part: each["status"] for part, each in claims().items()} == {"gps": "partial"}


def test_errors_are_not_held_to_a_gad_that_was_broadcast_only_at_the_end(measure, monkeypatch):
    site = Site(700, 1, 2, noise(0.1))
    before, after = (site.broadcast(gbas_id="REAL", accuracy_designator=each) for each in "CA")
    monkeypatch.setattr(site, "broadcast", lambda **_: before[:-100] + after[-100:])
    measure(site, site.observe(sigma_m=noise(0.1)))
    assert (claims()["gps"]["status"], "the broadcast GAD changes" in claims()["gps"]["note"]) == ("partial", True)

import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from conformance.studies.site_report import evidence
from gbas_ref.gnss.rinex_writing import navigation_text
from gbas_ref.recordings.plain import csv_text
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.blocks import decode_message, encode_message, split_blocks
from tests.evaluation.outputs import claims, epochs
from tests.evaluation.real_pairs import PAIRS
from tests.evaluation.site import ANTENNAS_M, ROVER_M, START_S, USUAL, Site, noise, rows_of, written, xyz
from tests.support import ROOT, judge, shared_file, verdicts, with_verdict

APPROACH = ROOT / "examples/approach.yaml"


@pytest.mark.parametrize(("name", "systems"), [(name, each) for name, pair in PAIRS.items() for each in pair.rtklib_m])
def test_real_data_is_never_misleading_and_as_good_as_rtklib(evaluate, name, systems):
    arguments = PAIRS[name].arguments(shared_file(f"data/rinex/{name}"))
    summary, (hpe95_m, vpe95_m) = evaluate(*arguments, "--systems", systems), PAIRS[name].rtklib_m[systems]
    assert summary["compared_epochs"] == summary["files"][1]["epochs"]
    assert summary["misleading_epochs"] == 0
    assert summary["hpe95_m"] <= hpe95_m
    assert summary["vpe95_m"] <= vpe95_m
    assert summary["hpe95_m"] < summary["stand_alone"]["hpe95_m"] < 5
    assert any(each["used_epochs"] and each["satellite"][0] == "R" for each in summary["satellites"]) == (
        "GLONASS" in systems
    )
    assert [each["indicative"] for each in summary["operations"].values()] == [False, True, True]
    assert {part: each["status"] for part, each in claims().items()} == {"accuracy-apv-1": "partial"}
    if name == "2021-078":
        results = judge("--class", "FAST A", "--recording", "out/recording.csv", "--evidence", "out/evidence.yaml")
        assert with_verdict(results, "fail", "error") <= {"B-3.6.7.2.1.3.1"}
        header_position = "-3959406.8860,3385707.4284,3667527.6518"
        assert "contradict" in evaluate(*arguments[:-1], header_position, status=2)


def test_the_example_flies_its_approach_and_its_recording_gives_the_same_again(evaluate, tmp_path):
    subprocess.run([sys.executable, ROOT / "examples/simulate_site.py", tmp_path], check=True)
    ground = ["--reference", *sorted(tmp_path.glob("reference-*")), "--reference-position", *map(xyz, ANTENNAS_M)]
    air = ["--navigation", "navigation.rnx", "--rover", "flight.rnx", "--truth", "flight-truth.csv"]
    summary = evaluate(*ground, *air, "--approach", APPROACH)
    assert (summary["misleading_epochs"], summary["approach"]["availability"], summary["site"]["gad"]) == (0, 1, None)
    assert Path("out/evaluation.html").read_text("utf-8").count("<img") == 23
    rows = epochs()
    for second, row in enumerate(rows):
        assert float(row["lateral_deviation_m"]) == pytest.approx(-10 * math.sin(second / 20), abs=0.6)
        assert float(row["vertical_deviation_m"]) == pytest.approx(0, abs=1)
    assert (rows[0]["time"], rows[0]["val_m"], rows[-1]["val_m"]) == ("2026-03-14T21:04:42.000Z", "43.350", "10.000")
    assert summary["hpe95_m"] == pytest.approx(sorted(float(row["hpe_m"]) for row in rows)[228], abs=1e-3)

    results = judge("--class", "FAST C", "--recording", "out/recording.csv", "--evidence", "out/evidence.yaml")
    assert with_verdict(results, "fail", "error") <= {"B-3.6.7.2.1.3.1"}
    assert [verdicts(results)[each] for each in ("3.7.2.4.1", "B-3.6.7.1.1.1")] == ["partial", "not-tested"]
    assert any("the reference station's ID" in note for note in results["notes"])
    evaluate("--recording", "out/recording.csv", *air, "--approach", "g36a", out="again")
    assert epochs("again") == rows
    assert "would be replaced" in evaluate("--recording", "out/recording.csv", *air, status=2)


def test_a_real_stations_linked_pairs_damage_and_withdrawals(evaluate, tmp_path):
    site = Site(seconds=120, receivers=2)
    air = ["--rover", written(site.observe(), tmp_path), "--truth", xyz(ROVER_M)]
    evaluate(*site.write(tmp_path), *air)
    bursts = []
    for burst in read_bursts(Path("out/recording.csv")):
        message, second = decode_message(next(split_blocks(burst.data))), burst.gps_ns / 1e9 - START_S
        sent = [replace(message, gcid=7) if message.message_type == 2 and second >= 100 else message]
        if message.message_type == 1:
            halves = ((1, message.measurements[:4]), (3, message.measurements[4:]))
            sent = [replace(message, additional_message_flag=flag, measurements=half) for flag, half in halves]
            sent[1] = replace(
                sent[1], measurements=(replace(sent[1].measurements[0], ranging_source_id=120), *halves[1][1])
            )
            sent = sent[:1] if 50 <= second < 60 else sent
        sent += [replace(message, gbas_id="ELSE")]
        bursts += [replace(burst, data=encode_message(each)) for each in sent]
    Path("real.csv").write_text(csv_text(bursts) + "2026-03-14T21:57:00Z,A,not hex\n")
    arguments = ["--recording", "real.csv", "--navigation", "navigation.rnx", *air]
    assert "real.csv: choose a station with --station: the recording holds ELSE, GREF" in evaluate(*arguments, status=2)
    summary = evaluate(*arguments, "--station", "gref", out="real")
    assert summary["epochs_without_position"] == {"no current corrections": 7, "the GCID forbids the service": 20}
    assert summary["operations"]["APV-I"]["continuity_events"] == 2
    assert summary["operations"]["APV-I"]["availability"] == 93 / 120
    assert epochs("real")[:50] == epochs()[:50]
    assert "1 lines of the recording cannot be read" in summary["notes"][0]


def test_errors_beyond_the_bounds_are_misleading_and_fail_no_clause(evaluate, tmp_path):
    site = Site(seconds=200, receivers=2)
    too_high_m = ROVER_M * (1 + 15 / np.linalg.norm(ROVER_M))
    arguments = [*site.write(tmp_path), "--rover", written(site.observe(), tmp_path)]
    summary = evaluate(*arguments, "--truth", xyz(too_high_m), status=1)
    assert (summary["misleading_epochs"], summary["vpe95_m"]) == (200, pytest.approx(15, abs=1.5))
    assert [each["hazardous_epochs"] > 0 for each in summary["operations"].values()] == [False, False, True]
    assert [part for part, each in claims().items() if "figures" in each] == ["accuracy-apv-1"]
    assert "the rover or the truth" in claims()["accuracy-category-1"]["note"]
    assert verdicts(judge("--class", "FAST C", "--evidence", "out/evidence.yaml"))["3.7.2.4.1"] == "not-tested"
    summary = evaluate(*arguments)
    assert (summary["misleading_epochs"], summary["hpe95_m"], claims()) == (None, None, {})


def test_a_rover_that_is_a_reference_or_is_between_slow_corrections_gives_no_evidence(evaluate, tmp_path):
    site = Site(seconds=200, receivers=2)
    copy = written(replace(rows_of(site.files[0], slice(50, 150)), path=Path("copy")), tmp_path)
    summary = evaluate(*site.write(tmp_path), "--rover", copy, "--truth", xyz(ANTENNAS_M[0]))
    assert ("is one of the reference" in summary["operations"]["APV-I"]["indicative_because"][0], claims()) == (
        True,
        {},
    )
    site.files = [rows_of(each, slice(None, None, 30)) for each in site.files]
    summary = evaluate(*site.write(tmp_path), "--rover", written(site.observe(), tmp_path), "--truth", xyz(ROVER_M))
    assert ("are guessed" in summary["operations"]["APV-I"]["indicative_because"][0], claims()) == (True, {})


@pytest.mark.parametrize(
    ("hours", "interval_s", "sigma_m", "verdict"),
    [(4, 30, 0.1, "partial"), (1, 30, 1.5, "not-tested"), (0.25, 1, 1.5, "fail")],
)
def test_the_site_as_evidence(evaluate, tmp_path, hours, interval_s, sigma_m, verdict):
    evaluate(*Site(3600 * hours, interval_s, 4, noise(sigma_m)).write(tmp_path))
    assert verdicts(judge("--class", "FAST C", "--evidence", "out/evidence.yaml"))["B-3.6.7.1.1.1"] == verdict


def test_claims_are_met_only_once_the_data_is_long_and_fast_enough(evaluate, tmp_path, monkeypatch):
    """The thresholds are brought down to this data, since a day at 1 Hz is too slow to test."""
    monkeypatch.setattr(evidence, "WHOLE_SKY_S", 8 * 3600)
    monkeypatch.setattr(evidence, "SLOWEST_FULL_RATE_S", 30)
    site = Site(8 * 3600, 30, 4, noise(0.08))
    air = ["--rover", written(site.observe(), tmp_path), "--truth", xyz(ROVER_M)]
    summary = evaluate(*site.write(tmp_path), *air, "--gad", "b")
    assert summary["site"]["gad"] == "C"
    assert "against GAD B4" in claims()["gps"]["note"]
    assert [each["status"] for each in claims().values()] == ["met"] * 4
    assert claims()["accuracy-category-1"]["figures"]["vertical_accuracy_category_1"]["value"] == summary["vpe95_m"]
    evaluate(*site.write(tmp_path))
    assert claims()["gps"]["note"].endswith("Partial, because no --gad says which curve the station broadcasts.")
    site.files[3] = rows_of(site.files[3], slice(20))
    evaluate(*site.write(tmp_path), "--gad", "B")
    assert claims()["gps"]["note"].endswith(
        "10 min is less than a day, and a receiver has too few samples at some elevations."
    )


def test_a_site_is_held_to_the_gad_that_it_broadcasts(evaluate, tmp_path):
    files = Site(1800, 1, 4, noise(0.4)).write(tmp_path)
    for gad, verdict in (("A", "not-tested"), ("C", "fail")):
        evaluate(*files, "--gad", gad)
        assert verdicts(judge("--class", "FAST C", "--evidence", "out/evidence.yaml"))["B-3.6.7.1.1.1"] == verdict


def test_files_that_do_not_belong_together_are_refused_and_nothing_is_written(evaluate, tmp_path):
    site = Site(seconds=60, receivers=2)
    later = site.simulation.observe(site.time_s + 600, ROVER_M, USUAL, "late")
    ground = site.write(tmp_path)
    late, rover = written(later, tmp_path), written(site.observe(), tmp_path)
    Path("old.rnx").write_text(navigation_text(Site(60, 30, 0, start_s=START_S - 86400).simulation.ephemerides))
    Path("truth.csv").write_text(
        f"time,x,y,z\n2026-03-14 10:00:00,{xyz(ROVER_M)}\n2026-03-14 10:00:01,{xyz(ROVER_M)}\n"
    )
    for arguments, message in [
        (
            [*ground, "--rover", late],
            "late.rnx: does not overlap the corrections in time: it runs from 2026-03-14 22:05",
        ),
        ([*ground, "--reference", late, "--reference-position", xyz(ROVER_M)], "late.rnx: does not overlap the other"),
        ([*ground[2:], "--navigation", "old.rnx"], "navigation data, which must overlap it"),
        ([*ground, "--rover", rover, "--truth", "truth.csv"], "does not overlap the rover's epochs"),
        ([*ground, *ground[2:6]], "holds the same measurements"),
        ([*ground[:5], ground[9]], "contradict"),
        ([*ground[:5], "45.0,10.0,100"], "not near the Earth's surface"),
        ([*ground[:5], "-1,2"], "not a position"),
        (ground[:8], "there are 2 and 1"),
        (ground[:2], "give either"),
        ([*ground, "--rover", "nowhere"], "nowhere: No such file"),
        ([*ground, "--approach", ROOT / "examples/messages.yaml"], "exactly one FAS data set"),
    ]:
        assert message in evaluate(*arguments, status=2)
    assert not Path("out").exists()

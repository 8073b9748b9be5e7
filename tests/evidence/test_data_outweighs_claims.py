"""What was measured outweighs what was typed, and a claim fills only what nothing speaks against."""

import numpy as np
import pytest

from conformance.adapter import Rejected
from conformance.subjects.reference import Reference
from gbas_ref.recordings.plain import csv_text
from tests.evidence.station import RECORDING
from tests.recordings.broadcast import fast_d

ACCURACY, RATE = "B-3.6.7.1.1.1", "B-3.6.8.2.2.3"
READINGS, COUNTS = "clause,figure,value,unit", "level_dbm,variation_db,messages,failures"
DATA_SHEET = {
    "figures": {
        "message_failure_rate": "0.001 fraction",
        "weakest_signal": "-87 dBm",
        "strongest_signal": "-1 dBm",
        "burst_to_burst_variation": "40 dB",
    }
}


def gad_c4_m(elevation_deg):
    a0_m, a1_m = (0.24, 0) if elevation_deg <= 35 else (0.15, 0.84)
    return np.hypot((a0_m + a1_m * np.exp(-elevation_deg / 15.5)) / 2, 0.04)


@pytest.fixture
def errors(table):
    """Twenty satellites at `share` of GAD C4, and one at `share_of_g01`."""

    def claim(share, share_of_g01=None, **given):
        noise = iter(np.random.default_rng(1).normal(size=2000))
        rows = [
            (
                n * 300,
                f"G{prn:02}",
                deg,
                round(next(noise) * gad_c4_m(deg) * (share_of_g01 if prn == 1 and share_of_g01 else share), 4),
            )
            for prn in range(1, 21)
            for n in range(85)
            for deg in [5.5 + (n + 4 * prn) % 85]
        ]
        file = table("errors.csv", "time_s,satellite,elevation_deg,error_m", rows)
        return {"part": "gps", "range_errors": {"file": file, **given}}

    return claim


@pytest.mark.parametrize("station", [{"options": ("--recording", RECORDING)}, {"equipment": {"gad": "C4"}}])
def test_errors_are_held_to_the_station_s_gad(station, errors, verdict_on):
    station = station | {"class": "FAST CD/G1/0/H"}
    assert verdict_on(ACCURACY, errors(0.5), **station) == "declared"
    claimed = errors(2, designator="A", reference_receivers=1)
    assert verdict_on(ACCURACY, claimed, **{"class": "FAST CD/G1/0/H"}) == "declared"
    assert verdict_on(ACCURACY, claimed, **station) == "fail"


@pytest.mark.parametrize(("share", "verdict"), [(0.8, "declared"), (1.25, "partial"), (1.8, "fail")])
def test_one_bad_source_does_not_hide_among_good_ones(share, verdict, errors, verdict_on):
    typed = {"part": "gps", "figures": {"rms_over_curve": "0.6 ratio"}}
    station = {"class": "FAST CD/G1/0/H", "equipment": {"gad": "C4"}}
    assert verdict_on(ACCURACY, errors(0.4, share), typed, **station) == verdict


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        (("B-3.6.3.1.5", "ramp_down_time", 280, "us"), "declared"),
        (("3.6.3.1.5", "Ramp down time", 0.9, "ms"), "fail"),
        (("B-3.6.3.1.5", "ramp_down_time", 900, "microseconds"), "not-tested"),
    ],
)
def test_a_reading_counts_whatever_its_table_was_cited_for(row, verdict, table, verdict_on):
    cited = {"clause": "B-3.6.2.1", "bench": {"file": table("bench.csv", READINGS, [row])}}
    assert verdict_on("B-3.6.3.1.5", cited, {"figures": {"ramp_down_time": "200 us"}}) == verdict


@pytest.mark.parametrize(
    ("tables", "verdict"),
    [
        ([[(-87, 0, 1000, 5)] * 20], "fail"),
        ([[(-87 + n / 10, n, 1000, 4) for n in range(20)]], "fail"),
        ([[(-87, 0, 1000 + n, 4)] for n in range(5)], "fail"),
        ([[(-87, 0, 1000, 2)]], "not-tested"),
        ([[(-87, 0, 1000, 2), (-87, 0, 2000, 0)]], "declared"),
    ],
)
def test_runs_are_pooled_before_a_data_sheet_counts(tables, verdict, table, verdict_on):
    claims = [{"bench": {"file": table(f"{n}.csv", COUNTS, rows)}} for n, rows in enumerate(tables)]
    assert verdict_on(RATE, *claims, DATA_SHEET) == verdict


def test_short_runs_show_the_rate_together(judged):
    rows = [(-87, 40, 1000, 0), (-1, 0, 1000, 0)] * 3
    assert judged(RATE, (COUNTS, rows), bench={"file": "data.csv"}).outcome == "declared"


@pytest.mark.parametrize(("misses", "runs", "verdict"), [(0, 2, "declared"), (1, 1, "not-tested"), (1, 10, "fail")])
def test_trials_are_pooled_and_count_for_both_clauses(misses, runs, verdict, table, verdict_on):
    trials = table("trials.csv", "error_m,trials,misses", [(3, 20000, misses)] * runs)
    cited = {"clause": "B-3.6.7.3.3.3", "monitor": {"trials": trials, "latency_s": 1, "prior_per_landing": 1e-6}}
    parts = ("signal-deformation", "code-carrier-divergence", "acceleration", "ephemeris")
    typed = [{"part": each, "figures": {"p_md_over_limit": "0.5 ratio"}} for each in parts]
    found = verdict_on("B-3.6.7.3.3.2", cited | {"part": "ephemeris"}, *typed)
    assert found == {"not-tested": "partial"}.get(verdict, verdict)


@pytest.mark.parametrize(("step_khz", "outcome"), [(25, "declared"), (8.33, "declared"), (20, "fail"), (10, "fail")])
def test_a_tuning_step_must_reach_every_channel(step_khz, outcome, judged):
    figures = {"lowest_frequency": (108, "MHz"), "highest_frequency": (118, "MHz"), "tuning_step": (step_khz, "kHz")}
    clause = "B-3.6.8.2.2.1"
    assert judged(clause, figures={name: f"{a} {b}" for name, (a, b) in figures.items()}).outcome == outcome
    rows = [(clause, name, *figure) for name, figure in figures.items()] + [(clause, "tuning_step", 25, "kHz")]
    assert judged(clause, (READINGS, rows), bench={"file": "data.csv"}).outcome == outcome


@pytest.mark.parametrize(
    ("gcid", "failing", "risk", "fails"),
    [
        (2, "B-3.6.7.1.3.1", "1e-3", True),
        (2, "B-3.6.7.1.3.1", "1e-7", False),
        (1, "B-3.6.7.1.3.1", "1e-3", True),
        (7, "B-3.6.7.1.3.1", "1e-3", False),
        (2, "B-3.6.7.1.3.2", "1e-3", True),
        (1, "B-3.6.7.1.3.2", "1e-3", False),
    ],
)
def test_a_gcid_is_right_only_while_its_clauses_hold(gcid, failing, risk, fails, tmp_path, verdict_on):
    (tmp_path / "r.csv").write_text(csv_text(fast_d().set(2, gcid=gcid).bursts()))
    part, figure = ("interruption", "interruption_risk") if failing.endswith("2") else (None, "continuity_risk")
    claim = {"clause": failing, "part": part, "figures": {figure: f"{risk} per 15 s"}}
    assert (verdict_on("B-3.6.7.2.3.2.2", claim, options=("--recording", tmp_path / "r.csv")) == "fail") == fails


def test_a_declared_gcid_does_not_stand_beside_such_a_failure(verdict_on):
    missed = {"clause": "B-3.6.7.1.3.1", "figures": {"continuity_risk": "1e-3 per 15 s"}}
    assert (verdict_on("B-3.6.7.2.3.2.2", {}), verdict_on("B-3.6.7.2.3.2.2", {}, missed)) == ("declared", "partial")


@pytest.mark.parametrize(("frames", "verdict"), [(30, "declared"), (64, "partial")])
def test_a_message_that_never_came_cannot_be_claimed(frames, verdict, tmp_path, verdict_on):
    (tmp_path / "r.csv").write_text(csv_text(fast_d(frames).omit(4).lose([7, 23, 43]).bursts()))
    assert verdict_on("B-3.6.7.2.1.1.1", {}, options=("--recording", tmp_path / "r.csv")) == verdict


def test_a_feature_that_the_adapter_refuses_cannot_be_claimed(verdict_on):
    def refuse(message):
        raise Rejected("no Type 5")

    assert verdict_on("B-3.6.4.6", {}) == "declared"
    assert verdict_on("B-3.6.4.6", {}, given=[Reference({"encode_message": refuse})]) == "not-tested"

"""What each kind of recorder can show, and what the user's word about it adds."""

import json
from dataclasses import replace
from functools import cache

import pytest

from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.recorder.settings import Settings
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S, SECONDS_PER_WEEK, parse_zone
from gbas_ref.recordings.plain import csv_text
from gbas_ref.recordings.reading import read_bursts
from tests.recordings.broadcast import failures, fast_d, outcomes
from tests.recordings.recorders import FieldRecorder
from tests.recordings.steps.common import RATES

START, LATENCY, SLOT, OCCUPANCY = "B-3.6.3.1.3.2", "B-3.6.7.2.2.1", "B-3.6.7.4.1.2", "B-3.6.7.4.1.3"
FRAMES = 160
MS = 10**6
PASS, PART, NONE, FAIL = "pass", "partial", "not-tested", "fail"


@cache
def sent():
    return fast_d(FRAMES).bursts()


def judged(catalogue, *recordings, **settings):
    return fast_d(0).stating(**settings).findings(catalogue, *recordings)


@pytest.mark.parametrize(
    ("recorder", "settings", "expected"),
    [
        (FieldRecorder(), {}, (PASS, PASS, PASS, PASS, PASS)),
        (FieldRecorder(resolution_ns=MS), {}, (NONE, PASS, PASS, PASS, PASS)),
        (FieldRecorder(resolution_ns=100 * MS), {}, (NONE, PASS, NONE, PASS, PART)),
        (FieldRecorder(resolution_ns=NS_PER_S), {}, (NONE, NONE, NONE, NONE, PART)),
        (FieldRecorder(stamps="end"), {}, (NONE, PASS, PASS, PASS, PASS)),
        (FieldRecorder(stamps="end"), {"stamped_at": "end"}, (PASS, PASS, PASS, PASS, PASS)),
        (FieldRecorder(stamps="message"), {}, (NONE, PASS, PASS, PASS, PASS)),
        (FieldRecorder(stamps="message", jitter_s=0.02), {}, (NONE, PASS, NONE, PART, NONE)),
        (FieldRecorder(stamps="message", resolution_ns=NS_PER_S), {}, (NONE, NONE, NONE, NONE, NONE)),
        (FieldRecorder(jitter_s=0.002), {}, (NONE, PASS, PART, PASS, PASS)),
        (FieldRecorder(jitter_s=0.05), {"stamped_at": "start"}, (NONE, PASS, PASS, PASS, PASS)),
        (FieldRecorder(jitter_s=0.002, offset_s=1), {}, (NONE, NONE, PART, PASS, PASS)),
        (FieldRecorder(drift_ppm=50), {}, (NONE, PASS, PASS, PASS, PASS)),
        (FieldRecorder(steps=((0.5, 0.7),)), {}, (NONE, NONE, PART, PASS, PART)),
        (FieldRecorder(steps=((0.5, 1),)), {}, (NONE, NONE, PART, PASS, PASS)),
        (FieldRecorder(lost_bursts=0.05), {}, (PASS, PASS, PASS, PART, PART)),
        (FieldRecorder(lost_bursts=0.05), {"loss": 0.05}, (PASS, PASS, PASS, PASS, PASS)),
        (FieldRecorder(lost_blocks=0.05), {"loss": 0.05}, (PASS, PASS, PASS, PASS, PASS)),
        (FieldRecorder(lost_bursts=0.05, jitter_s=0.02), {"loss": 0.05}, (NONE, PASS, PART, PASS, PASS)),
        (FieldRecorder(lost_bursts=0.2), {"loss": 0.01}, (PASS, PASS, PASS, PART, PART)),
    ],
)
def test_what_a_recorder_can_show(recorder, settings, expected, catalogue):
    findings = judged(catalogue, recorder(sent()), **settings)
    assert failures(findings, catalogue) == {}
    assert tuple(outcomes(findings, f"{START} {LATENCY} {SLOT} {RATES} {OCCUPANCY}").values()) == expected


@pytest.mark.parametrize(
    ("recorder", "clause", "words"),
    [
        (FieldRecorder(jitter_s=0.002, offset_s=0.009), START, "--recording-time-error"),
        (FieldRecorder(jitter_s=0.002, offset_s=1), LATENCY, "--recording-time-error"),
        (FieldRecorder(jitter_s=0.002, offset_s=18), LATENCY, "gps_time"),
        (FieldRecorder(jitter_s=0.002, stamps="end"), START, "--stamped-at end"),
        (FieldRecorder(lost_bursts=0.05), RATES, "--recording-loss"),
    ],
)
def test_an_undecided_clause_names_what_settles_it(recorder, clause, words, catalogue):
    assert words in judged(catalogue, recorder(sent()))[clause, "clause"].message


def test_steady_stamps_and_vouched_ones_are_taken_at_their_word(catalogue):
    steady, scattered = FieldRecorder(offset_s=1)(sent()), FieldRecorder(offset_s=1, jitter_s=0.002)(sent())
    assert outcomes(judged(catalogue, steady), LATENCY) == {LATENCY: FAIL}
    assert outcomes(judged(catalogue, scattered, time_error_ns=5 * MS), LATENCY) == {LATENCY: FAIL}


@pytest.mark.parametrize(("zone", "expected"), [(None, NONE), ("+05:30", PASS), ("Asia/Kolkata", PASS), ("UTC", FAIL)])
def test_local_time(zone, expected, catalogue):
    local = [replace(each, has_zone=False) for each in FieldRecorder(offset_s=19_800)(sent())]
    finding = judged(catalogue, local, time_zone=zone and parse_zone(zone))[LATENCY, "clause"]
    assert (finding.outcome, "--time-zone" in finding.message) == (expected, zone is None)


@pytest.mark.parametrize("zone", ["-03:30", "UTC", "Europe/Paris"])
def test_the_command_that_reruns_a_case_keeps_the_zone(zone):
    [argument] = Settings(time_zone=parse_zone(zone)).arguments()
    assert parse_zone(argument.removeprefix("--time-zone=")) == parse_zone(zone)


@pytest.mark.parametrize("second", [FieldRecorder(), FieldRecorder(jitter_s=0.02, offset_s=1.3, stamps="end")])
def test_a_second_recorder_fills_the_gaps(second, catalogue):
    def heard(recorder, lost, file):
        return [replace(each, file=file) for n, each in enumerate(recorder(sent())) if n not in lost]

    one, other = heard(FieldRecorder(), {40, 41, 97, 200}, "one"), heard(second, {13, 60, 61, 150}, "other")
    both = f"{RATES} {OCCUPANCY}"
    assert set(outcomes(judged(catalogue, one), both).values()) == {PART}
    findings = judged(catalogue, one, other)
    assert failures(findings, catalogue) == {}
    assert set(outcomes(findings, both).values()) == {PASS}


def test_a_stated_loss_hides_neither_a_schedule_nor_a_long_silence(catalogue):
    scheduled = fast_d(FRAMES).lose(range(3, FRAMES, 20), "D").stating(loss=0.1)
    assert outcomes(scheduled.findings(catalogue), RATES) == {RATES: FAIL}
    assert outcomes(fast_d(FRAMES).lose(range(50, 62)).stating(loss=0.1).findings(catalogue), RATES) == {RATES: PART}


def test_the_options_reach_the_verdicts(gbas, tmp_path):
    logged = FieldRecorder(stamps="end", offset_s=-12_600, lost_bursts=0.03)(sent())
    (tmp_path / "log.csv").write_text(csv_text(logged).replace("Z,", ","))
    options = ("--stamped-at", "end", "--time-zone", "-03:30", "--recording-loss", "3%")
    clauses = (piece for each in (START, LATENCY, OCCUPANCY) for piece in ("--clause", each))
    gbas("run", "--class", "FAST D", "--recording", tmp_path / "log.csv", *options, *clauses, "--out", tmp_path / "out")
    results = json.loads((tmp_path / "out/results.json").read_text())["classes"]["FAST D"]["clauses"]
    assert [results[each]["verdict"] for each in (START, LATENCY, OCCUPANCY)] == [PASS] * 3


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("gps_week,gps_seconds,ssid,data\n", "{},{}.{:06},C,{}\n"),
        ("Week;TOW;SSID;Hex\n", "{};{},{:06};C;{}\n"),
        ("", '{{"gps_week": {}, "gps_seconds": {}.{:06}, "ssid": "C", "data": "{}"}}\n'),
    ],
)
def test_gps_week_and_seconds(header, line, tmp_path):
    bursts, lines = FieldRecorder()(sent()[:20]), [header]
    for burst in bursts:
        seconds, microseconds = divmod(burst.gps_ns // 1000, 10**6)
        lines.append(line.format(*divmod(seconds, SECONDS_PER_WEEK), microseconds, burst.data.hex()))
    (tmp_path / "log").write_text("".join(lines))
    read = RecordingFile(tmp_path / "log").bursts(pytest.fail)
    assert [(each.gps_ns, each.resolution_ns, each.data) for each in read] == [
        (each.gps_ns, 1000, each.data) for each in bursts
    ]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("gps_week,gps_seconds,data\n2400,604800,{}", "seconds of the week"),
        ("gps_week,gps_seconds,data\n-1,5,{}", "not a GPS week"),
        ("gps_seconds,data\n5,{}", "needs a column gps_week"),
    ],
)
def test_a_bad_week_time_is_named(text, complaint, tmp_path):
    (tmp_path / "log.csv").write_text(text.format(sent()[0].data.hex()))
    with pytest.raises(InputError, match=complaint):
        list(read_bursts(tmp_path / "log.csv"))


@pytest.mark.parametrize(
    "written",
    [
        ["1023,604799.5", "0,0.0", "0,0.5", "0,700.0"],
        ["1023,604799.5", "1023,0.0", "1023,0.5", "1023,700.0"],
        ["1023,604799.5", "1023,0.0", "1024,0.5", "1024,700.0"],
        ["1023,604799.5", "1023,0.0", "0,0.5", "0,700.0"],
        ["1023,604799.5", "1023,0.0", "1023,0.5", "1024,700.0"],
    ],
    ids=["ten bits", "never advances", "advances late", "rolls over late", "right after a restart"],
)
def test_times_go_on_through_the_end_of_a_week(written, tmp_path):
    rows = [f"{time},{sent()[0].data.hex()}" for time in written]
    (tmp_path / "log.csv").write_text("\n".join(["gps_week,gps_seconds,data", *rows]))
    times = [each.gps_ns / 10**9 - 1024 * SECONDS_PER_WEEK for each in read_bursts(tmp_path / "log.csv")]
    assert times == [-0.5, 0, 0.5, 700]


@pytest.mark.parametrize(
    ("written", "apart_s"),
    [
        (["2400,3600", "2401,3600"], SECONDS_PER_WEEK),
        (["2400,300", "2400,604500"], SECONDS_PER_WEEK - 600),
        (["1023,604799", "1023,0", "1023,900", "0,901"], 902),
    ],
    ids=["a week apart", "two ends of weeks", "rolls over much later"],
)
def test_only_a_true_break_in_the_weeks_is_kept(written, apart_s, tmp_path):
    rows = [f"{time},{sent()[0].data.hex()}" for time in written]
    (tmp_path / "log.csv").write_text("\n".join(["gps_week,gps_seconds,data", *rows]))
    first, *_, last = read_bursts(tmp_path / "log.csv")
    assert last.gps_ns - first.gps_ns == apart_s * 10**9

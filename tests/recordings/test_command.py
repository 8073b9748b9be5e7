import json
import shlex
from dataclasses import replace

import pytest

from conformance.catalogue.targets import parse_target
from conformance.running.collection import broadcast_checks
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.recorded_broadcast import Settings
from conformance.subjects.broadcast.recording import Recording
from conformance.suite.builders.recorded import Recorded, recording_tests
from gbas_ref.errors import InputError
from gbas_ref.recordings.plain import csv_text
from gbas_ref.vdb.blocks import split_blocks
from tests import support
from tests.recordings.broadcast import fast_a, fast_c, fast_d
from tests.recordings.steps.common import RATES

START = "B-3.6.3.1.3.2"


@pytest.fixture
def saved(tmp_path):
    def save(bursts, name="station.csv"):
        (tmp_path / name).write_text(bursts if isinstance(bursts, str) else csv_text(bursts))
        return tmp_path / name

    return save


@pytest.fixture
def opened(catalogue):
    return lambda *paths, **settings: Recording(
        list(map(RecordingFile, paths)), catalogue, Settings(**settings), broadcast_checks()
    )


def outcome(recording, clause):
    recorded = Recorded(recording.broadcast, recording.broadcast.catalogue[clause], parse_target("FAST D"))
    [test] = recording_tests(recorded.record, recorded.target)
    return test.finding(recorded).outcome


def with_neighbour():
    other = fast_c().set(1, gbas_id="NEXT").set(2, gbas_id="NEXT").set(4, gbas_id="NEXT").late(250_000_000)
    other.ssid = "G"
    return sorted(fast_d().bursts() + other.bursts(), key=lambda burst: burst.gps_ns)


@pytest.mark.parametrize(
    ("name", "class_name", "failed"),
    [
        ("fast-c", "FAST C", set()),
        ("fast-d", "FAST D", set()),
        ("fast-d-type1-gap", "FAST D", {RATES, "B-3.6.1.2"}),
        ("fast-d-late", "FAST D", {"B-3.6.7.2.2.1", "B-3.6.1.2"}),
        ("fast-d-rpi-letter", "FAST D", {"B-3.6.7.4.1.4", "B-3.6.7.2.1.3.2", "B-3.6.1.2"}),
    ],
)
def test_the_shared_recordings(name, class_name, failed):
    results = support.judge("--recording", support.shared_file(f"data/recordings/{name}.csv"))
    found = support.verdicts(results, class_name)
    assert {
        each for each in support.with_verdict(results, "fail") if results["clauses"][each]["level"] == "shall"
    } == failed
    assert {found[each] for each in {RATES, START, "B-3.6.7.2.2.1", "B-3.6.3.4.2"} - failed} == {"pass"}
    assert found["B-3.6.7.2.6.3"] in ("not-tested", "not-applicable")


def test_a_failure_names_its_line_has_a_plot_and_can_be_rerun(gbas, saved, tmp_path):
    path = saved(fast_d().omit(1, [30]).bursts())
    options = ("--station", "demo", "--recording-delay", "-0.00001", "--clause", RATES)
    assert gbas("run", "--recording", path, *options, "--out", "out").status == 1
    case = json.loads((tmp_path / "out/results.json").read_text())["cases"][f"{RATES}/recorded-fast-d"]
    assert case["details"]["places"] == ["2026-05-01T23:59:53.125095Z (station.csv:62)"]
    assert case["details"]["plot"]["series"][-1]["x"] == [15.125]
    again = gbas(*shlex.split(case["rerun"])[1:])
    assert (again.status, "station.csv:62" in again.out) == (1, True)


def test_an_rsds_fails_a_station_said_to_have_no_positioning(saved):
    path = saved(fast_d().block_1(reference_station_data_selector=9).bursts())
    results = support.judge("--recording", path, "--class", "FAST D/G1/0/H", "--clause", "B-3.6.7.2.3.8.3")
    assert support.verdicts(results)["B-3.6.7.2.3.8.3"] == "fail"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "2 stations: DEMO (SSID C, 128 bursts); NEXT (SSID G, 64 bursts). Choose one with --station"),
        (("--station", "LFBO"), "no station LFBO; it has DEMO"),
        (("--station", "DEMO/A"), "no station DEMO/A"),
        (("--recording-delay", "nan"), "--recording-delay is within"),
        (("--recording", "absent.csv"), "absent.csv: No such file"),
    ],
)
def test_bad_usage(arguments, message, gbas, saved):
    finished = gbas("run", "--recording", saved(with_neighbour()), *arguments)
    assert (finished.status, message in finished.err) == (2, True)


def test_the_chosen_station_is_judged_alone(opened, saved):
    recording = opened(saved(with_neighbour()), station="demo")
    assert outcome(recording, RATES) == "pass"
    assert "not judged: NEXT (SSID G, 64 bursts)" in " ".join(recording.notes())
    assert opened(saved(with_neighbour()), station="NEXT/G").proposed_classes() == ["FAST C"]


def test_another_station_shows_that_the_recorder_was_running(opened, saved):
    bursts = with_neighbour()
    del bursts[93:95], bursts[90:92]
    recording = opened(saved(bursts), station="DEMO")
    assert outcome(recording, RATES) == "partial"
    assert "2 bursts of other stations came while this one was silent" in " ".join(recording.notes())


def test_classes_are_proposed_from_the_broadcast(opened, saved):
    broadcasts = [
        fast_a(),
        fast_c().omit(4),
        fast_c().fas(approach_performance_designator=0),
        fast_c(),
        fast_d().omit(11),
    ]
    proposed = [opened(saved(each.bursts())).proposed_classes() for each in broadcasts]
    assert proposed == [[f"FAST {letter}"] for letter in "AABCD"]
    with pytest.raises(InputError, match="--class"):
        opened(saved(fast_c(3).bursts())).proposed_classes()


def test_a_condition_is_denied_only_where_it_would_have_been_seen(opened, saved):
    def denied(broadcast):
        return {name for name, value in opened(saved(broadcast.bursts())).conditions("FAST C").items() if not value}

    from_type_2 = {"authentication", "block-2", "positioning"}
    assert denied(fast_c(2)) == set()
    assert denied(fast_c(21)) == from_type_2
    assert denied(fast_c(22)) == from_type_2 | {"glonass", "type-101", "type-3", "type-5"}
    assert denied(fast_c().lose(range(10, 64, 10))) == from_type_2


def test_several_files_are_one_span_in_any_order_and_may_overlap(opened, saved):
    bursts = fast_d(1200).bursts()
    whole = opened(saved(bursts[2001:], "a.csv"), saved(bursts[:2001], "b.csv"), saved(bursts[1000:2100], "c.csv"))
    assert outcome(whole, RATES) == "pass"
    bursts = fast_d().omit(11, [30]).bursts()
    assert outcome(opened(saved(bursts[61:], "a.csv"), saved(bursts[:61], "b.csv")), RATES) == "fail"


def test_lines_out_of_order_are_sorted_or_refused(opened, saved):
    assert outcome(opened(saved(fast_d().bursts()[::-1])), RATES) == "pass"
    bursts = fast_d(1200).bursts()
    with pytest.raises(InputError, match="go back in time"):
        opened(saved(bursts[::2] + bursts[1::2]))


def test_a_line_for_each_block(opened, saved):
    bursts = [replace(burst, data=block) for burst in fast_d().bursts() for block in split_blocks(burst.data)]
    assert outcome(opened(saved(bursts)), "B-3.6.7.4.1.3") == "pass"


def test_damaged_lines_are_counted_and_are_no_omission(opened, saved):
    lines = csv_text(fast_d().bursts()).splitlines()
    lines[40:60:2] = [line[:-1] for line in lines[40:60:2]]
    recording = opened(saved("\n".join(lines)))
    assert outcome(recording, RATES) == "partial"
    assert "10 damaged lines could not be read" in recording.notes()[1]
    assert "station.csv:41: " in recording.notes()[1]


@pytest.mark.parametrize(
    ("late_us", "settings", "expected"),
    [
        (95, {}, "pass"),
        (96, {}, "partial"),
        (238, {}, "partial"),
        (239, {}, "fail"),
        (96, {"delay_ns": 0}, "fail"),
        (500, {"delay_ns": 450_000}, "pass"),
        (500, {"time_error_ns": 10**6}, "not-tested"),
    ],
)
def test_lateness_that_distance_or_the_recorder_could_explain(late_us, settings, expected, opened, saved):
    assert outcome(opened(saved(fast_d().late(late_us * 1000).bursts()), **settings), START) == expected


def test_one_late_burst_is_not_put_down_to_distance(opened, saved):
    assert outcome(opened(saved(fast_d().late(96_000, 30).bursts())), START) == "fail"


def test_stamps_off_the_slots_fail_only_the_timing(opened, saved):
    recording = opened(saved(fast_d().late(40_000_000).bursts()))
    assert [outcome(recording, each) for each in (START, RATES, "B-3.6.7.4.1.2")] == [
        "fail",
        "pass",
        "partial",
    ]

"""A radio that loses samples fails no station, and a station that is out of step is not taken for one."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from gbas_ref.files.times import format_utc
from gbas_ref.iq.demodulator import ReceivedBurst
from gbas_ref.iq.lost_samples import with_gaps_counted
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.bursts import DecodedBurst
from tests.iq.radios import on_air, wav
from tests.iq.support import random_block
from tests.support import ROOT, judge, verdicts, with_verdict

BURSTS = list(read_bursts(ROOT / "examples/recording.csv"))
START_NS = BURSTS[0].gps_ns // 10**9 * 10**9
RATE = 42_000
VOUCHED = "--recording-time-error=0"


def with_copies(apart_ns):
    """Type 1 alone, which a second antenna sends again."""
    return [replace(each, gps_ns=each.gps_ns + late_ns) for each in BURSTS[:60:2] for late_ns in (0, apart_ns)]


def gaps_found(moved, with_z_counts=True, bursts=BURSTS):
    """The numbers of the bursts that follow a gap, once each has been `moved` from its time."""
    received = [
        ReceivedBurst(
            moved(number, (burst.gps_ns - START_NS) / 1e9),
            "",
            True,
            DecodedBurst(burst.ssid, burst.data if with_z_counts else random_block(20, 0), 0, 0),
            None,
            0,
        )
        for number, burst in enumerate(bursts[:60])
    ]
    return (1 + np.flatnonzero(np.diff([burst.gaps_before for burst in with_gaps_counted(received)]))).tolist()


@pytest.mark.parametrize("ppm", [0, -100])
@pytest.mark.parametrize("lost_s", [107e-6, 0.0068, 0.0546, 0.0625, 0.25, 0.499, 0.5, 3])
def test_a_loss_of_any_length_is_found(lost_s, ppm):
    assert gaps_found(lambda number, at: (at - lost_s * (number >= 21)) * (1 + ppm * 1e-6)) == [21]


@pytest.mark.parametrize("apart_s", [0.0625, 0.25])
def test_so_is_the_time_between_two_slots_that_hold_the_same_corrections(apart_s):
    bursts = with_copies(round(apart_s * 1e9))
    assert gaps_found(lambda number, at: at - apart_s * (number >= 22), bursts=bursts) == [22]
    assert gaps_found(lambda number, at: at - apart_s * (number == 22), bursts=bursts) == []
    assert gaps_found(lambda number, at: at - apart_s * (number in range(22, 60, 2)), bursts=bursts) == []


@pytest.mark.parametrize("early_s", [0.0625, 0.5])
@pytest.mark.parametrize("bursts", [BURSTS, with_copies(62_500_000)], ids=["no copies", "copies"])
def test_a_station_that_is_early_for_some_frames_and_comes_back_is_no_loss(early_s, bursts):
    assert gaps_found(lambda number, at: at - early_s * (22 <= number < 34), bursts=bursts) == []


def test_losses_in_quick_succession_and_without_z_counts():
    assert gaps_found(lambda number, at: at - 0.0068 * (number // 6)) == list(range(6, 60, 6))
    assert gaps_found(lambda number, at: at - 0.25 * (number >= 21), with_z_counts=False) == [21]


@pytest.mark.parametrize(
    "late_s",
    [
        lambda number: -0.001 * (number == 21),
        lambda number: 0.001 * (number % 2),
        lambda number: 0.001 * (number >= 21),
        lambda number: np.random.default_rng(number).uniform(-90e-6, 90e-6),
    ],
    ids=["one burst early", "one slot late", "late from then on", "scatter within the limit"],
)
def test_the_stations_own_timing_is_no_loss(late_s):
    assert gaps_found(lambda number, at: at + late_s(number)) == []


@cache
def good_station(clock_ppm=0):
    return on_air(BURSTS[:28], START_NS, 7, RATE, clock_ppm)


def judged(samples, folder, *options):
    (path := folder / "113000000Hz.wav").write_bytes(wav(samples, RATE))
    return judge("--class=FAST D", "--recording", path, f"--iq-start={format_utc(START_NS)}", *options)


@pytest.mark.parametrize(
    ("at_s", "lost_s", "options"),
    [(4.15, 0.0546, []), (4.2, 0.0004, [VOUCHED]), (4.4, 0.5, [VOUCHED])],
)
def test_a_good_station_whose_radio_loses_a_buffer_fails_nothing(at_s, lost_s, options, tmp_path):
    samples = np.delete(good_station(), slice(round(at_s * RATE), round((at_s + lost_s) * RATE)))
    results = judged(samples, tmp_path, "--iq-clock-ppm=0", "--iq-noise-floor-dbfs=-53", *options)
    assert with_verdict(results, "fail", "error") == set()
    assert any("lost samples 1 time" in note for note in results["notes"])
    assert not options or not any("say how well" in note for note in results["notes"])


def test_a_loss_that_puts_a_copy_in_the_place_of_the_first_fails_nothing(tmp_path):
    samples = on_air(with_copies(62_500_000)[:28], START_NS, 7, RATE)
    results = judged(np.delete(samples, slice(round(3.4 * RATE), round(3.4625 * RATE))), tmp_path, VOUCHED)
    assert not any(each.startswith(("B-3.6.3", "B-3.6.7.4.1.1")) for each in with_verdict(results, "fail", "error"))
    assert any("lost samples 1 time" in note for note in results["notes"])


@pytest.mark.parametrize(("lost_s", "clause"), [(0.0068, "B-3.6.3.1.3.2"), (0.0625, "B-3.6.3.3.1")])
def test_a_failure_names_a_loss_before_the_first_burst_as_a_possible_cause(lost_s, clause, tmp_path):
    results = judged(good_station()[round(lost_s * RATE) : 3 * RATE], tmp_path, VOUCHED, f"--clause={clause}")
    assert verdicts(results)[clause] == "fail"
    assert "lost before the first burst" in str(results)


def test_a_sample_clock_that_drifts_from_a_vouched_start_fails_nothing(tmp_path):
    assert with_verdict(judged(good_station(clock_ppm=80), tmp_path, VOUCHED), "fail", "error") == set()


def test_a_start_that_the_name_rounds_is_not_vouched_for(tmp_path):
    name = format_utc(START_NS, 0).replace("-", "").replace(":", "")
    (path := tmp_path / f"{name}_113000000Hz.wav").write_bytes(wav(good_station()[9000 : 4 * RATE], RATE))
    results = judge("--class=FAST D", "--recording", path, VOUCHED, "--clause=B-3.6.3")
    assert with_verdict(results, "fail") == set()
    assert any("only to the second" in note for note in results["notes"])


def test_a_late_slot_still_fails_beside_a_loss(tmp_path):
    late = [replace(burst, gps_ns=burst.gps_ns + 400_000 * (number % 2)) for number, burst in enumerate(BURSTS[:20])]
    samples = np.delete(on_air(late, START_NS, 5, RATE), slice(3 * RATE, 3 * RATE + 2000))
    assert verdicts(judged(samples, tmp_path, VOUCHED, "--clause=B-3.6.3.1.3.2"))["B-3.6.3.1.3.2"] == "fail"


def timing_verdicts(late_ns, folder, clock_ppm=0, lost=slice(0)):
    moved = [replace(burst, gps_ns=burst.gps_ns + late_ns(number)) for number, burst in enumerate(BURSTS[:20])]
    samples = np.delete(on_air(moved, START_NS, 5, RATE, clock_ppm), lost)
    found = verdicts(judged(samples, folder, "--clause=B-3.6.3.1"))
    return found["B-3.6.3.1.1"], found["B-3.6.3.1.3.2"]


@pytest.mark.parametrize(
    "late_ns",
    [lambda number: 2_000_000 * (number % 2), lambda number: -1_000_000 * (number // 2 % 3 == 1)],
    ids=["one slot late", "every third frame early"],
)
def test_bursts_out_of_step_with_each_other_fail_without_a_vouched_start(late_ns, tmp_path):
    on_the_slots, start = timing_verdicts(late_ns, tmp_path, clock_ppm=40, lost=slice(3 * RATE, 3 * RATE + 2000))
    assert (on_the_slots != "pass", start) == (True, "fail")


def test_milliseconds_off_an_unvouched_start_are_neither_a_pass_nor_a_failure(tmp_path):
    assert timing_verdicts(lambda _: 5_000_000, tmp_path) == ("partial", "not-tested")


def test_antennas_at_different_distances_are_in_step(tmp_path):
    assert "fail" not in timing_verdicts(lambda number: 235_000 if number % 2 else -95_000, tmp_path, clock_ppm=100)


@pytest.mark.parametrize("lost_s", [0.0546, 0.25])
def test_a_good_station_whose_radio_keeps_losing_buffers_fails_nothing(lost_s, tmp_path):
    samples = on_air(BURSTS[:52], START_NS, 13, RATE)
    for at_s in (10.3, 9.4, 8.8, 8.15, 6.9, 6.3, 4.8, 3.9, 3.15, 2.3, 1.4):
        samples = np.delete(samples, slice(round(at_s * RATE), round((at_s + lost_s) * RATE)))
    results = judged(samples, tmp_path)
    assert with_verdict(results, "fail", "error") == set()
    assert any("losses too close to find the frame" in note for note in results["notes"])

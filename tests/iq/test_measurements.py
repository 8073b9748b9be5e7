"""Verdicts on the signal: each limit from both sides, and what a poor recorder must leave open."""

from dataclasses import replace

import numpy as np
import pytest

from gbas_ref.iq.modulator import Transmitter, modulate
from gbas_ref.vdb.bursts import encode_burst
from tests.faults.signals import FAULTY_SIGNALS
from tests.iq.support import SIGNAL_CLAUSES, Broadcast, judged, leak, random_block, with_error_vector
from tests.support import verdicts, with_verdict

PERFECT_RECORDER = ("--iq-clock-ppm=0", "--iq-noise-floor-dbfs=-200")
AT_BEST = dict.fromkeys(SIGNAL_CLAUSES, "pass") | {"B-3.6.2.3": "partial", "B-3.6.2.6": "partial"}


def outcome(results, case):
    [found] = [each for each in results["cases"].values() if each["name"] == case]
    return found["outcome"], found["message"]


@pytest.mark.parametrize("name", FAULTY_SIGNALS)
def test_a_faulty_signal_fails_its_own_clause_alone(name, tmp_path):
    clause, broadcast = FAULTY_SIGNALS[name]
    assert with_verdict(judged(broadcast.save(tmp_path), *PERFECT_RECORDER), "fail", "error") == {clause}


def test_a_signal_just_within_every_limit_passes(tmp_path):
    broadcast = Broadcast(add=leak(-105.2)).sending(
        carrier_offset_hz=1.99 * 113, symbol_rate_error_ppm=-49.7, ramp_up_symbols=2.3, ramp_down_symbols=3.35
    )
    assert verdicts(judged(broadcast.save(tmp_path), *PERFECT_RECORDER)).items() >= AT_BEST.items()


def test_an_evm_just_within_its_limit_passes_and_fails_nothing_else(tmp_path):
    results = judged(Broadcast(spoil=with_error_vector(6.45)).save(tmp_path), *PERFECT_RECORDER)
    assert (verdicts(results)["B-3.6.2.4"], with_verdict(results, "fail")) == ("pass", set())


def test_a_good_8_bit_recording_shows_all_but_the_empty_slots(tmp_path):
    path = Broadcast(snr_db=42, rate_hz=250e3).save(tmp_path, "cu8")
    found = verdicts(judged(path, "--iq-clock-ppm=1"))
    assert found.items() >= (AT_BEST | {"B-3.6.2.6": "not-tested"}).items()


@pytest.mark.parametrize(
    ("options", "ppm", "expected", "said"),
    [
        ([], 0, "not-tested", "--iq-clock-ppm"),
        ([], 9, "not-tested", "+9 ±"),
        (["--iq-clock-ppm=0.5"], 1.4, "pass", "good to 0.5 ppm"),
        (["--iq-clock-ppm=0.5"], 1.6, "not-tested", "cannot tell"),
        (["--iq-clock-ppm=0.5"], 2.4, "not-tested", "cannot tell"),
        (["--iq-clock-ppm=0.5"], 2.6, "fail", "+2.6 ppm"),
    ],
)
def test_the_recorders_clock_bounds_the_verdict_on_the_carrier(options, ppm, expected, said, tmp_path):
    path = Broadcast(frames=2).sending(carrier_offset_hz=ppm * 113).save(tmp_path)
    verdict, message = outcome(judged(path, *options, clauses=["B-3.6.2.1"]), "carrier")
    assert (verdict, said in message) == (expected, True), message


@pytest.mark.parametrize(("snr_db", "size"), [(18, 30), (22, 222), (26, 222)])
def test_noise_neither_fails_a_good_signal_nor_passes_what_it_hides(snr_db, size, tmp_path):
    path = Broadcast(snr_db=snr_db, size=size).save(tmp_path)
    results = judged(path, "--iq-clock-ppm=0", f"--iq-noise-floor-dbfs={-12.75 - snr_db + 3.8}")
    assert with_verdict(results, "fail") == set()
    assert with_verdict(results, "not-tested") >= {"B-3.6.2.4", "B-3.6.2.6", "B-3.6.3.1.5"}
    assert "noise floor" in outcome(results, "unassigned-slots")[1]


@pytest.mark.parametrize(
    "name", ["EVM 6.6%", "symbol rate 50.5 ppm high", "90% after 252 µs", "not steady after five symbols"]
)
def test_noise_never_turns_a_fault_into_a_pass(name, tmp_path):
    clause, broadcast = FAULTY_SIGNALS[name]
    results = judged(replace(broadcast, snr_db=33).save(tmp_path), "--iq-clock-ppm=0", clauses=[clause])
    assert verdicts(results)[clause] != "pass"


def test_a_large_evm_shows_through_noise(tmp_path):
    path = Broadcast(snr_db=30, spoil=with_error_vector(8)).save(tmp_path)
    assert outcome(judged(path), "error-vector")[0] == "fail"


def test_one_poor_burst_among_many_is_neither_a_pass_nor_a_failure(tmp_path):
    path = Broadcast(frames=12, spoil=with_error_vector(12, only=3)).save(tmp_path)
    assert outcome(judged(path), "error-vector")[0] == "partial"


def test_a_ramp_late_by_less_than_half_a_symbol_is_left_open(tmp_path):
    results = judged(Broadcast(frames=2).sending(ramp_up_symbols=2.7, ramp_down_symbols=3.7).save(tmp_path))
    assert [outcome(results, case)[0] for case in ("ramp-up", "ramp-down")] == ["not-tested"] * 2


@pytest.mark.parametrize("symbols", [0.001, 1])
def test_abrupt_ramps_pass(symbols, tmp_path):
    results = judged(Broadcast(frames=2).sending(ramp_up_symbols=symbols, ramp_down_symbols=symbols).save(tmp_path))
    assert [outcome(results, case)[0] for case in ("ramp-up", "ramp-down")] == ["pass"] * 2


def test_a_slow_ramp_that_starts_early_does_not_pass(tmp_path):
    early = Broadcast(frames=2, spoil=lambda symbols, _: np.concatenate([symbols[:3], symbols]))
    assert outcome(judged(early.sending(ramp_up_symbols=5).save(tmp_path)), "ramp-up")[0] == "not-tested"


def test_a_leak_that_rounding_hides_does_not_count_as_silence(tmp_path):
    results = judged(Broadcast(add=leak(-90)).save(tmp_path, "ci16"), *PERFECT_RECORDER)
    assert outcome(results, "unassigned-slots")[0] == "not-tested"


def test_a_recorders_own_offset_fails_nothing(tmp_path):
    results = judged(Broadcast(add=lambda times_s: 0.05 + 0.05j).sending(carrier_offset_hz=100).save(tmp_path))
    assert with_verdict(results, "fail") == set()


@pytest.mark.parametrize(
    ("broadcast", "stored", "said"),
    [(Broadcast().sending(amplitude=1.1), "ci16", "clipped"), (Broadcast(rate_hz=25_000), "cf32", "bandwidth")],
)
def test_a_distorting_recorder_shows_only_frequencies(broadcast, stored, said, tmp_path):
    results = judged(broadcast.save(tmp_path, stored), *PERFECT_RECORDER)
    assert with_verdict(results, "pass", "partial", "fail") == {"B-3.6.2.1", "B-3.6.2.5"}
    assert said in outcome(results, "error-vector")[1]


def test_another_stations_slot_is_not_this_ones_emission(tmp_path):
    other = encode_burst("E", random_block(100, 0, header=bytes.fromhex("AA0C530963")))

    def neighbour(times_s):
        bursts = [(frame / 2 + 0.2503, other) for frame in range(5)]
        return np.concatenate(list(modulate(bursts, len(times_s) / 48_000, 48_000, Transmitter(amplitude=0.01))))

    results = judged(Broadcast(add=neighbour).save(tmp_path), "--station=BELL", *PERFECT_RECORDER)
    assert verdicts(results).items() >= AT_BEST.items()

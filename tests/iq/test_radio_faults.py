"""A cheap radio's faults never fail a station, and never let a fault of the station's pass."""

from dataclasses import replace

import numpy as np
import pytest

from gbas_ref.errors import InputError
from tests.faults.signals import FAULTY_SIGNALS
from tests.iq.radios import clipped, wav, with_automatic_gain, with_imbalance
from tests.iq.support import SIGNAL_CLAUSES, Broadcast, judged, with_error_vector
from tests.support import verdicts, with_verdict

SYMBOLS, EVM = "B-3.6.2.2", "B-3.6.2.4"
GOOD = Broadcast(snr_db=45).sending(carrier_offset_hz=100)
SHAPE = {EVM, "B-3.6.3.1.4", "B-3.6.3.1.5"}


@pytest.fixture
def run(tmp_path):
    def run(samples, *options, rate_hz=48_000, stored="cf32", clauses=(*SIGNAL_CLAUSES, SYMBOLS)):
        (path := tmp_path / "baseband_113000000Hz.wav").write_bytes(wav(samples, rate_hz, stored))
        return judged(path, *options, clauses=clauses)

    return run


def at(offset_hz, rate_hz=120_000, **changes):
    return Broadcast(frames=3, rate_hz=rate_hz, snr_db=45).sending(carrier_offset_hz=offset_hz, **changes).samples()


def said(results):
    return " ".join([*results["notes"], *(case["message"] for case in results["cases"].values())])


# Each fault, and what the results must say of it
FAULTS = {
    "spike": (lambda samples: samples + 0.1 - 0.05j, ""),
    "imbalance": (with_imbalance, "I/Q imbalance"),
    "fast automatic gain": (lambda samples: with_automatic_gain(samples, 48_000, 3e-4, 2e-3), "automatic gain"),
    "slow automatic gain": (lambda samples: with_automatic_gain(samples, 48_000, 0.02, 0.2), "automatic gain"),
    "steps of gain": (lambda samples: samples * 1.3 ** (np.arange(len(samples)) // 2000 % 2), "--iq-gain fixed"),
    "clipping below full scale": (lambda samples: clipped(samples, 0.18), "clipped"),
    "mirrored": (np.conj, "mirrored spectrum"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_radios_fault_fails_nothing_and_is_named(name, run):
    spoil, named = FAULTS[name]
    results = run(spoil(GOOD.samples()), "--iq-clock-ppm=0", "--iq-noise-floor-dbfs=-53")
    assert (with_verdict(results, "fail", "error"), named in said(results)) == (set(), True)


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("fast automatic gain", "90% after 252 µs"),
        ("slow automatic gain", "not steady after five symbols"),
        ("clipping below full scale", "not steady after five symbols"),
        ("imbalance", "EVM 6.6%"),
        ("spike", "30 dB down after 346 µs"),
        ("mirrored", "carrier 2.01 ppm low"),
    ],
)
def test_a_radios_fault_hides_none_of_the_stations(name, fault, run):
    clause, broadcast = FAULTY_SIGNALS[fault]
    samples = FAULTS[name][0](replace(broadcast, snr_db=50).samples())
    assert verdicts(run(samples, "--iq-clock-ppm=0", clauses=[clause]))[clause] != "pass"


def test_a_weak_signal_in_8_bits_with_no_noise_to_stir_them(run):
    results = run(Broadcast(frames=2).sending(amplitude=0.06).samples(), stored="cu8")
    assert (with_verdict(results, "fail"), "too few steps" in said(results)) == (set(), True)


@pytest.mark.parametrize("lost", [1, 3])
def test_a_few_samples_lost_within_one_burst_fail_nothing(lost, run):
    samples = Broadcast(frames=3, rate_hz=250_000).sending(carrier_offset_hz=100).samples()
    results = run(np.delete(samples, slice(148_000, 148_000 + lost)), "--iq-clock-ppm=0", rate_hz=250_000)
    assert with_verdict(results, "fail") == set()


def test_the_stations_own_imbalance_fails_where_its_carrier_is_off_the_centre(run):
    broadcast = replace(GOOD, frames=2, spoil=lambda symbols, _: symbols + 0.09 * symbols.conj())
    assert verdicts(run(broadcast.samples()))[EVM] == "fail"


def test_an_overshoot_fails_once_the_gain_is_known_to_be_fixed(run):
    samples = replace(GOOD, spoil=lambda symbols, _: symbols * (1 + 0.2 * (np.arange(len(symbols)) < 15))).samples()
    found = [verdicts(run(samples, *options))["B-3.6.3.1.4"] for options in ([], ["--iq-gain=fixed"])]
    assert found == ["not-tested", "fail"]


@pytest.mark.parametrize(("carrier_hz", "passed"), [(100, SHAPE), (0, {"B-3.6.3.1.4"})])
def test_a_spike_is_the_recorders_unless_it_lies_on_the_carrier(carrier_hz, passed, run):
    results = run(GOOD.sending(carrier_offset_hz=carrier_hz).samples() + 0.05, "--iq-noise-floor-dbfs=-53")
    assert (with_verdict(results, "pass") & SHAPE, with_verdict(results, "fail")) == (passed, set())


@pytest.mark.parametrize(("channel_hz", "ppm"), [(0, 100), (0, -100), (0, 35), (25_000, -100), (-25_000, 60)])
def test_a_clock_far_off_is_found_and_fails_nothing(channel_hz, ppm, run):
    samples = at(channel_hz + ppm * (113 + channel_hz / 1e6), symbol_rate_error_ppm=ppm) + 0.1j
    results = run(samples, f"--iq-channel-mhz={113 + channel_hz / 1e6}", rate_hz=120_000)
    assert (with_verdict(results, "fail"), with_verdict(results, "pass")) == (set(), SHAPE | {SYMBOLS})
    assert f"({ppm:+.1f} ppm)" in said(results)


def test_a_carrier_far_off_fails_against_a_good_clock(run):
    results = run(at(-9040), "--iq-clock-ppm=1", rate_hz=120_000)
    assert (with_verdict(results, "fail"), "-80 ppm" in said(results)) == ({"B-3.6.2.1"}, True)


@pytest.mark.parametrize(
    ("offset_hz", "options", "verdict"),
    [
        (0, [], "not-tested"),
        (0, ["--iq-spectrum=mirrored"], "pass"),
        (0, ["--iq-spectrum=normal"], "fail"),
        (25_000, ["--iq-channel-mhz=113.025"], "pass"),
        (25_000, [], "not-tested"),
        (-25_000, ["--iq-channel-mhz=113.025"], "not-tested"),
    ],
)
def test_a_mirrored_spectrum_is_the_recorders_only_where_that_shows(offset_hz, options, verdict, run):
    found = verdicts(run(at(offset_hz + 100).conj(), "--iq-clock-ppm=0", *options, rate_hz=120_000))
    assert (found[SYMBOLS], found["B-3.6.2.1"], found[EVM]) == (verdict, "pass", "pass")


def test_the_channels_are_listed_without_images_or_other_signals(run):
    tone = 0.2 * np.exp(2j * np.pi * 50_000 / 240_000 * np.arange(288_000))
    one, other = at(25_300, 240_000) + tone, at(-75_000, 240_000, amplitude=0.02)
    assert "bursts on 113.025 MHz alone" in said(run(with_imbalance(one), rate_hz=240_000))
    with pytest.raises(InputError, match=r"bursts on 112\.925 MHz and on 113\.025 MHz; choose one"):
        run(with_imbalance(one + other), rate_hz=240_000)
    with pytest.raises(InputError, match=r"holds no burst in the channel.* bursts on 113\.025 MHz$"):
        run(with_imbalance(one), "--iq-channel-mhz=112.975", rate_hz=240_000)


def test_a_large_evm_still_fails_through_a_radio_with_many_faults(run):
    broadcast = Broadcast(frames=3, rate_hz=120_000, snr_db=40, spoil=with_error_vector(9))
    samples = with_imbalance(broadcast.sending(carrier_offset_hz=31_000).samples().conj()) + 0.05
    assert with_verdict(run(samples, rate_hz=120_000, stored="cu8"), "fail") == {EVM}

"""A burst survives modulation, impairments and demodulation."""

import numpy as np
import pytest
from threadpoolctl import threadpool_info

from gbas_ref.iq import demodulator
from gbas_ref.iq.channel import Channel
from gbas_ref.iq.demodulator import demodulate
from gbas_ref.iq.modulator import Transmitter, burst_constellation, modulate, with_noise
from gbas_ref.iq.pulse import raised_cosine
from gbas_ref.iq.sample_formats import sample_format
from gbas_ref.vdb.bursts import encode_burst
from tests.iq.support import Broadcast, random_block


def received(samples, rate_hz, offset_hz=0.0, pieces=1):
    return list(demodulate(np.array_split(samples, pieces), Channel(rate_hz, offset_hz)))


def data_of(bursts):
    return [burst.decoded and burst.decoded.application_data for burst in bursts]


def standard_pulse(t):
    return np.sinc(t) * np.cos(np.pi * 0.6 * t) / (1 - (2 * 0.6 * t) ** 2)


def test_the_pulse_is_the_standards():
    t = np.arange(-6, 6, 0.037)
    assert raised_cosine(t) == pytest.approx(standard_pulse(t), abs=1e-12)
    assert raised_cosine(1 / 1.2) == pytest.approx(np.pi / 4 * np.sinc(1 / 1.2))


def test_the_waveform_is_the_sum_of_the_pulses():
    symbols = burst_constellation(encode_burst("A", random_block(20, 0)))
    first, samples = Transmitter(amplitude=1).waveform(symbols, 0.0, 100_003)
    t = (first + np.arange(len(samples))) / 100_003 * 10_500 - 0.5
    inner = (t > 12) & (t < len(symbols) - 12)
    assert samples[inner] == pytest.approx(standard_pulse(t[inner, None] - np.arange(len(symbols))) @ symbols, abs=1e-3)


def test_a_worked_example_is_received_from_its_printed_symbols(catalogue):
    """The signal is the standard's own sum, with no ramps, and owes nothing to the modulator."""
    phases = np.array([int(each) for each in catalogue.samples["worked-bursts"]["D-9"]["phases"]])
    t = np.arange(4000) / 96_000 * 10_500 - 50.123
    [burst] = received(standard_pulse(t[:, None] - np.arange(len(phases))) @ np.exp(1j * np.pi / 4 * phases), 96_000)
    assert burst.decoded.application_data.hex().upper() == catalogue.samples["worked-examples"]["D-9"][0]["hex"]
    assert burst.start_s == pytest.approx(49.623 / 10_500, abs=1e-7)
    assert burst.measurements.error_power < 1e-6


@pytest.mark.parametrize(
    ("rate_hz", "stored", "offset_hz", "sign"),
    [
        (24_000, "ci16", 0, 1),
        (44_100, "ci16_be", 0, -1),
        (105_000, "cf32", 0, 1),
        (105_000, "cf32", 0, -1),
        (250_000, "ci8", -75_000, -1),
        (1_000_003, "cf64", 12_345.6, 1),
        (2_048_000, "cu8", 0, -1),
        (2_400_000, "cu8", 300_000, 1),
    ],
)
def test_noise_carrier_offset_and_clock_error_at_each_rate(rate_hz, stored, offset_hz, sign):
    broadcast = Broadcast(frames=1, rate_hz=rate_hz, snr_db=23).sending(
        amplitude=0.1, carrier_offset_hz=offset_hz + sign * 418, symbol_rate_error_ppm=sign * 150
    )
    samples, _ = sample_format(stored).read(sample_format(stored).write(broadcast.samples()))
    [burst] = received(samples, rate_hz, offset_hz, pieces=7)
    assert (burst.decoded.ssid, burst.decoded.application_data) == ("B", broadcast.blocks()[0])
    assert burst.start_s == pytest.approx(broadcast.starts_s()[0], abs=3e-6)
    assert burst.measurements.carrier_offset_hz.value == pytest.approx(sign * 418, abs=0.2)
    assert burst.measurements.symbols_per_s.value == pytest.approx(10_500 * (1 + sign * 150e-6), rel=75e-6)


def test_every_slot_full_at_levels_40_db_apart_and_beside_a_strong_neighbour():
    rate_hz, blocks = 105_000, [random_block(222 - index % 3, index) for index in range(56)]
    bursts = [(index / 16 + 95.2e-6, encode_burst("A", block)) for index, block in enumerate(blocks)]
    senders = [
        (bursts[0::2], Transmitter(amplitude=0.3, carrier_offset_hz=418)),
        (bursts[1::2], Transmitter(amplitude=0.003, carrier_offset_hz=-418)),
        (bursts, Transmitter(amplitude=0.3, carrier_offset_hz=25_000)),
    ]
    samples = sum(np.concatenate(list(modulate(sent, 3.5, rate_hz, each))) for sent, each in senders)
    assert data_of(received(samples, rate_hz, pieces=40)) == blocks


def test_a_burst_is_found_once_wherever_it_lies_in_the_stream():
    """The search moves on about every second, so these bursts leave its joins no gap to fall in."""
    block = random_block(10, 0)
    starts_s = np.arange(0.01, 2.6, 0.007_73)
    chunks = modulate([(start, encode_burst("A", block)) for start in starts_s], 2.7, 42_000, Transmitter())
    assert [burst.start_s for burst in demodulate(chunks, Channel(42_000))] == pytest.approx(starts_s, abs=1e-6)


def test_a_weak_burst_beside_the_recorders_offset():
    broadcast = Broadcast(frames=2, snr_db=25, add=lambda times_s: 0.6 - 0.3j)
    assert data_of(received(broadcast.samples(), broadcast.rate_hz)) == broadcast.blocks()


def test_bursts_that_the_file_cuts_are_left_out():
    broadcast = Broadcast(frames=3)
    samples = broadcast.samples()[round(0.08 * 48_000) : round(1.1 * 48_000)]
    assert data_of(received(samples, 48_000)) == broadcast.blocks()[1:2]


@pytest.mark.parametrize("length", [0, 1, 100, 700, 48_000])
def test_silence_holds_no_burst(length):
    assert received(np.zeros(length, complex), 48_000) == []


def test_noise_and_a_carrier_hold_no_burst():
    noise = np.concatenate(list(with_noise([np.zeros(42_000 * 10)], 10, 42_000, Transmitter())))
    assert received(noise, 42_000) + received(noise[:42_000] + np.exp(0.03j * np.arange(42_000)), 42_000) == []


def test_bursts_are_sought_on_one_thread_and_the_caller_keeps_its_own(monkeypatch):
    def threads():
        return [each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"]

    before, during = threads(), []
    monkeypatch.setattr(demodulator, "candidates", lambda _: during.append(threads()) or [])
    assert received(np.zeros(4200, np.complex64), 42_000) == []
    assert (min(during[0], default=1), threads()) == (1, before)

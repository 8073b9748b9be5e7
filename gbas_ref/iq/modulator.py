"""Bursts to baseband (B-3.6.2.3, B-3.6.3.1.4, B-3.6.3.1.5)."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gbas_ref.iq.pulse import PULSE_REACH, ROLL_OFF, Reals, Samples, constellation, raised_cosine
from gbas_ref.iq.threads import one_thread
from gbas_ref.vdb.bursts import RAMP_DOWN_SYMBOLS, EncodedBurst, encode_burst
from gbas_ref.vdb.symbols import SYMBOLS_PER_S

# Straight lines between this many points a symbol stay within −80 dB of the waveform.
_POINTS_PER_SYMBOL = 128
_CHUNK_SAMPLES = 2**17


@dataclass(frozen=True, kw_only=True)
class Transmitter:
    """The defaults conform. The ramps are half cosines in amplitude, whose whole lengths are given."""

    amplitude: float = 0.25
    carrier_offset_hz: float = 0.0
    symbol_rate_error_ppm: float = 0.0
    roll_off: float = ROLL_OFF
    ramp_up_symbols: float = 2.0
    ramp_down_symbols: float = 3.0

    def waveform(self, symbols: Samples, start_s: float, rate_hz: float) -> tuple[int, Samples]:
        """The number of the burst's first sample, and its samples. `symbols` end with the last information symbol."""
        symbols_per_s = SYMBOLS_PER_S * (1 + self.symbol_rate_error_ppm * 1e-6)
        end_s = start_s + (len(symbols) + self.ramp_down_symbols) / symbols_per_s
        first = math.ceil(start_s * rate_hz)
        times_s = np.arange(first, math.ceil(end_s * rate_hz)) / rate_hz
        t = (times_s - start_s) * symbols_per_s
        envelope = _half_cosine(t / self.ramp_up_symbols) * _half_cosine(
            1 - (t - len(symbols)) / self.ramp_down_symbols
        )
        carrier = np.exp(2j * np.pi * self.carrier_offset_hz * times_s)
        return first, self.amplitude * envelope * self._shaped(symbols, t) * carrier

    @one_thread()
    def _shaped(self, symbols: Samples, t: Reals) -> Samples:
        """s(t). The ramps hold the phases of the first and last symbols."""
        padded = np.pad(symbols, (PULSE_REACH, PULSE_REACH + math.ceil(self.ramp_down_symbols) + 1), mode="edge")
        neighbours = np.arange(-PULSE_REACH, PULSE_REACH + 1)[:, None]
        pulses = raised_cosine(np.arange(_POINTS_PER_SYMBOL) / _POINTS_PER_SYMBOL - 0.5 - neighbours, self.roll_off)
        fine = (sliding_window_view(padded, len(neighbours)) @ pulses).ravel()
        shaped: Samples = np.interp(t * _POINTS_PER_SYMBOL, np.arange(len(fine)), fine)
        return shaped


def burst_constellation(burst: EncodedBurst) -> Samples:
    return constellation(burst.phases[:-RAMP_DOWN_SYMBOLS])


def modulate(
    bursts: Iterable[tuple[float, EncodedBurst]], duration_s: float, rate_hz: float, transmitter: Transmitter
) -> Iterator[Samples]:
    """The signal, a chunk at a time. Each burst comes with its start in seconds, and they are in order of time."""
    waveforms = (transmitter.waveform(burst_constellation(burst), start_s, rate_hz) for start_s, burst in bursts)
    return superpose(waveforms, round(duration_s * rate_hz))


def modulate_data(
    bursts: Iterable[tuple[float, str, bytes]], duration_s: float, rate_hz: float, transmitter: Transmitter
) -> Iterator[Samples]:
    """As `modulate`, from each burst's start, SSID and application data."""
    encoded = ((start_s, encode_burst(ssid, data)) for start_s, ssid, data in bursts)
    return modulate(encoded, duration_s, rate_hz, transmitter)


def superpose(waveforms: Iterable[tuple[int, Samples]], sample_count: int) -> Iterator[Samples]:
    waiting = iter(waveforms)
    held: deque[tuple[int, Samples]] = deque()
    for start in range(0, sample_count, _CHUNK_SAMPLES):
        end = min(start + _CHUNK_SAMPLES, sample_count)
        while (not held or held[-1][0] < end) and (following := next(waiting, None)):
            held.append(following)
        chunk = np.zeros(end - start, complex)
        for first, samples in held:
            part = samples[max(start - first, 0) : max(end - first, 0)]
            chunk[max(first - start, 0) :][: len(part)] += part
        held = deque(each for each in held if each[0] + len(each[1]) > end)
        yield chunk


def with_noise(
    chunks: Iterable[Samples], es_n0_db: float, rate_hz: float, transmitter: Transmitter, seed: int = 0
) -> Iterator[Samples]:
    """Adds white noise. Es/N0 is the ratio of a burst's mean power to the noise in 10.5 kHz."""
    mean_power = transmitter.amplitude**2 * (1 - transmitter.roll_off / 4)
    deviation = math.sqrt(mean_power * 10 ** (-es_n0_db / 10) * rate_hz / SYMBOLS_PER_S / 2)
    generator = np.random.default_rng(seed)
    for chunk in chunks:
        yield chunk + generator.normal(0, deviation, 2 * len(chunk)).view(complex)


def _half_cosine(fraction: Reals) -> Reals:
    rising: Reals = np.sin(np.pi / 2 * np.clip(fraction, 0, 1)) ** 2
    return rising

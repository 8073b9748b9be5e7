"""What the demodulator does to the channel's samples."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gbas_ref.iq.channel import SAMPLES_PER_SYMBOL
from gbas_ref.iq.pulse import Reals, Samples, raised_cosine_response

_RECEIVE_REACH = 5 * SAMPLES_PER_SYMBOL
_INTERPOLATION_REACH = 8
_INTERPOLATION_STEPS = 4096


def receive_filtered(samples: Samples) -> Samples:
    """The least noise that leaves symbols free of each other: 0.26 dB more than a matched filter's."""
    return np.convolve(samples, _receive_taps(), mode="same")


def interpolated(samples: Samples, positions: Reals) -> Samples:
    """The signal between its samples. It is taken to be silent beyond its ends."""
    whole, step = np.divmod(np.rint(positions * _INTERPOLATION_STEPS).astype(int), _INTERPOLATION_STEPS)
    silence = np.zeros(2 * _INTERPOLATION_REACH)
    padded = np.concatenate([silence, samples, silence], dtype=np.complex64)
    rows = np.clip(whole + _INTERPOLATION_REACH + 1, 0, len(padded) - len(silence))
    neighbours = sliding_window_view(padded, len(silence))[rows].view(np.float32).reshape(len(rows), -1, 2)
    values: Samples = (_interpolation_weights()[step, None] @ neighbours).view(np.complex64).ravel().astype(complex)
    return values


def turned(samples: Samples | Reals, radians_per_sample: float) -> Samples:
    """With a steady turning of the carrier taken out."""
    # The product of a coarse and a fine turn needs far fewer exponentials.
    turn = -1j * radians_per_sample
    turns = np.outer(np.exp(turn * np.arange(0, len(samples), 64)), np.exp(turn * np.arange(64)))
    steady: Samples = samples * turns.ravel()[: len(samples)]
    return steady


@cache
def _receive_taps() -> Reals:
    """The transmitter has the whole raised cosine, so a matched filter needs an equalizer after it."""
    frequencies = np.fft.fftfreq(1024, 1 / SAMPLES_PER_SYMBOL)
    folded = sum(raised_cosine_response(frequencies + shift) ** 2 for shift in range(-3, 4))
    taps = np.fft.ifft(raised_cosine_response(frequencies) / folded).real
    return np.roll(taps, _RECEIVE_REACH)[: 2 * _RECEIVE_REACH + 1]


@cache
def _interpolation_weights() -> Reals:
    """A sinc under a Kaiser window."""
    neighbours = np.arange(1 - _INTERPOLATION_REACH, _INTERPOLATION_REACH + 1)
    distance = np.arange(_INTERPOLATION_STEPS)[:, None] / _INTERPOLATION_STEPS - neighbours
    weights: Reals = np.sinc(distance) * np.i0(9 * np.sqrt(1 - (distance / _INTERPOLATION_REACH) ** 2)) / np.i0(9)
    return weights.astype(np.float32)

"""What the demodulator does to the channel's samples."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbas_ref.iq.channel import SAMPLES_PER_SYMBOL
from gbas_ref.iq.pulse import Reals, Samples, raised_cosine_response

_RECEIVE_REACH = 5 * SAMPLES_PER_SYMBOL
_RECEIVE_BLOCK = 16
_INTERPOLATION_REACH = 8
_INTERPOLATION_STEPS = 4096
_SILENCE = np.zeros(2 * _INTERPOLATION_REACH, np.complex64)
_ONES = _SILENCE + 1
_FINE_TURNS = np.arange(64)


def receive_filtered(samples: Samples) -> Samples:
    """The least noise that leaves symbols free of each other: 0.26 dB more than a matched filter's."""
    padded = np.zeros(len(samples) + 2 * _RECEIVE_REACH + _RECEIVE_BLOCK, np.complex64)
    padded[_RECEIVE_REACH : _RECEIVE_REACH + len(samples)] = samples
    blocks = np.ascontiguousarray(windows(padded, _RECEIVE_BLOCK + 2 * _RECEIVE_REACH)[::_RECEIVE_BLOCK])
    filtered: Samples = (blocks.view(np.float32) @ _receive_matrix()).view(np.complex64).ravel()
    return filtered[: len(samples)]


def interpolated(samples: Samples, positions: Reals) -> Samples:
    """The signal between its samples. It is taken to be silent beyond its ends."""
    whole, step = np.divmod(np.rint(positions * _INTERPOLATION_STEPS).astype(int), _INTERPOLATION_STEPS)
    neighbours = windows(np.concatenate([_SILENCE, samples, _SILENCE], dtype=np.complex64), len(_SILENCE))
    rows = np.minimum(np.maximum(whole + _INTERPOLATION_REACH + 1, 0), len(neighbours) - 1)
    values: Samples = ((neighbours[rows] * _interpolation_weights().take(step, axis=0)) @ _ONES).astype(complex)
    return values


def turned(samples: Samples | Reals, radians_per_sample: float, first_radians: float = 0.0) -> Samples:
    """With a steady turning of the carrier taken out, in the precision that the samples have."""
    # The product of a coarse and a fine turn needs far fewer exponentials.
    turn, precision = -1j * radians_per_sample, np.promote_types(samples.dtype, np.complex64)
    coarse = np.exp(turn * np.arange(0, len(samples), len(_FINE_TURNS)) - 1j * first_radians).astype(precision)
    turns = coarse[:, None] * np.exp(turn * _FINE_TURNS).astype(precision)
    steady: Samples = samples * turns.ravel()[: len(samples)]
    return steady


def unwrapped_phases(samples: Samples) -> Reals:
    changes = np.concatenate([samples[:1], samples[1:] * samples[:-1].conj()])
    phases: Reals = np.arctan2(changes.imag, changes.real).cumsum()
    return phases


def windows(values: NDArray[Any], width: int) -> NDArray[Any]:
    """NumPy's `sliding_window_view` of contiguous values, without the checks that take longer than a burst's sums."""
    return np.ndarray((len(values) - width + 1, width), values.dtype, values.data, strides=2 * values.strides)


@cache
def _receive_matrix() -> Reals:
    """It filters a block of I and Q values at once, several times as fast as a convolution."""
    rows = [np.pad(_receive_taps(), (at, _RECEIVE_BLOCK - 1 - at)) for at in range(_RECEIVE_BLOCK)]
    return np.kron(np.array(rows).T, np.eye(2)).astype(np.float32, order="C")


def _receive_taps() -> Reals:
    """The transmitter has the whole raised cosine, so a matched filter needs an equalizer after it."""
    frequencies = np.fft.fftfreq(1024, 1 / SAMPLES_PER_SYMBOL)
    folded = sum(raised_cosine_response(frequencies + shift) ** 2 for shift in range(-3, 4))
    taps = np.fft.ifft(raised_cosine_response(frequencies) / folded).real
    return np.roll(taps, _RECEIVE_REACH)[: 2 * _RECEIVE_REACH + 1]


@cache
def _interpolation_weights() -> Samples:
    """A sinc under a Kaiser window."""
    neighbours = np.arange(1 - _INTERPOLATION_REACH, _INTERPOLATION_REACH + 1)
    distance = np.arange(_INTERPOLATION_STEPS)[:, None] / _INTERPOLATION_STEPS - neighbours
    weights: Reals = np.sinc(distance) * np.i0(9 * np.sqrt(1 - (distance / _INTERPOLATION_REACH) ** 2)) / np.i0(9)
    return weights.astype(np.complex64)

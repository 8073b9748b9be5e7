"""The ideal burst that lies closest to a received one."""

import math
from dataclasses import dataclass

import numpy as np

from gbas_ref.iq.detection import FIRST_SYNC_SYMBOL
from gbas_ref.iq.filters import interpolated, turned, unwrapped_phases, windows
from gbas_ref.iq.pulse import PULSE_REACH, Samples, raised_cosine
from gbas_ref.iq.recovery import Recovered

_NEIGHBOURS = np.arange(-PULSE_REACH, PULSE_REACH + 1)
_PULSE_SLOPES = (raised_cosine(1e-4 - _NEIGHBOURS) - raised_cosine(-1e-4 - _NEIGHBOURS)) / 2e-4
_ROLL_OFFS = np.linspace(0, 1, 101)
_MIDWAY_PULSES = raised_cosine(0.5 - _NEIGHBOURS[:, None], _ROLL_OFFS)
_MOST_ROUNDS = 6
# A move of fewer symbols than this changes the error only as its slope says.
_SMALL_MOVE = 0.005


@dataclass(frozen=True)
class Fit:
    """`samples` have the carrier and the gain taken out, so that the symbols should lie on the unit circle.

    `errors` are what is left at the symbols from the synchronization field on, and `error_power` is their mean
    square. Each `…_sigma` is a standard deviation.
    """

    samples: Samples
    amplitude: float
    start: float
    samples_per_symbol: float
    samples_per_symbol_sigma: float
    radians_per_sample: float
    radians_per_sample_sigma: float
    errors: Samples
    error_power: float

    def at(self, symbol_times: np.ndarray) -> Samples:
        return interpolated(self.samples, self.start + symbol_times * self.samples_per_symbol)


def fit_burst(samples: Samples, recovered: Recovered, symbols: Samples) -> Fit:
    """Least squares in gain, phase, frequency, timing and symbol rate, from the synchronization field on."""
    ideal, slopes = symbols[FIRST_SYNC_SYMBOL:], np.correlate(_held(symbols), _PULSE_SLOPES)[FIRST_SYNC_SYMBOL:]
    index = np.arange(len(ideal)) - (len(ideal) - 1) / 2
    middle, period = float(recovered.peaks[FIRST_SYNC_SYMBOL:].mean()), float(recovered.peaks[1] - recovered.peaks[0])
    samples = turned(samples, recovered.radians_per_sample)
    received = interpolated(samples, middle + period * index)
    # Any turning that is left may add up to many turns, which a small correction cannot follow.
    turning = float(index @ unwrapped_phases(received * ideal.conj()) / (index @ index))
    terms = np.array([ideal, 1j * ideal, 1j * ideal * index, slopes, slopes * index]).view(float)
    inverse = np.linalg.inv(terms @ terms.T)
    for _ in range(_MOST_ROUNDS):
        steady = turned(received, turning, turning * index[0])
        gain = np.vdot(ideal, steady) / len(ideal)
        errors = steady * (1 / gain) - ideal
        corrections = inverse @ (terms @ errors.view(float))
        errors -= (corrections @ terms).view(complex)
        faster, early, earlier = corrections[2:]
        turning, middle, period = turning + faster, middle - early * period, period * (1 - earlier)
        if abs(early) + abs(earlier) * index[-1] < _SMALL_MOVE:
            break
        received = interpolated(samples, middle + period * index)
    error_power = float(np.vdot(errors, errors).real / len(errors))
    # All the error is taken to lie in the direction that each term feels, which overstates noise by √2.
    sigmas = np.sqrt(np.diag(inverse) * error_power)
    return Fit(
        samples=turned(samples, turning / period, -turning * middle / period) * complex(1 / gain),
        amplitude=float(abs(gain)),
        start=middle + period * (index[0] - FIRST_SYNC_SYMBOL - 0.5),
        samples_per_symbol=period,
        samples_per_symbol_sigma=period * sigmas[4],
        radians_per_sample=recovered.radians_per_sample + turning / period,
        radians_per_sample_sigma=sigmas[2] / period,
        errors=errors,
        error_power=error_power,
    )


def fit_roll_off(fit: Fit, symbols: Samples) -> tuple[float, float]:
    """The raised cosine that best explains the signal midway between symbols, and that value's sigma."""
    inner = slice(FIRST_SYNC_SYMBOL, len(symbols) - FIRST_SYNC_SYMBOL)
    neighbourhoods, received = (
        windows(_held(symbols), len(_NEIGHBOURS))[inner],
        fit.at(np.arange(inner.start, inner.stop) + 1.0),
    )
    around = np.concatenate([neighbourhoods.real, neighbourhoods.imag])
    midway = np.concatenate([received.real, received.imag])
    products, projections = around.T @ around, midway @ around
    misfits = ((products @ _MIDWAY_PULSES - 2 * projections[:, None]) * _MIDWAY_PULSES).sum(axis=0)
    best = int(misfits.argmin())
    near = min(max(best, 1), len(_ROLL_OFFS) - 2)
    change = (_MIDWAY_PULSES[:, near + 1] - _MIDWAY_PULSES[:, near - 1]) / (_ROLL_OFFS[2] - _ROLL_OFFS[0])
    error_power = max(misfits[best] + midway @ midway, 0) / len(received)
    return float(_ROLL_OFFS[best]), math.sqrt(error_power / (change @ products @ change))


def _held(symbols: Samples) -> Samples:
    """With the first and last held for as far as a pulse reaches."""
    return symbols.take(np.arange(-PULSE_REACH, len(symbols) + PULSE_REACH), mode="clip")

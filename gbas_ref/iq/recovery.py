"""From where a burst starts to its symbols and bits, by differential detection."""

import math
from dataclasses import dataclass

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.iq.channel import SAMPLES_PER_SYMBOL
from gbas_ref.iq.detection import FIRST_SYNC_SYMBOL, PREAMBLE_SYMBOLS, SYNC_STEPS, Candidate
from gbas_ref.iq.filters import interpolated, receive_filtered, turned, unwrapped_phases
from gbas_ref.iq.pulse import Reals, Samples
from gbas_ref.vdb.bursts import DecodedBurst, burst_symbols, decode_burst
from gbas_ref.vdb.reed_solomon import DATA_SYMBOLS
from gbas_ref.vdb.symbols import BITS_PER_SYMBOL, PHASES, bits_of_steps

LONGEST_SYMBOLS = burst_symbols(DATA_SYMBOLS)

_STEP = 2 * np.pi / PHASES
_TIMING_PIECE_SYMBOLS = 80
_FADED_POWER = 0.3
_FADE_SYMBOLS = 6
_LEAST_COHERENCE = 0.85
# Of the half step at which a decision goes wrong
_CLEAN_FRACTION = 0.75


@dataclass(frozen=True)
class Recovered:
    """`steps`, their `bits` and `peaks` (in samples) cover the symbols up to the last that carries information.

    A burst that cannot be `decoded` runs until its power falls. It `is_clean` if no decision was near to wrong.
    """

    steps: list[int]
    bits: str
    peaks: Reals
    radians_per_sample: float
    decoded: DecodedBurst | None
    is_clean: bool


def recover(samples: Samples, candidate: Candidate, samples_per_symbol: float) -> Recovered | None:
    """None where the candidate is no burst."""
    radians_per_sample = candidate.radians_per_symbol / SAMPLES_PER_SYMBOL
    filtered = receive_filtered(turned(samples, radians_per_sample))
    peaks = candidate.start + (np.arange(LONGEST_SYMBOLS) + 0.5) * samples_per_symbol
    count = _symbols_until_fade(np.abs(filtered.take(np.rint(peaks).astype(int), mode="clip")) ** 2)
    if count < PREAMBLE_SYMBOLS:
        return None
    peaks = peaks + samples_per_symbol * _timing_errors(filtered, peaks[:count], samples_per_symbol)
    symbols = interpolated(filtered, peaks)
    changes = np.angle(symbols * np.concatenate([symbols[:1], symbols[:-1]]).conj())
    drift = 0.0
    for _ in range(2):
        drift += float(_off_step(changes[FIRST_SYNC_SYMBOL:count] - drift).mean())
    steps = [0, *(np.rint((changes[1:] - drift) / _STEP).astype(int) % PHASES).tolist()]
    bits = bits_of_steps(steps)
    decoded = _decoded(bits)
    if decoded:
        count = burst_symbols(len(decoded.application_data))
    elif _coherence(turned(symbols[FIRST_SYNC_SYMBOL:PREAMBLE_SYMBOLS], drift)) < _LEAST_COHERENCE:
        return None
    is_clean = np.abs(_off_step(changes[FIRST_SYNC_SYMBOL:count] - drift)).max() < _CLEAN_FRACTION * _STEP / 2
    radians_per_sample += drift / samples_per_symbol
    return Recovered(
        steps[:count], bits[: BITS_PER_SYMBOL * count], peaks[:count], radians_per_sample, decoded, bool(is_clean)
    )


def _symbols_until_fade(powers: Reals) -> int:
    floor = _FADED_POWER * powers[FIRST_SYNC_SYMBOL:PREAMBLE_SYMBOLS].mean()
    ahead = np.convolve(powers, np.ones(_FADE_SYMBOLS) / _FADE_SYMBOLS)[_FADE_SYMBOLS - 1 :]
    faded = (ahead <= floor) & (powers <= floor)
    faded[:FIRST_SYNC_SYMBOL] = False
    return int(faded.argmax()) if faded.any() else len(powers)


def _timing_errors(filtered: Samples, peaks: Reals, samples_per_symbol: float) -> Reals:
    """How late each symbol's peak is, in symbols, from the power's ripple at the symbol rate (Oerder and Meyr)."""
    first, radians_per_sample = math.ceil(peaks[FIRST_SYNC_SYMBOL]), 2 * np.pi / samples_per_symbol
    power = np.abs(filtered[first : math.ceil(peaks[-1])]) ** 2
    ripple = turned(power - power.mean(), -radians_per_sample, radians_per_sample * (peaks[0] - first))
    pieces = max(1, len(peaks) // _TIMING_PIECE_SYMBOLS)
    edges = np.arange(pieces) * len(ripple) // pieces
    errors = unwrapped_phases(np.add.reduceat(ripple, edges).astype(complex)) / (2 * np.pi)
    middles = FIRST_SYNC_SYMBOL + (edges + len(ripple) / pieces / 2) / samples_per_symbol
    middles = middles - (middle := middles.sum() / pieces)
    slope = (middles @ errors) / (middles @ middles) if pieces > 1 else 0.0
    line: Reals = errors.sum() / pieces + slope * (np.arange(LONGEST_SYMBOLS) - middle)
    return line


def _off_step(changes: Reals) -> Reals:
    off: Reals = changes - _STEP * np.rint(changes / _STEP)
    return off


def _decoded(bits: str) -> DecodedBurst | None:
    try:
        return decode_burst(bits[BITS_PER_SYMBOL * PREAMBLE_SYMBOLS :])
    except InputError:
        return None


def _coherence(sync_symbols: Samples) -> float:
    """The share of the power that is the synchronization field's. Noise passes this far less often than detection."""
    return float(abs(np.vdot(np.cumprod(SYNC_STEPS), sync_symbols)) ** 2 / len(SYNC_STEPS)) / float(
        np.vdot(sync_symbols, sync_symbols).real + np.finfo(float).tiny
    )

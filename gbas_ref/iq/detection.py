"""Finding the synchronization field (B-3.6.3.2.1), whatever the level and the carrier's offset."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gbas_ref.iq.channel import SAMPLES_PER_SYMBOL
from gbas_ref.iq.filters import receive_filtered
from gbas_ref.iq.pulse import Samples, constellation
from gbas_ref.vdb.bursts import POWER_STABILIZATION, PREAMBLE
from gbas_ref.vdb.symbols import BITS_PER_SYMBOL, phase_steps

FIRST_SYNC_SYMBOL = len(POWER_STABILIZATION) // BITS_PER_SYMBOL
PREAMBLE_SYMBOLS = len(PREAMBLE) // BITS_PER_SYMBOL
SYNC_STEPS = constellation(phase_steps(PREAMBLE)[FIRST_SYNC_SYMBOL:])

# 1 is a perfect match. Noise alone gets this far about once in ten seconds.
_LEAST_MATCH = 0.8


class Candidate(NamedTuple):
    """Where a burst may start, in samples, and how far its carrier turns in a symbol."""

    start: float
    radians_per_symbol: float


def candidates(samples: Samples) -> Iterator[Candidate]:
    filtered = receive_filtered(samples)
    steps = filtered[SAMPLES_PER_SYMBOL:] * filtered[:-SAMPLES_PER_SYMBOL].conj()
    count = len(steps) - SAMPLES_PER_SYMBOL * len(SYNC_STEPS)
    if count < 3:
        return
    steps *= 1 / (np.abs(steps) + np.finfo(np.float32).tiny)
    sums = np.zeros(count, np.complex64)
    for index, expected in enumerate((SYNC_STEPS.conj() / len(SYNC_STEPS)).astype(np.complex64)):
        sums += expected * steps[SAMPLES_PER_SYMBOL * index :][:count]
    match = np.abs(sums)
    middle = match[1:-1]
    for at in 1 + np.flatnonzero((middle > _LEAST_MATCH) & (middle >= match[:-2]) & (middle > match[2:])):
        before, peak, after = match[at - 1 : at + 2].tolist()
        top = at + (before - after) / (before - 2 * peak + after) / 2
        # The match is counted from the peak of the symbol before the synchronization field.
        yield Candidate(float(top - (FIRST_SYNC_SYMBOL - 0.5) * SAMPLES_PER_SYMBOL), float(np.angle(sums[at])))

"""The steady tone that most radios add at the frequency they are tuned to."""

import numpy as np

from gbas_ref.iq.filters import turned
from gbas_ref.iq.pulse import Samples

# Short enough to fit in the silence between two of the longest bursts, which is a hundredth of the time
_PIECE_SAMPLES = 16
_LEAST_QUIET_SHARE = 0.01
_QUIET_SPREAD = 8


def without_spike(samples: Samples, radians_per_sample: float) -> tuple[Samples, float]:
    """The samples less the tone, and its power. It is read in the silence, so what only bursts carry stays."""
    steady = turned(samples, radians_per_sample) if radians_per_sample else samples
    pieces = steady[: len(steady) // _PIECE_SAMPLES * _PIECE_SAMPLES].reshape(-1, _PIECE_SAMPLES)
    means = pieces @ np.full(_PIECE_SAMPLES, 1 / _PIECE_SAMPLES, pieces.dtype)
    left = (pieces - _median(means)).view(pieces.real.dtype)
    powers, lowest = np.einsum("ij,ij->i", left, left), int(_LEAST_QUIET_SHARE * len(pieces))
    spike = _median(means[powers <= _QUIET_SPREAD * np.partition(powers, lowest)[lowest]])
    cleaned = turned(steady - spike, -radians_per_sample) if radians_per_sample else steady - spike
    return cleaned, abs(spike) ** 2


def _median(values: Samples) -> complex:
    return complex(np.median(values.real), np.median(values.imag))

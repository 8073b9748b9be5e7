"""How many independent samples a correlated series is worth."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# Twice the 100 s smoothing time constant: closer samples of a smoothed range are never taken as independent.
DECORRELATION_TIME_S = 200.0

_FEWEST_PAIRS = 8
_MOST_CORRELATION = 0.99


@dataclass(frozen=True)
class Spans:
    """Samples grouped into spans of time on each track (a satellite, say). A span is worth one sample at most."""

    of_sample: Integers
    sizes: Integers
    follows_previous: NDArray[np.bool_]

    @classmethod
    def of(cls, time_s: Floats, track: Integers, span_s: float = DECORRELATION_TIME_S) -> "Spans":
        step = ((time_s - time_s.min()) // span_s).astype(np.int64)
        stride = int(step.max()) + 1
        keys, of_sample, sizes = np.unique(track * stride + step, return_inverse=True, return_counts=True)
        return cls(of_sample, sizes, np.diff(keys // stride) == 0)

    @property
    def count(self) -> float:
        """Kish's effective number, so that a few long spans among many short ones count as few."""
        return float(self.sizes.sum() ** 2 / np.square(self.sizes, dtype=float).sum())

    def means(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.of_sample, values) / self.sizes, dtype=np.float64)

    def independent_count(self, values: Floats) -> float:
        """Fewer than the spans where the values stay alike from one span to the next, as slow multipath does."""
        centred = self.means(values) - values.mean()
        earlier, later = centred[:-1][self.follows_previous], centred[1:][self.follows_previous]
        if len(earlier) < _FEWEST_PAIRS:
            return self.count
        scale = np.sqrt((earlier @ earlier) * (later @ later))
        correlation = float(np.clip(earlier @ later / scale, 0, _MOST_CORRELATION)) if scale else _MOST_CORRELATION
        tracks = len(self.sizes) - len(earlier)
        return max(self.count * (1 - correlation) / (1 + correlation), min(self.count, tracks))

"""The arrays that hold a whole file."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

PRNS = 32


def masked_mean(values: Floats, included: Flags, axis: int = -1) -> Floats:
    """NaN where nothing is included."""
    count = included.sum(axis)
    mean: Floats = np.where(included, values, 0.0).sum(axis) / np.where(count > 0, count, np.nan)
    return mean


def row_median(values: Floats) -> Floats:
    """The median of the numbers in each row; NaN for a row with none."""
    ordered, count, rows = np.sort(values, axis=1), np.isfinite(values).sum(axis=1), np.arange(len(values))
    median: Floats = (ordered[rows, (count - 1) // 2] + ordered[rows, count // 2]) / 2
    return median


def changes(values: Floats) -> Floats:
    """Each row less the one before it; NaN for the first."""
    return np.diff(values, axis=0, prepend=np.nan)

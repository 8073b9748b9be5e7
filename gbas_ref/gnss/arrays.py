"""The arrays that hold a whole file."""

from typing import cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

PRNS = 32
EPOCHS_A_BATCH = 2048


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


def batches(count: int) -> list[slice]:
    """Rows a few thousand at a time, so that a day's intermediate arrays need not all be in memory."""
    return [slice(start, min(start + EPOCHS_A_BATCH, count)) for start in range(0, count, EPOCHS_A_BATCH)]


def spread(count: int, most: int) -> slice:
    """At most so many rows, evenly spaced."""
    return slice(None, None, count // most + 1)


def compact(values: Floats) -> Floats:
    """In half the memory. Seven digits are enough for anything but a whole range or a time."""
    return cast(Floats, values.astype(np.float32))


def overall_median(values: Floats) -> float:
    """Of all the numbers; 0 where there are none."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else 0.0

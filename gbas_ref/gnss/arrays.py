"""The arrays that hold a whole file, and least squares on every epoch of them at once."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

PRNS = 32

_MAX_CONDITION_NUMBER = 1e12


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


def projections(geometry: Floats, weights: Floats) -> Floats:
    """S = (GᵀWG)⁻¹GᵀW for each epoch; NaN where the sources fix no solution. A weight of 0 leaves a source out."""
    geometry = np.where(weights[..., None] > 0, geometry, 0.0)
    weighted = (geometry * weights[..., None]).swapaxes(1, 2)
    normal = weighted @ geometry
    eigenvalues = np.linalg.eigvalsh(normal)
    singular = ~(eigenvalues[:, 0] * _MAX_CONDITION_NUMBER > eigenvalues[:, -1])
    normal[singular] = np.eye(geometry.shape[-1])
    projection: Floats = np.linalg.inv(normal) @ weighted
    projection[singular] = np.nan
    return projection


def applied(projection: Floats, values: Floats) -> Floats:
    """S times each epoch's values, of which the missing ones must have been left out of S."""
    result: Floats = (projection @ np.where(np.isfinite(values), values, 0.0)[..., None])[..., 0]
    return result

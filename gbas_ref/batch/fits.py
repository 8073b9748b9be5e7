"""Least squares on every epoch at once, for the checks on a file's measurements. No protection level rests on it."""

import numpy as np

from gbas_ref.gnss.arrays import Flags, Floats
from gbas_ref.gnss.orbits import Satellites, ranges
from gbas_ref.protocols.projection import MAX_CONDITION_NUMBER

_SETTLED_M, _MAX_STEPS = 300.0, 8


def geometry(directions: Floats) -> Floats:
    """G, in the axes of the directions."""
    return np.concatenate([-directions, np.ones((*directions.shape[:-1], 1))], axis=-1)


def projections(geometry: Floats, weights: Floats) -> Floats:
    """S = (GᵀWG)⁻¹GᵀW for each epoch; NaN where the sources fix no solution. A weight of 0 leaves a source out."""
    geometry = np.where(weights[..., None] > 0, geometry, 0.0)
    weighted = (geometry * weights[..., None]).swapaxes(1, 2)
    normal = weighted @ geometry
    eigenvalues = np.linalg.eigvalsh(normal)
    singular = ~(eigenvalues[:, 0] * MAX_CONDITION_NUMBER > eigenvalues[:, -1])
    normal[singular] = np.eye(geometry.shape[-1])
    projection: Floats = np.linalg.inv(normal) @ weighted
    projection[singular] = np.nan
    return projection


def applied(projection: Floats, values: Floats) -> Floats:
    """S times each epoch's values, of which the missing ones must have been left out of S."""
    result: Floats = (projection @ np.where(np.isfinite(values), values, 0.0)[..., None])[..., 0]
    return result


def misfits_m(design: Floats, values_m: Floats) -> Floats:
    """Each value's residual, scaled so that all have the spread of the values' own noise; 0 where there is none."""
    used = np.isfinite(values_m)
    projection = projections(design, used * 1.0)
    residual_m = values_m - (design @ applied(projection, values_m)[..., None])[..., 0]
    redundancy = np.maximum(1 - np.einsum("esk,eks->es", design, projection), 1e-3)
    return np.nan_to_num(np.where(used, np.abs(residual_m) / np.sqrt(redundancy), 0.0))


def outliers(design: Floats, values_m: Floats, limit_m: Floats) -> Flags:
    """Leaves out each epoch's worst until the rest fit. With too few to tell which is wrong, all are suspect."""
    unknowns, fitting_m = design.shape[-1], values_m.copy()
    # No residual can exceed the length of the values, so most epochs need no fit.
    doubtful = np.nansum(values_m**2, axis=1) > limit_m**2
    epochs = np.flatnonzero(doubtful & (np.isfinite(values_m).sum(axis=1) > unknowns))
    while len(epochs):
        sizes_m = misfits_m(design[epochs], fitting_m[epochs])
        failed = sizes_m.max(axis=1) > limit_m[epochs]
        epochs = epochs[failed]
        fitting_m[epochs, sizes_m[failed].argmax(axis=1)] = np.nan
        undecided = np.isfinite(fitting_m[epochs]).sum(axis=1) <= unknowns
        fitting_m[epochs[undecided]] = np.nan
        epochs = epochs[~undecided]
    return np.isfinite(values_m) & np.isnan(fitting_m)


def rough_positions_m(satellites: Satellites, code_m: Floats, start_m: Floats) -> Floats:
    """Uncorrected positions, good to some tens of metres; NaN where there is none."""
    position_m = np.tile(start_m, (len(code_m), 1))
    moving = np.arange(len(code_m))
    for _ in range(_MAX_STEPS):
        if not len(moving):
            break
        range_m, directions = ranges(satellites.position_m[moving], position_m[moving, None])
        residual_m = code_m[moving] + satellites.clock_m[moving] - range_m
        step_m = applied(projections(geometry(directions), np.isfinite(residual_m) * 1.0), residual_m)[:, :3]
        position_m[moving] += step_m
        moving = moving[np.linalg.norm(step_m, axis=1) > _SETTLED_M]
    position_m[moving] = np.nan
    return position_m

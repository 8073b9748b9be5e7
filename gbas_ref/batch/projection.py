"""The projection of `gbas_ref.protocols`, for many solutions at once.

The first axis of every array is the satellite. Any further axes are solutions, and broadcast.
"""

import math
from typing import NamedTuple

import numpy as np

from gbas_ref.gnss.arrays import Flags
from gbas_ref.protocols.projection import MAX_CONDITION_NUMBER, UNKNOWNS, Floats


class Projection(NamedTuple):
    """The rows of S. They are zero for a satellite that is not used, and where there is no solution."""

    s_x: Floats
    s_lat: Floats
    s_up: Floats
    used: Flags
    solved: Flags

    def s_vert(self, glide_path_angle_deg: float) -> Floats:
        return self.s_up + self.s_x * math.tan(math.radians(glide_path_angle_deg))


def project(x: Floats, y: Floats, z: Floats, weighting: Floats, used: Flags) -> Projection:
    """B-3.6.5.5.1.1.2. Taking out the weighted mean removes the clock, and leaves a 3 × 3 matrix to invert by hand."""
    weights = used / weighting
    total = weights.sum(axis=0)
    enough = used.sum(axis=0) >= UNKNOWNS
    x, y, z = (each - dot(weights, each) / np.where(enough, total, 1) for each in (x, y, z))
    wx, wy, wz = weights * x, weights * y, weights * z
    xx, xy, xz, yy, yz, zz = dot(wx, x), dot(wx, y), dot(wx, z), dot(wy, y), dot(wy, z), dot(wz, z)
    adjugate = (
        (yy * zz - yz**2, xz * yz - xy * zz, xy * yz - xz * yy),
        (xz * yz - xy * zz, xx * zz - xz**2, xy * xz - xx * yz),
        (xy * yz - xz * yy, xy * xz - xx * yz, xx * yy - xy**2),
    )
    determinant = xx * adjugate[0][0] + xy * adjugate[0][1] + xz * adjugate[0][2]
    # Each of these ratios is close to one eigenvalue, from the largest to the smallest.
    trace, minors, floor = xx + yy + zz, adjugate[0][0] + adjugate[1][1] + adjugate[2][2], total / MAX_CONDITION_NUMBER
    solved = enough & (trace > floor) & (minors > floor * trace) & (determinant > floor * minors)
    scale = solved / np.where(solved, determinant, 1)
    s_x, s_lat, s_up = (a * scale * wx + b * scale * wy + c * scale * wz for a, b, c in adjugate)
    return Projection(s_x, s_lat, s_up, np.broadcast_to(used, s_x.shape).copy(), solved)


def largest_one_and_two(coefficients: Floats) -> tuple[Floats, Floats]:
    """The largest magnitude, and the sum of the largest two."""
    first, second = np.zeros((2, *coefficients.shape[1:]))
    for row in np.abs(coefficients):
        second = np.maximum(second, np.minimum(first, row))
        first = np.maximum(first, row)
    return first, first + second


def dot(left: Floats, right: Floats) -> Floats:
    """The sum of products over the satellites."""
    return np.asarray(np.einsum("i...,i...->...", left, right))

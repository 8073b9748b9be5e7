"""The projection and the bounds of gbas_ref.protocols, for many solutions at once.

The first axis of every array is the satellite. Any further axes are solutions, and broadcast.
"""

import math
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.sky import Bools
from gbas_ref.protocols.projection import MAX_CONDITION_NUMBER, UNKNOWNS, Floats
from gbas_ref.protocols.protection_levels import K_FFMD_POSITIONING, K_MD_POSITIONING, k_multipliers


class Ranges(NamedTuple):
    """The rows of G, and what is known of each range's error. Variances are in m²."""

    x: Floats
    y: Floats
    z: Floats
    weighting: Floats
    ground: Floats
    rest: Floats
    b_m: Floats
    decorrelation_m: Floats
    has_ephemeris_bound: Floats
    smoothing_difference: Floats


class Projection(NamedTuple):
    """The rows of S. They are zero for a satellite that is not used, and where there is no solution."""

    s_x: Floats
    s_lat: Floats
    s_up: Floats
    used: Bools
    solved: Bools

    def s_vert(self, glide_path_angle_deg: float) -> Floats:
        return self.s_up + self.s_x * math.tan(math.radians(glide_path_angle_deg))


def project(x: Floats, y: Floats, z: Floats, weighting: Floats, used: Bools) -> Projection:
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


def approach_level_m(coefficients: Floats, ranges: Ranges, receivers: int) -> Floats:
    """VPL or LPL (B-3.6.5.5.1), where every receiver sees every satellite and has the same B values."""
    k_ffmd, k_md = k_multipliers(receivers)
    squares = coefficients**2
    ground, rest = dot(squares, ranges.ground), dot(squares, ranges.rest)
    h0_m = k_ffmd * np.sqrt(ground + rest)
    if k_md is None:
        return h0_m
    h1_m = np.abs(dot(coefficients, ranges.b_m)) + k_md * np.sqrt(receivers / (receivers - 1) * ground + rest)
    return np.maximum(h0_m, h1_m)


def approach_ephemeris_bound_m(coefficients: Floats, used: Bools, ranges: Ranges, k_md_e: float) -> Floats:
    """VEB or LEB (B-3.6.5.8.1)."""
    sigma_m = projected_sigma_m(coefficients, ranges.ground + ranges.rest)
    return _ephemeris_bound_m(np.abs(coefficients), used, ranges, k_md_e * sigma_m)


def horizontal_level_m(projection: Projection, ranges: Ranges, receivers: int) -> Floats:
    """HPL (B-3.6.5.5.2)."""
    h0_m = K_FFMD_POSITIONING * _major_axis_m(projection, ranges.ground + ranges.rest)
    if receivers == 1:
        return h0_m
    bias_m = np.hypot(dot(projection.s_x, ranges.b_m), dot(projection.s_lat, ranges.b_m))
    faulted = receivers / (receivers - 1) * ranges.ground + ranges.rest
    return np.maximum(h0_m, bias_m + K_MD_POSITIONING * _major_axis_m(projection, faulted))


def horizontal_ephemeris_bound_m(projection: Projection, ranges: Ranges, k_md_e: float) -> Floats:
    """HEB (B-3.6.5.8.2)."""
    noise_m = k_md_e * _major_axis_m(projection, ranges.ground + ranges.rest)
    return _ephemeris_bound_m(np.hypot(projection.s_x, projection.s_lat), projection.used, ranges, noise_m)


def projected_sigma_m(coefficients: Floats, variances: Floats) -> Floats:
    return np.sqrt(dot(coefficients**2, variances))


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


def _ephemeris_bound_m(magnitudes: Floats, used: Bools, ranges: Ranges, noise_m: Floats) -> Floats:
    bounds_m = (magnitudes * ranges.decorrelation_m + noise_m) * ranges.has_ephemeris_bound
    return np.asarray(np.max(bounds_m, axis=0, where=used, initial=0.0))


def _major_axis_m(projection: Projection, variances: Floats) -> Floats:
    s_x, s_y = projection.s_x, projection.s_lat
    xx, yy, xy = dot(s_x**2, variances), dot(s_y**2, variances), dot(s_x * s_y, variances)
    return np.sqrt((xx + yy) / 2 + np.hypot((xx - yy) / 2, xy))

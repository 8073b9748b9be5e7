"""The monitors that act on a position solution, most for GAST D (concept paper D.2). The thresholds are assumptions."""

import math

import numpy as np

from gbas_ref.airborne.position import Fix
from gbas_ref.airborne.settings import MonitorSettings
from gbas_ref.protocols.projection import geometry_matrix
from gbas_ref.protocols.protection_levels import receiver_faults

WILD_IN_SIGMAS = 6.0
# A range of which less than this share shows in its own residual cannot be checked by the others.
LEAST_REDUNDANCY = 1e-3


def wild_source(fix: Fix, wild_range_m: float) -> int | None:
    """The source that fits the others worst, if its error is both that large and beyond what its sigma explains."""
    solution = fix.solution
    angles_deg = zip(*[(each.azimuth_deg, each.elevation_deg) for each in solution.sources], strict=True)
    unexplained = np.eye(len(fix.sources)) - geometry_matrix(*angles_deg) @ solution.projection
    residuals_m, redundancy = np.abs(unexplained @ fix.excesses_m), np.maximum(np.diag(unexplained), LEAST_REDUNDANCY)
    in_sigmas = residuals_m / np.sqrt(redundancy * solution.total_variances)
    worst = int(in_sigmas.argmax())
    is_wild = in_sigmas[worst] > WILD_IN_SIGMAS and residuals_m[worst] / redundancy[worst] > wild_range_m
    return fix.sources[worst].id if is_wild else None


def dual_solution_terms_m(fix: Fix, glide_path_angle_deg: float) -> tuple[float, float]:
    """D_V and D_L: how far apart the 30 s and 100 s solutions are, with one projection (D 7.5.6.1.5, D 7.19.3)."""
    solution, differences_m = fix.solution, fix.range_differences_m
    return abs(float(solution.s_vert(glide_path_angle_deg) @ differences_m)), abs(float(solution.s_lat @ differences_m))


def dsigma_m(fix: Fix, glide_path_angle_deg: float) -> float:
    """The statistic of DSIGMA: the larger of the vertical and the horizontal difference."""
    d_v_m, d_l_m = dual_solution_terms_m(fix, glide_path_angle_deg)
    return max(d_v_m, math.hypot(d_l_m, fix.solution.s_x @ fix.range_differences_m))


def reference_receiver_error_m(fix: Fix, glide_path_angle_deg: float) -> float:
    """The statistic of the RRFM: the largest vertical or lateral error that one receiver's B values project to."""
    rows = (fix.solution.s_vert(glide_path_angle_deg), fix.solution.s_lat)
    faults = receiver_faults(fix.solution)
    return max((abs(float(row @ b_values)) for b_values, _ in faults for row in rows), default=0.0)


def screened_out(fix: Fix, glide_path_angle_deg: float, settings: MonitorSettings) -> int | None:
    """The source to leave out where range errors project too strongly (concept paper B.1.3)."""
    s_vert, s_lat = np.abs(fix.solution.s_vert(glide_path_angle_deg)), np.abs(fix.solution.s_lat)
    second, largest = np.sort(s_vert)[-2:]
    if largest > settings.max_s_vert or largest + second > settings.max_s_vert_pair:
        return fix.sources[int(s_vert.argmax())].id
    return fix.sources[int(s_lat.argmax())].id if s_lat.max() > settings.max_s_lat else None

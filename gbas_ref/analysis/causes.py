"""Why a set of satellites gives no service."""

from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.range_errors import Ranges
from gbas_ref.analysis.screening import exceeded, remove_satellites, screening_limits
from gbas_ref.analysis.study import Method, Runway, Study
from gbas_ref.batch.bounds import POSITIONING_MULTIPLIERS, approach_multipliers, projected_sigmas_m
from gbas_ref.batch.projection import Projection, project
from gbas_ref.gnss.arrays import Flags
from gbas_ref.protocols.projection import UNKNOWNS, Floats
from gbas_ref.protocols.service_types import ServiceType

CAUSES = {
    "too_few_satellites": "Fewer than four satellites",
    "singular_geometry": "Singular geometry",
    "vpl": "VPL above VAL",
    "lpl": "LPL above LAL",
    "veb": "VEB above VAL",
    "leb": "LEB above LAL",
    "hpl": "HPL above the alert limit",
    "heb": "HEB above the alert limit",
    "s_vert": "Screening: one satellite, vertical",
    "s_vert2": "Screening: two satellites, vertical",
    "s_lat": "Screening: one satellite, lateral",
    "s_lat2": "Screening: two satellites, lateral",
    "d_v": "D_V above its limit",
}


class View(NamedTuple):
    """The ranges as seen from one point, and the alert limits there."""

    ranges: Ranges
    val_m: Floats
    lal_m: Floats


class Judgement(NamedTuple):
    """`level_m` is VPL or HPL, or the ephemeris bound at the same point where that is larger."""

    causes: dict[str, Flags]
    level_m: Floats
    solved: Flags


def judge_approach(study: Study, runway: Runway, near: View, far: View, used: Flags) -> Judgement:
    """The protection levels and the screening hold at `near`, and the ephemeris bounds at `far`."""
    ground, airborne, angle_deg = study.ground, study.airborne, runway.glide_path_angle_deg
    gast_d = study.service == ServiceType.D
    limits = screening_limits(airborne, study.eig_m(runway))
    projection = _project(near.ranges, used)
    if gast_d and airborne.remove_satellites:
        remove_satellites(projection, near.ranges, angle_deg, limits)
    distant = projection if far is near else _project(far.ranges, projection.used)

    def d_term_m(coefficients: Floats) -> Floats | float:
        if not (gast_d and airborne.k_dv):
            return 0.0
        return airborne.k_dv * projected_sigmas_m([coefficients], near.ranges.smoothing_difference)

    def level_m(coefficients: Floats) -> Floats:
        receivers = ground.reference_receivers
        return near.ranges.protection_level_m([coefficients], receivers, approach_multipliers(receivers)) + d_term_m(
            coefficients
        )

    def bound_m(coefficients: Floats) -> Floats:
        k_md_e = ground.k_md_e_d_gps if gast_d else ground.k_md_e_gps
        return far.ranges.ephemeris_bound_m([coefficients], distant.used, k_md_e) + d_term_m(coefficients)

    s_vert = projection.s_vert(angle_deg)
    vpl_m, veb_m = level_m(s_vert), bound_m(distant.s_vert(angle_deg))
    causes = _unsolved(projection.used, projection.solved & distant.solved) | {
        "vpl": vpl_m > near.val_m,
        "lpl": level_m(projection.s_lat) > near.lal_m,
        "veb": veb_m > far.val_m,
        "leb": bound_m(distant.s_lat) > far.lal_m,
    }
    if gast_d:
        causes |= exceeded(projection, angle_deg, limits)
    if gast_d and airborne.k_dv and airborne.max_dv_m is not None:
        causes["d_v"] = np.greater(d_term_m(s_vert), airborne.max_dv_m)
    return Judgement(causes, vpl_m if study.method == Method.GUIDANCE else np.maximum(vpl_m, veb_m), projection.solved)


def judge_positioning(study: Study, ranges: Ranges, used: Flags) -> Judgement:
    projection, limit_m = _project(ranges, used), study.positioning.alert_limit_m
    rows = (projection.s_x, projection.s_lat)
    hpl_m = ranges.protection_level_m(rows, study.ground.reference_receivers, POSITIONING_MULTIPLIERS)
    heb_m = ranges.ephemeris_bound_m(rows, projection.used, study.ground.k_md_e_pos_gps)
    causes = _unsolved(projection.used, projection.solved) | {"hpl": hpl_m > limit_m, "heb": heb_m > limit_m}
    return Judgement(causes, np.maximum(hpl_m, heb_m), projection.solved)


def _project(ranges: Ranges, used: Flags) -> Projection:
    return project(ranges.x, ranges.y, ranges.z, ranges.weighting, used)


def _unsolved(used: Flags, solved: Flags) -> dict[str, Flags]:
    too_few = used.sum(axis=0) < UNKNOWNS
    return {"too_few_satellites": too_few, "singular_geometry": ~too_few & ~solved}

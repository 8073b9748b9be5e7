"""GAST D geometry screening: limits on how far one range error, or two, can move the position."""

import math
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.range_errors import Ranges
from gbas_ref.analysis.study import Airborne
from gbas_ref.batch.projection import Projection, largest_one_and_two, project
from gbas_ref.gnss.arrays import Flags
from gbas_ref.protocols.projection import UNKNOWNS

SMALLEST_UNDETECTED_ERROR_M = 1.6


class Screening(NamedTuple):
    """The largest coefficient allowed, and the largest sum of two."""

    s_vert: float
    s_vert2: float
    s_lat: float
    s_lat2: float


def screening_limits(airborne: Airborne, eig_m: float) -> Screening:
    """D 7.5.13.1."""
    if airborne.has_fixed_screening:
        return Screening(airborne.max_s_vert or math.inf, airborne.max_s_vert2 or math.inf, math.inf, math.inf)
    undetected_m = max(SMALLEST_UNDETECTED_ERROR_M, eig_m)
    return Screening(
        airborne.max_ev_m / undetected_m,
        airborne.max_ev_m / eig_m if eig_m else math.inf,
        airborne.max_el_m / undetected_m,
        airborne.max_el_m / eig_m if eig_m else math.inf,
    )


def exceeded(projection: Projection, glide_path_angle_deg: float, limits: Screening) -> dict[str, Flags]:
    sizes = (*largest_one_and_two(projection.s_vert(glide_path_angle_deg)), *largest_one_and_two(projection.s_lat))
    return {name: size > limit for name, size, limit in zip(Screening._fields, sizes, limits, strict=True)}


def remove_satellites(projection: Projection, ranges: Ranges, glide_path_angle_deg: float, limits: Screening) -> None:
    """Drop the satellite with the largest coefficient until each solution passes or has four left (Wang et al.)."""
    columns = [np.broadcast_to(each, projection.used.shape) for each in (*ranges[:3], ranges.weighting)]
    while True:
        over = exceeded(projection, glide_path_angle_deg, limits)
        vertical = over["s_vert"] | over["s_vert2"]
        failing = (vertical | over["s_lat"] | over["s_lat2"]) & (projection.used.sum(axis=0) > UNKNOWNS)
        if not failing.any():
            return
        part = Projection(*(each[..., failing] for each in projection))  # type: ignore[arg-type]
        worst = np.abs(np.where(vertical[failing], part.s_vert(glide_path_angle_deg), part.s_lat)).argmax(axis=0)
        part.used[worst, np.arange(len(worst))] = False
        x, y, z, weighting = (each[:, failing] for each in columns)
        for whole, new in zip(projection, project(x, y, z, weighting, part.used), strict=True):
            whole[..., failing] = new

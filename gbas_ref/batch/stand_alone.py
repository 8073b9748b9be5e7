"""Positions from GPS code alone, without corrections, and the ranges that are far from fitting them."""

from collections.abc import Sequence

import numpy as np

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG
from gbas_ref.batch.fits import applied, geometry, misfits_m, projections, rough_positions_m
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, row_median
from gbas_ref.gnss.klobuchar import broadcast_ionosphere_m
from gbas_ref.gnss.orbits import Satellites, ranges
from gbas_ref.gnss.positions import azimuths_deg, elevations_deg, geodetic, nominal_troposphere_m
from gbas_ref.protocols.projection import UNKNOWNS

_MOST_WRONG_RANGES = 3
# With a range further from the others than this, the iteration might not converge.
_WILDEST_M = 6e6
# A position absorbs much of an error, so a residual of this share of the limit calls for a closer look.
_SUSPECT_SHARE = 0.25


def checked_positions_m(
    satellites: Satellites, code_m: Floats, start_m: Floats, limit_m: float
) -> tuple[Floats, Flags]:
    """Rough positions, and the GPS ranges left out of them. An epoch is lost if no range can be singled out."""
    position_m, clock_m = satellites.position_m[:, :PRNS], satellites.clock_m[:, :PRNS]
    code_m = code_m[:, :PRNS] + 0 * clock_m
    measured = np.isfinite(code_m)
    excess_m = code_m - ranges(position_m, start_m)[0]
    code_m[np.abs(excess_m - row_median(excess_m)[:, None]) > _WILDEST_M] = np.nan
    found_m, rows = np.empty((len(code_m), 3)), np.arange(len(code_m))
    for attempt in range(_MOST_WRONG_RANGES + 1):
        found_m[rows] = rough_positions_m(Satellites(position_m[rows], clock_m[rows]), code_m[rows], start_m)
        range_m, directions = ranges(position_m[rows], found_m[rows, None])
        excess_m = code_m[rows] + clock_m[rows] - range_m
        excess_m -= row_median(excess_m)[:, None]
        suspect = (np.abs(excess_m) > _SUSPECT_SHARE * limit_m).any(axis=1)
        sizes_m = misfits_m(geometry(directions[suspect]), excess_m[suspect])
        failed = sizes_m.max(axis=1) > limit_m
        rows = rows[suspect][failed]
        code_m[rows, sizes_m[failed].argmax(axis=1)] = np.nan
        undecided = (np.isfinite(code_m[rows]).sum(axis=1) <= UNKNOWNS) | (attempt == _MOST_WRONG_RANGES)
        code_m[rows[undecided]] = found_m[rows[undecided]] = np.nan
        if not len(rows := rows[~undecided]):
            break
    return found_m, measured & np.isnan(code_m)


def stand_alone_positions_m(
    excess_m: Floats, directions: Floats, near_m: Floats, time_s: Floats, ionosphere: Sequence[float]
) -> Floats:
    """With a nominal troposphere, and GPS's ionosphere model if it is known. `excess_m` is as seen from `near_m`."""
    excess_m, directions = excess_m[:, :PRNS], directions[:, :PRNS]
    elevation_deg = elevations_deg(directions, near_m)
    excess_m = excess_m - nominal_troposphere_m(elevation_deg, geodetic(near_m)[2])
    if ionosphere:
        excess_m -= broadcast_ionosphere_m(ionosphere, time_s, near_m, azimuths_deg(directions, near_m), elevation_deg)
    used = np.isfinite(excess_m) & (elevation_deg >= LOWEST_ELEVATION_DEG)
    weights = np.where(used, np.sin(np.radians(elevation_deg)), 0.0)
    return near_m + applied(projections(geometry(directions), weights), excess_m)[:, :3]

"""Whether a receiver's own measurements contradict the position given for it. The limits are assumptions."""

from typing import NamedTuple

import numpy as np

from gbas_ref.batch.fits import applied, geometry, projections
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Floats, Integers
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import Satellites, ranges
from gbas_ref.gnss.positions import elevations_deg, geodetic, nominal_troposphere_m
from gbas_ref.protocols.atmosphere import obliquity
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S

# The least limit in metres, and the limit in sigmas. One frequency leaves the ionosphere's gradients in the position.
LIMITS_WITH_L2, LIMITS_WITHOUT_L2 = (6.0, 2.5), (20.0, 5.0)
MOST_EPOCHS = 300

_L1_OVER_L2_SQUARED = (77 / 60) ** 2
_MASK_DEG = 5
_ENOUGH_SATELLITES = 6


class Fit(NamedTuple):
    """Medians over the epochs: the position's uncertainty, from how well the ranges agree, and its offset."""

    sigma_m: float
    offset_m: Floats


def check_position(
    observations: Observations, navigation: Navigation, chosen: Integers, satellites: Satellites, antenna_m: Floats
) -> None:
    """The ionosphere is removed with the L2 code where there is one, and is otherwise a fifth unknown."""
    rows = slice(None, None, len(chosen) // MOST_EPOCHS + 1)
    range_m, directions = ranges(satellites.position_m[rows], antenna_m)
    elevation_deg = elevations_deg(directions, antenna_m)
    code_m = observations.code_m[rows]
    residual_m = np.where(elevation_deg >= _MASK_DEG, code_m + satellites.clock_m[rows] - range_m, np.nan)
    ionosphere_m = (observations.l2_code_m[rows] - code_m) / (_L1_OVER_L2_SQUARED - 1)
    ionosphere_m -= SPEED_OF_LIGHT_M_S * navigation.take(chosen[rows]).tgd
    design = geometry(directions)
    if np.median(np.isfinite(residual_m + ionosphere_m).sum(axis=1)) >= _ENOUGH_SATELLITES:
        residual_m, (floor_m, sigmas) = residual_m - ionosphere_m, LIMITS_WITH_L2
    else:
        design = np.dstack([design, np.vectorize(obliquity)(np.nan_to_num(elevation_deg))])
        floor_m, sigmas = LIMITS_WITHOUT_L2
    weights = np.where(np.isfinite(residual_m), np.sin(np.radians(elevation_deg)), 0.0)
    troposphere_m = nominal_troposphere_m(elevation_deg, geodetic(antenna_m)[2])
    # Files from a signal simulator may have no troposphere, so the reading that fits better is taken.
    fits = [fit for each_m in (residual_m - troposphere_m, residual_m) if (fit := typical_fit(design, weights, each_m))]
    if not fits:
        return
    sigma_m, offset_m = min(fits, key=lambda fit: fit.sigma_m)
    distance_m = float(np.linalg.norm(offset_m))
    # Far from the antenna the ranges no longer fit at all, and their scatter says nothing.
    if distance_m > max(floor_m, sigmas * min(sigma_m, 2 * floor_m)):
        measured = ",".join(f"{each:.0f}" for each in antenna_m + offset_m)
        found = f"{distance_m:.1f} m away, near {measured}" if sigma_m < 2 * floor_m else "far from it"
        raise InputError(
            f"the measurements contradict the reference position: they put the antenna {found}. "
            "Give the surveyed position, not the approximate one in the header",
            observations.path,
        )


def typical_fit(design: Floats, weights: Floats, residual_m: Floats, least_sigma_m: float = 0.0) -> Fit | None:
    projection = projections(design, weights)
    solution_m = applied(projection, residual_m)
    spare = (weights > 0).sum(axis=1) - design.shape[-1]
    if not (solved := np.isfinite(solution_m[:, 0])).any():
        return None
    misfit_m = residual_m - (design @ solution_m[..., None])[..., 0]
    variance_m2 = np.where(spare > 0, np.nansum(weights * misfit_m**2, axis=1) / np.maximum(spare, 1), np.inf)
    dilution = (projection[:, :3] ** 2 / np.where(weights > 0, weights, np.inf)[:, None]).sum(axis=(1, 2))
    sigma_m = float(np.sqrt(np.median((np.maximum(variance_m2, least_sigma_m**2) * dilution)[solved])))
    return Fit(sigma_m, np.median(solution_m[solved, :3], axis=0))

"""Whether a receiver's own measurements contradict the position given for it. The limits are assumptions."""

from typing import NamedTuple

import numpy as np

from gbas_ref.batch.error_model import by_elevation
from gbas_ref.batch.fits import applied, geometry, outliers, projections
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, overall_median, row_median, spread
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import ranges, satellites_at_transmission
from gbas_ref.gnss.positions import elevations_deg, geodetic, nominal_troposphere_m
from gbas_ref.protocols.atmosphere import obliquity
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S

# The least limit in metres, and the limit in sigmas. One frequency leaves the ionosphere's gradients in the position.
LIMITS_WITH_L2, LIMITS_WITHOUT_L2 = (6.0, 2.5), (20.0, 5.0)
MOST_EPOCHS = 300

_L1_OVER_L2_SQUARED = (77 / 60) ** 2
_MASK_DEG = 5
_ENOUGH_SATELLITES = 6
# A range stands out if it is this many times further from the middle than is usual at its epoch.
_STANDS_OUT = 8


class Fit(NamedTuple):
    """Medians over the epochs: the position's uncertainty, from how well the ranges agree, and its offset."""

    sigma_m: float
    offset_m: Floats

    @property
    def distance_m(self) -> float:
        return float(np.linalg.norm(self.offset_m))


def check_position(observations: Observations, navigation: Navigation, antenna_m: Floats) -> None:
    """From GPS. The ionosphere is removed with the L2 code where there is one, and is otherwise a fifth unknown."""
    sample = observations.rows(spread(len(observations.time_s), MOST_EPOCHS))
    chosen, code_m = navigation.in_use(sample.time_s)[:, :PRNS], sample.code_m[:, :PRNS]
    satellites = satellites_at_transmission(navigation, chosen, sample.time_s, code_m)
    range_m, directions = ranges(satellites.position_m, antenna_m)
    elevation_deg = elevations_deg(directions, antenna_m)
    residual_m = np.where(elevation_deg >= _MASK_DEG, code_m + satellites.clock_m - range_m, np.nan)
    ionosphere_m = (sample.l2_code_m[:, :PRNS] - code_m) / (_L1_OVER_L2_SQUARED - 1)
    ionosphere_m -= SPEED_OF_LIGHT_M_S * navigation.take(chosen).tgd
    design = geometry(directions)
    if np.median(np.isfinite(residual_m + ionosphere_m).sum(axis=1)) >= _ENOUGH_SATELLITES:
        residual_m, (floor_m, sigmas) = residual_m - ionosphere_m, LIMITS_WITH_L2
    else:
        design = np.dstack([design, by_elevation(obliquity, elevation_deg)])
        floor_m, sigmas = LIMITS_WITHOUT_L2
    weights = np.where(np.isfinite(residual_m), np.sin(np.radians(elevation_deg)), 0.0)
    troposphere_m = nominal_troposphere_m(elevation_deg, geodetic(antenna_m)[2])
    real, airless = (
        typical_fit(design, weights, each_m, floor_m / 2) for each_m in (residual_m - troposphere_m, residual_m)
    )
    if not (real and airless):
        return
    # Files from a signal simulator may have no troposphere. That reading can clear a position, but never accuse one.
    readings = [real, airless] if airless.sigma_m < real.sigma_m else [real]
    # Far from the antenna the ranges no longer fit at all, and their scatter says nothing.
    if all(each.distance_m > max(floor_m, sigmas * min(each.sigma_m, 2 * floor_m)) for each in readings):
        measured = ",".join(f"{each:.0f}" for each in antenna_m + real.offset_m)
        found = f"{real.distance_m:.1f} m away, near {measured}"
        if real.sigma_m >= 2 * floor_m:
            found = "far from it, unless the file's times are hours out"
        raise InputError(
            f"the measurements contradict the reference position: they put the antenna {found}. "
            "Give the surveyed position, not the approximate one in the header",
            observations.path,
        )


def typical_fit(
    design: Floats, weights: Floats, residual_m: Floats, wrong_range_m: float, least_sigma_m: float = 0.0
) -> Fit | None:
    weights = np.where(_wrong_ranges(design, np.where(weights > 0, residual_m, np.nan), wrong_range_m), 0.0, weights)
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


def _wrong_ranges(design: Floats, residual_m: Floats, limit_m: float) -> Flags:
    """Those that no position explains, or that stand out alone from ranges which bear out the given one."""
    residual_m = residual_m - row_median(residual_m)[:, None]
    size_m = np.abs(residual_m)
    # Trimming a noisy receiver's ranges would make it look better than it is, and so its position worse.
    limit_m = max(limit_m, _STANDS_OUT * overall_median(size_m))
    standing_out = size_m > np.maximum(_STANDS_OUT * row_median(size_m), limit_m)[:, None]
    standing_out &= standing_out.sum(axis=1, keepdims=True) == 1
    residual_m[standing_out] = np.nan
    unexplained = outliers(design, residual_m, np.full(len(design), limit_m))
    singled_out = (np.isfinite(residual_m) & ~unexplained).any(axis=1, keepdims=True)
    return np.asarray(standing_out | unexplained & singled_out)

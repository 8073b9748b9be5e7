"""Carrier smoothing of a whole file (B-3.6.5.1), restarted at gaps and cycle slips and carried over clock jumps."""

from dataclasses import dataclass

import numpy as np

from gbas_ref.batch.fits import applied, geometry, projections
from gbas_ref.batch.smoothing import smoothed
from gbas_ref.gnss.arrays import Flags, Floats, Integers, changes, row_median
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import Satellites, ephemeris_steps_m, ranges
from gbas_ref.gnss.positions import elevations_deg, geodetic, nominal_troposphere_m
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S

GAP_INTERVALS = 1.5
CLOCK_JUMP_M = 30.0
CODE_JUMP_M = 10.0
# The atmosphere and the satellite clocks wander, so a slip must be larger to be seen at a slower rate.
SLIP_M, SLIP_M_PER_S = 0.1, 0.01
LOWEST_SLIP_TEST_DEG = 4


@dataclass(frozen=True, eq=False)
class Track:
    """`age_s` is the time since each filter started. Events are counted over the file."""

    smoothed_m: Floats
    age_s: Floats
    gaps: int
    clock_jumps: int
    slips: int


def track(observations: Observations, carrier_misfit: Flags, head_start_s: float = 0.0) -> Track:
    """`carrier_misfit` marks the slips that the file does not flag: see `find_slips`.

    With a head start of one interval, a filter starts as a running mean, as the reference station's does.
    """
    interval_s = changes(observations.time_s)
    gap = interval_s > GAP_INTERVALS * observations.interval_s
    divergence_m = observations.code_m - observations.carrier_m
    step_m = changes(divergence_m)
    followed = np.isfinite(step_m) & ~gap[:, None]
    slipped = followed & (observations.lost_lock | carrier_misfit)
    step_m[~followed | slipped] = np.nan

    # Some receivers step their clock in the code and not in the carrier, or the other way round.
    common_m = row_median(step_m)
    jump_m = np.where(np.abs(common_m) > CLOCK_JUMP_M, common_m, 0.0)
    divergence_m -= np.cumsum(jump_m)[:, None]

    # Either the code or the carrier is wrong here, so the sample is not used to start again.
    wild = np.abs(step_m - jump_m[:, None]) > CODE_JUMP_M
    divergence_m[wild] = np.nan
    continues = np.isfinite(changes(divergence_m)) & followed & ~slipped
    smoothed_m, age_s = smoothed(observations.time_s, divergence_m, continues, LONG_SMOOTHING_S, head_start_s)
    smoothed_m += observations.code_m - divergence_m
    jumps = (jump_m != 0) | _whole_clock_jumps(observations)
    return Track(smoothed_m, age_s, int(gap.sum()), int(jumps.sum()), int((slipped | wild).sum()))


def _whole_clock_jumps(observations: Observations) -> Flags:
    """Steps of about a millisecond in code and carrier alike. The filter needs no help with these."""
    rate_m_s = row_median(changes(observations.code_m)) / changes(observations.time_s)
    surge_m = changes(rate_m_s) * changes(observations.time_s)
    return (np.abs(surge_m) > 1e5) & (np.abs(rate_m_s) > np.abs(np.roll(rate_m_s, 1)))


def find_slips(
    observations: Observations, navigation: Navigation, chosen: Integers, satellites: Satellites, antenna_m: Floats
) -> Flags:
    """Where a carrier's change since the last epoch does not fit the others'.

    `antenna_m` is one surveyed position, or a rough one for each epoch of a receiver that may move.
    """
    time_s = observations.time_s
    range_m, directions = ranges(satellites.position_m, antenna_m[..., None, :])
    elevation_deg = elevations_deg(directions, antenna_m)
    modelled_m = range_m - satellites.clock_m + nominal_troposphere_m(elevation_deg, geodetic(antenna_m)[2])
    change_m = changes(observations.carrier_m - modelled_m)
    change_m += ephemeris_steps_m(navigation, np.roll(chosen, 1, axis=0), chosen, time_s, antenna_m)
    change_m[observations.lost_lock | ~(elevation_deg >= LOWEST_SLIP_TEST_DEG)] = np.nan
    change_m -= row_median(change_m)[:, None]
    limit_m = SLIP_M + SLIP_M_PER_S * changes(time_s)
    if antenna_m.ndim == 1:
        return np.abs(change_m) > limit_m[:, None]
    return _misfits(geometry(directions), change_m, limit_m)


def _misfits(design: Floats, change_m: Floats, limit_m: Floats) -> Flags:
    """Leaves out the worst until the rest fit a motion. With too few to tell which is wrong, all are suspect."""
    unknowns = design.shape[-1]
    fitting = np.isfinite(change_m)
    epochs = np.flatnonzero(fitting.sum(axis=1) > unknowns)
    while len(epochs):
        used, rows = fitting[epochs], design[epochs]
        projection = projections(rows, used * 1.0)
        residual_m = change_m[epochs] - (rows @ applied(projection, change_m[epochs])[..., None])[..., 0]
        redundancy = np.maximum(1 - np.einsum("esk,eks->es", rows, projection), 1e-3)
        misfit_m = np.nan_to_num(np.where(used, np.abs(residual_m) / np.sqrt(redundancy), 0.0))
        failed = misfit_m.max(axis=1) > limit_m[epochs]
        undecided = failed & (used.sum(axis=1) == unknowns + 1)
        fitting[epochs[failed], misfit_m[failed].argmax(axis=1)] = False
        fitting[epochs[undecided]] = False
        epochs = epochs[failed & ~undecided]
    return np.isfinite(change_m) & ~fitting

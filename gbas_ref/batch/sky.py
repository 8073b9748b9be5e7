"""Where one receiver's satellites were, and which of its ranges, carriers and time tags do not fit the rest."""

from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from gbas_ref.batch.fits import geometry, outliers
from gbas_ref.batch.reasons import Reason, Reasons, first_reasons
from gbas_ref.batch.stand_alone import checked_positions_m, stand_alone_positions_m
from gbas_ref.batch.time_tags import tag_errors_s
from gbas_ref.batch.tracking import mended_code_m
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers, batches, changes, compact, overall_median, row_median
from gbas_ref.gnss.navigation import NONE, Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import Satellites, ephemeris_steps_m, ranges, satellites_at_transmission
from gbas_ref.gnss.positions import azimuths_deg, elevations_deg, geodetic, nominal_troposphere_m
from gbas_ref.gnss.satellites import COLUMNS, GLONASS
from gbas_ref.protocols.projection import UNKNOWNS

# The atmosphere and the satellite clocks wander, so a slip must be larger to be seen at a slower rate.
SLIP_M, SLIP_M_PER_S = 0.1, 0.01
LOWEST_SLIP_TEST_DEG = 4

_DOUBTFUL_RANGE_M, _CLEAR_OF_HORIZON_DEG = 20.0, 10
_MOST_RUNS, _LONGEST_RUN_S, _SEVERAL = 200, 120, 3


class Sky(NamedTuple):
    """`excess_m` is the code less the range from the ephemeris, with the satellite's clock out and the receiver's in.

    `position_m` is the surveyed position, or else a stand-alone one, which is NaN where there is none.
    """

    position_m: Floats
    elevation_deg: Floats
    azimuth_deg: Floats
    excess_m: Floats
    misfit: Flags
    slips: Flags


class Viewpoint(NamedTuple):
    """A receiver is at `antenna_m` if that is `surveyed`, and otherwise somewhere around it."""

    antenna_m: Floats
    surveyed: bool
    misfit_limit_m: float

    def positions_m(self, satellites: Satellites, code_m: Floats) -> tuple[Floats, Flags]:
        """One for each epoch, and the GPS ranges that it had to do without."""
        if self.surveyed:
            return np.tile(self.antenna_m, (len(code_m), 1)), np.zeros((len(code_m), PRNS), bool)
        return checked_positions_m(satellites, code_m, self.antenna_m, self.misfit_limit_m)


def observed_sky(
    observations: Observations, navigation: Navigation, viewpoint: Viewpoint, ephemeris_time_s: Floats
) -> tuple[Observations, Sky, Flags]:
    """The measurements without each epoch whose time tag they contradict, their sky, and the epochs kept."""
    sky = _sky(observations, navigation, viewpoint, ephemeris_time_s)
    wrong = _lone_wrong_tags(sky) | _tags_against_ranges(observations, navigation, viewpoint, sky)
    wrong |= _tags_against_carriers(observations, navigation, viewpoint, sky, ephemeris_time_s, wrong)
    wrong &= ~wrong.all()
    if wrong.any():
        observations = observations.without_epochs(wrong, "its measurements do not fit its time tag")
        sky = _sky(observations, navigation, viewpoint, ephemeris_time_s[~wrong])
    return observations, sky, ~wrong


def unusable(observations: Observations, navigation: Navigation, time_s: Floats, sky: Sky, mask_deg: float) -> Reasons:
    """The reasons that a reference receiver and a rover have in common."""
    held = navigation.held(time_s)
    return first_reasons(
        {
            Reason.NOT_TRACKED: np.isnan(observations.code_m),
            Reason.NO_EPHEMERIS: held == NONE,
            Reason.UNHEALTHY: ~navigation.issues.healthy[held],
            Reason.MISFIT: sky.misfit & ~(np.abs(sky.elevation_deg) < mask_deg),
            Reason.BELOW_MASK: sky.elevation_deg < mask_deg,
            Reason.NO_CARRIER: np.isnan(observations.carrier_m),
        }
    )


def receiver_clocks_m(excess_m: Floats) -> Floats:
    """For each measurement, from the GPS ranges. GLONASS has its own time, and its own delay in the receiver."""
    clock_m = np.repeat(row_median(excess_m[:, :PRNS])[:, None], excess_m.shape[1], axis=1)
    clock_m[:, COLUMNS[GLONASS]] += overall_median((excess_m - clock_m)[:, COLUMNS[GLONASS]])
    return clock_m


def _sky(observations: Observations, navigation: Navigation, viewpoint: Viewpoint, ephemeris_time_s: Floats) -> Sky:
    code_m, whole = mended_code_m(observations), None
    for rows in batches(len(code_m)):
        # A carrier's change needs the epoch before.
        wider = slice(max(rows.start - 1, 0), rows.stop)
        chosen = navigation.in_use(ephemeris_time_s[wider])
        part = _sky_of_batch(observations.rows(wider), code_m[wider], navigation, chosen, viewpoint)
        whole = whole or Sky._make(np.empty((len(code_m), *each.shape[1:]), each.dtype) for each in part)
        for array, own in zip(whole, part, strict=True):
            array[rows] = own[rows.start - wider.start :]
    assert whole
    return whole


def _sky_of_batch(
    observations: Observations, code_m: Floats, navigation: Navigation, chosen: Integers, viewpoint: Viewpoint
) -> Sky:
    time_s = observations.time_s
    satellites = satellites_at_transmission(navigation, chosen, time_s, code_m)
    position_m, left_out = viewpoint.positions_m(satellites, code_m)
    located = np.isfinite(position_m[:, 0])
    near_m = viewpoint.antenna_m
    if not viewpoint.surveyed and located.any():
        near_m = np.column_stack([np.interp(time_s, time_s[located], each[located]) for each in position_m.T])
    range_m, directions = ranges(satellites.position_m, near_m[..., None, :])
    range_m -= satellites.clock_m
    elevation_deg, excess_m = elevations_deg(directions, near_m), code_m - range_m
    misfit = located[:, None] & (np.abs(excess_m - receiver_clocks_m(excess_m)) > viewpoint.misfit_limit_m)
    misfit[:, :PRNS] |= left_out

    change_m = changes(observations.carrier_m - range_m - nominal_troposphere_m(elevation_deg, geodetic(near_m)[2]))
    change_m += ephemeris_steps_m(navigation, np.roll(chosen, 1, axis=0), chosen, time_s, near_m)
    change_m[observations.lost_lock | misfit | ~(elevation_deg >= LOWEST_SLIP_TEST_DEG)] = np.nan
    change_m -= row_median(change_m)[:, None]
    limit_m = SLIP_M + SLIP_M_PER_S * changes(time_s)
    if viewpoint.surveyed:
        slips = np.abs(change_m) > limit_m[:, None]
    else:
        slips = _slips_of_a_rover(geometry(directions), change_m, limit_m)
        if located.any():
            fitting_m = np.where(misfit, np.nan, excess_m)
            position_m = stand_alone_positions_m(fitting_m, directions, near_m, time_s, navigation.ionosphere)
    angles_deg = compact(elevation_deg), compact(azimuths_deg(directions, near_m))
    return Sky(position_m, *angles_deg, observations.code_m - range_m, misfit, slips)


def _slips_of_a_rover(design: Floats, change_m: Floats, limit_m: Floats) -> Flags:
    """Where several carriers misfit, some five can be found that fit by chance, so those five are not trusted."""
    slips, tested = outliers(design, change_m, limit_m), np.isfinite(change_m)
    by_chance = (slips.sum(axis=1) >= _SEVERAL) & ((tested & ~slips).sum(axis=1) <= UNKNOWNS + 1)
    return np.asarray(slips | tested & by_chance[:, None])


def _tags_against_ranges(observations: Observations, navigation: Navigation, viewpoint: Viewpoint, sky: Sky) -> Flags:
    """However long the run of them. Only epochs with two doubtful ranges are tried."""
    wrong = np.zeros(len(observations.time_s), bool)
    for rows in batches(len(wrong)):
        excess_m = np.where(sky.elevation_deg[rows, :PRNS] > _CLEAR_OF_HORIZON_DEG, sky.excess_m[rows, :PRNS], np.nan)
        doubtful = np.abs(excess_m - row_median(excess_m)[:, None]) > _DOUBTFUL_RANGE_M
        if len(tried := rows.start + np.flatnonzero(doubtful.sum(axis=1) > 1)):
            wrong[tried] = tag_errors_s(observations.rows(tried), navigation, viewpoint.antenna_m) != 0
    return wrong


def _tags_against_carriers(
    observations: Observations,
    navigation: Navigation,
    viewpoint: Viewpoint,
    sky: Sky,
    ephemeris_time_s: Floats,
    known: Flags,
) -> Flags:
    """Runs that most carriers seem to slip into and out of, though they run on unbroken from one side to the other."""
    time_s, wrong = observations.time_s, known.copy()
    breaks = np.flatnonzero(_most(sky, sky.slips | sky.misfit)[1:]) + 1
    for first, end in islice(pairwise(breaks.tolist()), _MOST_RUNS):
        if (
            not (wrong[first - 1] or wrong[end] or wrong[first:end].all())
            and time_s[end] - time_s[first] <= _LONGEST_RUN_S
        ):
            sides = np.array([first - 1, end])
            across = _sky(observations.rows(sides), navigation, viewpoint, ephemeris_time_s[sides])
            tested = np.isfinite(observations.carrier_m[sides]).all(axis=0) & ~observations.lost_lock[end]
            broken = across.slips[1] | across.misfit.any(axis=0)
            wrong[first:end] |= 2 * (tested & ~broken & sky.slips[first]).sum() > sky.slips[first].sum()
    return wrong


def _most(sky: Sky, spoilt: Flags) -> Flags:
    measured = np.isfinite(sky.excess_m).sum(axis=1)
    return np.asarray((measured > UNKNOWNS) & (2 * spoilt.sum(axis=1) >= measured))


def _lone_wrong_tags(sky: Sky) -> Flags:
    """A large error spoils most of the ranges. A small one spoils most of the carriers' changes, there and back."""
    ranges_wrong, carriers_wrong = (np.pad(_most(sky, each), 1) for each in (sky.misfit, sky.slips))
    if len(sky.misfit) > 2:
        # The first epoch has no change there, and the last none back.
        carriers_wrong[[1, -1]] = carriers_wrong[2] & ~carriers_wrong[3], True
    lone = ranges_wrong[1:-1] & ~ranges_wrong[:-2] & ~ranges_wrong[2:]
    return np.asarray(lone | carriers_wrong[1:-1] & carriers_wrong[2:] & ~carriers_wrong[:-2])

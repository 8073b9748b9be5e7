"""One reference receiver's file, turned into preliminary corrections (B-3.6.7.2.2.3)."""

from dataclasses import dataclass

import numpy as np

from gbas_ref.batch.inputs import FileSummary, check_navigation_covers
from gbas_ref.batch.survey import check_position
from gbas_ref.batch.tracking import find_slips, track
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Floats, changes, row_median
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import ephemeris_steps_m, ranges, satellites_at_transmission
from gbas_ref.gnss.positions import elevations_deg, geodetic
from gbas_ref.ground.schedule import FRAME_S

# Receivers that do not steer their clocks stamp epochs some milliseconds off the second.
CLOCK_SLACK_S = 0.05
LOWEST_HEIGHT_M, HIGHEST_HEIGHT_M = -1000, 9000


@dataclass(frozen=True, eq=False)
class Reference:
    """A row for each frame that has a new measurement. Corrections hold the receiver's clock; their rates do not."""

    summary: FileSummary
    antenna_m: Floats
    frame_s: Floats
    correction_m: Floats
    rate_m_s: Floats
    age_s: Floats
    elevation_deg: Floats


def reference_from(observations: Observations, antenna_m: Floats, navigation: Navigation) -> Reference:
    height_m = float(geodetic(antenna_m)[2])
    if not LOWEST_HEIGHT_M <= height_m <= HIGHEST_HEIGHT_M:
        raise InputError("its reference position is not on the ground; give ECEF X,Y,Z in metres", observations.path)
    time_s = observations.time_s
    frame_s = np.ceil((time_s - CLOCK_SLACK_S) / FRAME_S) * FRAME_S
    chosen = navigation.in_use(frame_s)
    check_navigation_covers(observations, navigation, chosen)
    satellites = satellites_at_transmission(navigation, chosen, time_s, observations.code_m)
    check_position(observations, navigation, chosen, satellites, antenna_m)
    slips = find_slips(observations, navigation, chosen, satellites, antenna_m)
    tracked = track(observations, slips, head_start_s=observations.interval_s)

    range_m, directions = ranges(satellites.position_m, antenna_m)
    correction_m = range_m - satellites.clock_m - tracked.smoothed_m
    steps_m = ephemeris_steps_m(navigation, np.roll(chosen, 1, axis=0), chosen, time_s, antenna_m)
    moved_m = np.where(tracked.age_s > 0, changes(correction_m) - steps_m, np.nan)
    rate_m_s = np.nan_to_num((moved_m - row_median(moved_m)[:, None]) / changes(time_s)[:, None])

    newest = np.diff(frame_s, append=np.inf) > 0
    rows = (frame_s, correction_m, rate_m_s, tracked.age_s, elevations_deg(directions, antenna_m))
    return Reference(FileSummary.of(observations, tracked), antenna_m, *(each[newest] for each in rows))

"""One reference receiver's file, turned into monitored preliminary corrections: the twin of `ground.tracking`."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG
from gbas_ref.batch.inputs import FileSummary, check_observations
from gbas_ref.batch.reasons import Reason, Reasons, exclusions_of, first_reasons
from gbas_ref.batch.sky import Sky, Viewpoint, observed_sky, unusable
from gbas_ref.batch.smoothing import divergence_rates_m_s, since_s
from gbas_ref.batch.survey import check_position
from gbas_ref.batch.tracking import Track, track
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Flags, Floats, changes, compact, row_median
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import ephemeris_steps_m
from gbas_ref.gnss.positions import geodetic
from gbas_ref.ground.schedule import FRAME_S
from gbas_ref.ground.settings import Settings
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S

# Receivers that do not steer their clocks stamp epochs some milliseconds off the second.
CLOCK_SLACK_S = 0.05
LOWEST_HEIGHT_M, HIGHEST_HEIGHT_M = -1000, 9000
MOST_MISALIGNED_S = 1.0


class Signals(NamedTuple):
    """What only the report needs."""

    azimuth_deg: Floats
    cn0_db_hz: Floats | None
    code_minus_carrier_m: Floats


@dataclass(frozen=True, eq=False)
class Reference:
    """A row for each frame that has a new measurement. Each row of corrections has an offset of its own.

    `correction_m` is NaN only where there is no plausible one; `reasons` says which of the others are not trusted.
    Only a FAST D station has the 30 s values, and only its first receiver the `signals`.
    """

    summary: FileSummary
    antenna_m: Floats
    frame_s: Floats
    reasons: Reasons
    age_s: Floats
    elevation_deg: Floats
    correction_m: Floats
    rate_m_s: Floats
    correction_30_m: Floats | None = None
    rate_30_m_s: Floats | None = None
    signals: Signals | None = None


def reference_from(
    observations: Observations,
    antenna_m: Floats,
    navigation: Navigation,
    settings: Settings,
    first_frames_s: Floats | None = None,
) -> Reference:
    """A receiver whose epochs are a fraction of a second from the first receiver's is carried to those by its rates."""
    if not LOWEST_HEIGHT_M <= float(geodetic(antenna_m)[2]) <= HIGHEST_HEIGHT_M:
        raise InputError("its reference position is not on the ground; give ECEF X,Y,Z in metres", observations.path)
    check_observations(observations, navigation, antenna_m)
    check_position(observations, navigation, antenna_m)
    frame_s = _frames_s(observations.time_s, first_frames_s)
    limits = settings.thresholds
    observations, sky, kept = observed_sky(
        observations, navigation, Viewpoint(antenna_m, True, limits.correction_m), frame_s
    )
    frame_s = frame_s[kept]
    tracked = track(observations, sky.slips, settings.longest_gap_s, limits.code_step_m, coasts=False)
    reasons = unusable(observations, navigation, frame_s, sky, max(settings.mask_deg, LOWEST_ELEVATION_DEG))
    plausible = (reasons == Reason.USED) & ~tracked.wild
    age_s = compact(since_s(tracked.time_s, ~tracked.continues))
    reasons = _monitored(reasons, tracked, age_s, settings)

    rows = (np.diff(frame_s, append=np.inf) > 0) & np.isfinite(sky.excess_m).any(axis=1)
    chosen = navigation.in_use(frame_s)
    steps_m = compact(ephemeris_steps_m(navigation, np.roll(chosen, 1, axis=0), chosen, tracked.time_s, antenna_m))
    del chosen
    corrections = [
        each[rows]
        for smoothing_s in (LONG_SMOOTHING_S, SHORT_SMOOTHING_S)[: 1 + settings.fast_d]
        for each in _corrections(observations, sky, tracked, smoothing_s, steps_m, frame_s, plausible)
    ]
    signals = None
    if first_frames_s is None:
        cn0_db_hz = None if observations.cn0_db_hz is None else observations.cn0_db_hz[rows]
        signals = Signals(sky.azimuth_deg[rows], cn0_db_hz, tracked.code_minus_carrier_m()[rows])
    summary = FileSummary.of(observations, tracked, exclusions_of(tracked.time_s, reasons))
    own = (frame_s[rows], reasons[rows], age_s[rows], sky.elevation_deg[rows])
    return Reference(summary, antenna_m, *own, *corrections, signals=signals)  # type: ignore[misc, arg-type]


def _frames_s(time_s: Floats, first_frames_s: Floats | None) -> Floats:
    frame_s: Floats = np.ceil((time_s - CLOCK_SLACK_S) / FRAME_S) * FRAME_S
    if first_frames_s is None or 2 * np.isin(frame_s, first_frames_s).sum() >= min(len(frame_s), len(first_frames_s)):
        return frame_s
    nearest = np.searchsorted((first_frames_s[1:] + first_frames_s[:-1]) / 2, time_s)
    close = np.abs(first_frames_s[nearest] - time_s) < MOST_MISALIGNED_S
    shifts_s, counts = np.unique((first_frames_s[nearest] - frame_s)[close], return_counts=True)
    return frame_s + shifts_s[counts.argmax()] if close.any() else frame_s


def _corrections(
    observations: Observations,
    sky: Sky,
    tracked: Track,
    smoothing_s: float,
    steps_m: Floats,
    frame_s: Floats,
    plausible: Flags,
) -> tuple[Floats, Floats]:
    """B-3.6.7.2.2.3, and rates that are free of the receiver's clock and of changes of ephemeris."""
    correction_m = -tracked.smoothing_m(smoothing_s, head_start_s=observations.interval_s)[0] - sky.excess_m
    moved_m = changes(correction_m) - steps_m
    moved_m[~tracked.continues] = np.nan
    moved_m -= row_median(moved_m)[:, None]
    rate_m_s = np.nan_to_num(compact(moved_m / changes(tracked.time_s)[:, None]))
    correction_m[~plausible] = np.nan
    correction_m -= row_median(correction_m)[:, None]
    return compact(correction_m) + rate_m_s * compact(frame_s - tracked.time_s)[:, None], rate_m_s


def _monitored(reasons: Reasons, tracked: Track, age_s: Floats, settings: Settings) -> Reasons:
    """The monitors of `gbas_ref.ground.monitors`, each of which holds a source back for the quarantine."""
    limits, time_s = settings.thresholds, tracked.time_s
    gain = -np.expm1(-changes(time_s) / limits.divergence_time_constant_s)[:, None]
    diverging = (
        np.abs(divergence_rates_m_s(time_s, tracked.divergence_m, tracked.continues, gain)) > limits.divergence_m_s
    )
    alarms = {Reason.STEP: tracked.wild | tracked.slipped, Reason.DIVERGENCE: diverging}
    in_view = (reasons == Reason.USED) | (reasons == Reason.MISFIT)
    reasons = first_reasons({why: since_s(time_s, each) < limits.quarantine_s for why, each in alarms.items()}, reasons)
    failed = 2 * (in_view & (reasons != Reason.USED)).sum(axis=1) > in_view.sum(axis=1)
    return first_reasons(
        {Reason.RECEIVER_FAILED: failed[:, None], Reason.SETTLING: age_s < settings.settling_s}, reasons
    )

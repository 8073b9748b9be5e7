"""The rover's smoothed ranges, and what its own checks say of them: the twin of `gbas_ref.airborne.tracking`."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gbas_ref.airborne.settings import Settings, StartUpSettings
from gbas_ref.batch.inputs import FileSummary
from gbas_ref.batch.reasons import Reason, Reasons, first_reasons
from gbas_ref.batch.sky import Viewpoint, observed_sky, unusable
from gbas_ref.batch.smoothing import divergence_rates_m_s, intervals_s, since_s
from gbas_ref.batch.tracking import Track, track
from gbas_ref.gnss.arrays import EPOCHS_A_BATCH, Flags, Floats, changes, compact, row_median
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.positions import local_axes
from gbas_ref.gnss.satellites import COLUMNS, NAMES, SBAS
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S

# An assumption: the code of a settled receiver does not stay so far to one side of its smoothed range.
_STILL_SETTLING_M = 2.0


class RoverTracks(NamedTuple):
    """A row for each epoch. `long_m` and `short_m` are the smoothed ranges less the code."""

    time_s: Floats
    code_m: Floats
    long_m: Floats
    short_m: Floats
    age_s: Floats
    young: Flags
    unsettled_m: Floats
    reasons: Reasons
    elevation_deg: Floats
    azimuth_deg: Floats
    cn0_db_hz: Floats
    code_minus_carrier_m: Floats
    stand_alone_m: Floats
    speed_m_s: Floats

    def rows(self, rows: np.ndarray | slice) -> "RoverTracks":
        return RoverTracks(*(each[rows] for each in self))  # type: ignore[arg-type]


def track_rover(
    rover: Observations, navigation: Navigation, viewpoint: Viewpoint, settings: Settings
) -> tuple[RoverTracks, FileSummary]:
    rover, sky, _ = observed_sky(rover, navigation, viewpoint, rover.time_s)
    time_s, gast_d = rover.time_s, "D" in settings.service_types
    reasons = unusable(rover, navigation, time_s, sky, settings.elevation_mask_deg)
    fitting = replace(rover, code_m=np.where(sky.misfit, np.nan, rover.code_m)) if sky.misfit.any() else rover
    tracked = track(fitting, sky.slips, settings.max_gap_s, settings.slip_threshold_m, coasts=True)
    long_m, age_s = map(compact, tracked.smoothing_m(LONG_SMOOTHING_S))
    short_m = compact(tracked.smoothing_m(SHORT_SMOOTHING_S)[0])
    apart_m = np.abs(short_m - long_m)
    cold = _acquired_as_the_file_starts(tracked, long_m, age_s) & (reasons == Reason.USED).any(axis=0)
    young = _young(tracked, age_s, apart_m, cold, settings.start_up)
    lacks_model = (np.arange(age_s.shape[1]) >= COLUMNS[SBAS].start) & (settings.sigma_receiver_sbas_m is None)
    objections = {
        Reason.WILD_CODE: tracked.wild,
        Reason.MISFIT: sky.misfit,
        Reason.NO_ACCURACY_MODEL: lacks_model,
        Reason.DIVERGENCE: _diverged(tracked, settings) if gast_d else np.False_,
        Reason.SETTLING: age_s < settings.settling_s,
    }
    tracks = RoverTracks(
        time_s=time_s,
        code_m=rover.code_m,
        long_m=long_m,
        short_m=short_m if gast_d else long_m,
        age_s=age_s,
        young=young,
        unsettled_m=apart_m * young,
        reasons=first_reasons(objections, reasons),  # type: ignore[arg-type]
        elevation_deg=sky.elevation_deg,
        azimuth_deg=sky.azimuth_deg,
        cn0_db_hz=np.broadcast_to(np.nan, age_s.shape) if rover.cn0_db_hz is None else rover.cn0_db_hz,
        code_minus_carrier_m=tracked.code_minus_carrier_m(),
        stand_alone_m=sky.position_m,
        speed_m_s=_speeds_m_s(time_s, sky.position_m),
    )
    if names := ", ".join(NAMES[column] for column in np.flatnonzero(cold)):
        remark = f"The code of {names} is still settling as the file starts, so each counts as just acquired."
        rover = replace(rover, remarks=(*rover.remarks, remark))
    return tracks, FileSummary.of(rover, tracked)


def _acquired_as_the_file_starts(tracked: Track, long_m: Floats, age_s: Floats) -> Flags:
    """A receiver knows when it acquired a satellite, but RINEX does not say. The code then leaves its filter behind."""
    first = np.isfinite(age_s).any(axis=1).argmax()
    rows = slice(first, first + EPOCHS_A_BATCH)
    first_filter = np.cumsum(~tracked.continues[rows], axis=0) == 1
    first_filter &= (age_s[rows] >= SHORT_SMOOTHING_S) & (age_s[rows] < LONG_SMOOTHING_S)
    return np.asarray(np.abs(row_median(np.where(first_filter, long_m[rows], np.nan).T)) > _STILL_SETTLING_M)


def _young(tracked: Track, age_s: Floats, apart_m: Floats, cold: Flags, start_up: StartUpSettings) -> Flags:
    """Started after the receiver's first epoch, or `cold` in it, and not yet settled since."""
    first, rows = np.isfinite(age_s).any(axis=1).argmax(), np.arange(len(age_s), dtype=np.int32)[:, None]
    settled = (age_s >= start_up.young_s) & (apart_m <= start_up.settled_m)
    last_started, last_settled = (np.maximum.accumulate(each * rows) for each in (~tracked.continues, settled))
    return np.asarray((last_started > first) & (last_settled < last_started) | cold & (last_settled == 0))


def _diverged(tracked: Track, settings: Settings) -> Flags:
    """Barred from GAST D by the code-carrier divergence monitor."""
    time_s, limits = tracked.time_s, settings.monitors
    gain = np.minimum(intervals_s(time_s, np.isfinite(tracked.divergence_m)) / limits.divergence_time_constant_s, 1.0)
    rate_m_s = divergence_rates_m_s(time_s, tracked.divergence_m, tracked.continues, gain)
    return since_s(time_s, np.abs(rate_m_s) > limits.divergence_threshold_m_s) < limits.exclusion_s


def _speeds_m_s(time_s: Floats, position_m: Floats) -> Floats:
    """Horizontal. An epoch that has none of its own takes it from those around."""
    velocity_m_s = local_axes(position_m)[:, :2] @ (changes(position_m) / changes(time_s)[:, None])[..., None]
    speed_m_s = np.linalg.norm(velocity_m_s, axis=(1, 2))
    known = np.isfinite(speed_m_s)
    return np.asarray(np.interp(time_s, time_s[known], speed_m_s[known])) if known.any() else np.zeros(len(time_s))

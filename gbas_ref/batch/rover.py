"""The rover's file through the receiver: a position and its bounds, or the reason for none, at each epoch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gbas_ref.airborne.output import Alert
from gbas_ref.airborne.services import APPROACH_TIME_OUT_S
from gbas_ref.airborne.settings import Settings
from gbas_ref.batch.applicable import OUTPUT_DELAY_S, Source
from gbas_ref.batch.ephemerides import without_contradicted
from gbas_ref.batch.ephemeris_exclusion import LimitsAt, within_ephemeris_bounds
from gbas_ref.batch.inputs import FileSummary, check_observations
from gbas_ref.batch.monitors import Monitored, monitored
from gbas_ref.batch.reasons import Reason, Reasons, exclusions_of, first_reasons
from gbas_ref.batch.reception import ReceivedMessages
from gbas_ref.batch.references import CLOCK_SLACK_S
from gbas_ref.batch.rover_corrections import Corrected, Corrector
from gbas_ref.batch.rover_tracking import RoverTracks, track_rover
from gbas_ref.batch.series import SatelliteSeries
from gbas_ref.batch.sky import Viewpoint
from gbas_ref.batch.solution import Course, Fixes
from gbas_ref.batch.start_up import needless_young
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import EPOCHS_A_BATCH, Floats, Integers, batches, row_median, spread
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.positions import ecef_m
from gbas_ref.ground.settings import Thresholds
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.ranging_sources import Constellation

NOTHING_CORRECTED = "the station's messages hold no valid correction"


@dataclass(frozen=True, eq=False)
class Flight:
    """The epochs within the broadcast. `alerts` says why one has no fix, and is empty for one that has.

    `navigation` is without the ephemerides that the rover's ranges contradict.
    """

    summary: FileSummary
    service_type: ServiceType
    navigation: Navigation
    time_s: Floats
    fixes: Fixes
    alerts: np.ndarray
    received_ago_s: Floats
    speed_m_s: Floats
    stand_alone_m: Floats
    satellites: SatelliteSeries
    glonass_bias_m: float


class _Batch(NamedTuple):
    fixes: Fixes
    alerts: np.ndarray
    received_ago_s: Floats
    reasons: Reasons
    satellites: SatelliteSeries


def fly(
    rover: Observations,
    heard: ReceivedMessages,
    navigation: Navigation,
    course: Course,
    settings: Settings,
    surveyed_m: Floats | None = None,
    services: Sequence[LimitsAt] = (),
) -> Flight:
    """The service is GAST D if the settings have it, with no falling back. `surveyed_m` moves no position.

    A source is left out for its ephemeris bound where that makes one of the `services` available, the earliest first.
    """
    first = heard.type_2[0][1]
    viewpoint = Viewpoint(
        ecef_m(first.latitude_deg, first.longitude_deg, first.height_m), False, Thresholds().correction_m
    )
    check_observations(rover, navigation, viewpoint.antenna_m)
    navigation = without_contradicted(navigation, rover, viewpoint)
    corrector = Corrector(heard, navigation, course, settings)
    tracks, summary = track_rover(rover, navigation, viewpoint, settings)
    tracks = tracks.rows(_shared_epochs(tracks.time_s, rover, heard, corrector.source))
    if Constellation.GLONASS in settings.systems:
        corrector.calibrate(tracks.rows(spread(len(tracks.time_s), EPOCHS_A_BATCH)))

    barred_until_s = np.full(tracks.code_m.shape[1], -np.inf)
    parts = [
        _batch(tracks.rows(rows), corrector, barred_until_s, surveyed_m, services)
        for rows in batches(len(tracks.time_s))
    ]
    fixes, alerts, received_ago_s, reasons, satellites = zip(*parts, strict=True)
    return Flight(
        summary=replace(summary, exclusions=exclusions_of(tracks.time_s, np.concatenate(reasons))),
        service_type=corrector.service_type,
        navigation=navigation,
        time_s=tracks.time_s,
        fixes=Fixes(*map(np.concatenate, zip(*fixes, strict=True))),
        alerts=np.concatenate(alerts),
        received_ago_s=np.concatenate(received_ago_s),
        speed_m_s=tracks.speed_m_s,
        stand_alone_m=tracks.stand_alone_m,
        satellites=SatelliteSeries.joined(satellites),
        glonass_bias_m=corrector.glonass_bias_m,
    )


def _shared_epochs(time_s: Floats, rover: Observations, heard: ReceivedMessages, source: Source) -> slice:
    """From when the station has been acquired until its last message."""
    first_s, last_s = source.sets[:, 0].min(), source.sets[:, 0].max()
    acquired_s = max(first_s, min(received_s for received_s, _ in heard.type_2))
    epochs = np.flatnonzero((time_s + OUTPUT_DELAY_S >= acquired_s) & (time_s <= last_s + CLOCK_SLACK_S))
    if not len(epochs):
        spans = f"it runs from {rover.span}, and they from {span_text(first_s, last_s)}"
        raise InputError(f"does not overlap the corrections in time: {spans}", rover.path)
    return slice(epochs[0], epochs[-1] + 1)


def _batch(
    tracks: RoverTracks,
    corrector: Corrector,
    barred_until_s: Floats,
    surveyed_m: Floats | None,
    services: Sequence[LimitsAt],
) -> _Batch:
    solver, inputs, data, reasons, received_ago_s = corrected = corrector.corrected(tracks)
    whole = _with_bars(corrected, tracks.time_s, barred_until_s)
    fixes = solver.fixes(whole.solved)
    solved, reasons[:, solver.columns], alerts = within_ephemeris_bounds(solver, whole, fixes, tracks.time_s, services)
    if solved is not whole.solved:
        fixes = solver.fixes(solved)
    no_position = (fixes.sources == 0) & (alerts == "")
    alerts[no_position] = Alert.TOO_FEW_SOURCES.value
    alerts[no_position & np.isnan(data.correction_m).all(axis=1)] = NOTHING_CORRECTED
    all_misfit = np.isnan(tracks.stand_alone_m[:, 0]) & (reasons == Reason.MISFIT).any(axis=1)
    alerts[no_position & all_misfit] = Alert.RANGES_DISAGREE.value
    alerts[received_ago_s > APPROACH_TIME_OUT_S] = Alert.MESSAGE_LOSS.value
    for alert, applies in corrector.station_alerts(tracks.time_s, fixes.distance_m).items():
        alerts[applies] = alert.value
    for values in fixes:
        values[alerts != ""] = 0 if values is fixes.sources else np.nan
    reasons = first_reasons({Reason.NO_POSITION: (alerts != "")[:, None]}, reasons)

    error_m = None
    if surveyed_m is not None:
        excess_m = solver.excesses_m(
            inputs._replace(range_m=inputs.range_m - inputs.difference_m), np.tile(surveyed_m, (len(reasons), 1))
        )[0]
        error_m = _widened(excess_m.T - row_median(excess_m.T)[:, None], solver.columns, reasons.shape)
        error_m[data.reasons != Reason.USED] = np.nan
    satellites = SatelliteSeries.of(
        tracks.time_s,
        reasons,
        data.b_m,
        **{name: getattr(tracks, name) for name in SatelliteSeries._fields[4:] if name in tracks._fields},
        code_noise_m=-tracks.long_m,
        correction_m=data.correction_m,
        rrc_m_s=data.rrc_m_s,
        sigma_pr_gnd_m=data.sigma_m,
        residual_m=_widened(solved.residual_m.T, solver.columns, reasons.shape),
        error_m=error_m,
    )
    return _Batch(fixes, alerts, received_ago_s, reasons, satellites)


def _with_bars(corrected: Corrected, time_s: Floats, barred_until_s: Floats) -> Monitored:
    """A source that DSIGMA singles out is barred from then on, so the later epochs are solved again without it."""
    solver, inputs = corrected.solver, corrected.inputs
    barred = time_s[:, None] < barred_until_s[solver.columns]
    while True:
        reasons = first_reasons({Reason.DSIGMA: barred}, corrected.reasons[:, solver.columns])
        waiting = needless_young(solver.settings, reasons == Reason.USED, inputs.young)
        result = monitored(solver, inputs, first_reasons({Reason.YOUNG: waiting}, reasons))
        singled_out = (result.reasons == Reason.DSIGMA) & ~barred
        later = np.zeros(barred.shape, bool)
        for row, source in np.argwhere(singled_out).tolist():
            until_s, column = time_s[row] + solver.settings.monitors.exclusion_s, solver.columns[source]
            if until_s > barred_until_s[column] and not later[row].any():
                barred_until_s[column], later[row + 1 :, source] = until_s, time_s[row + 1 :] < until_s
        if not later.any():
            return result
        barred |= later


def _widened(values: Floats, columns: Integers, shape: tuple[int, ...]) -> Floats:
    whole = np.full(shape, np.nan)
    whole[:, columns] = values
    return whole

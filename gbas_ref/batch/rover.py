"""The rover's file through the receiver: a position and its bounds, or the reason for none, at each epoch."""

from dataclasses import dataclass

import numpy as np

from gbas_ref.airborne.output import Alert
from gbas_ref.airborne.services import USABLE_GCIDS
from gbas_ref.airborne.settings import Settings
from gbas_ref.batch.applicable import OUTPUT_DELAY_S, Source, in_force
from gbas_ref.batch.fits import rough_positions_m
from gbas_ref.batch.inputs import FileSummary, check_navigation_covers
from gbas_ref.batch.reception import ReceivedMessages
from gbas_ref.batch.references import CLOCK_SLACK_S
from gbas_ref.batch.solution import Course, Fixes, Solver
from gbas_ref.batch.tracking import Track, find_slips, track
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Flags, Floats, changes
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import satellites_at_transmission
from gbas_ref.gnss.positions import ecef_m, local_axes
from gbas_ref.vdb.messages import Type2

_EPOCHS_A_BATCH = 2048


@dataclass(frozen=True, eq=False)
class Flight:
    """The epochs within the broadcast. `alerts` says why one has no fix, and is empty for one that has."""

    summary: FileSummary
    time_s: Floats
    fixes: Fixes
    alerts: np.ndarray
    speed_m_s: Floats
    crc_mismatches: tuple[int, ...]


def fly(
    rover: Observations, heard: ReceivedMessages, navigation: Navigation, course: Course, settings: Settings
) -> Flight:
    source = Source(heard.corrections, navigation, settings)
    epochs = _shared_epochs(rover, heard, source)
    first = heard.type_2[0][1]
    tracked, rough_m = _tracked(rover, navigation, ecef_m(first.latitude_deg, first.longitude_deg, first.height_m))
    velocity_m_s = local_axes(rough_m)[:, :2] @ (changes(rough_m) / changes(rover.time_s)[:, None])[..., None]
    speed_m_s = np.linalg.norm(velocity_m_s, axis=(1, 2))
    speed_m_s = np.nan_to_num(np.where(np.isnan(speed_m_s), np.roll(speed_m_s, -1), speed_m_s))

    batches, alerts, mismatched = [], [], set[int]()
    for rows in np.split(epochs, range(_EPOCHS_A_BATCH, len(epochs), _EPOCHS_A_BATCH)):
        time_s = rover.time_s[rows]
        data, type_2 = source.at(time_s), in_force(heard.type_2, time_s)
        satellites = satellites_at_transmission(navigation, data.ephemeris, time_s, rover.code_m[rows])
        designator = settings.accuracy_designator
        solver = Solver(satellites, tracked.smoothed_m[rows], data, type_2, speed_m_s[rows], course, designator)
        batches.append(solver.fixes(rough_m[rows]))
        alerts.append(_alerts(batches[-1], data.current, type_2))
        mismatched.update((np.flatnonzero(data.crc_mismatch.any(axis=0)) + 1).tolist())
    fixes, why = Fixes(*map(np.concatenate, zip(*batches, strict=True))), np.concatenate(alerts)
    for values in fixes:
        values[why != ""] = 0 if values is fixes.sources else np.nan
    summary = FileSummary.of(rover, tracked)
    return Flight(summary, rover.time_s[epochs], fixes, why, speed_m_s[epochs], tuple(sorted(mismatched)))


def _shared_epochs(rover: Observations, heard: ReceivedMessages, source: Source) -> np.ndarray:
    """From when the station has been acquired until its last message."""
    first_s, last_s = source.sets[:, 0].min(), source.sets[:, 0].max()
    acquired_s = max(first_s, min(received_s for received_s, _ in heard.type_2))
    epochs = np.flatnonzero((rover.time_s + OUTPUT_DELAY_S >= acquired_s) & (rover.time_s <= last_s + CLOCK_SLACK_S))
    if not len(epochs):
        spans = f"it runs from {rover.span}, and they from {span_text(first_s, last_s)}"
        raise InputError(f"does not overlap the corrections in time: {spans}", rover.path)
    return epochs


def _tracked(rover: Observations, navigation: Navigation, station_m: Floats) -> tuple[Track, Floats]:
    chosen = navigation.in_use(rover.time_s)
    check_navigation_covers(rover, navigation, chosen)
    satellites = satellites_at_transmission(navigation, chosen, rover.time_s, rover.code_m)
    rough_m = rough_positions_m(satellites, rover.code_m, station_m)
    return track(rover, find_slips(rover, navigation, chosen, satellites, rough_m)), rough_m


def _alerts(fixes: Fixes, current: Flags, type_2: list[Type2]) -> np.ndarray:
    """B-3.6.8.3.1.4, B-3.6.8.3.1.8.2.1 and B-3.6.8.3.4."""
    limits_km = [each.additional_block_1 and each.additional_block_1.max_use_distance_km for each in type_2]
    reasons = {
        Alert.TOO_FEW_SOURCES: fixes.sources == 0,
        Alert.BEYOND_D_MAX: fixes.distance_m >= 1000 * np.array(limits_km, dtype=float),
        Alert.MESSAGE_LOSS: ~current,
        Alert.GCID: np.array([each.gcid not in USABLE_GCIDS for each in type_2]),
    }
    alerts = np.full(len(current), "", dtype=object)
    for alert, applies in reasons.items():
        alerts[applies] = alert.value
    return alerts

"""A whole evaluation, from the files to the figures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gbas_ref.airborne.approach import ApproachPath
from gbas_ref.airborne.settings import Settings as ReceiverSettings
from gbas_ref.analysis.evaluation.b_values import range_errors
from gbas_ref.analysis.evaluation.baselines import check_baselines
from gbas_ref.analysis.evaluation.broadcast_errors import BroadcastErrors, broadcast_errors
from gbas_ref.analysis.evaluation.performance import Errors, Guidance, errors_against, guidance, services
from gbas_ref.analysis.evaluation.selection import Selection
from gbas_ref.analysis.evaluation.site import SiteAccuracy, site_accuracy
from gbas_ref.analysis.evaluation.truth import Truth
from gbas_ref.batch.applicable import in_force
from gbas_ref.batch.ephemerides import with_jumps_distrusted, without_contradicted
from gbas_ref.batch.inputs import FileSummary
from gbas_ref.batch.reasons import Reason, first_reasons
from gbas_ref.batch.reception import ReceivedMessages, listen
from gbas_ref.batch.references import Reference, reference_from
from gbas_ref.batch.rover import Flight, fly
from gbas_ref.batch.series import SatelliteSeries
from gbas_ref.batch.sky import Viewpoint
from gbas_ref.batch.solution import Course
from gbas_ref.batch.station import Corrections, combine
from gbas_ref.batch.transmission import less_smoothed_m, sigma_pr_gnd_m, transmit
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS, Floats
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.ground.settings import Settings
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.messages import FasDataSet, Type2


@dataclass(frozen=True, eq=False)
class Ground:
    """The reference station on the user's receivers. With only one of them, there is no `site`.

    `against_stated` is the site against the one GAD that the user's own station broadcasts, where that is known.
    `navigation` is without the ephemerides that the station rejects. `satellites` are as its first receiver saw them.
    `least_compared_s` are the epochs with B values, for the receiver that has the fewest.
    """

    files: list[FileSummary]
    settings: Settings
    time_s: Floats
    interval_s: float
    screened_out: int
    site: SiteAccuracy | None
    bursts: list[TimedBurst]
    against_stated: SiteAccuracy | None
    glonass_site: SiteAccuracy | None
    glonass_biases_m: Floats
    navigation: Navigation
    satellites: SatelliteSeries | None
    least_compared_s: Floats


@dataclass(frozen=True, eq=False)
class Air:
    """`type_2` is the last that was broadcast. `gad_changes` if an earlier one named another accuracy curve."""

    message_type: int
    type_2: Type2
    flight: Flight
    truth: Truth | None
    errors: Errors | None
    guidance: Guidance | None
    broadcast_errors: BroadcastErrors | None
    gad_changes: bool


def evaluate_ground(
    receivers: Sequence[Sequence[Path]],
    navigation: Navigation,
    settings: Settings,
    selection: Selection,
    stated_gad: str | None = None,
    with_satellites: bool = True,
) -> Ground:
    """Each receiver is its observation files. The station broadcasts the GAD achieved, or else that of the settings."""
    references, navigation = _references(receivers, navigation, settings, selection, with_satellites)
    check_baselines(references, navigation)
    corrections, first = combine(references, settings), references[0] if with_satellites else None
    del references
    sites: dict[Constellation, SiteAccuracy] = {}
    stated = None
    if len(receivers) > 1:
        core = [each for each in navigation.systems if each != Constellation.SBAS]
        sites = {each: site_accuracy(*range_errors(corrections, each), system=each) for each in core}
        stated = site_accuracy(*range_errors(corrections), stated_gad) if stated_gad else None
    if (site := sites.get(Constellation.GPS)) and site.designator:
        settings = replace(settings, accuracy_designator=site.designator)
    sigma_m = sigma_pr_gnd_m(corrections, sites, settings)
    return Ground(
        files=corrections.files,
        settings=settings,
        time_s=corrections.time_s,
        interval_s=corrections.interval_s,
        screened_out=corrections.screened_out,
        site=site,
        bursts=transmit(corrections, sigma_m, settings, navigation),
        against_stated=stated,
        glonass_site=sites.get(Constellation.GLONASS),
        glonass_biases_m=corrections.glonass_biases_m,
        navigation=navigation,
        satellites=_station_series(first, corrections, sigma_m, settings) if first else None,
        least_compared_s=min(
            (corrections.time_s[np.isfinite(own_m[:, :PRNS]).any(axis=1)] for own_m in corrections.unscreened_b_m),
            key=len,
        ),
    )


def _references(
    receivers: Sequence[Sequence[Path]],
    navigation: Navigation,
    settings: Settings,
    selection: Selection,
    with_signals: bool,
) -> tuple[list[Reference], Navigation]:
    """The first receiver's ranges settle which ephemerides they all use."""
    references: list[Reference] = []
    for paths, antenna_m in zip(receivers, np.array(settings.antennas_m), strict=True):
        observations, limits = selection.read(paths, navigation), settings.thresholds
        if not references:
            navigation = without_contradicted(navigation, observations, Viewpoint(antenna_m, True, limits.correction_m))
            navigation = with_jumps_distrusted(navigation, observations, limits.ephemeris_difference_m)
        first_frames_s = references[0].frame_s if references else None
        reference = reference_from(observations, antenna_m, navigation, settings, first_frames_s)
        references.append(reference if with_signals else replace(reference, signals=None))
        del observations, reference
    return references, navigation


def _station_series(first: Reference, corrections: Corrections, sigma_m: Floats, settings: Settings) -> SatelliteSeries:
    assert first.signals
    time_s, rows, own = np.intersect1d(corrections.time_s, first.frame_s, assume_unique=True, return_indices=True)
    corrected = np.isfinite(corrections.prc_m[rows])
    reasons = first_reasons({Reason.NO_CORRECTION: ~corrected}, first.reasons[own] * ~corrected)
    b_m = np.full((*reasons.shape, 4), np.nan, np.float32)
    b_m[..., : len(corrections.b_m)] = np.moveaxis(corrections.b_m[:, rows], 0, -1)
    return SatelliteSeries.of(
        time_s,
        reasons,
        b_m,  # type: ignore[arg-type]
        **{name: None if values is None else values[own] for name, values in first.signals._asdict().items()},
        elevation_deg=corrections.elevation_deg[rows],
        age_s=first.age_s[own],
        correction_m=corrections.prc_m[rows],
        rrc_m_s=corrections.rrc_m_s[rows],
        sigma_pr_gnd_m=less_smoothed_m(sigma_m[rows], corrections.age_s[rows], LONG_SMOOTHING_S, settings),
    )


def hear_recording(path: Path, gbas_id: str | None) -> tuple[ReceivedMessages, int]:
    """The station, and the number of damaged lines. Those are lost messages, as they would be to an aircraft."""
    damage: list[InputError] = []
    try:
        return listen(read_bursts(path, damage.append), gbas_id), len(damage)
    except InputError as error:
        raise error if str(path) in str(error) else InputError(error.cause, path) from None


def evaluate_air(
    rover: Observations,
    heard: ReceivedMessages,
    navigation: Navigation,
    settings: ReceiverSettings,
    truth: Truth | None = None,
    approach: FasDataSet | str | None = None,
    measure_corrections: bool = False,
) -> Air:
    """`approach` is a FAS data set, or the reference path identifier of one in the broadcast.

    The corrections can be measured only where the truth is one surveyed point.
    """
    if isinstance(approach, str) and approach.upper() not in heard.approaches:
        offered = ", ".join(sorted(heard.approaches)) or "none"
        raise InputError(f"{approach!r} is neither a file nor an approach in the broadcast, which has: {offered}")
    versions = (
        heard.approaches[approach.upper()] if isinstance(approach, str) else [(0.0, approach)] if approach else []
    )
    course = Course()
    if versions:
        path = ApproachPath(versions[0][1])
        course = Course(path.course_deg, path.glide_path_angle_deg)
    surveyed = measure_corrections and truth is not None and truth.precise and len(truth.position_m) == 1
    surveyed_m = truth.position_m[0] if truth and surveyed else None
    message_type = heard.corrections.layout.message_type
    flight = fly(rover, heard, navigation, course, settings, surveyed_m, services(versions, message_type))
    type_2 = in_force(heard.type_2, flight.time_s[-1:])[0]
    return Air(
        message_type=message_type,
        type_2=type_2,
        flight=flight,
        truth=truth,
        errors=errors_against(truth, flight, course, bool(versions)) if truth else None,
        guidance=guidance(versions, flight, message_type) if versions else None,
        broadcast_errors=None if surveyed_m is None else broadcast_errors(flight, type_2, surveyed_m),
        gad_changes=len({(each.accuracy_designator, each.reference_receivers) for _, each in heard.type_2}) > 1,
    )

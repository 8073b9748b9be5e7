"""A whole evaluation, from the files to the figures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gbas_ref.airborne.approach import ApproachPath
from gbas_ref.airborne.settings import Settings as ReceiverSettings
from gbas_ref.analysis.evaluation.b_values import range_errors
from gbas_ref.analysis.evaluation.baselines import check_baselines
from gbas_ref.analysis.evaluation.performance import Errors, Guidance, errors_against, guidance
from gbas_ref.analysis.evaluation.site import SiteAccuracy, site_accuracy
from gbas_ref.analysis.evaluation.truth import Truth
from gbas_ref.batch.inputs import FileSummary
from gbas_ref.batch.reception import ReceivedMessages, listen
from gbas_ref.batch.references import reference_from
from gbas_ref.batch.rover import Flight, fly
from gbas_ref.batch.solution import Course
from gbas_ref.batch.station import Corrections, combine, station_settings
from gbas_ref.batch.transmission import transmit
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations, read_observations
from gbas_ref.ground.settings import Settings
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.messages import FasDataSet


@dataclass(frozen=True, eq=False)
class Ground:
    """The reference station on the user's receivers. With only one of them, there is no `site`.

    `against_stated` is the site against the one GAD that the user's own station broadcasts, where that is known.
    """

    files: list[FileSummary]
    settings: Settings
    time_s: Floats
    interval_s: float
    screened_out: int
    site: SiteAccuracy | None
    bursts: list[TimedBurst]
    against_stated: SiteAccuracy | None = None


@dataclass(frozen=True, eq=False)
class Air:
    message_type: int
    flight: Flight
    truth: Truth | None
    errors: Errors | None
    guidance: Guidance | None


def evaluate_ground(
    receivers: Sequence[tuple[Path, Floats]],
    navigation: Navigation,
    approach: FasDataSet | None = None,
    stated_gad: str | None = None,
) -> Ground:
    """Each receiver is its observation file and its antenna's position."""
    references = [reference_from(read_observations(path), antenna_m, navigation) for path, antenna_m in receivers]
    settings = station_settings(references, approach)
    check_baselines(references, navigation)
    corrections = combine(references, settings)
    files = [each.summary for each in references]
    del references
    site, stated = _accuracies(corrections, stated_gad) if len(files) > 1 else (None, None)
    if site and site.designator:
        settings = replace(settings, accuracy_designator=site.designator)
    bursts = transmit(corrections, site, settings, navigation)
    time_s, interval_s = corrections.time_s, corrections.interval_s
    return Ground(files, settings, time_s, interval_s, corrections.screened_out, site, bursts, stated)


def _accuracies(corrections: Corrections, stated_gad: str | None) -> tuple[SiteAccuracy, SiteAccuracy | None]:
    errors = range_errors(corrections)
    return site_accuracy(*errors), site_accuracy(*errors, stated_gad) if stated_gad else None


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
    truth: Truth | None = None,
    approach: FasDataSet | str | None = None,
    accuracy_designator: str = "A",
) -> Air:
    """`approach` is a FAS data set, or the reference path identifier of one in the broadcast."""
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
    flight = fly(rover, heard, navigation, course, ReceiverSettings(accuracy_designator=accuracy_designator))
    message_type = heard.corrections.layout.message_type
    errors = errors_against(truth, flight, course, bool(versions)) if truth else None
    return Air(message_type, flight, truth, errors, guidance(versions, flight, message_type) if versions else None)

"""A study at one runway end, epoch by epoch."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis import points
from gbas_ref.analysis.causes import View, judge_approach, judge_positioning
from gbas_ref.analysis.points import Point
from gbas_ref.analysis.raim import raim_level_m
from gbas_ref.analysis.range_errors import Ranges, ranges_of
from gbas_ref.analysis.screening import Screening
from gbas_ref.analysis.sky import Sky, sky_at
from gbas_ref.analysis.states import satellite_sets
from gbas_ref.analysis.study import Method, Raim, Runway, Study
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Flags, Integers
from gbas_ref.protocols.projection import Floats

MAX_EPOCHS = 1_000_000

_EPOCHS_AT_ONCE = 2048
# Arrays of this size stay in the processor's cache.
_RANGES_AT_ONCE = 30_000


class Timeline(NamedTuple):
    """Arrays by epoch. `outage`, `causes` and `raim_outage` are probabilities over the constellation's states.

    `screening_outage` counts only the screening and the lack of a solution. `satellites`, `level_m` and `solved`
    are for the state with no failure.
    """

    times_s: Floats
    outage: Floats
    screening_outage: Floats
    raim_outage: Floats
    causes: dict[str, Floats]
    satellites: Integers
    level_m: Floats
    limit_m: Floats
    solved: Flags
    epochs_per_approach: int


def timeline_of(study: Study, runway: Runway) -> Timeline:
    path = _path(study, runway)
    # Repeated approaches follow each other without a pause, and the last is flown to its end.
    count = math.ceil(round(study.duration_s / study.step_s / len(path), 9)) * len(path)
    if not 0 < count <= MAX_EPOCHS:
        raise InputError(f"the study has {count:,} epochs; it must have from 1 to {MAX_EPOCHS:,}")
    flown = np.tile(np.array(path), (count // len(path), 1))
    start = np.array([points.approach_start(study, runway)]) if study.method == Method.GUIDANCE else None
    outage, screening_outage, raim_outage, level_m = np.zeros((4, count))
    timeline = Timeline(
        times_s=np.arange(count, dtype=np.float64) * study.step_s,
        outage=outage,
        screening_outage=screening_outage,
        raim_outage=raim_outage,
        causes=defaultdict(lambda: np.zeros(count)),
        satellites=np.zeros(count, dtype=np.intp),
        level_m=level_m,
        limit_m=flown[:, Point._fields.index("val_m")],
        solved=np.zeros(count, dtype=bool),
        epochs_per_approach=len(path),
    )
    for first in range(0, count, _EPOCHS_AT_ONCE):
        block = slice(first, first + _EPOCHS_AT_ONCE)
        sky = sky_at(runway.site, runway.mask, study.satellites, timeline.times_s[block], study.airborne.rising_delay_s)
        views = [_view(study, runway, sky, place) for place in (flown[block], start) if place is not None]
        for epochs, used, probabilities in _groups(study, sky):
            narrowed = [_narrowed(view, len(used), epochs) for view in views]
            _record(timeline, first + epochs, study, runway, narrowed, used[:, :, None], probabilities)
    return timeline._replace(causes=dict(timeline.causes))


def _path(study: Study, runway: Runway) -> list[Point]:
    if study.method == Method.APPROACHES:
        return points.approach_points(study, runway)
    if study.method == Method.POINT:
        return [points.on_glide_path(study, runway, study.height_m)]
    if study.method == Method.GUIDANCE:
        return [points.decision_point(study, runway)]
    place = study.positioning
    return [Point(math.hypot(place.distance_m, place.height_m), place.height_m, place.alert_limit_m)]


def _view(study: Study, runway: Runway, sky: Sky, places: Floats) -> View:
    distance_m, height_m, val_m, lal_m = np.broadcast_to(places, (len(sky.gps_in_view), len(Point._fields))).T
    return View(ranges_of(study, sky, runway.heading_deg, distance_m, height_m), val_m, lal_m)


def _groups(study: Study, sky: Sky) -> Iterator[tuple[Integers, Flags, Floats]]:
    """Epochs with equal numbers of satellites share their sets and the sets' probabilities."""
    counts = np.column_stack([sky.geostationary_in_view, sky.gps_in_view, sky.gps_in_service])
    for kind in sorted(set(map(tuple, counts.tolist()))):
        used, probabilities = satellite_sets(*kind, study.satellites.state_probabilities, study.airborne.channels)
        epochs = np.flatnonzero((counts == kind).all(axis=1))
        size = 1 + _RANGES_AT_ONCE // max(used.size, 1)
        for first in range(0, len(epochs), size):
            yield epochs[first : first + size], used, probabilities


def _narrowed(view: View, satellites: int, epochs: Integers) -> View:
    """To (satellite, 1, epoch), which broadcasts against the sets."""
    ranges = Ranges._make(each[:satellites].take(epochs, axis=1)[:, None] for each in view.ranges)
    return View(ranges, view.val_m[epochs], view.lal_m[epochs])


def _record(
    timeline: Timeline,
    epochs: Integers,
    study: Study,
    runway: Runway,
    views: list[View],
    used: Flags,
    probabilities: Floats,
) -> None:
    if study.method == Method.POSITIONING:
        judgement = judge_positioning(study, views[0].ranges, used)
        if isinstance(raim := study.positioning.raim, Raim):
            lost = raim_level_m(views[0].ranges, used, raim) > study.positioning.alert_limit_m
            timeline.raim_outage[epochs] = probabilities @ lost
    else:
        judgement = judge_approach(study, runway, views[0], views[-1], used)
    for cause, holds in judgement.causes.items():
        timeline.causes[cause][epochs] = probabilities @ holds
    screened = [judgement.causes[cause] for cause in Screening._fields if cause in judgement.causes]
    timeline.outage[epochs] = probabilities @ np.any(list(judgement.causes.values()), axis=0)
    timeline.screening_outage[epochs] = probabilities @ np.any([~judgement.solved, *screened], axis=0)
    timeline.satellites[epochs] = used[:, 0].sum()
    timeline.level_m[epochs], timeline.solved[epochs] = judgement.level_m[0], judgement.solved[0]

"""Where the aircraft is when its bounds are compared with their limits."""

import math
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.study import DECISION_HEIGHT_M, Runway, Study
from gbas_ref.errors import InputError
from gbas_ref.protocols.alert_limits import alert_limits

MAX_APPROACH_STEPS = 50_000


class Point(NamedTuple):
    """The slant distance from the reference point and the height above it, with the alert limits there."""

    distance_m: float
    height_m: float
    val_m: float = math.inf
    lal_m: float = math.inf


def on_glide_path(study: Study, runway: Runway, height_m: float) -> Point:
    """At that height above the threshold."""
    before_m = _before_threshold_m(runway, height_m)
    above_m = height_m - runway.above_m
    limits = alert_limits(study.service, runway.fasval_m, runway.faslal_m, height_m, max(before_m, 0.0))
    return Point(math.hypot(before_m + runway.along_m, runway.across_m, above_m), above_m, *limits)


def decision_point(study: Study, runway: Runway) -> Point:
    """At 200 ft, or at the threshold if that is farther from the reference point (D 7.5.13.1)."""
    heights_m = (DECISION_HEIGHT_M, runway.threshold_crossing_height_m)
    return max((on_glide_path(study, runway, height_m) for height_m in heights_m), key=lambda point: point.distance_m)


def approach_start(study: Study, runway: Runway) -> Point:
    return on_glide_path(study, runway, runway.threshold_crossing_height_m + runway.approach_start_m * _slope(runway))


def approach_points(study: Study, runway: Runway) -> list[Point]:
    """One for each step of time, from the start of the approach to its lowest height."""
    drop_m = study.airborne.speed_m_s * study.step_s * _slope(runway)
    steps = math.ceil((study.start_height_m - study.height_m) / drop_m)
    if not 0 < steps <= MAX_APPROACH_STEPS:
        raise InputError(f"an approach must descend, and take at most {MAX_APPROACH_STEPS:,} steps of time")
    heights_m = np.maximum(study.start_height_m - drop_m * np.arange(steps + 1), study.height_m)
    return [on_glide_path(study, runway, height_m) for height_m in heights_m.tolist()]


def _before_threshold_m(runway: Runway, height_m: float) -> float:
    return (height_m - runway.threshold_crossing_height_m) / _slope(runway)


def _slope(runway: Runway) -> float:
    return math.tan(math.radians(runway.glide_path_angle_deg))

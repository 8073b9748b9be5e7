"""Errors against the truth, and availability and continuity against the alert limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.airborne.approach import ApproachPath, Deviations
from gbas_ref.airborne.integrity import limits_at
from gbas_ref.airborne.output import Alert
from gbas_ref.airborne.services import GAST_D_LOW_HEIGHT_M, GAST_D_LOW_TIME_OUT_S, approach_service_types
from gbas_ref.analysis.evaluation.truth import Truth
from gbas_ref.batch.applicable import in_force
from gbas_ref.batch.ephemeris_exclusion import AlertLimits, LimitsAt
from gbas_ref.batch.rover import Flight
from gbas_ref.batch.solution import Course
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Flags, Floats
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.positions import local_axes
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S
from gbas_ref.vdb.messages import FasDataSet

# Each FAS data set that was broadcast for one approach, and from when
Versions = Sequence[tuple[float, FasDataSet]]


class Operation(NamedTuple):
    name: str
    key: str
    hal_m: float
    val_m: float

    def limits_at(self, _time_s: Floats, _position_m: Floats) -> AlertLimits:
        return AlertLimits(self.hal_m, math.inf, self.val_m)


# Table 3.7.2.4-1. A Category I limit above 10 m needs a safety analysis of its own.
APV_1 = Operation("APV-I", "apv_1", 40, 50)
APV_2 = Operation("APV-II", "apv_2", 40, 20)
CATEGORY_1 = Operation("Category I", "category_1", 40, 10)
OPERATIONS = (APV_1, APV_2, CATEGORY_1)


@dataclass(frozen=True, eq=False)
class Errors:
    """NaN without a fix or a truth. With an approach, the vertical error is that seen from the glide path.

    `stand_alone_m` is the error of GPS without corrections, as east, north and up.
    """

    east_north_up_m: Floats
    hpe_m: Floats
    vpe_m: Floats
    misleading: Flags
    stand_alone_m: Floats


@dataclass(frozen=True, eq=False)
class Guidance:
    """The selected approach at each epoch. An alert limit is NaN where the broadcast withdraws it."""

    name: str
    operation: Operation
    deviations: list[Deviations | None]
    lal_m: Floats
    val_m: Floats
    unavailable_because: np.ndarray
    supports_service: bool

    @property
    def available(self) -> Flags:
        return np.asarray(self.unavailable_because == "")


def errors_against(truth: Truth, flight: Flight, course: Course, has_approach: bool) -> Errors:
    fixes = flight.fixes
    true_m = truth.at(flight.time_s - np.nan_to_num(fixes.clock_m) / SPEED_OF_LIGHT_M_S)
    if np.isnan(true_m).all():
        spans = [span_text(each[0], each[-1]) for each in (truth.time_s, flight.time_s)]
        raise InputError(f"the truth, from {spans[0]}, does not overlap the rover's epochs, from {spans[1]}")
    error_m = (fixes.position_m - true_m)[..., None]
    along_m, lateral_m, up_m = (course.axes(true_m) @ error_m)[..., 0].T
    hpe_m, vpe_m = np.hypot(along_m, lateral_m), np.abs(up_m + along_m * course.slope)
    misleading = (hpe_m > fixes.hpl_m) | (vpe_m > fixes.vpl_m) | has_approach & (np.abs(lateral_m) > fixes.lpl_m)
    gbas_m, alone_m = (
        (local_axes(true_m) @ (each - true_m)[..., None])[..., 0] for each in (fixes.position_m, flight.stand_alone_m)
    )
    return Errors(gbas_m, hpe_m, vpe_m, misleading, alone_m)


def available(operation: Operation, flight: Flight) -> Flags:
    return np.asarray(unavailable_because(operation, flight) == "")


def unavailable_because(operation: Operation, flight: Flight) -> np.ndarray:
    """B-3.6.8.3.2.2 and B-3.6.8.3.3.3.1, on whichever course is worst. Each epoch has its first cause, or none."""
    fixes = flight.fixes
    return _first_causes(
        flight,
        _beyond_limits(fixes.vpl_m, fixes.veb_m, operation.val_m, "V")
        | _beyond_limits(fixes.hpl_m, fixes.heb_m, operation.hal_m, "H"),
    )


def _beyond_limits(level_m: Floats, bound_m: Floats, limit_m: Floats | float, letter: str) -> dict[str, Flags]:
    return {
        f"{letter}PL is not below {letter}AL": level_m >= limit_m,
        f"the ephemeris bound {letter}EB is above {letter}AL": bound_m > limit_m,
    }


def _first_causes(flight: Flight, conditions: dict[str, Flags]) -> np.ndarray:
    causes = flight.alerts.copy()
    for cause, holds in conditions.items():
        causes[holds & (causes == "")] = cause
    return causes


def stanford_counts(error_m: Floats, level_m: Floats, limit_m: float) -> dict[str, int]:
    """The epochs in each region of the Stanford diagram."""
    bounded, unbounded, usable = error_m <= level_m, error_m > level_m, level_m < limit_m
    regions = {
        "nominal": bounded & usable,
        "unavailable": bounded & ~usable,
        "misleading": unbounded & usable & (error_m <= limit_m),
        "hazardous": unbounded & usable & (error_m > limit_m),
        "unavailable_and_misleading": unbounded & ~usable,
    }
    return {name: int(inside.sum()) for name, inside in regions.items()}


def services(versions: Versions, message_type: int) -> list[LimitsAt]:
    """The selected approach, if there is one, and then the operations, from the most demanding."""
    approach: list[LimitsAt] = [lambda time_s, at_m: _along_approach(versions, message_type, time_s, at_m)[1]]
    return approach * bool(versions) + [each.limits_at for each in reversed(OPERATIONS)]


def _along_approach(
    versions: Versions, message_type: int, time_s: Floats, position_m: Floats
) -> tuple[list[Deviations | None], AlertLimits]:
    """Type 101 gives GAST A. Otherwise, the approach performance designator gives GAST B or C."""
    paths = {id(fas): ApproachPath(fas) for _, fas in versions}
    deviations: list[Deviations | None] = [None] * len(time_s)
    limits_m = np.full((len(time_s), 2), np.nan)
    for epoch, fas in enumerate(in_force(versions, time_s)):
        if math.isfinite(position_m[epoch, 0]) and fas.faslal_m is not None:
            at = deviations[epoch] = paths[id(fas)].deviations(position_m[epoch])
            gast_c = message_type == 1 and fas.approach_performance_designator > 0
            limits_m[epoch] = limits_at(ServiceType.C if gast_c else ServiceType.A, fas, at)
    return deviations, AlertLimits(math.inf, limits_m[:, 1], limits_m[:, 0])


def guidance(versions: Versions, flight: Flight, message_type: int) -> Guidance:
    """GAST D has the limits of C, and a shorter time-out near the ground (B-3.6.8.3.4.3)."""
    fixes = flight.fixes
    deviations, limits = _along_approach(versions, message_type, flight.time_s, fixes.position_m)
    lal_m, val_m = np.asarray(limits.lal_m), np.asarray(limits.val_m)
    gast_d = flight.service_type == ServiceType.D
    low = np.array([each is not None and each.height_m < GAST_D_LOW_HEIGHT_M for each in deviations])
    conditions = {
        Alert.APPROACH_WITHDRAWN.value: np.isnan(lal_m),
        Alert.VERTICAL_WITHDRAWN.value: np.isnan(val_m),
        Alert.MESSAGE_LOSS.value: gast_d & low & (flight.received_ago_s > GAST_D_LOW_TIME_OUT_S),
        **_beyond_limits(fixes.vpl_m, fixes.veb_m, val_m, "V"),
        **_beyond_limits(fixes.lpl_m, fixes.leb_m, lal_m, "L"),
    }
    first = versions[0][1]
    operation = CATEGORY_1 if first.approach_performance_designator else APV_1
    supports = not gast_d or ServiceType.D in approach_service_types("D", first.approach_performance_designator)
    return Guidance(
        first.reference_path_id, operation, deviations, lal_m, val_m, _first_causes(flight, conditions), supports
    )


def continuity_events(is_available: Flags) -> int:
    """Losses of a service that was available at the epoch before."""
    return int((is_available[:-1] & ~is_available[1:]).sum())


def percentile_m(values_m: Floats, percent: float) -> float | None:
    """The smallest value that this share of the epochs do not exceed; None where there are no values."""
    known_m = values_m[np.isfinite(values_m)]
    return float(np.percentile(known_m, percent, method="inverted_cdf")) if len(known_m) else None

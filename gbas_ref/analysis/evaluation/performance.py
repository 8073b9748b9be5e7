"""Errors against the truth, and availability and continuity against the alert limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.airborne.approach import ApproachPath, Deviations
from gbas_ref.airborne.integrity import limits_at
from gbas_ref.analysis.evaluation.truth import Truth
from gbas_ref.batch.applicable import in_force
from gbas_ref.batch.rover import Flight
from gbas_ref.batch.solution import Course
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Flags, Floats
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.positions import local_axes
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S
from gbas_ref.vdb.messages import FasDataSet


class Operation(NamedTuple):
    name: str
    key: str
    hal_m: float
    val_m: float


# Table 3.7.2.4-1. A Category I limit above 10 m needs a safety analysis of its own.
APV_1 = Operation("APV-I", "apv_1", 40, 50)
APV_2 = Operation("APV-II", "apv_2", 40, 20)
CATEGORY_1 = Operation("Category I", "category_1", 40, 10)
OPERATIONS = (APV_1, APV_2, CATEGORY_1)


@dataclass(frozen=True, eq=False)
class Errors:
    """NaN without a fix or a truth. With an approach, the vertical error is that seen from the glide path."""

    east_north_up_m: Floats
    hpe_m: Floats
    vpe_m: Floats
    misleading: Flags


@dataclass(frozen=True, eq=False)
class Guidance:
    """The selected approach at each epoch. An alert limit is NaN where the broadcast withdraws it."""

    name: str
    operation: Operation
    deviations: list[Deviations | None]
    lal_m: Floats
    val_m: Floats
    available: Flags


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
    return Errors((local_axes(true_m) @ error_m)[..., 0], hpe_m, vpe_m, misleading)


def available(operation: Operation, flight: Flight) -> Flags:
    """B-3.6.8.3.2.2 and B-3.6.8.3.3.3.1, on whichever course is worst."""
    fixes = flight.fixes
    horizontal = (fixes.hpl_m < operation.hal_m) & (fixes.heb_m <= operation.hal_m)
    return horizontal & (fixes.vpl_m < operation.val_m) & (fixes.veb_m <= operation.val_m)


def guidance(versions: Sequence[tuple[float, FasDataSet]], flight: Flight, message_type: int) -> Guidance:
    """Type 101 gives GAST A. Otherwise, the approach performance designator gives GAST B or C."""
    paths = {id(fas): ApproachPath(fas) for _, fas in versions}
    deviations: list[Deviations | None] = [None] * len(flight.time_s)
    limits_m = np.full((len(flight.time_s), 2), np.nan)
    for epoch, fas in enumerate(in_force(versions, flight.time_s)):
        if flight.fixes.sources[epoch] and fas.faslal_m is not None:
            at = deviations[epoch] = paths[id(fas)].deviations(flight.fixes.position_m[epoch])
            gast_c = message_type == 1 and fas.approach_performance_designator > 0
            limits_m[epoch] = limits_at(ServiceType.C if gast_c else ServiceType.A, fas, at)
    (val_m, lal_m), fixes = limits_m.T, flight.fixes
    within = (fixes.lpl_m < lal_m) & (fixes.leb_m <= lal_m) & (fixes.vpl_m < val_m) & (fixes.veb_m <= val_m)
    first = versions[0][1]
    operation = CATEGORY_1 if first.approach_performance_designator else APV_1
    return Guidance(first.reference_path_id, operation, deviations, lal_m, val_m, within)


def continuity_events(is_available: Flags) -> int:
    """Losses of a service that was available at the epoch before."""
    return int((is_available[:-1] & ~is_available[1:]).sum())


def percentile_m(values_m: Floats, percent: float) -> float | None:
    """The smallest value that this share of the epochs do not exceed; None where there are no values."""
    known_m = values_m[np.isfinite(values_m)]
    return float(np.percentile(known_m, percent, method="inverted_cdf")) if len(known_m) else None

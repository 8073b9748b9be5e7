"""Alert limits (B-3.6.5.6). Height and distance are from the LTP/FTP, of the position moved onto the path."""

import math
from typing import NamedTuple

from gbas_ref.errors import InputError
from gbas_ref.protocols.service_types import ServiceType

METRES_PER_FOOT = 0.3048


class AlertLimits(NamedTuple):
    val_m: float
    lal_m: float


def lateral_alert_limit_m(faslal_m: float, distance_m: float) -> float:
    """Table B-68."""
    if distance_m <= 873:
        return faslal_m
    if distance_m <= 7500:
        return 0.0044 * distance_m + faslal_m - 3.85
    return faslal_m + 29.15


def vertical_alert_limit_m(fasval_m: float, height_m: float) -> float:
    """Table B-69."""
    height_ft = height_m / METRES_PER_FOOT
    if height_ft <= 200:
        return fasval_m
    if height_ft <= 1340:
        return 0.02925 * height_ft + fasval_m - 5.85
    return fasval_m + 33.35


def alert_limits(
    service_type: ServiceType,
    fasval_m: float,
    faslal_m: float,
    height_m: float,
    distance_m: float,
    off_course: bool = False,
) -> AlertLimits:
    """B-3.6.5.6.1 and B-3.6.5.6.2. Off course is beyond twice full scale, laterally or above the path."""
    if service_type == ServiceType.POSITIONING:
        raise InputError("the standard sets no alert limit for the positioning service")
    if service_type in (ServiceType.A, ServiceType.B):
        return AlertLimits(fasval_m, faslal_m)
    if off_course:
        height_m = distance_m = math.inf
    return AlertLimits(vertical_alert_limit_m(fasval_m, height_m), lateral_alert_limit_m(faslal_m, distance_m))

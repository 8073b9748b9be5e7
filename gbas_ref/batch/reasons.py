"""Why a satellite is left out at an epoch, and for which spells."""

from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbas_ref.gnss.arrays import Flags, Floats

Reasons = NDArray[np.int8]


class Reason(IntEnum):
    """A reason `is_notable` unless it is part of every day's work."""

    text: str
    is_notable: bool

    def __new__(cls, value: int, text: str = "", is_notable: bool = True) -> "Reason":
        member = int.__new__(cls, value)
        member._value_, member.text, member.is_notable = value, text, is_notable
        return member

    USED = 0, "", False
    NOT_TRACKED = 1, "it is not tracked", False
    BELOW_MASK = 2, "it is below the mask", False
    NO_CARRIER = 3, "it has no carrier", False
    SETTLING = 4, "it has not been smoothed for the settling time", False
    YOUNG = 5, "it was acquired recently, and there are enough satellites without it", False
    NO_CORRECTION = 6, "no correction is broadcast for it", False
    NO_EPHEMERIS = 7, "the navigation data has no ephemeris for it"
    UNHEALTHY = 8, "its ephemeris is unhealthy or has too large a URA"
    WILD_CODE = 9, "its code jumped away from its carrier"
    MISFIT = 10, "its range or its ephemeris is far from fitting the other satellites"
    STEP = 11, "the station's monitor saw a step in its code or carrier"
    DIVERGENCE = 12, "its code and carrier diverge"
    B_VALUE = 13, "its B value is too large"
    RECEIVER_FAILED = 14, "most of this receiver's satellites are suspect"
    INVALID = 15, "its correction is marked invalid or lacks B values"
    IOD = 16, "no healthy ephemeris has the broadcast IOD"
    CRC = 17, "the broadcast ephemeris CRC does not match the navigation data"
    NO_EPHEMERIS_DATA = 18, "its broadcast ephemeris data is missing or old"
    NO_ACCURACY_MODEL = 19, "the settings give no sigma_receiver_sbas_m"
    WILD_RANGE = 20, "its corrected range disagrees with the others"
    GEOMETRY = 21, "geometry screening removes it"
    DSIGMA = 22, "its 30 s and 100 s ranges disagreed"
    NO_POSITION = 23, "the epoch has no position", False
    EPHEMERIS_BOUND = 24, "its ephemeris bound is above the alert limit"


class Exclusion(NamedTuple):
    """Consecutive epochs for which one satellite is left out for one reason."""

    column: int
    reason: Reason
    first_s: float
    last_s: float
    epochs: int


def first_reasons(conditions: Mapping[Reason, Flags], earlier: Reasons | None = None) -> Reasons:
    """The first that holds for each measurement, unless it has an `earlier` one."""
    reasons = np.zeros(np.shape(next(iter(conditions.values()))), np.int8) if earlier is None else earlier.copy()
    for reason, holds in conditions.items():
        reasons[holds & (reasons == Reason.USED)] = reason
    return reasons


def exclusions_of(time_s: Floats, reasons: Reasons) -> tuple[Exclusion, ...]:
    found = []
    for column, own in enumerate(reasons.T):
        starts = np.flatnonzero(np.diff(own, prepend=-1)).tolist()
        for start, end in zip(starts, [*starts[1:], len(own)], strict=False):
            if own[start] > Reason.NOT_TRACKED:
                span_s = float(time_s[start]), float(time_s[end - 1])
                found.append(Exclusion(column, Reason(int(own[start])), *span_s, end - start))
    return tuple(found)

"""The curves that bound ground (GAD) and airborne (AAD) pseudo-range error."""

import math

from gbas_ref.errors import InputError
from gbas_ref.ranging_sources import Constellation

GPS, GLONASS = Constellation.GPS, Constellation.GLONASS

LOWEST_ELEVATION_DEG = 5

# a0 (m), a1 (m), theta0 (deg), a2 (m): Tables B-74 and B-75
_GROUND = {
    GPS: {"A": (0.5, 1.65, 14.3, 0.08), "B": (0.16, 1.07, 15.5, 0.08), "C": (0.15, 0.84, 15.5, 0.04)},
    GLONASS: {"A": (1.58, 5.18, 14.3, 0.078), "B": (0.3, 2.12, 15.5, 0.078), "C": (0.3, 1.68, 15.5, 0.042)},
}
_GAD_C_FLAT_UP_TO_DEG = 35
_GAD_C_FLAT_A0_M = {GPS: 0.24, GLONASS: 0.48}
_SBAS_GROUND_M = 1.8

# a0 (m), a1 (m), theta0 (deg): Tables B-77 and B-78
_AIRBORNE = {
    GPS: {"A": (0.15, 0.43, 6.9), "B": (0.11, 0.13, 4.0)},
    GLONASS: {"A": (0.39, 0.9, 5.7), "B": (0.105, 0.25, 5.5)},
}


def ground_accuracy_m(
    constellation: Constellation, designator: str, reference_receivers: int, elevation_deg: float
) -> float:
    """The largest RMS error that a ground subsystem may contribute (B-3.6.7.1.1.1, B-3.6.7.1.1.2)."""
    _check_elevation(elevation_deg)
    if reference_receivers not in (1, 2, 3, 4):
        raise InputError(f"{reference_receivers} reference receivers: there must be 1 to 4")
    if constellation == Constellation.SBAS:
        return _SBAS_GROUND_M / math.sqrt(reference_receivers)
    if designator not in _GROUND[constellation]:
        raise InputError(f"no ground accuracy designator {designator!r}: choose A, B or C")
    a0, a1, theta0, a2 = _GROUND[constellation][designator]
    if designator == "C" and elevation_deg <= _GAD_C_FLAT_UP_TO_DEG:
        one_receiver = _GAD_C_FLAT_A0_M[constellation]
    else:
        one_receiver = a0 + a1 * math.exp(-elevation_deg / theta0)
    return math.sqrt(one_receiver**2 / reference_receivers + a2**2)


def airborne_accuracy_m(constellation: Constellation, designator: str, elevation_deg: float) -> float:
    """The largest RMS error that an aircraft receiver may contribute (B-3.6.8.2.1.1)."""
    _check_elevation(elevation_deg)
    if constellation == Constellation.SBAS:
        raise InputError("the limit for SBAS sources is in Annex 10 B-3.5.8.2.1, which this project lacks")
    if designator not in _AIRBORNE[constellation]:
        raise InputError(f"no aircraft accuracy designator {designator!r}: choose A or B")
    a0, a1, theta0 = _AIRBORNE[constellation][designator]
    return a0 + a1 * math.exp(-elevation_deg / theta0)


def _check_elevation(elevation_deg: float) -> None:
    if not LOWEST_ELEVATION_DEG <= elevation_deg <= 90:
        raise InputError(f"elevation {elevation_deg}° is outside the curves' range of 5° to 90°")

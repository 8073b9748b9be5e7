"""GLONASS and SBAS ephemerides, which give a position, a velocity and an acceleration at one moment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.satellites import COLUMNS, GLONASS
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S

# B-3.6.4.2.4
SBAS_IOD = 255
# GLONASS sends new data every half hour, for the middle of it. The station changes over some minutes late.
GLONASS_VALID_FOR_S, SBAS_VALID_FOR_S = 1800, 360
GLONASS_CHANNELS = range(-7, 14)

# PZ-90, as in the GLONASS interface control document. Its frame is within half a metre of WGS-84.
_GRAVITY_M3_S2, _RADIUS_M, _J2, _ROTATION_RAD_S = 3.986004418e14, 6_378_136.0, 1.08262575e-3, 7.292115e-5
_STEP_S, _DEGREE = 60.0, 8
_POLYNOMIAL_UNIT_S = GLONASS_VALID_FOR_S

Vector = tuple[float, float, float]


class StateVector(NamedTuple):
    """Earth-fixed, in metres and seconds, at the GPS time `toe`. The clock's offset is from its own system's time."""

    column: int
    toe: float
    sent: float
    clock_s: float
    clock_rate: float
    position_m: Vector
    velocity_m_s: Vector
    acceleration_m_s2: Vector
    iod: int
    healthy: bool
    channel: int = 0

    @property
    def is_glonass(self) -> bool:
        return bool(self.column < COLUMNS[GLONASS].stop)


def glonass_wavelength_m(channel: int) -> float:
    return SPEED_OF_LIGHT_M_S / (1602e6 + channel * 562_500)


def glonass_iod(utc_s: float) -> int:
    """t_b (B-3.6.4.2.4): the quarter of an hour in the day of GLONASS time, which is three hours ahead of UTC."""
    return round((utc_s + 3 * 3600) / 900) % 96


def orbit_polynomials(vectors: Sequence[StateVector]) -> Floats:
    """Each orbit by (power, ephemeris, axis), for `positions_m`. One integration then serves every measurement."""
    terms = np.zeros((_DEGREE + 1, len(vectors), 3))
    given = np.array([(each.position_m, each.velocity_m_s, each.acceleration_m_s2) for each in vectors]).swapaxes(0, 1)
    terms[:3] = given * np.array([1, _POLYNOMIAL_UNIT_S, _POLYNOMIAL_UNIT_S**2 / 2])[:, None, None]
    if (glonass := np.array([each.is_glonass for each in vectors])).any():
        steps = round(GLONASS_VALID_FOR_S / _STEP_S)
        before, after = (_integrated_m(given[:, glonass], sign * _STEP_S, steps) for sign in (-1, 1))
        path_m = np.array([*before[::-1], given[0, glonass], *after]).reshape(2 * steps + 1, -1)
        fitted = polynomial.polyfit(np.linspace(-1, 1, len(path_m)), path_m, _DEGREE)
        terms[:, glonass] = fitted.reshape(_DEGREE + 1, -1, 3)
    return terms


def positions_m(polynomials: Floats, since_toe_s: Floats) -> Floats:
    return np.asarray(polynomial.polyval(since_toe_s[:, None] / _POLYNOMIAL_UNIT_S, polynomials, tensor=False))


def _integrated_m(given: Floats, step_s: float, steps: int) -> list[Floats]:
    """By Runge and Kutta's fourth-order rule. The broadcast acceleration is that of the Sun and the Moon."""
    state, lunisolar_m_s2, path_m = given[:2], given[2], []
    for _ in range(steps):
        first = _rates(state, lunisolar_m_s2)
        second = _rates(state + step_s / 2 * first, lunisolar_m_s2)
        third = _rates(state + step_s / 2 * second, lunisolar_m_s2)
        fourth = _rates(state + step_s * third, lunisolar_m_s2)
        state = state + step_s / 6 * (first + 2 * second + 2 * third + fourth)
        path_m.append(state[0])
    return path_m


def _rates(state: Floats, lunisolar_m_s2: Floats) -> Floats:
    position_m, velocity_m_s = state
    radius_m = np.linalg.norm(position_m, axis=1, keepdims=True)
    oblateness = 1.5 * _J2 * (_RADIUS_M / radius_m) ** 2 * ([1, 1, 3] - 5 * (position_m[:, 2:] / radius_m) ** 2)
    gravity_m_s2 = -_GRAVITY_M3_S2 / radius_m**3 * (1 + oblateness) * position_m
    spin = np.array([0, 0, _ROTATION_RAD_S])
    turning_m_s2 = -np.cross(spin, 2 * velocity_m_s + np.cross(spin, position_m))
    return np.array([velocity_m_s, gravity_m_s2 + turning_m_s2 + lunisolar_m_s2])

"""The raised-cosine pulse (B-3.6.2.3), and the arrays that baseband is held in."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gbas_ref.vdb.symbols import PHASES

Samples = NDArray[np.complexfloating[Any, Any]]
Reals = NDArray[np.floating[Any]]

ROLL_OFF = 0.6
# Beyond this many symbols from its peak, the pulse is below −70 dB.
PULSE_REACH = 10

_POINTS: Samples = np.exp(2j * np.pi / PHASES * np.arange(PHASES))


def raised_cosine(symbols_from_peak: ArrayLike, roll_off: float | Reals = ROLL_OFF) -> Reals:
    """h(t), with the quotient written as two sincs so that it has no 0/0."""
    t = np.asarray(symbols_from_peak, dtype=float)
    pulse: Reals = np.sinc(t) * np.pi / 4 * (np.sinc(roll_off * t + 0.5) + np.sinc(roll_off * t - 0.5))
    return pulse


def raised_cosine_response(cycles_per_symbol: Reals) -> Reals:
    """H(f)."""
    edge = np.clip((2 * np.abs(cycles_per_symbol) - 1) / ROLL_OFF, -1, 1)
    response: Reals = (1 - np.sin(np.pi / 2 * edge)) / 2
    return response


def constellation(phases: Sequence[int] | NDArray[np.integer[Any]]) -> Samples:
    return _POINTS.take(phases)

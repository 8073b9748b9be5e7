"""What a ranging source fault does to the 30 s corrected range, and what the monitors see of it (D 7.5.12.1.3).

Errors and test statistics are both in proportion to the fault, so each is worked out once, for a fault of size 1.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.protocols.projection import Floats
from gbas_ref.protocols.smoothing import SHORT_SMOOTHING_S

# A satellite of the standard constellation at the zenith of the equator. Any longer range gives a smaller error.
SHORTEST_RANGE_M = 26_559_700.0 - 6_378_137.0

_SINCE_ONSET_S = np.geomspace(1e-3, 3600, 1200)
_TIME_STEP_S = 0.005
_RAPID_CHANGES = {"Acceleration": (2, "m/s²"), "Ramp": (1, "m/s"), "Step": (0, "m")}


class Response(NamedTuple):
    """For each situation: the range error, and each monitor's statistic when the time to detect runs out.

    It `is_bound` where the situations may be worse than any that a real station and aircraft meet.
    """

    shape: str
    unit: str
    errors_m: Floats
    statistics: Sequence[Floats]
    is_bound: bool = False
    largest_size: float = math.inf


@dataclass(frozen=True, kw_only=True)
class Timing:
    """`lead_s` is the time to detect less the latency: how long after an error the monitors still measure (C-30)."""

    lead_s: float
    correction_age_s: float
    rate_interval_s: float

    def extrapolation_errors_m(self, change_m: Callable[[Floats], Floats], times_s: Floats) -> Floats:
        """What the oldest correction leaves of a change (B-3.6.5.2), with RRC from the last two values of PRC."""
        then_s = times_s - self.correction_age_s
        rate_m_s = (change_m(then_s) - change_m(then_s - self.rate_interval_s)) / self.rate_interval_s
        return np.abs(change_m(times_s) - change_m(then_s) - rate_m_s * self.correction_age_s)


def smoothing_lag_m(since_onset_s: Floats, age_s: Floats | float, variable_start_up: bool) -> Floats:
    """How far a 30 s filter of that age lags a code that diverges at 1 m/s (B-3.6.5.1, B-3.6.8.3.5.1)."""
    tau_s, seen_s = SHORT_SMOOTHING_S, np.minimum(since_onset_s, age_s).clip(0)
    if not variable_start_up:
        return np.asarray(-tau_s * np.expm1(-seen_s / tau_s))
    # Until it is one time constant old, such a filter is a plain average.
    averaged_s = np.clip(age_s, 1e-9, tau_s)
    early_s = (seen_s - (age_s - averaged_s)).clip(0)
    early_lag_m = early_s - early_s**2 / (2 * averaged_s)
    return np.asarray(tau_s + (early_lag_m - tau_s) * np.exp(-(seen_s - early_s) / tau_s))


def divergence(
    time_constants_s: Sequence[float], timing: Timing, ground_wait_s: float, aircraft_wait_s: float, largest_m_s: float
) -> Response:
    """The code leaves the carrier. Each monitor passes the rate through two low-pass filters.

    A younger filter lags less, so the error is largest where one side's filter has converged and the other's is as
    young as its wait allows. Times are those for which the station has seen the fault.
    """
    late_s = [-timing.lead_s] * (timing.lead_s < 0)
    times_s = np.concatenate([_SINCE_ONSET_S, late_s, [ground_wait_s]])

    def converged_lag_m(since_onset_s: Floats) -> Floats:
        return smoothing_lag_m(since_onset_s, math.inf, variable_start_up=False)

    young_aircraft_m = converged_lag_m(times_s) - smoothing_lag_m(times_s, aircraft_wait_s, True)
    # Once the station has waited, it may have started long after the onset, with the aircraft's lag complete.
    aircraft_lag_m = np.where(times_s >= ground_wait_s, SHORT_SMOOTHING_S, converged_lag_m(times_s))
    young_ground_m = aircraft_lag_m - smoothing_lag_m(times_s, np.maximum(times_s, ground_wait_s), True)
    stale_m = timing.extrapolation_errors_m(lambda each: each.clip(0) - converged_lag_m(each), times_s)
    spans = [(times_s + timing.lead_s).clip(0) / each for each in time_constants_s]
    statistics = [-np.expm1(-span) - span * np.exp(-span) for span in spans]
    errors_m = np.maximum(young_aircraft_m, young_ground_m) + stale_m
    return Response("Divergence", "m/s", errors_m, statistics, is_bound=True, largest_size=largest_m_s)


def rapid_changes(intervals_s: Sequence[float], timing: Timing) -> list[Response]:
    """Code and carrier move together. Each monitor takes the second difference of the carrier, as an acceleration."""
    settled_s = timing.correction_age_s + timing.rate_interval_s + 2 * max(intervals_s) + abs(timing.lead_s)
    late_s = [-timing.lead_s] * (timing.lead_s < 0)
    times_s = np.append(np.arange(1, settled_s / _TIME_STEP_S + 2) * _TIME_STEP_S, late_s)

    def response(shape: str, power: int, unit: str) -> Response:
        def change_m(since_onset_s: Floats) -> Floats:
            return np.where(since_onset_s > 0, since_onset_s**power / math.factorial(power), 0.0)

        def statistic(interval_s: float) -> Floats:
            """The largest so far. It settles within the first three samples after the onset."""
            measured_s = times_s + timing.lead_s
            samples_s = np.minimum(measured_s % interval_s + interval_s * np.arange(3)[:, None], measured_s)
            second_m = change_m(samples_s) - 2 * change_m(samples_s - interval_s) + change_m(samples_s - 2 * interval_s)
            return np.asarray(np.abs(second_m).max(axis=0) / interval_s**2)

        errors_m = timing.extrapolation_errors_m(change_m, times_s)
        # A ramp is worst where it starts at a correction's time and between the monitor's samples, which may not be.
        return Response(shape, unit, errors_m, [statistic(each) for each in intervals_s], is_bound=power == 1)

    return [response(shape, *each) for shape, each in _RAPID_CHANGES.items()]


def ephemeris_error(monitors: int, distance_m: float) -> Response:
    """The satellite is misplaced across the line of sight, and each monitor measures by how much."""
    return Response("Position error", "m", np.array([distance_m / SHORTEST_RANGE_M]), [np.ones(1)] * monitors)

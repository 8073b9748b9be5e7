"""The largest undetected error of many wedges at once: the whole-array twin of `flight`.

The filters are linear, so each output is a weighted sum of past delays. The weights come from the reference's own
filters, through their answer to a ramp. The steepest slope that stays undetected then follows by a division.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from gbas_ref.analysis.ionosphere import flight
from gbas_ref.analysis.ionosphere.encounter import M_PER_M_IN_MM_KM, Scenario, SpeedProfile, Wedges
from gbas_ref.protocols.projection import Floats
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S

THREAT_SPACE = "threat_space"

Filter = Callable[[Floats, float, float], Floats]

# Arrays of this many wedges stay in the processor's cache.
_WEDGES_AT_ONCE = 256
_SETTLED_AFTER_TIME_CONSTANTS = 14


def _times_s(first_s: float, last_s: float, shortest_step_s: float, share_of_age: float) -> Floats:
    """Closer together towards the end, where the filters have forgotten least."""
    times_s = [last_s]
    while times_s[-1] > first_s:
        times_s.append(max(first_s, times_s[-1] - max(shortest_step_s, share_of_age * (last_s - times_s[-1]))))
    return np.array(times_s[::-1])


_NODES_S = _times_s(flight.START_S, 0.0, 0.5, 0.04)


class Approach:
    """One speed profile, ready to be flown through any wedges."""

    def __init__(self, scenario: Scenario, profile: SpeedProfile) -> None:
        self.scenario, self.profile = scenario, profile
        self._positions_m = profile.positions_m(_NODES_S)
        age_s = scenario.correction_age_s
        times_s = -np.array([0.0, age_s, age_s + flight.RATE_INTERVAL_S])
        fresh, sent, before = _smoothing_weights(scenario.smoothing_s, times_s)
        self._range = fresh
        self._corrections = np.array([fresh, sent + age_s * (sent - before) / flight.RATE_INTERVAL_S])
        self._statistics = {
            name: self._statistic_weights(name) for name in scenario.monitors.present if name != "gradient"
        }

    def undetected_errors_m(self, wedges: Wedges) -> Floats:
        """Each wedge is as steep as the threat space and the monitors let it be."""
        errors_m = []
        for first in range(0, len(wedges.cosine), _WEDGES_AT_ONCE):
            per_slope_m, steepest = self.assess(wedges.taken(slice(first, first + _WEDGES_AT_ONCE)))
            errors_m.append(per_slope_m * np.min(list(steepest.values()), axis=0))
        return np.concatenate(errors_m)

    def assess(self, wedges: Wedges) -> tuple[Floats, dict[str, Floats]]:
        """The error for a slope of 1 mm/km, and the steepest slope that the threat space and each monitor allow."""
        scenario, monitors = self.scenario, self.scenario.monitors
        station_m, aircraft_m = wedges.climbed_m(_NODES_S, self._positions_m)
        seen = {}
        if monitors.gradient:
            credited_s = scenario.credited_s("gradient", self.profile)
            seen["gradient"] = flight.gradient_share(monitors.gradient, wedges, *credited_s)
        for name, weights in self._statistics.items():
            if name == "dual_solution":
                climbed_m = aircraft_m - station_m
            else:
                climbed_m = station_m if name == "ground_divergence" else aircraft_m
            seen[name] = np.abs(weights @ climbed_m).max(axis=0) * M_PER_M_IN_MM_KM
        steepest = {THREAT_SPACE: scenario.steepest_mm_km(wedges)}
        for name, monitor in monitors.present.items():
            steepest[name] = monitor.detectable(scenario.k_md) / np.maximum(seen[name], 1e-30)
        errors_m = np.abs(self._range @ aircraft_m - self._corrections @ station_m).max(axis=0)
        return errors_m * M_PER_M_IN_MM_KM, steepest

    def _statistic_weights(self, name: str) -> Floats:
        """A peak between two of these times is missed, which can only make the error larger."""
        times_s = _times_s(*self.scenario.credited_s(name, self.profile), 3.0, 0.1)
        monitors = self.scenario.monitors
        if name == "ground_divergence" and monitors.ground_divergence:
            return _weights(flight.ground_divergence_m_s, monitors.ground_divergence.time_constant_s, times_s)
        if name == "airborne_divergence" and monitors.airborne_divergence:
            return _weights(flight.airborne_divergence_m_s, monitors.airborne_divergence.time_constant_s, times_s)
        return _smoothing_weights(SHORT_SMOOTHING_S, times_s) - _smoothing_weights(LONG_SMOOTHING_S, times_s)


def _lag_m(delays_m: Floats, smoothing_s: float, interval_s: float) -> Floats:
    return flight.smoothed_m(delays_m, smoothing_s, interval_s) - delays_m


def _smoothing_weights(smoothing_s: float, times_s: Floats) -> Floats:
    delay = np.column_stack([np.interp(times_s, _NODES_S, node) for node in np.eye(len(_NODES_S))])
    return delay + _weights(_lag_m, smoothing_s, times_s)


def _weights(output: Filter, time_constant_s: float, times_s: Floats) -> Floats:
    """By (time, node), for a delay that runs straight from each node to the next."""
    since_node = np.interp(times_s[:, None] - _NODES_S, *_ramp_answer(output, time_constant_s))
    per_change = -np.diff(since_node) / np.diff(_NODES_S)
    return np.asarray(-np.diff(np.pad(per_change, ((0, 0), (1, 1)))))


@lru_cache(maxsize=16)
def _ramp_answer(output: Filter, time_constant_s: float) -> tuple[Floats, Floats]:
    """To a delay that grows at 1 m/s from time zero, until it has settled."""
    times_s = np.arange(0, _SETTLED_AFTER_TIME_CONSTANTS * time_constant_s, flight.INTERVAL_S)
    return times_s, output(times_s, time_constant_s, flight.INTERVAL_S)

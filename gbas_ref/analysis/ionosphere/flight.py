"""Delays taken through the reference station's and receiver's own filters, an epoch at a time."""

import math
from typing import NamedTuple

import numpy as np

from gbas_ref.airborne.settings import MonitorSettings
from gbas_ref.airborne.tracking import DivergenceMonitor
from gbas_ref.analysis.ionosphere.encounter import M_PER_M_IN_MM_KM, Scenario, SpeedProfile, Wedges
from gbas_ref.analysis.ionosphere.monitors import Gradient
from gbas_ref.ground.channels import Channel
from gbas_ref.ground.monitors import diverging
from gbas_ref.ground.settings import Thresholds
from gbas_ref.protocols.projection import Floats
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S, CarrierSmoother

# Every filter has forgotten its start by the earliest time at which a monitor is credited.
START_S = -1600.0
INTERVAL_S = 0.1
RATE_INTERVAL_S = 0.5


def smoothed_m(delays_m: Floats, smoothing_s: float, interval_s: float) -> Floats:
    """The ionosphere delays the code, and advances the carrier by as much.

    The filter of B-3.6.5.1 lags by its time constant less one interval. One interval is added here, which gives the
    lag of the receiver that samples fastest, and so the largest error.
    """
    smoother = CarrierSmoother(smoothing_s + interval_s, variable_start_up=False, wavelength_m=math.tau)
    return np.array([smoother.update(n * interval_s, each, -each) for n, each in enumerate(delays_m.tolist())])


def airborne_divergence_m_s(delays_m: Floats, time_constant_s: float, interval_s: float) -> Floats:
    monitor, rates_m_s = DivergenceMonitor(MonitorSettings(divergence_time_constant_s=time_constant_s)), [0.0]
    for change_m in np.diff(delays_m).tolist():
        monitor.update(interval_s, 2 * change_m)
        rates_m_s.append(monitor.rate_m_s)
    return np.array(rates_m_s)


def ground_divergence_m_s(delays_m: Floats, time_constant_s: float, interval_s: float) -> Floats:
    channel, limits, rates_m_s = Channel(0, 0.0, 0.0), Thresholds(), [0.0]
    gain = 1 - math.exp(-interval_s / time_constant_s)
    for change_m in np.diff(delays_m).tolist():
        diverging(channel, 2 * change_m / interval_s, gain, limits)
        rates_m_s.append(channel.divergence_m_s)
    return np.array(rates_m_s)


def gradient_share(monitor: Gradient, wedges: Wedges, first_s: Floats | float, last_s: Floats | float) -> Floats:
    """The most of the slope that the monitor sees between two times. It must see it for the whole of its latency."""
    ends_m = [wedges.station_m + wedges.drift_m_s * each for each in (first_s, last_s)]
    nearest_middle_m = np.clip(wedges.width_m / 2, np.minimum(*ends_m), np.maximum(*ends_m))
    inside_m = np.minimum(nearest_middle_m, wedges.width_m - nearest_middle_m)
    inside_m = np.minimum(inside_m, (wedges.width_m - np.abs(wedges.drift_m_s) * monitor.latency_s) / 2)
    return np.asarray(np.clip(inside_m / monitor.baseline_m, 0, 1 if monitor.all_directions else np.abs(wedges.cosine)))


class Flight(NamedTuple):
    """Arrays by epoch. The error is that of the corrected range, with a fresh correction and with an old one."""

    times_s: Floats
    station_delay_m: Floats
    aircraft_delay_m: Floats
    errors_m: tuple[Floats, Floats]
    statistics: dict[str, Floats]


def fly(
    scenario: Scenario, profile: SpeedProfile, wedge: Wedges, slope_mm_km: float, interval_s: float = INTERVAL_S
) -> Flight:
    """Through one wedge."""
    times_s, monitors = np.linspace(START_S, 0, round(-START_S / interval_s) + 1), scenario.monitors
    climbed_m = wedge.climbed_m(times_s, profile.positions_m(times_s))
    station_m, aircraft_m = (each[:, 0] * slope_mm_km * M_PER_M_IN_MM_KM for each in climbed_m)
    ground, air = (
        {each: smoothed_m(delays_m, each, interval_s) for each in (SHORT_SMOOTHING_S, LONG_SMOOTHING_S)}
        for delays_m in (station_m, aircraft_m)
    )
    statistics = {}
    if monitors.gradient:
        statistics["gradient"] = slope_mm_km * gradient_share(monitors.gradient, wedge, times_s, times_s)
    if monitor := monitors.ground_divergence:
        statistics["ground_divergence"] = ground_divergence_m_s(station_m, monitor.time_constant_s, interval_s)
    if monitor := monitors.airborne_divergence:
        statistics["airborne_divergence"] = airborne_divergence_m_s(aircraft_m, monitor.time_constant_s, interval_s)
    if monitors.dual_solution:
        short_m, long_m = (air[each] - ground[each] for each in (SHORT_SMOOTHING_S, LONG_SMOOTHING_S))
        statistics["dual_solution"] = short_m - long_m
    age_s, range_m, fresh_m = scenario.correction_age_s, air[scenario.smoothing_s], ground[scenario.smoothing_s]
    sent_m, before_m = (np.interp(times_s - each, times_s, fresh_m) for each in (age_s, age_s + RATE_INTERVAL_S))
    old_m = sent_m + age_s * (sent_m - before_m) / RATE_INTERVAL_S
    return Flight(times_s, station_m, aircraft_m, (range_m - fresh_m, range_m - old_m), statistics)

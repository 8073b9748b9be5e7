"""What the carriers show of a spatial gradient (B-3.6.7.3.4) and of a wrong ephemeris (D 7.5.12.1.3.3).

An ephemeris error across the line of sight looks like a gradient: 3.3 km of it is about 150 mm/km. One that grows, as
after a manoeuvre, also moves the correction, and that usually shows first.
"""

import math
from collections.abc import Mapping, Sequence
from statistics import median

import numpy as np

from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.positions import level_axes
from gbas_ref.ground.channels import Channel
from gbas_ref.ground.settings import CarrierThresholds, Settings
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M
from gbas_ref.ranging_sources import Constellation, constellation_of

# With fewer sources, a faulty one cannot be told from the receivers' clocks.
_FEWEST_SOURCES = 4
# The antennas must spread this far in every direction (the root of the sum of squares) for a gradient to show.
_LEAST_SPREAD_M = 60.0
_MM_KM = 1e6


class CarrierMonitors:
    """`watched` are the sources whose gradient was measured at the last epoch.

    GLONASS is never among them: its wavelengths differ, so the receivers' clocks do not drop out with the whole cycles.
    """

    def __init__(self, settings: Settings, limits: CarrierThresholds) -> None:
        self._limits = limits
        level = level_axes(settings.latitude_deg, settings.longitude_deg, 0)[:2]
        self._places_m = (np.array(settings.antennas_m) - settings.antennas_m[0]) @ level.T
        self._fits: dict[tuple[int, ...], tuple[Floats, ...] | None] = {}
        self._time_s = -math.inf
        self._rates_m_s: dict[int, float] = {}
        self._barred_until_s: dict[int, float] = {}
        self.watched: set[int] = set()

    def barred(self) -> set[int]:
        return {source_id for source_id, until_s in self._barred_until_s.items() if self._time_s < until_s}

    def watch(self, time_s: float, trusted: Sequence[Mapping[int, Channel]]) -> None:
        interval_s, self._time_s = time_s - self._time_s, time_s
        for source_id in (*self._uneven(trusted), *self._drifting(trusted, interval_s)):
            self._barred_until_s[source_id] = time_s + self._limits.quarantine_s

    def _uneven(self, trusted: Sequence[Mapping[int, Channel]]) -> list[int]:
        """The sources whose delay slopes across the antennas, or lies on no plane, as a slope of many cycles does."""
        self.watched, uneven = set(), []
        for source_id, delays_m in double_differences_m(trusted).items():
            if fit := self._fit(tuple(delays_m)):
                self.watched.add(source_id)
                slope, plane_m, misfit_m = (math.hypot(*(each @ list(delays_m.values()))) for each in fit)
                sloping = slope * _MM_KM > self._limits.gradient_mm_km and plane_m > self._limits.noise_m
                if sloping or misfit_m > self._limits.noise_m:
                    uneven.append(source_id)
        return uneven

    def _fit(self, receivers: tuple[int, ...]) -> tuple[Floats, ...] | None:
        """What takes these antennas' delays to the slope of a plane, to the part of them on it, and to the rest."""
        if receivers not in self._fits:
            places_m = self._places_m[list(receivers)] - self._places_m[list(receivers)].mean(axis=0)
            self._fits[receivers] = None
            if len(receivers) > 2 and np.linalg.svd(places_m, compute_uv=False)[-1] >= _LEAST_SPREAD_M:
                slope = np.linalg.pinv(places_m)
                plane = places_m @ slope
                self._fits[receivers] = slope, plane, np.eye(len(receivers)) - 1 / len(receivers) - plane
        return self._fits[receivers]

    def _drifting(self, trusted: Sequence[Mapping[int, Channel]], interval_s: float) -> list[int]:
        """The sources whose carrier leaves the ephemeris range faster than the atmosphere can make it."""
        measured: dict[int, list[float]] = {}
        for channels in trusted:
            own = {key: each.residual_rate_m_s for key, each in channels.items() if each.residual_rate_m_s is not None}
            if len(own) >= _FEWEST_SOURCES:
                clock_m_s = median(own.values())
                for source_id, rate_m_s in own.items():
                    measured.setdefault(source_id, []).append(rate_m_s - clock_m_s)
        gain, before = 1 - math.exp(-interval_s / self._limits.rate_time_constant_s), self._rates_m_s
        self._rates_m_s = {key: (1 - gain) * before.get(key, 0) + gain * median(each) for key, each in measured.items()}
        return [key for key, rate_m_s in self._rates_m_s.items() if abs(rate_m_s) > self._limits.rate_m_s]


def double_differences_m(trusted: Sequence[Mapping[int, Channel]]) -> dict[int, dict[int, float]]:
    """By source and receiver: the carrier's delay less that at another antenna, without clocks and whole cycles."""
    residuals_m = [
        {key: each.residual_m for key, each in channels.items() if constellation_of(key) is not Constellation.GLONASS}
        for channels in trusted
    ]
    base = max(range(len(trusted)), key=lambda each: len(residuals_m[each]))
    delays_m = {source_id: {base: 0.0} for source_id in residuals_m[base]}
    for receiver, own_m in enumerate(residuals_m):
        shared = [each for each in own_m if each in delays_m]
        if receiver != base and len(shared) >= _FEWEST_SOURCES:
            single_m = np.array([own_m[each] - residuals_m[base][each] for each in shared])
            for source_id, delay_m in zip(shared, _without_clock_m(single_m).tolist(), strict=True):
                delays_m[source_id][receiver] = delay_m
    return delays_m


def _without_clock_m(single_differences_m: Floats) -> Floats:
    """The clock is their median around the circle of one cycle, so that one or two faulty sources do not move it."""
    apart_m = _within_a_cycle_m(single_differences_m - single_differences_m[:, None])
    from_the_middle_m = apart_m[np.abs(apart_m).sum(axis=1).argmin()]
    return _within_a_cycle_m(from_the_middle_m - median(from_the_middle_m.tolist()))


def _within_a_cycle_m(lengths_m: Floats) -> Floats:
    return np.asarray(lengths_m - GPS_L1_WAVELENGTH_M * np.rint(lengths_m / GPS_L1_WAVELENGTH_M))

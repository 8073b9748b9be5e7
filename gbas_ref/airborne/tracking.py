"""Each satellite's smoothing filters (B-3.6.8.3.5) and its code-carrier divergence monitor."""

import math
import statistics
from collections.abc import Sequence

from gbas_ref.airborne.observations import Epoch, Observation
from gbas_ref.airborne.settings import MonitorSettings, Settings
from gbas_ref.errors import InputError
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S, SPEED_OF_LIGHT_M_S, CarrierSmoother

_MILLISECOND_M = SPEED_OF_LIGHT_M_S / 1000
_WAVELENGTH_FOR_METRES = math.tau


class DivergenceMonitor:
    """The rate of code minus carrier, through two first-order filters (concept paper D.2; the form is assumed)."""

    def __init__(self, settings: MonitorSettings) -> None:
        self._settings = settings
        self._first_m_s = 0.0
        self.rate_m_s = 0.0

    def update(self, interval_s: float, change_m: float) -> None:
        gain = min(interval_s / self._settings.divergence_time_constant_s, 1.0)
        self._first_m_s += gain * (change_m / interval_s - self._first_m_s)
        self.rate_m_s += gain * (self._first_m_s - self.rate_m_s)

    @property
    def tripped(self) -> bool:
        return abs(self.rate_m_s) > self._settings.divergence_threshold_m_s


class Track:
    """One satellite, for as long as its carrier is unbroken. It is `coasting` over one wild code value."""

    def __init__(self, observation: Observation, settings: Settings, acquired_late: bool) -> None:
        self.observation = observation
        self.long_m = self.short_m = observation.pseudo_range_m
        self.divergence = DivergenceMonitor(settings.monitors)
        self.coasting = False
        self.time_s = self.code_minus_carrier_m = math.nan
        self.young = acquired_late
        self._start_up = settings.start_up
        self._long = CarrierSmoother(LONG_SMOOTHING_S, settings.variable_start_up, _WAVELENGTH_FOR_METRES)
        self._short = CarrierSmoother(SHORT_SMOOTHING_S, settings.variable_start_up, _WAVELENGTH_FOR_METRES)

    @property
    def age_s(self) -> float:
        return self._long.age_s

    @property
    def unsettled_m(self) -> float:
        """An error that is dying away leaves the short filter before the long one."""
        return abs(self.short_m - self.long_m) if self.young else 0.0

    def code_minus_carrier_change_m(self, new: Observation, clock_jumps_m: float) -> float:
        return new.pseudo_range_m - new.carrier_m - clock_jumps_m - self.code_minus_carrier_m

    def smooth(self, time_s: float, observation: Observation, clock_jumps_m: float) -> None:
        carrier_m = observation.carrier_m + clock_jumps_m
        self.observation, self.time_s, self.coasting = observation, time_s, False
        self.code_minus_carrier_m = observation.pseudo_range_m - carrier_m
        self.long_m = self._long.update(time_s, observation.pseudo_range_m, carrier_m)
        self.short_m = self._short.update(time_s, observation.pseudo_range_m, carrier_m)
        if self.young and self.age_s >= self._start_up.young_s:
            self.young = self.unsettled_m > self._start_up.settled_m


class Tracker:
    """It runs at all times, so that GAST D can be selected without a wait (concept paper D.2)."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._time_s = -math.inf
        self._clock_jumps_m = 0.0
        self._has_tracked = False
        self._barred_until_s: dict[int, float] = {}
        self.tracks: dict[int, Track] = {}

    def update(self, epoch: Epoch) -> None:
        interval_s = epoch.time_s - self._time_s
        if not interval_s > 0:
            raise InputError(f"the epoch at {epoch.time_s} s does not follow the one at {self._time_s} s")
        self._time_s = epoch.time_s
        observations = [each for each in epoch.observations if math.isfinite(each.pseudo_range_m + each.carrier_m)]
        changes_m = self._changes_m(observations) if interval_s <= self._settings.max_gap_s else {}
        self.tracks = {
            each.ranging_source_id: self._followed(each, changes_m.get(each.ranging_source_id)) for each in observations
        }
        self._has_tracked |= bool(self.tracks)

    def _followed(self, observation: Observation, change_m: float | None) -> Track:
        source_id = observation.ranging_source_id
        if change_m is not None and abs(change_m) <= self._settings.slip_threshold_m:
            track = self.tracks[source_id]
            track.divergence.update(self._time_s - track.time_s, change_m)
            if track.divergence.tripped:
                self.bar_from_gast_d(source_id)
        elif change_m is not None and not self.tracks[source_id].coasting:
            self.tracks[source_id].coasting = True
            return self.tracks[source_id]
        else:
            track = Track(observation, self._settings, acquired_late=self._has_tracked)
        track.smooth(self._time_s, observation, self._clock_jumps_m)
        return track

    def bar_from_gast_d(self, source_id: int) -> None:
        self._barred_until_s[source_id] = self._time_s + self._settings.monitors.exclusion_s

    def is_barred_from_gast_d(self, source_id: int) -> bool:
        return self._time_s < self._barred_until_s.get(source_id, -math.inf)

    def _changes_m(self, observations: Sequence[Observation]) -> dict[int, float]:
        """The change of code minus carrier on each track that has kept lock, less any jump of the receiver's clock."""
        changes_m = {
            each.ranging_source_id: self.tracks[each.ranging_source_id].code_minus_carrier_change_m(
                each, self._clock_jumps_m
            )
            for each in observations
            if each.ranging_source_id in self.tracks and not each.lost_lock
        }
        jump_m = round(statistics.median(changes_m.values()) / _MILLISECOND_M) * _MILLISECOND_M if changes_m else 0.0
        self._clock_jumps_m += jump_m
        return {source_id: change_m - jump_m for source_id, change_m in changes_m.items()}

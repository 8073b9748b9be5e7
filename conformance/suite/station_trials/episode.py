"""One scenario of a trial, as the checks of the exact scenarios see it, with what its bench leaves uncertain."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from conformance.suite.builders.constellations import GPS
from conformance.suite.station_scenarios.orbits import Array
from conformance.suite.station_scenarios.scenario import INTERVAL_S, Allowances, Scenario
from conformance.suite.station_trials.itineraries import NAVIGATION_FRAME_S
from conformance.suite.station_trials.own_measurements import OwnMeasurements
from conformance.suite.station_trials.signals import CARRIER_NOISE_PER_CODE_NOISE
from conformance.suite.station_trials.trial import StationTrial
from gbas_ref.gnss.gps_time import WEEK_S

# Noise may move a correction by this many sigmas. It is averaged over two receivers at least, and lasts a second.
_SIGMAS, _FEWEST_RECEIVERS, _NOISE_LASTS_S = 5, 2, 1.0
# Assumptions: what a bench adds beyond noise, as by another model of the troposphere, and what remains of that
# once the station's own measurements are known
_BENCH_ERROR_M, _BENCH_ERROR_LEFT_M = 1.0, 0.03
# An assumption: with more noise than this, a sound monitor may object to a sound source.
_MOST_NOMINAL_NOISE_M = 0.5
# The station's mask is its own below this.
_SETTING_DEG = 7.0
_RATE_AVERAGED_S = 20.0


class Episode(Scenario):
    """Its times count from the trial's start. A `lenient` one allows all that a bench could explain.

    `own` are the measurements of the receivers that the station uses, if it returned them all. `span_s` is how
    wrong the time between two of the recording's stamps may be.
    """

    def __init__(
        self,
        trial: StationTrial,
        name: str,
        own: Sequence[OwnMeasurements],
        noise_m: float,
        lenient: bool,
        span_s: float = 0.0,
    ) -> None:
        world, self._signals, self._tracks = trial.world, trial.signals, trial.world.tracks
        self._first_tracks = world.first_tracks
        self.catalogue, self.site = world.catalogue, world.site | {"gps_week": trial.start_s // WEEK_S}
        self.message_types, self.constellation = trial.itinerary.message_types, trial.itinerary.constellation
        self.name = name if self.constellation == GPS else f"{name}-with-{self.constellation.lower()}"
        self.given = trial.legs[name] | {"week_time_s": trial.start_s % WEEK_S, "trial": trial.name}
        self.fault = self.given.get("fault", {})
        self.report_from_s, self.end_s = self.given["report_from_s"], self.given["end_s"]
        self.times_s, self.satellites, self.index_of = world.times_s, world.satellites, world.index_of
        self.east_north_up, self.antennas_m, self.aircraft_m = world.east_north_up, world.antennas_m, world.aircraft_m
        self._first, self._last = (round(each / INTERVAL_S) for each in (self.report_from_s, self.end_s))
        self.sines = world.sines[:, self._first : self._last]
        self._low = np.degrees(np.arcsin(self.sines.min(axis=1))) < _SETTING_DEG
        self._own = own if own and self._youngest_filter_s(own) > 0 else ()
        self.allowances = self._allowances(noise_m, lenient)._replace(span_s=-span_s if lenient else span_s)

    def modelled_m(self, index: int, ephemeris: int, places_m: Array) -> Array:
        return self._tracks[index][ephemeris].modelled_m(places_m)

    @cached_property
    def delays_m(self) -> tuple[Array, Array]:
        return self._signals.delays_m

    @cached_property
    def biases_m(self) -> Array:
        return self._signals.biases_m

    @cached_property
    def measurements_m(self) -> tuple[Array, Array]:
        code_m, carrier_m = (each.copy() for each in self._signals.noiseless_m)
        for receiver, own in enumerate(self._own):
            for index, (first, last) in self._arcs(own).items():
                for values_m, measured_m in ((code_m, own.code_m), (carrier_m, own.carrier_m)):
                    values_m[index, receiver] = measured_m[index, np.arange(len(self.times_s)).clip(first, last)]
        ranges_m = np.array([each.modelled_m(self.antennas_m) for each in self._first_tracks])
        return ranges_m + code_m, ranges_m + carrier_m

    @cached_property
    def own_departure_m(self) -> float:
        """How far the station's own measurements put a satellite from the trial's, beyond their noise.

        They excuse whatever was done before the filters, which may be a model of the station's and not the bench's.
        """
        if not self._own:
            return 0.0
        codes_m = np.array([each.code_m[:, : self._last] for each in self._own]).swapaxes(0, 1)
        errors_m = codes_m - self._signals.noiseless_m[0][:, : len(self._own), : self._last]
        tracked = [each[np.isfinite(each)] for each in errors_m]
        means_m = [
            (each.mean(), _SIGMAS * each.std() / math.sqrt(len(each) * INTERVAL_S / (2 * _NOISE_LASTS_S)))
            for each in tracked
            if len(each)
        ]
        return max(0.0, float(max(mean - error for mean, error in means_m) - min(map(sum, means_m))) / 2)

    def _arcs(self, own: OwnMeasurements) -> dict[int, tuple[int, int]]:
        """For each satellite, the first and last epoch of its last unbroken tracking before the scenario ends."""
        tracked = (np.flatnonzero(np.isfinite(each[: self._last + 1])) for each in own.locked_since_s)
        lasts = {index: int(epochs[-1]) for index, epochs in enumerate(tracked) if len(epochs)}
        return {index: (round(own.locked_since_s[index, last] / INTERVAL_S), last) for index, last in lasts.items()}

    def _youngest_filter_s(self, own: Sequence[OwnMeasurements]) -> float:
        """As the scenario begins. It is not positive where a satellite in view was not measured throughout."""
        in_view = (self.sines > math.sin(math.radians(self.catalogue["B-3.6.7.2.6.4"].parameters["mask_deg"]))) & ~(
            self._signals.hidden[:, self._first : self._last]
        )
        since_s = max(each.locked_since_s[:, self._first : self._last][in_view].max() for each in own)
        return float(self.report_from_s - since_s)

    def _allowances(self, stated_noise_m: float, lenient: bool) -> Allowances:
        by_type_s = self.catalogue["B-3.6.5.1"].parameters["time_constant_s"]
        longest_s, shortest_s = (pick(by_type_s[each] for each in self.message_types) for pick in (max, min))
        noise_m = max((each.noise_m for each in self._own), default=stated_noise_m)
        raw_m = _SIGMAS * noise_m / math.sqrt(_FEWEST_RECEIVERS)
        age_s = self._youngest_filter_s(self._own) if self._own else self.report_from_s
        start_up_m, smoothed_m = raw_m * math.exp(-age_s / longest_s), raw_m * math.sqrt(_NOISE_LASTS_S / shortest_s)
        range_m = start_up_m if self._own else math.hypot(start_up_m, smoothed_m)
        # A station may filter its rates as it likes, so its own measurements explain only half of their noise.
        rate_m_s = smoothed_m * math.sqrt(2) / _RATE_AVERAGED_S / (2 if self._own else 1)
        scatter_m_s = raw_m * math.hypot(1 / shortest_s, CARRIER_NOISE_PER_CODE_NOISE * math.sqrt(2) / INTERVAL_S) / 2
        slipping = {each[key] for each in self.given.get("events", ()) for key in ("slips", "loses") if key in each}
        may_go = {key for key, index in self.index_of.items() if self._low[index]} | slipping
        if not lenient:
            return Allowances(range_m, rate_m_s, scatter_m_s, withdrawals=frozenset(may_go))
        bench_m = _BENCH_ERROR_LEFT_M if self._own else _BENCH_ERROR_M
        return Allowances(
            2 * range_m + bench_m,
            2 * rate_m_s + bench_m / longest_s,
            2 * scatter_m_s + bench_m / longest_s,
            ephemeris_lag_s=NAVIGATION_FRAME_S,
            withdrawals=frozenset(self.index_of if noise_m > _MOST_NOMINAL_NOISE_M else may_go),
            silence=True,
        )

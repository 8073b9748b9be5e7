"""A receiver's log beside its trial, as epochs that the scenarios' checks can judge in spite of noise."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from conformance.subjects.trials.folders import USUAL_TIME_ERROR_S, TrialFolder, Trials
from conformance.subjects.trials.receiver_log import read_receiver_log
from conformance.suite.oracles import solutions
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.checks import NotShownError, Observed
from conformance.suite.receiver_scenarios.flight import Flight
from conformance.suite.receiver_trials.range_errors import RangeErrors
from conformance.suite.receiver_trials.timeline import ROW_WITHIN_S
from conformance.suite.receiver_trials.trial import OWN_MEASUREMENTS, ReceiverTrial
from gbas_ref.errors import InputError
from gbas_ref.gnss.observations import read_observations

# Noise may move a value by this many sigmas. A check shows nothing where that is over so many times its own tolerance.
_SIGMAS, _MOST_WIDENING = 5, 5
# Assumptions: what a bench adds beyond noise, as by another model of the troposphere, and what remains of that
# once the equipment's own measurements are known. An error within it fails nothing, and passes nothing.
_BENCH_ERROR_M, _BENCH_ERROR_LEFT_M = 1.0, 0.05
_LEAST_SMOOTHED_SHIFT_M = 0.3
# No range's sigma is below this, whatever its σ_receiver, so rounding that one moves a protection level little.
_LEAST_OTHER_SIGMA_M = 0.25
_LEVELS = ("vpl_m", "lpl_m", "hpl_m")
_FEWEST_SOURCES = 4
_MISTIMED_M, _OTHER_PLACE_M = 3.0, 300.0


class LoggedTrial:
    def __init__(self, trial: ReceiverTrial, folder: TrialFolder, path: Path, trials: Trials) -> None:
        self.trial, self.time_error_s, self._folder, self._trials = trial, trials.time_error_s, folder, trials
        self.log = read_receiver_log(path, trial.start_s)
        trials.refuse_if_foreign(folder, path, self.log.times_s[0], self.log.times_s[-1])
        self._times_s = [round(each - trial.start_s, 6) for each in self.log.times_s]
        self._refuse_if_mistimed()

    def between(self, flight: Flight, after_s: float, until_s: float) -> list["LoggedEpoch"]:
        """In the flight's own times."""
        first, end = (bisect_right(self._times_s, self._zero_s(flight) + each) for each in (after_s, until_s))
        return [self._epoch(flight, row) for row in range(first, end)]

    def at(self, flight: Flight, time_s: float, or_before: bool = False) -> "LoggedEpoch":
        """The first row that is surely no earlier, or the last that is surely no later."""
        wanted_s, doubt_s = self._zero_s(flight) + time_s, self.time_error_s - 2 * USUAL_TIME_ERROR_S
        row = (
            bisect_right(self._times_s, wanted_s - doubt_s) - 1
            if or_before
            else bisect_left(self._times_s, wanted_s + doubt_s)
        )
        if not 0 <= row < len(self._times_s) or abs(self._times_s[row] - wanted_s) > ROW_WITHIN_S:
            raise NotShownError(f"the log of {self._folder.name} has no row for {self.trial.utc(wanted_s)}")
        return self._epoch(flight, row)

    @cached_property
    def from_stated_noise(self) -> RangeErrors:
        noise_m = self.trial.bench.noise_m if self._trials.noise_m is None else self._trials.noise_m
        return RangeErrors(self.trial, self.trial.signals.measured().observations, noise_m)

    @cached_property
    def from_own_measurements(self) -> RangeErrors | None:
        if (path := self._folder.returned(OWN_MEASUREMENTS)) is None:
            return None
        navigation, (first_s, last_s) = self.trial.world.heavens.navigation, self._folder.span_s
        own = read_observations(path, navigation.systems, navigation.glonass_channels)
        self._trials.refuse_if_foreign(self._folder, path, own.time_s[0], own.time_s[-1])
        if len((own := own.rows((first_s <= own.time_s) & (own.time_s <= last_s))).time_s) < 2:
            return None
        errors = RangeErrors(self.trial, own, None)
        if np.nanmedian(np.abs(errors.excess_m)) > _OTHER_PLACE_M:
            raise InputError("its ranges are not those of this trial's aircraft and satellites", path)
        return errors

    def _zero_s(self, flight: Flight) -> float:
        return -flight.world.start_s

    def _epoch(self, flight: Flight, row: int) -> "LoggedEpoch":
        return LoggedEpoch(flight, round(self._times_s[row] - self._zero_s(flight), 6), self.log.reports[row], self)

    def _refuse_if_mistimed(self) -> None:
        """A logger's delay, or UTC taken for GPS time, would make every position and every deadline seem wrong."""
        path, rows = self.trial.world.path, zip(self._times_s, self.log.reports, strict=True)
        located = [
            (time_s, *each["position_m"])
            for time_s, each in rows
            if "position_m" in each and 0 <= time_s <= self.trial.duration_s
        ]
        if not located:
            return
        times_s, positions_m, late_s = np.array(located)[:, 0], np.array(located)[:, 1:], 0.0
        for _ in range(5):
            at_s = np.clip(times_s - late_s, 0, path.landing_s)
            errors_m = positions_m - path.position_m(at_s)
            late_s -= float(np.median((errors_m * path.velocity_m_s(at_s)).sum(axis=1))) / path.speed_m_s**2
        unexplained_m = (abs(late_s) - self.time_error_s) * path.speed_m_s
        if unexplained_m > _MISTIMED_M and np.median(np.linalg.norm(errors_m, axis=1)) < unexplained_m / 4:
            cause = f"its positions are those of {abs(late_s):.2f} s {'before' if late_s > 0 else 'after'} its times"
            advice = "give the time at which each row holds, with its time scale, or state --trial-time-error"
            raise InputError(f"{cause}; {advice}", self.log.path)


class _Noise(NamedTuple):
    """The position is known to be moved by `shift_m`, may be by `margin_m` more, and cannot be by over `most_m`."""

    shift_m: Matrix
    margin_m: float
    most_m: float
    is_measured: bool


@dataclass(frozen=True)
class LoggedEpoch(Observed):
    logged: LoggedTrial

    def needed(self, name: str) -> object:
        if self.guiding and self.report.get(name) is None:
            raise NotShownError(f"the log does not give {'x_m, y_m and z_m' if name == 'position_m' else name}")
        return super().needed(name)

    def expected_position_m(self) -> Matrix:
        return np.asarray(super().expected_position_m() + self._noise.shift_m @ self.flight.world.runway.axes)

    def offset_m(self, shift_m: Matrix) -> Matrix:
        """Less the way that the aircraft flies within the error of the log's times."""
        offset_m, most_s = super().offset_m(shift_m), self.logged.time_error_s
        velocity_m_s = self.logged.trial.world.path.velocity_m_s(self.time_s - self.flight.world.start_s)
        return np.asarray(
            offset_m - velocity_m_s * np.clip(offset_m @ velocity_m_s / (velocity_m_s @ velocity_m_s), -most_s, most_s)
        )

    def smoothed_shifts_m(self, time_constant_s: float) -> Iterator[Matrix]:
        """The expected position already comes from the smoothed measurements."""
        if math.hypot(*self._noise.shift_m) < _LEAST_SMOOTHED_SHIFT_M:
            raise NotShownError(f"{OWN_MEASUREMENTS} does not show the step in the code that this scenario needs")
        yield np.zeros(3)

    def allowed_m(self, name: str, error_m: float, tolerance_m: float) -> float:
        margin_m, most_m, cause = self._margins_m(name)
        if error_m > tolerance_m + most_m:
            return tolerance_m + most_m
        if margin_m > _MOST_WIDENING * tolerance_m or error_m > tolerance_m + margin_m:
            found = f"the error in {name.removesuffix('_m')} is {error_m:.2f} m, where {tolerance_m:.2g} m is allowed"
            raise NotShownError(f"at {self.time_s:g} s, {found}, but right cannot be told from wrong: {cause}")
        return tolerance_m + margin_m

    def _margins_m(self, name: str) -> tuple[float, float, str]:
        steps_m = self.logged.log.steps_m
        rounding_m, cause = steps_m[name] / 2, "the log has too few decimals"
        if name in _LEVELS:
            rounding_m += self.report[name] * steps_m["sigma_receiver_m"] / 2 / (2 * _LEAST_OTHER_SIGMA_M)
            return rounding_m, rounding_m, cause
        if name != "position_m":
            velocity_m_s = self.logged.trial.world.path.velocity_m_s(self.time_s - self.flight.world.start_s)
            rounding_m += self.logged.time_error_s * math.hypot(*(self.flight.world.runway.axes @ velocity_m_s)[1:])
        _, margin_m, most_m, is_measured = self._noise
        if rounding_m < margin_m:
            cause = f"the noise and the bench may add {most_m:.2f} m"
            cause += "" if is_measured else f", which {OWN_MEASUREMENTS} would narrow"
        return margin_m + rounding_m, most_m + rounding_m, cause

    @cached_property
    def _noise(self) -> _Noise:
        world, aircraft = self.flight.world, self.flight.world.aircraft("", self.time_s)
        constants_s = world.catalogue["B-3.6.5.1"].parameters["time_constant_s"]
        at = (
            self.time_s - world.start_s,
            constants_s[11 if self.service_type == "D" else 1],
            aircraft.height_m,
            aircraft.elevations_deg,
        )
        own, listed = self.logged.from_own_measurements, self.report.get("sources")
        errors = own.at(*at) if own else {}
        if not (is_measured := len(errors) >= _FEWEST_SOURCES and errors.keys() >= set(listed or ())):
            errors = self.logged.from_stated_noise.at(*at)
        sources = listed if listed and len(listed) >= _FEWEST_SOURCES and errors.keys() >= set(listed) else list(errors)
        projection, is_weighted = self._projection(sources)
        known_m, sigmas_m, unseen_m = np.array([errors[each] for each in sources]).T
        shift_m = projection @ (known_m - np.median(known_m))
        margin_m = _SIGMAS * float(np.linalg.norm(projection * sigmas_m)) + (0 if is_weighted else math.hypot(*shift_m))
        more_m = _SIGMAS * float(np.linalg.norm(projection * unseen_m)) + (
            _BENCH_ERROR_LEFT_M if is_measured else _BENCH_ERROR_M
        )
        return _Noise(shift_m, margin_m, margin_m + more_m, is_measured)

    def _projection(self, sources: list[int]) -> tuple[Matrix, bool]:
        """With the standard's weights, if the log gives what they need and the broadcast allows those sources."""
        world = self.flight.world
        if sources is self.report.get("sources") and len(self.report.get("sigma_receiver_m", ())) == len(sources):
            sigmas_m = dict(zip(sources, self.report["sigma_receiver_m"], strict=True))
            try:
                rows = solutions.projection_matrix(
                    world.catalogue, **self.flight.solution_inputs(self.service_type, self.time_s, sigmas_m)
                )
            except (KeyError, np.linalg.LinAlgError):
                pass
            else:
                return np.array([rows[each] for each in ("s_x", "s_y", "s_v")]), True
        aircraft, kept = world.aircraft("", self.time_s), [list(world.sky).index(each) for each in sources]
        return np.linalg.pinv(np.column_stack([-aircraft.sights[kept], np.ones(len(kept))]))[:3], False

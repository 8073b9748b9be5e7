"""A receiver's log beside its trial, with the measurements that its tolerances come from."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from conformance.subjects.trial_logs.folders import USUAL_TIME_ERROR_S, TrialFolder, Trials
from conformance.subjects.trial_logs.receiver_log import read_receiver_log
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.checks import NotShownError
from conformance.suite.receiver_scenarios.flight import Flight
from conformance.suite.receiver_trials.epochs import LoggedEpoch
from conformance.suite.receiver_trials.range_errors import RangeErrors
from conformance.suite.receiver_trials.timeline import ROW_WITHIN_S
from conformance.suite.receiver_trials.trial import OWN_MEASUREMENTS, ReceiverTrial
from gbas_ref.errors import InputError
from gbas_ref.gnss.observations import read_observations

# A log is mistimed if a delay accounts for so much of its error, and leaves no more than these.
_MISTIMED_M, _FITS_M, _FITS_SHARE = 3.0, 0.7, 0.05
# The steps of the PRC alone put any receiver further than this from the truth.
_THE_TRUTH_ITSELF_M = 0.001
# Rows are missing where two are this many of the log's usual intervals apart.
_HOLE_INTERVALS = 1.6
_OTHER_PLACE_M = 300.0


class LoggedTrial:
    """`mistimed_m` is how far a small delay that the user has not stated seems to move every position."""

    def __init__(self, trial: ReceiverTrial, folder: TrialFolder, path: Path, trials: Trials) -> None:
        self.trial, self.time_error_s, self._folder, self._trials = trial, trials.time_error_s, folder, trials
        self.log = read_receiver_log(path, trial.start_s)
        trials.refuse_if_foreign(folder, path, self.log.times_s[0], self.log.times_s[-1])
        self._times_s = [round(each - trial.start_s, 6) for each in self.log.times_s]
        self._longest_step_s = _HOLE_INTERVALS * float(np.median(np.diff(self._times_s) if self._times_s[1:] else 0))
        located = [
            (time_s, *each["position_m"])
            for time_s, each in zip(self._times_s, self.log.reports, strict=True)
            if "position_m" in each and 0 <= time_s <= trial.duration_s
        ]
        self.mistimed_m = 0.0
        if located:
            times_s, positions_m = np.array(located)[:, 0], np.array(located)[:, 1:]
            self._refuse_the_truth_itself(times_s, positions_m)
            self.mistimed_m = self._mistimed_m(times_s, positions_m)

    def between(self, flight: Flight, after_s: float, until_s: float) -> list[LoggedEpoch]:
        """In the flight's own times."""
        first, end = (bisect_right(self._times_s, self._zero_s(flight) + each) for each in (after_s, until_s))
        return [self._epoch(flight, row) for row in range(first, end)]

    def at(self, flight: Flight, time_s: float, or_before: bool = False) -> LoggedEpoch:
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

    def holes(self, flight: Flight, from_s: float, until_s: float) -> list[str]:
        """Where the log lacks rows that its own rate would give. They could be the very ones that were wrong."""
        from_s, until_s, times_s = self._zero_s(flight) + from_s, self._zero_s(flight) + until_s, self._times_s
        first, last = (
            bisect_right(times_s, from_s + USUAL_TIME_ERROR_S),
            bisect_left(times_s, until_s - USUAL_TIME_ERROR_S),
        )
        edges_s = [
            times_s[first - 1] if first else from_s,
            *times_s[first:last],
            *(times_s[last : last + 1] or [until_s]),
        ]
        return [
            f"the log of {self._folder.name} lacks rows after {self.trial.utc(before_s)}"
            for before_s, after_s in pairwise(edges_s)
            if after_s - before_s > self._longest_step_s and first <= last
        ]

    @property
    def first_measured_s(self) -> float:
        return self.from_own_measurements.first_s if self.from_own_measurements else 0.0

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

    def _epoch(self, flight: Flight, row: int) -> LoggedEpoch:
        return LoggedEpoch(flight, round(self._times_s[row] - self._zero_s(flight), 6), self.log.reports[row], self)

    def _refuse_the_truth_itself(self, times_s: Matrix, positions_m: Matrix) -> None:
        errors_m = np.linalg.norm(positions_m - self.trial.world.path.position_m(times_s), axis=1)
        if np.median(errors_m) < _THE_TRUTH_ITSELF_M:
            cause = "its positions are those of trajectory.csv to the millimetre, which no receiver's are"
            raise InputError(f"{cause}; log the receiver's output, and not the simulator's", self.log.path)

    def _mistimed_m(self, times_s: Matrix, positions_m: Matrix) -> float:
        """A logger's delay, or UTC taken for GPS time, makes every position seem wrong. A long one is refused."""
        path, late_s = self.trial.world.path, 0.0
        for _ in range(5):
            at_s = np.clip(times_s - late_s, 0, path.landing_s)
            errors_m = positions_m - path.position_m(at_s)
            late_s -= float(np.median((errors_m * path.velocity_m_s(at_s)).sum(axis=1))) / path.speed_m_s**2
        unexplained_m = max(abs(late_s) - self.time_error_s, 0) * path.speed_m_s
        if np.median(np.linalg.norm(errors_m, axis=1)) >= max(_FITS_M, _FITS_SHARE * unexplained_m):
            return 0.0
        if unexplained_m > _MISTIMED_M:
            cause = f"its positions are those of {abs(late_s):.2f} s {'before' if late_s > 0 else 'after'} its times"
            cause += f", or else all lie {abs(late_s) * path.speed_m_s:.0f} m along the track from the truth"
            advice = "give the time at which each row holds, with its time scale, or state --trial-time-error"
            raise InputError(f"{cause}; {advice}", self.log.path)
        return float(unexplained_m)

"""What is known of the error in each corrected range, and how much more the noise may add."""

from functools import cache
from typing import NamedTuple

import numpy as np

from conformance.suite.oracles import ranges
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.world import Aircraft
from conformance.suite.receiver_trials.trial import ReceiverTrial
from gbas_ref.gnss.arrays import row_median
from gbas_ref.gnss.observations import Observations

# Assumptions: a bench's code noise is correlated for at most this long, and a larger step restarts any filter.
_NOISE_CORRELATION_S, _RESTARTING_STEP_M = 2.0, 10.0
# The steps of the PRC and the RRC, as one sigma; and what the ionosphere's drift may add to a filter's first error
_ROUNDING_M, _DRIFT_M = 0.004, 0.05
_SIGMAS_PER_MEDIAN = 1.4826


class RangeError(NamedTuple):
    """Apart from any fault in the broadcast. `unseen_m` is the further sigma if the filter took other samples too."""

    known_m: float
    sigma_m: float
    unseen_m: float


class _Smoothed(NamedTuple):
    error_m: Matrix
    age_s: Matrix
    noise_m: float
    noise_between_epochs_m: float


class RangeErrors:
    """From the equipment's own measurements, or else from noiseless ones and the `noise_m` that the user states."""

    def __init__(self, trial: ReceiverTrial, observations: Observations, noise_m: float | None) -> None:
        self._trial, self._noise_m, self.interval_s = trial, noise_m, observations.interval_s
        world = trial.world
        self._light_m_s = world.catalogue["B-3.6.5.1"].parameters["speed_of_light_m_s"]
        self._times_s = observations.time_s - world.start_gps_s
        self.first_s = float(self._times_s[0])
        columns = world.heavens.columns
        code_m, carrier_m = observations.code_m[:, columns], observations.carrier_m[:, columns]
        self._lost_lock = observations.lost_lock[:, columns]
        self._code_less_carrier_m, clock_s = code_m - carrier_m, np.zeros(len(code_m))
        for _ in range(2):
            time_s = observations.time_s - clock_s
            self.excess_m = code_m - world.heavens.paths(time_s, world.antenna_m(time_s)).range_m
            clock_s = np.nan_to_num(row_median(self.excess_m)) / self._light_m_s
        self.excess_m -= self._light_m_s * clock_s[:, None]
        self._smoothed = cache(self._smooth)
        self._corrections = cache(trial.signals.corrections)

    def at(
        self, time_s: float, aircraft: Aircraft, time_constant_s: float, head_start_s: float | None = None
    ) -> dict[int, RangeError]:
        """By source, for those measured at that time of the trial.

        With `head_start_s`, each filter is known to have begun with the first measurement, and with α as if it had
        then been running for so long (B-3.6.8.3.5.1).
        """
        world, row = self._trial.world, int(np.abs(self._times_s - time_s).argmin())
        if abs(self._times_s[row] - time_s) > min(self.interval_s, 1.0):
            return {}
        error_m, age_s, noise_m, between_epochs_m = self._smoothed(time_constant_s, head_start_s or 0.0)
        frame = round(self._times_s[row] / world.interval_s)
        prc_m, rrc_m_s = (each[frame] for each in self._corrections(time_constant_s))
        prc_m, air = prc_m + rrc_m_s * (self._times_s[row] - frame * world.interval_s), world.heavens.troposphere
        start_up_m = (noise_m + _DRIFT_M) * np.exp(-age_s[row] / time_constant_s)
        if self._noise_m is None:
            sigmas_m = np.hypot(_ROUNDING_M, start_up_m * (head_start_s is None))
        else:
            steady_m = noise_m * (_NOISE_CORRELATION_S / (_NOISE_CORRELATION_S + time_constant_s)) ** 0.5
            sigmas_m = np.hypot(np.hypot(_ROUNDING_M, steady_m), start_up_m)
        unseen_m = between_epochs_m * (self.interval_s / (2 * time_constant_s)) ** 0.5
        errors = {}
        for source_id, column, elevation_deg in zip(world.sky, world.columns, aircraft.elevations_deg, strict=True):
            if np.isfinite(error_m[row, column]):
                tropo_m = ranges.tropospheric_correction(
                    world.catalogue, air.refractivity_index, air.scale_height_m, aircraft.height_m, elevation_deg
                )["correction_m"]
                errors[source_id] = RangeError(
                    error_m[row, column] + prc_m[column] + tropo_m, sigmas_m[column], unseen_m
                )
        return errors

    def _smooth(self, time_constant_s: float, head_start_s: float) -> _Smoothed:
        """B-3.6.5.1, as the part of the raw code that the filter has not yet followed."""
        millisecond_m = self._light_m_s / 1000
        steps_m = np.diff(self._code_less_carrier_m, axis=0, prepend=np.nan)
        steps_m -= millisecond_m * np.round(np.nan_to_num(row_median(steps_m)) / millisecond_m)[:, None]
        goes_on = (np.abs(steps_m) <= _RESTARTING_STEP_M) & ~self._lost_lock
        behind_m, age_s = np.zeros(steps_m.shape), np.zeros(steps_m.shape)
        for row, interval_s in enumerate(np.diff(self._times_s).tolist(), start=1):
            age_s[row] = np.where(goes_on[row], age_s[row - 1] + interval_s, 0)
            span_s = np.maximum(np.minimum(age_s[row] + head_start_s, time_constant_s), interval_s)
            behind_m[row] = np.where(goes_on[row], (1 - interval_s / span_s) * (behind_m[row - 1] + steps_m[row]), 0)
        noise_m = _sigma(behind_m[goes_on]) if self._noise_m is None else self._noise_m
        return _Smoothed(self.excess_m - behind_m, age_s, noise_m, _sigma(steps_m[goes_on]) / 2**0.5)


def _sigma(values: Matrix) -> float:
    """From the median size, which a fault on a few of them does not move."""
    return _SIGMAS_PER_MEDIAN * float(np.median(np.abs(values))) if values.size else 0.0

"""One row of a log, as an epoch that the scenarios' checks can judge in spite of noise and rounding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from conformance.suite.oracles import solutions
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.checks import NotShownError, Observed
from conformance.suite.receiver_trials.trial import OWN_MEASUREMENTS

if TYPE_CHECKING:
    from conformance.suite.receiver_trials.logged import LoggedTrial

# Noise may move a value by this many sigmas. A check shows nothing where that is over so many times its own tolerance.
_SIGMAS, _MOST_WIDENING = 5, 5
# Assumptions: what a bench adds beyond noise, as by another model of the troposphere, and what remains of that
# once the equipment's own measurements are known. An error within it fails nothing, and passes nothing.
_BENCH_ERROR_M, _BENCH_ERROR_LEFT_M = 1.0, 0.05
_LEAST_SMOOTHED_SHIFT_M = 0.3
# No range's sigma is below this, whatever its σ_receiver, so rounding that one moves a protection level little.
_LEAST_OTHER_SIGMA_M = 0.25
# Each protection level, and the other column that it is judged with
_LEVELS = {"vpl_m": "d_v_m", "lpl_m": "d_l_m", "hpl_m": "heb_m"}
_FEWEST_SOURCES = 4


class _Noise(NamedTuple):
    """The position is known to be moved by `shift_m`, may be by `margin_m` more, and cannot be by over `most_m`."""

    shift_m: Matrix
    margin_m: float
    most_m: float
    is_measured: bool


@dataclass(frozen=True)
class LoggedEpoch(Observed):
    logged: "LoggedTrial"

    def needed(self, name: str) -> Any:
        if self.guiding and self.report.get(name) is None:
            raise NotShownError(f"the log does not give {'x_m, y_m and z_m' if name == 'position_m' else name}")
        return super().needed(name)

    def expected_position_m(self) -> Matrix:
        return np.asarray(super().expected_position_m() + self._noise.shift_m @ self.flight.world.runway.axes)

    def offset_m(self, shift_m: Matrix) -> Matrix:
        """Less the way that the aircraft flies within the error of the log's times."""
        offset_m, velocity_m_s, most_s = super().offset_m(shift_m), self._velocity_m_s, self.logged.time_error_s
        early_s = np.clip(offset_m @ velocity_m_s / (velocity_m_s @ velocity_m_s), -most_s, most_s)
        return np.asarray(offset_m - early_s * velocity_m_s)

    def smoothed_shifts_m(self, time_constant_s: float) -> Iterator[Matrix]:
        """The expected position already comes from the smoothed measurements, with one of the start-ups."""
        if (own := self.logged.from_own_measurements) and self.flight.scenario.cold_start:
            for head_start_s in (own.interval_s, time_constant_s):
                yield self._noise_after(head_start_s).shift_m - self._noise.shift_m
        elif self._noise.is_measured and math.hypot(*self._noise.shift_m) < _LEAST_SMOOTHED_SHIFT_M:
            raise NotShownError(f"{OWN_MEASUREMENTS} does not show the step in the code that this scenario needs")
        yield np.zeros(3)

    def allowed_m(self, name: str, error_m: float, tolerance_m: float) -> float:
        margin_m, most_m, cause = self._margins_m(name)
        if error_m > tolerance_m + most_m:
            return tolerance_m + most_m
        is_too_wide = margin_m > _MOST_WIDENING * tolerance_m or tolerance_m + margin_m > self._least_fault_m(name)
        if is_too_wide or error_m > tolerance_m + margin_m:
            found = f"the error in {name.removesuffix('_m')} is {error_m:.2f} m, where {tolerance_m:.2g} m is allowed"
            raise NotShownError(f"at {self.time_s:g} s, {found}, but right cannot be told from wrong: {cause}")
        return tolerance_m + margin_m

    def _least_fault_m(self, name: str) -> float:
        """How far the wrong corrections would move the position."""
        shifts_m = [math.hypot(*each.shift_m) for each in self.flight.scenario.broadcast if name == "position_m"]
        return min(filter(None, shifts_m), default=math.inf)

    def _margins_m(self, name: str) -> tuple[float, float, str]:
        """What passes, what does not yet fail, and why. A value that is cut off or rounded up is a whole step out."""
        steps_m = self.logged.log.steps_m
        rounding_m, cause = steps_m[name] / 2, "the log has too few decimals"
        if name in _LEVELS:
            rounding_m += self.report[name] * steps_m["sigma_receiver_m"] / 2 / (2 * _LEAST_OTHER_SIGMA_M)
            rounding_m += steps_m[_LEVELS[name]] / 2 if self.report.get(_LEVELS[name]) else 0
            return rounding_m, 2 * rounding_m, cause
        cut_off_m = rounding_m
        if name != "position_m":
            rounding_m += self.logged.time_error_s * math.hypot(
                *(self.flight.world.runway.axes @ self._velocity_m_s)[1:]
            )
        _, margin_m, most_m, is_measured = self._noise
        if rounding_m < margin_m:
            cause = f"the noise and the bench may add {most_m:.2f} m"
            cause += "" if is_measured else f", which {OWN_MEASUREMENTS} would narrow"
        if (mistimed_m := self.logged.mistimed_m) > margin_m + rounding_m:
            cause = f"the log's positions lie {mistimed_m:.2f} m along the track; state --trial-time-error"
        return margin_m + rounding_m, most_m + rounding_m + cut_off_m + mistimed_m, cause

    @cached_property
    def _noise(self) -> _Noise:
        return self._noise_after(0.0 if self.flight.scenario.cold_start else None)

    @property
    def _velocity_m_s(self) -> Matrix:
        return self.logged.trial.world.path.velocity_m_s(self.time_s - self.flight.world.start_s)

    def _noise_after(self, head_start_s: float | None) -> _Noise:
        world, own, listed = self.flight.world, self.logged.from_own_measurements, self.report.get("sources") or []
        constants_s = world.catalogue["B-3.6.5.1"].parameters["time_constant_s"]
        at = (
            self.time_s - world.start_s,
            world.aircraft("", self.time_s),
            constants_s[11 if self.service_type == "D" else 1],
        )
        errors = own.at(*at, head_start_s) if own else {}
        if not (is_measured := len(errors) >= _FEWEST_SOURCES and errors.keys() >= set(listed)):
            errors = self.logged.from_stated_noise.at(*at)
        sources = listed if len(listed) >= _FEWEST_SOURCES and errors.keys() >= set(listed) else list(errors)
        if len(sources) < _FEWEST_SOURCES:
            raise NotShownError(f"at {self.time_s:g} s, too few satellites are in view to judge a position")
        projection, is_weighted = self._projection(sources)
        known_m, sigmas_m, unseen_m = np.array([errors[each] for each in sources]).T
        shift_m = projection @ (known_m - np.median(known_m))
        margin_m = _SIGMAS * float(np.linalg.norm(projection * sigmas_m)) + (0 if is_weighted else math.hypot(*shift_m))
        bench_m = _BENCH_ERROR_LEFT_M if is_measured else _BENCH_ERROR_M
        return _Noise(
            shift_m, margin_m, margin_m + _SIGMAS * float(np.linalg.norm(projection * unseen_m)) + bench_m, is_measured
        )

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

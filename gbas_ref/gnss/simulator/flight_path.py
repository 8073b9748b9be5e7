"""An aircraft that circles beyond the approach, rolls out on its course, and descends to the threshold."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gbas_ref.gnss.arrays import Floats

_STEP_S = 0.5
_ROLL_S, _SHORTEST_LAP_S, _LONGEST_LAP_S = 8.0, 120.0, 240.0
# The aircraft rounds out from level flight to the glide path over about this much height.
_ROUND_OUT_M = 12.0


@dataclass(frozen=True, kw_only=True, eq=False)
class FlightPath:
    """Times are seconds from its start. `axes` are along the course, to its left and up from `threshold_m`.

    It circles until `roll_out_s`, if there is time for a lap, and crosses the threshold at `landing_s`. On the way down
    it is off the path by `left_share` and `above_share` of the distance to go, so that its deviations have a sign.
    """

    threshold_m: Floats
    axes: Floats
    crossing_height_m: float
    glide_path_angle_deg: float
    level_height_m: float
    speed_m_s: float
    roll_out_s: float
    landing_s: float
    left_share: float = 0.0
    above_share: float = 0.0

    def position_m(self, time_s: Floats | float) -> Floats:
        return np.asarray(self.threshold_m + self._spline(time_s) @ self.axes)

    def velocity_m_s(self, time_s: Floats | float) -> Floats:
        return np.asarray(self._spline(time_s, 1) @ self.axes)

    @cached_property
    def _spline(self) -> Any:
        from scipy.interpolate import CubicSpline

        time_s = np.arange(-2 * _STEP_S, self.landing_s + _ROLL_S, _STEP_S)
        heading = self._turned_rad(time_s)
        steps_m = self.speed_m_s * _STEP_S * np.array([np.cos(heading), np.sin(heading)]).T
        level_m = np.cumsum(steps_m, axis=0) - steps_m / 2
        along_m, left_m = (level_m - [np.interp(self.landing_s, time_s, each) for each in level_m.T]).T
        path_m = self.crossing_height_m - along_m * (
            math.tan(math.radians(self.glide_path_angle_deg)) + self.above_share
        )
        up_m = -_ROUND_OUT_M * np.logaddexp(-path_m / _ROUND_OUT_M, -self.level_height_m / _ROUND_OUT_M)
        return CubicSpline(time_s, np.array([along_m, left_m - self.left_share * along_m, up_m]).T)

    def _turned_rad(self, time_s: Floats) -> Floats:
        if self.roll_out_s < _SHORTEST_LAP_S:
            return np.zeros(len(time_s))
        laps = math.ceil(self.roll_out_s / _LONGEST_LAP_S)
        bank = np.sin(np.pi / 2 * np.clip(np.minimum(time_s, self.roll_out_s - time_s) / _ROLL_S, 0, 1)) ** 2
        return np.asarray(math.tau * laps * np.cumsum(bank) / bank.sum())

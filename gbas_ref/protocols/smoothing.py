"""Carrier smoothing (B-3.6.5.1)."""

import math

SPEED_OF_LIGHT_M_S = 299_792_458.0
GPS_L1_WAVELENGTH_M = SPEED_OF_LIGHT_M_S / 1575.42e6

LONG_SMOOTHING_S = 100
SHORT_SMOOTHING_S = 30
SMOOTHING_BY_MESSAGE_TYPE_S = {1: LONG_SMOOTHING_S, 11: SHORT_SMOOTHING_S, 101: LONG_SMOOTHING_S}


def smoothed_pseudo_range_m(
    previous_m: float,
    raw_m: float,
    phase_change_rad: float,
    alpha: float,
    wavelength_m: float = GPS_L1_WAVELENGTH_M,
) -> float:
    """One step of the filter. Alpha is the sample interval over the time constant (B-3.6.5.1)."""
    return alpha * raw_m + (1 - alpha) * (previous_m + wavelength_m / (2 * math.pi) * phase_change_rad)


def filter_weight(interval_s: float, time_constant_s: float, running_s: float = math.inf) -> float:
    """Alpha. A filter with a variable start-up gives the time for which it has been running (B-3.6.8.3.5.1)."""
    span_s = running_s if running_s < time_constant_s else time_constant_s
    return interval_s / span_s if interval_s < span_s else 1.0


class CarrierSmoother:
    """The filter for one ranging source. Make a new one after a cycle slip or a gap.

    With `variable_start_up`, alpha is the sample interval over the time since start-up until that
    reaches the time constant; without, it is constant from the start (B-3.6.8.3.5.1).
    """

    def __init__(
        self,
        time_constant_s: float,
        variable_start_up: bool = True,
        wavelength_m: float = GPS_L1_WAVELENGTH_M,
    ) -> None:
        self.time_constant_s = time_constant_s
        self.age_s = 0.0
        self._variable_start_up = variable_start_up
        self._wavelength_m = wavelength_m
        self._last: tuple[float, float, float] | None = None

    def update(self, time_s: float, raw_m: float, carrier_phase_rad: float) -> float:
        smoothed_m = raw_m
        if self._last is not None:
            last_time_s, last_smoothed_m, last_phase_rad = self._last
            interval_s = time_s - last_time_s
            self.age_s += interval_s
            alpha = filter_weight(interval_s, self.time_constant_s, self.age_s if self._variable_start_up else math.inf)
            phase_change_rad = carrier_phase_rad - last_phase_rad
            smoothed_m = smoothed_pseudo_range_m(last_smoothed_m, raw_m, phase_change_rad, alpha, self._wavelength_m)
        self._last = (time_s, smoothed_m, carrier_phase_rad)
        return smoothed_m

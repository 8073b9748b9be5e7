"""One receiver's track of one source: carrier smoothing (B-3.6.5.1) and the preliminary corrections."""

import math

from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S, filter_weight, smoothed_pseudo_range_m


class Channel:
    """The filter of B-3.6.5.1 is applied to code minus carrier, in which a clock jump is easy to absorb.

    `residual_m` is the ephemeris range less the satellite clock and the carrier. No atmosphere model is in it
    (B-3.6.7.2.2.8). Rates are free of the receiver's clock, and are None until there are two epochs.
    """

    __slots__ = (
        "age_s",
        "code_minus_carrier_m",
        "divergence_input_m_s",
        "divergence_m_s",
        "iod",
        "long_m",
        "long_rate_m_s",
        "residual_m",
        "residual_rate_m_s",
        "short_m",
        "short_rate_m_s",
    )

    def __init__(self, iod: int, residual_m: float, code_minus_carrier_m: float) -> None:
        self.iod, self.residual_m = iod, residual_m
        self.code_minus_carrier_m = self.long_m = self.short_m = code_minus_carrier_m
        self.residual_rate_m_s: float | None = None
        self.age_s = self.long_rate_m_s = self.short_rate_m_s = 0.0
        self.divergence_input_m_s = self.divergence_m_s = 0.0

    def shift_code(self, jump_m: float) -> None:
        self.code_minus_carrier_m += jump_m
        self.long_m += jump_m
        self.short_m += jump_m

    def advance(
        self, interval_s: float, residual_m: float, code_minus_carrier_m: float, clock_m: float, variable: bool
    ) -> None:
        """`clock_m` is how far the receiver's clock has moved every residual since the last epoch."""
        self.age_s += interval_s
        start_up_s = self.age_s + interval_s if variable else math.inf
        long_alpha = filter_weight(interval_s, LONG_SMOOTHING_S, start_up_s)
        short_alpha = filter_weight(interval_s, SHORT_SMOOTHING_S, start_up_s)
        long_m = smoothed_pseudo_range_m(self.long_m, code_minus_carrier_m, 0.0, long_alpha)
        short_m = smoothed_pseudo_range_m(self.short_m, code_minus_carrier_m, 0.0, short_alpha)
        moved_m = residual_m - self.residual_m - clock_m
        self.residual_rate_m_s = moved_m / interval_s
        self.long_rate_m_s = (moved_m - (long_m - self.long_m)) / interval_s
        self.short_rate_m_s = (moved_m - (short_m - self.short_m)) / interval_s
        self.long_m, self.short_m = long_m, short_m
        self.residual_m, self.code_minus_carrier_m = residual_m, code_minus_carrier_m

"""The missed detection probability that a safe touchdown allows (the GAST D concept paper, Appendix C.1)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from gbas_ref.protocols.alert_limits import METRES_PER_FOOT
from gbas_ref.protocols.protection_levels import k_multipliers

NOMINAL_RISK = 1e-6
NOMINAL_SHORT_LIMIT_FT = 200.0
NOMINAL_LONG_LIMIT_FT = 2700.0
LIMIT_CASE_RISK = 1e-5
MALFUNCTION_RISK = 1e-9

_SIGMAS_FOR_95_PERCENT = 1.96
_DUAL_FAULT_STEPS = 400


def upper_tail(sigmas: float) -> float:
    return math.erfc(sigmas / math.sqrt(2)) / 2


@dataclass(frozen=True, kw_only=True)
class Landing:
    """Distances are from the threshold. With a fault, landing long is considered only where its limit is given."""

    nominal_touchdown_ft: float
    sigma_fte_limit_case_ft: float
    sigma_fte_malfunction_ft: float
    max_s_vert: float
    max_s_vert2: float
    sigma_fte_nominal_ft: float | None = None
    short_limit_ft: float = 200.0
    long_limit_ft: float = math.inf
    glide_path_angle_deg: float = 2.5
    val_m: float = 10.0
    reference_receivers: int = 3

    @property
    def sigma_nse_m(self) -> float:
        """The largest fault-free vertical error that the protection level lets through (C-3)."""
        return self.val_m / k_multipliers(self.reference_receivers).k_ffmd

    def nominal_risks(self, sigma_fte_ft: float) -> tuple[float, float]:
        """Of landing short and of landing long with no fault. Each has the limit to itself (B.2.2)."""
        sigma_m = math.hypot(self.sigma_nse_m, self._as_height_m(sigma_fte_ft))
        short_m, long_m = self._nominal_margins_m
        return upper_tail(short_m / sigma_m), upper_tail(long_m / sigma_m)

    @property
    def largest_nominal_sigma_fte_ft(self) -> float | None:
        """With which the nominal condition is met. None where the navigation error alone misses it."""
        allowed_m = min(self._nominal_margins_m) / -NormalDist().inv_cdf(NOMINAL_RISK)
        if allowed_m < self.sigma_nse_m:
            return None
        return math.sqrt(allowed_m**2 - self.sigma_nse_m**2) / self._as_height_m(1)

    def unsafe_probability(self, vertical_error_m: float) -> float:
        """Of touching down outside the limits, with the error in the worse direction (C-11)."""
        near_m, far_m = self._margins_m
        sigma_m, shift_m = self._sigma_total_m, abs(vertical_error_m)
        return upper_tail((near_m - shift_m) / sigma_m) + upper_tail((far_m + shift_m) / sigma_m)

    def limit_case_p_md(self, range_error_m: float) -> float:
        """C-9, in the range domain."""
        return LIMIT_CASE_RISK / max(self.unsafe_probability(self.max_s_vert * range_error_m), LIMIT_CASE_RISK)

    @property
    def knee_m(self) -> float:
        """The vertical error from which the limit case needs a monitor, counting the nearer limit alone."""
        return self._margins_m[0] + NormalDist().inv_cdf(LIMIT_CASE_RISK) * self._sigma_total_m

    @property
    def safe_vertical_error_m(self) -> float:
        """E_V_safe_max: still safe with the other errors at their 95% values (C-19). Negative if nothing is."""
        others_m = self._as_height_m(self.sigma_fte_malfunction_ft) + self.sigma_nse_m
        return self._margins_m[0] - _SIGMAS_FOR_95_PERCENT * others_m

    @property
    def safe_range_error_m(self) -> float:
        """C-22."""
        return self.safe_vertical_error_m / self.max_s_vert

    def dual_fault_p_md(self, p_md: Callable[[float], float], vertical_error_m: float) -> float:
        """The largest chance that two faults, which together move the position this far, are both missed (C.1.6)."""
        largest = min(self.max_s_vert, self.max_s_vert2)
        firsts = np.linspace(min(self.max_s_vert2 / 2, largest), largest, 5).tolist()
        pairs = [(first, min(first, self.max_s_vert2 - first)) for first in firsts]
        shares_m = np.linspace(0, max(vertical_error_m, 0), _DUAL_FAULT_STEPS + 1).tolist()
        return max(
            p_md(share_m / first) * p_md((shares_m[-1] - share_m) / max(second, 1e-9))
            for first, second in pairs
            for share_m in shares_m
        )

    @property
    def _margins_m(self) -> list[float]:
        """From the nominal touchdown to the nearer limit and to the farther, as heights on the glide path."""
        nominal_ft = self.nominal_touchdown_ft
        return sorted(map(self._as_height_m, (nominal_ft - self.short_limit_ft, self.long_limit_ft - nominal_ft)))

    @property
    def _nominal_margins_m(self) -> tuple[float, float]:
        """The aircraft's own limits count only where they are tighter than those of B.2.2."""
        short_ft = self.nominal_touchdown_ft - max(self.short_limit_ft, NOMINAL_SHORT_LIMIT_FT)
        long_ft = min(self.long_limit_ft, NOMINAL_LONG_LIMIT_FT) - self.nominal_touchdown_ft
        return self._as_height_m(short_ft), self._as_height_m(long_ft)

    @property
    def _sigma_total_m(self) -> float:
        return math.hypot(self.sigma_nse_m, self._as_height_m(self.sigma_fte_limit_case_ft))

    def _as_height_m(self, length_ft: float) -> float:
        return length_ft * METRES_PER_FOOT * math.tan(math.radians(self.glide_path_angle_deg))


@dataclass(frozen=True, kw_only=True)
class Faults:
    """The rate is for one satellite and one kind of fault. The first of two faults may lie latent for longer."""

    rate_per_hour: float = 1e-4
    exposure_s: float = 15.0
    latent_s: float = 1200.0
    satellites: int = 18
    kinds: int = 5

    @property
    def single_prior(self) -> float:
        """C-24."""
        return min(self.rate_per_hour * self.exposure_s / 3600 * self.satellites, 1.0)

    @property
    def pair_prior(self) -> float:
        """For one ordered pair of satellites (C-26)."""
        return (self.kinds * self.rate_per_hour / 3600) ** 2 * self.latent_s * self.exposure_s

    @property
    def dual_prior(self) -> float:
        """C-25."""
        return min(self.satellites * (self.satellites - 1) * self.pair_prior, 1.0)


@dataclass(frozen=True, kw_only=True)
class Monitor:
    """A threshold on a test statistic with normal noise, in metres of range error."""

    threshold_m: float
    sigma_m: float

    def p_md(self, range_error_m: float) -> float:
        """C-37."""
        return upper_tail((range_error_m - self.threshold_m) / self.sigma_m)

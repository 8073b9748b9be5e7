"""Protection levels under no fault (H0) and one faulted reference receiver (H1) (B-3.6.5.5)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.protocols.projection import Floats, Solution, major_axis_m, projected_sigma_m


class KMultipliers(NamedTuple):
    k_ffmd: float
    k_md: float | None


# Table B-67
_APPROACH_K = {
    1: KMultipliers(6.86, None),
    2: KMultipliers(5.762, 2.935),
    3: KMultipliers(5.81, 2.898),
    4: KMultipliers(5.847, 2.878),
}
K_FFMD_POSITIONING = 10.0
K_MD_POSITIONING = 5.3


@dataclass(frozen=True)
class ProtectionLevel:
    h0_m: float
    h1_m: float

    @property
    def level_m(self) -> float:
        """B-3.6.5.5.1, B-3.6.5.5.2."""
        return max(self.h0_m, self.h1_m)


def k_multipliers(reference_receivers: int) -> KMultipliers:
    """B-3.6.5.5.1.3."""
    if reference_receivers not in _APPROACH_K:
        raise InputError(f"{reference_receivers} reference receivers: there must be 1 to 4")
    return _APPROACH_K[reference_receivers]


def vertical_protection_level(solution: Solution, glide_path_angle_deg: float) -> ProtectionLevel:
    """VPL. For GAST D, a receiver may add D_V to it (D 7.5.6.1.5)."""
    return _approach_level(solution, solution.s_vert(glide_path_angle_deg))


def lateral_protection_level(solution: Solution) -> ProtectionLevel:
    """LPL. For GAST D, a receiver may add D_L to it (D 7.5.6.1.5)."""
    return _approach_level(solution, solution.s_lat)


def horizontal_protection_level(solution: Solution) -> ProtectionLevel:
    """HPL, for the positioning service (B-3.6.5.5.2.1 to B-3.6.5.5.2.3)."""
    faulted = [
        math.hypot(solution.s_x @ b_values, solution.s_lat @ b_values)
        + K_MD_POSITIONING * major_axis_m(solution, variances)
        for b_values, variances in receiver_faults(solution)
    ]
    h0_m = K_FFMD_POSITIONING * major_axis_m(solution, solution.total_variances)
    return ProtectionLevel(h0_m, max(faulted, default=0.0))


def receiver_faults(solution: Solution) -> Iterator[tuple[Floats, Floats]]:
    """B_i,j and σ_H1,i² for each reference receiver j; nothing without B values (B-3.6.5.5.1.2)."""
    sources = solution.sources
    if not any(source.b_values_m for source in sources):
        return
    receivers = [source.reference_receivers for source in sources]
    for source, count in zip(sources, receivers, strict=True):
        if count < 2:
            raise InputError(f"ranging source {source.ranging_source_id} has fewer than two B values")
    for column in zip(*(source.b_values_m for source in sources), strict=True):
        variances = [
            m_i / (m_i if b_value is None else m_i - 1) * variance.ground + variance.rest
            for m_i, b_value, variance in zip(receivers, column, solution.variances, strict=True)
        ]
        yield np.array([b_value or 0.0 for b_value in column]), np.array(variances)


def _approach_level(solution: Solution, coefficients: Floats) -> ProtectionLevel:
    """B-3.6.5.5.1.1.1 and B-3.6.5.5.1.2. Table B-67 is entered with the largest M_i."""
    k_ffmd, k_md = k_multipliers(max(source.reference_receivers for source in solution.sources))
    faulted = [
        abs(float(coefficients @ b_values)) + k_md * projected_sigma_m(coefficients, variances)
        for b_values, variances in receiver_faults(solution)
        if k_md is not None
    ]
    h0_m = k_ffmd * projected_sigma_m(coefficients, solution.total_variances)
    return ProtectionLevel(h0_m, max(faulted, default=0.0))

"""The worst probability of missed detection for each size of range error, over a threat space (D 7.5.12.1.2)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.missed_detection import GaussianMonitor, all_miss_at_most
from gbas_ref.analysis.source_faults import Response
from gbas_ref.protocols.projection import Floats

# Below this, the error of a fault of size 1 is rounding.
_NO_ERROR_M = 1e-9
_ERRORS_AT_ONCE = 100


class Sweep(NamedTuple):
    """By range error: the worst P_md, and the size of the fault that has it. Both are 0 where no fault is so large."""

    response: Response
    p_md: Floats
    sizes: Floats


def sweep_fault(response: Response, monitors: Sequence[GaussianMonitor], independent: bool, errors_m: Floats) -> Sweep:
    """In each situation, just one size of the fault gives the error."""
    p_md, sizes = np.zeros((2, len(errors_m)))
    harmful = response.errors_m > _NO_ERROR_M
    for first in range(0, len(errors_m) if harmful.any() else 0, _ERRORS_AT_ONCE):
        block = slice(first, first + _ERRORS_AT_ONCE)
        needed = errors_m[block, None] / response.errors_m[harmful]
        seen = [needed * statistic[harmful] for statistic in response.statistics]
        missed = all_miss_at_most([each.at_most(size) for each, size in zip(monitors, seen, strict=True)], independent)
        possible = needed <= response.largest_size
        # Where P_md is too small for a float, the fault that shows least is the worst.
        badness = np.where(possible, np.where(missed > 0, missed, -seen[0]), -np.inf)
        worst = (np.arange(len(needed)), badness.argmax(axis=1))
        p_md[block], sizes[block] = missed[worst] * possible[worst], needed[worst] * possible[worst]
    return Sweep(response, p_md, sizes)

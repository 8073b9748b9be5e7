"""Exact (Clopper-Pearson) one-sided bounds on a probability that was counted."""

import numpy as np

from gbas_ref.analysis.correlation import Floats

CONFIDENCE_TO_PASS = 0.95
# Higher, and shared among all the counts, because any one of them can fail the equipment.
CONFIDENCE_TO_FAIL = 0.999


def upper_bounds(events: Floats, trials: Floats | float) -> Floats:
    from scipy.special import betaincinv

    return np.where(events < trials, betaincinv(events + 1, trials - events, CONFIDENCE_TO_PASS), 1.0)


def lower_bounds(events: Floats, trials: Floats | float, comparisons: int) -> Floats:
    from scipy.special import betaincinv

    return np.where(events > 0, betaincinv(events, trials - events + 1, (1 - CONFIDENCE_TO_FAIL) / comparisons), 0.0)

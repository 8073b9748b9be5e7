"""Carrier smoothing (B-3.6.5.1) of many epochs at once."""

import numpy as np

from gbas_ref.gnss.arrays import Flags, Floats, changes


def smoothed(
    time_s: Floats, divergence_m: Floats, continues: Flags, time_constant_s: float, head_start_s: float = 0.0
) -> tuple[Floats, Floats]:
    """The filter of `CarrierSmoother`, with its variable start-up, applied to code less carrier.

    Arrays are by (epoch, satellite). A filter starts again wherever `continues` is false. Its age comes second.
    """
    age_s = time_s[:, None] - np.maximum.accumulate(np.where(continues, -np.inf, time_s[:, None]), axis=0)
    span_s = np.where(continues, np.minimum(age_s + head_start_s, time_constant_s), np.inf)
    alpha = np.where(continues, np.minimum(changes(time_s)[:, None] / span_s, 1.0), 1.0)
    smoothed_m, kept = alpha * np.nan_to_num(divergence_m), 1 - alpha
    for before, row, share in zip(smoothed_m, smoothed_m[1:], kept[1:], strict=False):
        row += share * before
    return smoothed_m, np.where(np.isfinite(divergence_m), age_s, np.nan)

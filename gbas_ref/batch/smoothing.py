"""Carrier smoothing (B-3.6.5.1) and the divergence monitors' filters, for many epochs at once."""

import numpy as np

from gbas_ref.gnss.arrays import Flags, Floats


def smoothed(
    time_s: Floats, divergence_m: Floats, continues: Flags, time_constant_s: float, head_start_s: float = 0.0
) -> tuple[Floats, Floats]:
    """The filter of `CarrierSmoother`, with its variable start-up, applied to code less carrier.

    Arrays are by (epoch, satellite). A filter starts again wherever `continues` is false, and otherwise coasts over
    a missing value. Its age comes second.
    """
    known = np.isfinite(divergence_m)
    age_s = since_s(time_s, ~continues)
    alpha = np.minimum(intervals_s(time_s, known) / np.clip(age_s + head_start_s, 1e-9, time_constant_s), 1.0)
    alpha[~known] = 0.0
    alpha[~continues] = 1.0
    age_s[~known] = np.nan
    return low_passed(divergence_m, alpha), age_s


def divergence_rates_m_s(time_s: Floats, divergence_m: Floats, continues: Flags, gain: Floats) -> Floats:
    """The rate of code less carrier through two low-pass filters, which start from zero with the satellite's track."""
    known = np.isfinite(divergence_m)
    gain = np.where(continues, np.where(known, gain, 0.0), 1.0)
    last = np.maximum.accumulate(known * np.arange(len(time_s), dtype=np.int32)[:, None], axis=0)
    rate_m_s = divergence_m - np.take_along_axis(divergence_m, np.roll(last, 1, axis=0), axis=0)
    rate_m_s /= intervals_s(time_s, known)
    rate_m_s[~continues] = 0.0
    return low_passed(low_passed(rate_m_s, gain) * continues, gain)


def low_passed(values: Floats, gain: Floats) -> Floats:
    output, kept = gain * np.where(np.isnan(values), 0.0, values), 1 - gain
    for before, row, share in zip(output, output[1:], kept[1:], strict=False):
        row += share * before
    return output


def since_s(time_s: Floats, happened: Flags) -> Floats:
    """The time since the latest epoch at which it happened to each satellite; infinite before the first."""
    return np.asarray(time_s[:, None] - np.maximum.accumulate(np.where(happened, time_s[:, None], -np.inf), axis=0))


def intervals_s(time_s: Floats, known: Flags) -> Floats:
    """The time since each satellite's previous value."""
    interval_s = np.full(known.shape, np.inf)
    interval_s[1:] = since_s(time_s[:-1], known[:-1]) + np.diff(time_s)[:, None]
    return interval_s

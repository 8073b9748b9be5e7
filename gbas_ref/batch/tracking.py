"""Carrier smoothing of a whole file (B-3.6.5.1), restarted at gaps and cycle slips and carried over clock jumps."""

from dataclasses import dataclass

import numpy as np

from gbas_ref.batch.smoothing import smoothed
from gbas_ref.gnss.arrays import Flags, Floats, changes, row_median
from gbas_ref.gnss.observations import Observations

GAP_INTERVALS = 1.5
CLOCK_JUMP_M = 30.0
CODE_JUMP_M = 10.0


@dataclass(frozen=True, eq=False)
class Track:
    """`divergence_m` is code less carrier, free of clock jumps. Each filter starts again where it does not `continue`.

    The code is `wild` where it parts from the carrier in one step, and `slipped` where the carrier does not fit the
    other satellites'. Events are counted over the file.
    """

    time_s: Floats
    divergence_m: Floats
    continues: Flags
    wild: Flags
    slipped: Flags
    gaps: int
    clock_jumps: int
    slips: int

    def smoothing_m(self, time_constant_s: float, head_start_s: float = 0.0) -> tuple[Floats, Floats]:
        """The smoothed range less the code, and the filter's age.

        With a head start of one interval, a filter starts as a running mean, as the reference station's does.
        """
        smoothed_m, age_s = smoothed(self.time_s, self.divergence_m, self.continues, time_constant_s, head_start_s)
        smoothed_m -= self.divergence_m
        return smoothed_m, age_s

    def code_minus_carrier_m(self) -> Floats:
        """Less its mean since the carrier was last broken, which holds the carrier's ambiguity."""
        centred_m = np.empty(self.divergence_m.shape, np.float32)
        for own_m, values_m, continues in zip(centred_m.T, self.divergence_m.T, self.continues.T, strict=True):
            arc, known = np.cumsum(~continues), np.isfinite(values_m)
            means_m = np.bincount(arc, np.where(known, values_m, 0)) / np.maximum(np.bincount(arc, known), 1)
            own_m[:] = values_m - means_m[arc]
        return centred_m  # type: ignore[return-value]


def track(
    observations: Observations, carrier_misfit: Flags, longest_gap_s: float, code_jump_m: float, coasts: bool
) -> Track:
    """`carrier_misfit` marks the slips that the file does not flag.

    A receiver that `coasts` leaves a wild code value out, and goes on if the next is sound. The station starts again.
    """
    interval_s = changes(observations.time_s)
    gap = interval_s > GAP_INTERVALS * observations.interval_s
    divergence_m, jumped = _without_clock_jumps_m(observations)
    step_m = changes(divergence_m)
    followed = np.isfinite(step_m) & ~(gap & (interval_s > longest_gap_s))[:, None]
    slipped = followed & carrier_misfit & ~observations.lost_lock
    continues = followed & ~observations.lost_lock & ~slipped
    wild = continues & (np.abs(step_m) > code_jump_m)
    slips = int((followed & ~continues).sum())
    if coasts:
        wild, passing = _wild_values(np.where(continues, step_m, np.nan), code_jump_m)
        divergence_m[wild] = np.nan
        continues[1:] &= ~(wild & ~passing)[:-1]
        slips += int((wild & ~passing).sum())
    else:
        continues &= ~wild
        slips += int(wild.sum())
    jumps = int((jumped | _whole_clock_jumps(observations)).sum())
    return Track(observations.time_s, divergence_m, continues, wild, slipped, int(gap.sum()), jumps, slips)


def mended_code_m(observations: Observations) -> Floats:
    """The code, with the carrier's word for each lone wild value. It serves to find the satellites, never to range."""
    step_m = changes(_without_clock_jumps_m(observations)[0])
    _, passing = _wild_values(step_m, CODE_JUMP_M)
    return (
        np.where(passing, observations.code_m - step_m, observations.code_m) if passing.any() else observations.code_m
    )


def _wild_values(step_m: Floats, limit_m: float) -> tuple[Flags, Flags]:
    """The values that follow a large step, and those of them that the next step undoes."""
    wild, passing = np.abs(step_m) > limit_m, np.zeros(step_m.shape, bool)
    for row, column in np.argwhere(wild[:-1]).tolist():
        if wild[row, column] and abs(step_m[row, column] + step_m[row + 1, column]) <= limit_m:
            passing[row, column], wild[row + 1, column] = True, False
    return wild, passing


def _without_clock_jumps_m(observations: Observations) -> tuple[Floats, Flags]:
    """Some receivers step their clock in the code and not in the carrier, or the other way round."""
    divergence_m = observations.code_m - observations.carrier_m
    step_m = changes(divergence_m)
    step_m[observations.lost_lock] = np.nan
    common_m = row_median(step_m)
    jumped = np.abs(common_m) > CLOCK_JUMP_M
    divergence_m -= np.cumsum(np.where(jumped, common_m, 0.0))[:, None]
    return divergence_m, jumped


def _whole_clock_jumps(observations: Observations) -> Flags:
    """Steps of about a millisecond in code and carrier alike. The filter needs no help with these."""
    rate_m_s = row_median(changes(observations.code_m)) / changes(observations.time_s)
    surge_m = changes(rate_m_s) * changes(observations.time_s)
    return (np.abs(surge_m) > 1e5) & (np.abs(rate_m_s) > np.abs(np.roll(rate_m_s, 1)))

"""Whether a zero-mean normal distribution bounds both tails of measured errors (B-3.6.7.1.2.2.1.1, B-3.6.8.3.2.1)."""

from dataclasses import dataclass

import numpy as np

from gbas_ref.analysis.binomial import CONFIDENCE_TO_FAIL, lower_bounds, upper_bounds
from gbas_ref.analysis.correlation import Floats, Spans

LEVELS_IN_SIGMAS = np.linspace(0, 10, 101)
# Near zero every error that is bounded at all just touches its bound, so no sample can show a margin there.
CORE_IN_SIGMAS = 1.0


@dataclass(frozen=True)
class Tails:
    """Each array runs along `LEVELS_IN_SIGMAS`, and is for whichever tail is the heavier at that level."""

    independent_samples: float
    share_beyond: Floats
    share_at_least: Floats
    share_at_most: Floats
    normal_share: Floats

    @property
    def broken_at(self) -> int | None:
        """The index of the level at which the bound is most surely broken."""
        excess = self.share_at_least / self.normal_share
        return int(np.argmax(excess)) if excess.max() > 1 else None

    @property
    def shown_to_sigmas(self) -> float | None:
        """How far out from the core the bound is shown to hold without a break."""
        outside = LEVELS_IN_SIGMAS >= CORE_IN_SIGMAS
        shown = np.logical_and.accumulate((self.share_at_most <= self.normal_share)[outside])
        return float(LEVELS_IN_SIGMAS[outside][shown][-1]) if shown.any() else None


def tails_of(error_in_sigmas: Floats, spans: Spans, series: int = 1) -> Tails:
    """`series` counts those that are judged together, which share the chance of a false alarm."""
    from scipy.special import ndtr

    ordered, count = np.sort(error_in_sigmas), len(error_in_sigmas)
    above = count - np.searchsorted(ordered, LEVELS_IN_SIGMAS, "right")
    share = np.maximum(above, np.searchsorted(ordered, -LEVELS_IN_SIGMAS, "left")) / count
    independent = min(spans.independent_count(each) for each in (error_in_sigmas, np.abs(error_in_sigmas)))
    comparisons = 2 * len(LEVELS_IN_SIGMAS) * series
    # Markov's inequality holds whatever the correlation, and lets one wild sample break the bound.
    at_least = np.maximum(
        lower_bounds(share * independent, independent, comparisons), share * (1 - CONFIDENCE_TO_FAIL) / comparisons
    )
    return Tails(independent, share, at_least, upper_bounds(share * independent, independent), ndtr(-LEVELS_IN_SIGMAS))

"""Every state of the constellation, reduced to the sets of satellites in view that it leaves.

States that differ only in satellites out of view give one solution, so each set is solved once and carries the
exact probability of all its states: about 40 sets an epoch, in place of 379 states.
"""

import itertools
import math
from functools import lru_cache

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Flags
from gbas_ref.protocols.projection import Floats

# Every subset of 18 satellites in view
MAX_SETS = 2**18


@lru_cache(maxsize=1024)
def satellite_sets(
    geostationary: int, in_view: int, in_service: int, state_probabilities: tuple[float, ...], channels: int
) -> tuple[Flags, Floats]:
    """Who is used, by (satellite, set), and each set's probability. The first set is the one with no failure.

    A receiver tracks the first satellites that it has channels for, so a failure lets the next one in.
    """
    most_failed = max(failed for failed, probability in enumerate(state_probabilities) if probability)
    most_failed = min(most_failed, in_view)
    if (sets := sum(math.comb(in_view, count) for count in range(most_failed + 1))) > MAX_SETS:
        raise InputError(
            f"up to {most_failed} failures among {in_view} satellites in view give {sets:,} sets of them, and the "
            f"limit is {MAX_SETS:,}; give fewer state probabilities or a higher mask"
        )
    satellites = range(geostationary, geostationary + in_view)
    losses = [lost for count in range(most_failed + 1) for lost in itertools.combinations(satellites, count)]
    used = np.ones((geostationary + in_view, len(losses)), dtype=bool)
    for column, lost in enumerate(losses):
        used[list(lost), column] = False
    used &= used.cumsum(axis=0) <= channels
    by_count = [_probability(count, in_view, in_service, state_probabilities) for count in range(most_failed + 1)]
    return used, np.array([by_count[len(lost)] for lost in losses])


def left_in_view_probability(left: int, in_view: int, in_service: int, failed: int) -> float:
    """That exactly `left` of the satellites in view still work, when `failed` of those in service have failed."""
    if left > in_view:
        return 0.0
    return math.comb(in_view, left) * _probability(in_view - left, in_view, in_service, (*[0.0] * failed, 1.0))


def _probability(lost: int, in_view: int, in_service: int, state_probabilities: tuple[float, ...]) -> float:
    """That `lost` given satellites have failed, and no other in view."""
    total = 0.0
    for state, probability in enumerate(state_probabilities):
        failed = min(state, in_service)
        if failed >= lost:
            total += probability * math.comb(in_service - in_view, failed - lost) / math.comb(in_service, failed)
    return total

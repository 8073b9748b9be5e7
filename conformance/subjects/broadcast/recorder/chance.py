"""Whether chance explains what is missing, or a schedule does."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

NEGLIGIBLE = 1e-4
"""What the recorder would do less often than this, in a recording, is put down to the station."""

_PERIODS_TRIED = 24
_GAPS_APART = 16
_LEAST_REPEATS = 4
_LEAST_RECURRENCES = 6


class Gap(NamedTuple):
    """Something was overdue in the frames from `first` to `last`, which takes `losses` to explain.

    `due_before` and `lost_before` count the times that it was due, and that it was missed, before this gap. It
    `is_unsure` if it may be filled by a burst whose frame is not known.
    """

    first: int
    last: int
    losses: int
    due_before: int
    lost_before: int
    is_unsure: bool = False


class Period(NamedTuple):
    """`gaps` are the numbers of those that keep it. `chance` is that of random loss doing as well."""

    chance: float
    frames: int
    gaps: Sequence[int]


def chance_of_at_least(losses: int, among: int, share: float) -> float:
    """The tail of the binomial distribution."""
    if losses <= among * share:
        return 1.0
    if share <= 0:
        return 0.0
    terms = range(losses, min(among, losses + 2000) + 1)
    return sum(
        math.exp(_log_choices(among, each) + each * math.log(share) + (among - each) * math.log1p(-share))
        for each in terms
    )


def periods_kept(gaps: Sequence[Gap], window: int) -> list[Period]:
    """The periods that the gaps keep, whatever other gaps lie between. The least likely by chance comes first."""
    firsts = [gap.first for gap in gaps]
    spacings = Counter(
        later - first for number, first in enumerate(firsts) for later in firsts[number + 1 : number + 1 + _GAPS_APART]
    )
    tried = [frames for frames, count in spacings.most_common(_PERIODS_TRIED) if count > 1 and frames > window]
    return sorted(period for frames in tried for period in _runs_with_period(gaps, firsts, frames))


def recurs(numbers: Sequence[int]) -> bool:
    """Whether these frames, in order, are mostly the same distance apart."""
    spacings = Counter(later - earlier for earlier, later in pairwise(dict.fromkeys(numbers)))
    return max(spacings.values(), default=0) >= max(_LEAST_RECURRENCES, 0.6 * spacings.total())


def _runs_with_period(gaps: Sequence[Gap], firsts: Sequence[int], frames: int) -> list[Period]:
    runs, followed = [], set()
    for start, frame in enumerate(firsts):
        members, number = [], start
        while frame <= gaps[number].last and frame not in followed:
            followed.add(frame)
            members.append(number)
            frame += frames
            number = bisect_right(firsts, frame) - 1
        if len(distinct := list(dict.fromkeys(members))) >= _LEAST_REPEATS:
            runs.append(Period(_chance_of_run(gaps, members, frames), frames, distinct))
    return runs


def _chance_of_run(gaps: Sequence[Gap], members: Sequence[int], frames: int) -> float:
    """Only the losses between its ends count, so that a spell of poor reception is not taken for a schedule."""
    first, last = gaps[members[0]], gaps[members[-1]]
    due = last.due_before - first.due_before - first.losses
    lost = last.lost_before - first.lost_before - first.losses
    inner = min(sum(members[0] != each != members[-1] for each in members), lost)
    other_ends = max(len(gaps) - len(set(members)), 0) + 1
    tries = other_ends * min(other_ends, 10 * frames) * min(first.losses * last.losses, frames**2)
    return tries * math.exp(_log_choices(lost, inner) - _log_choices(due, inner))


def _log_choices(among: int, chosen: int) -> float:
    return math.lgamma(among + 1) - math.lgamma(chosen + 1) - math.lgamma(among - chosen + 1)

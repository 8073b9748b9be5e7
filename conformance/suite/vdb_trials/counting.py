"""Which messages were sent while a receiver kept its log, and which of them it lost."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from conformance.subjects.trial_logs.message_log import LoggedBlock
from conformance.suite.vdb_trials.stations import LoopBurst
from gbas_ref.analysis.binomial import lower_bounds, upper_bounds

# Times in whole seconds, and a delay that varies by a frame
_STAMPS_WITHIN_S = 1.5
# How far out of order a log may be, as a share of the loop
_OUT_OF_ORDER = 0.25
# The end of a log may lack what was still on its way.
_UNCOUNTED_END_S = 1.0


class Tried(NamedTuple):
    """One sending of a message. It is `in_outage` if it falls in the longest time in which nothing was logged."""

    burst: LoopBurst
    is_lost: bool
    in_outage: bool


@dataclass(frozen=True)
class Reception:
    """`logged` holds the type of each message, and the number of its burst since the first loop began.

    Unless it `is_timed`, the loops were told from the order alone, in which a loop that is lost whole leaves no trace.
    """

    bursts: Sequence[LoopBurst]
    loop_s: float
    logged: frozenset[tuple[int, int]]
    is_timed: bool

    @property
    def span_s(self) -> float:
        numbers = [number for _, number in self.logged]
        return (max(numbers) - min(numbers)) * self.loop_s / len(self.bursts)

    def tried(self, kind: int) -> list[Tried]:
        """The standard gives no time to acquire a signal, so the count begins a loop after the first message."""
        numbers, count = sorted({number for _, number in self.logged}), len(self.bursts)
        if len(numbers) < 2:
            return []
        before, after = max(pairwise(numbers), key=lambda pair: pair[1] - pair[0])
        return [
            Tried(burst, (kind, number) not in self.logged, before < number < after)
            for number in range(numbers[0] + count, numbers[-1] - round(count * _UNCOUNTED_END_S / self.loop_s))
            if kind in (burst := self.bursts[number % count]).blocks
        ]


def reception_of(blocks: Sequence[LoggedBlock], bursts: Sequence[LoopBurst], loop_s: float) -> Reception:
    """A block counts only if it was sent, bit for bit, and once however often it was logged."""
    sent = {block: (kind, index) for index, burst in enumerate(bursts) for kind, block in burst.blocks.items()}
    known = [(each.time_s, *sent[each.data]) for each in blocks if each.data in sent]
    if not known:
        return Reception(bursts, loop_s, frozenset(), is_timed=False)
    in_loop_s = np.array([bursts[index].start_s for *_, index in known])
    loop_starts_s = np.array([time_s for time_s, *_ in known], dtype=float) - in_loop_s
    loops = np.rint((loop_starts_s - loop_starts_s[0]) / loop_s)
    # A log without times has NaN here, and that of a program which does not keep to real time has a wide spread.
    is_timed = bool(np.ptp(loop_starts_s - loops * loop_s) <= _STAMPS_WITHIN_S)
    if not is_timed:
        loops = -np.floor(np.diff(in_loop_s, prepend=in_loop_s[0]) / loop_s + _OUT_OF_ORDER).cumsum()
    logged = ((kind, int(loop) * len(bursts) + index) for (_, kind, index), loop in zip(known, loops, strict=True))
    return Reception(bursts, loop_s, frozenset(logged), is_timed)


def is_shown_too_high(tried: Sequence[Tried], rate: float, comparisons: int) -> bool:
    """A loop repeats its messages, so one unlucky message may be lost every time, and its losses are not independent.

    At a mean failure rate p, a message that is sent n times is lost k times or more with a probability of at most
    np/k (Markov). Different messages are independent, so it is they that are counted. One outage may be the bench's.
    """
    _, which = np.unique([each.burst.start_s for each in tried], return_inverse=True)
    losses = np.bincount(which, [each.is_lost and not each.in_outage for each in tried])
    sendings = int(np.bincount(which).max())
    least_losses = 2 ** np.arange(sendings.bit_length())
    messages = (losses[:, None] >= least_losses).sum(axis=0)
    shares = lower_bounds(messages, len(losses), comparisons * len(least_losses))
    return bool((shares > sendings * rate / least_losses).any())


def is_shown_low_enough(tried: Sequence[Tried], rate: float) -> bool:
    return bool(upper_bounds(np.array(sum(each.is_lost for each in tried)), len(tried)) <= rate)

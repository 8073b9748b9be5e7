"""Runs of consecutive frames, in memory that does not grow."""

from bisect import bisect_left
from collections.abc import Iterator
from operator import itemgetter

_MOST_SPANS = 20_000


class FrameRuns:
    """Runs of frames, in order. Only the latest are kept; all before `forgotten` count as in a run."""

    def __init__(self) -> None:
        self._spans: list[tuple[int, int]] = []
        self._forgotten = 0

    def add(self, first: int, last: int) -> None:
        if self._spans and self._spans[-1][1] >= first - 1:
            first = self._spans.pop()[0]
        self._spans.append((first, last))
        if len(self._spans) > _MOST_SPANS:
            self._forgotten = self._spans[_MOST_SPANS // 2][1]
            del self._spans[: _MOST_SPANS // 2 + 1]

    def __contains__(self, frame: int) -> bool:
        return any(self.touching(frame, frame))

    def touching(self, first: int, last: int) -> Iterator[tuple[int, int]]:
        if first <= self._forgotten:
            yield first, self._forgotten
        for position in range(bisect_left(self._spans, first, key=itemgetter(1)), len(self._spans)):
            if self._spans[position][0] > last:
                return
            yield self._spans[position]


def longest_run(first: int, last: int, *breaks: FrameRuns) -> int:
    """The most frames running, from `first` to `last`, that are in none of `breaks`."""
    longest, start = 0, first
    for begin, end in sorted(span for spans in breaks for span in spans.touching(first, last)):
        longest, start = max(longest, begin - start), max(start, end + 1)
    return max(longest, last + 1 - start)

"""Which frames the recorder heard whole. Only there is a missing message the station's omission.

Its figures judge the recorder, and are not the standard's.
"""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterator
from operator import attrgetter, itemgetter

from conformance.subjects.broadcast.clock import Grid
from conformance.subjects.broadcast.frames import Frame
from conformance.subjects.broadcast.framing import CORRECTION_TYPES
from conformance.subjects.broadcast.tally import Occurrences
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.messages import Type2

LEAST_STOP_FRAMES = 5
"""Corrections that all cease for this long, while the broadcast goes on, are taken for a monitor action."""

# A slot is regular once it is heard in more frames running than its initiation takes. It stops being so when
# it is missed this often in this many frames, while nothing else has been lost for a while.
_RUN_FOR_REGULAR = 6
_MISSES, _AMONG_FRAMES, _QUIET_FRAMES = 5, 10, 40
_SHARE_AT_START = 0.8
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


class Reception:
    """`first` and `last` leave out the frames in which the recording starts and ends.

    Frames that are `unheard` are empty or damaged; `broken` adds those that lack a regular slot. In `stopped`
    frames the broadcast goes on without corrections.
    """

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.first, self.last = 0, -1
        self.unheard, self.broken, self.stopped = FrameRuns(), FrameRuns(), FrameRuns()
        self.silent_frames, self.partial_frames, self.stops = Occurrences(), Occurrences(), Occurrences()
        self.frames_heard = self.longest_whole = 0
        self._recent: list[Frame] = []
        self._regular = self._slot_group = self._whole_run = self._last_loss = 0
        self._misses: dict[int, deque[int]] = defaultdict(lambda: deque(maxlen=_MISSES))
        self._runs: dict[int, tuple[int, int]] = {}
        self._previous = self._last_corrected = -1
        self._first_uncorrected: TimedBurst | None = None

    @property
    def lossy(self) -> bool:
        return bool(self.silent_frames or self.partial_frames)

    def see(self, frames: list[Frame]) -> None:
        """Fill in each frame's `regular`, `whole` and `slot_group`."""
        timed = [frame for frame in frames if frame.index is not None]
        if timed and not self.frames_heard:
            self._start(timed)
        self._recent = self._recent[-_QUIET_FRAMES * 2 :] + timed
        self.frames_heard += len(timed)
        for frame in timed:
            assert frame.index is not None
            self._see_frame(frame, frame.index)

    def finish(self) -> None:
        self._end_stop(self._previous + 1, certain=True)

    def burst_in(self, index: int, otherwise: TimedBurst) -> TimedBurst:
        """A burst in or just after a recent frame, to show the user where it is."""
        position = bisect_left(self._recent, index, key=attrgetter("index"))
        known = position < len(self._recent) and (position or self._recent[0].index == index)
        return self._recent[position].bursts[0].burst if known else otherwise

    def _start(self, frames: list[Frame]) -> None:
        assert frames[0].index is not None
        self._previous = self._last_corrected = frames[0].index - 1
        self.first, self.last = frames[0].index + 1, frames[0].index
        early = frames[1 : _AMONG_FRAMES + 1] or frames
        for bit in _bits(2 ** len(self._grid.letters) - 1):
            if sum(bool(frame.slots & bit) for frame in early) >= _SHARE_AT_START * len(early):
                self._regular |= bit
        for frame in frames:
            if not self._slot_group:
                self._read_slot_group(frame)
        if frames[0].bursts[0].slot is not None:
            self._regular |= self._slot_group

    def _see_frame(self, frame: Frame, index: int) -> None:
        if index > self._previous + 1:
            self.unheard.add(self._previous + 1, index - 1)
            self.broken.add(self._previous + 1, index - 1)
            self.silent_frames.add(frame.bursts[0].burst, index - 1 - self._previous)
            self._last_loss, self._whole_run = index - 1, 0
        if frame.damaged:
            self.unheard.add(index, index)
            self._last_loss = index
        if frame.slots != self._regular and not frame.at_edge:
            self._update_regular(frame.slots, index)
        if frame.others:
            self._read_slot_group(frame)
        frame.regular, frame.slot_group = self._regular, self._slot_group
        frame.whole = not (frame.damaged or frame.at_edge or self._regular & ~frame.slots)
        if frame.whole:
            self._whole_run += 1
            if self._whole_run > self.longest_whole:
                self.longest_whole = self._whole_run
        elif not frame.at_edge:
            self.broken.add(index, index)
            self.partial_frames.add(frame.bursts[0].burst)
            self._whole_run = 0
        if frame.corrections and self._first_uncorrected is None:
            self._last_corrected = index
        else:
            self._follow_corrections(frame, index)
        self._previous, self.last = index, index - 1 if frame.at_edge else index

    def _read_slot_group(self, frame: Frame) -> None:
        for _, _, message in frame.others:
            if isinstance(message, Type2) and (block := message.authentication):
                self._slot_group = self._grid.mask(block.slot_group)

    def _update_regular(self, slots: int, index: int) -> None:
        for bit in _bits(missing := self._regular & ~slots):
            self._misses[bit].append(index)
        for bit in _bits(missing):
            misses = self._misses[bit]
            other_loss = max([self._last_loss, *(each[-1] for other, each in self._misses.items() if other != bit)])
            if len(misses) == _MISSES and index - misses[0] < _AMONG_FRAMES and index - other_loss > _QUIET_FRAMES:
                self._regular &= ~bit
        for bit in _bits(slots & ~self._regular):
            last, run = self._runs.get(bit, (0, 0))
            self._runs[bit] = index, run + 1 if last == index - 1 else 1
            if self._runs[bit][1] >= _RUN_FOR_REGULAR:
                self._regular |= bit

    def _follow_corrections(self, frame: Frame, index: int) -> None:
        if frame.corrections or _has_unusable_corrections(frame):
            if self._first_uncorrected:
                self._end_stop(index, certain=self._last_corrected < self.first - 1)
            self._last_corrected = index
        elif frame.whole and self._first_uncorrected is None:
            self._first_uncorrected = frame.bursts[0].burst

    def _end_stop(self, index: int, certain: bool) -> None:
        """A stop that the start or end of the recording cuts off may be of any length."""
        frames = index - 1 - self._last_corrected
        if self._first_uncorrected and (certain or frames >= LEAST_STOP_FRAMES):
            self.stopped.add(self._last_corrected + 1, index - 1)
            self.stops.add(self._first_uncorrected, frames)
        self._first_uncorrected = None


def _has_unusable_corrections(frame: Frame) -> bool:
    return any(kind in CORRECTION_TYPES for kind in (*frame.tested, *(block[4] for _, block, _ in frame.others)))


def _bits(mask: int) -> list[int]:
    return [1 << number for number in range(mask.bit_length()) if mask >> number & 1]

"""Which frames the recorder heard whole. Only there is a missing message the station's omission.

Its figures judge the recorder, and are not the standard's.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Container, Hashable, Sequence

from conformance.messages.blocks import CORRECTION_TYPES
from conformance.messages.values import Type2
from conformance.subjects.broadcast.clock import Grid
from conformance.subjects.broadcast.frame_runs import FrameRuns, longest_run
from conformance.subjects.broadcast.frames import Frame, OtherMessage, StationBurst
from conformance.subjects.broadcast.recorder.chance import NEGLIGIBLE
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import Occurrences
from gbas_ref.recordings.bursts import TimedBurst

LEAST_STOP_FRAMES = 5
"""Corrections that all cease for this long, while the broadcast goes on, are taken for a monitor action."""

# A slot is regular once it is heard in more frames running than its initiation takes. It stops being so, as
# corrections stop being expected, after more frames running without it than the loss so far explains.
_RUN_FOR_REGULAR, _LEAST_RUN_MISSED = 6, 5
_QUIET_FRAMES, _LOSS_IN_A_FADE = 40, 0.3
_FRAMES_AT_START, _SHARE_AT_START = 40, 0.65
_LEAST_LOSS = 0.005
_BOTH_OF_A_PAIR = "both messages of a linked pair"


class Reception:
    """`first` and `last` leave out the frames in which the recording starts and ends.

    Frames that are `unheard` are empty or damaged. `broken` adds those that lack a regular slot, or corrections that
    the recorder may have dropped, and `with_room` are those from which it could have dropped any message. In
    `stopped` frames the broadcast goes on without corrections. Those `without_slots` have a burst whose slot is not
    known, and the `unsure` may hold one that could not be placed at all.
    """

    def __init__(self, grid: Grid, stated_loss: float | None, unsure: Sequence[FrameRuns]) -> None:
        self._grid, self.stated_loss, self.unsure = grid, stated_loss, unsure
        self.without_slots = FrameRuns()
        self.first, self.last = 0, -1
        self.unheard, self.broken, self.with_room, self.stopped = FrameRuns(), FrameRuns(), FrameRuns(), FrameRuns()
        self.silent_frames, self.partial_frames, self.stops = Occurrences(), Occurrences(), Occurrences()
        self.frames_heard = self.longest_whole = self.bursts_without_slots = 0
        self._recent_frames: list[int] = []
        self._their_bursts: list[StationBurst] = []
        self._regular = self._slot_group = self._whole_run = self._last_loss = self._damaged_frames = 0
        self._expected: set[Hashable] = set()
        self._known: set[Hashable] = set()
        self._missed: Counter[Hashable] = Counter()
        self._missed_running: Counter[Hashable] = Counter()
        self._heard_running: dict[Hashable, tuple[int, int]] = {}
        self._previous = self._last_corrected = -1
        self._lacked_slots = self.leaves_slot_group = False
        self._first_uncorrected: TimedBurst | None = None

    @property
    def is_impaired(self) -> bool:
        """Whether anything shows loss, whatever the user says, or the station was off the air."""
        return bool(self._damaged_frames or self.silent_frames)

    @property
    def has_occasional_slots(self) -> bool:
        """Whether there is a slot in which a lost burst would not be noticed."""
        return any(isinstance(part, int) and not part & self._regular for part in self._heard_running)

    @property
    def worst_loss(self) -> float:
        """The share of frames in which the worst heard slot, or kind of corrections, was lost."""
        return self._share(max((self._missed + self._missed_running).values(), default=0))

    @property
    def least_loss(self) -> float:
        """The same for the best heard slot, or for corrections dropped from their bursts."""
        if self._their_bursts and self._their_bursts[-1].slot is None:
            return self.worst_loss
        in_slots = min((self._missed[bit] for bit in _bits(self._regular)), default=0)
        return self._share(
            max([in_slots, *(count for part, count in self._missed.items() if not isinstance(part, int))])
        )

    def may_hold_unplaced(self, first: int, last: int) -> bool:
        """Whether a burst that could not be placed may belong to one of these frames."""
        return longest_run(first, last, *self.unsure) <= last - first

    def lost_nothing(self, first: int, last: int) -> bool:
        """By the user's word, which does not cover a burst that was logged but could not be placed."""
        return self.stated_loss == 0 and not self.may_hold_unplaced(first, last)

    def see(self, parts: list[list[Frame] | Stretch]) -> list[list[Frame] | Stretch]:
        """Fill in each frame's `regular`, `whole` and `slot_group`. A stretch stays one only if it changes none."""
        del self._recent_frames[: -_QUIET_FRAMES * 2], self._their_bursts[: -_QUIET_FRAMES * 2]
        seen: list[list[Frame] | Stretch] = []
        for part in parts:
            if isinstance(part, Stretch) and self._changes_nothing(part):
                self._see_stretch(part)
                seen.append(part)
            else:
                self._see_frames(frames := list(part))
                seen.append(frames)
        return seen

    def finish(self) -> None:
        self._end_stop(self._previous + 1, certain=True)

    def burst_in(self, index: int, otherwise: TimedBurst) -> TimedBurst:
        """A burst in or just after a recent frame, to show the user where it is."""
        position = bisect_left(self._recent_frames, index)
        known = position < len(self._recent_frames) and (position or self._recent_frames[0] == index)
        return self._their_bursts[position].burst if known else otherwise

    def _see_frames(self, frames: list[Frame]) -> None:
        timed = [frame for frame in frames if frame.index is not None]
        if timed and not self.frames_heard:
            self._start(timed)
        self.frames_heard += len(timed)
        for frame in timed:
            assert frame.index is not None
            self._recent_frames.append(frame.index)
            self._their_bursts.append(frame.bursts[0])
            self._see_frame(frame, frame.index)

    def _changes_nothing(self, stretch: Stretch) -> bool:
        if self.stated_loss == 0 and self.may_hold_unplaced(stretch.first, stretch.last):
            return False
        before = stretch.before
        is_settled = before.whole and self._is_as_usual(before) and not before.has_linked and not self._missed_running
        return is_settled and all(group == self._slot_group for group in self._slot_groups(stretch.others))

    def _see_stretch(self, stretch: Stretch) -> None:
        self.frames_heard += len(stretch)
        self._recent_frames += range(stretch.first, stretch.last + 1)
        self._their_bursts += stretch.first_bursts
        for first, last in stretch.with_room if self.stated_loss != 0 else ():
            self.with_room.add(first, last)
        self._whole_run += len(stretch)
        self.longest_whole = max(self.longest_whole, self._whole_run)
        self._previous = self._last_corrected = self.last = stretch.last

    def _start(self, frames: list[Frame]) -> None:
        assert frames[0].index is not None
        self._previous = self._last_corrected = frames[0].index - 1
        self.first, self.last = frames[0].index + 1, frames[0].index
        early = frames[1 : _FRAMES_AT_START + 1] or frames
        for bit in _bits(2 ** len(self._grid.letters) - 1):
            if sum(bool(frame.slots & bit) for frame in early) >= _SHARE_AT_START * len(early):
                self._regular |= bit
        self._expected = {_BOTH_OF_A_PAIR, *(key for frame in early[:_RUN_FOR_REGULAR] for key in frame.corrections)}
        self._known = set(self._expected)
        for frame in frames:
            if not self._slot_group:
                self._read_slot_group(frame)
        if frames[0].bursts[0].slot is not None:
            self._regular |= self._slot_group

    def _see_frame(self, frame: Frame, index: int) -> None:
        if index > self._previous + 1:
            self._see_silence(frame, index)
        if frame.damaged:
            self.unheard.add(index, index)
            self._last_loss, self._damaged_frames = index, self._damaged_frames + 1
        self._see_slots(frame, index)
        if lost_nothing := self.lost_nothing(index, index):
            frame.has_room = False
        elif frame.has_room:
            self.with_room.add(index, index)
        lacks_corrections = False
        if not frame.at_edge and (not self._is_as_usual(frame) or frame.has_linked or self._missed_running):
            lacks_corrections = self._follow_parts(frame, index)
        if frame.others:
            self._read_slot_group(frame)
        frame.regular, frame.slot_group = self._regular, self._slot_group
        lacks_a_burst = self._regular & ~frame.slots and not lost_nothing
        bursts_heard = not (frame.damaged or frame.at_edge or lacks_a_burst)
        frame.whole = bursts_heard and not lacks_corrections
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
            self._follow_corrections(frame, index, bursts_heard)
        self._previous, self.last = index, index - 1 if frame.at_edge else index

    def _see_slots(self, frame: Frame, index: int) -> None:
        if count := sum(heard.slot is None for heard in frame.bursts):
            self.without_slots.add(index, index)
            self.bursts_without_slots += count
        elif self._lacked_slots:
            self._regular |= self._slot_group
        self._lacked_slots = bool(count)
        self.leaves_slot_group |= bool(self._slot_group and not count and frame.slots & ~self._slot_group)

    def _is_as_usual(self, frame: Frame) -> bool:
        kinds = len(frame.corrections) + 1
        return frame.slots == self._regular and kinds == len(self._known) == len(self._expected)

    def _read_slot_group(self, frame: Frame) -> None:
        if groups := self._slot_groups(frame.others):
            self._slot_group = groups[-1]

    def _slot_groups(self, others: list[OtherMessage]) -> list[int]:
        blocks = [message.authentication for _, _, message in others if isinstance(message, Type2)]
        return [self._grid.mask(block.slot_group) for block in blocks if block]

    def _see_silence(self, frame: Frame, index: int) -> None:
        silent = index - 1 - self._previous
        if not self.lost_nothing(self._previous + 1, index - 1) or silent >= LEAST_STOP_FRAMES:
            self.unheard.add(self._previous + 1, index - 1)
            self.broken.add(self._previous + 1, index - 1)
            self.silent_frames.add(frame.bursts[0].burst, silent)
            self._last_loss, self._whole_run = index - 1, 0

    def _follow_parts(self, frame: Frame, index: int) -> bool:
        """Follow each slot and each kind of corrections. True if the recorder may have dropped corrections."""
        kinds: set[Hashable] = {*frame.corrections, *([_BOTH_OF_A_PAIR] * _has_whole_pairs(frame))}
        resumes = self._first_uncorrected and frame.corrections
        self._expected |= self._known | kinds if resumes else kinds - self._known
        self._known |= kinds
        if resumes and index - self._last_corrected > LEAST_STOP_FRAMES:
            # To be missing during a stop is no sign of having ceased.
            for part in self._known - kinds:
                del self._missed_running[part]
        lost_slots = _bits(self._regular & ~frame.slots)
        heard = kinds | self._stood_in_for(frame)
        missing = {*lost_slots, *(self._expected - heard if frame.has_room and not lost_slots else ())}
        for part in (heard | set(_bits(frame.slots))) & set(self._missed_running):
            self._missed[part] += self._missed_running.pop(part)
            self._last_loss = index - 1
        for part in missing:
            self._missed_running[part] += 1
            if self._has_ceased(self._missed_running[part], index):
                del self._missed_running[part]
                self._expected.discard(part)
                self._regular &= ~part if isinstance(part, int) else -1
        for part in (kinds - self._expected) | set(_bits(frame.slots & ~self._regular)):
            last, run = self._heard_running.get(part, (0, 0))
            self._heard_running[part] = index, (run := run + 1 if last == index - 1 else 1)
            if run >= _RUN_FOR_REGULAR and isinstance(part, int):
                self._regular |= part
            elif run >= _RUN_FOR_REGULAR:
                self._expected.add(part)
        return frame.has_room and bool(self._expected - heard)

    def _stood_in_for(self, frame: Frame) -> set[Hashable]:
        """The kinds of corrections that came as test messages, or could not be read."""
        if not (types := _unusable_types(frame)):
            return set()
        kinds = {kind for kind in self._known if isinstance(kind, tuple) and kind[0] in types}
        return {*kinds, *([_BOTH_OF_A_PAIR] * _has_whole_pairs(frame, but_for=types))}

    def _has_ceased(self, run: int, index: int) -> bool:
        frames = index - self.first + 1
        lost = self.silent_frames.count + self._damaged_frames + max(self._missed.values(), default=0)
        loss = max((lost + 1) / (frames - run + 4), self.stated_loss or 0)
        if index - self._last_loss < _QUIET_FRAMES + run:
            loss = max(loss, _LOSS_IN_A_FADE)
        return run >= _LEAST_RUN_MISSED and min(loss, 0.9) ** run * frames < NEGLIGIBLE

    def _share(self, missed: int) -> float:
        lost = self.silent_frames.count + self._damaged_frames + missed
        return min(max(lost / max(self.last - self.first + 1, 1), self.stated_loss or 0, _LEAST_LOSS), 1)

    def _follow_corrections(self, frame: Frame, index: int, bursts_heard: bool) -> None:
        if frame.corrections or _unusable_types(frame):
            if self._first_uncorrected:
                self._end_stop(index, certain=self._last_corrected < self.first - 1)
            self._last_corrected = index
        elif bursts_heard and self._first_uncorrected is None:
            self._first_uncorrected = frame.bursts[0].burst

    def _end_stop(self, index: int, certain: bool) -> None:
        """A stop that the start or end of the recording cuts off may be of any length."""
        frames = index - 1 - self._last_corrected
        if self._first_uncorrected and (certain or frames >= LEAST_STOP_FRAMES):
            self.stopped.add(self._last_corrected + 1, index - 1)
            self.stops.add(self._first_uncorrected, frames)
        self._first_uncorrected = None


def _has_whole_pairs(frame: Frame, but_for: Container[int] = ()) -> bool:
    """The flags of a linked pair's messages are 1 and 3."""
    return not frame.has_linked or all(
        len({each.flag for each in messages} & {1, 3}) != 1
        for (kind, _), messages in frame.corrections.items()
        if kind not in but_for
    )


def _unusable_types(frame: Frame) -> set[int]:
    return {*frame.tested, *(block[4] for _, block, _ in frame.others)}.intersection(CORRECTION_TYPES)


def _bits(mask: int) -> list[int]:
    return [1 << number for number in range(mask.bit_length()) if mask >> number & 1]

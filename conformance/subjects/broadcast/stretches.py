"""Frames that go on just as the one before them. Most of a long recording is so, and is judged as arrays."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from conformance.messages.correction_arrays import Array, CorrectionArray
from conformance.subjects.broadcast.clock import Clock
from conformance.subjects.broadcast.frames import MOST_BYTES_WITH_ROOM, Corrections, Frame, OtherMessage, StationBurst


@dataclass
class Series:
    """The messages of one type and measurement type in a stretch, one for each frame.

    They list the same sources as the message `before` them, with the same IODs and the same ones invalid, in any order.
    `ends` has where each ends in its burst.
    """

    before: Corrections
    heard: list[StationBurst]
    blocks: list[bytes]
    ends: Array
    codes: CorrectionArray

    def __len__(self) -> int:
        return len(self.blocks)

    @cached_property
    def z_counts(self) -> Array:
        return self.codes.field("modified_z_count_s")

    @cached_property
    def leaders(self) -> list[int]:
        """The source that comes first in each message."""
        leaders: list[int] = self.codes.codes("ranging_source_id")[:, 0].tolist()
        return leaders

    @cached_property
    def leaders_with_crcs(self) -> set[tuple[int, int]]:
        both = self.codes.field("ephemeris_crc") << 8 | self.codes.codes("ranging_source_id")[:, 0]
        return {(each & 0xFF, each >> 8) for each in set(both.tolist())}


@dataclass
class Stretch:
    """The frames from `first` to `last`. To iterate over it gives them one by one, which is slow.

    Each follows the frame `before` them with no gap, and is as whole. It has one sound burst in each of the same slots,
    with the same SSID and clock, and the same `corrections`, of which none is linked and each has a valid source. No
    block is a test message, and no burst has two of Type 3.

    `block_frames` and `block_types` describe every block. `nulls` counts those of Type 3 by their content, and `others`
    is as in a frame.
    """

    before: Frame
    first: int
    last: int
    bursts: list[StationBurst]
    sizes: Array
    block_frames: Array
    block_types: Array
    corrections: dict[tuple[int, int], Series]
    nulls: Counter[bytes]
    others: list[OtherMessage]
    make_frame: Callable[[list[StationBurst]], Frame]

    def __len__(self) -> int:
        return self.last + 1 - self.first

    def __iter__(self) -> Iterator[Frame]:
        return iter(self._frames)

    @property
    def first_bursts(self) -> list[StationBurst]:
        """The first of each frame."""
        return self.bursts[:: len(self.before.bursts)]

    @property
    def with_room(self) -> list[tuple[int, int]]:
        """The first and last of each run of frames that have room."""
        shortest = self.sizes.reshape(len(self), -1).min(axis=1)
        return [(self.first + first, self.first + last) for first, last in spans_of(shortest <= MOST_BYTES_WITH_ROOM)]

    @property
    def clock(self) -> Clock:
        return self.bursts[0].clock

    @cached_property
    def stamps_ns(self) -> Array:
        return np.array([heard.stamp_ns for heard in self.bursts])

    @cached_property
    def last_frame(self) -> Frame:
        return self._frame(len(self) - 1)

    @cached_property
    def _frames(self) -> list[Frame]:
        return [self._frame(number) for number in range(len(self))]

    def _frame(self, number: int) -> Frame:
        before, count = self.before, len(self.before.bursts)
        frame = self.make_frame(self.bursts[number * count : (number + 1) * count])
        frame.regular, frame.slot_group, frame.whole = before.regular, before.slot_group, before.whole
        return frame


def spans_of(flags: Array) -> list[tuple[int, int]]:
    """The first and last place of each run of flags that are set."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True))

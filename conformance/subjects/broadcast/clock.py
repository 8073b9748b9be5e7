"""The grid of frames and slots, and how finely a file's time stamps place its bursts on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from conformance.catalogue.catalogue import Catalogue
from gbas_ref.files.times import NS_PER_S
from gbas_ref.recordings.bursts import TimedBurst

_US, _MS = 10**3, 10**6

# These judge the recorder, and are not figures of the standard.
_AS_GOOD_AS_EXACT_NS = _US
_COARSEST_FOR_SLOTS_NS = 20 * _MS
_COARSEST_FOR_FRAMES_NS = 100 * _MS  # rounded or cut to this, the start of every slot stays in its frame
_NEAR_SLOT_START_NS = 5 * _MS
_LEAST_JITTER_NS = 500 * _US
_ERROR_PER_JITTER = 5
_LEAST_STAMPS_FOR_JITTER = 16


@dataclass(frozen=True)
class Grid:
    frame_ns: int
    slot_ns: int
    letters: str

    @classmethod
    def of(cls, catalogue: Catalogue) -> "Grid":
        values = catalogue["B-3.6.3.1.1"].parameters
        return cls(round(values["frame_s"] * NS_PER_S), round(values["slot_s"] * NS_PER_S), values["slots"])

    def offset_ns(self, time_ns: int) -> int:
        """From the nearest start of a slot."""
        return (time_ns + self.slot_ns // 2) % self.slot_ns - self.slot_ns // 2

    def mask(self, letters: str) -> int:
        return sum(1 << number for number, letter in enumerate(self.letters) if letter in letters)


@dataclass(frozen=True)
class Clock:
    """A time may be `error_ns` out. `weakness` says why, or why it gives no slot."""

    error_ns: int = 0
    gives_slots: bool = False
    gives_frames: bool = False
    weakness: str = "the recording has no time stamps"

    @property
    def is_fine(self) -> bool:
        return self.error_ns <= _COARSEST_FOR_SLOTS_NS


def clock_of(sample: Sequence[TimedBurst], grid: Grid, delay_ns: int, stated_error_ns: int) -> Clock:
    """Judge a file's clock from its first bursts."""
    stamps = [burst.gps_ns for burst in sample if burst.gps_ns is not None]
    if not stamps:
        return Clock()
    written_ns = min(burst.resolution_ns for burst in sample if burst.gps_ns is not None)
    step_ns = max(written_ns, _padded_step_ns(stamps, grid))
    error_ns = stated_error_ns + (step_ns if step_ns > _AS_GOOD_AS_EXACT_NS else 0)
    weakness = f"the time stamps are good only to {duration_text(error_ns)}" if error_ns else ""
    times = [stamp - delay_ns for stamp in stamps]
    if (jitter_ns := _jitter_ns(times, grid)) > _LEAST_JITTER_NS + error_ns:
        error_ns += _ERROR_PER_JITTER * jitter_ns
        weakness = f"the time stamps scatter by {duration_text(jitter_ns)}, as a computer's times of arrival do"
    if error_ns > _COARSEST_FOR_SLOTS_NS:
        return Clock(error_ns, False, error_ns == step_ns <= _COARSEST_FOR_FRAMES_NS, weakness)
    if median(abs(grid.offset_ns(time)) for time in times) > _NEAR_SLOT_START_NS + error_ns:
        return Clock(error_ns, False, False, "the time stamps are not at the starts of slots")
    return Clock(error_ns, True, True, weakness)


def duration_text(duration_ns: float) -> str:
    size, unit = next((each for each in ((NS_PER_S, "s"), (_MS, "ms")) if abs(duration_ns) >= each[0]), (_US, "µs"))
    return f"{duration_ns / size:.6g} {unit}"


def _padded_step_ns(stamps: Sequence[int], grid: Grid) -> int:
    """The step of a coarse clock whose stamps are padded with zeros."""
    # The start of a slot can be a round number of itself.
    in_own_slots = len(set(stamps)) == len(stamps) and not any(stamp % grid.slot_ns for stamp in stamps)
    steps = (_MS,) if in_own_slots else (NS_PER_S, 100 * _MS, 10 * _MS, _MS)
    return next((step for step in steps if not any(stamp % step for stamp in stamps)), 1)


def _jitter_ns(times: Sequence[int], grid: Grid) -> int:
    """The usual change of offset, less any pattern that repeats from frame to frame as a station's own would."""
    if len(times) < _LEAST_STAMPS_FOR_JITTER:
        return 0
    changes = (
        [abs(grid.offset_ns(later - earlier)) for earlier, later in pairwise(times[::apart])]
        for apart in range(1, min(len(grid.letters), len(times) // 8) + 1)
    )
    return round(min(median(each) for each in changes))

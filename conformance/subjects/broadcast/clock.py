"""The grid of frames and slots, and what is known of the clock that stamped a file."""

from dataclasses import dataclass
from functools import cache

from conformance.catalogue.catalogue import Catalogue
from gbas_ref.files.times import NS_PER_S
from gbas_ref.vdb.bursts import burst_duration_s

US, MS = 10**3, 10**6

# These judge the recorder, and are not figures of the standard.
COARSEST_FOR_SLOTS_NS = 20 * MS
MOST_OFFSET_FOR_SLOTS_NS = 25 * MS
_MOST_OFFSET_FOR_FRAMES_NS = 120 * MS


@dataclass(frozen=True)
class Grid:
    frame_ns: int
    slot_ns: int
    letters: str

    @classmethod
    def of(cls, catalogue: Catalogue) -> "Grid":
        values = catalogue["B-3.6.3.1.1"].parameters
        return cls(round(values["frame_s"] * NS_PER_S), round(values["slot_s"] * NS_PER_S), values["slots"])

    def mask(self, letters: str) -> int:
        return sum(1 << number for number, letter in enumerate(self.letters) if letter in letters)


@dataclass(eq=False)
class Clock:
    """One for each file. It is learnt as the file is read, so it is final only at the end.

    A stamp may be `error_ns` out, and `weakness` says why. `doubt` says why the stamps are not believed to be UTC at
    all. Where frames are recovered from the broadcast, `offset_ns` is the furthest that the stamps were from them.
    Stamps that were vouched for stay good before `first_gap_ns`, where the recorder first lost samples. Those that
    `may_mark_ends` scatter too much to show that they do not, and a burst ends about where the next slot starts.
    A clock `may_hide_lateness` if bursts were left out that either the logger or the station held up. It
    `misses_slots` if some were taken back to their usual slots, from which the station itself may have moved them.
    The latest of those was stamped `stray_ns` after its slot.
    """

    error_ns: int = 0
    gives_slots: bool = False
    gives_frames: bool = False
    weakness: str = "the recording has no time stamps"
    doubt: str = ""
    offset_ns: int = 0
    stray_ns: int = 0
    first_gap_ns: int = 0
    misses_slots: bool = False
    may_hide_lateness: bool = False
    may_mark_ends: bool = False
    file: str = ""

    @property
    def is_fine(self) -> bool:
        return self.error_ns <= COARSEST_FOR_SLOTS_NS

    @property
    def furthest_ns(self) -> int:
        """How far a burst may have been sent from where it was placed, if the stamps are right."""
        return abs(self.offset_ns) + self.stray_ns

    @property
    def bears_out_slots(self) -> bool:
        """Whether the stamps, and not only the station's own SSID, say which slot is which."""
        return not (self.misses_slots or self.may_mark_ends) and abs(self.offset_ns) <= MOST_OFFSET_FOR_SLOTS_NS

    @property
    def bears_out_frames(self) -> bool:
        """Whether the stamps, and not only the station's own Z-counts, say which frame is which."""
        return self.gives_frames and not self.may_hide_lateness and abs(self.offset_ns) <= _MOST_OFFSET_FOR_FRAMES_NS


@cache
def duration_ns(application_bytes: int) -> int:
    """From the start of a burst to the end of its last information symbol."""
    return round(burst_duration_s(application_bytes) * NS_PER_S)


def duration_text(duration_ns: float, digits: int = 6) -> str:
    size, unit = next((each for each in ((NS_PER_S, "s"), (MS, "ms")) if abs(duration_ns) >= each[0]), (US, "µs"))
    return f"{float(f'{duration_ns / size:.{digits}g}'):g} {unit}"

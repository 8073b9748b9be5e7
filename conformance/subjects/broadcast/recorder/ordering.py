"""The bursts of several files, which may overlap, as one span in time order."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

from conformance.subjects.broadcast.clock import Clock
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.recorder.lines import LineFaults
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S

BATCH_BURSTS = 1000
MAX_LINES_FAR_OUT_OF_ORDER = 100

_HELD_FOR_SORTING = 200
_MOST_HELD = 50_000
# A file is opened this long before its first stamp, since its clock may be ahead.
_CLOCK_LEAD_NS = 60 * NS_PER_S
_END_OF_SUMMER_TIME = ", or give --time-zone with the name of the zone if summer time ends here"
_TIME = attrgetter("time_ns")


@dataclass
class FileStream:
    """`reached_ns` is how far it has been read, or where it starts."""

    batches: Iterator[list[StationBurst]]
    reached_ns: float

    @classmethod
    def starting(cls, start_ns: int | None, batches: Iterator[list[StationBurst]]) -> "FileStream":
        return cls(batches, -math.inf if start_ns is None else start_ns - _CLOCK_LEAD_NS)


def in_time_order(files: Sequence[FileStream], faults: LineFaults) -> Iterator[list[StationBurst]]:
    """Bursts without a time come first in their batch. Those that come too late to be sorted lose theirs."""
    streams, last_given = list(files), None
    held: list[StationBurst] = []
    untimed: list[StationBurst] = []
    while streams:
        stream = min(streams, key=attrgetter("reached_ns"))
        if (batch := next(stream.batches, None)) is None:
            streams.remove(stream)
            continue
        timed = sorted([each for each in batch if each.time_ns is not None], key=_TIME)
        if timed:
            stream.reached_ns = _TIME(timed[len(timed) // 2])
        if last_given:
            late = bisect_left(timed, _TIME(last_given), key=_TIME)
            _strip_times(timed[:late], last_given, faults)
            del timed[:late]
        if len(timed) < len(batch):
            untimed += [each for each in batch if each.time_ns is None]
        held = sorted(held + timed, key=_TIME)
        # No file has more to give from before this, though the others may have been read much further.
        read_ns = min(_TIME(timed[-1]) if timed and each is stream else each.reached_ns for each in streams)
        ready = min(max(bisect_left(held, read_ns, key=_TIME), len(held) - _MOST_HELD), len(held) - _HELD_FOR_SORTING)
        if ready >= BATCH_BURSTS // 2:
            last_given = held[ready - 1]
            yield untimed + held[:ready]
            held, untimed = held[ready:], []
        elif len(untimed) >= BATCH_BURSTS:
            yield untimed
            untimed = []
    if untimed or held:
        yield untimed + held


def _strip_times(late: list[StationBurst], last_given: StationBurst, faults: LineFaults) -> None:
    for heard in late:
        heard.time_ns, heard.slot, heard.position, heard.clock = None, None, None, Clock()
        (faults.out_of_order if heard.burst.file == last_given.burst.file else faults.overlapping).add(heard.burst)
    if faults.out_of_order.count > MAX_LINES_FAR_OUT_OF_ORDER:
        first = faults.out_of_order.first[0]
        cause = f"more than {MAX_LINES_FAR_OUT_OF_ORDER} lines, from this one on, go back in time; sort the file"
        remedy = ", or split it where the clock was set back" if first.has_zone else _END_OF_SUMMER_TIME
        raise InputError(cause + remedy, first.file, first.line)

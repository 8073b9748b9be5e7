"""The bursts of several files as one span in time order, a batch at a time."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise
from operator import attrgetter

from conformance.subjects.broadcast.clock import Clock, Grid, clock_of
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.tally import PLACES_KEPT, Occurrences
from gbas_ref.errors import InputError
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.blocks import split_blocks

BATCH_BURSTS = 1000
MAX_LINES_FAR_OUT_OF_ORDER = 100

_HELD_FOR_SORTING = 200
_SAMPLE_BURSTS = 400
_TIME = attrgetter("time_ns")


class TimeOrder:
    def __init__(self, files: Sequence[RecordingFile], grid: Grid, delay_ns: int, error_ns: int) -> None:
        self._files, self._grid, self._delay_ns, self._error_ns = files, grid, delay_ns, error_ns
        self.clocks: list[Clock] = []
        self.damaged_lines = 0
        self.first_damage: list[str] = []
        self.out_of_order, self.overlapping, self.untimed = Occurrences(), Occurrences(), Occurrences()
        self._latest: StationBurst | None = None
        self._after_damage = False
        self._clock = Clock()
        self._last_given: StationBurst | None = None

    def batches(self) -> Iterator[list[StationBurst]]:
        """Bursts without a time come first in their batch. Those that come too late to be sorted lose theirs."""
        files = sorted(self._files, key=lambda file: file.start_ns() or 0) if len(self._files) > 1 else self._files
        stream = chain.from_iterable(map(self._heard_in, files))
        held: list[StationBurst] = []
        while batch := list(islice(stream, BATCH_BURSTS)):
            self._strip_late_times(batch)
            timed = sorted(chain(held, (each for each in batch if each.time_ns is not None)), key=_TIME)
            ready, held = timed[:-_HELD_FOR_SORTING], timed[-_HELD_FOR_SORTING:]
            if len(batch) < BATCH_BURSTS:
                ready, held = timed, []
            self._last_given = ready[-1] if ready else self._last_given
            yield [*(each for each in batch if each.time_ns is None), *ready]
        if held:
            yield held

    def _heard_in(self, file: RecordingFile) -> Iterator[StationBurst]:
        self._clock = Clock()
        bursts = self._marked(file)
        sample = list(islice(bursts, _SAMPLE_BURSTS))
        first = [each.burst for each in sample]
        clock = clock_of(first, self._grid, self._delay_ns, self._error_ns + file.time_error_ns)
        self.clocks.append(clock)
        self._clock = clock
        for heard in sample:
            if heard.time_ns is not None:
                heard.clock = clock
        stream = chain(sample, bursts)
        return _joined(stream) if clock.gives_slots and _has_a_line_for_each_block(first) else stream

    def _marked(self, file: RecordingFile) -> Iterator[StationBurst]:
        untimed, delay_ns = Clock(), self._delay_ns
        for burst in file.bursts(self._note_damage):
            if burst.gps_ns is None:
                self._note_hole()
                if self._latest and self._latest.burst.file == burst.file:
                    self.untimed.add(burst)
                yield StationBurst(burst, untimed, None, [])
            else:
                self._latest = StationBurst(burst, self._clock, burst.gps_ns - delay_ns, [], self._after_damage)
                self._after_damage = False
                yield self._latest

    def _note_damage(self, error: InputError) -> None:
        self.damaged_lines += 1
        if len(self.first_damage) < PLACES_KEPT:
            self.first_damage.append(str(error))
        self._note_hole()

    def _note_hole(self) -> None:
        self._after_damage = True
        if self._latest:
            self._latest.beside_damage = True

    def _strip_late_times(self, batch: list[StationBurst]) -> None:
        if self._last_given is None or (given_ns := self._last_given.time_ns) is None:
            return
        for heard in batch:
            if heard.time_ns is not None and heard.time_ns < given_ns:
                heard.time_ns, heard.clock = None, Clock()
                same_file = heard.burst.file == self._last_given.burst.file
                (self.out_of_order if same_file else self.overlapping).add(heard.burst)
        if self.out_of_order.count > MAX_LINES_FAR_OUT_OF_ORDER:
            first = self.out_of_order.first[0]
            cause = f"more than {MAX_LINES_FAR_OUT_OF_ORDER} lines, from this one on, go back in time; sort the file"
            raise InputError(cause, first.file, first.line)


def _has_a_line_for_each_block(sample: Sequence[TimedBurst]) -> bool:
    shared = any(one.gps_ns == other.gps_ns and one.data != other.data for one, other in pairwise(sample))
    return shared and all(len(list(split_blocks(burst.data))) <= 1 for burst in sample)


def _joined(stream: Iterator[StationBurst]) -> Iterator[StationBurst]:
    """Lines with one time and SSID are the blocks of one burst."""
    current = next(stream)
    for heard in stream:
        together = heard.time_ns == current.time_ns and heard.burst.ssid == current.burst.ssid
        if together and heard.time_ns is not None and len(current.burst.data) < 2**8:
            current.burst.data += heard.burst.data
            current.beside_damage |= heard.beside_damage
        else:
            yield current
            current = heard
    yield current

"""The lines of a file as bursts: damaged lines, local times, a line for each block, and a wrong SSID here and there."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice, pairwise
from statistics import median

from conformance.messages.blocks import CORRECTION_TYPES, MIN_BLOCK_BYTES, split_blocks
from conformance.subjects.broadcast.clock import COARSEST_FOR_SLOTS_NS, MS, Clock, Grid, duration_ns
from conformance.subjects.broadcast.correction_reader import CorrectionReader
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.recorder.chance import recurs
from conformance.subjects.broadcast.recorder.settings import Settings
from conformance.subjects.broadcast.recorder.stamps import resolution_ns
from conformance.subjects.broadcast.tally import PLACES_KEPT, Occurrences
from gbas_ref.errors import InputError
from gbas_ref.files.times import from_local
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.bursts import MAX_APPLICATION_BYTES

_SAMPLE_LINES = 1000
_MOST_SHARE_OF_WRONG_SSIDS = 0.15
_LONGEST_WITHIN_BURST_NS, _LONGEST_WITH_JITTER_NS = 56 * MS, 170 * MS
_LEEWAY_NS = 10 * MS


@dataclass
class LineFaults:
    """What was wrong with the lines of all the files.

    Of the bursts that are `unplaced`, the `unexplained` were at no step or stall, and lack no block. The station may
    have sent them out of turn. Of the lines that are `repeated`, it has `perhaps_resent` those whose stamps allow it.
    """

    damaged: int = 0
    first_damage: list[str] = field(default_factory=list)
    untimed: Occurrences = field(default_factory=Occurrences)
    unplaced: Occurrences = field(default_factory=Occurrences)
    unexplained: Occurrences = field(default_factory=Occurrences)
    out_of_order: Occurrences = field(default_factory=Occurrences)
    overlapping: Occurrences = field(default_factory=Occurrences)
    repeated: Occurrences = field(default_factory=Occurrences)
    perhaps_resent: Occurrences = field(default_factory=Occurrences)
    wrong_ssids: Occurrences = field(default_factory=Occurrences)


class FileLines:
    def __init__(
        self, file: RecordingFile, grid: Grid, settings: Settings, faults: LineFaults, reader: CorrectionReader
    ) -> None:
        self._reader = reader
        self._file, self._grid, self._zone, self._faults = file, grid, settings.time_zone, faults
        self._latest: StationBurst | None = None
        self._after_damage = False
        self._ssids: Counter[str | None] = Counter()
        self.blocks_have_own_stamps = False

    def bursts(self) -> Iterator[StationBurst]:
        lines = self._marked()
        sample = list(islice(lines, _SAMPLE_LINES))
        timed = [each.burst for each in sample if each.time_ns is not None]
        if not timed or sum(map(_has_several_blocks, timed)) > len(timed) / 100 or timed[0].scrambled_bits:
            return chain(sample, lines)
        step_ns = resolution_ns(timed, self._grid)
        is_coarse = step_ns > COARSEST_FOR_SLOTS_NS
        self.blocks_have_own_stamps = is_coarse or not _blocks_share_stamps(timed, step_ns)
        if is_coarse:
            return chain(sample, lines)
        return self._joined(chain(sample, lines), _neighbours_in_burst(timed) if self.blocks_have_own_stamps else set())

    def mend_ssids(self, bursts: list[StationBurst]) -> None:
        """An SSID that is rare, and keeps no period, was misread."""
        counts = Counter([heard.burst.ssid for heard in bursts])
        self._ssids += counts
        if len(self._ssids) < 2:
            return
        usual = self._ssids.most_common(1)[0][0]
        for ssid in counts:
            odd = [heard for heard in bursts if heard.burst.ssid == ssid]
            rare = self._ssids[ssid] <= max(1, _MOST_SHARE_OF_WRONG_SSIDS * self._ssids.total())
            frames = [round((each.stamp_ns - odd[0].stamp_ns) / self._grid.frame_ns) for each in odd]
            if usual and ssid not in (usual, None) and rare and not recurs(frames):
                for heard in odd:
                    self._faults.wrong_ssids.add(heard.burst)
                    heard.burst = replace(heard.burst, ssid=usual)

    def _marked(self) -> Iterator[StationBurst]:
        unjudged, zone = Clock(), self._zone
        for burst in self._file.bursts(self._note_damage):
            if (time_ns := burst.gps_ns) is None:
                self._note_hole()
                if self._latest:
                    self._faults.untimed.add(burst)
                yield StationBurst(burst, unjudged, None, [])
                continue
            if zone and not burst.has_zone:
                time_ns = from_local(time_ns, zone, self._latest.burst.gps_ns if self._latest else None)
                burst = replace(burst, gps_ns=time_ns, has_zone=True)
            if burst.after_gap:
                self._note_hole()
            self._latest = heard = StationBurst(burst, unjudged, time_ns, [], time_ns, self._after_damage)
            self._after_damage = False
            yield heard

    def _note_damage(self, error: InputError) -> None:
        self._faults.damaged += 1
        if len(self._faults.first_damage) < PLACES_KEPT:
            self._faults.first_damage.append(str(error))
        self._note_hole()

    def _note_hole(self) -> None:
        self._after_damage = True
        if self._latest:
            self._latest.beside_damage = True

    def _joined(self, lines: Iterator[StationBurst], neighbours: set[tuple[bytes, bytes]]) -> Iterator[StationBurst]:
        """Lines are the blocks of one burst if they share a time, or follow as `neighbours` do."""
        current = next(lines)
        last = current.burst
        for heard in lines:
            line, burst = heard.burst, current.burst
            if line.gps_ns is None or last.gps_ns is None or line.data[1:4] != last.data[1:4]:
                together = False
            elif line.gps_ns == last.gps_ns and not self.blocks_have_own_stamps:
                together = len(burst.data) < 2**8 and not self._are_of_two_epochs(burst, line)
            else:
                fits = len(burst.data) + len(line.data) <= MAX_APPLICATION_BYTES
                near = abs(line.gps_ns - last.gps_ns) < _LONGEST_WITH_JITTER_NS
                together = near and (_is_repeat(last, line) or (fits and (_kind(last), _kind(line)) in neighbours))
            if not together:
                yield current
                current = heard
            elif line.data in burst.data:
                self._faults.repeated.add(line)
                if line.gps_ns != last.gps_ns or not self.blocks_have_own_stamps:
                    self._faults.perhaps_resent.add(line)
            else:
                current.burst = replace(burst, data=burst.data + line.data, gps_ns=line.gps_ns)
                current.time_ns, current.stamp_ns = heard.time_ns, heard.stamp_ns
                current.beside_damage |= heard.beside_damage
            last = line
        yield current

    def _are_of_two_epochs(self, burst: TimedBurst, line: TimedBurst) -> bool:
        """A buffer, or a clock that steps back, can give them the same stamp."""
        alike = [block for block in split_blocks(burst.data) if block[4:5] == _kind(line)]
        return bool(alike) and len(set(self._reader.z_counts_of([*alike, line.data]))) > 1


def _is_repeat(one: TimedBurst, other: TimedBurst) -> bool:
    """The next slot may hold the same filler or the same corrections, but not at the same instant."""
    may_come_twice = _kind(one) in (bytes([kind]) for kind in (3, *CORRECTION_TYPES))
    return one.data == other.data and (not may_come_twice or abs((one.gps_ns or 0) - (other.gps_ns or 0)) < _LEEWAY_NS)


def _has_several_blocks(line: TimedBurst) -> bool:
    data = line.data
    return len(data) > MIN_BLOCK_BYTES and data[5] >= MIN_BLOCK_BYTES and data[data[5] + 1 : data[5] + 4] == data[1:4]


def _kind(line: TimedBurst) -> bytes:
    return line.data[4:5]


def _blocks_share_stamps(lines: Sequence[TimedBurst], step_ns: int) -> bool:
    """Whether some pairs of message types have one stamp as a rule, and not only where the logger stalled."""
    steps_apart = defaultdict(list)
    for one, other in pairwise(lines):
        if one.data != other.data:
            steps_apart[_kind(one), _kind(other)].append(abs((other.gps_ns or 0) - (one.gps_ns or 0)) // step_ns)
    shared = sum(each.count(0) for each in steps_apart.values() if each.count(0) > len(each) / 3)
    # Stamps that jitter are now and then equal by chance, and as often one step apart.
    return shared > len(lines) / 100 + sum(each.count(1) for each in steps_apart.values())


def _neighbours_in_burst(lines: Sequence[TimedBurst]) -> set[tuple[bytes, bytes]]:
    """The pairs of message types of which the second usually ends too soon after the first to be in another slot."""
    excess_ns = defaultdict(list)
    for one, other in pairwise(lines):
        apart_ns = (other.gps_ns or 0) - (one.gps_ns or 0)
        if abs(apart_ns) < _LONGEST_WITH_JITTER_NS and _kind(one) not in (b"\x03", _kind(other)):
            sending_ns = duration_ns(len(other.data)) - duration_ns(0)
            excess_ns[_kind(one), _kind(other)].append(
                apart_ns - min(sending_ns + _LEEWAY_NS, _LONGEST_WITHIN_BURST_NS)
            )
    # A clock that steps back brings two types together that are far apart at all other times.
    adjacent = Counter(pairwise(map(_kind, lines)))
    return {pair for pair, each in excess_ns.items() if median(each) < 0 and len(each) > adjacent[pair] / 5}

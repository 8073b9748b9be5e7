"""The coding of recorded bursts (B-3.6.2.2, B-3.6.3.2, B-3.6.3.3), with the station's faults told from reception's.

Only bursts whose data came through untouched are judged. Reception spoils bits anywhere, so the bursts with
damaged data say how often it would spoil another element by chance.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, at_most_partial, undecided
from conformance.core.scopes import GROUND
from conformance.messages.blocks import MIN_BLOCK_BYTES, split_blocks
from conformance.messages.crc import has_valid_crc
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.broadcast.signals import Signal
from conformance.subjects.broadcast.tally import Occurrences
from conformance.suite.b_3_6_3_data_structure.test_b_3_6_3_1_2_slot_use import SlotUse
from conformance.suite.b_3_6_7_ground_subsystem.test_b_3_6_7_4_1_3_slot_occupancy import SlotOccupancy
from conformance.suite.builders.burst_elements import (
    ORGANIZATION,
    SSID,
    SYMBOLS,
    SYNCHRONIZATION,
    Faults,
    concerns,
    field_faults,
)
from conformance.suite.builders.recorded import Recorded, in_recording
from conformance.suite.oracles.bursts import BurstCoder
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.stations import gbas_id_of
from gbas_ref.vdb.bit_strings import bits_of_octets, octets_of

_LEAST_REPEATS = 3
# The first two symbols are too weak to read.
_RAMP_UP_BITS = 6
_MOST_STATIONS = 100
_LONGEST_BITS = 4096


@dataclass
class _Station:
    """The counters go by the length of the data, as a fault may show at only some lengths."""

    intact: Counter[int] = field(default_factory=Counter)
    with_signal: int = 0
    wrong: dict[str, Counter[int]] = field(default_factory=lambda: defaultdict(Counter))
    places: dict[str, Occurrences] = field(default_factory=lambda: defaultdict(Occurrences))
    first_faults: Faults = field(default_factory=dict)


class RecordedCoding(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        self._stations: dict[str | None, _Station] = {}
        self._damaged = 0
        self._unreadable = Occurrences()

    @cached_property
    def _coder(self) -> BurstCoder:
        return BurstCoder(self.broadcast.catalogue)

    def see_bursts(self, bursts: list[StationBurst]) -> None:
        for each in bursts:
            if each.burst.scrambled_bits is not None:
                self._see(each.burst, each.burst.scrambled_bits)

    def _see(self, burst: TimedBurst, scrambled: str) -> None:
        scrambled = scrambled[:_LONGEST_BITS]
        data = self._intact_data(burst, scrambled)
        if not data:
            self._damaged += 1
            if isinstance(burst.signal, Signal) and burst.signal.received.is_clean:
                self._unreadable.add(burst)
            return
        name = gbas_id_of(data[1:4])
        if name not in self._stations and len(self._stations) >= _MOST_STATIONS:
            return
        station = self._stations.get(name) or self._stations.setdefault(name, _Station())
        faults = field_faults(self._coder, scrambled, bits_of_octets(data))
        if isinstance(burst.signal, Signal):
            station.with_signal += 1
            faults |= self._preamble_faults(burst.signal.received.bits)
        station.intact[len(data)] += 1
        for element, text in faults.items():
            station.wrong[element][len(data)] += 1
            station.places[element].add(burst)
            station.first_faults.setdefault(element, text)

    def _intact_data(self, burst: TimedBurst, scrambled: str) -> bytes:
        """The data, if its FEC or its CRCs show that all of it was received as it was sent."""
        if burst.corrected_symbols == 0:
            return burst.data
        plain = self._coder.scrambled(scrambled)[self._coder.training_bits :]
        data = b""
        for block in split_blocks(octets_of(plain[: len(plain) // 8 * 8])):
            if len(block) < MIN_BLOCK_BYTES or not has_valid_crc(block, self.broadcast.catalogue):
                break
            data += block
        room_for_a_block = len(plain) - self._coder.widths["application_fec"] >= 8 * (len(data) + MIN_BLOCK_BYTES)
        return b"" if room_for_a_block and len(data) != len(burst.data) else data

    def _preamble_faults(self, bits: str) -> Faults:
        start, end = len(self._coder.stabilization), len(self._coder.preamble)
        faults = {}
        if bits[_RAMP_UP_BITS:start] != self._coder.stabilization[_RAMP_UP_BITS:]:
            faults[ORGANIZATION] = f"power stabilization sends {bits[_RAMP_UP_BITS:start]}, should send zeros"
        if bits[start:end] != self._coder.synchronization:
            faults[SYNCHRONIZATION] = f"the synchronization field is {bits[start:end]} (first bit on the left)"
        return faults

    def finding(self, clause_id: str, gbas_id: str | None) -> Finding:
        """A station whose every burst has a wrong FEC has had no burst decoded, and so has no `gbas_id`."""
        station = self._stations.get(gbas_id if gbas_id or len(self._stations) != 1 else next(iter(self._stations)))
        if station is None:
            return self._without_data(clause_id, gbas_id)
        if clause_id in (SYMBOLS, SYNCHRONIZATION) and not station.with_signal:
            return undecided("scrambled bits do not show it; record I/Q")
        total = station.intact.total()
        wrong = {
            element: f"{station.first_faults[element]}: {places.among(total)}"
            for element, places in station.places.items()
            if places.count > self._by_chance(station) or places.count == total
        }
        own = [element for element in wrong if concerns(element, clause_id)]
        if faulty := [element for element in own if self._is_habitual(station, element)]:
            return Finding(Outcome.FAIL, "; ".join(wrong[element] for element in faulty))
        if others := [element for element in wrong if self._is_habitual(station, element)]:
            return undecided(f"this cannot be judged while the bursts break {', '.join(others)}")
        if own:
            outcome = Outcome.NOT_TESTED if station.places[own[0]].count == total else Outcome.PARTIAL
            return Finding(outcome, f"{wrong[own[0]]}; too few to tell the station's fault from an error in reception")
        if clause_id == ORGANIZATION and not station.with_signal:
            return Finding(Outcome.PARTIAL, "scrambled bits do not show what comes before the SSID")
        chance = sum(each.count for element, each in station.places.items() if concerns(element, clause_id))
        remarks = [f"{chance} errors in it are taken as reception's, which damaged the data of {self._damaged} bursts."]
        return Finding(Outcome.PASS, f"right in {total} bursts", remarks=remarks if chance else ())

    def _without_data(self, clause_id: str, gbas_id: str | None) -> Finding:
        if not self._damaged and not self._stations:
            return undecided("the recording holds application data alone; record whole scrambled bursts, or I/Q")
        all_unreadable = gbas_id is None and not self._stations
        if (
            clause_id == ORGANIZATION
            and all_unreadable
            and self._unreadable.count >= max(_LEAST_REPEATS, self._damaged / 2)
        ):
            where = self._unreadable.among(self._damaged)
            return Finding(
                Outcome.FAIL, f"clearly received symbols descramble to neither a valid FEC nor a CRC: {where}"
            )
        return undecided("no whole burst of the station has undamaged data")

    def _by_chance(self, station: _Station) -> float:
        """The most bursts in which reception alone is likely to spoil one element."""
        mean_data_bits = 8 * sum(length * count for length, count in station.intact.items()) / station.intact.total()
        return 3 * self._damaged * self._coder.widths["application_fec"] / mean_data_bits + min(self._damaged, 3)

    def _is_habitual(self, station: _Station, element: str) -> bool:
        """Wrong again and again, and more often than not, in all bursts or in those of one length."""
        wrong = station.wrong[element]
        shares = [(wrong.total(), station.intact.total()), *((wrong[each], station.intact[each]) for each in wrong)]
        return any(count >= _LEAST_REPEATS and count > of / 2 for count, of in shares)


def recorded_bursts(record: Record, run: Run) -> Iterator[Case]:
    if run.source(Recording):
        yield Case(name="recorded-coding", scope=GROUND)


@clause(
    "B-3.6.2.2",
    "B-3.6.3.2",
    "B-3.6.3.2.1",
    "B-3.6.3.3.2",
    "B-3.6.3.3.3",
    "B-3.6.3.3.5",
    "B-3.6.3.3.5.1",
    "B-3.6.3.3.5.2",
    "B-3.6.3.3.5.3",
    "B-3.6.3.3.5.4",
    "B-3.6.3.3.5.5",
    "B-3.6.3.3.6.1",
    "B-3.6.3.3.6.2",
    cases=recorded_bursts,
)
@clause("B-3.6.3.3.1", part="coding", cases=recorded_bursts)
def test_recorded_coding(record: Record, case: Case, run: Run) -> Finding:
    recording = run.source(Recording)
    assert recording
    finding = recording.broadcast.check(RecordedCoding).finding(record.id, recording.broadcast.station_filter.gbas_id)
    if record.id == SSID and finding.outcome is Outcome.PASS and not _ssid_names_first_slot(recording):
        return undecided("any three bits are an SSID, so only the slot that it names can show their order")
    if record.id == SYMBOLS and finding.outcome is not Outcome.FAIL:
        return _sense_of_rotation(recording) or finding
    return finding


def _sense_of_rotation(recording: Recording) -> Finding | None:
    """A station whose phase steps turn clockwise looks just like a recorder that mirrors the spectrum."""
    for tuning in (recorder.tuning for recorder in recording.broadcast.signals.recorders):
        if not tuning.is_sure:
            cause = "the phase steps turn clockwise, as they do when the recorder mirrors the spectrum"
            return Finding(Outcome.NOT_TESTED, f"{cause}; say whether it does with --iq-spectrum", adverse=True)
        if tuning.filter.mirrored != tuning.recorder_mirrors:
            return Finding(Outcome.FAIL, "the phase steps turn clockwise, and should turn counter-clockwise")
    return None


def _ssid_names_first_slot(recording: Recording) -> bool:
    uses = recording.broadcast.check(SlotUse).uses
    first = min((slot for _, slot, _ in uses if slot is not None), default=None)
    confirmed = recording.broadcast.recorder.slots_are_confirmed
    return (
        confirmed and first is not None and {ssid for ssid, _, _ in uses} == {recording.broadcast.grid.letters[first]}
    )


@in_recording("B-3.6.3.2", of_any_block=True)
def test_burst_length(recorded: Recorded) -> Finding:
    finding = recorded.finding(recorded.broadcast.check(SlotOccupancy).length)
    return at_most_partial(finding, "application data shows only that bursts are not too long")

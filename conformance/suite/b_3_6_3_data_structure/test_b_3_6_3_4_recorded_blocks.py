"""Recorded message blocks: their bounds, header and CRC (B-3.6.3.3.4, B-3.6.3.4, B-3.6.7.2.1.2).

A station's bad CRCs and stray bytes are told from errors of reception, which do not repeat.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, Outcome
from conformance.messages.blocks import MIN_BLOCK_BYTES
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.tally import Occurrences, Tally
from conformance.suite.builders.distinct_data import identifier_faults
from conformance.suite.builders.recorded import Recorded, in_recording, without_sign_or_scale
from gbas_ref.recordings.stations import gbas_id_of

LEAST_REPEATS = 3
_MOST_REMEMBERED = 4096
# Among very many errors of reception, a few are alike by chance.
_LEAST_SHARE = 0.05


class BadBlocks(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        header = catalogue["B-3.6.3.4.1"].parameters
        self._identifiers = (header["normal_identifier"], header["test_identifier"])
        self._remainder = self.broadcast.station_filter.crc_remainder
        self.crc, self.end_to_end, self.length = Tally("block"), Tally("burst"), Tally("block")
        self._alike: dict[bytes, Occurrences] = defaultdict(Occurrences)
        self._wrong_by_type: dict[int, Occurrences] = defaultdict(Occurrences)
        self._wrong, self._loose = Occurrences(), Occurrences()

    def see_bursts(self, bursts: list[StationBurst]) -> None:
        for each in bursts:
            if each.unsound:
                self._see(each, each.unsound, self.broadcast.station_filter.gbas_id)

    def _see(self, heard: StationBurst, pieces: Sequence[bytes], gbas_id: str | None) -> None:
        """Only the first piece is judged, since a wrong length misplaces the rest."""
        burst, piece = heard.burst, pieces[0]
        rest = b"".join(pieces)
        marked = piece[0] in self._identifiers
        own_header = marked and len(piece) >= MIN_BLOCK_BYTES and gbas_id in (None, gbas_id_of(piece[1:4]))
        error_free = burst.corrected_symbols == 0
        if own_header and rest[5] != len(rest) and not self._remainder(rest):
            self.length.fail(burst, f"the header gives {rest[5]} bytes for a block of {len(rest)}")
        elif _is_block(piece) and error_free:
            self.crc.fail(burst, f"a Type {piece[4]} block has a wrong CRC in a burst received without error")
        elif error_free or (heard.blocks and _is_stray(heard, piece, marked)):
            self.end_to_end.fail(burst, f"{len(rest)} bytes of the application data are no block", len(rest))
        else:
            (self._wrong if _is_block(piece) else self._loose).add(burst)
            if own_header and _is_block(piece):
                self._wrong_by_type[piece[4]].add(burst)
            if (own_header or heard.blocks) and (piece in self._alike or len(self._alike) < _MOST_REMEMBERED):
                self._alike[piece].add(burst)

    def finish(self) -> None:
        sound_by_type: Counter[int] = Counter()
        for (_, kind), seen in self.broadcast.station.blocks.items():
            sound_by_type[kind] += seen.count
        sound = sum(sound_by_type.values())
        self.crc.checked, self.length.checked = sound + self._wrong.count + self.crc.faults.count, sound
        self.end_to_end.checked = self.broadcast.bursts
        if not sound:
            self.crc.checked = self.end_to_end.checked = 0
        for tally, text, seen in self._persistent(sound_by_type):
            tally.fail_all(seen, text)
        if self._wrong:
            reason = "a wrong CRC that does not repeat may be an error of reception or the station's"
            self.crc.leave_open(self._wrong.first[0], reason, self._wrong.count)
        if self._loose:
            reason = "bytes that are no whole block may be a cut line, an error of reception or the station's"
            self.end_to_end.leave_open(self._loose.first[0], reason, self._loose.count)

    def _persistent(self, sound_by_type: Mapping[int, int]) -> Iterator[tuple[Tally, str, Occurrences]]:
        never_sound = {
            kind: seen
            for kind, seen in self._wrong_by_type.items()
            if not sound_by_type.get(kind) and self._is_persistent(seen)
        }
        for kind, seen in never_sound.items():
            yield self.crc, f"every Type {kind} block has a wrong CRC", seen
        for piece, seen in self._alike.items():
            if self._is_persistent(seen) and not _is_block(piece):
                yield self.end_to_end, f"the same {len(piece)} bytes, which are no block, come again and again", seen
            elif self._is_persistent(seen) and piece[4] not in never_sound:
                yield self.crc, f"the same Type {piece[4]} block comes again and again with the same wrong CRC", seen

    def _is_persistent(self, seen: Occurrences) -> bool:
        return seen.count >= max(LEAST_REPEATS, _LEAST_SHARE * (self._wrong.count + self._loose.count))


def _is_block(piece: bytes) -> bool:
    return len(piece) >= MIN_BLOCK_BYTES and piece[5] == len(piece)


def _is_stray(heard: StationBurst, piece: bytes, has_identifier: bool) -> bool:
    """Too short for a block, right after a sound one, and not the start of one whose line was cut."""
    block, end = heard.blocks[-1]
    starts_a_block = (has_identifier or piece[0] == block[0]) and block[1:].startswith(piece[1:4])
    return len(piece) < MIN_BLOCK_BYTES and heard.burst.data[end:] == piece and not starts_a_block


@in_recording("B-3.6.3.3.4", of_any_block=True)
def test_blocks_fill_the_application_data(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(BadBlocks).end_to_end)


@in_recording("B-3.6.3.4", of_any_block=True)
def test_block_length(recorded: Recorded) -> Finding:
    sizes, tally = recorded.record.parameters, Tally("block")
    longest = (sizes["header_bits"] + sizes["max_message_bits"] + sizes["crc_bits"]) // 8
    for length, seen in recorded.broadcast.station.block_lengths.items():
        tally.checked += seen.count
        if length > longest:
            tally.fail_all(seen, f"a block has {length} bytes, limit {longest}", length)
    return without_sign_or_scale(recorded.finding(tally))


@in_recording("B-3.6.3.4.1", of_any_block=True)
def test_block_header(recorded: Recorded) -> Finding:
    faults = identifier_faults("the GBAS ID", recorded.broadcast.station_filter.gbas_id or "")
    named = each_block(recorded, lambda *_: "".join(faults))
    return recorded.finding(_identifiers(recorded), named, recorded.broadcast.check(BadBlocks).length)


@in_recording("B-3.6.3.4.2", of_any_block=True)
def test_block_crc(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(BadBlocks).crc)


@in_recording("B-3.6.3.4.2.1", "B-3.6.3.4.2.2", "B-3.6.3.4.2.3", "B-3.6.3.4.2.4", "B-3.6.3.4.2.5", of_any_block=True)
def test_details_of_the_crc(recorded: Recorded) -> Finding:
    finding = recorded.finding(recorded.broadcast.check(BadBlocks).crc)
    if finding.outcome == Outcome.FAIL:
        return Finding(Outcome.NOT_TESTED, "the CRC is wrong (B-3.6.3.4.2), and a recording does not show in what way")
    return finding


@in_recording("B-3.6.7.2.1.2", of_any_block=True)
def test_block_identifier(recorded: Recorded) -> Finding:
    return recorded.finding(_identifiers(recorded))


def each_block(recorded: Recorded, fault: Callable[[int, int], str]) -> Tally:
    tally = Tally("block")
    for (identifier, message_type), seen in recorded.broadcast.station.blocks.items():
        tally.checked += seen.count
        if text := fault(identifier, message_type):
            tally.fail_all(seen, text)
    return tally


def _identifiers(recorded: Recorded) -> Tally:
    header = recorded.broadcast.catalogue["B-3.6.3.4.1"].parameters
    allowed = header["normal_identifier"], header["test_identifier"]
    should_be = " or ".join(f"{each:02X}" for each in allowed)
    return each_block(
        recorded, lambda code, _: "" if code in allowed else f"the identifier is {code:02X}, should be {should_be}"
    )

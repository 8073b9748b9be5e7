"""Telling a station's bad CRCs and stray bytes from errors of reception, which do not repeat."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from conformance.catalogue.catalogue import Catalogue
from conformance.recordings.heard import Heard
from conformance.recordings.tally import Sightings, Tally
from gbas_ref.recordings.stations import gbas_id_of
from gbas_ref.vdb.blocks import MIN_BLOCK_BYTES

LEAST_REPEATS = 3

_MOST_REMEMBERED = 4096
# Among very many errors of reception, a few are alike by chance.
_LEAST_SHARE = 0.05


class BadBlocks:
    def __init__(self, catalogue: Catalogue, remainder: Callable[[bytes], int]) -> None:
        header = catalogue["B-3.6.3.4.1"].parameters
        self._identifiers = (header["normal_identifier"], header["test_identifier"])
        self._remainder = remainder
        self.crc, self.end_to_end, self.length = Tally("block"), Tally("burst"), Tally("block")
        self._alike: dict[bytes, Sightings] = defaultdict(Sightings)
        self._wrong_by_type: dict[int, Sightings] = defaultdict(Sightings)
        self._wrong, self._loose = Sightings(), Sightings()

    def see(self, heard: Heard, pieces: list[bytes], gbas_id: str | None) -> None:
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
        elif error_free or (heard.blocks and _is_stray(heard, piece)):
            self.end_to_end.fail(burst, f"{len(rest)} bytes of the application data are no block", len(rest))
        else:
            (self._wrong if _is_block(piece) else self._loose).add(burst)
            if own_header and _is_block(piece):
                self._wrong_by_type[piece[4]].add(burst)
            if (own_header or heard.blocks) and (piece in self._alike or len(self._alike) < _MOST_REMEMBERED):
                self._alike[piece].add(burst)

    def finish(self, bursts: int, sound_by_type: Mapping[int, int]) -> None:
        sound = sum(sound_by_type.values())
        self.crc.checked, self.length.checked = sound + self._wrong.count + self.crc.faults.count, sound
        self.end_to_end.checked = bursts
        if not sound:
            self.crc.checked = self.end_to_end.checked = 0
        for tally, text, seen in self._persistent(sound_by_type):
            tally.fail_all(seen, text)
        if self._wrong:
            reason = "a wrong CRC that does not repeat may be an error of reception or the station's"
            self.crc.doubt(self._wrong.first[0], reason, self._wrong.count)
        if self._loose:
            reason = "bytes that are no whole block may be a cut line, an error of reception or the station's"
            self.end_to_end.doubt(self._loose.first[0], reason, self._loose.count)

    def _persistent(self, sound_by_type: Mapping[int, int]) -> Iterator[tuple[Tally, str, Sightings]]:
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

    def _is_persistent(self, seen: Sightings) -> bool:
        return seen.count >= max(LEAST_REPEATS, _LEAST_SHARE * (self._wrong.count + self._loose.count))


def _is_block(piece: bytes) -> bool:
    return len(piece) >= MIN_BLOCK_BYTES and piece[5] == len(piece)


def _is_stray(heard: Heard, piece: bytes) -> bool:
    """Too short for a block, right after a sound one, and not the start of one whose line was cut."""
    block, end = heard.blocks[-1]
    return len(piece) < MIN_BLOCK_BYTES and heard.burst.data[end:] == piece and not block.startswith(piece[:4])

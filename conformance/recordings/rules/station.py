"""Every block's header, the station's distinct Type 2 and FAS data, and Types 3 and 5."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

from conformance.catalogue.catalogue import Catalogue
from conformance.recordings.heard import Frame, Heard
from conformance.recordings.rules.ranges import Ranges
from conformance.recordings.rules.rule import Rule
from conformance.recordings.tally import PLACES_KEPT, Sightings, Tally
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.blocks import HEADER_BYTES
from gbas_ref.vdb.crc import CRC_BYTES
from gbas_ref.vdb.messages import FasDataSet, Type2, Type4, Type5

MAX_DISTINCT_MESSAGES = 5000

_Item = TypeVar("_Item")


@dataclass
class Seen(Generic[_Item]):
    """Something that was broadcast, always under one SSID."""

    item: _Item
    sightings: Sightings

    @property
    def burst(self) -> TimedBurst:
        return self.sightings.first[0]

    @property
    def count(self) -> int:
        return self.sightings.count


class Station(Rule):
    """`blocks` counts by identifier and type. `unkept` counts the Type 2 and 4 messages beyond those kept."""

    def prepare(self, catalogue: Catalogue) -> None:
        self._ranges = Ranges(catalogue)
        self._fillers = [bytes([octet]) for octet in catalogue["B-3.6.4.4.2"].parameters["filler_octets"]]
        block = catalogue["B-3.6.3.4"].parameters
        self._longest = (block["header_bits"] + block["max_message_bits"] + block["crc_bits"]) // 8
        ranges = catalogue["B-3.6.4.2.4"].parameters["source_ids"].values()
        self._sources = frozenset(source for low, high in ranges for source in range(low, high + 1))
        self.blocks: dict[tuple[int, int], Sightings] = defaultdict(Sightings)
        self.structure: dict[int, Tally] = {kind: Tally(f"Type {kind} message") for kind in (1, 2, 4, 5, 11, 101)}
        self.block_length, self.filler = Tally("block"), Tally("Type 3 message")
        self.type_2_slot = Tally("Type 2 message", "no Type 2 message has a known slot and SSID")
        self.unkept = Sightings()
        self.frames = self.normal_frames = 0
        self.type_2: list[Seen[Type2]] = []
        self.type_4: list[Seen[Type4]] = []
        self.approaches: list[Seen[FasDataSet]] = []
        self._distinct: dict[tuple[bytes, str | None], Seen[Type2 | Type4]] = {}

    def see(self, frames: list[Frame]) -> None:
        self.frames += len(frames)
        self.normal_frames += len([frame for frame in frames if frame.corrections or frame.others])
        self._count_headers([heard for frame in frames for heard in frame.bursts])
        self._see_nulls([null for frame in frames for null in frame.nulls])
        for frame in frames:
            for heard, block, message in frame.others:
                if message:
                    self._see_message(heard, block, message)

    def finish(self) -> None:
        self.block_length.checked = sum(seen.count for seen in self.blocks.values())
        approaches: dict[tuple[FasDataSet, str | None], Seen[FasDataSet]] = {}
        for seen in self._distinct.values():
            if isinstance(seen.item, Type2):
                self.type_2.append(Seen(seen.item, seen.sightings))
                continue
            self.type_4.append(Seen(seen.item, seen.sightings))
            for each in seen.item.data_sets:
                if isinstance(each, FasDataSet):
                    fresh = Seen(each, Sightings(0, seen.sightings.first))
                    approaches.setdefault((each, seen.burst.ssid), fresh).sightings.count += seen.count
        self.approaches = list(approaches.values())

    def _count_headers(self, bursts: list[Heard]) -> None:
        headers = Counter([block[:HEADER_BYTES] for heard in bursts for block, _ in heard.blocks])
        for header, count in headers.items():
            identifier, *_, kind, length = header
            seen, here = self.blocks[identifier, kind], Sightings(count)
            if len(seen.first) < PLACES_KEPT or length > self._longest:
                holders = (heard.burst for heard in bursts if any(each.startswith(header) for each, _ in heard.blocks))
                here.first = list(islice(holders, PLACES_KEPT))
            seen.count, seen.first = seen.count + count, (seen.first + here.first)[:PLACES_KEPT]
            if length > self._longest:
                self.block_length.fail_all(here, f"a block has {length} bytes, limit {self._longest}", length)

    def _see_nulls(self, nulls: list[tuple[Heard, bytes]]) -> None:
        self.filler.checked += len(nulls)
        if wrong := {block for block in {block for _, block in nulls} if not self._is_filled(block)}:
            for heard, block in nulls:
                if block in wrong:
                    self.filler.fail(heard.burst, "the filler is not ones and zeros by turns")

    def _is_filled(self, block: bytes) -> bool:
        filler = block[HEADER_BYTES:-CRC_BYTES]
        return any(filler == octet * len(filler) for octet in self._fillers)

    def _see_message(self, heard: Heard, block: bytes, message: object) -> None:
        burst, structure = heard.burst, self.structure[block[4]]
        structure.checked += 1
        if isinstance(message, str):
            structure.fail(burst, message)
        elif isinstance(message, Type5):
            self._judge_type_5(burst, message)
        elif isinstance(message, Type2 | Type4):
            if (key := (block, burst.ssid)) in self._distinct or len(self._distinct) < MAX_DISTINCT_MESSAGES:
                self._distinct.setdefault(key, Seen(message, Sightings())).sightings.add(burst)
            else:
                self.unkept.add(burst)
        if block[4] == 2 and heard.slot is not None and burst.ssid:
            self.type_2_slot.checked += 1
            if (letter := self.grid.letters[heard.slot % len(self.grid.letters)]) != burst.ssid:
                self.type_2_slot.fail(burst, f"Type 2 is in slot {letter}, should be in the SSID's slot {burst.ssid}")

    def _judge_type_5(self, burst: TimedBurst, message: Type5) -> None:
        for fault in self._ranges.faults("type-5", message):
            self.structure[5].fail(burst, fault)
        for sources in (message.impacted_sources, *(each.impacted_sources for each in message.obstructed_approaches)):
            for source in sources:
                if source.ranging_source_id not in self._sources:
                    self.structure[5].fail(burst, f"ranging source ID {source.ranging_source_id} is spare or reserved")

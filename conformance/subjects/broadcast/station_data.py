"""Every block's header, the station's distinct Type 2 and FAS data."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

from conformance.messages.blocks import HEADER_BYTES
from conformance.messages.decoder import Misfit
from conformance.messages.values import FasDataSet, Type2, Type4
from conformance.subjects.broadcast.frames import Frame, OtherMessage, StationBurst
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import PLACES_KEPT, Occurrences, Tally
from gbas_ref.recordings.bursts import TimedBurst

MAX_DISTINCT_MESSAGES = 5000

_Item = TypeVar("_Item")


@dataclass
class Distinct(Generic[_Item]):
    """One of the different messages or FAS blocks that were broadcast under one SSID, and how often it came."""

    item: _Item
    occurrences: Occurrences

    @property
    def burst(self) -> TimedBurst:
        return self.occurrences.first[0]

    @property
    def count(self) -> int:
        return self.occurrences.count


class StationData:
    """`blocks` counts by identifier and type, and `block_lengths` by length in bytes.

    `structure` has the messages that do not fit their type's table, and `misfit_blocks` the first such fault of each
    numbered block. `unkept` counts the Type 2 and 4 messages beyond those kept.
    """

    def __init__(self) -> None:
        self.blocks: dict[tuple[int, int], Occurrences] = defaultdict(Occurrences)
        self.block_lengths: dict[int, Occurrences] = defaultdict(Occurrences)
        self.structure: dict[int, Tally] = {kind: Tally(f"Type {kind} message") for kind in (1, 2, 4, 5, 11, 101)}
        self.misfit_blocks: dict[int, tuple[str, Occurrences]] = {}
        self.unkept = Occurrences()
        self.frames = self.normal_frames = 0
        self.type_2: list[Distinct[Type2]] = []
        self.type_4: list[Distinct[Type4]] = []
        self.approaches: list[Distinct[FasDataSet]] = []
        self._distinct: dict[tuple[bytes, str | None], Distinct[Type2 | Type4]] = {}

    @property
    def sound_blocks(self) -> int:
        return sum(seen.count for seen in self.blocks.values())

    def see(self, frames: list[Frame]) -> None:
        self.frames += len(frames)
        self.normal_frames += len([frame for frame in frames if frame.corrections or frame.others])
        bursts = [heard for frame in frames for heard in frame.bursts]
        self._count_headers(Counter([block[:HEADER_BYTES] for heard in bursts for block, _ in heard.blocks]), bursts)

    def see_stretch(self, stretch: Stretch) -> None:
        self.frames += len(stretch)
        self.normal_frames += len(stretch)
        headers = Counter([block[:HEADER_BYTES] for _, block, _ in stretch.others])
        headers.update({each.before.block[:HEADER_BYTES]: len(each) for each in stretch.corrections.values()})
        for block, count in stretch.nulls.items():
            headers[block[:HEADER_BYTES]] += count
        self._count_headers(headers, stretch.bursts)

    def see_others(self, others: list[OtherMessage]) -> None:
        for heard, block, message in others:
            if message:
                self._see_message(heard, block, message)

    def finish(self) -> None:
        approaches: dict[tuple[FasDataSet, str | None], Distinct[FasDataSet]] = {}
        for seen in self._distinct.values():
            if isinstance(seen.item, Type2):
                self.type_2.append(Distinct(seen.item, seen.occurrences))
                continue
            self.type_4.append(Distinct(seen.item, seen.occurrences))
            for each in seen.item.data_sets:
                if isinstance(each, FasDataSet):
                    fresh = Distinct(each, Occurrences(0, seen.occurrences.first))
                    approaches.setdefault((each, seen.burst.ssid), fresh).occurrences.count += seen.count
        self.approaches = list(approaches.values())

    def _count_headers(self, headers: Counter[bytes], bursts: list[StationBurst]) -> None:
        for header, count in headers.items():
            identifier, *_, kind, length = header
            for seen in (self.blocks[identifier, kind], self.block_lengths[length]):
                seen.count += count
                if len(seen.first) < PLACES_KEPT:
                    holders = (
                        each.burst for each in bursts if any(block.startswith(header) for block, _ in each.blocks)
                    )
                    seen.first += islice(holders, PLACES_KEPT - len(seen.first))

    def _see_message(self, heard: StationBurst, block: bytes, message: object) -> None:
        if block[4] not in self.structure:
            return
        burst, structure = heard.burst, self.structure[block[4]]
        structure.checked += 1
        if isinstance(message, Misfit):
            structure.fail(burst, str(message))
            if message.block_number is not None:
                self.misfit_blocks.setdefault(message.block_number, (str(message), Occurrences()))[1].add(burst)
        elif isinstance(message, Type2 | Type4):
            if (key := (block, burst.ssid)) in self._distinct or len(self._distinct) < MAX_DISTINCT_MESSAGES:
                self._distinct.setdefault(key, Distinct(message, Occurrences())).occurrences.add(burst)
            else:
                self.unkept.add(burst)

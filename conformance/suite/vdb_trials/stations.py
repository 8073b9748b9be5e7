"""The full-length bursts that a station sends in one loop. No two of its messages are alike."""

import random
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.builders.samples import changed
from conformance.suite.oracles.messages import Encoder
from conformance.suite.receiver_scenarios.world import WORLD_SAMPLE
from conformance.suite.vdb_trials.conditions import RATE, SAMPLE

_BURST_DELAY_S = 95.2e-6
_GPS_SOURCE_IDS = range(1, 33)
_SOURCES_IN_TYPE_11 = 6


class LoopBurst(NamedTuple):
    """`blocks` holds the messages that can be counted, by type. `data` has Type 3 before them, to fill it."""

    start_s: float
    frame: int
    slot: str
    blocks: Mapping[int, bytes]
    data: bytes


class LoopedStation:
    """With Type 11, it is a FAST D station. Unless it `can_be_selected`, it sends only corrections."""

    def __init__(
        self, catalogue: Catalogue, gbas_id: str, slots: str, types: Sequence[int], can_be_selected: bool
    ) -> None:
        self.gbas_id, self.slots = gbas_id, slots
        self._catalogue, self._types, self._can_be_selected = catalogue, types, can_be_selected
        self._encoder, self._world = Encoder(catalogue), catalogue.samples[WORLD_SAMPLE]
        self._random = random.Random(gbas_id)
        self._full_bytes = catalogue[RATE].parameters["message_bytes"]
        self._least_filler_bytes = len(self._block(3, {"filler_bytes": 0}))
        self._empty_bytes, with_one = (len(self._corrections(types[0], 0.0, count)) for count in (0, 1))
        self._source_bytes = with_one - self._empty_bytes
        self.bursts = list(self._bursts())

    def _bursts(self) -> Iterator[LoopBurst]:
        timing = self._catalogue["B-3.6.3.1.1"].parameters
        for frame in range(self._catalogue.samples[SAMPLE]["frames_in_loop"]):
            for slot in self.slots:
                start_s = frame * timing["frame_s"] + timing["slots"].index(slot) * timing["slot_s"] + _BURST_DELAY_S
                blocks = self._station_data(frame, slot) if self._can_be_selected else {}
                if 11 in self._types:
                    blocks[11] = self._corrections(11, start_s, _SOURCES_IN_TYPE_11)
                room = self._full_bytes - self._least_filler_bytes - sum(map(len, blocks.values()))
                sources = (room - self._empty_bytes) // self._source_bytes
                blocks[self._types[0]] = self._corrections(self._types[0], start_s, sources)
                filler = self._block(3, {"filler_bytes": room - len(blocks[self._types[0]])})
                yield LoopBurst(start_s, frame, slot, blocks, b"".join([filler, *blocks.values()]))

    def _station_data(self, frame: int, slot: str) -> dict[int, bytes]:
        """Each once a frame, the most that Table B-76 allows. Type 4 takes the slots after the first in turn."""
        world, fast_d = self._world, 11 in self._types
        if slot == self.slots[0]:
            changes = {"refractivity_uncertainty": 3 * (frame + 1)}
            type_2 = changed(world["type_2"], (self._of_fast_d(2) if fast_d else {}) | changes)
            for block in type_2.get("additional_blocks", ()):
                block |= {"slot_group": self.slots} if "slot_group" in block else {}
            return {2: self._block(2, type_2)}
        if slot == self.slots[1 + frame % (len(self.slots) - 1)]:
            approach = world["approach"] | {"fasval_m": world["approach"]["fasval_m"] - frame / 10}
            if fast_d:
                letter = self._catalogue["B-3.6.7.4.1.4"].parameters["letter_by_ssid"][self._ssid_number]
                approach |= {
                    "approach_performance_designator": 2,
                    "reference_path_id": letter + approach["reference_path_id"][1:],
                }
            return {4: self._block(4, {"data_sets": [approach]})}
        return {}

    @property
    def _ssid_number(self) -> int:
        return int(self._catalogue["B-3.6.3.1.1"].parameters["slots"].index(self.slots[0]))

    def _of_fast_d(self, kind: int) -> Json:
        return next(dict(each["set"]) for each in self._world["setups"]["gast-d"]["broadcast"] if kind in each["types"])

    def _corrections(self, kind: int, time_s: float, sources: int) -> bytes:
        usual = self._catalogue.samples[f"type-{kind}"]
        measurements = [
            usual["measurements"][0]
            | {
                "ranging_source_id": source_id,
                "prc_m": self._random.uniform(-30, 30),
                "rrc_m_s": self._random.uniform(-0.3, 0.3),
            }
            for source_id in self._random.sample(_GPS_SOURCE_IDS[:sources], sources)
        ]
        return self._block(kind, usual | {"modified_z_count_s": time_s, "measurements": measurements})

    def _block(self, kind: int, fields: Json) -> bytes:
        normal = self._catalogue["B-3.6.3.4.1"].parameters["normal_identifier"]
        return self._encoder.block(fields | {"block_identifier": normal, "gbas_id": self.gbas_id, "message_type": kind})

"""A station's answer, read as an aircraft would read it."""

import math
from collections import Counter
from dataclasses import dataclass, field
from statistics import median
from typing import Any, NamedTuple

from conformance.core.protocol import Json, SubjectError
from conformance.messages.blocks import CORRECTION_TYPES, split_blocks
from conformance.messages.crc import has_valid_crc
from conformance.messages.decoder import Misfit, decoder_of
from conformance.messages.values import FasDataSet, Type2, Type4
from conformance.suite.station_scenarios.scenario import INTERVAL_S, Scenario

FRAME_S = INTERVAL_S

_BITS_PER_S = 31_500
_TRAINING_BITS = 88
_TYPE_INDEX = 4
_Z_COUNT_PERIOD_S = 1200
_LARGEST_AGE_S = 10
_GAST_D_DESIGNATOR = 2
_FIRST_OF_A_PAIR, _SECOND_OF_A_PAIR = 1, 3
# Assumptions: a recorder was at work while it kept this share of its usual bursts, or this many, whole.
_USUAL_SHARE, _ENOUGH_BURSTS = 0.9, 20


class Block(NamedTuple):
    """`sent_s` is the time of its last bit. A damaged one has a type only if its sender and its length can be read."""

    sent_s: float
    message_type: int | None
    intact: bool


@dataclass
class Frame:
    """The corrections with one Z-count. `sent_s` is the last bit of the last of them, repeats aside."""

    applicable_s: float
    sent_s: float
    messages: dict[tuple[int, int], Any] = field(default_factory=dict)

    def of_type(self, message_type: int) -> list[Any]:
        return [each for (kind, _), each in self.messages.items() if kind == message_type]

    def listed(self, message_type: int) -> dict[int, Any]:
        """Measurement blocks by ranging source ID."""
        return {each.ranging_source_id: each for message in self.of_type(message_type) for each in message.measurements}

    def valid(self, message_type: int) -> dict[int, Any]:
        return {key: each for key, each in self.listed(message_type).items() if sigma_m(each) is not None}


def sigma_m(measurement: Any) -> float | None:
    """The sigma that bounds its error, or None where it is marked invalid."""
    sigma: float | None
    if hasattr(measurement, "sigma_pr_gnd_30_m"):
        sigma = None if measurement.sigma_pr_gnd_30_m is None else measurement.sigma_pr_gnd_d_m
    else:
        sigma = measurement.sigma_pr_gnd_m
    return sigma


class Broadcast:
    """`main_type` is 1 or 101. What cannot be decoded counts as not received."""

    def __init__(self, scenario: Scenario, answer: Json) -> None:
        self.scenario, self.main_type = scenario, scenario.message_types[0]
        wanted = [each for each in answer["bursts"] if scenario.report_from_s <= each["time_s"] < scenario.end_s]
        self.bursts: list[Json] = sorted(wanted, key=lambda each: each["time_s"])
        self.blocks: list[Block] = []
        self.type_2: Type2 | None = None
        self.gast_d_thresholds_deg: set[tuple[float, float]] = set()
        self._frames: list[Frame] = []
        self._station_headers: set[bytes] = set()
        self._whole_bursts_s: list[float] = []
        for burst in self.bursts:
            bits, earlier = _TRAINING_BITS, len(self.blocks)
            for block in split_blocks(bytes.fromhex(burst["data_hex"])):
                bits += 8 * len(block)
                self._read(block, burst["time_s"] + bits / _BITS_PER_S)
            if {each.intact for each in self.blocks[earlier:]} == {True}:
                self._whole_bursts_s.append(burst["time_s"])
        if "trial" in scenario.given:
            self._drop_half_pairs()

    def frames(self, message_type: int | None = None) -> list[Frame]:
        return [each for each in self._frames if each.of_type(message_type or self.main_type)]

    def stops(self, message_type: int | None = None) -> bool:
        """Whether those messages end before the scenario does."""
        frames = self.frames(message_type)
        return not frames or frames[-1].sent_s < self.scenario.end_s - 2 * FRAME_S

    def was_recorded(self, after_s: float, before_s: float = math.inf) -> bool:
        """False where bursts are lost or damaged between those frames, and that may be a recorder's doing."""
        if not self.scenario.allowances.silence:
            return True
        before_s = min(before_s, self.scenario.end_s)
        heard = sum(after_s < each < before_s for each in self._whole_bursts_s)
        in_a_frame = Counter(each // FRAME_S for each in self._whole_bursts_s if each < after_s).values()
        usual = median(in_a_frame or [1]) * (before_s - after_s) / FRAME_S
        return heard >= max(2, min(_ENOUGH_BURSTS, math.floor(_USUAL_SHARE * usual)))

    def _drop_half_pairs(self) -> None:
        """A recorder may lose either half of a linked pair, and the other then seems to withdraw sources."""
        for frame in self._frames:
            for kind in CORRECTION_TYPES:
                halves = frame.messages.keys() & {(kind, _FIRST_OF_A_PAIR), (kind, _SECOND_OF_A_PAIR)}
                if len(halves) == 1:
                    del frame.messages[halves.pop()]

    def _read(self, block: bytes, sent_s: float) -> None:
        header, intact = block[: _TYPE_INDEX + 1], has_valid_crc(block, self.scenario.catalogue)
        if intact:
            self._station_headers.add(header[:_TYPE_INDEX])
        is_legible = header[:_TYPE_INDEX] in self._station_headers and block[len(header) :][:1] == bytes(
            [len(block) % 256]
        )
        message_type = header[-1] if intact or is_legible else None
        self.blocks.append(Block(sent_s, message_type, intact))
        if not intact or message_type not in (2, 4, *CORRECTION_TYPES):
            return
        try:
            message = decoder_of(self.scenario.catalogue).message(block)
        except Misfit:
            return
        if isinstance(message, Type2):
            self.type_2 = self.type_2 or message
        elif isinstance(message, Type4):
            approaches: list[Any] = [each for each in message.data_sets if isinstance(each, FasDataSet)]
            for each in (each for each in approaches if each.approach_performance_designator == _GAST_D_DESIGNATOR):
                self.gast_d_thresholds_deg.add((each.ltp_latitude_deg, each.ltp_longitude_deg))
        elif message.measurement_type == 0:
            self._add(message, sent_s)

    def _add(self, message: Any, sent_s: float) -> None:
        z_count_s = message.modified_z_count_s
        age_s = math.remainder(self.scenario.given["week_time_s"] + sent_s - z_count_s, _Z_COUNT_PERIOD_S)
        strangers = {each.ranging_source_id for each in message.measurements} - self.scenario.index_of.keys()
        if strangers or abs(age_s) > _LARGEST_AGE_S:
            cause = f"source {min(strangers)} was never measured" if strangers else f"its Z-count is {age_s:.1f} s old"
            raise SubjectError(f"the message at {sent_s:.3f} s is not from the scenario {self.scenario.name}: {cause}")
        applicable_s = round(sent_s - age_s, 1)
        key = (message.message_type, message.additional_message_flag)
        frame = next((each for each in reversed(self._frames[-2:]) if each.applicable_s == applicable_s), None)
        if frame is None or (key in frame.messages and sent_s // FRAME_S > frame.sent_s // FRAME_S):
            self._frames.append(Frame(applicable_s, sent_s, {key: message}))
        elif key not in frame.messages:
            frame.messages[key], frame.sent_s = message, sent_s

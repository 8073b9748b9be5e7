"""Messages into timed bursts (B-3.6.3.1, B-3.6.7.2.1.1.5, B-3.6.7.4.1)."""

import math
from collections import deque
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from gbas_ref.errors import InputError
from gbas_ref.ground import station_data
from gbas_ref.ground.settings import Settings
from gbas_ref.vdb.blocks import MAX_BLOCK_BYTES, MIN_BLOCK_BYTES, encode_message
from gbas_ref.vdb.codings import SLOT_LETTERS
from gbas_ref.vdb.messages import Corrections, Type3

FRAME_S = 0.5
SLOT_S = FRAME_S / len(SLOT_LETTERS)
BURST_DELAY_S = 95.2e-6

_SECOND_OF_A_PAIR = 3


class Burst(NamedTuple):
    """`time_s` is its start, on the epochs' clock. `data` is its application data."""

    time_s: float
    ssid: str
    data: bytes


class Scheduler:
    """The first slot is the SSID's, and carries Type 2."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._type_2 = encode_message(station_data.type_2(settings))
        self._approaches = [encode_message(each) for each in station_data.type_4_messages(settings)]
        self._waiting: deque[bytes] = deque()
        self._due_s = -math.inf

    def frame(self, time_s: float, corrections: Sequence[Corrections]) -> list[Burst]:
        """The bursts of the first frame that starts at or after `time_s`."""
        start_s = math.ceil(time_s / FRAME_S - 1e-6) * FRAME_S
        slots = [b""] * len(self._settings.slots)
        if start_s >= self._due_s:
            self._due_s = start_s + self._settings.station_data_every_frames * FRAME_S
            slots[0] = self._type_2
            self._waiting = self._waiting or deque(self._approaches)
        used = -1
        for message in corrections:
            earliest = used + 1 if message.additional_message_flag == _SECOND_OF_A_PAIR else 0
            if (used := _place(encode_message(message), slots, earliest)) < 0:
                raise InputError(f"the corrections at {time_s} s need more slots than {self._settings.slots}")
        while self._waiting and _place(self._waiting[0], slots) >= 0:
            self._waiting.popleft()
        return [
            Burst(
                start_s + SLOT_LETTERS.index(letter) * SLOT_S + BURST_DELAY_S,
                self._settings.slots[0],
                self._filled(data),
            )
            for letter, data in zip(self._settings.slots, slots, strict=True)
        ]

    def _filled(self, data: bytes) -> bytes:
        """Authentication needs full slots. Without it, a slot only has to be kept in use."""
        room = MAX_BLOCK_BYTES - len(data) - MIN_BLOCK_BYTES
        if self._settings.authenticates and room >= 0:
            return data + _null_message(self._settings.gbas_id, room)
        return data or _null_message(self._settings.gbas_id, 0)


def _place(block: bytes, slots: list[bytes], earliest: int = 0) -> int:
    """Adds it to the first slot with room, and gives that slot's index, or -1."""
    for index in range(earliest, len(slots)):
        if len(slots[index]) + len(block) <= MAX_BLOCK_BYTES:
            slots[index] += block
            return index
    return -1


@cache
def _null_message(gbas_id: str, filler_bytes: int) -> bytes:
    return encode_message(Type3(gbas_id=gbas_id, filler_bytes=filler_bytes))

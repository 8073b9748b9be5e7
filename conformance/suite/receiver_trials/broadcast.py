"""The scenarios' station, with the corrections of the physical world and its messages in slots."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from conformance.core.protocol import Json
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.suite.receiver_scenarios.scenarios import BroadcastEvent
from conformance.suite.receiver_scenarios.station import Events, Station
from conformance.suite.receiver_trials.itineraries import SAMPLE
from conformance.suite.receiver_trials.signals import Signals
from conformance.suite.receiver_trials.world import TrialWorld
from conformance.suite.trials.broadcast_files import Burst
from gbas_ref.vdb.bursts import burst_duration_s

_SLOTS, _SLOT_S, _BURST_DELAY_S = "ABCDEFGH", 0.0625, 95.2e-6
_MOST_BYTES, _EMPTY_BLOCK_BYTES = 222, 10
_GBAS_ID = slice(1, 4)
# Of the station's four slots, those that a message may take, in order. Corrections come late in the frame, so that an
# epoch falls soon after each time-out. A copy follows its message, in a burst that holds only copies.
_FOR_STATION_DATA, _FOR_CORRECTIONS, _FOR_FIRST_HALVES, _FOR_COPIES = (0, 1), (2, 0, 1), (1, 0), (3, 1)
# Type 4 comes a frame after Type 2, which leaves room in their slot.
_FRAME_IN_PERIOD = {2: 0, 4: 1}


class TrialStation(Station):
    def __init__(
        self, world: TrialWorld, signals: Signals, corrections: dict[int, tuple[list[list[float]], ...]]
    ) -> None:
        super().__init__(world)
        self._view, self._corrected, self._corrections = world, signals.corrected, corrections

    def measurement_blocks(
        self, kind: int, events: Events, frame_s: float, ahead_s: float, range_rates: bool
    ) -> list[Json]:
        world = self._view
        row = round((world.zero_s + frame_s) / world.interval_s)
        prc_m, rrc_m_s = (each[row] for each in self._corrections[kind])
        entries = self.sources(events)
        return [
            entry | {"prc_m": prc_m[column] + rrc_m_s[column] * ahead_s + entry["error_m"], "rrc_m_s": rrc_m_s[column]}
            for source_id, column in zip(world.sky, world.columns, strict=True)
            if self._corrected[row, column] and (entry := entries.get(source_id))
        ]


class _Message(NamedTuple):
    kind: int
    data: bytes
    slots: Sequence[int]
    # Only for a message whose `slots` are counted among the other stations'
    ssid: str | None = None


class Broadcast:
    """`events` are in the trial's time. Each episode has a station that shifts corrections by its own geometry."""

    def __init__(self, world: TrialWorld, signals: Signals, types: Sequence[int], zeros_s: Sequence[float]) -> None:
        self._world, self._signals, self._types, self._zeros_s = world, signals, types, zeros_s
        constants_s = world.catalogue["B-3.6.5.1"].parameters["time_constant_s"]
        corrections = {
            kind: tuple(each.tolist() for each in signals.corrections(constants_s[kind]))
            for kind in types
            if kind in CORRECTION_TYPES
        }
        self.stations = [TrialStation(world.during(each), signals, corrections) for each in zeros_s]
        self.events: list[BroadcastEvent] = []
        self._sample = world.catalogue.samples[SAMPLE]
        self._own_id = self._filler(0)[_GBAS_ID]
        self._fillers: dict[int, bytes] = {}

    def bursts(self) -> Iterator[Burst]:
        has_slot_group = "slot_group" in repr(self.stations[0].station_data(2, self._holding(0.0, 2)))
        for frame_s in self._signals.times_s[:-1].tolist():
            foreign, own = self._slots(frame_s)
            first = self._sample["other_stations_slot"]
            for number, messages in enumerate(foreign, start=_SLOTS.index(first)):
                if messages:
                    ssid = messages[0].ssid or first
                    yield Burst(_start_s(frame_s, number), ssid, _joined(messages))
            for letter, messages in zip(self._sample["slots"], own, strict=True):
                if data := self._filled(_joined(messages)) if has_slot_group else _joined(messages):
                    yield Burst(_start_s(frame_s, _SLOTS.index(letter)), self._sample["slots"][0], data)

    def received_after_s(self, frame_s: float, types: Sequence[int]) -> float:
        """When, in that frame, the last burst with such corrections ends, if it is filled to the brim."""
        _, own = self._slots(frame_s)
        holding = [n for n, messages in enumerate(own) if any(each.kind in types for each in messages)]
        number = _SLOTS.index(self._sample["slots"][max(holding, default=_FOR_CORRECTIONS[0])])
        return _start_s(0, number) + burst_duration_s(_MOST_BYTES)

    def _slots(self, frame_s: float) -> tuple[list[list[_Message]], list[list[_Message]]]:
        """Those of another station, and the station's own."""
        foreign: list[list[_Message]] = [[] for _ in self._sample["slots"]]
        own: list[list[_Message]] = [[] for _ in self._sample["slots"]]
        messages = sorted(self._messages(frame_s), key=lambda each: (each.slots is _FOR_COPIES, each.kind != 2))
        for message in messages:
            is_own = message.data[_GBAS_ID] == self._own_id and not message.ssid
            slots, choices = (
                own if is_own else foreign,
                message.slots if is_own or message.ssid else range(len(foreign)),
            )
            room = (n for n in choices if len(_joined(slots[n])) + len(message.data) <= _MOST_BYTES)
            if (number := next(room, None)) is None:
                raise ValueError(f"the messages of the frame at {frame_s:g} s do not fit the trials' slots")
            slots[number].append(message)
        return foreign, own

    def _messages(self, frame_s: float) -> Iterator[_Message]:
        world = self._world
        index = max(bisect_right(self._zeros_s, frame_s) - 1, 0)
        in_period = round(frame_s / world.interval_s) % round(world.data["station_data_period_s"] / world.interval_s)
        for kind in (each for each in self._types if _FRAME_IN_PERIOD.get(each, in_period) == in_period):
            own_s, usual = (
                frame_s - self._zeros_s[index],
                _FOR_CORRECTIONS if kind in CORRECTION_TYPES else _FOR_STATION_DATA,
            )
            station, holding = self.stations[index], self._holding(frame_s, kind)
            unplaced = [each for each in holding if not each.in_slot]
            for later_s, data_hex in station.frame(kind, unplaced, own_s, range_rates=False):
                slots = _FOR_FIRST_HALVES if later_s < 0 else _FOR_COPIES if later_s > 0 else usual
                yield _Message(kind, bytes.fromhex(data_hex), slots)
            for event in holding:
                if event.in_slot:
                    *_, (_, data_hex) = station.frame(kind, [*unplaced, event], own_s, range_rates=False)
                    yield self._placed(kind, bytes.fromhex(data_hex), event.in_slot)

    def _placed(self, kind: int, data: bytes, slot: str) -> _Message:
        """What has the station's GBAS ID has its SSID too, so that only the slot tells it apart."""
        number = _SLOTS.index(slot) - _SLOTS.index(self._sample["other_stations_slot"])
        return _Message(kind, data, [number], self._sample["slots"][0] if data[_GBAS_ID] == self._own_id else slot)

    def _holding(self, frame_s: float, kind: int) -> list[BroadcastEvent]:
        return [each for each in self.events if each.holds_at(frame_s) and kind in each.types]

    def _filled(self, data: bytes) -> bytes:
        """A station with a slot group fills each of its slots (B-3.6.7.4.1.3)."""
        room = _MOST_BYTES - len(data) - _EMPTY_BLOCK_BYTES
        if room >= 0 and room not in self._fillers:
            self._fillers[room] = self._filler(room)
        return data + self._fillers.get(room, b"")

    def _filler(self, filler_bytes: int) -> bytes:
        return self.stations[0].encoded({"message_type": 3, "filler_bytes": filler_bytes})


def _start_s(frame_s: float, slot: int) -> float:
    return frame_s + slot * _SLOT_S + _BURST_DELAY_S


def _joined(messages: Sequence[_Message]) -> bytes:
    return b"".join(each.data for each in messages)

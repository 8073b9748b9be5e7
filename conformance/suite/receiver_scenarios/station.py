"""What the station broadcasts in each frame, with a scenario's changes."""

from collections.abc import Iterator, Sequence
from typing import Any

from conformance.core.protocol import Json
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.suite.builders.samples import changed
from conformance.suite.oracles import bits
from conformance.suite.oracles.messages import Encoder, joined
from conformance.suite.oracles.ranging_sources import broadcast_iod, ephemeris_crc
from conformance.suite.receiver_scenarios.scenarios import BroadcastEvent
from conformance.suite.receiver_scenarios.world import World

_SLOT_S = 0.0625
_COPY_DELAY_S = 0.01
_FLAGS = {"whole": 0, "first-half": 1, "second-half": 3}

Events = Sequence[BroadcastEvent]
Burst = tuple[float, str]


class Station:
    """Flights share most of their messages, so each is built once."""

    def __init__(self, world: World) -> None:
        self.world, self._encoder = world, Encoder(world.catalogue)
        self._bursts: dict[Any, list[Burst]] = {}
        self._crcs: dict[tuple[int, int], int] = {}

    def stream(
        self, types: Sequence[int], events: Events, until_s: float, latency_s: float, range_rates: bool
    ) -> list[Json]:
        world = self.world
        timed: list[tuple[float, str]] = []
        for kind in types:
            corrections = kind in CORRECTION_TYPES
            of_kind = [each for each in events if kind in each.types]
            delay_s = latency_s if corrections else world.data["station_data_latency_s"]
            period = 1 if corrections else round(world.data["station_data_period_s"] / world.interval_s)
            for frame_s in world.epochs_s(until_s - delay_s)[::period]:
                active = [each for each in of_kind if each.holds_at(frame_s)]
                key = (kind, corrections and (frame_s, range_rates), *(each.key for each in active))
                if key not in self._bursts:
                    self._bursts[key] = list(self.frame(kind, active, frame_s, range_rates))
                timed += [(frame_s + delay_s + offset_s, data) for offset_s, data in self._bursts[key]]
        timed.sort(key=lambda burst: burst[0])
        return [{"time_s": world.gps_time_s(time_s), "data_hex": data} for time_s, data in timed]

    def sources(self, events: Events) -> dict[int, Json]:
        """The world's entries, with the changes of these events. `error_m` is what is wrong with each correction."""
        sky = self.world.sky
        entries = {source_id: {"ranging_source_id": source_id, "error_m": 0.0} | sky[source_id] for source_id in sky}
        for event in events:
            shifts_m = self.world.range_changes_m(event.shift_m).tolist()
            for (source_id, entry), shift_m in zip(entries.items(), shifts_m, strict=True):
                entry |= event.sources.get("all", {}) | event.sources.get(source_id, {})
                entry["error_m"] += round(shift_m + event.clock_m, 2)
        return {source_id: entry for source_id, entry in entries.items() if not entry.get("absent")}

    def station_data(self, kind: int, events: Events) -> Json:
        """Type 2 or Type 4."""
        data = self.world.data
        message = {"data_sets": [data["other_approach"], data["approach"]]} if kind == 4 else data["type_2"]
        for event in events:
            message = changed(message, event.set)
        for block in message.get("additional_blocks", ()) if "block_3" in data else ():
            block |= data["block_3"] if block["block_number"] == 3 else {}
        return {"message_type": kind, **message}

    def fas_block_hex(self, fas: Json) -> str:
        return bits.to_hex(joined(self._encoder.fas_block(fas)))

    def frame(self, kind: int, active: Events, frame_s: float, range_rates: bool) -> Iterator[Burst]:
        """Each burst, with how much later than usual it ends."""
        own, copying = [each for each in active if not each.copy], [each for each in active if each.copy]
        dropped = {each.drop for each in own}
        earlier = b"".join(self.encoded(message) for each in own for message in each.preceded_by)
        for half, block in self._blocks(kind, own, frame_s, range_rates).items() if "all" not in dropped else ():
            if half not in dropped:
                yield -_SLOT_S if half == "first-half" else 0.0, (earlier + block).hex().upper()
        yield from ((_COPY_DELAY_S, data_hex) for event in own for data_hex in event.stray_hex)
        for event in copying:
            for block in self._blocks(kind, [*own, event], frame_s, range_rates).values():
                yield _COPY_DELAY_S, (block[:-1] + bytes([block[-1] ^ event.bad_crc])).hex().upper()

    def measurement_blocks(
        self, kind: int, events: Events, frame_s: float, ahead_s: float, range_rates: bool
    ) -> list[Json]:
        """The corrections of that frame, for a Z-count that is `ahead_s` later."""
        entries = list(self.sources(events).values())
        for entry in entries:
            entry["rrc_m_s"] *= range_rates
            entry["prc_m"] += entry["rrc_m_s"] * (frame_s - self.world.start_s + ahead_s) + entry["error_m"]
        return entries

    def _blocks(self, kind: int, events: Events, frame_s: float, range_rates: bool) -> dict[str, bytes]:
        if kind not in CORRECTION_TYPES:
            return {"whole": self.encoded(self.station_data(kind, events))}
        elapsed_s = frame_s - self.world.start_s
        ahead_s = sum(each.applies_after_s for each in events)
        entries = self.measurement_blocks(kind, events, frame_s, ahead_s, range_rates)
        for entry in entries:
            entry["iod"] = self._iod(entry["ranging_source_id"], entry["iod"])
        middle = len(entries) // 2
        linked = any(each.linked for each in events)
        halves = {"first-half": entries[:middle], "second-half": entries[middle:]} if linked else {"whole": entries}
        turn = round(elapsed_s / self.world.interval_s)
        changes = {name: value for event in events for name, value in event.set.items()}
        return {
            half: self.encoded(self._fields(kind, half, _in_turn(each, turn, events), frame_s + ahead_s) | changes)
            for half, each in halves.items()
        }

    def _fields(self, kind: int, half: str, entries: Sequence[Json], frame_s: float) -> Json:
        first = entries[0]
        period_s = self.world.catalogue["B-3.6.4.2.3"].parameters["z_count_period_s"]
        decorrelation = "ephemeris_decorrelation_d_m_per_m" if kind == 11 else "ephemeris_decorrelation_m_per_m"
        fields = {
            "message_type": kind,
            "modified_z_count_s": round(self.world.gps_time_s(frame_s) % period_s, 3),
            "additional_message_flag": _FLAGS[half],
            "ephemeris_decorrelation_m_per_m": first[decorrelation],
            "measurements": entries,
        }
        if kind != 11:
            fields["source_availability_duration_s"] = None
            fields["ephemeris_crc"] = self._crc(first["ranging_source_id"], first["iod"]) ^ first.get("crc_error", 0)
        if kind == 101:
            fields["has_b_values"] = bool(first["b_values_m"])
        return fields

    def _iod(self, source_id: int, iod: int) -> int:
        world = self.world
        return broadcast_iod(world.catalogue, world.constellations[source_id], world.issue(source_id, iod))

    def _crc(self, source_id: int, iod: int) -> int:
        if (source_id, iod) not in self._crcs:
            world = self.world
            crc = ephemeris_crc(world.catalogue, world.constellations[source_id], world.subframes(source_id, iod))
            assert crc is not None
            self._crcs[source_id, iod] = crc
        return self._crcs[source_id, iod]

    def encoded(self, message: Json) -> bytes:
        normal = self.world.catalogue["B-3.6.3.4.1"].parameters["normal_identifier"]
        return self._encoder.block({"block_identifier": normal, "gbas_id": self.world.data["gbas_id"]} | message)


def _in_turn(entries: list[Json], turn: int, events: Events) -> list[Json]:
    """Each source comes first in turn, so that its low-frequency data is sent."""
    ids = [entry["ranging_source_id"] for entry in entries]
    allowed = [each for each in ids if all(each != event.never_first for event in events)]
    first = next((event.first for event in events if event.first in ids), None) or allowed[turn % len(allowed)]
    return entries[ids.index(first) :] + entries[: ids.index(first)]

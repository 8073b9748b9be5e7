"""What is on the air in each trial, from the figures in the records."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.core.scopes import Target

SAMPLE = "vdb-trials"
CONTROL = "vdb-undisturbed"
CAPTURE, RATE, SLOT_DECODING, SLOT_DECODING_101 = "B-3.6.8.2.2.2", "B-3.6.8.2.2.3", "B-3.6.8.2.2.4", "B-3.6.8.2.2.4.1"
CO_CHANNEL_VDB, CO_CHANNEL_VOR, OFF_CHANNEL = "B-3.6.8.2.2.5.1", "B-3.6.8.2.2.5.2", "B-3.6.8.2.2.7"
ADJACENT = ("B-3.6.8.2.2.6.1", "B-3.6.8.2.2.6.2", "B-3.6.8.2.2.6.3")

ALL_SLOTS = "ABCDEFGH"
_SIDES = {"above": 1, "below": -1}


class Undesired(NamedTuple):
    kind: Literal["VDB", "VOR"]
    offset_hz: float
    over_desired_db: float
    slots: str = ALL_SLOTS

    def __str__(self) -> str:
        slots = f" in slots {self.slots}" if self.kind == "VDB" else ""
        return f"a {self.kind}{slots} at {self.offset_hz / 1000:+g} kHz and {self.over_desired_db:+g} dB"


@dataclass(frozen=True)
class Condition:
    """The desired station sends `types` in `slots`, and is `step_db` stronger in every other frame.

    The first of its types is that of the corrections, which is what all clauses but slot decoding count.
    """

    name: str
    clauses: Sequence[str]
    types: Sequence[int]
    slots: str = ALL_SLOTS
    carrier_offset_hz: float = 0.0
    step_db: float = 0.0
    undesired: Sequence[Undesired] = ()

    def __str__(self) -> str:
        parts = [f"the desired station in slots {self.slots}" if self.slots else "no desired station"]
        parts += [f"its carrier off by {self.carrier_offset_hz:+g} Hz"] if self.carrier_offset_hz else []
        parts += [f"steps of {self.step_db:g} dB from frame to frame"] if self.step_db else []
        return ", ".join([*parts, *map(str, self.undesired)])


def required_types(catalogue: Catalogue, target: Target) -> list[int]:
    """Those of Table B-82, the corrections first. Type 101 stands in where the receiver is not known to use Type 1."""
    has = target.conditions
    listed = catalogue["B-3.6.8.3.1.2.1"].parameters["processed"][target.name]
    first = 101 if has.get("type-1") is False or (has.get("type-101") and not has.get("type-1")) else 1
    return [first, *(kind for kind in (11, 2, 4) if f"type-{kind}" in listed)]


def conditions(catalogue: Catalogue, types: Sequence[int]) -> dict[str, Condition]:
    """For a receiver that must process those types. An edition may have withdrawn any clause."""
    if SAMPLE not in catalogue.samples or RATE not in catalogue:
        return {}
    found = [*_alone(catalogue, types[:1]), *_among_slots(catalogue, types), *_interfered(catalogue, types[:1])]
    return {each.name: each for each in found if any(clause in catalogue for clause in each.clauses)}


def strongest_db(all_conditions: Mapping[str, Condition]) -> float:
    """Over the desired station's usual level."""
    undesired_db = [signal.over_desired_db for each in all_conditions.values() for signal in each.undesired]
    return max(*undesired_db, *(each.step_db for each in all_conditions.values()))


def _alone(catalogue: Catalogue, types: Sequence[int]) -> Iterator[Condition]:
    yield Condition(CONTROL, [RATE], types)
    step_db = catalogue[RATE].limit("burst_to_burst_variation", "dB").value
    yield Condition("vdb-level-steps", [RATE], types, step_db=step_db)
    for side, sign in _SIDES.items() if CAPTURE in catalogue else ():
        offset_hz = sign * catalogue[CAPTURE].limit("capture_range", "Hz").value
        yield Condition(f"vdb-carrier-{side}", [CAPTURE], types, carrier_offset_hz=offset_hz)


def _among_slots(catalogue: Catalogue, types: Sequence[int]) -> Iterator[Condition]:
    """Each slot is the station's in one of the two, and there follows a much stronger burst of another."""
    sample = catalogue.samples[SAMPLE]
    for own, rest in ((ALL_SLOTS[::2], ALL_SLOTS[1::2]), (ALL_SLOTS[1::2], ALL_SLOTS[::2])):
        others = [
            Undesired("VDB", sign * sample["co_channel_offset_hz"], sample["other_slots_over_desired_db"], slots)
            for sign, slots in ((1, rest[:2]), (-1, rest[2:]))
        ]
        name = f"vdb-slots-{own.lower()}"
        yield Condition(name, [SLOT_DECODING, CO_CHANNEL_VDB], types, own, undesired=others)
        yield Condition(f"{name}-type-101", [SLOT_DECODING_101], [101], own, undesired=others)


def _interfered(catalogue: Catalogue, types: Sequence[int]) -> Iterator[Condition]:
    def against(name: str, clause: str, kind: Literal["VDB", "VOR"], offset_hz: float, figure: str) -> Condition:
        signal = Undesired(kind, offset_hz, catalogue[clause].limit(figure, "dB").value)
        return Condition(f"vdb-against-{kind.lower()}-{name}", [clause], types, undesired=[signal])

    near_hz = catalogue.samples[SAMPLE]["co_channel_offset_hz"]
    if CO_CHANNEL_VDB in catalogue:
        yield against("co-channel", CO_CHANNEL_VDB, "VDB", near_hz, "same_slot_undesired_over_desired")
    if CO_CHANNEL_VOR in catalogue:
        yield against("co-channel", CO_CHANNEL_VOR, "VOR", near_hz, "vor_over_desired")
    neighbours: list[Undesired] = []
    for clause in (each for each in ADJACENT if each in catalogue):
        offset_khz = catalogue[clause].parameters["offset_khz"]
        for side, sign in _SIDES.items():
            name, offset_hz = f"{offset_khz:g}-khz-{side}", sign * 1000 * offset_khz
            yield (vdb := against(name, clause, "VDB", offset_hz, "vdb_over_desired"))
            yield against(name, clause, "VOR", offset_hz, "vor_over_desired")
            neighbours.append(vdb.undesired[0]._replace(slots=ALL_SLOTS[len(neighbours)]))
    if neighbours:
        yield Condition("vdb-off-channel", [OFF_CHANNEL], types, slots="", undesired=neighbours)

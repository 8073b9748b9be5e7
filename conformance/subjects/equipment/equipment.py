"""The one place for the facts about the equipment. What was observed outweighs what was typed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from conformance.messages.values import FasDataSet
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.equipment.approaches import Approach
from conformance.subjects.equipment.description import IDENTITY, LABELS, STATION, Description, Position
from conformance.subjects.equipment.published import (
    ANGLE_ROUNDING_DEG,
    PublishedApproach,
    angle_between,
    differ,
    fields_of,
)
from conformance.subjects.source import Source
from gbas_ref.errors import InputError

# Half the field's resolution, and the rounding of one decimal
_HEIGHT_ROUNDING_M = 0.055
_MOST_APPROACHES = 200


class Stated(NamedTuple):
    value: Any
    origin: str


class Equipment:
    """A station or a receiver. `stated` has what was named or assigned, by the keys of `LABELS`."""

    def __init__(self, side: str, sources: Sequence[Source]) -> None:
        self.side = side
        recordings = [each for each in sources if isinstance(each, Recording) and side == STATION]
        self.broadcast: RecordedBroadcast | None = recordings[0].broadcast if recordings else None
        self.stated: dict[str, Stated] = {}
        self.published: list[PublishedApproach] = []
        for source in sources:
            for description in source.descriptions():
                if (STATION if description.is_of_a_station else description.side) in (None, side):
                    self._add(description)
        self.only_observed = {"gbas_id"} - self.stated.keys()
        if self.broadcast and (gbas_id := self.broadcast.station_filter.gbas_id):
            self._state("gbas_id", Stated(gbas_id.strip(), f"the recording {recordings[0].files[0].path}"))

    def fact(self, name: str) -> Any:
        """What was stated, or None."""
        return self.stated[name].value if name in self.stated else None

    @property
    def unidentified(self) -> list[str]:
        """What an approval needs to know of it, and nothing says."""
        needed = (name for name in IDENTITY if name != "gbas_id" or self.side == STATION)
        return [name for name in needed if name not in self.stated]

    @cached_property
    def observed(self) -> dict[str, list[Any]]:
        """Each value that the broadcast shows for a key of `LABELS`, the most frequent first."""
        if self.broadcast is None:
            return {}
        type_2 = [seen.item for seen in sorted(self.broadcast.station.type_2, key=lambda seen: -seen.count)]
        channels_hz = {each.channel_hz for each in self.broadcast.signals.recorders if each.channel_hz}
        found: dict[str, Iterable[Any]] = {
            "gbas_id": filter(None, [(self.broadcast.station_filter.gbas_id or "").strip()]),
            "frequency_mhz": (each / 1e6 for each in sorted(channels_hz)),
            "slots": (
                block.slot_group for each in type_2 for block in each.additional_blocks if block.block_number == 4
            ),
            "reference_point": (Position(each.latitude_deg, each.longitude_deg, each.height_m) for each in type_2),
            "gad": (each.accuracy_designator for each in type_2),
            # "Not applicable" counts as one receiver (B-3.6.7.1.1.1).
            "receivers": (each.reference_receivers or 1 for each in type_2),
        }
        return {name: distinct for name, values in found.items() if (distinct := list(dict.fromkeys(values)))}

    def values(self, name: str) -> list[Any]:
        """Those that are broadcast, or else the one that was stated, or else none."""
        return self.observed.get(name) or ([self.fact(name)] if name in self.stated else [])

    @cached_property
    def approaches(self) -> list[Approach]:
        """Those that are broadcast, and then those that are only published."""
        reference_point = next(iter(self.values("reference_point")), None)
        named = [(block.reference_path_id.strip(), fields_of(block)) for block in self._fas_blocks]
        named += [(each.name, dict(each.fields)) for each in self.only_published]
        return list(dict.fromkeys(Approach.of(name, fields, reference_point) for name, fields in named))

    @cached_property
    def only_published(self) -> list[PublishedApproach]:
        """Those for which no FAS block was heard, each with all that the files give of it."""
        by_name: dict[str, PublishedApproach] = {}
        for each in (each for each in self.published if not any(map(each.is_about, self._fas_blocks))):
            first = by_name.get(each.name, each)
            by_name[each.name] = replace(first, fields={**each.fields, **first.fields})
        return list(by_name.values())

    @cached_property
    def _fas_blocks(self) -> list[FasDataSet]:
        heard = self.broadcast.station.approaches if self.broadcast else []
        return [seen.item for seen in sorted(heard, key=lambda seen: -seen.count)[:_MOST_APPROACHES]]

    def _add(self, description: Description) -> None:
        for name, value in description.facts.items():
            self._state(name, Stated(value, description.origin))
        for approach in description.approaches:
            for earlier in (each for each in self.published if each.name == approach.name):
                _check_same_approach(earlier, approach)
            self.published.append(approach)

    def _state(self, name: str, stated: Stated) -> None:
        first = self.stated.setdefault(name, stated)
        if not agree(_as_meant(name, first.value), _as_meant(name, stated.value)):
            raise InputError(
                f"a run is about one {self.side}, but {first.origin} gives the {LABELS[name]} as {first.value}, "
                f"and {stated.origin} as {stated.value}"
            )


def agree(one: Any, other: Any) -> bool:
    if isinstance(one, Position):
        angles_deg = (angle_between(one[axis], other[axis]) for axis in (0, 1))
        return max(angles_deg) <= ANGLE_ROUNDING_DEG and abs(one.height_m - other.height_m) <= _HEIGHT_ROUNDING_M
    return str(one).casefold() == str(other).casefold()


def _as_meant(name: str, value: Any) -> Any:
    """FN-400 is also written FN 400, and version 2.1 as v2.1."""
    if name in ("maker", "model"):
        return re.findall(r"[^\W\d_]+|\d+|\+", value)
    return re.sub(r"^(?:version|v)\.? ?(?=\d)", "", value, flags=re.I) if name == "software_version" else value


def _check_same_approach(one: PublishedApproach, other: PublishedApproach) -> None:
    shared = (name for name in one.fields if name in other.fields)
    differing = [name for name in shared if differ(name, one.fields[name], other.fields[name])]
    if differing := differing + ["fas_crc"] * bool(one.crc and other.crc and one.crc != other.crc):
        raise InputError(f"{one.origin} and {other.origin} publish {one.name} with different {', '.join(differing)}")

"""What one source says of the equipment."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from conformance.core.schemas import load_schema
from conformance.core.yaml_file import Document
from conformance.subjects.equipment.published import PublishedApproach, read_approach
from conformance.subjects.placeholders import meant_text, plain_text

SCHEMA_FILE = Path(__file__).with_name("equipment.schema.json")
STATION, RECEIVER = "station", "receiver"

IDENTITY = {
    "maker": "maker",
    "model": "model",
    "serial_number": "serial number",
    "software_version": "software version",
    "gbas_id": "GBAS ID",
}
LABELS = IDENTITY | {
    "frequency_mhz": "frequency (MHz)",
    "slots": "slots",
    "reference_point": "reference point",
    "gad": "GAD",
    "receivers": "reference receivers",
}
_OF_ANY_EQUIPMENT = ("maker", "model", "serial_number", "software_version")
_CHANNELS_PER_MHZ = 40


class Position(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    height_m: float

    def __str__(self) -> str:
        return f"{self.latitude_deg:.7f}°, {self.longitude_deg:.7f}°, {self.height_m:.2f} m"


@dataclass(frozen=True)
class Description:
    """`origin` says who says so. `facts` has the keys of `LABELS`, and `side` is None where it is open."""

    origin: str
    facts: Mapping[str, Any] = field(default_factory=dict)
    approaches: tuple[PublishedApproach, ...] = ()
    side: str | None = None

    @property
    def names_equipment(self) -> bool:
        """A maker, or a version alone, could be that of any product."""
        return not self.facts.keys().isdisjoint(("model", "serial_number", "gbas_id"))

    @property
    def is_of_a_station(self) -> bool:
        return bool(self.approaches or self.facts.keys() - _OF_ANY_EQUIPMENT)


def side_of(class_name: str) -> str:
    return RECEIVER if class_name.strip().upper().startswith("GAEC") else STATION


def identity_in(data: Mapping[str, Any]) -> dict[str, Any]:
    """A placeholder identifies nothing, but four letters may spell anything as a GBAS ID."""
    named = {name: meant_text(data.get(name)) for name in _OF_ANY_EQUIPMENT}
    gbas_id = plain_text(data.get("gbas_id")).upper()
    named["gbas_id"] = gbas_id if len(gbas_id) <= 4 and gbas_id.isalnum() and gbas_id != "TBD" else meant_text(gbas_id)
    return {name: text for name, text in named.items() if text}


def read_description(entry: Document) -> Description:
    """`entry` is the value of a file's `equipment`."""
    origin = f"{entry.file}:{entry.line}"
    if entry.data is None:
        return Description(origin)
    load_schema(SCHEMA_FILE).check(entry)
    data, facts = entry.data, identity_in(entry.data)
    if not re.fullmatch("[A-Z0-9]{1,4}", facts.get("gbas_id", "A")):
        raise entry.error("a GBAS ID is up to four capitals or digits", ["gbas_id"])
    if (frequency_mhz := data.get("frequency_mhz")) is not None:
        if round(frequency_mhz * _CHANNELS_PER_MHZ, 6) % 1:
            raise entry.error("an assigned frequency is a multiple of 25 kHz", ["frequency_mhz"])
        facts["frequency_mhz"] = float(frequency_mhz)
    if slots := re.sub(r"\bAND\b|[\s,;+&/]", "", "".join(data.get("slots") or ()).upper()):
        facts["slots"] = _slots(entry.at("slots"), slots)
    if point := data.get("reference_point"):
        facts["reference_point"] = Position(*(float(point[name]) for name in Position._fields))
    approaches = tuple(read_approach(entry.at("approaches", n)) for n in range(len(data.get("approaches") or ())))
    return Description(origin, facts | read_gad(entry), approaches)


def read_gad(entry: Document) -> dict[str, Any]:
    """The `gad` and `receivers` of a mapping, as far as it gives them."""
    text, receivers = plain_text(entry.data.get("gad")).upper(), entry.data.get("receivers")
    match = re.fullmatch(r"(?:(?:GAD[ -]?)?([ABC])[ -]?([1-4])?)?", text)
    if match is None:
        raise entry.error("the GAD is A, B or C, and may end in the number of receivers, as in C4", ["gad"])
    if match[2] and receivers not in (None, int(match[2])):
        raise entry.error(f"GAD {text} does not fit {receivers} receivers", ["gad"])
    found = {"gad": match[1], "receivers": int(match[2] or receivers or 0)}
    return {name: value for name, value in found.items() if value}


def _slots(entry: Document, letters: str) -> str:
    if not re.fullmatch("[A-H]+", letters):
        raise entry.error("the slots are letters from A to H, each written out, as in CD")
    return "".join(sorted(set(letters)))

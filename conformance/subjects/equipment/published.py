"""An approach as it was published, and how a broadcast FAS block differs from it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from conformance.core.yaml_file import Document
from conformance.messages.values import FasDataSet
from conformance.subjects.placeholders import plain_text
from gbas_ref.vdb.bits import mirror_octets

METRES_IN = {"m": 1.0, "ft": 0.3048}
# Half the field's resolution, and for a position the rounding of six decimals as well
ANGLE_ROUNDING_DEG = 6e-7
_ROUNDING = {
    **dict.fromkeys(("ltp_latitude_deg", "ltp_longitude_deg"), ANGLE_ROUNDING_DEG),
    **dict.fromkeys(("delta_fpap_latitude_deg", "delta_fpap_longitude_deg"), ANGLE_ROUNDING_DEG),
    "ltp_height_m": 0.0501,
    "threshold_crossing_height_m": 0.0251,
    "glide_path_angle_deg": 0.00501,
    "course_width_m": 0.1251,
    # The offset may have been rounded either way to its step of 8 m.
    "delta_length_offset_m": 7.99,
    "fasval_m": 0.0501,
    "faslal_m": 0.101,
}
_TEXT_FIELDS = ("airport_id", "runway_letter", "route_indicator", "reference_path_id")
_ALERT_LIMITS = ("fasval_m", "faslal_m")


@dataclass(frozen=True)
class PublishedApproach:
    """`fields` has those that were given, with the crossing height in metres. `crc` is empty where none was."""

    origin: str
    fields: Mapping[str, Any]
    crc: str

    @property
    def path_id(self) -> str:
        return str(self.fields.get("reference_path_id", ""))

    @property
    def name(self) -> str:
        return self.path_id or f"CRC {self.crc}"

    def is_about(self, block: FasDataSet) -> bool:
        return self.path_id == block.reference_path_id.strip() if self.path_id else self.crc in _spellings(block)

    def differences(self, block: FasDataSet) -> Iterator[str]:
        broadcast = fields_of(block)
        for name, published in self.fields.items():
            # All ones in an alert limit takes the approach out of use, and changes no published figure.
            if not (name in _ALERT_LIMITS and broadcast[name] is None) and differ(name, broadcast[name], published):
                yield f"{name} is {_shown(broadcast[name])}, and {_shown(published)} was published"
        if self.crc and self.crc not in _spellings(block):
            yield f"the FAS CRC is {crc_text(block)}, and {self.crc} was published"


def read_approach(entry: Document) -> PublishedApproach:
    fields = dict(entry.data) if isinstance(entry.data, dict) else {"fas_crc": entry.data}
    crc = _crc(entry, fields.pop("fas_crc")) if "fas_crc" in fields else ""
    fields |= {name: plain_text(fields[name]).upper() for name in _TEXT_FIELDS if name in fields}
    if not (crc or fields.get("reference_path_id")):
        raise entry.error("an approach needs its reference_path_id or its fas_crc")
    return PublishedApproach(f"{entry.file}:{entry.line}", _in_metres(fields), crc)


def fields_of(block: FasDataSet) -> dict[str, Any]:
    fields = vars(block)
    return _in_metres(fields | {name: fields[name].strip() for name in _TEXT_FIELDS})


def differ(name: str, one: Any, other: Any) -> bool:
    if name not in _ROUNDING or one is None or other is None:
        return bool(one != other)
    return bool(abs(angle_between(one, other) if name.endswith("_deg") else one - other) > _ROUNDING[name])


def angle_between(one_deg: float, other_deg: float) -> float:
    return abs((one_deg - other_deg + 180) % 360 - 180)


def crc_text(block: FasDataSet) -> str:
    return block.fas_crc.hex().upper() or "unknown"


def _spellings(block: FasDataSet) -> set[str]:
    """Design tools write a CRC with either end of each octet first, and either end of the whole."""
    octets = block.fas_crc
    return {each[::step].hex().upper() for each in (octets, mirror_octets(octets)) for step in (1, -1)}


def _crc(entry: Document, value: Any) -> str:
    digits = re.sub(r"^0X|[\s:-]", "", plain_text(value).upper())
    if not re.fullmatch("[0-9A-F]{8}", digits):
        raise entry.error("a FAS CRC is eight hexadecimal digits; put them in quotes", ["fas_crc"])
    return digits


def _in_metres(fields: dict[str, Any]) -> dict[str, Any]:
    if unit := fields.pop("threshold_crossing_height_unit", None):
        fields["threshold_crossing_height_m"] = fields.pop("threshold_crossing_height") * METRES_IN[unit]
    return fields


def _shown(value: Any) -> str:
    return "not provided" if value is None else f"{value:.11g}" if isinstance(value, float) else repr(value)

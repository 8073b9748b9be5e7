"""The neighbours in a siting budget, and the protection that they and the station need from each other."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from conformance.core.yaml_file import Document
from conformance.studies.input_file import entries, name_of
from gbas_ref.analysis.channels import LOWEST_COMMUNICATIONS_KHZ, OtherService
from gbas_ref.analysis.siting import Kind, Protection, protected_height_m
from gbas_ref.vdb.codings import SLOT_LETTERS

ALL_SLOTS = frozenset(SLOT_LETTERS)

_BANDS_MHZ = {"gbas": (108, 118), "vor": (108, 118), "ils": (108, 112), "com": (LOWEST_COMMUNICATIONS_KHZ / 1000, 137)}
_STATIONS = ("gbas", "vor")
_ONLY_FOR = {
    "coverage_km": _STATIONS,
    "erp_dbm": _STATIONS,
    "protected_height_m": _STATIONS,
    "shares_slots": _STATIONS,
    "slots": ("gbas",),
    "same_airport": ("ils",),
}


class OwnStation(NamedTuple):
    """Its largest power, and its longest range."""

    erp_dbm: float
    coverage_m: float


class Pair(NamedTuple):
    name: str
    protection: Protection
    distance_m: float

    @property
    def ratio(self) -> float | None:
        return self.distance_m / needed_m if (needed_m := self.protection.separation_m) else None


@dataclass(frozen=True, kw_only=True)
class Neighbour:
    """A GBAS or VOR station. `slots` are those that it may be using, which for a VOR is all of them."""

    name: str
    kind: Kind
    frequency_mhz: float
    distance_m: float
    coverage_m: float
    height_m: float
    erp_dbm: float | None
    slots: frozenset[str]
    shares_slots: bool

    def pairs(self, frequency_mhz: float, own: OwnStation) -> list[Pair]:
        """The neighbour protected from this station, and this station from the neighbour, were they in one slot."""
        offset_khz = round(1000 * abs(self.frequency_mhz - frequency_mhz), 3)
        shared: dict[str, Any] = {"frequency_mhz": frequency_mhz, "offset_khz": offset_khz}
        protections = {
            f"{self.name} from this station": Protection(
                desired=self.kind,
                undesired="gbas",
                undesired_erp_dbm=own.erp_dbm,
                coverage_m=self.coverage_m,
                height_m=self.height_m,
                **shared,
            )
        }
        if self.erp_dbm is not None:
            protections[f"this station from {self.name}"] = Protection(
                desired="gbas",
                undesired=self.kind,
                undesired_erp_dbm=self.erp_dbm,
                coverage_m=own.coverage_m,
                height_m=protected_height_m("gbas", own.coverage_m),
                **shared,
            )
        return [Pair(label, protection, self.distance_m) for label, protection in protections.items()]


def read_neighbours(file: Document) -> tuple[list[Neighbour], list[OtherService]]:
    listed, own_slots = entries(file, "neighbours"), slots_of(file)
    for entry in listed:
        _check(entry)
    stations = [_neighbour(entry, own_slots) for entry in listed if entry.data["kind"] in _STATIONS]
    return stations, [_other_service(entry) for entry in listed if entry.data["kind"] not in _STATIONS]


def _check(entry: Document) -> None:
    data, kind = entry.data, entry.data["kind"]
    low, high = _BANDS_MHZ[kind]
    if not low <= data["frequency_mhz"] <= high:
        raise entry.error(f"a neighbour of kind {kind} is from {low:g} to {high:g} MHz", ["frequency_mhz"])
    for key, kinds in _ONLY_FOR.items():
        if key in data and kind not in kinds:
            raise entry.error(f"{key} has no meaning for a neighbour of kind {kind}", [key])
    if kind in _STATIONS and "coverage_km" not in data:
        raise entry.error(f"a neighbour of kind {kind} needs coverage_km")
    if kind == "vor" and not data.get("shares_slots", True):
        raise entry.error("a VOR has no slots", ["shares_slots"])


def slots_of(entry: Document) -> frozenset[str] | None:
    if "slots" not in entry.data:
        return None
    letters = frozenset("".join(entry.data["slots"]).upper()) - {" ", ","}
    if not letters or not letters <= ALL_SLOTS:
        raise entry.error("the slots must be letters from A to H, such as AB", ["slots"])
    return letters


def _neighbour(entry: Document, own_slots: frozenset[str] | None) -> Neighbour:
    data, slots = entry.data, slots_of(entry)
    shares_slots = data.get("shares_slots", True)
    if slots and own_slots:
        shares_slots = bool(slots & own_slots)
        if data.get("shares_slots", shares_slots) != shares_slots:
            raise entry.error("shares_slots contradicts the slots of the two stations", ["shares_slots"])
    coverage_m = 1000 * data["coverage_km"]
    return Neighbour(
        name=name_of(entry),
        kind=data["kind"],
        frequency_mhz=data["frequency_mhz"],
        distance_m=1000 * data["distance_km"],
        coverage_m=coverage_m,
        height_m=data.get("protected_height_m", protected_height_m(data["kind"], coverage_m)),
        erp_dbm=data.get("erp_dbm"),
        slots=slots or (ALL_SLOTS - own_slots if own_slots and not shares_slots else ALL_SLOTS),
        shares_slots=shares_slots,
    )


def _other_service(entry: Document) -> OtherService:
    data = entry.data
    return OtherService(
        name=name_of(entry),
        kind=data["kind"],
        frequency_khz=round(1000 * data["frequency_mhz"], 3),
        distance_m=1000 * data["distance_km"],
        same_airport=data.get("same_airport", True),
    )

"""Where the fields of Types 1, 11 and 101 lie. A day's recording holds too many of them to decode each in full."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from conformance.catalogue.message_tables import MessageTables, Row, bits_of, step_of
from conformance.messages.blocks import CORRECTION_TYPES, HEADER_BYTES
from conformance.messages.crc import CRC_BYTES

# The checks of a recording read these as whole octets, so an edition may move them but not change their size.
_OCTETS = {
    **dict.fromkeys(("ephemeris_decorrelation_m_per_m", "ranging_source_id", "iod", "b_values_m"), 1),
    **dict.fromkeys(("sigma_pr_gnd_m", "sigma_pr_gnd_d_m", "sigma_pr_gnd_30_m"), 1),
    **dict.fromkeys(("ephemeris_crc", "prc_m", "rrc_m_s"), 2),
}
# A station is told from others by these, before anything else is read. They give the first bit and the size.
_HEADER = {"block_identifier": (0, 8), "gbas_id": (8, 24), "message_type": (32, 8), "message_length": (40, 8)}


class Place(NamedTuple):
    """A field, or `repeats` of them in a row. Bits are counted from the start of the block or the measurement."""

    first_bit: int
    bits: int
    repeats: int
    step: float
    special_code: int | None

    @property
    def octet(self) -> int:
        return self.first_bit // 8

    def code_in(self, fields: int) -> int:
        """`fields` are the octets as one little-endian number."""
        return fields >> self.first_bit & (1 << self.bits) - 1


@dataclass(frozen=True, eq=False)
class CorrectionLayout:
    """`fields` come once in the message, with the number of measurements as "measurements".

    The measurement blocks begin at octet `start` of the message block, and each has `stride` octets. After them come
    `tail` octets, with the CRC.
    """

    message_type: int
    has_b_values: bool
    fields: Mapping[str, Place]
    measurement: Mapping[str, Place]
    start: int
    stride: int
    tail: int

    @cached_property
    def octet_of(self) -> dict[str, int]:
        """Where each field begins in the message block. For a measurement's, that is in the first measurement."""
        in_first = {name: self.start + place.octet for name, place in self.measurement.items()}
        return in_first | {name: place.octet for name, place in self.fields.items()}

    @property
    def first_sigma(self) -> str:
        """The field that marks a source invalid."""
        return "sigma_pr_gnd_m" if "sigma_pr_gnd_m" in self.measurement else "sigma_pr_gnd_d_m"


class CorrectionLayouts:
    def __init__(self, tables: MessageTables) -> None:
        self._tables = tables
        self._check_fixed("header", self._places("header", tables.rows["header"], 0)[0], _HEADER)
        self.by_type = {kind: self._layout(kind, kind == 1) for kind in CORRECTION_TYPES}
        self._type_101_with_b_values = self._layout(101, True)
        self.all = (*self.by_type.values(), self._type_101_with_b_values)

    def of(self, block: bytes) -> CorrectionLayout:
        """Only Type 101 says whether it has B values."""
        layout = self.by_type[block[4]]
        if block[4] == 101 and layout.fields["has_b_values"].code_in(int.from_bytes(block[: layout.start], "little")):
            return self._type_101_with_b_values
        return layout

    def _layout(self, kind: int, has_b_values: bool) -> CorrectionLayout:
        table, rows = f"type-{kind}", self._tables.rows[f"type-{kind}"]
        [at, *more] = (index for index, row in enumerate(rows) if "repeat" in row)
        repeated = [
            row for row in self._tables.rows[rows[at]["table"]] if has_b_values or row.get("field") != "b_values_m"
        ]
        if more or any(row.keys() & {"repeat", "if"} for row in [*rows[:at], *repeated]):
            raise self._unreadable(table, "it has a further list, or a field that depends on another")
        fields, end_bit = self._places(table, rows[:at], 8 * HEADER_BYTES)
        measurement, bits = self._places(rows[at]["table"], repeated, 0)
        self._check_fixed(rows[at]["table"], measurement, {"ranging_source_id": (0, 8)})
        tail = sum(map(bits_of, rows[at:])) // 8 + CRC_BYTES
        return CorrectionLayout(kind, has_b_values, fields, measurement, end_bit // 8, bits // 8, tail)

    def _places(self, table: str, rows: Iterable[Row], first_bit: int) -> tuple[dict[str, Place], int]:
        places = {}
        for row in rows:
            if name := row.get("field") or row.get("count"):
                special_code = self._tables.special_codes.get(name)
                places[name] = Place(first_bit, row["bits"], row.get("times", 1), step_of(row), special_code)
                if name in _OCTETS and (first_bit % 8 or row["bits"] != 8 * _OCTETS[name]):
                    raise self._unreadable(table, f"{name} should have {8 * _OCTETS[name]} bits and begin an octet")
            first_bit += bits_of(row)
        if first_bit % 8:
            raise self._unreadable(table, "each measurement block should begin an octet")
        return places, first_bit

    def _check_fixed(self, table: str, places: Mapping[str, Place], fixed: Mapping[str, tuple[int, int]]) -> None:
        for name, place in fixed.items():
            if name not in places or places[name][:2] != place:
                raise self._unreadable(table, f"{name} should keep its place and size")

    def _unreadable(self, table: str, cause: str) -> Exception:
        text = f"the suite cannot read a broadcast by this table {table}: {cause}"
        return self._tables.holders[table].document.error(text, ["parameters", "tables", table])

"""Where the fields of Types 1, 11 and 101 lie, according to their tables, for readers that skip the full decoding."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from gbas_ref.vdb.blocks import HEADER_BYTES
from gbas_ref.vdb.codings import Coding, Number
from gbas_ref.vdb.crc import CRC_BYTES
from gbas_ref.vdb.layout import Array, Count, Depending, Field, Repeat, Row, Table
from gbas_ref.vdb.tables import MESSAGES


class Place(NamedTuple):
    """A field, or `repeats` of them in a row. Bits are counted from the start of the block or the measurement."""

    first_bit: int
    bits: int
    coding: Coding
    repeats: int = 1

    @property
    def octet(self) -> int:
        return self.first_bit // 8

    @property
    def number(self) -> Number:
        assert isinstance(self.coding, Number)
        return self.coding

    def code_in(self, fields: int) -> int:
        """`fields` are the octets as one little-endian number."""
        return fields >> self.first_bit & (1 << self.bits) - 1


@dataclass(frozen=True, eq=False)
class CorrectionLayout:
    """`fields` come once in the message, with the number of measurements as "measurements".

    The measurement blocks begin at octet `start` of the message block, and each has `stride` octets.
    """

    message_type: int
    has_b_values: bool
    fields: Mapping[str, Place]
    measurement: Mapping[str, Place]
    start: int
    stride: int

    def block_length(self, measurements: int) -> int:
        return self.start + self.stride * measurements + CRC_BYTES


@cache
def correction_layout(message_type: int, has_b_values: bool) -> CorrectionLayout:
    *rows, last = MESSAGES[message_type].rows
    repeat = last.choose({"has_b_values": has_b_values}) if isinstance(last, Depending) else last
    assert isinstance(repeat, Repeat) and isinstance(repeat.item, Table)
    fields, end_bit = _places(rows, 8 * HEADER_BYTES)
    measurement, bits = _places(repeat.item.rows, 0)
    return CorrectionLayout(message_type, has_b_values, fields, measurement, end_bit // 8, bits // 8)


def layout_of(block: bytes) -> CorrectionLayout:
    """The layout of a message block of Type 1, 11 or 101. Only Type 101 says whether it has B values."""
    message_type = block[4]
    if message_type != 101:
        return correction_layout(message_type, message_type == 1)
    flag = correction_layout(message_type, False).fields["has_b_values"]
    return correction_layout(message_type, bool(flag.code_in(int.from_bytes(block[: flag.octet + 1], "little"))))


def _places(rows: Iterable[Row], first_bit: int) -> tuple[dict[str, Place], int]:
    places = {}
    for row in rows:
        assert isinstance(row, Field | Count | Array)
        places[row.name] = place = Place(
            first_bit, row.coding.bits, row.coding, row.length if isinstance(row, Array) else 1
        )
        first_bit += place.bits * place.repeats
    return places, first_bit

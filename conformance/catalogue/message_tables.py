"""The message tables of an edition, gathered from the records that hold them."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Part, Record

Row = dict[str, Any]

# The suite has tests of their own for these. Any other is one that an amendment adds.
_BASELINE_TABLES = {*(f"type-{each}" for each in (1, 2, 3, 4, 5, 11, 101)), *(f"block-{each}" for each in range(1, 5))}
_FIXED_PARTS = ("header", "fas-block", "type-4-limits")
_ARCSECONDS_PER_DEGREE = 3600


class AddedTable(NamedTuple):
    """The table of a message type or an additional data block that the baseline does not have."""

    name: str
    record: Record

    @property
    def is_block(self) -> bool:
        return self.name.startswith("block")

    @property
    def number(self) -> int:
        return int(self.name.partition("-")[2])

    @property
    def part(self) -> Part:
        """The one that is named after the table, or else the record's first."""
        return self.record.parts.get(self.name) or next(iter(self.record.parts.values()))


class MessageTables:
    """`holders` gives the record that holds each table."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.rows: dict[str, list[Row]] = {}
        self.holders: dict[str, Record] = {}
        self.special_codes: dict[str, int] = {}
        for record in (*catalogue.withdrawn.values(), *catalogue):
            self.rows |= tables_in(record)
            self.holders |= dict.fromkeys(tables_in(record), record)
            self.special_codes |= record.parameters.get("special_codes", {})
        self.added = {each.name: each for record in catalogue for each in added_tables(record)}

    def is_in_a_message(self, table: str) -> bool:
        """Then the encoder and the decoder follow it. A table that nothing leads to has no effect."""
        outermost = [name for name in self.rows if name in (*_BASELINE_TABLES, *_FIXED_PARTS, *self.added)]
        return table in outermost or any(row.get("table") == table for name in outermost for row in self.within(name))

    def within(self, table: str) -> Iterator[Row]:
        """Its rows, and those of the tables that it repeats."""
        for row in self.rows[table]:
            yield row
            if "repeat" in row:
                yield from self.within(row["table"])


def tables_in(record: Record) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = record.parameters.get("tables", {})
    return tables


def added_tables(record: Record) -> list[AddedTable]:
    names = [name for name in tables_in(record) if re.fullmatch(r"(type|block)-(0|[1-9]\d{0,2})", name)]
    return [AddedTable(name, record) for name in names if name not in _BASELINE_TABLES]


def bits_of(row: Row) -> int:
    """A row that repeats a table has none of its own."""
    return int(row.get("spare") or row.get("bits", 0) * row.get("times", 1))


def table_bits(rows: list[Row]) -> int:
    """Without the lists that it holds. Rows with `if` are other codings of one field."""
    return sum({row.get("field", index): bits_of(row) for index, row in enumerate(rows)}.values())


def step_of(row: Row) -> float:
    return float(row["step_arcsec"] / _ARCSECONDS_PER_DEGREE if "step_arcsec" in row else row.get("step", 1))


def exact_step_of(row: Row) -> Fraction:
    if "step_arcsec" in row:
        return Fraction(str(row["step_arcsec"])) / _ARCSECONDS_PER_DEGREE
    return Fraction(str(row.get("step", 1)))


def is_signed(row: Row) -> bool:
    return bool(row.get("low", 0) < row.get("offset", 0))


def code_range(row: Row) -> tuple[int, int]:
    """The lowest and the highest code of a number or a count, before two's complement."""
    if "low" not in row:
        return 0, 2 ** row["bits"] - 1
    low, high = (round((row[end] - row.get("offset", 0)) / step_of(row)) for end in ("low", "high"))
    return low, high

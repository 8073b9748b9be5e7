"""What makes the message tables of an edition usable. The schema of a record has checked each row's own form."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.message_tables import (
    MessageTables,
    Row,
    added_tables,
    code_range,
    is_signed,
    table_bits,
    tables_in,
)
from conformance.catalogue.records import Record

# Any other key is the author's own note, unless it looks like one of these.
_KEYS = {
    *("field", "count", "repeat", "table", "spare", "bits", "times", "low", "high", "step", "step_arcsec", "offset"),
    *("period", "default", "codes", "flags", "character_bits", "defined", "special_code_stands_for", "if"),
    *("measured", "or_more", "unused_by_receivers"),
}
_HIGHEST_NUMBER = 255
_LOWEST_BLOCK_NUMBER = 2


def check_tables(catalogue: Catalogue, records: Iterable[Record]) -> None:
    tables = MessageTables(catalogue)
    for record in records:
        for name, rows in tables_in(record).items():
            place = ["parameters", "tables", name]
            if others := [each.id for each in catalogue if each is not record and name in tables_in(each)]:
                raise record.document.error(f"{others[0]} has the table {name} already; change it there", place)
            for index, row in enumerate(rows):
                for fault in _row_faults(name, row, rows[:index], rows[index + 1 :], tables):
                    raise record.document.error(f"row {index + 1} of the table {name} {fault}", [*place, index])
            if (bits := table_bits(rows)) % 8:
                raise record.document.error(f"the table {name} has {bits} bits, which are no whole octets", place)
        for added in added_tables(record):
            if not _LOWEST_BLOCK_NUMBER * added.is_block <= added.number <= _HIGHEST_NUMBER:
                raise record.document.error(f"{added.name} has no possible number", ["parameters", "tables"])


def _row_faults(table: str, row: Row, before: list[Row], after: list[Row], tables: MessageTables) -> Iterator[str]:
    for key in row.keys() - _KEYS:
        yield from (
            f"has the key {key!r}, which looks like {each!r}" for each in get_close_matches(key, _KEYS, 1, 0.74)
        )
    for key in ("bits", "times", "spare", "character_bits"):
        yield from [f"should give {key} as a whole number, with no decimal point"] * isinstance(row.get(key), float)
    if "repeat" in row:
        if row["table"] not in tables.rows:
            yield f"repeats the table {row['table']}, which no record holds"
        elif _leads_to(row["table"], table, tables, set()):
            yield "repeats a table that holds this one"
        elif after and not any(each.get("count") == row["repeat"] for each in before):
            yield "has no count before it, so it must be the last"
    elif "count" in row and not any(each.get("repeat") == row["count"] for each in after):
        yield f"counts {row['count']}, which no later row repeats"
    elif "field" in row and "if" not in row and any(each.get("field") == row["field"] for each in before):
        yield f"is a second field named {row['field']}"
    elif "bits" in row:
        yield from _coding_faults(row, tables.special_codes.get(row.get("field", "")))


def _coding_faults(row: Row, special_code: int | None) -> Iterator[str]:
    codes = 2 ** row["bits"]
    try:
        low, high = code_range(row)
    except ArithmeticError:
        low, high = 0, codes
    if len(row.get("codes", ())) > codes or len(row.get("flags", "x" * row["bits"])) != row["bits"]:
        yield f"has {row['bits']} bits, which do not suit its codes or flags"
    if low > high or (low < -codes // 2 or high >= codes // 2 if is_signed(row) else high >= codes):
        yield f"has {row['bits']} bits, which cannot hold {row['low']:g} to {row['high']:g} at its step"
    if special_code is not None and (special_code >= codes or low <= special_code <= high) and "low" in row:
        yield f"has the special code {special_code}, which should fit its bits and lie outside its range"
    defaults = row["default"] if isinstance(row.get("default"), list) else [row["default"]] if "default" in row else []
    for default in defaults:
        if special_code is None if default is None else not _can_hold(row, default):
            yield f"has the default {default!r}, which it cannot hold"


def _can_hold(row: Row, value: object) -> bool:
    if "codes" in row:
        return value in row["codes"]
    if row.keys() & {"flags", "character_bits"}:
        return isinstance(value, str)
    return isinstance(value, int | float) and row.get("low", 0) <= value <= row.get("high", 2 ** row["bits"] - 1)


def _leads_to(start: str, table: str, tables: MessageTables, seen: set[str]) -> bool:
    repeated = {row["table"] for row in tables.rows.get(start, ()) if "repeat" in row} - seen
    return start == table or any(_leads_to(each, table, tables, seen | repeated) for each in repeated)

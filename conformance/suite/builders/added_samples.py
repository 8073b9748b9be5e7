"""A sample message for a table that an amendment adds, with an ordinary value in each field."""

from typing import Any

from conformance.catalogue.message_tables import Row, code_range, step_of
from conformance.core.protocol import Json
from conformance.running.run import Run
from conformance.suite.builders.message_vectors import encoder_of

_ITEMS_IN_A_LIST = 2


def sample_of(name: str, run: Run) -> Json:
    """One of the catalogue's samples, or that of an added table."""
    samples, encoder = run.catalogue.samples, encoder_of(run)
    if not (added := encoder.added.get(name)):
        return encoder.completed(samples[name])
    values = _values(name, encoder.tables, 0)
    if added.is_block:
        return encoder.completed(samples["type-2-block-1"]) | {
            "additional_blocks": [{"block_number": added.number, **values}]
        }
    header = {field: samples["type-2"][field] for field in ("block_identifier", "gbas_id")}
    return header | {"message_type": added.number, **values}


def _values(table: str, tables: dict[str, list[Row]], item: int) -> Json:
    """Neighbouring fields and items differ, so that a swap shows."""
    values: Json = {}
    counts = {
        row["count"]: min(max(_ITEMS_IN_A_LIST, row["low"]), row["high"]) for row in tables[table] if "count" in row
    }
    for number, row in enumerate(tables[table], start=item):
        if "repeat" in row:
            count = counts.get(row["repeat"], _ITEMS_IN_A_LIST)
            values[row["repeat"]] = [_values(row["table"], tables, each) for each in range(count)]
        elif "times" in row:
            values[row["field"]] = [_value(row, number + each) for each in range(row["times"])]
        elif "field" in row:
            values.setdefault(row["field"], _value(row, number))
    return values


def _value(row: Row, number: int) -> Any:
    if choices := row.get("defined") or row.get("codes") or row.get("flags"):
        return choices[(number + 1) % len(choices)]
    if "character_bits" in row:
        return "K" if row["bits"] == row["character_bits"] else "K7QA"
    low, high = code_range(row)
    code = high - (high - low) * (number % 5 + 1) // 7
    value = row.get("offset", 0) + code * step_of(row)
    return round(value) if value.is_integer() else float(f"{value:.12g}")

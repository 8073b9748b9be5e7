"""Messages that take each field of a table to its extremes."""

import random
from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from conformance.catalogue.message_tables import step_of
from conformance.core.protocol import Json
from conformance.running.run import Run
from conformance.suite.builders.message_vectors import MessageCase, encoder_of
from conformance.suite.builders.out_of_range import out_of_range_vectors
from conformance.suite.builders.table_rows import Placement
from conformance.suite.builders.vectors import Vector

_SEEDED_MESSAGES = 4
_WITH_LISTED_CASES = ("has_b_values", "slot_group")
# The ends of these ranges can be coded, but describe no real site, air or approach, so they may be refused.
_UNREAL_ENDS = {
    *("latitude_deg", "height_m", "refractivity_index", "scale_height_m", "ltp_latitude_deg", "ltp_height_m"),
    *("delta_fpap_latitude_deg", "delta_fpap_longitude_deg", "glide_path_angle_deg", "threshold_crossing_height"),
}


def extreme_vectors(top: Placement, run: Run) -> Iterator[Vector]:
    for placement, row in top.rows(run):
        for case in _count_cases(placement, row, run) if "count" in row else _value_cases(placement, row, run):
            yield from case.vectors(run)
        yield from out_of_range_vectors(placement, row, run)
    has_quantities = any(row.keys() & {"step", "step_arcsec"} for _, row in top.rows(run))
    for number in range(1, _SEEDED_MESSAGES * has_quantities + 1):
        yield from _seeded_case(top, number, run).vectors(run)


def _seeded_case(top: Placement, number: int, run: Run) -> MessageCase:
    """Every measured or configured value at once, anywhere in its range. No station need have that mixture."""
    seeded, changes = random.Random(f"{top.table} {number}"), {}
    for placement, row in top.rows(run):
        if "if" not in row and row.keys() & {"step", "step_arcsec"}:
            steps = round((row["high"] - row["low"]) / step_of(row))
            values = [row["low"] + seeded.randint(0, steps) * step_of(row) for _ in range(row.get("times", 1))]
            values = [round(each) if each.is_integer() else float(f"{each:.14g}") for each in values]
            changes[placement.path.removeprefix(top.path) + row["field"]] = values if "times" in row else values[0]
    return top.case(run, f"{top.table.removeprefix(top.sample)}-seeded-{number}".lstrip("-"), changes, may_reject=True)


def _value_cases(placement: Placement, row: Json, run: Run) -> Iterator[MessageCase]:
    if "field" not in row:
        return
    for label, value in _values_to_try(row, run).items():
        unreal = row["field"] in _UNREAL_ENDS and label in ("lowest", "highest")
        yield placement.field_case(run, row, label, value, unreal or value not in row.get("defined", [value]))


def _values_to_try(row: Json, run: Run) -> dict[str, Any]:
    if "codes" in row:
        return (
            {"blank" if code == "" else str(code): code for code in row["codes"]}
            if row["field"] != "threshold_crossing_height_unit"
            else {}
        )
    if row["field"] in _WITH_LISTED_CASES or "character_bits" in row:
        return {}
    if "flags" in row:
        return {"first-flag": row["flags"][0], "last-flag": row["flags"][-1], "every-flag": row["flags"]}
    if "low" not in row:
        return {"lowest": 0, "highest": 2 ** row["bits"] - 1}
    values = {"lowest": row["low"], "highest": row["high"]}
    if row["low"] < row.get("offset", 0):
        values["minus-one-step"] = row.get("offset", 0) - step_of(row)
    if row["field"] in encoder_of(run).special_codes:
        values["special-code"] = None
    return values


def _count_cases(placement: Placement, row: Json, run: Run) -> Iterator[MessageCase]:
    """The fewest items, and the most that both the count's range and a message block allow."""
    name, items = row["count"], placement.items(run, row)[: row["high"]]
    yield placement.case(run, f"fewest-{name}", {name: items[: row["low"]]})
    frame = run.catalogue["B-3.6.3.4"].parameters
    most_hex_digits = (frame["header_bits"] + frame["max_message_bits"] + frame["crc_bits"]) // 4

    def with_count(count: int) -> MessageCase:
        return placement.case(run, f"most-{name}", {name: items[:count]})

    def hex_digits(count: int) -> int:
        return len(encoder_of(run).block_hex(with_count(count).message))

    if most := bisect_right(range(1, len(items) + 1), most_hex_digits, key=hex_digits):
        yield with_count(most)

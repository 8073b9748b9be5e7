"""Messages that take each field of a table to its extremes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from conformance.catalogue.scopes import EVERYWHERE, Scope, when
from conformance.running.run import Run
from conformance.subjects.protocol import Json
from conformance.suite.expected.messages import step_of
from conformance.suite.message_vectors import MessageCase, encoder_of
from conformance.suite.samples import changed
from conformance.suite.vectors import Vector


@dataclass(frozen=True)
class Placement:
    """Where a table sits in a sample message. `path` is dotted, and ends in a dot unless it is empty."""

    table: str
    sample: str
    path: str = ""
    part: str | None = None

    def rows(self, run: Run) -> Iterator[tuple["Placement", Json]]:
        """Its rows, and those of the tables that it repeats."""
        for row in encoder_of(run).tables[self.table]:
            yield self, row
            if "repeat" in row:
                yield from Placement(row["table"], self.sample, f"{self.path}{row['repeat']}.0.", self.part).rows(run)

    def case(
        self, run: Run, name: str, changes: Json, may_reject: bool = False, scope: Scope = EVERYWHERE
    ) -> MessageCase:
        message = changed(
            run.catalogue.samples[self.sample], {self.path + key: value for key, value in changes.items()}
        )
        nesting = "approach-" if self.path.startswith("obstructed") else ""
        full_name = f"{self.sample}-{nesting}{name}".replace("_", "-").lower()
        return MessageCase(name=full_name, message=message, part=self.part, may_reject=may_reject, scope=scope)

    def field_case(self, run: Run, row: Json, label: str, value: Any, may_reject: bool = True) -> MessageCase:
        """With one field at `value`, and any field that its coding depends on set to suit."""
        setting = {name: allowed[0] for name, allowed in row.get("if", {}).items()}
        name = "-".join([row["field"], *map(str, setting.values()), label])
        scope = when("gast-a-or-b") if setting.get("approach_performance_designator") == 0 else EVERYWHERE
        changes = setting | {row["field"]: [value] * row["times"] if "times" in row else value}
        return self.case(run, name, changes, may_reject, scope)


def extreme_vectors(top: Placement, run: Run) -> Iterator[Vector]:
    for placement, row in top.rows(run):
        for case in _count_cases(placement, row, run) if "count" in row else _value_cases(placement, row, run):
            yield from case.vectors(run)
        if row.get("measured"):
            yield from _overflow_vectors(placement, row, run)
        elif "step" in row:
            yield from _misconfigured_vectors(placement, row, run)


def _value_cases(placement: Placement, row: Json, run: Run) -> Iterator[MessageCase]:
    if "field" not in row:
        return
    for label, value in _values_to_try(row, run).items():
        yield placement.field_case(run, row, label, value, may_reject=value not in row.get("defined", [value]))


def _values_to_try(row: Json, run: Run) -> dict[str, Any]:
    if "codes" in row:
        return {code or "blank": code for code in row["codes"]} if "unit" not in row["field"] else {}
    if "low" not in row:
        return {}
    values = {"lowest": row["low"], "highest": row["high"]}
    if row["low"] < row.get("offset", 0):
        values["minus-one-step"] = row.get("offset", 0) - step_of(row)
    if row["field"] in encoder_of(run).special_codes:
        values["special-code"] = None
    return values


def _count_cases(placement: Placement, row: Json, run: Run) -> Iterator[MessageCase]:
    """The fewest items, and the most that both the count's range and a message block allow."""
    name = row["count"]
    container: Any = run.catalogue.samples[placement.sample]
    for key in filter(None, placement.path.split(".")):
        container = container[int(key) if key.isdigit() else key]
    tables = encoder_of(run).tables
    [identifier] = (tables[each["table"]][0] for each in tables[placement.table] if each.get("repeat") == name)
    numbers = range(1, min(row["high"], identifier["high"]) + 1)
    items = [container[name][0] | {identifier["field"]: number} for number in numbers]
    yield placement.case(run, f"fewest-{name}", {name: items[: row["low"]]})
    frame = run.catalogue["B-3.6.3.4"].parameters
    most_hex_digits = (frame["header_bits"] + frame["max_message_bits"] + frame["crc_bits"]) // 4
    most = None
    for count in numbers:
        case = placement.case(run, f"most-{name}", {name: items[:count]})
        if len(encoder_of(run).block_hex(case.message)) > most_hex_digits:
            break
        most = case
    if most:
        yield most


def _overflow_vectors(placement: Placement, row: Json, run: Run) -> Iterator[Vector]:
    """A value that would wrap round may be refused or held at the limit, and a sigma may be marked invalid.

    One step above a sigma's range is the code for invalid, so it takes two to wrap round.
    """
    for side, limit, sign in (("above", row["high"], 1), ("below", row["low"], -1)):
        if limit:
            safe = [limit, None] if row["field"].startswith("sigma") else [limit]
            acceptable = [placement.field_case(run, row, "", value).message for value in safe]
            for distance, steps in (("just", 1), ("two-steps", 2), ("far", 2 ** row["bits"] // 4)):
                value = round(limit + sign * steps * step_of(row), 6)
                given = placement.field_case(run, row, f"{distance}-{side}-its-range", value)
                yield from given.encoding_vectors(run, acceptable)


def _misconfigured_vectors(placement: Placement, row: Json, run: Run) -> Iterator[Vector]:
    """A configured value that would wrap round, or become a special code. A station may never be given one."""
    offset, step = row.get("offset", 0), step_of(row)
    code = round((row["high"] - offset) / step) + 1
    codes = 2 ** (row["bits"] - 1 if row["low"] < offset else row["bits"])
    if code in (codes, encoder_of(run).special_codes.get(row["field"])):
        value = float(f"{row['high'] + step:.10g}")
        held = placement.field_case(run, row, "", row["high"]).message
        doubt = f"{row['field']} of {value} does not fit its field, and is neither refused nor held at {row['high']}"
        for vector in placement.field_case(run, row, "just-above-its-range", value).encoding_vectors(run, [held]):
            yield replace(vector, doubt=doubt)

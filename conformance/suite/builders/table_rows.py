"""Where a table's rows sit in a sample message, and cases that change them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from conformance.core.protocol import Json
from conformance.core.scopes import EVERYWHERE, Scope, when
from conformance.running.run import Run
from conformance.suite.builders.added_samples import sample_of
from conformance.suite.builders.message_vectors import MessageCase, encoder_of
from conformance.suite.builders.samples import changed

_MOST_ITEMS = 255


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
        message = changed(sample_of(self.sample, run), {self.path + key: value for key, value in changes.items()})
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

    def items(self, run: Run, row: Json) -> list[Json]:
        """As many distinct items for a count as their identifier allows."""
        container: Any = sample_of(self.sample, run)
        for key in filter(None, self.path.split(".")):
            container = container[int(key) if key.isdigit() else key]
        name, tables = row["count"], encoder_of(run).tables
        [identifier] = (tables[each["table"]][0] for each in tables[self.table] if each.get("repeat") == name)
        if identifier.keys() - {"defined"} != {"field", "bits", "low", "high"}:
            return [container[name][0]] * _MOST_ITEMS
        numbers = range(max(1, identifier["low"]), identifier["high"] + 1)[:_MOST_ITEMS]
        return [container[name][0] | {identifier["field"]: number} for number in numbers]

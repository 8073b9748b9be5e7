"""How the records of two editions differ, value by value."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.content import NORMATIVE_KEYS, content
from conformance.catalogue.records import Limit, Record, standard_order
from conformance.core.scopes import CLASSES

_LEVELS = ("guidance", "should", "shall")
_UPPER_LIMITS = ("below", "at_most")


@dataclass(frozen=True)
class Difference:
    """`old` or `new` is None where that edition has no such value."""

    path: tuple[Any, ...]
    old: Any
    new: Any

    @property
    def is_normative(self) -> bool:
        return self.path[0] in NORMATIVE_KEYS

    @property
    def relaxes(self) -> bool:
        """Only where that is certain. A constant such as K is no limit: any other value is another demand."""
        match self.path, self.old, self.new:
            case _, Limit() as old, Limit() as new:
                return _is_looser(old, new)
            case ("parameters", _), Limit(), None:
                return True
            case ("level",), str(old_level), str(new_level):
                return _LEVELS.index(new_level) < _LEVELS.index(old_level)
            case ("applies_to",) | ("follows",) | ("parts", _, "applies_to" | "figures" | "follows"), list(), list():
                return set(self.new) < set(self.old)
            case ("when", _) | ("parts", _, "when", _) | ("parts", _, "applies_to"), None, _:
                return True
            case ("parts", _), _, None:
                return True
        return False


@dataclass(frozen=True)
class Change:
    """A record that was added (no `old`), withdrawn (no `new`) or changed."""

    old: Record | None
    new: Record | None
    differences: tuple[Difference, ...]

    @property
    def record(self) -> Record:
        return self.records[-1]

    @property
    def records(self) -> list[Record]:
        return [record for record in (self.old, self.new) if record]

    @property
    def kind(self) -> str:
        if self.old is None or self.new is None:
            return "added" if self.old is None else "withdrawn"
        normative = [each for each in self.differences if each.is_normative]
        if not normative:
            return "edited"
        return "relaxed" if all(each.relaxes for each in normative) else "changed"

    @property
    def classes(self) -> list[str]:
        return [name for name in CLASSES if any(name in record.scope.classes for record in self.records)]


def changes_between(old: Catalogue, new: Catalogue) -> list[Change]:
    changes = []
    old_records, new_records = ({record.id: record for record in each} for each in (old, new))
    for clause_id in sorted(old_records | new_records, key=standard_order):
        before, after = old_records.get(clause_id), new_records.get(clause_id)
        if (change := change_between(before, after)).differences:
            changes.append(change)
    return changes


def change_between(old: Record | None, new: Record | None) -> Change:
    return Change(old, new, () if old is new else tuple(_differences((), content(old), content(new))))


def _differences(path: tuple[Any, ...], old: Any, new: Any) -> Iterator[Difference]:
    if old == new or (isinstance(old, Limit) and isinstance(new, Limit) and new.in_unit(old.unit) == old):
        return
    opened = len(path) < 2 or path[-1] == "when" or (old is not None and new is not None)
    if opened and all(isinstance(each, dict | None) for each in (old, new)):
        old, new = old or {}, new or {}
        for key in old | new:
            yield from _differences((*path, key), old.get(key), new.get(key))
    elif _is_table(old) and _is_table(new):
        for index, rows in enumerate(zip_longest(old, new)):
            same_columns = None not in rows and rows[0].keys() == rows[1].keys()
            yield from _differences((*path, index), *rows) if same_columns else [Difference((*path, index), *rows)]
    else:
        yield Difference(path, old, new)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


def _is_looser(old: Limit, new: Limit) -> bool:
    if (in_old_unit := new.in_unit(old.unit)) is None:
        return False
    new = in_old_unit
    is_upper = new.relation in _UPPER_LIMITS
    if is_upper != (old.relation in _UPPER_LIMITS):
        # A figure is a size, so "at least 0" lifts an upper limit.
        return new.relation == "at_least" and new.value == 0 and not new.unit.startswith("dB")
    if new.value == old.value:
        return new.allows(new.value)
    return (new.value > old.value) == is_upper

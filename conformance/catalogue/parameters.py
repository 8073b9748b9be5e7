"""The single values in a record's parameters, and editions in which one of them is different."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Record

# The keys and list positions that lead to a value. That of a limit ends at its name.
ValuePath = tuple[Any, ...]


def dotted(path: ValuePath) -> str:
    return ".".join(map(str, path))


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def value_at(record: Record, path: ValuePath) -> Any:
    """None where the record has no such value. Of a limit, this is its number."""
    if len(path) == 1 and path[0] in record.limits:
        return record.limits[path[0]].value
    value: Any = record.parameters
    try:
        for key in path:
            value = value[key]
    except (LookupError, TypeError):
        return None
    return value


def single_values(record: Record, path: ValuePath = ()) -> Iterator[ValuePath]:
    """The paths of the numbers, words and truth values at or below `path`."""
    value = value_at(record, path)
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from single_values(record, (*path, key))
    elif value is not None:
        yield path


def is_descriptive(record: Record, path: ValuePath) -> bool:
    return any(is_marked_by(mark, path) for mark in record.descriptive)


def is_marked_by(mark: str, path: ValuePath) -> bool:
    wanted, keys = mark.split("."), dotted(path).split(".")
    return len(wanted) <= len(keys) and all(each in ("*", key) for each, key in zip(wanted, keys, strict=False))


def with_values(catalogue: Catalogue, record: Record, values: Mapping[ValuePath, Any]) -> Catalogue:
    data = copy.deepcopy(record.document.data)
    for path, value in values.items():
        *outer, last = (*path, record.limits[path[0]].relation) if path[0] in record.limits else path
        container = data["parameters"]
        for key in outer:
            container = container[key]
        container[last] = value
    changed = Record(replace(record.document, data=data))
    records = [changed if each.id == record.id else each for each in catalogue]
    return Catalogue(catalogue.edition, records, catalogue.samples, catalogue.notes, catalogue.withdrawn.values())

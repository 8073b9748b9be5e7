"""Laying an amendment's changes over a record.

Mappings merge, `null` removes, and anything else replaces. Every piece of the result has a line of the
amendment, since the record was sound before it.
"""

from collections.abc import Iterable
from typing import Any

from conformance.catalogue.records import RELATIONS
from conformance.core.yaml_file import Document, as_written


class _Mapping(dict[Any, Any]):
    lines: dict[Any, int]


class _Sequence(list[Any]):
    lines: dict[Any, int]


def merged(original: Any, changes: Document) -> Document:
    return Document(_merged(_copied(original, changes.line), changes), changes.file, changes.line)


def _copied(value: Any, line: int) -> Any:
    copy: _Mapping | _Sequence
    if isinstance(value, dict):
        copy = _Mapping({key: _copied(item, line) for key, item in value.items()})
    elif isinstance(value, list):
        copy = _Sequence(_copied(item, line) for item in value)
    else:
        return value
    copy.lines = dict.fromkeys(_keys(copy), line)
    return copy


def _merged(old: Any, change: Document) -> Any:
    new = change.data
    if isinstance(new, dict) and isinstance(old, _Mapping | _Sequence):
        if _relation(old) and not RELATIONS.keys().isdisjoint(new) and _relation(old) not in new:
            del old.lines[_relation(old)], old[_relation(old)]
        for key in new:
            _change_item(old, key, change.at(key))
        return old
    if _relation(old) and _kind(new) == "a number":
        old[_relation(old)] = new
        return old
    if old is not None and _kind(new) != _kind(old):
        shown = f", not {as_written(new)[:60]!r}" if not isinstance(new, dict | list) else ""
        wanted = f"a plain number (its unit is {old['unit']})" if _relation(old) else _kind(old)
        raise change.error(f"this should be {wanted}, as it is in the record{shown}")
    return _own(change)


def _own(change: Document) -> Any:
    """A copy that keeps its lines, so that a later change to it alters no alias of it."""
    copy = _copied(change.data, change.line)
    for key in _keys(copy) if isinstance(copy, dict | list) else ():
        copy[key], copy.lines[key] = _own(change.at(key)), change.at(key).line
    return copy


def _change_item(container: Any, typed: Any, change: Document) -> None:
    """`typed` is a key, an item's number in a list, or a dotted path of those."""
    keys = {str(key): key for key in _keys(container)}
    head, _, rest = str(typed).partition(".")
    if str(typed) in keys:
        key = keys[str(typed)]
        if change.data is not None:
            container[key] = _merged(container[key], change)
        elif isinstance(container, _Mapping):
            del container[key], container.lines[key]
            return
        else:
            raise change.error("to remove an item, give the whole list without it")
    elif rest and head in keys and isinstance(container[keys[head]], dict | list):
        key = keys[head]
        _change_item(container[key], rest, change)
    elif change.data is None or isinstance(container, list) or (rest and not head.isdigit()):
        raise change.error(f"the record has no {head!r} here; it has {', '.join(keys) or 'nothing'}")
    else:
        numbered = str(typed).isdecimal() and all(isinstance(each, int) for each in container)
        key = int(typed) if numbered else typed
        container[key] = _own(change)
    container.lines[key] = change.line


def _keys(container: dict[Any, Any] | list[Any]) -> Iterable[Any]:
    return list(container) if isinstance(container, dict) else range(len(container))


def _relation(value: Any) -> Any:
    """That of a limit, such as `at_most`."""
    is_limit = isinstance(value, dict) and "unit" in value
    return next((relation for relation in RELATIONS if relation in value), None) if is_limit else None


def _kind(value: Any) -> str:
    kinds = {bool: "true or false", int: "a number", float: "a number", dict: "a mapping", list: "a list"}
    return next((name for each, name in kinds.items() if isinstance(value, each)), "text")

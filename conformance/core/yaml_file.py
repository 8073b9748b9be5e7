"""YAML (and so JSON) read as plain data that remembers its lines.

Scalars follow YAML 1.2, so `1e-9` is a number and `no` is text. Tags are refused, so nothing is ever run.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from gbas_ref.errors import InputError
from gbas_ref.files.text import read_text

MAX_YAML_BYTES = 16 * 2**20
MAX_DEPTH = 50
MAX_VALUES = 2_000_000

# Long text counts as several values, since aliases can multiply it too.
_CHARACTERS_PER_VALUE = 32
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_NUMBER = re.compile(
    r"(?P<whole>[-+]?\d{1,100})|(?P<hex>0x[0-9a-fA-F]{1,100})|[-+]?(\.\d+|\d+(\.\d*)?)([eE][-+]?\d+)?",
    re.ASCII,
)


class _Decimal(float):
    """Keeps its spelling, because 3.10 may be a clause and not a number."""

    spelling: str


class _Whole(int):
    """Keeps its spelling, because 0012 may be a serial number, and 0x00123456 a CRC."""

    spelling: str


class _Mapping(dict[Any, Any]):
    lines: dict[Any, int]


class _Sequence(list[Any]):
    lines: dict[Any, int]


def as_written(value: object) -> str:
    return value.spelling if isinstance(value, _Decimal | _Whole) else str(value)


@dataclass(frozen=True)
class Document:
    """Data from a file, or a piece of it, with the line on which it starts."""

    data: Any
    file: Path
    line: int = 1

    def at(self, *path: Any) -> "Document":
        """The piece at `path`, or the nearest enclosing one that exists."""
        data, line = self.data, self.line
        for key in path:
            if key not in getattr(data, "lines", ()):
                break
            data, line = data[key], data.lines[key]
        return Document(data, self.file, line)

    def error(self, cause: str, path: Sequence[Any] = ()) -> InputError:
        return InputError(cause, self.file, self.at(*path).line)


def load_yaml(path: Path) -> Document:
    return parse_yaml(read_text(path, MAX_YAML_BYTES), path)


def parse_yaml(text: str, path: Path) -> Document:
    try:
        return Document(_Builder(yaml.parse(text, Loader=_LOADER), path).document(), path)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        cause = " ".join(filter(None, (error.problem, error.context)))
        raise InputError(cause + _unseen_cause(text, line or 1), path, line) from None
    except yaml.YAMLError as error:
        raise InputError(f"not YAML: {str(error).splitlines()[0]}", path) from None


def _unseen_cause(text: str, line: int) -> str:
    """What an editor shows as a space, on that line or the one above."""
    for number, content in list(enumerate(text.split("\n", line)[:line], start=1))[-2:]:
        if content.lstrip(" ").startswith("\t"):
            return f"; line {number} is indented with a tab, and YAML takes only spaces"
        if re.search("(^ *|[:-])\xa0", content):
            return f"; line {number} has a no-break space where YAML needs an ordinary one"
    return ""


class _Builder:
    def __init__(self, events: Iterator[Any], path: Path) -> None:
        self._events, self._path = events, path
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._values = 0
        self._deepest = 0

    def document(self) -> Any:
        data, seen = None, False
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                if seen:
                    raise self._error("a second document starts here; the file must hold one", event)
                data, seen = self._value(next(self._events), 0), True
        return data

    def _value(self, event: Any, depth: int) -> Any:
        before = self._values
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(f"no anchor &{event.anchor} comes before this alias", event)
            value, size, height = self._anchors[event.anchor]
            self._count(size, depth + height, event)
            return value
        deepest_before, self._deepest = self._deepest, 0
        self._count(1 + len(getattr(event, "value", "")) // _CHARACTERS_PER_VALUE, depth, event)
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise self._error(f"the tag {event.tag} is not allowed", event)
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(depth)
        else:
            value = self._mapping(depth)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._values - before, self._deepest - depth)
        if deepest_before > self._deepest:
            self._deepest = deepest_before
        return value

    def _scalar(self, event: yaml.ScalarEvent) -> Any:
        text = event.value
        if event.style or event.tag:
            return text
        if text.lower() in _WORDS:
            return _WORDS[text.lower()]
        if not (match := _NUMBER.fullmatch(text)):
            return text
        if match["whole"] or match["hex"]:
            whole = _Whole(text, 16 if match["hex"] else 10)
            whole.spelling = text
            return whole if text.startswith("0") and text != "0" else int(whole)
        number = _Decimal(text)
        if not math.isfinite(number):
            raise self._error(f"{text[:30]} is too large a number; if it is text, put it in quotes", event)
        number.spelling = text
        return number

    def _sequence(self, depth: int) -> _Sequence:
        items = _Sequence()
        items.lines = {}
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.lines[len(items)] = event.start_mark.line + 1
            items.append(self._value(event, depth + 1))
        return items

    def _mapping(self, depth: int) -> _Mapping:
        mapping, own = _Mapping(), set()
        mapping.lines = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key, value = self._value(event, depth + 1), self._value(next(self._events), depth + 1)
            if isinstance(key, list | dict):
                raise self._error("a key must be a single value", event)
            if isinstance(key, _Decimal):
                key = key.spelling
            if key in own:
                raise self._error(f"duplicate key {key!r}, first given on line {mapping.lines[key]}", event)
            if key != "<<":
                own.add(key)
                mapping[key], mapping.lines[key] = value, event.start_mark.line + 1
            elif isinstance(value, _Mapping):
                mapping.lines = value.lines | mapping.lines
                mapping.update({name: item for name, item in value.items() if name not in mapping})
            else:
                raise self._error("<< takes one mapping", event)
        return mapping

    def _count(self, values: int, depth: int, event: Any) -> None:
        if depth > self._deepest:
            self._deepest = depth
            if depth > MAX_DEPTH:
                raise self._error(f"nested deeper than the limit of {MAX_DEPTH}", event)
        self._values += values
        if self._values > MAX_VALUES:
            raise self._error(f"expands to more than the limit of {MAX_VALUES} values", event)

    def _error(self, cause: str, event: Any) -> InputError:
        return InputError(cause, self._path, event.start_mark.line + 1)

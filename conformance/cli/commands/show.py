"""Print what a clause demands and how it is tested, or list the clauses of a section."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from conformance.catalogue.catalogue import BASELINE
from conformance.catalogue.links import tests_of
from conformance.catalogue.loading import EDITION_HELP, load_catalogue
from conformance.catalogue.records import Part, Record
from conformance.catalogue.values import one_line, scope_text
from conformance.core.printable import printable

_WIDTH = 100
_INDENT = 16


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("clause", metavar="CLAUSE", help="such as B-3.6.5.5.1.3, or a section such as B-3.6.5")
    parser.add_argument("--edition", default=BASELINE, metavar="NAME", help=EDITION_HELP)
    parser.add_argument("--requirements", type=Path, metavar="DIR", help="records to use in place of the shipped ones")


def main(options: Namespace) -> int:
    catalogue = load_catalogue(options.edition, options.requirements)
    records = catalogue.find(options.clause)
    typed = options.clause.strip().rstrip(".").upper()
    lines = []
    if len(records) == 1 or records[0].id in (typed, f"B-{typed}"):
        lines = list(_record_lines(records.pop(0)))
        lines += ["", "Below it:"] if records else []
    lines += [f"{record.id:<21}{record.level:<10}{record.title}" for record in records]
    lines += [f"\n{textwrap.fill(note, _WIDTH, break_on_hyphens=False)}" for note in catalogue.notes]
    print(printable("\n".join(lines)))
    return 0


def _record_lines(record: Record) -> Iterator[str]:
    yield from (f"{record.id}  {record.title}", "", textwrap.fill(record.statement, _WIDTH), "")
    listed_parts = record.parts.values() if "parts" in record.document.data else ()
    sections = {
        "level": [record.level],
        "applies to": [scope_text(record.scope)],
        "verified by": [", ".join(record.verification)],
        "follows": [", ".join(record.document.data.get("follows", ()))],
        "parts": [_part_text(part, record) for part in listed_parts],
        "interpretation": [record.interpretation],
        "missing": [record.missing],
        "parameters": [
            line
            for name, value in record.parameters.items()
            for line in _value_lines(name, record.limits.get(name, value))
        ],
        "descriptive": [", ".join(record.descriptive)],
        "code": record.implemented_by,
        "tests": tests_of(record, alone=True),
        "listed cases": [", ".join(case["name"] for case in record.cases)],
    }
    for label, items in sections.items():
        for number, item in enumerate(filter(None, items)):
            first = f"{'' if number else label:<{_INDENT}}"
            yield textwrap.fill(
                item,
                _WIDTH,
                initial_indent=first,
                subsequent_indent=" " * (_INDENT + 2),
                break_on_hyphens=False,
                break_long_words=False,
            )


def _part_text(part: Part, record: Record) -> str:
    how = f"follows {', '.join(part.follows)}" if part.follows else f"by {' or '.join(part.by)}"
    scope = f"; {scope_text(part.scope)}" if part.scope != record.scope else ""
    return f"{part.name}: {part.what} ({how}{scope})"


def _value_lines(name: str, value: Any) -> Iterator[str]:
    flat = f"{name}: {one_line(value)}"
    children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if len(flat) <= _WIDTH - _INDENT or not any(isinstance(child, dict | list) for child in children):
        yield flat
    elif isinstance(value, dict):
        yield f"{name}:"
        yield from (f"  {line}" for key, child in value.items() for line in _value_lines(key, child))
    else:
        yield f"{name}:"
        yield from (f"  {one_line(child)}" for child in value)

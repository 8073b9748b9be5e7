"""CSV and xlsx, in which no text can become a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import lru_cache

from conformance.core.printable import printable
from conformance.reporting.tracing.model import LINKED_IS_NOT_VERIFIED, NO_RESULTS, Standing, Trace, TracedClause
from conformance.reporting.tracing.wording import (
    all_gaps_text,
    all_tests_text,
    limits_text,
    linked_text,
    tests_text,
    verdict_text,
    verified_text,
)
from conformance.reporting.wording import DISCLAIMER

Row = Sequence[str]

_CLAUSE_COLUMNS = ("clause", "title", "statement", "level", "when", "limits", "verification", "reference_code")
_FORMULA_STARTS = ("=", "+", "-", "@")
_LONGEST_CELL = 32767
_MOST_ROWS = 1_048_576
_REMEMBERED_CELLS = 1024
_WIDE_COLUMNS = {"statement": 70, "text": 140, "title": 32, "limits": 36, "reference_code": 48, "tests": 60, "gaps": 60}
_WIDE_COLUMNS |= {"name": 70, "clauses": 70, "gap": 50, "case": 50, "test": 70, "classes": 50}
_COLUMN_WIDTH = 19


def csv_files(trace: Trace) -> dict[str, str]:
    """A row for each class of each clause."""
    header = ("edition", "class", *_CLAUSE_COLUMNS, "tests", "linked_to", "verdict", "gaps", "edition_notes")
    edition, notes = _defused([trace["edition"], " ".join(trace["notes"])])
    rows = (
        (edition, name, *described, *_defused(_standing_cells(standing)), notes)
        for clause in trace["clauses"]
        for described in [_defused(_clause_cells(clause))]
        for name, standing in clause["classes"].items()
    )
    return {"trace.csv": _csv([header, *rows]), "backwards.csv": _csv(map(_defused, _backwards(trace)))}


def workbook(trace: Trace, changed: datetime) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    sheets = {"About": _about, "Matrix": _matrix, "Cases": _cases, "Backwards": _backwards}
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": changed.replace(tzinfo=None)})
        heading = book.add_format({"bold": True, "bg_color": "#F4F6F8", "bottom": 1})
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        for name, rows_of in sheets.items():
            sheet, rows = book.add_worksheet(name), list(rows_of(trace))
            if len(rows) > _MOST_ROWS:
                rows[_MOST_ROWS - 1 :] = [["The sheet is full; trace.json has the rest."]]
            for column, title in enumerate(rows[0]):
                sheet.set_column(column, column, _WIDE_COLUMNS.get(title, _COLUMN_WIDTH))
            for number, row in enumerate(rows):
                for column, text in enumerate(row):
                    if text:
                        sheet.write_string(number, column, _cell(text), wrapped if number else heading)
            sheet.freeze_panes(1, 1)
            sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    return content.getvalue()


@lru_cache(maxsize=_REMEMBERED_CELLS)
def _cell(text: str) -> str:
    text = printable(text)
    # XlsxWriter takes <r>…</r> for rich text that is XML already.
    text = f"{text} " if text.startswith("<r>") else text
    return text if len(text) <= _LONGEST_CELL else f"{text[: _LONGEST_CELL - 30]} … (trace.json has the rest)"


def _about(trace: Trace) -> Iterator[Row]:
    yield from (("about", "text"), ("edition", trace["edition"]), ("catalogue_sha256", trace["catalogue_sha256"]))
    yield from (("note", note) for note in (DISCLAIMER, LINKED_IS_NOT_VERIFIED, *trace["notes"]))
    for name, traced in trace["classes"].items():
        yield traced["designation"], "\n".join([linked_text(trace, name), verified_text(trace, name), *traced["notes"]])


def _matrix(trace: Trace) -> Iterator[Row]:
    """A class's cells are empty where the clause does not apply."""
    judged = [name for name, traced in trace["classes"].items() if traced["verdict"]]
    by_class = [*(f"{name} linked to" for name in trace["classes"]), *(f"{name} verdict" for name in judged)]
    yield (*_CLAUSE_COLUMNS, "tests", *by_class, "gaps")
    for clause in trace["clauses"]:
        classes = clause["classes"]
        links = [", ".join(classes[name]["linked_to"]) if name in classes else "" for name in trace["classes"]]
        verdicts = [verdict_text(classes[name]) if name in classes else "" for name in judged]
        tests, gaps = ("\n".join(texts(clause)) for texts in (all_tests_text, all_gaps_text))
        yield (*_clause_cells(clause), tests, *links, *verdicts, gaps)


def _cases(trace: Trace) -> Iterator[Row]:
    yield "clause", "case", "part", "test", "classes"
    for clause in trace["clauses"]:
        for case in clause["cases"]:
            classes = [f"{name}: {outcome}" if outcome else name for name, outcome in case["outcomes"].items()]
            yield clause["id"], case["name"], case["part"], case["test"], ", ".join(classes)


def _backwards(trace: Trace) -> Iterator[Row]:
    yield "name", "kind", "clauses", "gap"
    yield from ((each["name"], each["kind"], ", ".join(each["clauses"]), each["gap"]) for each in trace["backwards"])


def _clause_cells(clause: TracedClause) -> Row:
    described = (clause["id"], clause["title"], clause["statement"], clause["level"], clause["when"])
    return (*described, limits_text(clause), ", ".join(clause["verification"]), "\n".join(clause["code"]))


def _standing_cells(standing: Standing) -> Row:
    gaps = "\n".join(gap["text"] for gap in standing["gaps"])
    return "\n".join(tests_text(standing)), ", ".join(standing["linked_to"]), verdict_text(standing) or NO_RESULTS, gaps


def _defused(row: Row) -> Row:
    return list(map(_defused_cell, row))


@lru_cache(maxsize=_REMEMBERED_CELLS)
def _defused_cell(text: str) -> str:
    """A leading apostrophe makes a spreadsheet take the cell as text."""
    return printable(f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text)


def _csv(rows: Iterable[Row]) -> str:
    """Excel needs the byte order mark to read σ, and the quotes keep a semicolon from starting a cell."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    return f"\ufeff{text.getvalue()}"

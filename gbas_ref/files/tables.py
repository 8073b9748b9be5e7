"""CSV and workbooks as people save them, a row at a time: any usual delimiter, a title, blank rows, any case."""

import csv
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.lines import OnDamage, read_lines, refuse
from gbas_ref.files.workbooks import is_workbook, open_sheets

MAX_LINES_ABOVE_HEADER = 100
MAX_LINES_IN_ROW = 50
MAX_COLUMNS = 16_384

_DELIMITERS = ",;\t|"
_PADDING = " \t\u00a0\u202f\ufeff"
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_THOUSANDS_POINT = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_DECIMAL_COMMA = re.compile(r"[+\u2212-]?[\d.]+,\d+([eE][+-]?\d+)?")
_SPREADSHEET_ERROR = re.compile(r"#(N/[AVD]|NV|[A-ZÀ-Þ¡¿][A-ZÀ-Þ/0]+[!?]|#{2,}(?=[,;\t|]))(?![^,;\t|])")
_NUMBERED = re.compile(r"#\d+(?=[,;\t|])")

Spellings = Mapping[str, Iterable[str]]
"""Other headings that a column may have, by the column's name."""

_Lines = Iterator[tuple[int, str]]


class NoHeader(InputError):
    """No line near the top names the columns that are needed."""


def column_name(heading: str) -> str:
    """`Elevation (deg)` and `elevation-deg` are both `elevation_deg`."""
    return re.sub(r"[\W_]+", "_", heading.casefold()).strip("_")


def parse_number(text: str, decimal_comma: bool = False) -> float:
    """A finite number. A comma is a decimal mark; unless `decimal_comma` says so, `1,234` is refused as ambiguous."""
    plain = re.sub(r"(?<=\d)[ '\u00a0\u202f](?=\d{3}(?!\d))", "", text.strip().replace("\u2212", "-"))
    if not decimal_comma and _THOUSANDS_OR_DECIMAL.fullmatch(plain):
        raise InputError(f"{text!r} is ambiguous: write {plain.replace(',', '.')} or {plain.replace(',', '')}")
    if "," in plain and "." in plain:
        grouping = "," if plain.rindex(",") < plain.rindex(".") else "."
        plain = re.sub(rf"(?<=\d)[{grouping}](?=\d{{3}}[.,])", "", plain)
    plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(number := float(plain)):
        raise InputError(f"{text[:40]!r} is not a number" if text else "a number is missing")
    return number


@dataclass(frozen=True)
class Header:
    path: Path
    line: int
    delimiter: str
    width: int
    columns: Mapping[str, int]
    """Each column's position, by its name as `column_name` writes it."""
    key: tuple[int, str]
    """The position and heading of one column, by which a repeat of the header is known."""


@dataclass(slots=True)
class Row:
    header: Header
    line: int
    cells: list[str]

    def text(self, column: str) -> str:
        """The cell, trimmed; empty if the table has no such column."""
        position = self.header.columns.get(column)
        return "" if position is None else self.cells[position].strip(_PADDING)

    def number(self, column: str) -> float:
        text = self.text(column)
        if _THOUSANDS_POINT.fullmatch(text) and any(_DECIMAL_COMMA.fullmatch(cell.strip()) for cell in self.cells):
            choices = f"{text.replace('.', ',')} or {text.replace('.', '')}"
            raise self.error(f"{column}: {text!r} is ambiguous beside decimal commas: write {choices}")
        try:
            return parse_number(text, decimal_comma=self.header.delimiter == ";")
        except InputError as error:
            raise self.error(f"{column}: {error.cause}") from None

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.header.path, self.line)


def read_header(path: Path, required: Sequence[str], spellings: Spellings | None = None) -> Header:
    """The first line that names every `required` column."""
    with _opened(path, required, spellings or {}, on_damage=lambda _: None) as (_, header):
        return header


def read_table(
    path: Path, required: Sequence[str], spellings: Spellings | None = None, on_damage: OnDamage = refuse
) -> Iterator[Row]:
    """The rows below the header, less blank rows, `#` comments and repeats of the header."""
    with _opened(path, required, spellings or {}, on_damage) as (lines, header):
        yield from rows_of(lines, header, on_damage)


def rows_of(lines: _Lines, header: Header, on_damage: OnDamage = refuse) -> Iterator[Row]:
    first_column, heading = header.key
    longest_heading = len(heading) + 8
    for number, cells in _split_rows(lines, header, on_damage):
        if len(cells) != header.width:
            if any(cell.strip(_PADDING) for cell in cells[header.width :]):
                cause = f"{len(cells)} cells, but the header has {header.width}; quote a cell that holds"
                on_damage(InputError(f"{cause} {header.delimiter!r}", header.path, number))
                continue
            cells += [""] * (header.width - len(cells))
        cell = cells[first_column]
        if len(cell) > longest_heading or cell[-1:].isdigit() or column_name(cell) != heading:
            yield Row(header, number, cells)


@contextmanager
def _opened(
    path: Path, required: Sequence[str], spellings: Spellings, on_damage: OnDamage
) -> Iterator[tuple[_Lines, Header]]:
    """The header and the lines below it. In a workbook, they are those of the one sheet that has such a header."""
    if not is_workbook(path):
        lines = read_lines(path, on_damage)
        yield lines, _find_header(path, lines, required, spellings, _DELIMITERS)
        return
    with open_sheets(path) as sheets:
        headers, refusals = {}, []
        for name, lines in sheets.items():
            try:
                headers[name] = _find_header(path, lines, required, spellings, "\t")
            except NoHeader as refusal:
                refusals.append(refusal)
        if len(headers) > 1:
            raise InputError(f"the sheets {' and '.join(map(repr, headers))} each hold such a table; keep one", path)
        if not headers:
            raise min(refusals, key=lambda each: len(each.cause), default=NoHeader("has no sheet", path))
        [(name, header)] = headers.items()
        yield sheets[name], header


def _find_header(path: Path, lines: _Lines, required: Sequence[str], spellings: Spellings, delimiters: str) -> Header:
    names = {column_name(other): name for name, others in spellings.items() for other in others}
    closest: list[str] = []
    for number, line in islice(lines, MAX_LINES_ABOVE_HEADER):
        for delimiter in sorted(delimiters, key=line.count, reverse=True):
            if len(cells := _split(line, delimiter) or []) > MAX_COLUMNS:
                raise NoHeader(f"more than the limit of {MAX_COLUMNS} columns", path, number)
            headings = list(map(column_name, cells))
            present = set(headings)
            # A column under its own name wins over one under another spelling.
            found = [name if (name := names.get(heading, heading)) not in present else heading for heading in headings]
            if set(required) <= set(found):
                if twice := [name for name in (*required, *spellings) if found.count(name) > 1]:
                    raise InputError(f"more than one column could be {twice[0]!r}", path, number)
                columns, key = {name: i for i, name in enumerate(found) if name}, found.index(required[0])
                return Header(path, number, delimiter, len(found), columns, (key, headings[key]))
            closest = max(closest, [name for name in required if name in found], key=len)
    missing = ", ".join(name for name in required if name not in closest)
    raise NoHeader(f"no header names the columns {', '.join(required)} (missing: {missing})", path)


def _split_rows(lines: _Lines, header: Header, on_damage: OnDamage) -> Iterator[tuple[int, list[str]]]:
    delimiter, blank = header.delimiter, _PADDING + header.delimiter + '"'
    source = lines
    waiting: list[tuple[int, str]] = []
    while item := waiting.pop(0) if waiting else next(source, None):
        number, line = item
        content = line.lstrip(blank)
        if not content or (content[0] == "#" and _is_comment(line.lstrip(_PADDING), number, header, on_damage)):
            continue
        cells = _split(line, delimiter)
        if cells is None:
            waiting += islice(source, MAX_LINES_IN_ROW - len(waiting))
            cells = _split_over_lines(line, waiting, header)
        if cells is None:
            on_damage(InputError("a quotation mark is not closed", header.path, number))
        else:
            yield number, cells


def _is_comment(line: str, number: int, header: Header, on_damage: OnDamage) -> bool:
    """A row that starts with `#DIV/0!` or `#7` is no comment, and must not drop out of the data unseen."""
    if numbered := _NUMBERED.match(line):
        cause = f"{numbered[0][:20]!r} could start a row or a comment; remove the # or put a space after it"
        on_damage(InputError(cause, header.path, number))
    return line.startswith("#") and not _SPREADSHEET_ERROR.match(line)


def _split_over_lines(line: str, following: list[tuple[int, str]], header: Header) -> list[str] | None:
    """A row with a line break in a quoted cell. The lines that it uses are taken from `following`."""
    for count in range(1, len(following) + 1):
        cells = _split("\n".join(chain([line], (text for _, text in following[:count]))), header.delimiter)
        if cells is not None and len(cells) == header.width:
            del following[:count]
            return cells
    return None


def _split(line: str, delimiter: str) -> list[str] | None:
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line.strip(" \ufeff")], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None

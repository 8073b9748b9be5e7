"""The sheets of an .xlsx workbook, each as the lines of text that a spreadsheet would save with tabs."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from gbas_ref.errors import InputError
from gbas_ref.files.compression import check_expansion

MAX_WORKBOOK_BYTES = 512 * 2**20
MAX_SHEETS = 100
MAX_SHEET_ROWS = 2**20

_ZIP_MARK, _OLD_OFFICE_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_INDEX = "xl/workbook.xml"
_SAVE_AGAIN = "save it as .xlsx, with no password, or as CSV"

Lines = Iterator[tuple[int, str]]


def is_workbook(path: Path) -> bool:
    """By its content, whatever its name. A spreadsheet of another kind is refused."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            head = file.read(100)
    except OSError:
        return False
    if head.startswith(_OLD_OFFICE_MARK) or (head.startswith(_ZIP_MARK) and b"opendocument" in head):
        raise InputError(f"a document of this kind cannot be read; {_SAVE_AGAIN}", path)
    if not head.startswith(_ZIP_MARK):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return _INDEX in archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return path.suffix.lower() in (".xlsx", ".xlsm")


@contextmanager
def open_sheets(path: Path) -> Iterator[dict[str, Lines]]:
    """Each sheet's rows, with their numbers, by the sheet's name."""
    with ExitStack() as stack:
        with _reading(path):
            is_calculated = _checked(path)
            sheets = _opened(path, stack, results=False).worksheets
        if not sheets:
            raise InputError("has no sheet that can be read; save it as an Excel Workbook, not Strict Open XML", path)
        if len(sheets) > MAX_SHEETS:
            raise InputError(f"more than the limit of {MAX_SHEETS} sheets", path)
        yield {sheet.title: _lines(path, sheet, _Results(path, sheet.title, stack, is_calculated)) for sheet in sheets}


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """openpyxl has no error of its own for a damaged file, and warns of features that hold no values."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"cannot be read as a workbook ({str(error)[:100]}); {_SAVE_AGAIN}", path) from None


def _checked(path: Path) -> bool:
    """Whether a spreadsheet has calculated its formulas, once its size is seen to be within the limits."""
    with zipfile.ZipFile(path) as archive:
        unpacked_bytes = sum(member.file_size for member in archive.infolist())
        check_expansion(path.stat().st_size, unpacked_bytes, path)
        if unpacked_bytes > MAX_WORKBOOK_BYTES:
            raise InputError(f"unpacks to more than the limit of {MAX_WORKBOOK_BYTES >> 20} MiB; save it as CSV", path)
        return not re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(_INDEX))


def _opened(path: Path, stack: ExitStack, results: bool) -> Any:
    from openpyxl import load_workbook  # It takes longer to import than most commands take to run.

    file = stack.enter_context(path.open("rb"))
    return stack.enter_context(closing(load_workbook(file, read_only=True, data_only=results, keep_links=False)))


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    # Some programs state too small a size for the sheet, which would hide its other rows.
    sheet.reset_dimensions()
    return enumerate(sheet.iter_rows(), start=1)


class _Results:
    """What a sheet's formulas gave. openpyxl reads either formulas or results, so these need a second reading."""

    def __init__(self, path: Path, title: str, stack: ExitStack, is_calculated: bool) -> None:
        self._path, self._title, self._stack, self._is_calculated = path, title, stack, is_calculated
        self._rows: Iterator[tuple[int, Any]] | None = None

    def put_into(self, number: int, cells: Any) -> list[Any]:
        """A formula that was never calculated stays, so that it is taken for neither a blank nor a zero."""
        self._rows = self._rows or _rows(_opened(self._path, self._stack, results=True)[self._title])
        results = next(row for each, row in self._rows if each == number)
        return [result if self._is_given(result) else cell for cell, result in zip(cells, results, strict=True)]

    def _is_given(self, result: Any) -> bool:
        if result.value is None:
            return bool(result.data_type == "str")
        return self._is_calculated or bool(result.value != 0)


def _lines(path: Path, sheet: Any, results: _Results) -> Lines:
    rows = _rows(sheet)
    while True:
        with _reading(path):
            number, cells = next(((number, row) for number, row in rows if row or number > MAX_SHEET_ROWS), (0, ()))
            if number > MAX_SHEET_ROWS:
                raise InputError(f"more than the limit of {MAX_SHEET_ROWS} rows in a sheet", path)
            if any(cell.data_type == "f" for cell in cells):
                cells = results.put_into(number, cells)
            line = "\t".join(_quoted(_text(cell)) for cell in cells)
        if not number:
            return
        yield number, line


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or cell.data_type == "f":
        return "" if value is None else "#UNCALCULATED!"
    if isinstance(value, str):
        return value
    shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "").lower()
    if isinstance(value, datetime) and value.time() == time() and "h" not in shown:
        value = value.date()
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="milliseconds")
    if isinstance(value, date | timedelta | bool):
        return str(value)
    # A cell that shows 7% holds 0.07, which must not pass for a percentage.
    return f"{100 * value:.15g}%" if "%" in shown else repr(value).removesuffix(".0")


def _quoted(text: str) -> str:
    text = re.sub(r"[\t\r\n]+", " ", text)
    return '"' + text.replace('"', '""') + '"' if '"' in text and not text.startswith("#") else text

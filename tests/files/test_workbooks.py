"""A workbook is read as its CSV would be."""

import csv
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
import xlsxwriter

from gbas_ref.analysis.evaluation.truth import read_truth
from gbas_ref.errors import InputError
from gbas_ref.files.tables import read_table
from gbas_ref.files.times import format_utc
from gbas_ref.recordings.reading import read_bursts
from tests.support import ROOT

EXAMPLE = ROOT / "examples/recording.csv"
ROWS = list(csv.reader(EXAMPLE.read_text().splitlines()))[:9]


def saved(folder, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path := folder / "table.xlsx")
    return path


def numbers(path):
    return [(row.line, row.number("a"), row.number("b")) for row in read_table(path, ["a", "b"])]


def test_a_recording_on_a_later_sheet_below_a_title(tmp_path):
    path = saved(tmp_path, notes=[["Recorded on the roof"]], log=[["Station log"], [], *ROWS])
    expected = [(burst.gps_ns, burst.ssid, burst.data, burst.line + 2) for burst in read_bursts(EXAMPLE)][:8]
    assert [(burst.gps_ns, burst.ssid, burst.data, burst.line) for burst in read_bursts(path)] == expected


@pytest.mark.parametrize(
    "rows",
    [
        [["time", "data"], [datetime(2026, 5, 1, 12, 0, 1, 125_000), ROWS[1][2]]],
        [["date", "time", "data"], [date(2026, 5, 1), time(12, 0, 1, 125_000), ROWS[1][2]]],
    ],
)
def test_a_spreadsheets_own_times_are_good_to_a_millisecond(rows, tmp_path):
    [burst] = read_bursts(saved(tmp_path, log=rows))
    assert (format_utc(burst.gps_ns), burst.resolution_ns) == ("2026-05-01T12:00:01.125000Z", 10**6)


def test_numbers_keep_their_digits_and_rows_their_numbers(tmp_path):
    rows = [[None, "A", "B", "note"], [None, 1.234, 1e-9, 'a "b",\nc'], [], ["# later"], [None, -3, "2,5"]]
    assert numbers(saved(tmp_path, data=rows)) == [(2, 1.234, 1e-9), (5, -3, 2.5)]


def test_a_trajectory(tmp_path):
    rows = [["time", "lat", "lon", "h"], *([datetime(2026, 5, 1, 12, 0, s), 45, 10, 100 + s] for s in range(3))]
    assert len(read_truth(str(saved(tmp_path, flight=rows))).time_s) == 3


def test_a_second_table_is_never_passed_over(tmp_path):
    with pytest.raises(InputError, match="the sheets 'first' and 'second' each hold such a table"):
        numbers(saved(tmp_path, first=[["a", "b"], [1, 2]], second=[["a", "b"], [9, 9]]))


def written(folder, write):
    with xlsxwriter.Workbook(path := folder / "table.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["a", "b"])
        sheet.write(1, 0, 0)
        write(book, sheet)
    return path


def test_a_formula_gives_its_result(tmp_path):
    assert numbers(written(tmp_path, lambda _, sheet: sheet.write_formula(1, 1, "=A2+2", None, 2))) == [(2, 0, 2)]


def test_a_formula_that_was_never_calculated_is_neither_blank_nor_zero(tmp_path):
    with pytest.raises(InputError, match=r"table\.xlsx:2: a: '#UNCALCULATED!'"):
        numbers(saved(tmp_path, data=[["a", "b"], ["=1+1", "=2+2"]]))
    with pytest.raises(InputError, match="b: '#UNCALCULATED!'"):
        numbers(written(tmp_path, lambda _, sheet: sheet.write_formula(1, 1, "=A2+2")))


def test_a_percentage_is_not_taken_for_its_hundredth(tmp_path):
    with pytest.raises(InputError, match="'7%' is not a number"):
        numbers(written(tmp_path, lambda book, sheet: sheet.write(1, 1, 0.07, book.add_format({"num_format": "0%"}))))


def test_files_that_cannot_be_read(tmp_path):
    path = saved(tmp_path, data=[["a", "b"], [1, 2]])
    whole = path.read_bytes()
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**23))
    for content, complaint in [
        (path.read_bytes(), "expands to more than the limit"),
        (whole[:900], "cannot be read as a workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "save it as .xlsx"),
    ]:
        path.write_bytes(content)
        with pytest.raises(InputError, match=complaint):
            numbers(path)


def test_strict_open_xml_is_not_taken_for_an_empty_workbook(tmp_path):
    with zipfile.ZipFile(saved(tmp_path, data=[["a", "b"], [1, 2]])) as usual:
        members = {name: usual.read(name) for name in usual.namelist()}
    names = b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/"
    with zipfile.ZipFile(path := tmp_path / "strict.xlsx", "w") as strict:
        for name, content in members.items():
            strict.writestr(name, content.replace(*names))
    with pytest.raises(InputError, match="not Strict Open XML"):
        numbers(path)

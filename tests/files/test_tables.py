import gzip

import pytest

from gbas_ref.errors import InputError
from gbas_ref.files.lines import MAX_LINE_CHARACTERS, read_lines
from gbas_ref.files.tables import parse_number, read_table

PLAIN = "name,error_m\nZürich,1.5\nb,-2\n"


def table(tmp_path, content, **options):
    path = tmp_path / "table.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read_table(path, ["name", "error_m"], {"name": ["site"]}, **options))


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        *(PLAIN.encode(encoding) for encoding in ("utf-16-be", "utf-32-le", "utf-32-be")),
        gzip.compress(PLAIN.encode("utf-16")),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        "sep=;\nSurvey, day 1;\n\nNAME;Error (m)\n;\nZürich;1,5\n\nb;−2;;\n",
        'Error m, Site, note\n"1,5", "Zürich","two\nlines"\n# comment\nError m, Site, note\n-2 , b',
    ],
)
def test_every_way_of_saving_gives_the_same_rows(tmp_path, content):
    assert [(row.text("name"), row.number("error_m")) for row in table(tmp_path, content)] == [
        ("Zürich", 1.5),
        ("b", -2),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header names"),
        ("name,error\n", "missing: error_m"),
        ("name,name,error_m\n", "table.csv:1: more than one"),
        ("name,error_m\n\na,1,5\n", "table.csv:3: 3 cells"),
        ('name,error_m\n"a,1\nb,2\n', "table.csv:2: a quotation mark"),
        ("name,error_m\n" + "x" * (MAX_LINE_CHARACTERS + 1), "table.csv:2: longer than"),
        (gzip.compress(PLAIN.encode())[:-10], "cannot be read"),
    ],
    ids=range(7),
)
def test_bad_tables_are_refused_with_the_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        table(tmp_path, content)


def test_damage_can_be_noted_and_hides_nothing(tmp_path):
    damage = []
    content = f'name,error_m\n"a,1\nb,2\n{"x" * 3 * MAX_LINE_CHARACTERS}\nc,3,4\nd,5\n'
    assert [row.line for row in table(tmp_path, content, on_damage=damage.append)] == [3, 6]
    assert len(damage) == 3


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="absent"):
        next(read_lines(tmp_path / "absent"))


@pytest.mark.parametrize(
    ("text", "number"), [("1e-9", 1e-9), ("0,125", 0.125), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1 234", 1234)]
)
def test_numbers(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "nan", "1e999", "1,234", "1_0", "1,2.3", "1 2"])
def test_what_is_not_clearly_a_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_a_point_beside_decimal_commas_may_mark_thousands(tmp_path):
    beside_comma, alone = table(tmp_path, "name;error_m;other\na;1.200;0,5\nb;1.200;5\n")
    assert alone.number("error_m") == 1.2
    with pytest.raises(InputError, match=r"csv:2: error_m: '1\.200' is ambiguous"):
        beside_comma.number("error_m")

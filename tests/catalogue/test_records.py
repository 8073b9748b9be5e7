import csv
import re

import pytest

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.locations import REQUIREMENTS_DIRECTORY
from conformance.catalogue.validation import check_markers
from gbas_ref.errors import InputError
from tests.support import judge, shared_file, verdicts

RECORD = """\
- id: X-1
  title: A title
  statement: A statement.
  level: shall
  applies_to: [GAEC C]
  verification: [test]
"""


def test_the_shipped_records_are_valid(catalogue):
    assert load_catalogue(directory=REQUIREMENTS_DIRECTORY).sha256 == catalogue.sha256
    check_markers(catalogue)


def test_every_clause_has_a_record_of_its_level(catalogue):
    rows = csv.DictReader(shared_file("standard/clauses.tsv").read_text().splitlines(), delimiter="\t")
    ours = {record.id: record.level for record in catalogue if record.level != "guidance"}
    assert ours == {row["id"]: row["level"] for row in rows}


def test_no_statement_copies_the_standard(catalogue):
    def runs(text, length=12):
        words = re.findall("[a-z]{2,}", text.lower())
        return {tuple(words[start : start + length]) for start in range(len(words) - length + 1)}

    standard = runs(shared_file("standard/sarps-2010.txt").read_text(encoding="utf-8"))
    assert [record.id for record in catalogue if runs(record.statement) & standard] == []


@pytest.mark.parametrize(
    ("text", "line", "complaint"),
    [
        (RECORD + RECORD, 7, r"duplicate identifier X-1, first used at .*records.yaml:1"),
        (RECORD + "  level: should\n", 7, "duplicate key 'level', first given on line 4"),
        (
            RECORD + "  implemented_by:\n    - gbas_ref.vdb.crc:absent\n",
            8,
            "gbas_ref.vdb.crc:absent, which does not exist",
        ),
        (RECORD + "  implemented_by: [absent.module:name]\n", 7, "does not exist"),
        (
            RECORD + "  tested_by: [conformance.suite.across_sections.test_listed_cases:test_absent]\n",
            7,
            "no test of the suite",
        ),
        (RECORD.replace("shall", "must"), 4, "'must' is not one of"),
        (RECORD.replace("GAEC C", "GAEC E"), 5, "'GAEC E' is not one of"),
        (RECORD + "  titel: x\n", 7, "unknown key"),
        (RECORD + "  when: {moon: true}\n", 7, "no condition 'moon'"),
        (RECORD + "  follows: [X-9]\n", 7, "X-9, which has no record"),
        (RECORD + "  follows: [X-2]\n" + RECORD.replace("X-1", "X-2") + "  follows: [X-1]\n", 1, "in a circle"),
        (RECORD + "  parameters:\n    time: {under: 3, unit: s}\n", 8, "unknown key"),
        (RECORD + "  parts:\n    a: {what: x, figures: [time]}\n", 8, "time is no limit"),
        (RECORD + "  cases:\n    - {name: a, operation: fly}\n", 8, "no operation 'fly'"),
        (RECORD + "  parameters: !!python/object/apply:os.getcwd []\n", 7, "is not allowed"),
        ("id: X-1\n", 1, "should be a list"),
        ("- id: [\n", 2, "expected"),
    ],
)
def test_a_bad_record_is_named_with_its_file_and_line(text, line, complaint, tmp_path):
    (tmp_path / "records.yaml").write_text(text)
    with pytest.raises(InputError, match=rf"records.yaml:{line}: .*{complaint}"):
        load_catalogue(directory=tmp_path)


def test_a_test_that_names_no_record_is_an_error(catalogue):
    without = Catalogue("", (record for record in catalogue if record.id != "B-3.6.5.7"), {})
    with pytest.raises(InputError, match=r"channels.py:\d+: the test names B-3.6.5.7, which has no record"):
        check_markers(without)


@pytest.mark.parametrize(("channel", "verdict"), [(20412, "pass"), (20413, "fail")])
def test_a_new_case_needs_no_python(channel, verdict, tmp_path):
    given = "input: {frequency_mhz: 108.025, selector: 1}"
    case = f"{{name: a, operation: channel_number, {given}, expected: {{channel: {channel}}}"
    (tmp_path / "records.yaml").write_text(f"{RECORD}  cases:\n    - {case}, source: Table D-6}}\n")
    assert verdicts(judge("--requirements", tmp_path, "--class", "GAEC C")) == {"X-1": verdict}


def test_a_record_can_borrow_a_test_and_a_broken_one_is_bad_input(tmp_path):
    borrowing = (
        RECORD + "  tested_by: [conformance.suite.b_3_6_5_protocols.test_b_3_6_5_5_multipliers:test_k_multipliers]\n"
    )
    (tmp_path / "records.yaml").write_text(borrowing + "  parameters: {k_ffmd: {4: 5.9}, k_md: {4: 2.878}}\n")
    assert verdicts(judge("--requirements", tmp_path, "--class", "GAEC C")) == {"X-1": "fail"}
    (tmp_path / "records.yaml").write_text(borrowing)
    with pytest.raises(InputError, match=r"records.yaml:1: the cases of X-1 cannot be built .*k_ffmd"):
        judge("--requirements", tmp_path, "--class", "GAEC C")

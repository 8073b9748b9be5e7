from pathlib import Path

import pytest

RECORDS = """\
- id: X-1
  title: A title
  statement: A statement.
  level: shall
  applies_to: [GAEC C, GAEC D]
  verification: [analysis]
  parameters: {time: {at_most: 3, unit: s}, count: 4}
"""


@pytest.fixture
def check(gbas):
    def checked(text, *arguments):
        Path("records/all.yaml").write_text(text)
        return gbas("fingerprint", "--requirements", "records", *arguments)

    Path("records").mkdir()
    assert checked(RECORDS).status == 1
    assert checked(RECORDS, "--accept").status == 0
    return checked


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("at_most: 3", "at_most: 3.1"),
        ("at_most", "below"),
        ("4", "5"),
        ("shall", "should"),
        ("A statement", "Another"),
        (", GAEC D", ""),
    ],
)
def test_a_changed_record_fails_until_it_is_accepted(old, new, check):
    finished = check(RECORDS.replace(old, new))
    assert (finished.status, "changed X-1" in finished.out, "--accept" in finished.out) == (1, True, True)
    assert [check(RECORDS.replace(old, new), *each).status for each in (["--accept"], [])] == [0, 0]


@pytest.mark.parametrize(
    ("old", "new"),
    [("A title", "Another"), ("3", "3.0"), ("GAEC C, GAEC D", "GAEC D, GAEC C"), ("A statement", "A\n    statement")],
)
def test_layout_and_titles_are_no_change(old, new, check):
    assert check(RECORDS.replace(old, new)).status == 0


def test_records_that_come_and_go_and_amendments_count(check):
    assert check(RECORDS.replace("X-1", "X-2")).out.startswith("removed X-1 (baseline-2010)\nadded   X-2")
    Path("records/amendments").mkdir()
    Path("records/amendments/next.yaml").write_text("change: {X-1: {parameters.time: 2}}")
    assert check(RECORDS).out.startswith("changed X-1 (next)")


def test_a_damaged_file_is_bad_input(check):
    Path("records/fingerprints.json").write_text("<<<<<<< HEAD")
    assert check(RECORDS).status == 2

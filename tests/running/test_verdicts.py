import pytest

from conformance.running.results import exit_status
from conformance.running.verdicts import all_of, any_of
from tests.support import judge, verdicts


@pytest.mark.parametrize(
    ("given", "when_all_are_needed", "when_one_is_enough"),
    [
        ([], "not-tested", "not-tested"),
        (["pass", "pass"], "pass", "pass"),
        (["pass", "not-tested"], "partial", "pass"),
        (["pass", "declared"], "declared", "pass"),
        (["partial", "declared"], "partial", "declared"),
        (["partial", "partial"], "partial", "partial"),
        (["declared", "error"], "error", "error"),
        (["pass", "error", "fail"], "fail", "fail"),
    ],
)
def test_how_verdicts_combine(given, when_all_are_needed, when_one_is_enough):
    assert (all_of(given), any_of(given)) == (when_all_are_needed, when_one_is_enough)


def record(number, level="shall", channel=None, follows=None):
    text = f"- {{id: X-{number}, title: T, statement: S, level: {level}, applies_to: [GAEC C], verification: [test]"
    if channel:
        case = "name: a, operation: channel_number, input: {frequency_mhz: 108.025, selector: 0}, source: Table D-6"
        text += f", cases: [{{{case}, expected: {{channel: {channel}}}}}]"
    return text + (f", follows: [{follows}]}}\n" if follows else "}\n")


@pytest.mark.parametrize(
    ("second", "pointer", "overall", "statuses"),
    [
        (record("1.2", channel=20001), "pass", "conforms", (0, 0)),
        (record("1.2", "should", channel=1), "pass", "conforms", (0, 0)),
        (record("1.2"), "partial", "incomplete", (0, 1)),
        (record("1.2", channel=1), "fail", "fails", (1, 1)),
    ],
)
def test_a_class_and_a_pointer_take_their_verdicts_from_the_requirements(second, pointer, overall, statuses, tmp_path):
    (tmp_path / "records.yaml").write_text(record("1.1", channel=20001) + second + record("2", follows="X-1"))
    results = judge("--requirements", tmp_path, "--class", "GAEC C")
    assert (verdicts(results)["X-2"], results["classes"]["GAEC C"]["verdict"]) == (pointer, overall)
    assert (exit_status(results), exit_status(results, require_complete=True)) == statuses


def test_narrowing_never_passes_what_was_left_out():
    results = judge("--class", "GAEC C", "--clause", "B-3.6.5.5.1.3", "--case", "4-reference-receivers")
    assert (verdicts(results)["B-3.6.5.5.1.3"], verdicts(results)["B-3.6.5.7"]) == ("partial", "not-tested")

"""`--baseline` and `--known-failures`."""

import copy
import json
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

import pytest

from conformance.gating.expectations import Expectations
from gbas_ref.errors import InputError
from tests.support import ROOT, judge, python_command, verdicts

K = "B-3.6.5.5.1.3"
FAULTY = ("--adapter", python_command(ROOT / "examples/faulty_adapter.py"), "--clause", K)
EXAMPLE = ROOT / "examples/known-failures.yaml"


@pytest.fixture(scope="module")
def good():
    return judge("--class", "GAEC C", "--class", "GAEC D", "--clause", K, "--clause", "B-3.6.5.7")


@pytest.fixture(scope="module")
def faulty():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(ROOT))
        return judge(*FAULTY, "--clause", "B-3.6.5.7")


@pytest.fixture
def decide(tmp_path, catalogue):
    def decision(results, baseline=None, known=None, **options):
        given = {"cases": None, "classes": None, "require_complete": False, "baseline": None, "known_failures": None}
        if baseline:
            given["baseline"] = tmp_path / "results.json"
            given["baseline"].write_text(json.dumps(baseline))
        if known:
            given["known_failures"] = tmp_path / "known.yaml"
            given["known_failures"].write_text(known)
        decided = Expectations(Namespace(**given | options), catalogue).decide(results)
        return decided.status, "\n".join(line.text for line in decided.lines)

    return decision


def listed(*entries):
    return "failures:\n" + "".join(f"  - {{reason: Why, {entry}}}\n" for entry in entries)


def with_verdict(results, clause, verdict):
    changed = copy.deepcopy(results)
    changed["classes"]["GAEC C"]["clauses"][clause] = {"verdict": verdict}
    return changed


def test_a_known_failure_turns_ci_green_and_keeps_its_verdict(gbas):
    finished = gbas("run", *FAULTY, "--known-failures", EXAMPLE, "--out", "out")
    results = json.loads(Path("out/results.json").read_text())
    assert (finished.status, verdicts(results)[K], results["classes"]["GAEC C"]["verdict"]) == (0, "fail", "fails")
    assert f"Known failure: {K}. K_ffmd for three receivers was mistyped" in finished.out
    assert any("mistyped" in note for note in results["notes"])


def test_plain_pytest_takes_known_failures():
    command = [sys.executable, "-m", "pytest", "conformance", "-pno:cacheprovider", *FAULTY]
    finished = subprocess.run([*command, f"--known-failures={EXAMPLE}"], cwd=ROOT, capture_output=True, text=True)
    assert (finished.returncode, "Known failure" in finished.stdout) == (0, True)


@pytest.mark.parametrize(
    ("entries", "status", "said"),
    [
        ([], 1, ""),
        ([f"clause: {K[2:]}"], 0, "Known failure"),
        ([f"clause: {K}, cases: [4-reference-receivers]"], 1, "no case named 4-reference-receivers fails"),
        ([f"clause: {K}, class: GAEC D"], 1, "GAEC D is not among the subject's classes"),
        ([f"clause: {K}", "clause: B-3.6.5.7"], 1, "known.yaml:3 lists B-3.6.5.7 as a known failure, but its verdict"),
        ([f"clause: {K}", "clause: B-3.6.5.4"], 0, "outside this run: B-3.6.5.4"),
    ],
)
def test_what_known_failures_excuse(entries, status, said, faulty, decide):
    decided = decide(faulty, known=listed(*entries))
    assert (decided[0], said in decided[1]) == (status, True)


def test_an_entry_that_passes_is_an_error(good, decide):
    status, said = decide(good, known=listed(f"clause: {K}"))
    assert (status, "its verdict is pass for GAEC C, GAEC D" in said) == (1, True)


def test_a_known_failure_excuses_what_follows_it_but_no_gap(good, faulty, decide):
    complete = copy.deepcopy(faulty)
    clauses = complete["classes"]["GAEC C"]["clauses"]
    clauses |= {key: {"verdict": "pass"} for key in clauses if key != K}
    clauses["B-3.6.1.2"] = {"verdict": "fail", "caused_by": [K]}
    assert decide(complete, known=listed(f"clause: {K}"), require_complete=True)[0] == 0
    assert decide(faulty, known=listed(f"clause: {K}"), require_complete=True)[0] == 1


@pytest.mark.parametrize(
    ("text", "line", "complaint"),
    [
        (f"failures:\n  - clause: {K}\n", 2, "'reason' is a required property"),
        (f"failures:\n  - clause: {K}\n    reason: ' '\n", 3, "needs its reason"),
        (listed("clause: B-3.6.5.99"), 2, "has no clause"),
        (listed("clause: B-3.6.8"), 2, "is a section"),
        (listed("clause: B-3.6.1.2"), 2, "list those"),
        (listed(f"clause: {K}, class: GAEC E"), 2, "no class"),
        ("format: 2\n", 1, "needs a later version"),
        (f"- {K}\n", 1, "under `failures:`"),
    ],
)
def test_a_bad_file_of_known_failures_is_named_with_its_line(text, line, complaint, good, decide):
    with pytest.raises(InputError, match=f"known.yaml:{line}: .*{complaint}"):
        decide(good, known=text)


@pytest.mark.parametrize("verdict", ["declared", "partial", "not-tested", "not-applicable", "fail", "error"])
def test_anything_less_than_before_is_a_regression(verdict, good, decide):
    worse = with_verdict(good, K, verdict)
    assert decide(worse, baseline=good) == (1, f"Regression: {K}: pass → {verdict} (GAEC C).")
    assert decide(good, baseline=worse)[0] == 0


def test_a_lost_class_is_a_regression_unless_it_was_left_out(good, decide):
    fewer = {**good, "classes": {"GAEC C": good["classes"]["GAEC C"]}}
    assert decide(fewer, baseline=good)[0] == 1
    assert decide(fewer, baseline=good, classes=["GAEC C"])[0] == 0


def test_a_baseline_of_other_classes_guards_nothing(good, decide):
    other = {**good, "classes": {"FAST A": good["classes"]["GAEC C"]}}
    status, said = decide(good, baseline=other, classes=["GAEC C", "GAEC D"])
    assert (status, "guards nothing" in said) == (1, True)


def test_a_baseline_excuses_no_failure_but_a_known_failure_excuses_its_regression(good, faulty, decide):
    before = with_verdict(good, "B-3.6.5.7", "not-tested")
    assert decide(faulty, baseline=faulty)[0] == 1
    assert decide(faulty, baseline=before, known=listed(f"clause: {K}"), classes=["GAEC C"])[0] == 0


def test_the_baseline_is_read_before_the_run_replaces_it(gbas):
    narrowed = ("--class", "GAEC C", "--clause", K, "--out", "out")
    gbas("run", *narrowed)
    finished = gbas("run", *narrowed, *FAULTY, "--baseline", "out")
    assert (finished.status, f"Regression: {K}: pass → fail" in finished.out) == (1, True)

"""What users stored with a release still opens. The files in 6e4b959/ come from that commit, and never change."""

import json
import tarfile
from pathlib import Path

import pytest

from conformance.catalogue.content import fingerprint
from conformance.catalogue.loading import load_catalogue
from conformance.gating.fingerprints import read_fingerprints
from conformance.reporting.tracing.changes import changes_since
from conformance.running.results import read_results
from tests.support import ROOT, judge, python_command, verdicts, with_verdict

RELEASE = Path(__file__).with_name("6e4b959")
FAULTY_RUN = (
    *("run", "--adapter", python_command(ROOT / "examples/faulty_adapter.py"), "--class", "GAEC C"),
    *("--clause", "B-3.6.5.5.1.3", "--clause", "B-3.6.5.6.1"),
)


@pytest.fixture
def unpack(gbas):
    """Into the empty folder that `gbas` runs in."""

    def unpacked(name):
        with tarfile.open(RELEASE / f"{name}.tar.xz") as archive:
            archive.extractall(filter="data")

    return unpacked


def test_results_give_a_report_and_serve_as_a_baseline(gbas, unpack):
    unpack("output-folder")
    assert with_verdict(read_results(Path("run/results.json")), "fail") == {"B-3.6.5.5.1.3"}
    assert gbas("report", "run/results.json", "--out", "again.html").status == 0
    assert "3-reference-receivers" in Path("again.html").read_text(encoding="utf-8")
    known = RELEASE / "known-failures.yaml"
    finished = gbas(*FAULTY_RUN, "--baseline", "run/results.json", "--known-failures", known)
    assert (finished.status, "No regression" in finished.out, "Known failure:" in finished.out) == (0, True, True)


def test_results_are_traced_and_only_the_changed_clauses_are_marked(gbas, unpack):
    def marked(*arguments):
        assert gbas("trace", "--results", "run/results.json", "--format=json", "--out=trace", *arguments).status == 0
        traced = json.loads(Path("trace/trace.json").read_text(encoding="utf-8"))["clauses"]
        standings = {clause["id"]: clause["classes"]["GAEC C"] for clause in traced}
        assert standings["B-3.6.5.5.1.3"]["verdict"] == "fail"
        return {key for key, each in standings.items() if any(gap["kind"] == "changed since" for gap in each["gaps"])}

    unpack("output-folder")
    unpack("requirements")
    then = read_fingerprints(Path("requirements/fingerprints.json"))["baseline-2010"]
    changed = {record.id for record in load_catalogue() if then.get(record.id) != fingerprint(record)}
    followers = {record.id for record in load_catalogue() if any(part.follows for part in record.parts.values())}
    assert marked() <= changed | followers
    assert marked("--requirements", "requirements") == set()
    [file] = [path for path in Path("requirements").glob("*.yaml") if "5.847" in path.read_text(encoding="utf-8")]
    file.write_text(file.read_text(encoding="utf-8").replace("5.847", "5.9"), encoding="utf-8")
    assert marked("--requirements", "requirements") - followers == {"B-3.6.5.5.1.3"}


@pytest.mark.parametrize(
    ("options", "covered", "others_too"),
    [
        ("--edition mine.yaml", "B-3.6.5.7, B-3.6.5.1", False),
        ("--edition mine.yaml", "B-3.6.5.1 and 2 more", True),
        ("--edition mine.yaml --requirements mine", "B-3.6.5.1", True),
        ("--requirements mine", None, True),
    ],
)
def test_a_verdict_by_a_users_record_is_not_taken_for_one_by_ours(unpack, catalogue, options, covered, others_too):
    """The user's looser limit has since been taken back, so that the record is again the shipped one."""
    unpack("output-folder")
    results = read_results(Path("run/results.json"))
    assert not {"B-3.6.5.7", "B-3.6.3.1.1"} & changes_since(results, catalogue).changed
    notes = [f"mine covers only {covered}; every other clause is as in baseline-2010."] if covered else []
    own = results | {"catalogue_sha256": "0" * 64, "command": f"gbas run {options}", "notes": notes}
    changed = changes_since(own, catalogue).changed
    assert ("B-3.6.5.7" in changed, "B-3.6.3.1.1" in changed) == (True, others_too)


def test_an_output_folder_is_still_ours_to_replace(gbas, unpack):
    unpack("output-folder")
    Path("run/notes.txt").write_text("mine")
    assert gbas("run", "--class", "GAEC B", "--clause", "B-3.6.5.7", "--out", "run").status == 0
    assert sorted(path.name for path in Path("run").glob("*.md")) == ["GAEC-B.md"]
    assert Path("run/notes.txt").read_text() == "mine"


def test_answers_are_judged():
    results = judge("--answers", RELEASE / "answers.jsonl", "--class", "GAEC C/G1", "--clause", "B-3.6.5.6")
    assert {"pass"} <= {case["outcome"] for case in results["cases"].values()} <= {"pass", "not-tested"}


@pytest.mark.parametrize(
    ("file", "clause"),
    [
        ("evidence/station.yaml", "B-3.6.7.1.2.1.1"),
        ("evidence/receiver.yaml", "B-3.6.8.2.1"),
        (RELEASE / "availability-evidence.yaml", "3.7.2.4.1"),
        (RELEASE / "budget-evidence.yaml", "B-3.6.7.1.3.2"),
    ],
    ids=lambda value: Path(value).name,
)
def test_evidence_is_judged(unpack, file, clause):
    unpack("evidence")
    results = judge("--evidence", file, "--clause", clause)
    shown = {
        verdict for name in results["classes"] for key, verdict in verdicts(results, name).items() if clause in key
    }
    assert shown & {"pass", "declared", "partial"}
    assert not with_verdict(results, "error")


def test_records_amendments_and_fingerprints_open(gbas, unpack):
    unpack("requirements")
    assert gbas("fingerprint", "--requirements", "requirements").status == 0
    assert load_catalogue(str(RELEASE / "draft-amendment.yaml"))["B-3.6.5.5.1.3"].parameters["k_ffmd"][4] == 5.9
    own_copy = load_catalogue("requirements/amendments/eig-limit.yaml")
    assert own_copy["B-3.6.7.3.4"].tested_by == load_catalogue("eig-limit")["B-3.6.7.3.4"].tested_by


def test_a_run_by_the_released_records_has_no_failure(unpack):
    unpack("requirements")
    results = judge("--requirements", "requirements", "--class", "FAST D", "--class", "GAEC D")
    assert (with_verdict(results, "fail", "error"), len(with_verdict(results, "pass")) > 50) == (set(), True)


@pytest.mark.parametrize("file", sorted(RELEASE.glob("studies/*")), ids=lambda path: path.stem)
def test_a_study_runs(gbas, file):
    figures = json.loads(gbas("availability", file, "--json").out)
    assert 0.9 < figures["availability"] <= 1


@pytest.mark.parametrize("file", sorted(RELEASE.glob("budgets/*")), ids=lambda path: path.stem)
def test_a_budget_runs(gbas, file):
    assert gbas("budget", file, "--out", "out").status == 0
    assert Path("out/report.html").exists()

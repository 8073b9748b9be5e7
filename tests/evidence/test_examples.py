"""The complete examples, the template, and the way from every "shall" to a verdict."""

import hashlib
import math
import re
import shutil

from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.targets import parse_target
from conformance.core.scopes import CLASSES
from conformance.running.results import exit_status
from conformance.subjects.evidence.claims import load_evidence
from conformance.subjects.evidence.writing import claim, evidence_text
from conformance.subjects.reference import Reference
from tests.faults.evidence import FAILED_ELSEWHERE, FAULTY_EVIDENCE
from tests.support import ROOT, judge, verdicts, with_verdict

EXAMPLES = ROOT / "examples/evidence"


def both_files(folder):
    return ["--evidence", folder / "station.yaml", "--evidence", folder / "receiver.yaml"]


def test_the_examples_conform_alone_and_every_file_is_hashed():
    results = judge(*both_files(EXAMPLES))
    assert with_verdict(results, "partial", "pass") == set()
    assert (list(results["classes"]), results["notes"]) == (["FAST D", "GAEC D"], [])
    assert exit_status(results, require_complete=True) == 0
    hashes = {each["path"]: each["sha256"] for each in results["subject"][0]["files"]}
    used = [path for path in EXAMPLES.iterdir() if path.name != "eig-continuity.yaml"]
    assert hashes == {str(path): hashlib.sha256(path.read_bytes()).hexdigest() for path in used}


def test_the_examples_complete_what_the_reference_leaves_partial():
    clauses = ["B-3.6.7.1.1.1", "B-3.6.8.2.1.1"]
    options = ["--class=FAST D", "--class=GAEC D", *(f"--clause={each}" for each in clauses)]
    assert with_verdict(judge(*options, *both_files(EXAMPLES), given=[Reference()]), "declared") == set(clauses)


def test_the_station_conforms_beside_the_example_recording():
    results = judge("--evidence", EXAMPLES / "station.yaml", "--recording", ROOT / "examples/recording.csv")
    assert exit_status(results, require_complete=True) == 0
    assert with_verdict(results, "pass")


def test_each_change_fails_its_clause(tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "faulty")
    for _, name, change in FAULTY_EVIDENCE:
        path = folder / name
        path.write_text(change(path.read_text(encoding="utf-8") if path.exists() else ""), encoding="utf-8")
    results = judge(*both_files(folder), *(f"--clause={each}" for each in FAILED_ELSEWHERE))
    assert with_verdict(results, "fail") == FAILED_ELSEWHERE


def just_within(limit):
    direction = {"below": -math.inf, "above": math.inf}.get(limit.relation, limit.value)
    return math.nextafter(limit.value, direction), limit.unit


def complete_evidence(catalogue, class_name, path):
    """With every condition that the class leaves open still open, so that all their clauses apply."""
    claims = [
        claim(
            record.id,
            part=part.name,
            document="Report 1",
            figures={name: just_within(record.limits[name]) for name in part.figures},
        )
        for record in catalogue
        for part in record.parts_for(parse_target(class_name))
        if record.level == "shall" and not part.follows
    ]
    path.write_text(evidence_text(claims, name="Fictional", classes=[class_name]), encoding="utf-8")
    return f"--evidence={path}"


def test_every_shall_of_every_class_can_be_declared(catalogue, tmp_path):
    results = judge(*(complete_evidence(catalogue, name, tmp_path / f"{name}.yaml") for name in CLASSES))
    assert {name: each["verdict"] for name, each in results["classes"].items()} == dict.fromkeys(CLASSES, "conforms")


def test_so_can_the_amended_gradient_clause(tmp_path):
    option = complete_evidence(load_catalogue("eig-exception"), "FAST D", tmp_path / "evidence.yaml")
    assert verdicts(judge(option, "--edition=eig-exception", "--clause=B-3.6.7.3.4"))["B-3.6.7.3.4"] == "declared"


def test_a_template_holds_just_what_is_lacking(gbas, tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "evidence")
    text = (folder / "receiver.yaml").read_text(encoding="utf-8")
    (folder / "receiver.yaml").write_text(re.sub(r"  - clause: B-3.6.8.2.2.2\n(    .*\n)+", "", text), encoding="utf-8")
    assert gbas("evidence", "--evidence", folder / "receiver.yaml", "--out", "rest.yaml").status == 0
    assert [each.clause for each in load_evidence(tmp_path / "rest.yaml").claims] == ["B-3.6.8.2.2.2"]

    filled = (tmp_path / "rest.yaml").read_text(encoding="utf-8")
    filled = filled.replace("  document:", "  document: Report 1").replace("value: null", "value: 500")
    (tmp_path / "rest.yaml").write_text(filled, encoding="utf-8")
    assert gbas("evidence", "--class", "GAEC D", "--out", "rest.yaml").status == 2
    assert (tmp_path / "rest.yaml").read_text(encoding="utf-8") == filled
    assert with_verdict(judge("--evidence=rest.yaml", "--clause=B-3.6.8.2.2.2"), "declared") == {"B-3.6.8.2.2.2"}


def test_an_unfilled_template_shows_nothing(gbas, tmp_path):
    finished = gbas("evidence", "--class", "GAEC C", "--condition", "positioning=no")
    (tmp_path / "blank.yaml").write_text(finished.out, encoding="utf-8")
    file = load_evidence(tmp_path / "blank.yaml")
    # The reference would pass this clause, and says nothing of the user's receiver.
    assert "B-3.6.5.5.1.3" in [each.clause for each in file.claims]
    assert file.conditions == {"positioning": False}
    assert all(each.is_blank for each in file.claims)
    results = judge("--evidence", "blank.yaml", "--clause=B-3.6.8.2")
    assert with_verdict(results, "pass", "declared", "partial", "fail", "error") == set()

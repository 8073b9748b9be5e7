import csv
import json
import re
from pathlib import Path

import openpyxl
import pytest
import reqif
import xmlschema
from reqif.parser import ReqIFParser

from conformance.cli.main import main
from conformance.core.scopes import CLASSES
from tests.support import judge

K = "B-3.6.5.5.1.3"
K_TEST = "conformance.suite.b_3_6_5_protocols.test_b_3_6_5_5_multipliers:test_k_multipliers"
K_CODE = "gbas_ref.protocols.protection_levels:k_multipliers"
RECORDS = f"""\
- id: X-1
  title: "=HYPERLINK(1)"
  statement: "@SUM(1) <script>alert(1)</script> | a & b \\e[2J"
  level: shall
  applies_to: [GAEC C, GAEC D]
  verification: [test]
  implemented_by: [{K_CODE}]
  tested_by: [{K_TEST}]
  parameters: {{k_ffmd: {{3: 5.81, 4: 5.9}}, k_md: {{3: 2.898, 4: 2.878}}}}
- {{id: X-2, title: "<r>x</r>", statement: S, level: shall, applies_to: [GAEC C], verification: [test]}}
- {{id: X-3, title: T, statement: S, level: should, applies_to: [FAST D], verification: [inspection]}}
- {{id: X-4, title: T, statement: S, level: shall, applies_to: [FAST D], verification: [analysis],
   parameters: {{time: {{at_most: 3, unit: s}}}}}}
- {{id: X-5, title: T, statement: S, level: shall, applies_to: [GAEC C], verification: [test], tested_by: [{K_TEST}]}}
"""


def clauses(folder):
    return {each["id"]: each for each in json.loads(Path(folder, "trace.json").read_text())["clauses"]}


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shipped")
    assert main(["trace", "--out", str(folder)]) == 0
    return folder


@pytest.fixture
def trace(gbas):
    Path("records").mkdir()
    Path("records/all.yaml").write_text(RECORDS)
    return lambda *arguments: gbas("trace", "--requirements", "records", "--out", "out", *arguments)


@pytest.fixture
def results(trace):
    Path("records/all.yaml").write_text(RECORDS.rpartition("- {id: X-5")[0])
    Path("results.json").write_text(json.dumps(judge("--requirements", "records", "--class", "GAEC C")))
    return "results.json"


def test_every_clause_is_traced_in_each_of_its_classes(shipped, catalogue):
    traced = clauses(shipped)
    rows = list(csv.DictReader((shipped / "trace.csv").read_text(encoding="utf-8-sig").splitlines(keepends=True)))
    assert list(traced) == [record.id for record in catalogue]
    for name in CLASSES:
        matrix = (shipped / f"matrix-{name.replace(' ', '-')}.md").read_text(encoding="utf-8")
        wanted = [key for key, each in traced.items() if name in each["classes"]]
        assert re.findall(r"^\| ([\dBD]\S+) \|", matrix, re.MULTILINE) == wanted
        assert [row["clause"] for row in rows if row["class"] == name] == wanted
    assert list(traced[K]["classes"]) == ["GAEC A", "GAEC B", "GAEC C", "GAEC D"]
    assert (traced[K]["code"], traced[K]["classes"]["GAEC D"]["tests"][K_TEST]) == ([K_CODE], 4)


def test_a_link_is_never_a_verdict(shipped):
    assert {each["verdict"] for clause in clauses(shipped).values() for each in clause["classes"].values()} == {None}
    assert "Verified: nothing" in (shipped / "matrix-GAEC-D.md").read_text(encoding="utf-8")


def test_a_receiver_is_not_linked_to_the_checks_of_a_recording(shipped):
    tests = {name: str(each["tests"]) for name, each in clauses(shipped)["B-3.6.4.3"]["classes"].items()}
    assert ("recorded" in tests["FAST D"], "recorded" in tests["GAEC D"]) == (True, False)


def test_it_reads_backwards(shipped):
    links = {each["name"]: each for each in json.loads((shipped / "trace.json").read_text())["backwards"]}
    assert (links[K_CODE]["clauses"], links[K_TEST]["clauses"]) == ([K], [K])
    assert links["gbas_ref.protocols.residual_gradient"]["gap"] == "No clause links to this module."
    assert (
        links["conformance.suite.b_3_6_7_ground_subsystem.test_b_3_6_7_3_4_e_ig:test_e_ig"]["gap"]
        == "No clause here links to it."
    )


def test_the_page_filters_offline(shipped, open_page):
    page = open_page(shipped / "trace.html")
    form = page.locator("form[data-filters=matrix]")
    form.locator("[name=class]").select_option("GAEC D")
    form.locator("[name=search]").fill("K multipliers for approach")
    assert [K in text for text in page.locator("#matrix tbody tr:visible").all_inner_texts()] == [True]
    form.locator("[name=gaps]").check()
    assert page.locator("#matrix tbody tr:visible").count() == 0


def test_gaps_are_listed(trace):
    assert trace("--format", "json").status == 0
    found = {
        key: (each["linked_to"], [gap["kind"] for gap in each["gaps"]])
        for key, clause in clauses("out").items()
        for each in clause["classes"].values()
    }
    assert found == {
        "X-1": (["test"], []),
        "X-2": (["nothing"], ["no test"]),
        "X-3": (["nothing"], ["declaration only"]),
        "X-4": (["limits"], []),
        "X-5": (["nothing"], ["no test", "no cases"]),
    }


def test_results_give_verdicts_to_their_own_class_only(trace, results):
    finished = trace("--results", results, "--class", "GAEC C", "--class", "GAEC D")
    traced = clauses("out")["X-1"]
    assert {name: each["verdict"] for name, each in traced["classes"].items()} == {"GAEC C": "fail", "GAEC D": None}
    assert [case["outcomes"]["GAEC C"] for case in traced["cases"]] == ["pass", "fail"]
    assert "k_ffmd is 5.847, should be 5.9" in Path("out/matrix-GAEC-C.md").read_text(encoding="utf-8")
    assert "say nothing of any product" in finished.out


def test_results_of_another_edition_or_class_are_refused(trace, results):
    Path("draft.yaml").write_text("withdraw: [X-3]")
    assert "was judged under baseline-2010, not draft" in trace("--results", results, "--edition", "draft.yaml").err
    assert "has no results for FAST D" in trace("--results", results, "--class", "FAST D").err


def test_a_verdict_on_a_record_that_has_changed_is_kept_and_marked(trace, results):
    records = Path("records/all.yaml")
    added = (
        "- {id: X-6, title: T, statement: S, level: shall, applies_to: [GAEC C], verification: [test], follows: [X-4]}"
    )
    records.write_text(f"{records.read_text().replace('5.9', '5.847')}\n{added}\n")
    finished = trace("--results", results)
    standings = {key: each["classes"]["GAEC C"] for key, each in clauses("out").items() if "GAEC C" in each["classes"]}
    marked = {key: each["verdict"] for key, each in standings.items() if "changed since" in str(each["gaps"][:1])}
    assert (finished.status, marked) == (0, {"X-1": "fail", "X-6": "not-tested"})
    assert "2 of these clauses changed since" in " ".join(finished.out.split())
    for name in ("matrix-GAEC-C.md", "trace.csv", "trace.reqif"):
        assert "fail (changed since)" in Path("out", name).read_text(encoding="utf-8")


def test_a_records_text_stays_text(trace, open_page):
    trace()
    [row, *_] = csv.DictReader(Path("out/trace.csv").read_text(encoding="utf-8-sig").splitlines(keepends=True))
    assert (row["title"], row["statement"][:8]) == ("'=HYPERLINK(1)", "'@SUM(1)")
    sheet = openpyxl.load_workbook("out/trace.xlsx")["Matrix"]
    assert (sheet["B2"].value, sheet["B2"].data_type, sheet["B3"].value.strip()) == ("=HYPERLINK(1)", "s", "<r>x</r>")
    assert r"\<script\>alert(1)\</script\> \| a \& b" in Path("out/matrix-GAEC-C.md").read_text(encoding="utf-8")
    assert "<script>alert(1)</script>" in open_page(Path("out/trace.html")).inner_text("#matrix")


def test_reqif_is_valid_and_its_identifiers_are_stable(trace):
    def identifiers():
        return set(re.findall('IDENTIFIER="(.*?)"', Path("out/trace.reqif").read_text(encoding="utf-8")))

    trace("--format", "reqif")
    xmlschema.XMLSchema(Path(reqif.__file__).parent / "reqif_schema/reqif.xsd", allow="local").validate(
        "out/trace.reqif"
    )
    content = ReqIFParser.parse("out/trace.reqif").core_content.req_if_content
    assert (len(content.spec_objects), len(content.spec_relations)) == (7, 2)
    before = identifiers()
    Path("draft.yaml").write_text("withdraw: [X-2]\nchange: {X-1: {title: Another}}")
    trace("--format", "reqif", "--edition", "draft.yaml")
    assert before - identifiers() == {"gbas-clause-X-2", "gbas-specification-Clauses-clause-X-2"}
    assert identifiers() <= before


def test_the_same_inputs_give_the_same_bytes(trace):
    def written():
        trace()
        return {path.name: path.read_bytes() for path in Path("out").iterdir()}

    assert written() == written()


def test_stale_matrices_fail_the_check(trace):
    assert trace("--check").status == 1
    trace("--format", "md")
    assert trace("--check").status == 0
    Path("records/all.yaml").write_text(RECORDS.replace("at_most: 3", "at_most: 2"))
    finished = trace("--check")
    assert (finished.status, finished.out.splitlines()[0]) == (1, "Stale in out: matrix-FAST-D.md")


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        (K_CODE, f"{K_CODE}_gone", "all.yaml:7:"),
        ("id: X-3", "id: X-2", "all.yaml:11:"),
        ("should", "may", "all.yaml:11:"),
    ],
)
def test_bad_records_are_named_with_their_line(old, new, place, trace):
    Path("records/all.yaml").write_text(RECORDS.replace(old, new))
    finished = trace()
    assert (finished.status, place in finished.err, Path("out").exists()) == (2, True, False)


def test_an_edition_says_what_it_covers(trace):
    Path("draft.yaml").write_text("withdraw: [X-3]")
    finished = trace("--edition", "draft.yaml")
    texts = [Path("out", name).read_text(encoding="utf-8") for name in ("matrix-FAST-D.md", "trace.html", "trace.csv")]
    assert all("draft covers only X-3" in text for text in (finished.out, *texts))
    assert "X-3" not in clauses("out")

import json

import pytest

from conformance.catalogue.loading import editions, load_catalogue
from conformance.catalogue.locations import AMENDMENTS_DIRECTORY, REQUIREMENTS_DIRECTORY
from gbas_ref.errors import InputError
from tests.support import ROOT, judge, verdicts

K = "B-3.6.5.5.1.3"
CONTINUITY = "B-3.6.7.1.3.1"
NEW = "{id: B-3.6.9, title: T, statement: S, level: shall, applies_to: [FAST D], verification: [analysis]}"


@pytest.fixture
def draft(tmp_path):
    def load(text, name="draft.yaml"):
        (tmp_path / name).write_text(text)
        return load_catalogue(str(tmp_path / name))

    return load


def test_the_shipped_editions_are_valid_and_say_what_they_cover(draft):
    assert set(editions()) == {"baseline-2010", "eig-limit", "eig-exception"}
    for name in editions()[1:]:
        shipped = load_catalogue(name)
        assert load_catalogue(name, REQUIREMENTS_DIRECTORY).sha256 == shipped.sha256
        assert draft((AMENDMENTS_DIRECTORY / f"{name}.yaml").read_text()).sha256 == shipped.sha256
        assert shipped.edition == name
        assert "covers only B-3.6" in shipped.notes[-1]


def test_an_edition_leaves_the_baseline_alone(catalogue):
    before = json.dumps([record.document.data for record in catalogue])
    assert "B-3.6.7.1.4.1" not in load_catalogue("eig-exception")
    assert json.dumps([record.document.data for record in load_catalogue()]) == before


def test_a_copy_of_a_shipped_edition_does_not_pass_for_it(draft):
    assert draft(f"name: eig-limit\nwithdraw: {K}").edition == "eig-limit as in draft.yaml"


@pytest.mark.parametrize(
    "text",
    [
        f"change:\n  - id: {K}\n    parameters: {{k_ffmd: {{4: 5.9}}}}",
        f"change:\n  {K}: {{parameters: {{k_ffmd: {{4: 5.9}}}}}}",
        f"change:\n  {K[2:]}: {{parameters.k_ffmd.4: 5.9}}",
        json.dumps({"format": 1, "change": [{"id": K.lower(), "parameters": {"k_ffmd": {"4": 5.9}}}]}),
    ],
)
def test_each_way_of_changing_one_number(text, draft, catalogue):
    parameters = catalogue[K].parameters
    assert draft(text)[K].parameters == {**parameters, "k_ffmd": {**parameters["k_ffmd"], 4: 5.9}}


@pytest.mark.parametrize(
    ("written", "limit"),
    [("4e-6", "at most 4e-06"), ("{at_most: 4e-6}", "at most 4e-06"), ("{below: 4e-6}", "below 4e-06")],
)
def test_a_limit_stays_a_limit(written, limit, draft):
    amended = draft(f"change: {{{CONTINUITY}: {{parameters: {{continuity_risk: {written}}}}}}}")
    assert str(amended[CONTINUITY].limits["continuity_risk"]) == f"{limit} per 15 s"


def test_one_row_of_a_list_can_change(draft):
    amended = draft("change: {B-3.6.7.1.1.1: {parameters.curves.GPS.C.1.a0_m: 0.2}}")
    assert [row["a0_m"] for row in amended["B-3.6.7.1.1.1"].parameters["curves"]["GPS"]["C"]] == [0.24, 0.2]


def test_drafts_build_on_each_other(draft):
    draft(f"amends: eig-limit\nadd: [{NEW}]", "first.yaml")
    second = draft("amends: first.yaml\nchange: {B-3.6.9: {level: should}}")
    assert (second["B-3.6.9"].level, "B-3.6.7.1.4.1" in second, len(second.notes)) == ("should", False, 3)


def test_a_withdrawn_clause_gets_no_verdict_and_breaks_no_other_check(tmp_path):
    (tmp_path / "draft.yaml").write_text(f"withdraw: [{K}]")
    results = judge("--edition", tmp_path / "draft.yaml", "--class", "GAEC C", "--clause", "B-3.6.5.5.1.2")
    assert K not in verdicts(results)
    assert verdicts(results)["B-3.6.5.5.1.2"] == "pass"
    assert results["notes"] == [f"draft covers only {K}; every other clause is as in baseline-2010."]


@pytest.mark.parametrize(
    ("text", "line", "complaint"),
    [
        ("", 1, "is not an amendment"),
        ("title: x", 1, "amends nothing"),
        ("title: x\nformat: 2", 2, "needs a later version"),
        ("title: x\nchanges: []", 2, "unknown key; the keys here are .*change"),
        ("title: x\namends: eig", 2, "no edition 'eig'; choose from baseline-2010"),
        ("title: x\namends: draft.yaml", 2, "in a circle"),
        ("change:\n  - id: B-3.6.5.5.1.9\n    level: should", 2, "no clause .* near it are"),
        ("withdraw:\n  - B-3.6.8", 2, "is a section"),
        ("amends: eig-limit\nwithdraw:\n  - B-3.6.7.1.4.1", 3, "is withdrawn in eig-limit"),
        (f"change:\n  {K}: {{level: should}}\nwithdraw:\n  - {K}", 4, "named twice"),
        (f"add:\n  - {NEW.replace('B-3.6.9', K)}", 2, "already; list it under `change`"),
        (f"add:\n  - {NEW.replace('level: shall,', '')}", 2, "'level' is a required property"),
        (f"change:\n  {K}:\n    title: T\n    level: must", 4, "'must' is not one of"),
        (f"change:\n  {K}:\n    title: T\n    k_ffmd: {{4: 5.9}}", 4, "unknown key"),
        (f"change:\n  {K}:\n    parameters:\n      k_ffmd: 5.9", 4, "should be a mapping"),
        (f"change:\n  {K}:\n    parameters:\n      k_ffmd:\n        4: 5,9", 5, "should be a number.*'5,9'"),
        (f"change:\n  {K}:\n    parameters:\n      k_ffmd: {{4: 5,9}}", 4, "no '9' here; it has 1, 2, 3, 4"),
        (f"change:\n  {K}:\n    parameters.k_fmd.4: 5.9", 3, "no 'k_fmd' here; it has k_ffmd"),
        (f"change:\n  {K}:\n    title: T\n    tested_by: [conformance.suite.a:test_b]", 4, "no test of the suite"),
        (f"change:\n  {CONTINUITY}:\n    parameters:\n      continuity_risk: 1e-6 per h", 4, "a plain number"),
        ("change:\n  B-3.6.7.1.3.2:\n    parameters: {interruption_risk: null}", 2, "interruption_risk is no limit"),
        ("title: x\nwithdraw: [B-3.6.6]", 2, "B-3.6.1.2 follows B-3.6.6"),
        (f"change:\n  {CONTINUITY}:\n    follows: [B-3.6.1.2]", 2, "in a circle"),
    ],
)
def test_a_fault_is_named_with_the_amendments_file_and_line(text, line, complaint, draft):
    with pytest.raises(InputError, match=rf"draft.yaml:{line}: .*{complaint}"):
        draft(text)


def test_show_says_what_an_edition_covers(gbas):
    shown = gbas("show", "B-3.6.7.3.4", "--edition", "eig-limit").out
    assert "e_ig: at most 2.75 m" in shown
    assert "covers only" in shown
    assert "withdrawn in eig-limit" in gbas("show", "B-3.6.7.1.4.1", "--edition", "eig-limit").err


def test_dropping_what_a_check_needs_is_bad_input(gbas, tmp_path):
    (tmp_path / "draft.yaml").write_text("change: {B-3.6.7.3.4: {parameters.delay_over_distance_m: null}}")
    evidence = ROOT / "examples/evidence/station.yaml"
    finished = gbas("run", "--edition", "draft.yaml", "--clause", "B-3.6.7.3.4", "--evidence", evidence)
    assert (finished.status, "draft.yaml: a check cannot use these records" in finished.err) == (2, True)


def test_the_manuals_amendment_is_valid(draft):
    text = (ROOT / "docs/gate.md").read_text(encoding="utf-8").partition("```yaml\n")[2].partition("```")[0]
    assert str(draft(text)["B-3.6.7.1.3.3"].limits["restart_time"]) == "at most 60 s"

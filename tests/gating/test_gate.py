import json
from pathlib import Path

import pytest

from conformance.catalogue.differences import changes_between
from conformance.catalogue.loading import load_catalogue
from conformance.gating.gate import compare_editions
from conformance.gating.summary import markdown, terminal_lines
from conformance.running.options import parse_run_options
from tests.support import ROOT, python_command

K = "B-3.6.5.5.1.3"
CONTINUITY = "B-3.6.7.1.3.1"
INSPECTED = "B-3.6.7.2.4.3"
POWER = "B-3.6.7.3.1.3"
CHANNELS = "{name: a, operation: channel_number, input: {frequency_mhz: 108.025, selector: 1}, source: S, expected: "
RECORDED = "conformance.suite.test_recorded_broadcast:test_corrections"
FAULTY = python_command(ROOT / "examples/faulty_adapter.py")


def added(more, level="shall"):
    return f"add: [{{id: B-3.6.5.5.1.3.1, title: T, statement: S, level: {level}, applies_to: [GAEC C], {more}}}]"


def changed(clause, changes):
    return f"change: {{{clause}: {{{changes}}}}}"


@pytest.fixture
def gate(tmp_path):
    """Narrowed to the K multipliers and the clauses that the draft names, to save time."""

    def compare(text, *arguments, old="baseline-2010"):
        (path := tmp_path / "draft.yaml").write_text(text)
        changes = changes_between(load_catalogue(), load_catalogue(str(path)))
        named = [each.record.id for each in changes if each.old and each.new]
        clauses = [f"--clause={each}" for each in [K, *named]]
        options = parse_run_options([*clauses, "--class=GAEC C", "--class=FAST C", *arguments])
        return compare_editions(options, old, str(path))

    return compare


def blockers(comparison):
    return "; ".join(text for effect in comparison.effects for text in effect.blockers)


def test_a_changed_k_multiplier_is_named_and_stopped(gbas):
    draft = ROOT / "examples/draft-amendment.yaml"
    finished = gbas("gate", "--from", "baseline-2010", "--to", draft, "--class", "GAEC C", "--out", "out")
    assert finished.status == 1
    for expected in (
        "parameters.k_ffmd.4: 5.847 → 5.9",
        "GAEC A, GAEC B, GAEC C, GAEC D",
        "gbas_ref.protocols.protection_levels:k_multipliers",
        "test_b_3_6_5_5_multipliers:test_k_multipliers",
        f"stop  {K}: it newly fails for GAEC C\n",
    ):
        assert expected in finished.out
    assert "| parameters.k_ffmd.4 | 5.847 | 5.9 |" in Path("out/gate.md").read_text(encoding="utf-8")
    after = json.loads(Path("out/to/results.json").read_text())
    assert after["classes"]["GAEC C"]["clauses"][K]["verdict"] == "fail"


@pytest.mark.parametrize(
    ("text", "stopped_by"),
    [
        (changed(K, "title: Another title"), ""),
        (changed(K, "parameters: {k_fmd: {4: 5.9}}"), "no check of this clause reads k_fmd"),
        (changed(K, "level: should, parameters.k_ffmd.4: 5.9"), ""),
        (changed(CONTINUITY, "parameters.continuity_risk: 1e-6"), ""),
        (changed(POWER, "parameters.excess_db: 2"), "no check of this clause reads excess_db"),
        (
            changed("B-3.6.8.2.2.8.3", "parameters.near_band_mhz: [107.7, 108.0, 109]"),
            "no check of this clause reads near_band_mhz.2",
        ),
        (
            changed("B-3.6.6", "parameters.tables.type-5.4.high: 200"),
            "no check of this clause reads tables.type-5.4.high",
        ),
        (changed(INSPECTED, "statement: Something more."), "no check is linked to it"),
        (changed(INSPECTED, "title: Only a title"), ""),
        (changed(INSPECTED, "applies_to: [FAST D]"), ""),
        (changed("B-3.6.5.5.1.2", "cases: null"), "no check is linked to it"),
        (changed("B-3.6.7.1.3.2", "parts.new: {what: More}"), "no check is linked to its part new"),
        (added("verification: [test]"), "no check is linked to it"),
        (added("verification: [test], parameters: {time: {at_most: 1, unit: s}}"), "no check is linked to it"),
        (added("verification: [analysis], parameters: {time: {at_most: 1, unit: s}, over_s: 15}"), ""),
        (added(f"verification: [recording], tested_by: [{RECORDED}]"), "no check is linked to it"),
        (added("verification: [inspection]", level="guidance"), ""),
        (added(f"verification: [test], cases: [{CHANNELS}{{channel: 20412}}}}]"), ""),
        (added(f"verification: [test], cases: [{CHANNELS}{{channel: 20413}}}}]"), "it newly fails for GAEC C"),
    ],
)
def test_what_stops_an_amendment(text, stopped_by, gate):
    comparison = gate(text)
    assert (blockers(comparison), comparison.passes) == (stopped_by, not stopped_by)


def test_a_relaxation_is_reported_and_passes(gate):
    comparison = gate(changed(CONTINUITY, "parameters.continuity_risk: 1e-5") + "\nwithdraw: [B-3.6.1.1]")
    text = markdown(comparison)
    assert comparison.passes
    assert f"- {CONTINUITY}: it is relaxed" in text
    assert "- B-3.6.1.1: it is withdrawn" in text
    assert "| at most 8e-06 per 15 s | at most 1e-05 per 15 s |" in text


def test_a_tighter_limit_stops_the_subject_whose_evidence_misses_it(gate, tmp_path):
    claim = f"{{clause: {CONTINUITY}, document: Report 7, figures: {{continuity_risk: 5e-6 per 15 s}}}}"
    (tmp_path / "evidence.yaml").write_text(f"claims: [{claim}]")
    evidence = f"--evidence={tmp_path / 'evidence.yaml'}"
    assert (
        blockers(gate(changed(CONTINUITY, "parameters.continuity_risk: 4e-6"), evidence)) == "it newly fails for FAST C"
    )
    assert gate(changed(CONTINUITY, "parameters.continuity_risk: 6e-6"), evidence).passes


@pytest.mark.parametrize(
    ("changes", "stopped", "said"),
    [
        ("statement: In other words.", False, "it failed before too"),
        ("parameters.k_ffmd.3: 5.82", False, "it no longer fails"),
        ("parameters.k_ffmd.4: 5.9", True, "fail, now also in 4-reference-receivers"),
    ],
)
def test_a_subject_that_failed_before(changes, stopped, said, gate):
    comparison = gate(changed(K, changes), "--adapter", FAULTY)
    assert comparison.passes != stopped
    assert said in markdown(comparison)


def test_a_warning_that_becomes_a_failure_is_stopped(gate, tmp_path):
    (tmp_path / "lenient.yaml").write_text(changed(K, "level: should, parameters.k_ffmd.4: 5.9"))
    comparison = gate(changed(K, "parameters.k_ffmd.4: 5.9"), old=str(tmp_path / "lenient.yaml"))
    assert blockers(comparison) == "it newly fails for GAEC C"


def test_a_subject_that_cannot_be_judged_does_not_pass(gate):
    assert not gate(changed(K, "title: T"), "--adapter", python_command("-c", "pass")).passes


@pytest.mark.parametrize(
    ("limit", "kind"),
    [
        ("9e-6", "relaxed"),
        ("7e-6", "changed"),
        ("{below: 8e-6}", "changed"),
        ("{at_most: 9e-6, unit: per hour}", "changed"),
        ("{at_least: 9e-6}", "changed"),
    ],
)
def test_only_a_limit_that_is_surely_looser_is_a_relaxation(limit, kind, catalogue, tmp_path):
    (tmp_path / "draft.yaml").write_text(changed(CONTINUITY, f"parameters.continuity_risk: {limit}"))
    assert [each.kind for each in changes_between(catalogue, load_catalogue(str(tmp_path / "draft.yaml")))] == [kind]


def test_a_drafts_text_stays_text(gate):
    comparison = gate(changed(K, r'title: "<img src=x> | [a](b) \e[2J"'))
    assert r"\<img src=x\> \| \[a\](b)" in markdown(comparison)
    assert not any("\x1b" in line.text for line in terminal_lines(comparison))


def test_a_bad_edition_is_bad_input(gbas):
    finished = gbas("gate", "--from", "baseline-2010", "--to", "eig")
    assert (finished.status, list(Path().iterdir())) == (2, [])
    assert "choose from baseline-2010, eig-exception, eig-limit" in finished.err

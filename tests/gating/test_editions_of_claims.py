"""A claim counts only for the edition that it was worked out for."""

import json
from pathlib import Path

import pytest

from conformance.gating.gate import compare_editions
from conformance.running.options import parse_run_options
from gbas_ref.errors import InputError
from tests.support import ROOT, judge

POWER, RISK = "B-3.6.7.3.1.3", "B-3.6.7.3.3.3"
CLAIM = f"class: FAST D\nclaims: [{{clause: {POWER}, document: SC-7, figures: {{excess_power_risk: 1e-7 per 30 s}}}}]\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def gated(changes, evidence=CLAIM, clause=POWER):
    Path("draft.yaml").write_text(changes if "\n" in changes else json.dumps({"change": {clause: json.loads(changes)}}))
    Path("claims.yaml").write_text(evidence)
    options = parse_run_options(["--evidence=claims.yaml", f"--clause={clause}"])
    comparison = compare_editions(options, "baseline-2010", "draft.yaml")
    runs = (comparison.before, comparison.after)
    return [each["classes"]["FAST D"]["clauses"][clause] | each["cases"][f"{clause}/claim-1"] for each in runs]


def reworded(catalogue, old, new):
    assert old in catalogue[POWER].statement
    return catalogue[POWER].statement.replace(old, new)


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({"parameters": {"duration_s": 0.5}}, "not-tested"),
        ({"parameters": {"duration_s": 0.5, "excess_power_risk": 1e-8}}, "not-tested"),
        ({"statement": "The power never rises."}, "not-tested"),
        ({"parameters": {"excess_power_risk": 1.5e-7}}, "declared"),
        ({"parameters": {"excess_power_risk": 1e-8}}, "fail"),
        ({"title": "Power", "interpretation": "It is read as before."}, "declared"),
    ],
)
def test_a_claim_is_shown_again_where_its_conditions_change(changes, outcome):
    before, after = gated(json.dumps(changes))
    assert (before["outcome"], after["outcome"]) == ("declared", outcome)
    assert ("worked out for baseline-2010" in after["message"]) == (outcome == "not-tested")


def test_a_statement_that_follows_its_limit_outdates_nothing(catalogue):
    changes = {"parameters": {"excess_power_risk": 1.5e-7}, "statement": reworded(catalogue, "2.0e-7", "1.5e-7")}
    assert gated(json.dumps(changes))[1]["outcome"] == "declared"
    changes["statement"] = changes["statement"].replace("3 dB", "2 dB")
    assert gated(json.dumps(changes))[1]["outcome"] == "not-tested"


def test_a_claim_that_failed_still_fails():
    before, after = gated('{"parameters": {"duration_s": 0.5}}', CLAIM.replace("1e-7", "1e-5"))
    assert (before["outcome"], after["outcome"]) == ("fail", "fail")


def test_a_claim_for_the_new_edition_counts_only_there():
    before, after = gated('{"parameters": {"duration_s": 0.5}}', CLAIM + "edition: draft.yaml")
    assert (before["outcome"], after["outcome"]) == ("not-tested", "declared")


def test_a_run_holds_claims_to_the_edition_that_their_file_names():
    Path("draft.yaml").write_text(f"change: {{{POWER}: {{parameters.duration_s: 0.5}}}}")

    def outcome(heading):
        Path("claims.yaml").write_text(CLAIM + heading)
        results = judge("--evidence=claims.yaml", "--edition=draft.yaml", f"--clause={POWER}")
        return results["cases"][f"{POWER}/claim-1"]["outcome"]

    assert (outcome(""), outcome("edition: Baseline-2010")) == ("declared", "not-tested")
    with pytest.raises(InputError, match=r"claims.yaml:3.*no edition 'annex-11'"):
        outcome("edition: annex-11")


def test_a_described_monitor_is_judged_again_by_the_new_numbers():
    monitor = "{threshold_m: 0.6, sigma_m: 0.1, latency_s: 1, prior_per_landing: 1e-4}"
    evidence = f"class: FAST D\nclaims: [{{clause: {RISK}, part: ephemeris, document: SC-7, monitor: {monitor}}}]\n"
    found = [gated(f'{{"parameters": {{"error_m": {size}}}}}', evidence, RISK)[1]["outcome"] for size in (1.5, 0.7)]
    assert found == ["declared", "fail"]


def test_the_readings_of_a_withdrawn_clause_are_set_aside_with_a_remark():
    table = json.dumps(str(ROOT / "examples/evidence/transmitter-bench.csv"))
    evidence = f"class: FAST D\nclaims: [{{clause: B-3.6.2.1, document: BR-1, bench: {{file: {table}}}}}]\n"
    _, after = gated("withdraw:\n- B-3.6.2.5", evidence, "B-3.6.2.1")
    assert after["outcome"] == "declared"
    assert "B-3.6.2.5, which is withdrawn" in after["remarks"][0]


def test_a_risk_over_another_exposure_is_shown_again():
    hourly = json.dumps({"parameters": {"excess_power_risk": {"below": 1e-5, "unit": "per hour"}}})
    before, after = gated(hourly)
    assert (before["outcome"], after["outcome"]) == ("declared", "not-tested")
    assert "changes the unit of excess_power_risk" in after["message"]
    assert [each["outcome"] for each in gated(hourly, CLAIM.replace("30 s", "hour"))] == ["not-tested", "declared"]
    with pytest.raises(InputError, match=r"claims.yaml:2.*cannot be converted"):
        gated(hourly, CLAIM.replace("30 s", "approach"))


@pytest.mark.parametrize(
    ("words", "outcome"), [("450 ms", "declared"), ("0.45 s", "declared"), ("450 s", "not-tested")]
)
def test_a_statement_may_follow_its_limit_in_any_unit(words, outcome, catalogue):
    latency = "B-3.6.7.2.2.1"
    changes = {"parameters": {"latency": {"at_most": 450, "unit": "ms"}}}
    changes["statement"] = catalogue[latency].statement.replace("0.5 s", words)
    evidence = f"class: FAST D\nclaims: [{{clause: {latency}, document: SC-7, figures: {{latency: 0.4 s}}}}]\n"
    assert gated(json.dumps(changes), evidence, latency)[1]["outcome"] == outcome

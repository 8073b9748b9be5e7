"""`gbas budget`, through to the verdict on its evidence."""

import math
from dataclasses import replace
from pathlib import Path
from statistics import NormalDist

import pytest
import yaml

from conformance.studies.budgets.formulas import evaluate, seconds
from gbas_ref.analysis.landing import Landing
from gbas_ref.analysis.risk_trees import Risk
from gbas_ref.analysis.siting import protected_height_m
from gbas_ref.errors import InputError
from tests.analyses.budget_output import table, verdict
from tests.support import ROOT

BUDGETS = ROOT / "examples/budgets"
CONTINUITY = "claims: [{clause: B-3.6.7.1.3.1}]"


def tree(fields):
    return f"kind: risk\ntrees:\n  - {{name: Top, {fields}}}\n"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("terminal-area", {"B-3.6.7.1.2.1.4": "declared", "B-3.6.7.1.2.2.2": "declared", "3.7.2.4.1": "partial"}),
        ("gast-d-continuity", {"B-3.6.7.1.3.2": "declared"}),
        ("landing", {"D-7.5.12.2": "partial"}),
        ("siting", {"D-7.2.1.1.2": "declared", "D-7.2.1.3": "declared"}),
    ],
)
def test_each_example_ends_as_evidence(gbas, name, expected):
    assert gbas("budget", BUDGETS / f"{name}.yaml", "--out", "out").status == 0
    assert {path.suffix for path in Path("out").iterdir()} >= {".svg", ".csv", ".html"}
    assert {clause: verdict(clause) for clause in expected} == expected


@pytest.mark.parametrize(
    ("name", "old", "new", "clause"),
    [
        ("terminal-area", "0.4 * 1e-8", "0.41e-8", "B-3.6.7.1.2.1.4"),
        ("terminal-area", "0.4 * 1e-8", "1e-8", "3.7.2.4.1"),
        ("gast-d-continuity", "probability: 2e-6", "probability: 2.000001e-6", "B-3.6.7.1.3.2"),
        ("landing", "nominal_ft: 180", "nominal_ft: 190", "D-7.5.12.2"),
        ("landing", "max_s_vert: 4", "max_s_vert: 4.1", "D-7.5.12.2"),
        ("landing", "limit_case_ft: 150", "limit_case_ft: 175", "D-7.5.12.2"),
        ("landing", "max_s_vert2: 6", "max_s_vert2: 6.5", "D-7.5.12.2"),
        ("landing", "short_limit_ft: 200", "long_limit_ft: 2000", "D-7.5.12.2"),
        ("landing", "touchdown_ft: 1290", "touchdown_ft: 300", "D-7.5.12.2"),
        ("siting", "range_km: 43", "range_km: 48", "D-7.2.1.1.2"),
        ("siting", "distance_km: 470", "distance_km: 400", "D-7.2.1.3"),
        ("siting", "distance_km: 190", "distance_km: 168", "D-7.2.1.3"),
        (
            "siting",
            "distance_km: 3, coverage_km: 167, erp_dbm: 47",
            "distance_km: 3, coverage_km: 167, erp_dbm: 53",
            "D-7.2.1.3",
        ),
        ("siting", "slots: CDE", "slots: BCD", "D-7.2.1.3"),
    ],
)
def test_a_budget_beyond_its_limit_fails_the_clause(budget, name, old, new, clause):
    text = (BUDGETS / f"{name}.yaml").read_text("utf-8")
    assert old in text
    assert budget(text.replace(old, new)).status == 1
    assert verdict(clause) == "fail"


def test_a_neighbour_of_unknown_power_leaves_the_separation_partial(budget):
    assert budget((BUDGETS / "siting.yaml").read_text("utf-8").replace(", erp_dbm: 50", "")).status == 0
    assert verdict("D-7.2.1.3") == "partial"


def test_links_short_of_the_coverage_leave_both_clauses_partial(budget):
    text = (BUDGETS / "siting.yaml").read_text("utf-8")
    assert budget(text.replace("range_km: 43", "range_km: 36")).status == 0
    assert (verdict("D-7.2.1.1.2"), verdict("D-7.2.1.3")) == ("partial", "partial")


def test_a_long_link_is_protected_up_to_where_its_edge_is_in_sight():
    assert protected_height_m("gbas", 43_000) == pytest.approx(3048)
    # The rule of thumb for a 4/3 earth: 4.12 km times the root of the height in metres
    assert protected_height_m("gbas", 370_400) == pytest.approx((370.4 / 4.12) ** 2, rel=0.002)


def test_two_failures_together_are_converted_by_the_square_of_the_time(budget):
    both = "all: [{name: a, probability: 1e-3, per: 1 h}, {name: b, mean_time_between: 1000 h}]"
    budget(tree(f"exposure: 1 h, {both}, {CONTINUITY}"))
    assert float(table("risks")[0]["Probability"]) == pytest.approx(1e-6, rel=1e-3)
    assert float(table("limits")[0]["Probability"]) == pytest.approx(1e-6 / 240**2, rel=1e-3)


LATENT = "all: [{name: monitor, mean_time_between: 20000 h%s}, {name: power, mean_time_between: 5000 h}]"
PHASE = "{name: phase, during: 15 s, probability: 5e-6, per: 15 s}"
LANDING = "claims: [{clause: B-3.6.7.1.2.1.1.3}]"
POWER = "claims: [{clause: B-3.6.7.3.1.3}]"


@pytest.mark.parametrize(
    ("fields", "status", "has_figure"),
    [
        (f"exposure: 8760 h, {LATENT % ''}, {POWER}", "partial", True),
        (f"exposure: 1 h, {LATENT % ''}, {POWER}", "met", True),
        (f"exposure: 30 s, {LATENT % ', during: 8760 h'}, {POWER}", "met", True),
        (f"exposure: 1 h, probability: 8e-6, per: 15 s, {CONTINUITY}", "met", True),
        (f"exposure: 1 s, probability: 1e-6, per: 1 h, {LANDING}", "partial", True),
        (f"exposure: 30 s, window: 15 s, any: [{{name: a, probability: 9e-10, {LANDING}}}]", "partial", True),
        (f"exposure: 30 s, probability: 1e-8, per: 1 h, {LANDING}", "met", True),
        (f"exposure: 1 h, probability: 1e-8, per: 1 h, {LANDING}", "partial", False),
        (f"exposure: 1 h, probability: 1e-4, {CONTINUITY}", "partial", False),
        (f"exposure: 30 s, any: [{PHASE}, {PHASE}], {CONTINUITY}", "partial", False),
    ],
)
def test_a_claim_is_partial_where_the_times_leave_it_open(budget, fields, status, has_figure):
    finished = budget(tree(fields))
    [claim] = yaml.safe_load(Path("out/evidence.yaml").read_bytes())["claims"]
    assert (claim["status"], "figures" in claim) == (status, has_figure)
    assert ("does not settle" in " ".join(finished.out.split())) == (status == "partial")
    assert (table("limits")[0]["Result"] == "open") == (status == "partial")


def test_a_likely_event_never_passes_certainty():
    often = Risk(name="a", probability=0.5, per_s=15)
    assert often.over(30) == 0.75
    assert Risk(name="b", gate="any", children=(often, often), count=3).over(3600) == 1
    assert replace(often, count=3, at_least=2).over(15) == 0.5
    assert replace(often, count=2, at_least=2, window_s=15).over(30) == 1 - 0.75**2


@pytest.mark.parametrize(
    ("clause", "parts", "expected"),
    [("B-3.6.7.1.3.1", [1.1e-6, 6.9e-6], "declared"), ("B-3.6.7.1.2.1.1.1", [0.8e-7, 0.7e-7], "fail")],
)
def test_a_sum_that_equals_its_limit_meets_at_most_but_not_below(budget, clause, parts, expected):
    leaves = ", ".join(f"{{name: a, probability: {each}, per: 15 s}}" for each in parts)
    budget(tree(f"exposure: 15 s, any: [{leaves}], claims: [{{clause: {clause}}}]"))
    assert verdict(clause) == expected


def test_the_larger_of_two_claims_on_one_figure_stands(budget):
    leaves = ", ".join(f"{{name: a, probability: {each}, per: 15 s, {CONTINUITY}}}" for each in (9e-6, 1e-6))
    budget(tree(f"exposure: 15 s, any: [{leaves}]"))
    assert verdict("B-3.6.7.1.3.1") == "fail"


def test_evidence_that_no_analysis_wrote_is_never_replaced(budget):
    text = tree("exposure: 15 s, probability: 0")
    assert [budget(text).status, budget(text).status] == [0, 0]
    Path("out/evidence.yaml").write_text("claims: []", encoding="utf-8")
    assert budget(text).status == 2
    assert Path("out/evidence.yaml").read_text("utf-8") == "claims: []"


def test_a_limit_of_another_edition(budget):
    text = tree("exposure: 30 s, probability: 2e-9, claims: [{clause: B-3.6.7.3.4, part: risk}]")
    assert budget(text).status == 2
    assert budget(text, "--edition", "eig-limit").status == 1
    assert verdict("B-3.6.7.3.4", "--edition", "eig-limit") == "fail"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", ":1: must hold keys and values"),
        ("kind: [risk]", ":1: the budget needs a `kind`"),
        (tree("probability: 1e-6"), ":3: a tree needs its `exposure`"),
        (tree("exposure: 15, probability: 1e-6"), ":3: '15' is not a length of time"),
        (tree("exposure: 15 s, probability: 2"), ":3: the probability is 2"),
        (tree("exposure: 15 s, probability: -1e-6"), ":3: the probability is -1e-06"),
        (tree("exposure: 15 s, probability: x"), ":3: no input named x"),
        (tree("exposure: 15 s, any: []"), ":3: trees[0].any"),
        (tree("exposure: 15 s, probability: 0, any: [{name: a}]"), ":3: a risk needs exactly one"),
        (tree("exposure: 15 s, probability: 0.1, count: 0"), ":3: the count is 0"),
        (tree("exposure: 15 s, probability: 0.1, at_least: 2"), ":3: the count is 1"),
        (tree("exposure: 15 s, probability: 1e-9, claims: [{clause: B-3.6.7.1.2.1.4}]"), ":3: the limit is per hour"),
        (tree("exposure: 15 s, probability: 0, claims: [{clause: B-3.6.7.1.3.2}]"), ":3: choose one of the limits"),
        (tree("exposure: 15 s, probability: 0, claims: [{clause: B-3.6.7.1.3}]"), ":3: B-3.6.7.1.3 is a section"),
        (tree("exposure: 15 s, probability: 0, claims: [{clause: B-3.6.7.1.4.1}]"), "sets no limit on a risk"),
        (tree("exposure: 15 s, probability: 0") + "class: FAST Z", ":4: "),
    ],
)
def test_a_bad_budget_is_refused_with_its_place(budget, text, complaint):
    finished = budget(text)
    assert finished.status == 2
    assert complaint in finished.err
    assert not Path("out").exists()


@pytest.mark.parametrize(
    "formula", ["open('x')", "a.real", "9^9^9", "1/0", "sqrt(-1)", "1e999", "1,5", "(" * 299, "True"]
)
def test_a_formula_is_arithmetic_and_nothing_more(formula):
    with pytest.raises(InputError):
        evaluate(formula, {"a": 1.0})


def test_formulas_and_durations_as_people_write_them():
    assert evaluate("2 × Q(0) − 2^-1 * -a", {"a": 4.0}) == 3
    assert [seconds(each) for each in ("15s", "2 Hours", "hour", "1e4 h", "20 mins")] == [15, 7200, 3600, 3.6e7, 1200]
    with pytest.raises(InputError):
        seconds("15 ms")


def test_the_knee_is_where_the_limit_case_first_needs_a_monitor():
    landing = Landing(
        nominal_touchdown_ft=1400,
        sigma_fte_limit_case_ft=120,
        sigma_fte_malfunction_ft=180,
        max_s_vert=3,
        max_s_vert2=5,
    )
    knee_m = landing.knee_m / 3
    assert landing.limit_case_p_md(knee_m - 1e-6) == 1 > landing.limit_case_p_md(knee_m + 1e-6)
    assert landing.limit_case_p_md(1200 * 0.3048 * math.tan(math.radians(2.5)) / 3) == pytest.approx(2e-5)


def test_the_nominal_condition_judges_short_and_long_landings_apart():
    aircraft = {"sigma_fte_limit_case_ft": 150, "sigma_fte_malfunction_ft": 180, "max_s_vert": 4, "max_s_vert2": 6}
    landing = Landing(nominal_touchdown_ft=1700, long_limit_ft=3000, **aircraft)
    touchdown = NormalDist(1700, math.hypot(200, 10 / 5.81 / 0.3048 / math.tan(math.radians(2.5))))
    assert landing.nominal_risks(200) == pytest.approx((touchdown.cdf(200), 1 - touchdown.cdf(2700)), rel=1e-5)
    assert max(landing.nominal_risks(landing.largest_nominal_sigma_fte_ft)) == pytest.approx(1e-6)
    assert replace(landing, nominal_touchdown_ft=2800).largest_nominal_sigma_fte_ft is None


def test_the_nominal_condition_needs_its_own_scatter(budget):
    text = (BUDGETS / "landing.yaml").read_text("utf-8").replace("sigma_fte_nominal_ft", "# none")
    finished = budget(text)
    assert (finished.status, "nominal condition is not assessed" in finished.out) == (0, True)
    assert "nominal_risk" not in Path("out/evidence.yaml").read_text("utf-8")

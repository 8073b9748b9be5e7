"""`gbas budget` with `kind: ionosphere`, through to the verdict on its evidence."""

# ruff: noqa: F811  (fixtures are imported)

from pathlib import Path

import pytest
import yaml

from conformance.core.yaml_file import load_yaml
from conformance.studies.availability.study_file import Overrides, read_request
from gbas_ref.analysis.ionosphere.search import Search
from tests.analyses.budget_output import table, verdict
from tests.gating.test_e_ig import station  # noqa: F401
from tests.support import ROOT

CLAUSE = "B-3.6.7.3.4"
LIMIT, EXCEPTION = ("--edition", "eig-limit"), ("--edition", "eig-exception")
EXAMPLE = yaml.safe_load((ROOT / "examples/budgets/ionosphere.yaml").read_text(encoding="utf-8"))
STEADY = {"speed_profiles": EXAMPLE["aircraft"]["speed_profiles"][:1]}


@pytest.fixture(autouse=True)
def fewer_searches(monkeypatch):
    monkeypatch.setattr(Search, "checked_worst", lambda search, *given: (search.worst(*given), 0.0))
    monkeypatch.setattr("gbas_ref.analysis.ionosphere.e_ig._CURVE_INTERVALS", 1)


def text(*distances_m, without=(), **changes):
    runways = [{"name": f"R{number}", "distance_m": each} for number, each in enumerate(distances_m)]
    monitors = {name: each for name, each in EXAMPLE["monitors"].items() if name not in without}
    data = {"kind": "ionosphere", "fineness": 1, "monitors": monitors, "aircraft": STEADY, "runways": runways}
    data |= {"prior_per_landing": 1} | changes
    return yaml.safe_dump({key: value for key, value in data.items() if value})


def line():
    made_for = load_yaml(Path("out/evidence.yaml")).data["made_for"]
    return made_for["y_eig_m"], made_for["m_eig_m_per_km"]


def test_stated_monitors_show_the_clause_for_a_station_that_broadcasts_the_line(budget, station):
    assert budget(text(1000, 3000)).status == 0
    for row in table("e-ig"):
        assert float(row["Undetected error (m)"]) + 0.02 <= float(row["E_IG (m)"]) <= 2.75
    assert [verdict(CLAUSE, *each) for each in ((), LIMIT, EXCEPTION)] == ["declared"] * 3
    assert verdict(CLAUSE, *LIMIT, *station(*line(), [1, 3])) == "declared"
    # It gives enough at the far threshold, and too little at the near one.
    assert verdict(CLAUSE, *LIMIT, *station(0.6, 0.7, [1, 3])) == "partial"
    # The line was not checked out to 3.2 km.
    assert verdict(CLAUSE, *LIMIT, *station(*line(), [1, 3, 3.2])) == "partial"
    study = read_request(Path("out/study.yaml"), Overrides(latitude=0, longitude=0))
    assert [study.study.eig_m(each) for each in study.runways] == [float(row["E_IG (m)"]) for row in table("e-ig")]


def test_a_distant_runway_fails_the_limit_and_needs_more_for_the_exception(budget):
    assert budget(text(5000), *LIMIT).status == 1
    assert (verdict(CLAUSE, *LIMIT), verdict(CLAUSE, *EXCEPTION)) == ("fail", "partial")


@pytest.mark.parametrize("distance_m", [500, 8000])
def test_an_assumed_monitor_neither_shows_nor_fails_the_clause(budget, distance_m):
    assert (
        "partial, because the dual-solution monitor is assumed"
        in budget(text(distance_m, without=["dual_solution"])).out
    )
    assert verdict(CLAUSE, *LIMIT) == "partial"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (
            {
                "aircraft": {
                    "speed_profiles": [{"name": "slow", "points": [{"before_threshold_s": 0, "speed_m_s": 60}]}]
                }
            },
            "160 kt",
        ),
        ({"threat_space": {"pierce_point_speed_m_s": 0}}, "pierce points move more slowly"),
        ({"aircraft": STEADY | {"correction_age_s": 0.5}}, "allows corrections of 2 s"),
        ({"threat_space": {"most_delay_m": 5}}, "leaves out wedges of D 7.5.6.1.7"),
    ],
)
def test_kind_assumptions_leave_the_clause_partial(budget, changes, reason):
    assert reason in budget(text(0, **changes)).out
    assert verdict(CLAUSE, *LIMIT) == "partial"


def test_a_milder_threat_space_counts_with_its_source(budget):
    budget(text(0, threat_space={"most_delay_m": 5, "document": "Survey 7"}))
    assert verdict(CLAUSE, *LIMIT) == "declared"
    assert "Threat space of Survey 7, not" in Path("out/report.html").read_text("utf-8")


def test_our_prior_shows_the_clause_but_never_fails_it(budget):
    for distance_m, expected in ((0, "declared"), (5000, "partial")):
        budget(text(distance_m, prior_per_landing=None), *LIMIT)
        assert verdict(CLAUSE, *LIMIT) == expected


def test_a_budget_for_another_place_is_refused(budget, station, gbas):
    budget(text(study={"site": {"latitude_deg": 50, "longitude_deg": 8}, "runways": [{"name": "A", "distance_m": 0}]}))
    Path("other.yaml").write_text("made_for: {latitude_deg: 5, longitude_deg: 8}\nclaims: []")
    for other in (station(*line(), [0]), ["--evidence", "other.yaml"]):
        finished = gbas("run", *LIMIT, "--class", "FAST D", "--evidence", "out/evidence.yaml", *other)
        assert (finished.status, "a run is about one station" in finished.err) == (2, True)


def test_a_search_that_has_not_settled_leaves_the_clause_partial(budget, monkeypatch):
    monkeypatch.setattr(Search, "checked_worst", lambda search, *given: (search.worst(*given), 0.021))
    assert "a finer search found over 2 cm more" in budget(text(0)).out
    assert verdict(CLAUSE, *LIMIT) == "partial"


def test_a_regions_steeper_wedge_gives_the_closed_form_and_cannot_be_broadcast(budget):
    region = {"speed_classes": [{"up_to_m_s": 0, "steepest_mm_km": 900}], "pierce_point_speed_m_s": 0}
    finished = budget(text(2000, monitors="none", threat_space=region), *EXCEPTION)
    assert float(table("e-ig")[0]["Undetected error (m)"]) == pytest.approx(900e-6 * (2000 + 60 * 82.3), abs=1e-3)
    assert (finished.status, verdict(CLAUSE, *EXCEPTION)) == (1, "fail")
    assert "Type 2 cannot hold" in finished.out


def test_the_baseline_judges_the_gradient_monitor_and_the_status_agrees(budget):
    assert (budget(text(6400)).status, verdict(CLAUSE)) == (1, "fail")


def test_the_study_that_is_handed_on_keeps_its_names_and_files_and_loses_its_old_e_ig(budget):
    Path("a").mkdir()
    Path("a/sky.alm").write_bytes((ROOT / "examples/studies/fictional.alm").read_bytes())
    Path("a/study.yaml").write_text(
        "site: {latitude_deg: 1, longitude_deg: 2}\nconstellation: {almanac: sky.alm}\n"
        "station: {y_eig_m: 0.1, m_eig_m_per_km: 0}\nrunways: [{name: '09', distance_m: 0, eig_m: 0.2}]\n"
    )
    assert budget(text(study="a/study.yaml")).status == 0
    request = read_request(Path("out/study.yaml"), Overrides())
    assert [(each.name, request.study.eig_m(each)) for each in request.runways] == [("09", line()[0])]


def test_gast_c_is_inflated_at_a_cost_or_says_that_nothing_suffices(budget):
    example = (ROOT / "examples/budgets/ionosphere-gast-c.yaml").read_text(encoding="utf-8")
    assert budget(example).status == 0
    [row] = table("gast-c")
    assert float(row["When inflated (m)"]) <= 40 < float(row["Vertical error (m)"])
    request = read_request(Path("out/study.yaml"), Overrides())
    [change] = table("inflation")
    assert (change["Given"], float(change["Inflated"])) == ("GAD C4", request.study.ground.sigma_pr_gnd_m)
    assert float(row["When inflated"]) < float(row["Availability"])
    finished = budget(example.replace("error_m: 40", "error_m: 20\n  inflate: [k_md_e_gps]"))
    assert (finished.status, "even at their largest" in finished.out) == (1, True)
    finished = budget(example.replace("error_m: 40", "error_m: 1"))
    assert (finished.status, "no service at all" in finished.out) == (1, True)


SITE = {"site": {"latitude_deg": 0, "longitude_deg": 0}}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (text(), "give either `runways`"),
        (text(1, gast_c={"tolerable_error_m": 28}), "gast_c needs a `study`"),
        (text(study="absent.yaml"), "there is no file"),
        (text(study=SITE), "the study needs `runways`"),
        (text(study=SITE | {"runways": [{"name": "A"}]}), "`threshold` or `distance_m`"),
        (text(study=SITE | {"service": "C", "runways": [{"name": "A", "distance_m": 1}]}), "add `gast_c`"),
        (text(1, threat_space={"narrowest_km": 300}), "wider than the widest"),
        (text(1, monitors={"gradient": {"threshold_mm_km": 1}}), "is a required property"),
        (text(1, monitors={"gradient": "good"}), "monitors.gradient"),
        (text(1, 2).replace("R1", "R0"), "two runways are named R0"),
        (text(1).replace("before_threshold_s: 0", "before_threshold_s: 5"), "end at 0"),
    ],
    ids=lambda each: each if len(each) < 40 else "",
)
def test_bad_input_names_its_line_and_cause(budget, content, cause):
    finished = budget(content)
    assert (finished.status, "budget.yaml:" in finished.err, cause in finished.err) == (2, True, True)

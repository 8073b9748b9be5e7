"""`kind: monitors`, against closed forms and the reference's own filters."""

import itertools
import math
from pathlib import Path
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest
import yaml

from gbas_ref.analysis.source_faults import Timing, divergence, rapid_changes, smoothing_lag_m
from gbas_ref.ground.monitors import diverging
from gbas_ref.ground.settings import Thresholds
from gbas_ref.protocols.smoothing import CarrierSmoother
from tests.analyses.budget_output import table, verdict
from tests.gating.test_e_ig import station  # noqa: F401
from tests.support import ROOT

EXAMPLE = (ROOT / "examples/budgets/monitors.yaml").read_text("utf-8")
CURVE, PRIOR = "B-3.6.7.3.3.2", "B-3.6.7.3.3.3"
TIMING = Timing(lead_s=0.5, correction_age_s=2, rate_interval_s=0.5)
STEP_S = 0.05


def smoothed_m(start_s, end_s, variable):
    """Of a code that leaves a still carrier at 1 m/s from time 0."""
    smoother = CarrierSmoother(30, variable)
    for step in range(round(start_s / STEP_S), round(end_s / STEP_S) + 1):
        value_m = smoother.update(step * STEP_S, max(step * STEP_S, 0), 0)
    return value_m


@pytest.mark.parametrize("variable", [True, False])
@pytest.mark.parametrize(("time_s", "age_s"), [(10, 5), (10, 25), (10, 35), (10, 90), (50, 20), (50, 45), (50, 70)])
def test_the_lag_is_that_of_the_reference_filter(time_s, age_s, variable):
    lag_m = smoothing_lag_m(np.array([time_s]), age_s, variable).item()
    assert lag_m == pytest.approx(time_s - smoothed_m(time_s - age_s, time_s, variable), abs=2 * STEP_S)


@pytest.mark.parametrize("seen_s", [5, 20, 60])
def test_no_restart_gives_a_larger_error_than_the_sweep_has(seen_s):
    """The reference's monitor and filters, restarted at many times, with waits of 40 s and 15 s."""
    channel = SimpleNamespace(divergence_input_m_s=0.0, divergence_m_s=0.0)
    for _ in range(round((seen_s + TIMING.lead_s) / STEP_S)):
        diverging(channel, 1.0, STEP_S / 25, Thresholds())

    def outputs_m(time_s, ages_s):
        return [smoothed_m(time_s - age_s, time_s, variable) for age_s in ages_s for variable in (True, False)]

    ground_ages_s = [age_s for age_s in (40, 60, 200) if age_s >= seen_s]
    pairs = list(itertools.product(outputs_m(seen_s, ground_ages_s), outputs_m(seen_s, (15, 30, 200))))
    if seen_s >= 40:
        pairs += itertools.product(outputs_m(300, [seen_s]), outputs_m(300, (15, 300)))
    response = divergence([25], TIMING, 40, 15, math.inf)
    nearest = np.abs(response.statistics[0] - channel.divergence_m_s).argmin()
    assert response.errors_m[nearest] == pytest.approx(max(abs(ground - air) for ground, air in pairs), abs=0.2)


def test_rapid_changes_follow_their_closed_forms():
    acceleration, ramp, step = rapid_changes([0.5], TIMING)
    assert [each.errors_m.max() for each in (acceleration, ramp, step)] == pytest.approx([2 * 2.5 / 2, 2, 2 / 0.5])
    assert [each.statistics[0].max() for each in (acceleration, ramp, step)] == pytest.approx([1, 2, 4])


def p_md(shape, error_m):
    [row] = [row for row in table("sizes") if (row["Fault"], float(row["Range error (m)"])) == (shape, error_m)]
    return float(row["P_md"])


def results():
    return {(row["Fault"], row["Clause"]): row["Result"] for row in table("limits")}


def test_the_example_shows_three_of_the_four_faults(budget):
    assert budget(EXAMPLE).status == 0
    assert list(results().values()) == ["met"] * 6
    assert p_md("Acceleration", 0.75) == pytest.approx(NormalDist(0.75 / 2.5, 0.025).cdf(0.15))
    misplaced_m = 1.6 * 20_181_563 / 5000
    both = NormalDist(misplaced_m, 900).cdf(3600) * NormalDist(misplaced_m, 1000).cdf(4000)
    assert p_md("Position error", 1.6) == pytest.approx(both)
    assert (verdict(CURVE), verdict(PRIOR)) == ("partial", "partial")
    Path("rest.yaml").write_text(
        f"claims: [{{clause: {CURVE}, part: signal-deformation, document: D-1, figures: {{p_md_over_limit: 1 ratio}}}}]"
    )
    assert verdict(CURVE, "--evidence", "rest.yaml") == "declared"


@pytest.mark.parametrize(
    ("part", "changes", "status", "result"),
    [
        ("acceleration", {"latency_s": 1.5}, 0, "met"),
        ("acceleration", {"latency_s": 1.501}, 1, "missed"),
        ("acceleration", {"monitors": [{"threshold_m_s2": 0.45, "sigma_m_s2": 0.025, "interval_s": 0.5}]}, 1, "missed"),
        ("ephemeris", {"distance_m": 8000}, 1, "missed"),
        ("ephemeris", {"independent": False}, 1, "open"),
        ("ephemeris", {"latency_s": 3}, 0, "open"),
        ("ephemeris", {"latency_s": 3, "fastest_manoeuvre_m_s": 10}, 0, "met"),
        ("ephemeris", {"latency_s": 3, "fastest_manoeuvre_m_s": 1000}, 1, "missed"),
        ("code-carrier-divergence", {"aircraft_wait_s": 0}, 1, "open"),
        ("code-carrier-divergence", {"ground_wait_s": 0}, 1, "open"),
        ("code-carrier-divergence", {"latency_s": 1.6}, 1, "open"),
        ("code-carrier-divergence", {"aircraft_wait_s": 0, "largest_rate_m_s": 0.01}, 0, "open"),
    ],
)
def test_only_a_sure_miss_fails_the_clause(budget, part, changes, status, result):
    data = yaml.safe_load(EXAMPLE)
    data["faults"] = {part: data["faults"][part] | changes}
    assert budget(yaml.dump(data)).status == status
    assert results()[part, CURVE] == result
    [claim, _] = yaml.safe_load(Path("out/evidence.yaml").read_bytes())["claims"]
    ratio = claim.get("figures", {}).get("p_md_over_limit", {"value": 0})["value"]
    assert (claim["status"] == "partial", ratio > 1) == (result == "open", result == "missed")


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("correction_age_s: 2", "correction_age_s: 0.5", "allows corrections of 2 s"),
        ("rate_interval_s", "#", "rate_interval_s is assumed"),
    ],
)
def test_young_corrections_or_our_rate_interval_leave_open_the_faults_that_depend_on_them(budget, old, new, reason):
    assert reason in budget(EXAMPLE.replace(old, new)).out
    assert list(results().values()) == ["open"] * 4 + ["met"] * 2


def test_our_rate_interval_fails_no_station(budget):
    assert budget(EXAMPLE.replace("rate_interval_s", "#").replace("m_s2: 0.15", "m_s2: 0.45")).status == 1
    assert verdict(CURVE) == "partial"


def test_an_ephemeris_sweep_counts_for_no_station_with_a_farther_threshold(budget, station):  # noqa: F811
    budget(EXAMPLE)
    Path("rest.yaml").write_text(
        f"claims: [{{clause: {CURVE}, part: signal-deformation, document: D-1, figures: {{p_md_over_limit: 1 ratio}}}}]"
    )
    found = [verdict(CURVE, "--evidence", "rest.yaml", *station(1, 0.1, [1, far_km])) for far_km in (4.9, 5.2)]
    assert found == ["declared", "partial"]


def test_the_prior_decides_the_second_clause(budget):
    assert budget(EXAMPLE.replace("7.5e-6", "1e-3")).status == 1
    assert (verdict(CURVE), verdict(PRIOR)) == ("partial", "fail")
    assert "it needs prior_per_landing" in budget(EXAMPLE.replace("prior_per_landing", "#")).out
    assert verdict(PRIOR) == "not-tested"


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("threshold_m_s2", "threshold_m", ":20: "),
        ("correction_age_s", "#", "correction_age_s"),
        ("0.007", "0", ":15: "),
    ],
)
def test_a_bad_monitor_is_refused_with_its_place(budget, old, new, complaint):
    finished = budget(EXAMPLE.replace(old, new))
    assert (finished.status, complaint in finished.err) == (2, True)

"""P_md against its limits. Expected values are worked by hand or with the standard library."""

from statistics import NormalDist

import numpy as np
import pytest

from gbas_ref.analysis.missed_detection import GaussianMonitor, unseen_growth_m
from gbas_ref.errors import InputError

CURVE, PRIOR, GRADIENT = "B-3.6.7.3.3.2", "B-3.6.7.3.3.3", "B-3.6.7.3.4"
GENERIC = {"threshold_m": 0.367, "sigma_m": 0.06}
TABLE, TRIALS = "error_m,p_md", "error_m,trials,misses"


@pytest.fixture
def monitor(judged):
    def run(clause, data=None, part="ephemeris", **settings):
        return judged(clause, data, part=part, monitor={"latency_s": 1.5, **settings})

    return run


@pytest.mark.parametrize(
    ("latency_s", "ramp_m_s", "outcome"),
    [(2, 0.1, "declared"), (2, 0.75, "declared"), (2, 1.5, "fail"), (1.5, 1.5, "declared"), (1, 1.5, "declared")],
)
def test_the_three_examples_of_the_concept_paper(latency_s, ramp_m_s, outcome, monitor):
    assert monitor(CURVE, **GENERIC, latency_s=latency_s, fastest_ramp_m_s=ramp_m_s).outcome == outcome


@pytest.mark.parametrize(("latency_s", "half_missed_at_m"), [(2, 1.117), (1.5, 0.367), (1, -0.383)])
def test_latency_moves_the_curve_as_in_the_concept_paper(latency_s, half_missed_at_m):
    seen_m = np.array([half_missed_at_m, half_missed_at_m + 0.06]) - unseen_growth_m(1.5, latency_s, 1.5)
    assert GaussianMonitor(0.367, 0.06).at_most(seen_m) == pytest.approx([0.5, 0.158655], abs=1e-6)


def test_a_quick_monitor_gets_no_credit_for_a_fast_ramp(monitor):
    assert monitor(CURVE, threshold_m=1.5, sigma_m=0.06, latency_s=0.5, fastest_ramp_m_s=5).outcome == "fail"


@pytest.mark.parametrize("settings", [{}, {"part": "acceleration", "fastest_ramp_m_s": 0.1}])
def test_a_late_monitor_covers_no_step_or_unbounded_ramp(settings, monitor):
    assert monitor(CURVE, **GENERIC, latency_s=1.6, **settings).outcome == "partial"


@pytest.mark.parametrize(("prior", "outcome"), [(7.5e-6, "declared"), (7e-5, "fail")])
def test_the_prior_decides_for_the_barely_sufficient_monitor(prior, outcome, monitor):
    finding = monitor(PRIOR, threshold_m=0.778, sigma_m=0.2, prior_per_landing=prior)
    assert finding.outcome == outcome
    expected = {"size": 1.6, "p_md": NormalDist().cdf(-4.11), "limit": 1e-9 / prior}
    assert finding.details["worst"] == pytest.approx(expected, rel=1e-6)


def test_the_worst_margin_is_found_and_plotted(monitor):
    """The example of Attachment D 7.5.12."""
    finding = monitor(CURVE, threshold_m=0.8, sigma_m=0.123)
    errors_m = [step / 1000 for step in range(750, 2700)]
    ratio = max(NormalDist().cdf((0.8 - each) / 0.123) / 10 ** (1.92 - 2.56 * each) for each in errors_m)
    worst = finding.details["worst"]
    assert (finding.outcome, worst["p_md"] / worst["limit"]) == ("declared", pytest.approx(ratio, rel=1e-4))
    assert finding.details["plot"]["series"][-1]["x"] == pytest.approx([worst["size"]])


@pytest.mark.parametrize(
    ("clause", "rows", "outcome"),
    [
        (CURVE, [(2.7, 1e-5), (0.75, 1e-5)], "declared"),
        (CURVE, [(0.75, 1e-5), (2.7, 1.01e-5)], "fail"),
        # Each point is under the limit, and so is the straight line between them.
        (CURVE, [(0.75, 0.9), (2.7, 9e-6)], "partial"),
        (CURVE, [(0.8, 1e-9), (3, 1e-9)], "partial"),
        (CURVE, [(0.5, 1e-3), (1.5, 1e-4)], "partial"),
        (CURVE, [(0.5, 1e-9), (3, 1e-6)], "partial"),
        (CURVE, [(0.5, 1e-9), (40, 1e-4), (50, 0)], "fail"),
        (PRIOR, [(1.5, 1), (1.6, 9e-5)], "declared"),
        (PRIOR, [(1.5, 1), (1.6, 1e-4), (2, 0)], "fail"),
        (PRIOR, [(1.5, 1e-3), (1.7, 1e-9)], "partial"),
    ],
)
def test_a_table_is_judged_between_and_beyond_its_points(clause, rows, outcome, monitor):
    assert monitor(clause, (TABLE, rows), table="data.csv", prior_per_landing=1e-5).outcome == outcome


@pytest.mark.parametrize(
    ("trials", "misses", "outcome"),
    # With no miss, the bound is 1 - 0.05^(1/n), which reaches 1e-5 at n = 299 572.
    [(299_572, 0, "declared"), (299_571, 0, "partial"), (10**6, 12, "partial"), (10**6, 30, "fail")],
)
def test_trials_need_confidence(trials, misses, outcome, monitor):
    rows = [(0.75, trials, misses), (2.7, trials, misses)]
    assert monitor(CURVE, (TRIALS, rows), trials="data.csv").outcome == outcome


@pytest.mark.parametrize(
    ("clause", "data", "settings", "complaint"),
    [
        (CURVE, None, {}, "one way"),
        (CURVE, (TABLE, [(1, 0)]), GENERIC | {"table": "data.csv"}, "one way"),
        (CURVE, None, {"threshold_m": 0.3, "sigma_m": -0.1}, "minimum"),
        (PRIOR, None, GENERIC, "needs prior_per_landing"),
        (PRIOR, None, GENERIC | {"prior_per_landing": 0}, "minimum"),
        (CURVE, (TABLE, [(0.5, 0), (1, -1e-9)]), {"table": "data.csv"}, "data.csv:3: p_md must be from 0 to 1"),
        (CURVE, (TABLE, [(1, 0), (1, 0.5)]), {"table": "data.csv"}, "data.csv:3: .*twice"),
        (CURVE, (TABLE, []), {"table": "data.csv"}, "no rows"),
        (CURVE, (TRIALS, [(1, 10, 11)]), {"trials": "data.csv"}, "misses must be"),
    ],
)
def test_a_faulty_description_is_refused(clause, data, settings, complaint, monitor):
    with pytest.raises(InputError, match=complaint):
        monitor(clause, data, **settings)


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        # At 5 km the gradient to find is 300 mm/km, and a P_md of 1e-5 lies 4.265 sigmas past the threshold.
        ({"threshold_mm_km": 257}, "declared"),
        ({"threshold_mm_km": 258}, "fail"),
        ({"latency_s": 1.6}, "fail"),
        ({"threshold_mm_km": 900, "distance_m": 2900}, "declared"),
        ({"threshold_mm_km": 900, "distance_m": 2900, "steepest_mm_km": 860}, "fail"),
        ({"threshold_mm_km": 258, "steepest_mm_km": 100}, "fail"),
    ],
)
def test_the_gradient_rule(changes, outcome, judged):
    settings = {"threshold_mm_km": 100, "sigma_mm_km": 10, "latency_s": 1.5, "prior": 1e-4, "distance_m": 5000}
    assert judged(GRADIENT, gradient_monitor=settings | changes).outcome == outcome


@pytest.mark.parametrize(
    ("rows", "outcome"),
    [
        ([(300, 1e-5), (500, 0), (600, 1)], "declared"),
        ([(300, 1e-6), (450, 0)], "partial"),
        ([(300, 0), (480, 0.1), (500, 0)], "fail"),
    ],
)
def test_a_gradient_table_must_span_the_wedge(rows, outcome, judged):
    settings = {"table": "data.csv", "latency_s": 1, "prior": 1e-4, "distance_m": 5000}
    assert judged(GRADIENT, ("gradient_mm_km,p_md", rows), gradient_monitor=settings).outcome == outcome

"""Several monitors for one fault (concept paper C.2.2.4)."""

import json
from statistics import NormalDist

import pytest

from gbas_ref.errors import InputError
from tests.support import judge

CURVE, PRIOR = "B-3.6.7.3.3.2", "B-3.6.7.3.3.3"
WEAK = [{"threshold_m": 0.9, "sigma_m": 0.25}, {"threshold_m": 0.85, "sigma_m": 0.3}]
P_MD = [NormalDist().cdf(-2.8), NormalDist().cdf(-2.5)]


@pytest.fixture
def several(judged):
    def run(clause, monitors, data=None, **settings):
        monitor = {"latency_s": 1.5, "prior_per_landing": 7.5e-6, "monitors": monitors, **settings}
        return judged(clause, data, part="ephemeris", monitor=monitor)

    return run


@pytest.mark.parametrize("independent", [True, "yes"])
def test_independent_monitors_multiply(several, independent):
    assert [several(PRIOR, [each]).outcome for each in WEAK] == ["fail", "fail"]
    finding = several(PRIOR, WEAK, independent=independent)
    assert (finding.outcome, "declared independent" in finding.message) == ("declared", True)
    assert finding.details["worst"]["p_md"] == pytest.approx(P_MD[0] * P_MD[1])


@pytest.mark.parametrize("settings", [{}, {"independent": "no"}, {"independent": False}])
def test_without_independence_only_the_best_counts(several, settings):
    finding = several(PRIOR, WEAK, **settings)
    assert (finding.outcome, finding.details["worst"]["p_md"]) == ("partial", pytest.approx(min(P_MD)))
    assert several(PRIOR, [*WEAK, {"threshold_m": 0.4, "sigma_m": 0.06}], **settings).outcome == "declared"


@pytest.mark.parametrize("independent", [True, False])
def test_monitors_that_all_miss_fail_however_they_are_correlated(several, independent):
    blind = [{"threshold_m": 2, "sigma_m": 0.1}, {"threshold_m": 3, "sigma_m": 0.1}]
    assert several(CURVE, blind, independent=independent).outcome == "fail"


def test_latency_holds_for_all_of_them(several):
    assert several(PRIOR, WEAK, independent=True, latency_s=2, fastest_ramp_m_s=1).outcome == "fail"


def test_a_table_combines_with_a_threshold_and_is_listed_with_the_run(several, tmp_path):
    table = ("error_m,p_md", [(1.5, 0.01), (3, 0.001)])
    finding = several(PRIOR, [WEAK[0], {"table": "data.csv"}], table, independent=True)
    assert (finding.outcome, finding.details["worst"]["p_md"]) == ("declared", pytest.approx(0.01 * P_MD[0]))
    results = judge("--evidence", tmp_path / "evidence.yaml", "--class", "FAST D", "--clause", PRIOR)
    assert "data.csv" in json.dumps(results)


@pytest.mark.parametrize(
    ("monitors", "settings", "complaint"),
    [
        (WEAK, WEAK[0], "give the monitor one way"),
        ([{}], {}, "give the monitor one way"),
        ([{"table": "data.csv"}, {"table": "./data.csv"}], {"independent": True}, "the same file"),
        ([{"table": "gone.csv"}], {}, "cannot read 'gone.csv'"),
    ],
)
def test_bad_monitors_are_refused(several, monitors, settings, complaint):
    with pytest.raises(InputError, match=complaint):
        several(CURVE, monitors, ("error_m,p_md", [(1, 0.01)]), **settings)

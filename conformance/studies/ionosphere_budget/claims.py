"""What an ionosphere budget is evidence of: B-3.6.7.3.4, in the baseline and as amended."""

from typing import Any

from conformance.studies.ionosphere_budget.assumptions import defaults_in, kindnesses_in
from conformance.studies.ionosphere_budget.budget_file import CLAUSE, RISK, Budget
from conformance.subjects.evidence.writing import claim
from gbas_ref.analysis.ionosphere.e_ig import Bound
from gbas_ref.analysis.ionosphere.monitors import Gradient
from gbas_ref.analysis.ionosphere.search import MARGIN_M
from gbas_ref.analysis.study import EIG_LIMIT_M
from gbas_ref.analysis.wedge import critical_gradient_mm_km

# The range that evidence allows. A nearer threshold needs less of the monitor.
_NEAREST_CLAIMED_M = 100.0


def gaps_in(budget: Budget, bound: Bound) -> list[str]:
    unsettled = [f"a finer search found over {100 * MARGIN_M:g} cm more"] * (bound.finer_gain_m > MARGIN_M)
    return [*_defaults_behind(budget, bound), *kindnesses_in(budget), *unsettled]


def _defaults_behind(budget: Budget, bound: Bound) -> list[str]:
    """No prior is worse than our default, so only a result beyond the limit can rest on it."""
    is_beyond = bound.line.at(max(budget.thresholds_m.values())) > EIG_LIMIT_M
    prior = f"an E_IG above {EIG_LIMIT_M} m may come from our prior_per_landing of 1"
    return defaults_in(budget) + [prior] * (is_beyond and not budget.is_prior_stated)


def claims_of(budget: Budget, bound: Bound, document: str, assumptions: list[str]) -> list[dict[str, Any]]:
    """A result that rests on our defaults never counts against the station, so it gives no figure beyond a limit."""
    line, gaps, is_assumed = bound.line, gaps_in(budget, bound), bool(_defaults_behind(budget, bound))
    e_ig_m, status = line.at(max(budget.thresholds_m.values())), "partial" if gaps else "met"
    lead = f"Y_EIG {line.y_eig_m:g} m and M_EIG {line.m_eig_m_per_km:g} m/km give an E_IG of up to {e_ig_m:.3f} m."
    if not line.can_be_broadcast:
        lead, status = f"{lead} Type 2 cannot hold that Y_EIG.", "partial" if is_assumed else "not-met"
    if gaps:
        lead += f" It falls short of the clause because {'; '.join(gaps)}."
    e_ig = {} if is_assumed and e_ig_m > EIG_LIMIT_M else {"e_ig": (e_ig_m, "m")}
    # What a late monitor lets grow is in E_IG, so the time allowed is met for every larger error.
    risk = {RISK: (budget.risk, "per landing"), "time_to_flag": (budget.scenario.time_to_flag_s, "s")}
    return [
        claim(CLAUSE, part="e-ig", document=document, figures=e_ig, status=status, note=lead),
        claim(CLAUSE, part="risk", document=document, figures=risk, status=status, note=" ".join([lead, *assumptions])),
        *_baseline_claims(budget, document),
    ]


def baseline_misses(budget: Budget) -> list[str]:
    """The runway ends at which the stated gradient monitor misses the baseline's rule, if that is the edition."""
    monitor, record = _monitor_for_the_baseline(budget), budget.record
    if monitor is None:
        return []
    found_mm_km = min(monitor.detectable(budget.scenario.k_md), _steepest_mm_km(budget))
    delay_m, in_time = (
        record.parameters["delay_over_distance_m"],
        record.limit("time_to_flag", "s").allows(monitor.latency_s),
    )
    return [
        name
        for name, distance_m in budget.thresholds_m.items()
        if not in_time or found_mm_km > critical_gradient_mm_km(delay_m, max(distance_m, _NEAREST_CLAIMED_M))
    ]


def _monitor_for_the_baseline(budget: Budget) -> Gradient | None:
    """The baseline has no E_IG, and asks only for a gradient monitor."""
    is_judged = RISK not in budget.record.limits and "gradient" not in budget.assumed_monitors
    return budget.scenario.monitors.gradient if is_judged else None


def _steepest_mm_km(budget: Budget) -> float:
    """Evidence on the baseline is never judged by less than the standard's threat space."""
    return float(max(budget.scenario.threat.steepest_mm_km, budget.standard_threat.steepest_mm_km))


def _baseline_claims(budget: Budget, document: str) -> list[dict[str, Any]]:
    if (monitor := _monitor_for_the_baseline(budget)) is None:
        return []
    described = {
        "threshold_mm_km": float(monitor.threshold),
        "sigma_mm_km": float(monitor.sigma),
        "latency_s": float(monitor.latency_s),
        "prior": float(budget.prior),
        "steepest_mm_km": _steepest_mm_km(budget),
    }
    return [
        claim(CLAUSE, document=document, note=f"Runway {name}.")
        | {"gradient_monitor": described | {"distance_m": max(distance_m, _NEAREST_CLAIMED_M)}}
        for name, distance_m in budget.thresholds_m.items()
    ]

"""The GAST D half of an ionosphere budget's report: Y_EIG, M_EIG and E_IG."""

from conformance.reporting.plots import Plot
from conformance.studies.availability.claims import place_of
from conformance.studies.ionosphere_budget.assumptions import assumptions, search_note
from conformance.studies.ionosphere_budget.budget_file import RISK, Budget
from conformance.studies.ionosphere_budget.claims import baseline_misses, claims_of, gaps_in
from conformance.studies.ionosphere_budget.worst_wedges import time_plots, wedge_table
from conformance.studies.report import Cell, Report, Table, plot, series
from gbas_ref.analysis.ionosphere.e_ig import LARGEST_Y_EIG_M, Bound, bound_of
from gbas_ref.analysis.ionosphere.search import Search
from gbas_ref.analysis.study import EIG_LIMIT_M

_COLUMNS = {"Runway": "", "Distance (m)": ".0f", "Undetected error (m)": ".3f", "E_IG (m)": ".3f", "Result": ""}


def gast_d_report(budget: Budget, document: str) -> tuple[Report, dict[str, float]]:
    """With the parameters that the station should broadcast."""
    search, thresholds_m = Search(budget.scenario, budget.fineness), budget.thresholds_m
    bound = bound_of(search, list(thresholds_m.values()))
    line, farthest = bound.line, max(thresholds_m, key=thresholds_m.__getitem__)
    rows: list[list[Cell]] = [
        [name, each, bound.curve[each].error_m, line.at(each), _result(budget, line.at(each))]
        for name, each in thresholds_m.items()
    ]
    plots, flown = time_plots(budget.scenario, bound.curve[thresholds_m[farthest]], f"runway {farthest}")
    searched = search_note(budget, search.wedges_flown, bound.finer_gain_m)
    is_allowed = _is_allowed(budget, line.at(thresholds_m[farthest]))
    place = place_of(budget.study.request) if budget.study else {}
    report = Report(
        title="",
        conclusions=[*_conclusions(budget, bound), searched],
        tables={
            "e-ig": Table("E_IG at each runway end", _COLUMNS, rows),
            "wedges": wedge_table("GAST D: the worst wedge at each distance to the threshold", bound.curve),
        },
        plots={"e-ig": _curve_plot(budget, bound), **plots},
        series={"worst-wedge": flown},
        assumptions=[
            "E_IG credits the airborne monitors too, and is Y_EIG + M_EIG × the distance in km (unconfirmed)."
        ],
        claims=claims_of(budget, bound, document, [*assumptions(budget), searched]),
        classes=["FAST D"],
        made_for={**place, "approaches": [{"distance_m": each} for each in thresholds_m.values()], **line._asdict()},
        within_limits=line.can_be_broadcast and is_allowed and not baseline_misses(budget),
    )
    return report, line._asdict()


def _is_allowed(budget: Budget, e_ig_m: float) -> bool:
    return "e_ig" not in budget.record.limits or budget.record.limit("e_ig", "m").allows(e_ig_m)


def _result(budget: Budget, e_ig_m: float) -> str:
    if not _is_allowed(budget, e_ig_m):
        return f"missed: should be {budget.record.limit('e_ig', 'm')}"
    return f"{'above' if e_ig_m > EIG_LIMIT_M else 'within'} {EIG_LIMIT_M} m"


def _conclusions(budget: Budget, bound: Bound) -> list[str]:
    line, farthest_m = bound.line, max(budget.thresholds_m.values())
    lines = [
        f"Y_EIG {line.y_eig_m:.1f} m and M_EIG {line.m_eig_m_per_km:.1f} m/km bound the undetected error out to "
        f"{farthest_m:.0f} m, and no farther."
    ]
    if not line.can_be_broadcast:
        lines.append(f"Missed: Type 2 cannot hold a Y_EIG above {LARGEST_Y_EIG_M} m, so it can bound no such error.")
    elif beyond := [name for name, each in budget.thresholds_m.items() if line.at(each) > EIG_LIMIT_M]:
        lines.append(
            f"E_IG is above {EIG_LIMIT_M} m at {', '.join(beyond)}. The edition eig-limit forbids that, and "
            "eig-exception asks for analyses of availability and continuity."
        )
    if RISK not in budget.record.limits:
        lines.append("This edition has no E_IG and sets it no limit: see --edition eig-limit and eig-exception.")
    if missed := baseline_misses(budget):
        lines.append(f"Missed: the gradient monitor does not meet this edition's B-3.6.7.3.4 at {', '.join(missed)}.")
    if budget.scenario.threat != budget.standard_threat:
        lines.append("The threat space is not that of D 7.5.6.1.7. That it covers the region is your claim.")
    if gaps := gaps_in(budget, bound):
        lines.append(f"The evidence is at best partial, because {'; '.join(gaps)}.")
    return lines


def _curve_plot(budget: Budget, bound: Bound) -> Plot:
    ends_m, thresholds_m = [0, max(bound.curve)], list(budget.thresholds_m.values())

    def km(distances_m: list[float]) -> list[float]:
        return [each / 1000 for each in distances_m]

    return plot(
        "The largest undetected error, and E_IG",
        "Distance from the reference point to the threshold (km)",
        "Error of the 30 s corrected range (m)",
        series("Undetected error", km(list(bound.curve)), [each.error_m for each in bound.curve.values()]),
        series("Y_EIG + M_EIG × D", km(ends_m), list(map(bound.line.at, ends_m))),
        series("Runway ends", km(thresholds_m), list(map(bound.line.at, thresholds_m)), "points"),
        series(f"{EIG_LIMIT_M} m", km(ends_m), [EIG_LIMIT_M] * 2, "limit"),
    )

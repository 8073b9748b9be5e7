"""The report of a touchdown budget: what an aircraft needs of the ground's monitors, beside what they promise."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Limit
from conformance.core.yaml_file import Document
from conformance.reporting.plots import Plot
from conformance.studies.input_file import name_of
from conformance.studies.report import Cell, Report, Table, plot, series
from conformance.subjects.evidence.writing import claim
from gbas_ref.analysis.landing import MALFUNCTION_RISK, Faults, Landing, Monitor

CLAUSE = "D-7.5.12.2"

_RANGE_ERRORS_M = (np.arange(1501) / 500).tolist()
_S_VERT_STEP = 0.01
_LOWEST_PLOTTED = 1e-7
_SAFE = "With this screening, the required monitors give a safe touchdown in single faults, and yours in dual ones."
_UNITS = {
    "nominal_risk": "probability",
    "limit_case_risk": "probability",
    "safe_range_error": "m",
    "dual_fault_risk": "per landing",
}
_CASES = {
    "nominal_risk": "Nominal condition: short or long landings, whichever are more",
    "limit_case_risk": "Limit case: unsafe landings, given a fault",
    "safe_range_error": "Malfunction case: largest safe range error",
    "dual_fault_risk": "Dual faults: unseen and unsafe",
}


@dataclass(frozen=True)
class TouchdownBudget:
    landing: Landing
    faults: Faults
    monitor: Monitor
    catalogue: Catalogue

    @property
    def limits(self) -> dict[str, Limit]:
        return {name: self.catalogue[CLAUSE].limit(name, _UNITS[name]) for name in self.figures}

    def promised_p_md(self, range_error_m: float) -> float:
        """Table B-76A."""
        curve = self.catalogue["B-3.6.7.3.3.2"].parameters["p_md_limit"]
        if range_error_m >= curve["floor_from_m"]:
            return float(curve["floor"])
        sloped = 10 ** (curve["slope_per_m"] * range_error_m + curve["intercept"])
        return 1.0 if range_error_m < curve["free_below_m"] else float(min(sloped, 1.0))

    @property
    def limit_case_risk(self) -> float:
        """For the worst monitor that the standard allows. A huge error always lands badly, hence the last term."""
        landing = self.landing
        risks = [self.promised_p_md(m) * landing.unsafe_probability(landing.max_s_vert * m) for m in _RANGE_ERRORS_M]
        return max(*risks, self.promised_p_md(math.inf))

    @property
    def figures(self) -> dict[str, float]:
        safe_m, sigma_ft = self.landing.safe_vertical_error_m, self.landing.sigma_fte_nominal_ft
        nominal = {} if sigma_ft is None else {"nominal_risk": max(self.landing.nominal_risks(sigma_ft))}
        return nominal | {
            "limit_case_risk": self.limit_case_risk,
            "safe_range_error": max(self.landing.safe_range_error_m, 0.0),
            "dual_fault_risk": self.faults.dual_prior * self.landing.dual_fault_p_md(self.monitor.p_md, safe_m),
        }

    @property
    def largest_s_vert(self) -> float | None:
        """With which the limit case and the malfunction case are both met."""
        limits = self.limits
        low, high = 0, math.floor(self.landing.safe_vertical_error_m / limits["safe_range_error"].value / _S_VERT_STEP)
        while low < high:
            middle = (low + high + 1) // 2
            trial = replace(self, landing=replace(self.landing, max_s_vert=middle * _S_VERT_STEP))
            low, high = (middle, high) if limits["limit_case_risk"].allows(trial.limit_case_risk) else (low, middle - 1)
        return round(low * _S_VERT_STEP, 9) or None


def read_touchdown_budget(file: Document, catalogue: Catalogue) -> TouchdownBudget:
    landing = Landing(**file.data["aircraft"])
    if not landing.short_limit_ft < landing.nominal_touchdown_ft < landing.long_limit_ft:
        raise file.error("the nominal touchdown must lie between the limits", ["aircraft", "nominal_touchdown_ft"])
    if landing.max_s_vert2 < landing.max_s_vert:
        raise file.error("max_s_vert2 is a sum of two, so it is at least max_s_vert", ["aircraft", "max_s_vert2"])
    return TouchdownBudget(landing, Faults(**file.data.get("faults", {})), Monitor(**file.data["monitor"]), catalogue)


def report(file: Document, catalogue: Catalogue, document: str) -> Report:
    budget = read_touchdown_budget(file, catalogue)
    landing, faults, figures, limits = budget.landing, budget.faults, budget.figures, budget.limits
    missed = [name for name, value in figures.items() if not limits[name].allows(value)]
    derived: list[list[Cell]] = [
        ["σ of the fault-free vertical error (m)", landing.sigma_nse_m],
        ["Knee of the limit case, vertical (m)", landing.knee_m],
        ["E_V_safe_max (m)", landing.safe_vertical_error_m],
        ["Prior of one fault", faults.single_prior],
        ["P_md allowed beyond the safe error", min(MALFUNCTION_RISK / faults.single_prior, 1.0)],
        ["Prior of two faults", faults.dual_prior],
        ["Largest s_vert that single faults allow", budget.largest_s_vert],
        ["Largest σ_FTE that the nominal condition allows (ft)", landing.largest_nominal_sigma_fte_ft],
    ]
    cases: list[list[Cell]] = [
        [_CASES[name], value, str(limits[name]), "missed" if name in missed else "met"]
        for name, value in figures.items()
    ]
    assumptions = _assumptions(budget)
    stated = {name: (value, limits[name].unit) for name, value in figures.items()}
    return Report(
        title=name_of(file, "Touchdown budget"),
        conclusions=[*([f"Missed: {_CASES[name]}." for name in missed] or [_SAFE]), _nominal_result(landing)],
        tables={
            "derivation": Table("Derivation", {"Quantity": "", "Value": ".3g"}, derived),
            "cases": Table("The cases", {"Case": "", "Figure": ".3g", "Limit": "", "Result": ""}, cases),
        },
        plots={"single-fault": _single_fault_plot(budget), "dual-fault": _dual_fault_plot(budget)},
        assumptions=assumptions,
        claims=[claim(CLAUSE, document=document, figures=stated, status="partial", note=" ".join(assumptions))],
        classes=["GAEC D"],
        within_limits=not missed,
    )


def _nominal_result(landing: Landing) -> str:
    if landing.sigma_fte_nominal_ft is None:
        return "The nominal condition is not assessed: it needs sigma_fte_nominal_ft."
    short, long = landing.nominal_risks(landing.sigma_fte_nominal_ft)
    return f"With no fault, {short:.2g} of landings are short and {long:.2g} are long."


def _assumptions(budget: TouchdownBudget) -> list[str]:
    stated = [
        f"{label}: {', '.join(f'{key} {each:g}' for key, each in vars(part).items() if each not in (None, math.inf))}."
        for label, part in (("Aircraft", budget.landing), ("Faults", budget.faults), ("Monitor", budget.monitor))
    ]
    short_only = ", and with a fault only landing short" if math.isinf(budget.landing.long_limit_ft) else ""
    return [
        f"Only the longitudinal touchdown is considered{short_only}.",
        "Errors are normal, and map along the glide path. The fault-free error is the largest that VAL allows.",
        "Single faults are missed as often as the standard allows. Dual faults meet the monitor given.",
        *stated,
    ]


def _single_fault_plot(budget: TouchdownBudget) -> Plot:
    landing, allowed = budget.landing, min(MALFUNCTION_RISK / budget.faults.single_prior, 1.0)

    prior_rule_m = budget.catalogue["B-3.6.7.3.3.3"].parameters["error_m"]

    def required(error_m: float) -> float:
        return min(budget.promised_p_md(error_m), allowed if error_m > prior_rule_m else 1.0)

    def curve(label: str, p_md: Callable[[float], float], style: str = "line") -> Plot:
        errors_m = [error_m for error_m in _RANGE_ERRORS_M if p_md(error_m) >= _LOWEST_PLOTTED]
        return series(label, errors_m, [p_md(error_m) for error_m in errors_m], style)

    return plot(
        "Missed detection of one fault",
        "Range error (m)",
        "P_md",
        curve("Limit case allows", landing.limit_case_p_md),
        curve("Malfunction case allows", lambda error_m: 1.0 if error_m <= landing.safe_range_error_m else allowed),
        curve("Monitor", budget.monitor.p_md),
        curve("The standard requires", required, "limit"),
        log=True,
    )


def _dual_fault_plot(budget: TouchdownBudget) -> Plot:
    safe_m = max(budget.landing.safe_vertical_error_m, 0.0)
    allowed = min(MALFUNCTION_RISK / budget.faults.dual_prior, 1.0)
    errors_m = np.linspace(0, 1.5 * safe_m + 1, 40).tolist()
    missed = {error_m: budget.landing.dual_fault_p_md(budget.monitor.p_md, error_m) for error_m in errors_m}
    missed = {error_m: p_md for error_m, p_md in missed.items() if p_md >= _LOWEST_PLOTTED}
    return plot(
        "Missed detection of two faults",
        "Vertical error (m)",
        "P_md",
        series("Both missed, at worst", list(missed), list(missed.values())),
        series("Allowed", [0, safe_m, safe_m, errors_m[-1]], [1, 1, allowed, allowed], "limit"),
        log=True,
    )

"""The GAST C half of an ionosphere budget's report: the inflation of D 7.5.6.1.2, and its cost in availability."""

from dataclasses import replace

import numpy as np

from conformance.reporting.plots import Plot
from conformance.studies.availability.assumptions import assumed_parameters
from conformance.studies.availability.assumptions import assumptions as study_assumptions
from conformance.studies.availability.study_file import Request
from conformance.studies.ionosphere_budget.assumptions import kindnesses_in, search_note
from conformance.studies.ionosphere_budget.budget_file import MONITORS, Budget
from conformance.studies.ionosphere_budget.worst_wedges import wedge_table
from conformance.studies.report import Cell, Report, Table, plot, series
from gbas_ref.airborne.services import APPROACH_TIME_OUT_S
from gbas_ref.analysis.ionosphere.encounter import ASSUMED_PROFILES
from gbas_ref.analysis.ionosphere.inflation import (
    CLOSE_STEP_S,
    PARAMETERS,
    Exposure,
    Inflation,
    availability_of,
    gast_c_correction_age_s,
    gast_c_scenario,
    least_inflation,
)
from gbas_ref.analysis.ionosphere.monitors import ON_THE_GROUND
from gbas_ref.analysis.ionosphere.search import MARGIN_M, Search
from gbas_ref.analysis.points import on_glide_path
from gbas_ref.analysis.study import DECISION_HEIGHT_M, Study
from gbas_ref.protocols.service_types import ServiceType

_NO_SERVICE = 1e-6
_COLUMNS = {
    "Runway": "",
    "Range error (m)": ".2f",
    "Vertical error (m)": ".1f",
    "When inflated (m)": ".1f",
    "Availability": ".6f",
    "When inflated": ".6f",
}


def gast_c_report(budget: Budget, request: Request) -> tuple[Report, dict[str, float]]:
    """With the parameters that the station should broadcast."""
    study, tolerable_m = replace(request.study, service=ServiceType.C), budget.gast_c["tolerable_error_m"]
    most_lost = int(budget.gast_c["most_satellites_lost"]) if "most_satellites_lost" in budget.gast_c else None
    slowest_m_s = min(each.speeds_m_s[-1] for each in budget.scenario.profiles)
    exposures, wedges, flown, gain_m = [], {}, 0, 0.0
    for runway in request.runways:
        search = Search(gast_c_scenario(budget.scenario, runway), budget.fineness)
        distance_m = on_glide_path(study, runway, DECISION_HEIGHT_M).distance_m
        wedges[distance_m], gained_m = search.checked_worst(distance_m)
        exposures.append(Exposure(study, runway, wedges[distance_m].error_m + MARGIN_M, slowest_m_s, most_lost))
        flown, gain_m = flown + search.wedges_flown, max(gain_m, gained_m)
    inflation = least_inflation(exposures, tolerable_m, budget.gast_c.get("inflate", list(PARAMETERS)))
    inflated = replace(study, ground=replace(study.ground, **inflation.changes))  # type: ignore[arg-type]
    availabilities = [[availability_of(each, runway) for each in (study, inflated)] for runway in request.runways]
    rows: list[list[Cell]] = [
        [each.runway.name, each.range_error_m, float(before_m.max()), float(after_m.max()), *shares]
        for each, before_m, after_m, shares in zip(
            exposures, inflation.before_m, inflation.after_m, availabilities, strict=True
        )
    ]
    changes: list[list[Cell]] = [[name, _given(study, name), each] for name, each in inflation.changes.items()]
    report = Report(
        title="",
        conclusions=[_conclusion(inflation, tolerable_m, availabilities), *_caveats(budget, request, study, inflation)],
        tables={
            "gast-c": Table("GAST C: the largest errors and the availability, as given and inflated", _COLUMNS, rows),
            "inflation": Table("GAST C: what to broadcast", {"Parameter": "", "Given": "g", "Inflated": "g"}, changes),
        },
        series={"gast-c-wedges": wedge_table("GAST C: the worst wedge at each distance", wedges)},
        plots={"gast-c": _plot(exposures, inflation, tolerable_m)},
        assumptions=[
            "GAST C: the error is that of the 100 s range at 200 ft, with only the ground's monitors, on any two "
            f"satellites at once. The aircraft may miss {APPROACH_TIME_OUT_S:g} s of messages, which delays an alert "
            f"and leaves its correction {gast_c_correction_age_s(budget.scenario):g} s old. "
            + search_note(budget, flown, gain_m),
            f"GAST C: geometries are tried every {exposures[0].times_s[1]:g} s, and at least every {CLOSE_STEP_S:g} s "
            "near the largest errors, with the study's aircraft and with a receiver that has no noise. One is usable "
            "if VPL and VEB, with no B values, are within VAL. Only the vertical error is limited.",
            f"GAST C availability, with VEB and LEB at 200 ft too: {' '.join(study_assumptions(request, study))}",
        ],
        claims=[],
        within_limits=inflation.suffices and not _denies_service(availabilities),
    )
    return report, inflation.changes


def _given(study: Study, name: str) -> Cell:
    ground, value = study.ground, getattr(study.ground, name)
    return f"GAD {ground.accuracy_designator}{ground.reference_receivers}" if value is None else float(value)


def _denies_service(availabilities: list[list[float]]) -> bool:
    return any(after < _NO_SERVICE <= before for before, after in availabilities)


def _conclusion(inflation: Inflation, tolerable_m: float, availabilities: list[list[float]]) -> str:
    goal = f"the GAST C vertical error within {tolerable_m:g} m"
    if not inflation.suffices:
        return f"Missed: even at their largest, these parameters do not keep {goal}."
    if not inflation.changes:
        return f"No inflation is needed to keep {goal}."
    if _denies_service(availabilities):
        return f"Missed: the inflation that keeps {goal} leaves a runway end with no service at all."
    before, after = np.min(availabilities, axis=0)
    return f"Inflating all day keeps {goal}. It takes the lowest availability from {before:.6f} to {after:.6f}."


def _caveats(budget: Budget, request: Request, study: Study, inflation: Inflation) -> list[str]:
    assumed = [f"the {MONITORS[name][0]}" for name in budget.assumed_monitors if name in ON_THE_GROUND]
    assumed += ["the speed profiles"] * (budget.scenario.profiles == ASSUMED_PROFILES)
    assumed += assumed_parameters(request, study)
    lines = [f"The GAST C result rests on our assumptions for {', '.join(assumed)}."] if assumed else []
    if kindnesses := kindnesses_in(budget):
        lines.append(f"The GAST C inflation may be too small, because {'; '.join(kindnesses)}.")
    if (most_lost := budget.gast_c.get("most_satellites_lost")) is not None:
        lines.append(f"A GAST C user who lacks more than {most_lost:g} of the satellites in view is not protected.")
    if sigma_m := inflation.changes.get("sigma_pr_gnd_m", study.ground.sigma_pr_gnd_m):
        lines.append(f"It needs a σ_pr_gnd of {sigma_m:g} m for every satellite in Type 1.")
    if inflation.changes.keys() & {"k_md_e_gps", "ephemeris_decorrelation_m_per_m"}:
        lines.append("This availability has VEB at 200 ft too. The method of D 7.5.13.1 does not, and so gives more.")
    return lines


def _plot(exposures: list[Exposure], inflation: Inflation, tolerable_m: float) -> Plot:
    hours = (exposures[0].times_s / 3600).tolist()
    return plot(
        "GAST C: the largest vertical error of a usable geometry, at any runway end",
        "Time (h)",
        "Vertical error (m)",
        series("As given", hours, np.max(inflation.before_m, axis=0).tolist()),
        series("Inflated", hours, np.max(inflation.after_m, axis=0).tolist()),
        series("Tolerable", [hours[0], hours[-1]], [tolerable_m] * 2, "limit"),
    )

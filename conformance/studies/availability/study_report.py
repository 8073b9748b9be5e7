"""The report of an availability study."""

from typing import Any

import numpy as np

from conformance.studies.availability.assumptions import assumptions, service_name
from conformance.studies.availability.claims import claims_of, made_for
from conformance.studies.availability.constellation import staleness_warning
from conformance.studies.availability.plots import plots_of
from conformance.studies.availability.results import Outcome, runway_json
from conformance.studies.availability.study_file import Request
from conformance.studies.report import Cell, Report, Table
from gbas_ref.analysis.availability import SWEEPS, Estimate, Sweep
from gbas_ref.analysis.causes import CAUSES
from gbas_ref.analysis.few_in_view import few_in_view
from gbas_ref.analysis.study import Method

_COLUMNS = {
    "name": ("Runway end", ""),
    "distance_m": ("Distance (m)", ".0f"),
    "eig_m": ("E_IG (m)", ".2f"),
    "availability": ("Availability", ".7f"),
    "screening_availability": ("Screening alone", ".7f"),
    "geometry_availability": ("Geometry", ".7f"),
    "station_availability": ("Station", ".7f"),
    "raim_availability": ("RAIM", ".5f"),
    "approaches": ("Approaches", "d"),
    "approaches_lost": ("Lost", "d"),
    "mean_satellites": ("Satellites", ".2f"),
    "mean_protection_level_m": ("Mean PL (m)", ".2f"),
    "largest_eig_m": ("Largest E_IG (m)", ".2f"),
    "largest_distance_m": ("Largest distance (m)", ".0f"),
}
_MOST_CAUSE_COLUMNS = 6


def study_report(request: Request, outcomes: list[Outcome]) -> Report:
    study, estimates = request.study, [outcome.estimate for outcome in outcomes]
    worst = min(estimates, key=lambda each: each.availability)
    positioning = study.method == Method.POSITIONING
    ranked = sorted(estimates, key=lambda each: each.availability)
    return Report(
        title=request.name,
        conclusions=[*_conclusions(request, worst, outcomes), *staleness_warning(study.satellites)],
        tables={
            "availability": _summary([runway_json(outcome) for outcome in outcomes], positioning),
            "worst-causes": _causes(ranked[:_MOST_CAUSE_COLUMNS]),
            **({"few-in-view": _few_in_view(worst)} if positioning else {}),
        },
        series={"causes": _causes(estimates), "epochs": _epochs(worst)},
        plots=plots_of(outcomes, request.target),
        assumptions=staleness_warning(study.satellites) + assumptions(request, study),
        claims=claims_of(request, estimates),
        classes=[] if positioning else ["FAST C", "FAST D"],
        equipment=request.equipment,
        made_for=made_for(request),
    )


def _conclusions(request: Request, worst: Estimate, outcomes: list[Outcome]) -> list[str]:
    verdict = "meets" if worst.availability >= request.target else "misses"
    where = f" at its lowest ({worst.runway.name})" if len(outcomes) > 1 else ""
    figure = f"The availability of {service_name(request.study)} is {worst.availability:.7f}{where}"
    sweeps = [outcome.sweep for outcome in outcomes if outcome.sweep]
    return [f"{figure}, which {verdict} the target of {request.target:g}.", *([_swept(sweeps)] if sweeps else [])]


def _swept(sweeps: list[Sweep]) -> str:
    quantity = sweeps[0].quantity
    name, found = "E_IG" if quantity == "eig" else quantity, [each.largest_m for each in sweeps]
    if None in found:
        return f"No {name} meets the target at every runway end."
    largest_m = min(each for each in found if each is not None)
    end = ", where the sweep ends" if largest_m == SWEEPS[quantity][1] else ""
    return f"The target is met at every runway end with any {name} up to {largest_m:g} m{end}."


def _summary(results: list[dict[str, Any]], positioning: bool) -> Table:
    columns = _COLUMNS | ({"name": ("Place", "")} if positioning else {})
    keys = [key for key in columns if key in results[0] and (positioning or key != "geometry_availability")]
    rows = [[result[key] for key in keys] for result in results]
    return Table("Availability", dict(columns[key] for key in keys), rows)


def _causes(estimates: list[Estimate]) -> Table:
    shares = [each.causes for each in estimates]
    rows: list[list[Cell]] = [[CAUSES[cause], *(each[cause] for each in shares)] for cause in shares[0]]
    rows.append(["Any of these", *(1 - each.geometry_availability for each in estimates)])
    if station_out := 1 - estimates[0].study.ground.availability:
        rows.append(["Station out", *[station_out] * len(estimates)])
    # The space keeps a runway's name apart from the first heading, whatever that name is.
    columns = {"Unavailability by cause": ""} | {f"{each.runway.name} ": ".2g" for each in estimates}
    return Table("Causes of outage, each on its own", columns, rows)


def _few_in_view(found: Estimate) -> Table:
    states = found.study.satellites.state_probabilities
    shares = few_in_view(found.study, [found.runway], range(len(states)))
    rows: list[list[Cell]] = [[failed, state, *shares[failed]] for failed, state in enumerate(states)]
    rows.append(["Any", 1.0, *np.average(shares, axis=0, weights=states).tolist()])
    columns = {"Satellites failed": "d", "Probability": ".3g", "Five in view": ".3g", "Four in view": ".3g"}
    return Table("How often every satellite in view may be critical", columns, rows)


def _epochs(found: Estimate) -> Table:
    timeline = found.timeline
    levels_m = [
        level if solved else None
        for level, solved in zip(timeline.level_m.round(3).tolist(), timeline.solved, strict=True)
    ]
    columns = {
        "time_s": timeline.times_s.tolist(),
        "satellites": timeline.satellites.tolist(),
        "protection_level_m": levels_m,
        "alert_limit_m": np.round(timeline.limit_m, 3).tolist(),
        "outage_probability": timeline.outage.tolist(),
    }
    return Table(found.runway.name, dict.fromkeys(columns, "g"), list(zip(*columns.values(), strict=True)))

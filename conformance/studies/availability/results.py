"""A study's results as plain data, which `--json` prints."""

from typing import Any, NamedTuple

from conformance.studies.availability.assumptions import assumptions
from conformance.studies.availability.constellation import staleness_warning
from conformance.studies.availability.study_file import Request
from conformance.studies.input_file import FORMAT
from gbas_ref.analysis.availability import Estimate, Sweep, estimate, on_all_cores, sweep
from gbas_ref.analysis.study import Method, Runway


class Outcome(NamedTuple):
    estimate: Estimate
    sweep: Sweep | None


def run_study(request: Request) -> list[Outcome]:
    def work(runway: Runway) -> Outcome:
        found = estimate(request.study, runway)
        return Outcome(found, sweep(request.study, runway, request.sweep, request.target) if request.sweep else None)

    return on_all_cores(work, request.runways)


def results_json(request: Request, outcomes: list[Outcome]) -> dict[str, Any]:
    lowest = min(outcome.estimate.availability for outcome in outcomes)
    return summary_json(request, lowest) | {
        "runways": [runway_json(outcome) for outcome in outcomes],
        "assumptions": staleness_warning(request.study.satellites) + assumptions(request, request.study),
    }


def summary_json(request: Request, lowest: float) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "availability": lowest,
        "target": request.target,
        "meets_target": lowest >= request.target,
        "method": request.study.method,
        "service": request.study.service,
    }


def runway_json(outcome: Outcome) -> dict[str, Any]:
    found, swept = outcome
    study, runway, timeline = found.study, found.runway, found.timeline
    levels_m = timeline.level_m[timeline.solved]
    result = {
        "name": runway.name,
        "availability": found.availability,
        "geometry_availability": found.geometry_availability,
        "causes": found.causes,
        "mean_satellites": float(timeline.satellites.mean()),
        "mean_protection_level_m": float(levels_m.mean()) if levels_m.size else None,
        "largest_protection_level_m": float(levels_m.max()) if levels_m.size else None,
    }
    if study.method == Method.POSITIONING:
        return result | {
            "station_availability": study.ground.availability,
            "raim_availability": found.raim_availability,
        }
    result["distance_m"] = runway.distance_m
    if study.depends_on_eig:
        result |= {"eig_m": study.eig_m(runway), "screening_availability": found.screening_availability}
    if study.method == Method.APPROACHES:
        result |= {"approaches": len(found.approaches_lost), "approaches_lost": int(found.approaches_lost.sum())}
    if swept:
        result[f"largest_{swept.quantity}_m"] = swept.largest_m
    return result

"""What a study's results are evidence of."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from conformance.catalogue.loading import load_catalogue
from conformance.studies.availability.assumptions import assumed_parameters, assumptions
from conformance.studies.availability.departures import can_show_a_miss, gaps_in, is_typical
from conformance.studies.availability.study_file import Request
from conformance.subjects.evidence.writing import claim
from gbas_ref.analysis.availability import Estimate, estimate, on_all_cores
from gbas_ref.analysis.study import EIG_LIMIT_M, Method, Study
from gbas_ref.protocols.service_types import ServiceType

SIGNAL_IN_SPACE = "3.7.2.4.1"
POSITIONING_AREA = "3.7.3.5.3.4"
GRADIENT_MITIGATION = "B-3.6.7.3.4"


def claims_of(request: Request, estimates: Sequence[Estimate]) -> list[dict[str, Any]]:
    study = request.study
    if study.method == Method.POSITIONING:
        return [_positioning(request, estimates[0].availability)]
    beyond = [each for each in estimates if study.depends_on_eig and study.eig_m(each.runway) > EIG_LIMIT_M]
    exception = [_eig_exception(request, beyond)] if beyond else []
    if study.service == ServiceType.D:
        # The table asks for Category I, which a station still gives when screening denies GAST D.
        study = replace(study, service=ServiceType.C)
        estimates = on_all_cores(lambda runway: estimate(study, runway), request.runways)
    return [_category_1(request, study, estimates), *exception]


def place_of(request: Request) -> dict[str, float]:
    site = request.runways[0].site
    return {"latitude_deg": site.latitude_deg, "longitude_deg": site.longitude_deg - 360 * (site.longitude_deg > 180)}


def made_for(request: Request) -> dict[str, Any]:
    """The station that the study assumed, so that its evidence counts for no other."""
    study = request.study
    assumed: dict[str, Any] = {**place_of(request), "receivers": study.ground.reference_receivers}
    if "accuracy_designator" in {*request.stated, *assumed_parameters(request, study)}:
        assumed["gad"] = study.ground.accuracy_designator
    if study.method != Method.POSITIONING:
        ends = dict.fromkeys((round(each.distance_m, 1), each.glide_path_angle_deg) for each in request.runways)
        assumed["approaches"] = [{"distance_m": metres, "glide_path_angle_deg": angle} for metres, angle in ends]
    return assumed


def _category_1(request: Request, study: Study, estimates: Sequence[Estimate]) -> dict[str, Any]:
    gaps = gaps_in(request, study)
    if study.ground.mean_time_between_outages_h is None:
        gaps.append("the station's outages are left out")
    return claim(
        SIGNAL_IN_SPACE,
        part="availability",
        document=request.document,
        figures=_availability_figure(request, study, estimates),
        status="partial" if gaps else "met",
        note=_note(request, study, "The lowest GAST C availability of any runway end.", gaps),
    )


def _eig_exception(request: Request, estimates: Sequence[Estimate]) -> dict[str, Any]:
    study, gaps = request.study, gaps_in(request, request.study)
    missed = min(each.availability for each in estimates) < request.target
    if missed:
        gaps.append(f"the target of {request.target:g} is missed")
    not_met = missed and request.own_target and can_show_a_miss(request, study)
    eig_m = max(study.eig_m(each.runway) for each in estimates)
    lead = f"The lowest GAST D availability, and the largest E_IG, where E_IG exceeds {EIG_LIMIT_M} m."
    return claim(
        GRADIENT_MITIGATION,
        part="availability",
        document=request.document,
        figures={"e_ig": (eig_m, "m"), **_availability_figure(request, study, estimates)},
        status="not-met" if not_met else "partial" if gaps else "met",
        note=_note(request, study, f"{lead} Continuity is not assessed.", gaps),
    )


def _positioning(request: Request, availability: float) -> dict[str, Any]:
    failed = is_typical(request.study) and (availability < (request.own_target or 0) or not _suffices(availability))
    gaps = ["it shows neither reception nor the rest of the performance"]
    return claim(
        POSITIONING_AREA,
        document=request.document,
        status="not-met" if failed else "partial",
        note=_note(request, request.study, f"The availability is {availability:.7f}.", gaps),
    )


def _availability_figure(request: Request, study: Study, estimates: Sequence[Estimate]) -> dict[str, tuple[float, str]]:
    """A share of the time."""
    lowest = min(each.share_of_time for each in estimates)
    return {"availability": (lowest, "fraction")} if can_show_a_miss(request, study) or _suffices(lowest) else {}


def _suffices(availability: float) -> bool:
    return load_catalogue()[SIGNAL_IN_SPACE].limit("availability", "fraction").allows(availability)


def _note(request: Request, study: Study, lead: str, gaps: list[str]) -> str:
    shortfall = [f"It falls short of the clause because {'; '.join(gaps)}."] if gaps else []
    return " ".join([lead, *shortfall, *assumptions(request, study)])

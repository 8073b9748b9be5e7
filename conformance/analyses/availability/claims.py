"""What a study's results are evidence of."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from conformance.analyses.availability.assumptions import assumed_parameters, assumptions
from conformance.analyses.availability.study_file import Request
from conformance.catalogue.loading import load_catalogue
from conformance.evidence.writing import claim
from gbas_ref.analysis.availability import Estimate, estimate, on_all_cores
from gbas_ref.analysis.study import (
    DAY_S,
    EIG_LIMIT_M,
    STANDARD_STATE_PROBABILITIES,
    Airborne,
    Method,
    Satellites,
    Study,
)
from gbas_ref.protocols.service_types import ServiceType

SIGNAL_IN_SPACE = "3.7.2.4.1"
POSITIONING_AREA = "3.7.3.5.3.4"
GRADIENT_MITIGATION = "B-3.6.7.3.4"
LONGEST_STEP_S = 300

_ROUNDING = 1e-9
_SPEED_ROUNDING_M_S = 0.5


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


def _category_1(request: Request, study: Study, estimates: Sequence[Estimate]) -> dict[str, Any]:
    gaps = _gaps(request, study)
    if study.ground.mean_time_between_outages_h is None:
        gaps.append("the station's outages are left out")
    return claim(
        SIGNAL_IN_SPACE,
        part="availability",
        document=request.document,
        figures=_availability_figure(study, estimates),
        status="partial" if gaps else "met",
        note=_note(request, study, "The lowest GAST C availability of any runway end.", gaps),
    )


def _eig_exception(request: Request, estimates: Sequence[Estimate]) -> dict[str, Any]:
    study, gaps = request.study, _gaps(request, request.study)
    missed = min(each.availability for each in estimates) < request.target
    if missed:
        gaps.append(f"the target of {request.target:g} is missed")
    eig_m = max(study.eig_m(each.runway) for each in estimates)
    lead = f"The lowest GAST D availability, and the largest E_IG, where E_IG exceeds {EIG_LIMIT_M} m."
    return claim(
        GRADIENT_MITIGATION,
        part="availability",
        document=request.document,
        figures={"e_ig": (eig_m, "m"), **_availability_figure(study, estimates)},
        status="not-met" if missed and request.own_target and _is_typical(study) else "partial" if gaps else "met",
        note=_note(request, study, f"{lead} Continuity is not assessed.", gaps),
    )


def _positioning(request: Request, availability: float) -> dict[str, Any]:
    failed = _is_typical(request.study) and (availability < (request.own_target or 0) or not _suffices(availability))
    gaps = ["it shows neither reception nor the rest of the performance"]
    return claim(
        POSITIONING_AREA,
        document=request.document,
        status="not-met" if failed else "partial",
        note=_note(request, request.study, f"The availability is {availability:.7f}.", gaps),
    )


def _availability_figure(study: Study, estimates: Sequence[Estimate]) -> dict[str, tuple[float, str]]:
    """A share of the time. A bad hour, or a day with outages, cannot show that a long-term figure is missed."""
    lowest = min(each.share_of_time for each in estimates)
    return {"availability": (lowest, "fraction")} if _is_typical(study) or _suffices(lowest) else {}


def _suffices(availability: float) -> bool:
    return load_catalogue()[SIGNAL_IN_SPACE].limits["availability"].allows(availability)


def _is_typical(study: Study) -> bool:
    return study.duration_s >= DAY_S and study.step_s <= LONGEST_STEP_S and not study.satellites.outages


def _gaps(request: Request, study: Study) -> list[str]:
    better = _better_than_guidance(study)
    gaps = {
        "the method is not that of D 7.5.13.1": study.method != Method.GUIDANCE,
        "it covers less than a day": study.duration_s < DAY_S,
        f"its steps are longer than {LONGEST_STEP_S} s": study.step_s > LONGEST_STEP_S,
        "no satellite fails at random": not any(study.satellites.state_probabilities[1:]),
        "satellites fail less often than D 7.5.13.1 assumes": _fails_too_seldom(study.satellites),
        f"the aircraft is better than D 7.5.13.1 assumes ({', '.join(better)})": bool(better),
        "some of the station's parameters are assumed": bool(assumed_parameters(request, study)),
    }
    return [gap for gap, holds in gaps.items() if holds]


def _fails_too_seldom(satellites: Satellites) -> bool:
    """The guidance lets a real constellation have probabilities of its own."""
    given, standard = satellites.state_probabilities, STANDARD_STATE_PROBABILITIES
    is_kinder = any(sum(given[failed:]) < sum(standard[failed:]) - _ROUNDING for failed in range(1, len(standard)))
    return is_kinder and any(given[1:]) and satellites.orbits == Satellites().orbits


def _better_than_guidance(study: Study) -> list[str]:
    air, usual, gast_d = study.airborne, Airborne(), study.service == ServiceType.D
    better = {
        "speed_m_s": air.speed_m_s < usual.speed_m_s - _SPEED_ROUNDING_M_S,
        "channels": air.channels > usual.channels,
        "accuracy_designator": air.accuracy_designator == "B",
        "sigma_receiver_m": not air.accuracy_designator and air.sigma_receiver_m < usual.sigma_receiver_m,
        "multipath_designator": air.multipath_designator != usual.multipath_designator,
        "gast_d_noise_factor": gast_d and air.gast_d_noise_factor < usual.gast_d_noise_factor,
        "max_ev_m": gast_d and air.max_ev_m > usual.max_ev_m,
        "max_el_m": gast_d and air.max_el_m > usual.max_el_m,
        "remove_satellites": gast_d and air.remove_satellites,
    }
    return [name for name, holds in better.items() if holds]


def _note(request: Request, study: Study, lead: str, gaps: list[str]) -> str:
    shortfall = [f"It falls short of the clause because {'; '.join(gaps)}."] if gaps else []
    return " ".join([lead, *shortfall, *assumptions(request, study)])

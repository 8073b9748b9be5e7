"""How a study departs from D 7.5.13.1, and so what its result cannot show."""

from dataclasses import replace

from conformance.studies.availability.assumptions import assumed_parameters
from conformance.studies.availability.study_file import Request
from gbas_ref.analysis.constellations import standard_constellation
from gbas_ref.analysis.study import DAY_S, STANDARD_STATE_PROBABILITIES, Airborne, Method, Satellites, Study
from gbas_ref.protocols.service_types import ServiceType

LONGEST_STEP_S = 300

_ROUNDING = 1e-9
_SPEED_ROUNDING_M_S = 0.5


def is_typical(study: Study) -> bool:
    """A bad hour, or a day with outages, says little of a long-term figure."""
    return study.duration_s >= DAY_S and study.step_s <= LONGEST_STEP_S and not study.satellites.outages


def can_show_a_miss(request: Request, study: Study) -> bool:
    """Only the guidance's own method and aircraft, with the station's own parameters, can count against it."""
    air = study.airborne
    if abs(air.speed_m_s - Airborne().speed_m_s) <= _SPEED_ROUNDING_M_S:
        air = replace(air, speed_m_s=Airborne().speed_m_s)
    as_guided = study.method == Method.GUIDANCE and air == Airborne()
    return as_guided and is_typical(study) and not assumed_parameters(request, study)


def gaps_in(request: Request, study: Study) -> list[str]:
    """Why a good result may be too good."""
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
    return is_kinder and any(given[1:]) and satellites.orbits in map(standard_constellation, (24, 27))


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

"""A study's assumptions in words, for its report and its evidence."""

from dataclasses import fields

from conformance.studies.availability.study_file import Request
from gbas_ref.analysis.study import Ground, Method, Raim, Runway, Study
from gbas_ref.protocols.service_types import ServiceType

_ALWAYS_USED = ("reference_receivers", "refractivity_uncertainty", "scale_height_m")
_USED = {
    ServiceType.C: ("sigma_vert_iono_gradient_m_per_m", "ephemeris_decorrelation_m_per_m", "k_md_e_gps"),
    ServiceType.D: ("sigma_vert_iono_gradient_d_m_per_m", "ephemeris_decorrelation_d_m_per_m", "k_md_e_d_gps"),
    ServiceType.POSITIONING: ("sigma_vert_iono_gradient_m_per_m", "ephemeris_decorrelation_m_per_m", "k_md_e_pos_gps"),
}
_MOST_LISTED = 8


def service_name(study: Study) -> str:
    return "the positioning service" if study.service == ServiceType.POSITIONING else f"GAST {study.service}"


def assumptions(request: Request, study: Study) -> list[str]:
    hours = f"{study.duration_s / 3600:g} h in steps of {study.step_s:g} s"
    return [
        f"{_method(study)}, for {service_name(study)}, over {hours}.",
        *request.sources,
        *_satellites(study),
        _station(request, study),
        _station_outages(study),
        *_aircraft(study),
        *(_runway(request, study, runway) for runway in request.runways[:_MOST_LISTED]),
        *([f"And {len(request.runways) - _MOST_LISTED} more runway ends."] * (len(request.runways) > _MOST_LISTED)),
        "The sky is the one seen from the station. Scintillation, interference and monitor alerts are left out.",
    ]


def assumed_parameters(request: Request, study: Study) -> list[str]:
    """The station's parameters that matter to the service, and that nobody stated."""
    return [name for name in _used_parameters(study) if name not in request.stated]


def _method(study: Study) -> str:
    if study.method == Method.GUIDANCE:
        return (
            "The method of D 7.5.13.1: protection levels at 200 ft (or at the threshold, if that is farther from the "
            "station) and ephemeris bounds at the start of the approach"
        )
    if study.method == Method.POINT:
        return f"The method of Wang et al., at {study.height_m:g} m on the glide path"
    if study.method == Method.APPROACHES:
        return f"The method of Wang et al., with approaches from {study.start_height_m:g} m to {study.height_m:g} m"
    place = study.positioning
    return f"Braff's method: a limit of {place.alert_limit_m:g} m at {place.distance_m:g} m, {place.height_m:g} m high"


def _satellites(study: Study) -> list[str]:
    satellites = study.satellites
    states = ", ".join(f"{each:g}" for each in satellites.state_probabilities)
    lines = [f"The probabilities of 0, 1, … failed satellites are {states}."]
    if not any(satellites.state_probabilities[1:]):
        lines = ["No satellite fails at random."]
    if satellites.outages:
        within = sum(each.start_s < study.duration_s and each.end_s > 0 for each in satellites.outages)
        lines.append(f"Outage windows: {len(satellites.outages)} given, of which {within} in the time studied.")
    if longitudes := satellites.geostationary_longitudes_deg:
        places, sigma_m = ", ".join(f"{each:g}°" for each in longitudes), study.airborne.sigma_receiver_geostationary_m
        lines.append(f"Geostationary satellites at {places} east never fail, and have a σ_receiver of {sigma_m} m.")
    return lines


def _used_parameters(study: Study) -> list[str]:
    sigmas = ("sigma_pr_gnd_d_m", "sigma_pr_gnd_30_m") if study.service == ServiceType.D else ("sigma_pr_gnd_m",)
    used = {*_ALWAYS_USED, *_USED[study.service]}
    used |= {"accuracy_designator" if getattr(study.ground, name) is None else name for name in sigmas}
    return [field.name for field in fields(Ground) if field.name in used]


def _station(request: Request, study: Study) -> str:
    assumed = assumed_parameters(request, study)
    sentences = [
        f"{label}: {', '.join(f'{name} {getattr(study.ground, name)}' for name in names)}."
        for label, names in (
            ("Station, as stated", [name for name in _used_parameters(study) if name not in assumed]),
            ("Station, assumed", assumed),
        )
        if names
    ]
    b_values = f"B values are {study.ground.k_b:g} times their sigma." if study.ground.k_b else "B values are zero."
    return " ".join([*sentences, b_values])


def _station_outages(study: Study) -> str:
    ground, raim = study.ground, study.positioning.raim
    if ground.mean_time_between_outages_h is None:
        return "The station is never out."
    out_h, between_h = ground.mean_time_to_restore_h, ground.mean_time_between_outages_h
    line = f"The station is out for {out_h:g} h after each {between_h:g} h."
    if isinstance(raim, Raim):
        chances = f"{raim.false_alert_probability:g} and {raim.missed_detection_probability:g}"
        ability = "exclude" if raim.exclusion else "detect"
        model = f"σ {raim.sigma_m:g} m, and false alerts and misses at {chances}"
        return f"{line} RAIM then serves where it can {ability} a fault, with {model}."
    return f"{line} RAIM then serves, with an availability of {raim:g}." if raim else line


def _aircraft(study: Study) -> list[str]:
    air = study.airborne
    noise = f"AAD {air.accuracy_designator}" if air.accuracy_designator else f"σ_receiver {air.sigma_receiver_m:g} m"
    multipath = "standard multipath" if air.multipath_designator == "A" else "half the standard multipath (assumed)"
    rising = f", and {air.rising_delay_s:g} s before a rising satellite is used" if air.rising_delay_s else ""
    lines = [f"Aircraft: {air.speed_m_s:.1f} m/s, {noise}, {multipath}, the {air.channels} highest satellites{rising}."]
    if study.service != ServiceType.D:
        return lines
    limits = f"E_IG, maxEv {air.max_ev_m:g} m and maxEL {air.max_el_m:g} m"
    if air.has_fixed_screening:
        limits = f"limits of {air.max_s_vert or 'none'} on s_vert and {air.max_s_vert2 or 'none'} on two, not E_IG"
    removal = (
        "satellites are removed until it passes" if air.remove_satellites else "a geometry that fails is an outage"
    )
    d_v = f"D_V and D_L are {air.k_dv:g} times their sigma" if air.k_dv else "No D_V or D_L is added"
    d_v_limit = f", and D_V may reach {air.max_dv_m:g} m" if air.k_dv and air.max_dv_m else ""
    factor = (
        f" Airborne errors are multiplied by {air.gast_d_noise_factor:.3g}." if air.gast_d_noise_factor != 1 else ""
    )
    return [*lines, f"Screening uses {limits}; {removal}. {d_v}{d_v_limit}.{factor}"]


def _runway(request: Request, study: Study, runway: Runway) -> str:
    terrain = " and terrain" if runway.mask.terrain_deg else ""
    place = (
        "each site of the grid" if request.grid else f"{runway.site.latitude_deg:g}°, {runway.site.longitude_deg:g}°"
    )
    line = f"{runway.name}: station at {place}, mask {runway.mask.elevation_deg:g}°{terrain}"
    if study.method == Method.POSITIONING:
        return f"{line}."
    line += (
        f", heading {runway.heading_deg:.0f}°, threshold {runway.distance_m:.0f} m from the station, glide path "
        f"{runway.glide_path_angle_deg:g}°, FASVAL {runway.fasval_m:g} m, FASLAL {runway.faslal_m:g} m"
    )
    if study.method == Method.GUIDANCE:
        line += f", approach from {runway.approach_start_m / 1000:.1f} km"
    if not study.depends_on_eig:
        return f"{line}."
    assumed = " (assumed)" if runway.eig_m is None and "y_eig_m" not in request.stated else ""
    return f"{line}, E_IG {study.eig_m(runway):.3g} m{assumed}."

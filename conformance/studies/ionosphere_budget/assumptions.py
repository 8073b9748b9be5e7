"""An ionosphere budget's assumptions in words, and those of them that keep its evidence partial."""

from conformance.studies.correction_age import age_gaps
from conformance.studies.ionosphere_budget.budget_file import MONITORS, Budget
from gbas_ref.analysis.ionosphere.encounter import ASSUMED_PROFILES, FASTEST_PIERCE_POINT_M_S, SpeedProfile
from gbas_ref.analysis.ionosphere.inflation import gast_c_correction_age_s
from gbas_ref.analysis.ionosphere.monitors import LONGEST_HOLD_S, ON_THE_GROUND, Divergence, Gradient
from gbas_ref.analysis.ionosphere.search import CHECK_TIMES_FINER, MARGIN_M, USUAL_FINENESS
from gbas_ref.analysis.study import Airborne

_SPEED_ROUNDING_M_S = 0.5


def assumptions(budget: Budget) -> list[str]:
    scenario = budget.scenario
    profiles = "; ".join(map(_profile, scenario.profiles))
    age_s = scenario.correction_age_s if budget.has_gast_d else gast_c_correction_age_s(scenario)
    return [
        _threat(budget),
        f"Fronts move in any direction, and pierce points at up to {scenario.pierce_point_speed_m_s:g} m/s. The "
        "station may lie in any direction from the threshold.",
        f"With a prior of {budget.prior:g} in one landing and a risk of {budget.risk:g}, a wedge counts as detected "
        f"once a statistic is {scenario.k_md:.2f} sigmas above its threshold. Only the best monitor is credited, so "
        f"their noise may be correlated. No alert older than {LONGEST_HOLD_S:g} s counts.",
        *(_monitor(budget, name) for name in MONITORS if budget.has_gast_d or name in ON_THE_GROUND),
        f"Speed profiles{' (assumed)' * (scenario.profiles == ASSUMED_PROFILES)}, flown straight in: {profiles}.",
        "Each profile's first speed and the runway's heading were held until the filters settled. A turn on to the "
        "approach within the last several minutes can leave a larger error, unless a profile stands for it.",
        f"Corrections are fresh or {age_s:g} s old, whichever is worse. Filters and monitors have settled, so a "
        "satellite that has just been acquired needs a check of its own. Nominal errors are not added.",
    ]


def search_note(budget: Budget, wedges_flown: int, finer_gain_m: float) -> str:
    return (
        f"The search has fineness {budget.fineness} (the default is {USUAL_FINENESS}) and flew {wedges_flown:,} "
        f"wedges. One {CHECK_TIMES_FINER} times as fine found {100 * finer_gain_m:.1f} cm more. A search proves no "
        f"maximum, so {100 * MARGIN_M:g} cm is added to the worst that either found."
    )


def defaults_in(budget: Budget) -> list[str]:
    """What the result rests on that the user did not state. Such a result can neither show the clause nor fail it."""
    assumed = [f"the {MONITORS[name][0]} is assumed" for name in budget.assumed_monitors]
    return assumed + ["the speed profiles are assumed"] * (budget.scenario.profiles == ASSUMED_PROFILES)


def kindnesses_in(budget: Budget) -> list[str]:
    """Why a good result may be too good."""
    scenario = budget.scenario
    fastest_m_s = max(each.speeds_m_s[-1] for each in scenario.profiles)
    found = {
        "no aircraft lands at the 160 kt of D 7.5.13.1": fastest_m_s < Airborne().speed_m_s - _SPEED_ROUNDING_M_S,
        "pierce points move more slowly than those of low satellites": scenario.pierce_point_speed_m_s
        < FASTEST_PIERCE_POINT_M_S,
        "the threat space leaves out wedges of D 7.5.6.1.7, and names no `document` as its source": not (
            budget.threat_document or scenario.threat.includes(budget.standard_threat)
        ),
    }
    return [reason for reason, holds in found.items() if holds] + age_gaps(scenario.correction_age_s)


def _threat(budget: Budget) -> str:
    threat = budget.scenario.threat
    source = f"of {budget.threat_document}" if budget.threat_document else "as stated"
    whose = "of D 7.5.6.1.7" if threat == budget.standard_threat else f"{source}, not that of D 7.5.6.1.7"
    slopes = ", ".join(
        f"{each['steepest_mm_km']:g} mm/km up to {each['up_to_m_s']:g} m/s" for each in threat.speed_classes
    )
    return (
        f"Threat space {whose}: {slopes}; {threat.narrowest_km:g} to {threat.widest_km:g} km wide; at most "
        f"{threat.most_delay_m:g} m of delay."
    )


def _monitor(budget: Budget, name: str) -> str:
    (label, unit, _), monitor = MONITORS[name], budget.scenario.monitors.present.get(name)
    if monitor is None:
        return f"There is no {label}."
    facts = [f"threshold {monitor.threshold:.4g} {unit}", f"σ {monitor.sigma:.4g} {unit}"]
    facts += [f"latency {monitor.latency_s:g} s", f"bars a satellite for {monitor.hold_s:g} s"]
    if isinstance(monitor, Divergence):
        facts.append(f"two filters of {monitor.time_constant_s:g} s")
    elif isinstance(monitor, Gradient):
        where = "in all directions" if monitor.all_directions else "along each runway"
        facts.append(f"baselines of {monitor.baseline_m:g} m {where}")
    else:
        facts.append("on each range")
    return f"The {label}, {'assumed' if name in budget.assumed_monitors else 'as stated'}: {', '.join(facts)}."


def _profile(profile: SpeedProfile) -> str:
    points = zip(profile.times_s, profile.speeds_m_s, strict=True)
    return f"{profile.name}, " + ", ".join(f"{speed:.1f} m/s at {time_s + 0:g} s" for time_s, speed in points)

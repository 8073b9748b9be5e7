"""What an evaluation cannot show, and which of its results are only indicative."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from gbas_ref.airborne.services import APPROACH_TIME_OUT_S
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.performance import APV_1, Operation
from gbas_ref.analysis.evaluation.site import SiteAccuracy
from gbas_ref.batch.applicable import latest
from gbas_ref.gnss.lnav import has_exact_bits
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.ground.schedule import FRAME_S

# The sky, and with it the geometry and the multipath, repeats every sidereal day.
WHOLE_SKY_S = 86_164
SLOWEST_FULL_RATE_S = 1.0
WIDEST_SITE_M = 1000


def indicative_because(operation: Operation, ground: Ground | None, air: Air) -> list[str]:
    """Empty where the operation's results can be evidence."""
    reasons = []
    if air.message_type == 101 and operation != APV_1:
        reasons.append("only FAST A may send Type 101, as a station with one reference receiver must")
    if ground and any(air.flight.summary.is_same_receiver(each) for each in ground.files):
        reasons.append("the rover is one of the reference receivers, so its errors are corrected away")
    if ground and _between_epochs(ground, air):
        reasons.append("the rover has epochs between the reference receivers' slow ones, where corrections are guessed")
    if air.truth and not air.truth.precise:
        reasons.append("the truth has no fixed or PPP solution, so it is no better than what it judges")
    return reasons


def _between_epochs(ground: Ground, air: Air) -> bool:
    solved_s = air.flight.time_s[air.flight.fixes.sources > 0]
    stale = solved_s - ground.time_s[latest(ground.time_s, solved_s)] > APPROACH_TIME_OUT_S
    return bool(stale.sum() > 0.05 * len(stale))


def site_conclusion(site: SiteAccuracy | None) -> str:
    if site is None:
        return "One reference receiver gives no B values, so the site's accuracy is not measured; GAD A is assumed."
    if site.designator is None:
        if "A" in site.ruled_out:
            return "No GAD is achieved: the site, or one of its receivers, is noisier than GAD A allows."
        ruled_out = f" It does rule out GAD {' and '.join(site.ruled_out)}." if site.ruled_out else ""
        return f"The data is too short to name a GAD; GAD A is assumed.{ruled_out}"
    undecided = [each for each in "BC" if each > site.designator and each not in site.ruled_out]
    better = f" More data might show GAD {' or '.join(undecided)}." if undecided else ""
    return f"The site achieves GAD {site.designator}{site.receivers}.{better}"


def ground_notes(ground: Ground, navigation: Navigation) -> Iterator[str]:
    settings = ground.settings
    yield (
        f"The station is the reference implementation, with assumed parameters: σ_vig "
        f"{settings.sigma_vert_iono_gradient_m_per_m * 1e6:g} mm/km, refractivity {settings.refractivity_index} ± "
        f"{settings.refractivity_uncertainty}, scale height {settings.scale_height_m} m, P "
        f"{settings.decorrelation_m_per_m:g} m/m, K_md_e {settings.k_md_e:g} and D_max {settings.max_use_distance_km} "
        "km. The recording's timing is made up, and says nothing of a real transmitter."
    )
    if ground.interval_s > FRAME_S:
        yield f"The reference epochs are {ground.interval_s:g} s apart; the frames between carry corrections forward."
    if ground.site:
        yield "B values cannot show an error that all the receivers share, such as common multipath or a survey offset."
        if ground.interval_s > SLOWEST_FULL_RATE_S:
            yield "At a slow rate the filters smooth less, so the site may be better than its σ_pr_gnd here."
        if (seconds := len(ground.time_s) * ground.interval_s) < WHOLE_SKY_S:
            yield f"{duration_text(seconds)} of reference data cannot show the multipath of the whole sky; a day can."
    widest_m = max((math.dist(*pair) for pair in combinations(settings.antennas_m, 2)), default=0)
    if widest_m > WIDEST_SITE_M:
        yield f"The reference antennas are {widest_m / 1000:.1f} km apart, so the atmosphere adds to their B values."
    if ground.screened_out:
        yield f"{ground.screened_out} measurements were not used: B values over {settings.thresholds.b_value_m:g} m."
    if not all(map(has_exact_bits, navigation.ephemerides)):
        yield "The navigation data lacks some ephemeris bits, so some ephemeris CRCs may not be the real ones."


def air_notes(air: Air) -> Iterator[str]:
    flight, interval_s = air.flight, air.flight.summary.interval_s
    if interval_s > SLOWEST_FULL_RATE_S:
        yield (
            f"Epochs {interval_s:g} s apart cannot show a shorter outage or error, the time to alert, continuity over "
            "15 s, or the smoothing that a real receiver achieves."
        )
    if (seconds := len(flight.time_s) * interval_s) < WHOLE_SKY_S:
        yield f"{duration_text(seconds)} of rover data cannot show accuracy or availability in a whole day's sky."
    yield "No run is long enough to show an integrity or continuity risk: events are counted, and no risk is claimed."
    if outside := flight.summary.epochs - len(flight.time_s):
        yield f"{outside} of the rover's epochs are before or after the broadcast, and are left out."
    if flight.crc_mismatches:
        satellites = ", ".join(f"G{prn:02}" for prn in flight.crc_mismatches)
        yield f"{satellites}: left out while the broadcast ephemeris CRC did not match the navigation data."
    if air.truth is None or air.errors is None:
        yield "Without --truth there are no errors, and so no count of misleading epochs."
        return
    yield from air.truth.remarks
    if unknown := int((np.isnan(air.errors.hpe_m) & (flight.fixes.sources > 0)).sum()):
        yield f"{unknown} positions have no truth near enough in time, so their errors are not known."


def duration_text(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"

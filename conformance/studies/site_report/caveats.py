"""What an evaluation cannot show, and which of its results are only indicative."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from conformance.studies.site_report.choices import Choices
from conformance.studies.site_report.satellites import series_of
from gbas_ref.airborne.services import APPROACH_TIME_OUT_S
from gbas_ref.analysis.evaluation.broadcast_errors import BroadcastErrors
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.performance import APV_1, Operation
from gbas_ref.analysis.evaluation.site import SiteAccuracy
from gbas_ref.batch.applicable import latest
from gbas_ref.batch.reasons import Reason
from gbas_ref.gnss.lnav import has_exact_bits
from gbas_ref.gnss.satellites import COLUMNS, GLONASS, NAMES
from gbas_ref.ground.schedule import FRAME_S
from gbas_ref.protocols.service_types import ServiceType

# The sky, and with it the geometry and the multipath, repeats every sidereal day.
WHOLE_SKY_S = 86_164
SLOWEST_FULL_RATE_S = 1.0
WIDEST_SITE_M = 1000
# Two positions so close are one antenna, behind a splitter.
SAME_ANTENNA_M = 0.1


def indicative_because(operation: Operation, ground: Ground | None, air: Air) -> list[str]:
    """Empty where the operation's results can be evidence."""
    reasons = []
    if air.message_type == 101 and operation != APV_1:
        reasons.append("only FAST A may send Type 101, as a station with one reference receiver must")
    if ground and any(air.flight.summary.is_same_receiver(each) for each in ground.files):
        reasons.append("the rover is one of the reference receivers, so its errors are corrected away")
    elif ground and _is_on_a_reference_antenna(ground, air):
        reasons.append("the rover shares a reference receiver's antenna, so its multipath is corrected away")
    if air.broadcast_errors and air.broadcast_errors.is_too_good:
        reasons.append("the rover seems to be the station's own receiver, so its errors are corrected away")
    if ground and _between_epochs(ground, air):
        reasons.append("the rover has epochs between the reference receivers' slow ones, where corrections are guessed")
    if air.truth and not air.truth.precise:
        reasons.append("the truth has no fixed or PPP solution, so it is no better than what it judges")
    return reasons


def has_shared_antenna(ground: Ground) -> bool:
    return any(math.dist(*pair) < SAME_ANTENNA_M for pair in combinations(ground.settings.antennas_m, 2))


def _is_on_a_reference_antenna(ground: Ground, air: Air) -> bool:
    return air.truth is not None and any(
        np.median(np.linalg.norm(air.truth.position_m - each, axis=1)) < SAME_ANTENNA_M
        for each in ground.settings.antennas_m
    )


def _between_epochs(ground: Ground, air: Air) -> bool:
    solved_s = air.flight.time_s[air.flight.fixes.sources > 0]
    stale = solved_s - ground.time_s[latest(ground.time_s, solved_s)] > APPROACH_TIME_OUT_S
    return bool(stale.sum() > 0.05 * len(stale))


def site_conclusion(site: SiteAccuracy | None, assumed: str = "A") -> str:
    if site is None:
        return f"One reference receiver gives no B values, so GAD {assumed} is assumed and not measured."
    if site.designator is None:
        if "A" in site.ruled_out:
            return "No GAD is achieved: the site, or one of its receivers, is noisier than GAD A allows."
        ruled_out = f" It does rule out GAD {' and '.join(site.ruled_out)}." if site.ruled_out else ""
        return f"The data is too short to name a GAD; GAD {assumed} is assumed.{ruled_out}"
    undecided = [each for each in "BC" if each > site.designator and each not in site.ruled_out]
    better = f" More data might show GAD {' or '.join(undecided)}." if undecided else ""
    return f"The site achieves GAD {site.designator}{site.receivers}.{better}"


def corrections_fail(measured: BroadcastErrors, interval_s: float) -> bool:
    """A slow receiver smooths less than the station, and a wrong survey may be the receiver's."""
    return measured.is_beyond and measured.is_beyond_whatever_the_offset and interval_s <= SLOWEST_FULL_RATE_S


def corrections_conclusion(measured: BroadcastErrors, interval_s: float) -> str:
    gad = f"GAD {measured.type_2.accuracy_designator}{measured.receivers}"
    worst = max(measured.satellites, key=lambda each: each.rms_in_sigmas)
    if corrections_fail(measured, interval_s):
        verdict = f"are beyond its {gad}, by more than the receiver or a wrong survey explains"
    elif measured.is_beyond and not measured.is_beyond_whatever_the_offset:
        offset = f"{np.linalg.norm(measured.offset_m):.1f} m"
        verdict = f"are beyond its {gad}, as they would be if the truth or the station's own survey were {offset} out"
    elif measured.is_too_good:
        verdict = "are so small that the receiver must be the station's own, which cannot check them"
    elif measured.is_within:
        verdict = f"are within its {gad}, even with the receiver's own errors"
    elif all(band.ratio <= 1 for band in measured.bands) and not measured.above_curve:
        verdict = f"are within its {gad} so far, but there are too few samples to be sure at every elevation"
    else:
        verdict = f"are above its {gad} in places, but the receiver's own errors or chance may explain that"
    largest = (
        f"The largest RMS error is that of {NAMES[worst.column]}: {worst.rms_m:.2f} m, "
        f"or {worst.rms_in_sigmas:.1f} times its σ_pr_gnd."
    )
    if measured.beyond_sigma:
        names = ", ".join(NAMES[column] for column in measured.beyond_sigma)
        largest += f" The broadcast σ_pr_gnd does not bound the errors of {names}, even with the receiver's share."
    return f"The errors of {measured.type_2.gbas_id}'s GPS corrections {verdict}. {largest}"


def choice_notes(choices: Choices, ground: Ground | None, air: Air | None) -> Iterator[str]:
    navigation = air.flight.navigation if air else ground and ground.navigation
    assert navigation
    yield from navigation.remarks
    if choices.selection.excluded:
        yield f"{', '.join(choices.selection.excluded)}: excluded from every receiver, as asked."
    series = series_of(ground, air)
    for system in choices.receiver.systems:
        reasons = series.reason[(series.column >= COLUMNS[system].start) & (series.column < COLUMNS[system].stop)]
        if not len(reasons):
            yield f"{system} was asked for, but the {'rover' if air else 'station'} has no L1 C/A measurement of it."
        elif not (reasons == Reason.USED).any():
            yield f"{system} was asked for, but none of its satellites could be used."
        elif system == GLONASS:
            biases = [
                f"{each:z.2f} m at reference {n}"
                for n, each in enumerate(-ground.glonass_biases_m if ground else (), 1)
            ][1:]
            biases += [f"{air.flight.glonass_bias_m:z.2f} m at the rover"] if air else []
            yield "GLONASS ephemeris CRCs are neither made nor checked, because this project lacks Table B-65."
            if biases:
                yield (
                    f"GLONASS is delayed against GPS by {', '.join(biases)}. "
                    "This was measured here and removed, as calibration would."
                )
    if air and air.flight.service_type == ServiceType.D:
        yield "The GAST D monitors' thresholds are assumptions. An epoch that fails them does not fall back to GAST C."


def ground_notes(ground: Ground) -> Iterator[str]:
    settings, navigation = ground.settings, ground.navigation
    limit = "no D_max" if settings.max_use_distance_km is None else f"D_max {settings.max_use_distance_km} km"
    yield (
        f"The station is the reference implementation, with assumed parameters: σ_vig "
        f"{settings.sigma_vert_iono_gradient_m_per_m * 1e6:g} mm/km, refractivity {settings.refractivity_index} ± "
        f"{settings.refractivity_uncertainty}, scale height {settings.scale_height_m} m, P "
        f"{settings.decorrelation_m_per_m:g} m/m, K_md_e {settings.k_md_e:g} and {limit}. "
        "The recording's timing is made up, and says nothing of a real transmitter."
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
    if has_shared_antenna(ground):
        yield "Two reference receivers share an antenna, so the site may be much worse than its σ_pr_gnd here."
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
    if air.gad_changes:
        yield "The broadcast GAD or its number of receivers changes. The errors are compared with the last."
    if outside := flight.summary.epochs - len(flight.time_s):
        yield f"{outside} of the rover's epochs are before or after the broadcast, and are left out."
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

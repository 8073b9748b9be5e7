"""An evaluation as evidence for the accuracy clauses. It claims no integrity, continuity or availability."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from conformance.catalogue.loading import load_catalogue
from conformance.studies.site_report.caveats import (
    SLOWEST_FULL_RATE_S,
    WHOLE_SKY_S,
    corrections_fail,
    duration_text,
    has_shared_antenna,
    site_conclusion,
)
from conformance.studies.site_report.choices import Choices
from conformance.studies.site_report.rover_summary import Summary
from conformance.studies.site_report.satellites import receivers_of
from conformance.subjects.evidence.writing import claim, evidence_text
from gbas_ref.accuracy import LOWEST_ELEVATION_DEG
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.performance import OPERATIONS
from gbas_ref.analysis.evaluation.site import SiteAccuracy
from gbas_ref.batch.reasons import Reason
from gbas_ref.gnss.arrays import Floats

_POSITION_ACCURACY, _GROUND_ACCURACY = "3.7.2.4.1", "B-3.6.7.1.1.1"
_PARTS_OF_A_DAY = 144


def evaluation_evidence(ground: Ground | None, air: Air | None, choices: Choices, summary: Summary) -> str:
    first = summary["files"][0]
    document = f"gbas evaluate on {', '.join(each['file'] for each in summary['files'])}, {first['first_gps_time']}"
    limited = _limitations(ground, air, choices)
    claims = [*_site_claims(ground, document, limited)] if ground else []
    if air:
        claims += [
            *_correction_claims(air, summary, document, limited),
            *_position_claims(air, summary, document, limited),
        ]
    type_101 = (air.message_type if air else summary["site"]["message_type"]) == 101
    classes = [f"FAST {letter}" for letter in ("A" if type_101 else "ABCD")]
    gbas_id = air.type_2.gbas_id if air and not ground else choices.gbas_id
    equipment = {"gbas_id": gbas_id} if gbas_id else None
    return evidence_text(
        claims, name="The evaluated site", classes=classes, equipment=equipment, made_for=_made_for(ground, air)
    )


def _made_for(ground: Ground | None, air: Air | None) -> dict[str, Any]:
    """The station's place, and the GAD that a claim is against."""
    station = ground.settings if ground else air and air.type_2
    assert station
    made_for: dict[str, Any] = {
        "latitude_deg": round(station.latitude_deg, 5),
        "longitude_deg": round(station.longitude_deg, 5),
    }
    if ground and (site := ground.against_stated):
        made_for |= {"gad": site.designator or site.ruled_out or None, "receivers": site.receivers}
    elif air and (measured := air.broadcast_errors):
        made_for |= {
            "gad": air.type_2.accuracy_designator,
            "receivers": air.type_2.reference_receivers and measured.receivers,
        }
    return {key: value for key, value in made_for.items() if value is not None}


def _limitations(ground: Ground | None, air: Air | None, choices: Choices) -> list[str]:
    """What keeps any claim from being met, however long the data."""
    holding = {
        f"{', '.join(choices.selection.excluded)} had to be excluded": bool(choices.selection.excluded),
        "the mask is raised": choices.receiver.elevation_mask_deg > LOWEST_ELEVATION_DEG,
        "a marker or an antenna changes": any(each.changes for each in receivers_of(ground, air).values()),
    }
    return [limitation for limitation, holds in holding.items() if holds]


def _correction_claims(air: Air, summary: Summary, document: str, limited: list[str]) -> Iterator[dict[str, Any]]:
    if (measured := air.broadcast_errors) is None:
        return
    interval_s, note = air.flight.summary.interval_s, summary["corrections"]["conclusion"]
    measured_s = np.unique(air.flight.satellites.time_s[np.isfinite(air.flight.satellites.error_m)])
    lacks, ratio = [*limited, *_shortcomings(measured_s, interval_s)], max(band.ratio for band in measured.bands)
    if air.gad_changes:
        lacks.append("the broadcast GAD changes")
    elif corrections_fail(measured, interval_s):
        ratio, lacks = max(band.ratio_lower_bound for band in measured.allowing_bands), []
        note += " The ratio is a lower confidence bound, against the curve with the receiver's share added."
    elif measured.is_within and not measured.is_too_good:
        ratio = max(band.ratio_upper_bound for band in measured.bands)
        note += " The ratio is the worst band's upper bound, from a surveyed receiver."
    else:
        lacks.append("the measurements do not prove whether the GAD is met")
    figures = {"rms_over_curve": (ratio, "ratio")} if ratio <= 1 or not lacks else {}
    yield _claim(_GROUND_ACCURACY, "gps", document, figures, note, lacks)


def _site_claims(ground: Ground, document: str, limited: list[str]) -> Iterator[dict[str, Any]]:
    """The clause holds a station to the curve that it broadcasts. Without that, only missing GAD A settles it."""
    site = ground.against_stated or ground.site
    if site is None:
        return
    if site.designator:
        ratio, lacks = (
            max(band.ratio_upper_bound for band in site.combined),
            [*limited, *_site_shortcomings(ground, site)],
        )
        note = f"The ratio is the worst band's upper bound, from B values, against GAD {site.designator}"
    elif any(band.is_beyond() for band in site.combined) and ground.interval_s <= SLOWEST_FULL_RATE_S:
        ratio, lacks = max(band.ratio_lower_bound for band in site.combined), []
        note = f"The ratio is a lower confidence bound, against GAD {site.ruled_out[-1]}"
    else:
        return
    figures, note = {"rms_over_curve": (ratio, "ratio")}, f"{site_conclusion(ground.site)} {note}{site.receivers}."
    yield _claim(_GROUND_ACCURACY, "gps", document, figures, note, lacks)


def _site_shortcomings(ground: Ground, site: SiteAccuracy) -> list[str]:
    others = {
        "no --gad says which curve the station broadcasts": ground.against_stated is None,
        "a receiver has too few samples at some elevations": not site.has_measured_every_receiver,
        "the margin leaves no room for the errors that B values cannot see": not site.leaves_room_for_common_errors,
        "two receivers share an antenna, whose multipath B values cannot see": has_shared_antenna(ground),
    }
    lacks = _shortcomings(ground.least_compared_s, ground.interval_s, max(each.interval_s for each in ground.files))
    return [*lacks, *(lack for lack, holds in others.items() if holds)]


def _position_claims(air: Air, summary: Summary, document: str, limited: list[str]) -> Iterator[dict[str, Any]]:
    """The clause assumes a fault-free receiver, and a large error may be the rover's or the truth's. So none fails."""
    if air.errors is None or not summary["compared_epochs"]:
        return
    slowest_s = max(each["interval_s"] for each in summary["files"])
    compared_s = air.flight.time_s[np.isfinite(air.errors.hpe_m)]
    lacks = limited + _shortcomings(compared_s, air.flight.summary.interval_s, slowest_s)
    if summary["misleading_epochs"]:
        lacks.append(f"{summary['misleading_epochs']} epochs are misleading")
    if any(each.reason == Reason.WILD_RANGE for each in air.flight.summary.exclusions):
        lacks.append("corrected ranges that disagreed were left out, which an aircraft need not do")
    limits = load_catalogue()[_POSITION_ACCURACY].parameters
    for operation in (each for each in OPERATIONS if not summary["operations"][each.name]["indicative"]):
        measured = {"horizontal_accuracy": summary["hpe95_m"], f"vertical_accuracy_{operation.key}": summary["vpe95_m"]}
        part = f"accuracy-{operation.key.replace('_', '-')}"
        note = f"95% errors of {summary['compared_epochs']} epochs, where the rover was."
        if all(value_m <= limits[name]["at_most"] for name, value_m in measured.items()):
            figures = {name: (value_m, "m") for name, value_m in measured.items()}
            yield _claim(_POSITION_ACCURACY, part, document, figures, note, lacks)
        else:
            errors = f"{summary['hpe95_m']:.2f} m and {summary['vpe95_m']:.2f} m"
            beyond = f"errors of {errors} are beyond the limits, through the station, the rover or the truth"
            yield _claim(_POSITION_ACCURACY, part, document, {}, note, [beyond])


def _shortcomings(time_s: Floats, interval_s: float, slowest_s: float = 0.0) -> list[str]:
    """Of the epochs that a figure rests on. The same hours of several days show the same sky."""
    lacks, slowest_s = [], max(slowest_s, interval_s)
    parts_seen = len(np.unique(time_s % WHOLE_SKY_S * _PARTS_OF_A_DAY // WHOLE_SKY_S))
    if (seconds := len(time_s) * interval_s) < WHOLE_SKY_S:
        lacks.append(f"{duration_text(seconds)} is less than a day")
    elif parts_seen < _PARTS_OF_A_DAY:
        lacks.append(
            f"the epochs show only {duration_text(parts_seen / _PARTS_OF_A_DAY * WHOLE_SKY_S)} of the day's sky"
        )
    return lacks + ([f"the epochs are {slowest_s:g} s apart"] if slowest_s > SLOWEST_FULL_RATE_S else [])


def _claim(
    clause: str, part: str, document: str, figures: dict[str, tuple[float, str]], note: str, lacks: list[str]
) -> dict[str, Any]:
    note += f" Partial, because {', and '.join(lacks)}." if lacks else ""
    return claim(clause, part=part, document=document, figures=figures, status="partial" if lacks else "met", note=note)

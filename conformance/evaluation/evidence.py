"""An evaluation as evidence for the accuracy clauses. It claims no integrity, continuity or availability."""

from collections.abc import Iterator
from typing import Any

from conformance.catalogue.loading import load_catalogue
from conformance.evaluation.caveats import SLOWEST_FULL_RATE_S, WHOLE_SKY_S, duration_text, site_conclusion
from conformance.evaluation.summary import Summary
from conformance.evidence.writing import claim, evidence_text
from gbas_ref.analysis.correlation import DECORRELATION_TIME_S
from gbas_ref.analysis.rms_by_elevation import FEWEST_INDEPENDENT_SAMPLES
from gbas_ref.evaluation.evaluation import Air, Ground
from gbas_ref.evaluation.performance import OPERATIONS

_POSITION_ACCURACY, _GROUND_ACCURACY = "3.7.2.4.1", "B-3.6.7.1.1.1"
_SHORTEST_TO_FAIL_S = FEWEST_INDEPENDENT_SAMPLES * DECORRELATION_TIME_S


def evaluation_evidence(ground: Ground | None, air: Air | None, summary: Summary) -> str:
    first = summary["files"][0]
    document = f"gbas evaluate on {', '.join(each['file'] for each in summary['files'])}, {first['first_gps_time']}"
    claims = [*(_site_claims(ground, document) if ground else ()), *_position_claims(air, summary, document)]
    type_101 = (air.message_type if air else summary["site"]["message_type"]) == 101
    classes = [f"FAST {letter}" for letter in ("A" if type_101 else "ABCD")]
    return evidence_text(claims, name="The evaluated site", classes=classes)


def _site_claims(ground: Ground, document: str) -> Iterator[dict[str, Any]]:
    site, seconds = ground.site, len(ground.time_s) * ground.interval_s
    if site is None:
        return
    if site.designator:
        ratio, lacks = max(band.ratio_upper_bound for band in site.combined), _shortcomings(seconds, ground.interval_s)
        if not site.leaves_room_for_common_errors:
            lacks.append("the margin leaves no room for the errors that B values cannot see")
        note = "The ratio is against that curve: the upper bound of the worst band, from B values."
    elif any(band.is_beyond() for band in site.combined) and ground.interval_s <= SLOWEST_FULL_RATE_S:
        ratio, lacks = max(band.ratio_lower_bound for band in site.combined), []
        note = "The ratio is a lower confidence bound, against GAD A."
    else:
        return
    figures = {"rms_over_curve": (ratio, "ratio")}
    yield _claim(_GROUND_ACCURACY, "gps", document, figures, f"{site_conclusion(site)} {note}", lacks)


def _position_claims(air: Air | None, summary: Summary, document: str) -> Iterator[dict[str, Any]]:
    """A figure beyond its limit fails the clause, so it is given only where the data is enough to settle that."""
    if air is None or not summary["compared_epochs"]:
        return
    interval_s = max(each["interval_s"] for each in summary["files"])
    seconds = summary["compared_epochs"] * air.flight.summary.interval_s
    lacks = _shortcomings(seconds, interval_s)
    if summary["misleading_epochs"]:
        lacks.append(f"{summary['misleading_epochs']} epochs are misleading")
    can_fail = seconds >= _SHORTEST_TO_FAIL_S and interval_s <= SLOWEST_FULL_RATE_S
    limits = load_catalogue()[_POSITION_ACCURACY].parameters
    for operation in OPERATIONS:
        measured = {"horizontal_accuracy": summary["hpe95_m"], f"vertical_accuracy_{operation.key}": summary["vpe95_m"]}
        within = all(value_m <= limits[name]["at_most"] for name, value_m in measured.items())
        if (within or can_fail) and not summary["operations"][operation.name]["indicative"]:
            figures = {name: (value_m, "m") for name, value_m in measured.items()}
            part = f"accuracy-{operation.key.replace('_', '-')}"
            note = f"95% errors of {summary['compared_epochs']} epochs, where the rover was."
            yield _claim(_POSITION_ACCURACY, part, document, figures, note, lacks)


def _shortcomings(seconds: float, interval_s: float) -> list[str]:
    lacks = [f"{duration_text(seconds)} is less than a day"] if seconds < WHOLE_SKY_S else []
    return lacks + ([f"the epochs are {interval_s:g} s apart"] if interval_s > SLOWEST_FULL_RATE_S else [])


def _claim(
    clause: str, part: str, document: str, figures: dict[str, tuple[float, str]], note: str, lacks: list[str]
) -> dict[str, Any]:
    note += f" Partial, because {', and '.join(lacks)}." if lacks else ""
    return claim(clause, part=part, document=document, figures=figures, status="partial" if lacks else "met", note=note)

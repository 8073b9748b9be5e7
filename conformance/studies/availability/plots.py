"""The plots of a study, for its worst runway end."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from conformance.reporting.plots import Plot
from conformance.studies.availability.results import Outcome
from conformance.studies.report import plot, series
from gbas_ref.analysis.availability import Estimate
from gbas_ref.analysis.causes import CAUSES
from gbas_ref.analysis.study import Method
from gbas_ref.protocols.projection import Floats

_MOST_POINTS = 1500
_MOST_SWEEPS = 6
_HOURS = "Time from the start (h)"
_SWEPT = {"eig": ("E_IG", "m", 1), "distance": ("Distance to the threshold", "km", 1000)}


def plots_of(outcomes: Sequence[Outcome], target: float) -> dict[str, Plot]:
    ranked = sorted(outcomes, key=lambda outcome: outcome.estimate.availability)
    worst = ranked[0].estimate
    plots = {"protection-level": _levels(worst), "satellites": _satellites(worst), "causes": _causes(worst)}
    if worst.study.method == Method.APPROACHES:
        plots["worst-approach"] = _worst_approach(worst)
    if ranked[0].sweep:
        plots["sweep"] = _sweeps(ranked[:_MOST_SWEEPS], ranked[0].sweep.quantity, target)
    return plots


def _levels(found: Estimate) -> Plot:
    timeline = found.timeline
    level, limit = ("HPL", "Alert limit") if found.study.method == Method.POSITIONING else ("VPL", "VAL")
    title = f"{found.runway.name}: {level} with no satellite failed"
    level_m = np.where(timeline.solved, timeline.level_m, np.nan)
    if timeline.epochs_per_approach > 1:
        shares = _by_hour(found, "Largest in each approach", level_m / timeline.limit_m, timeline.epochs_per_approach)
        return plot(title, _HOURS, "VPL / VAL", shares, _by_hour(found, "Limit", np.ones_like(level_m), style="limit"))
    limits = _by_hour(found, limit, timeline.limit_m, style="limit")
    return plot(title, _HOURS, "Metres", _by_hour(found, level, level_m), limits, log=level == "HPL")


def _satellites(found: Estimate) -> Plot:
    counts = _by_hour(found, "Satellites", -found.timeline.satellites.astype(float))
    counts["y"] = [-count for count in counts["y"]]
    return plot(f"{found.runway.name}: satellites tracked, with none failed", _HOURS, "Satellites", counts)


def _causes(found: Estimate) -> Plot:
    shares = {"Any cause": 1 - found.geometry_availability} | {CAUSES[key]: each for key, each in found.causes.items()}
    shares = {name: share for name, share in shares.items() if share > 0}
    bars = series("Each cause on its own", list(shares), [1e6 * share for share in shares.values()], "bars")
    return plot(f"{found.runway.name}: causes of outage", "", "Unavailability (parts per million)", bars)


def _worst_approach(found: Estimate) -> Plot:
    timeline, steps = found.timeline, found.timeline.epochs_per_approach
    badness = timeline.outage * 1e6 + timeline.level_m / np.maximum(timeline.limit_m, 1e-3)
    first = int(badness.argmax()) // steps * steps
    flown = slice(first, first + steps)
    seconds, solved, lost = timeline.times_s[:steps], timeline.solved[flown], timeline.outage[flown] > 0
    level_m = timeline.level_m[flown]
    return plot(
        f"{found.runway.name}: the worst approach, at {timeline.times_s[first] / 3600:.2f} h",
        "Time into the approach (s)",
        "Metres",
        series("VPL", seconds[solved].tolist(), level_m[solved].tolist()),
        series("No service", seconds[lost].tolist(), level_m[lost].tolist(), "points"),
        series("VAL", seconds.tolist(), timeline.limit_m[flown].tolist(), "limit"),
    )


def _sweeps(outcomes: Sequence[Outcome], quantity: str, target: float) -> Plot:
    label, unit, unit_m = _SWEPT[quantity]
    lines, top = [], 0.0
    for found, swept in outcomes:
        values = swept.availability_at if swept else {}
        lost = {value_m / unit_m: 1 - each for value_m, each in values.items() if each < 1}
        lines.append(series(found.runway.name, list(lost), list(lost.values())))
        top = max(values) / unit_m
    limit = series(f"Target of {target:g}", [0, top], [1 - target] * 2, "limit")
    return plot(f"{label} and availability", f"{label} ({unit})", "Unavailability", *lines, limit, log=True)


def _by_hour(found: Estimate, label: str, values: Floats, least_step: int = 1, style: str = "line") -> dict[str, Any]:
    """The largest value of each interval, so that thinning the points hides no peak."""
    step = least_step * math.ceil(len(values) / least_step / _MOST_POINTS)
    starts = np.arange(0, len(values), step)
    peaks = np.fmax.reduceat(values, starts)
    known = np.isfinite(peaks)
    return series(label, (found.timeline.times_s[starts][known] / 3600).tolist(), peaks[known].tolist(), style)

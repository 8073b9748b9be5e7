"""The points of a flight inspection that lie in a volume, against the field strength limits."""

from dataclasses import replace

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome, counted
from conformance.core.protocol import Json
from conformance.running.run import Run
from conformance.subjects.equipment.approaches import Approach
from conformance.subjects.equipment.description import Position
from conformance.subjects.evidence.data import Columns, Data
from conformance.subjects.evidence.source import Evidence
from conformance.suite.builders.claims import ClaimCase, listed, series
from conformance.suite.builders.field_strength import FieldStrength, field_strength_of
from gbas_ref.analysis.correlation import Floats
from gbas_ref.analysis.coverage import ApproachVolume, Mask, Points, RunwayVolume

_FEWEST_POINTS_IN_A_PLACE = 3


def judge_points(
    record: Record, case: ClaimCase, volume: ApproachVolume | RunwayVolume, approach: Approach | None, run: Run
) -> Finding:
    limits = field_strength_of(case.data, run)
    table, points = _points(case.data, limits.column, approach)
    inside, strength = volume.contains(points), table[limits.column]
    if not inside.any():
        return Finding(Outcome.NOT_TESTED, f"none of the {len(inside)} points is inside the volume")
    too_strong = inside & (strength > limits.strongest)
    outside = (inside & (strength < limits.weakest)) | (too_strong & limits.strongest_is_stated)
    waived = outside & _excused(record, case, table, run)
    failing, remarks = outside & ~waived, list(limits.remarks)
    if too_strong.any() and not limits.strongest_is_stated:
        remarks.append(
            f"Warning: {table.path} has {counted(too_strong.sum(), 'point')} above {limits.strongest:.6g} "
            f"{limits.unit}. A later amendment may allow that; state at_most to have it judged."
        )
    if waived.any():
        lines = listed([str(line) for line in table.lines[waived]])
        remarks.append(f"Waived: {counted(waived.sum(), 'point')} outside {limits}, in {table.path} at line {lines}.")
    title = f"Field strength inside the volume of {record.id} ({approach.name if approach else case.name})"
    groups = {"within the limits": inside & ~outside, "outside them": failing, "waived": waived}
    finding = Finding(Outcome.DECLARED, "", {"plot": _plot(title, points, strength, groups, limits)}, remarks)
    if failing.any():
        worst = np.argmax(np.where(failing, np.maximum(limits.weakest - strength, strength - limits.strongest), -1))
        message = (
            f"{failing.sum()} of {inside.sum()} points in the volume are outside {limits}; the worst is "
            f"{strength[worst]:g} at {table.path}:{table.lines[worst]}"
        )
        return replace(finding, outcome=Outcome.FAIL, message=message)
    excepted = f", except {waived.sum()} that are waived" if waived.any() else ""
    message = f"all {inside.sum()} points in the volume are within {limits}{excepted}"
    if lacking := _lacking_places(volume, points, inside):
        return replace(finding, outcome=Outcome.PARTIAL, message=f"{message}, but too few are near {listed(lacking)}")
    if 2 * waived.sum() > inside.sum():
        return replace(finding, outcome=Outcome.PARTIAL, message=f"{message}, which is most of them", adverse=True)
    if run.strict and not limits.is_checked:
        return replace(finding, outcome=Outcome.PARTIAL, message=f"{message}, but --strict needs a field strength")
    return replace(finding, message=message)


def _lacking_places(volume: ApproachVolume | RunwayVolume, points: Points, inside: Mask) -> list[str]:
    positions = np.column_stack([points.along_m, points.cross_m, points.height_m]).round()
    counts = {name: len(np.unique(positions[place & inside], axis=0)) for name, place in volume.places(points).items()}
    return [name for name, count in counts.items() if count < _FEWEST_POINTS_IN_A_PLACE]


def _excused(record: Record, case: ClaimCase, table: Columns, run: Run) -> Mask:
    evidence, excused = run.source(Evidence), np.zeros(len(table.lines), dtype=bool)
    for waiver in evidence.waivers_of(record.id, case.placed.classes) if evidence else ():
        if waiver.table and waiver.table.samefile(table.path) and waiver.is_in_force(run.date):
            for first, last in waiver.lines:
                excused |= (first <= table.lines) & (table.lines <= last)
    return excused


def _points(data: Data, strength: str, approach: Approach | None) -> tuple[Columns, Points]:
    threshold = data.get("threshold")
    names = Position._fields if threshold else ("along_m", "cross_m", "height_m")
    table = data.columns([*names, strength])
    if not threshold:
        return table, Points(*(table[name] for name in names))
    table.require(np.abs(table["latitude_deg"]) <= 90, "latitude_deg must be from -90 to 90")
    origin, course_deg = Position(*(threshold[name] for name in names)), threshold["true_course_deg"]
    if approach and approach.threshold and approach.true_course_deg is not None:
        origin, course_deg = approach.threshold, approach.true_course_deg
    return table, Points.from_geodetic([table[name] for name in names], origin, course_deg)


def _plot(title: str, points: Points, strength: Floats, groups: dict[str, Mask], limits: FieldStrength) -> Json:
    range_km = np.hypot(points.along_m, points.cross_m) / 1000
    inside_km = range_km[np.any(list(groups.values()), axis=0)]
    ends_km = [inside_km.min(), inside_km.max()]
    return {
        "title": title,
        "x_label": "Distance from the threshold (km)",
        "y_label": f"Field strength ({limits.unit})",
        "y_scale": "linear" if limits.unit.lower().startswith("db") or limits.weakest <= 0 else "log",
        "series": [
            *(series(label, "points", range_km[rows], strength[rows]) for label, rows in groups.items()),
            series("weakest allowed", "limit", ends_km, [limits.weakest] * 2),
            series("strongest allowed", "limit", ends_km, [limits.strongest] * 2),
        ],
    }

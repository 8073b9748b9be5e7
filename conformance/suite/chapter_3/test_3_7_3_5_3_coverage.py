"""3.7.3.5.3: flight-inspection points against the volumes that the broadcast must cover."""

import math

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.evidence.data import Columns, Data
from conformance.suite.builders.claims import ClaimCase, as_claimed, claims_with, listed, series
from gbas_ref.analysis.coverage import ApproachVolume, Points, RunwayVolume
from gbas_ref.files.tables import column_name

_FEWEST_POINTS_IN_A_PLACE = 3
_AUTOLAND = "3.7.3.5.3.2"


@clause("3.7.3.5.3.1", cases=claims_with("flight_inspection", all_needed=True))
def test_flight_inspection_of_an_approach(record: Record, case: ClaimCase, run: Run) -> Finding:
    data, numbers = case.data, record.parameters
    gpa_deg, lower = data["glide_path_angle_deg"], data.get("lower_angle_in_gpa", numbers["lower_angle_in_gpa"])
    if not numbers["lowest_angle_in_gpa"] <= lower <= numbers["lower_angle_in_gpa"]:
        cause = (
            f"lower_angle_in_gpa must be from {numbers['lowest_angle_in_gpa']:g} to {numbers['lower_angle_in_gpa']:g}"
        )
        raise data.entry.error(cause, ["lower_angle_in_gpa"])
    volume = ApproachVolume(
        half_width_m=numbers["half_width_at_threshold_m"],
        sectors=numbers["sectors"],
        gpip_m=data["threshold_crossing_height_m"] / math.tan(math.radians(gpa_deg)),
        lower_angle_deg=lower * gpa_deg,
        upper_angle_deg=max(numbers["upper_angle_deg"], numbers["upper_angle_in_gpa"] * gpa_deg),
        floor_m=max(numbers["floor_m"], numbers["floor_in_decision_heights"] * data["decision_height_m"]),
        ceiling_m=numbers["ceiling_m"],
    )
    return as_claimed(case, _covered(case, volume))


@clause("3.7.3.5.3.2", "3.7.3.5.3.3", cases=claims_with("flight_inspection", all_needed=True))
def test_flight_inspection_of_a_runway(record: Record, case: ClaimCase, run: Run) -> Finding:
    data, autoland = case.data, run.catalogue[_AUTOLAND].parameters
    volume = RunwayVolume(
        length_m=data["runway_length_m"],
        width_m=data["runway_width_m"],
        rise_m=data.get("runway_rise_m", 0),
        floor_m=autoland["floor_m"] if record.id == _AUTOLAND else record.limits["lowest_covered_height"].value,
        ceiling_m=autoland["ceiling_m"],
    )
    return as_claimed(case, _covered(case, volume))


def _covered(case: ClaimCase, volume: ApproachVolume | RunwayVolume) -> Finding:
    limits = case.data["field_strength"]
    weakest, strongest, unit = limits["at_least"], limits["at_most"], limits["unit"]
    if weakest >= strongest:
        raise case.data.entry.error("at_least must be less than at_most", ["field_strength"])
    table, points = _points(case.data)
    inside, strength = volume.contains(points), table[_column(case.data)]
    if not inside.any():
        return Finding(Outcome.NOT_TESTED, f"none of the {len(inside)} points is inside the volume")
    excess = np.where(inside, np.maximum(weakest - strength, strength - strongest), -np.inf)
    allowed = f"the stated limits of {weakest:g} to {strongest:g} {unit}"
    range_km = np.hypot(points.along_m, points.cross_m) / 1000
    ends_km = [range_km[inside].min(), range_km[inside].max()]
    plot = {
        "title": f"Field strength inside the volume of {case.placed.record.id} ({case.name})",
        "x_label": "Distance from the threshold (km)",
        "y_label": f"Field strength ({unit})",
        "series": [
            series("within the limits", "points", range_km[inside & (excess <= 0)], strength[inside & (excess <= 0)]),
            series("outside them", "points", range_km[excess > 0], strength[excess > 0]),
            series("weakest allowed", "limit", ends_km, [weakest] * 2),
            series("strongest allowed", "limit", ends_km, [strongest] * 2),
        ],
    }
    if excess[worst := np.argmax(excess)] > 0:
        message = (
            f"{(excess > 0).sum()} of {inside.sum()} points in the volume are outside {allowed}; the worst is "
            f"{strength[worst]:g} at {table.path}:{table.lines[worst]}"
        )
        return Finding(Outcome.FAIL, message, {"plot": plot})
    message = f"all {inside.sum()} points in the volume are within {allowed}"
    positions = np.column_stack([points.along_m, points.cross_m, points.height_m]).round()
    counts = {name: len(np.unique(positions[place & inside], axis=0)) for name, place in volume.places(points).items()}
    if lacking := [name for name, count in counts.items() if count < _FEWEST_POINTS_IN_A_PLACE]:
        return Finding(Outcome.PARTIAL, f"{message}, but too few are near {listed(lacking)}", {"plot": plot})
    return Finding(Outcome.DECLARED, message, {"plot": plot})


def _column(data: Data) -> str:
    """The heading carries the unit, so that the points and the limits cannot be in different ones."""
    return column_name(f"field strength {data['field_strength']['unit']}".replace("²", "2"))


def _points(data: Data) -> tuple[Columns, Points]:
    strength, threshold = _column(data), data.get("threshold")
    names = ["latitude_deg", "longitude_deg", "height_m"] if threshold else ["along_m", "cross_m", "height_m"]
    table = data.columns([*names, strength], {strength: [strength.replace("m2", "m²")]})
    if not threshold:
        return table, Points(*(table[name] for name in names))
    table.require(np.abs(table["latitude_deg"]) <= 90, "latitude_deg must be from -90 to 90")
    origin = [threshold[name] for name in names]
    return table, Points.from_geodetic([table[name] for name in names], origin, threshold["true_course_deg"])

"""3.7.3.5.3: flight-inspection points against the volumes that the broadcast must cover."""

import math
from typing import Any

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.equipment.approaches import Approach
from conformance.subjects.evidence.source import Evidence
from conformance.suite.builders.claimed_approaches import COVERAGE
from conformance.suite.builders.claims import ClaimCase, as_claimed, at_each_approach, claims_with
from conformance.suite.chapter_3.inspected_points import judge_points
from gbas_ref.analysis.coverage import ApproachVolume, RunwayVolume

_APPROACH, _AUTOLAND = "3.7.3.5.3.1", "3.7.3.5.3.2"
_GLIDE_PATH = ("glide_path_angle_deg", "threshold_crossing_height_m", "decision_height_m")


@clause("3.7.3.5.3.1", cases=claims_with("flight_inspection", all_needed=True))
def test_flight_inspection_of_an_approach(record: Record, case: ClaimCase, run: Run) -> Finding:
    data, numbers = case.data, record.parameters
    lower = data.get("lower_angle_in_gpa", numbers["lower_angle_in_gpa"])
    if not numbers["lowest_angle_in_gpa"] <= lower <= numbers["lower_angle_in_gpa"]:
        cause = (
            f"lower_angle_in_gpa must be from {numbers['lowest_angle_in_gpa']:g} to {numbers['lower_angle_in_gpa']:g}"
        )
        raise data.entry.error(cause, ["lower_angle_in_gpa"])

    def judge(approach: Approach | None) -> Finding:
        known = _geometry(case, approach, run)
        gpa_deg, crossing_m, decision_m = (known[name] if name in known else data[name] for name in _GLIDE_PATH)
        volume = ApproachVolume(
            half_width_m=numbers["half_width_at_threshold_m"],
            sectors=numbers["sectors"],
            gpip_m=crossing_m / math.tan(math.radians(gpa_deg)),
            lower_angle_deg=lower * gpa_deg,
            upper_angle_deg=max(numbers["upper_angle_deg"], numbers["upper_angle_in_gpa"] * gpa_deg),
            floor_m=_approach_floor_m(decision_m, run),
            ceiling_m=numbers["ceiling_m"],
        )
        return judge_points(record, case, volume, approach, run)

    return as_claimed(case, at_each_approach(case, judge))


@clause("3.7.3.5.3.2", "3.7.3.5.3.3", cases=claims_with("flight_inspection", all_needed=True))
def test_flight_inspection_of_a_runway(record: Record, case: ClaimCase, run: Run) -> Finding:
    autoland = run.catalogue[_AUTOLAND].parameters

    def judge(approach: Approach | None) -> Finding:
        known = _geometry(case, approach, run)
        if case.placed.record is not record:
            # Points that were cited for another clause may come with no runway, which has at least its centre line.
            known = {"runway_length_m": 1, "runway_width_m": 0} | known
        length_m, width_m = (known[n] if n in known else case.data[n] for n in ("runway_length_m", "runway_width_m"))
        volume = RunwayVolume(
            length_m=length_m,
            width_m=width_m,
            rise_m=known.get("runway_rise_m", 0),
            floor_m=autoland["floor_m"] if record.id == _AUTOLAND else record.limit("lowest_covered_height", "m").value,
            ceiling_m=autoland["ceiling_m"],
            before_threshold_m=_join_m(known, autoland["ceiling_m"], run),
        )
        return judge_points(record, case, volume, approach, run)

    return as_claimed(case, at_each_approach(case, judge))


def _geometry(case: ClaimCase, approach: Approach | None, run: Run) -> dict[str, Any]:
    """What is broadcast or published, then what the claim gives, then what others give with the same points."""
    evidence, known = run.source(Evidence), dict[str, Any]()
    for clause_id in COVERAGE:
        for placed in evidence.claims_on(clause_id) if evidence else ():
            data = placed.claim.data
            if data and (data.path(), data.get("threshold")) == (case.data.path(), case.data.get("threshold")):
                known |= data.entry.data
    real = {name: value for name, value in vars(approach).items() if value is not None} if approach else {}
    if not 0 < real.get("glide_path_angle_deg", 1) < 45:
        del real["glide_path_angle_deg"]
    return known | dict(case.data.entry.data) | real


def _approach_floor_m(decision_height_m: float, run: Run) -> float:
    numbers = run.catalogue[_APPROACH].parameters
    return float(max(numbers["floor_m"], numbers["floor_in_decision_heights"] * decision_height_m))


def _join_m(known: dict[str, Any], ceiling_m: float, run: Run) -> float:
    """How far before the threshold the glide path leaves the approach's volume through its floor."""
    if not known.keys() >= set(_GLIDE_PATH):
        return 0.0
    gpa_deg, crossing_m, decision_m = (known[name] for name in _GLIDE_PATH)
    height_m = min(_approach_floor_m(decision_m, run), ceiling_m)
    return float(max(0.0, height_m - crossing_m) / math.tan(math.radians(gpa_deg)))

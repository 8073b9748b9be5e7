"""Coverage, gradients and E_IG are shown for each approach, at its real angle and distance."""

import pytest

from tests.evidence.station import RECORDING, REFERENCE_POINT, both_approaches, inspected_points, published

APPROACH, RUNWAY, GRADIENTS = "3.7.3.5.3.1", "3.7.3.5.3.2", "B-3.6.7.3.4"
RECORDED = ("--recording", RECORDING)
POINTS = "along_m,cross_m,height_m,field_strength_dbw_m2"
GEOMETRY = {
    "glide_path_angle_deg": 3,
    "threshold_crossing_height_m": 15,
    "decision_height_m": 30,
    "runway_length_m": 3334,
    "runway_width_m": 45,
}
WAIVER = {"clause": APPROACH, "scope": "a ridge", "reason": "Terrain", "authority": "CAA", "expiry": "2999-01-01"}


@pytest.fixture
def inspection(table):
    def claim(runway=36, added=(), approach=None, **changes):
        file = table(f"{runway}.csv", POINTS, [*added, *inspected_points(runway)])
        return {"approach": approach, "flight_inspection": GEOMETRY | {"file": file} | changes}

    return claim


@pytest.mark.parametrize("clause", [APPROACH, RUNWAY])
def test_each_approach_needs_its_own_flight(clause, inspection, verdict_on):
    def verdict(*claims):
        return verdict_on(clause, *claims, options=RECORDED)

    assert verdict(inspection(), inspection(18)) == "declared"
    assert verdict(inspection(approach="z18a"), inspection(18)) == "declared"
    assert verdict(inspection()) == "partial"
    assert verdict(inspection(), inspection()) == "partial"
    assert verdict(inspection(approach=["Z36A", "Z18A"])) == "partial"
    assert verdict(inspection(approach="Z36A"), inspection(18, approach="Z09A")) == "partial"
    assert verdict({"approach": "Z36A"}) == "partial"
    assert verdict(inspection(approach="Z36A"), {"approach": "Z18A"}) == "declared"


def test_one_flight_serves_two_approaches_to_one_threshold(inspection, verdict_on):
    equipment = {"approaches": [published(), published(reference_path_id="Y36A")]}
    assert verdict_on(APPROACH, inspection(), equipment=equipment) == "declared"


@pytest.mark.parametrize(
    ("clause", "dead", "typed"),
    [
        (APPROACH, (10000, 0, 260, -130), {"glide_path_angle_deg": 4}),
        (RUNWAY, (-3200, 0, 9, -130), {"runway_length_m": 3000}),
    ],
)
def test_the_volume_is_the_real_one(clause, dead, typed, inspection, verdict_on):
    assert verdict_on(clause, inspection(added=[dead], **typed)) != "fail"
    assert verdict_on(clause, inspection(added=[dead], **typed), options=RECORDED) == "fail"


@pytest.mark.parametrize(("along_m", "verdict"), [(286, "fail"), (287, "declared")])
def test_the_runway_volume_runs_on_to_the_floor_of_the_approach(along_m, verdict, inspection, verdict_on):
    """The glide path is at 30 m, half the decision height, 15 m / tan 3° = 286.2 m before the threshold."""
    assert verdict_on(RUNWAY, inspection(added=[(along_m, 0, 20, -130)], decision_height_m=60)) == verdict


@pytest.mark.parametrize(("strength", "verdict"), [(-130, "fail"), (-70, "declared")])
def test_points_cited_for_the_approach_outweigh_a_claim_on_the_runway(strength, verdict, inspection, verdict_on):
    cited = inspection(added=[(-500, 5, 10, strength)]) | {"clause": APPROACH}
    assert verdict_on(RUNWAY, cited, {}) == verdict


@pytest.mark.parametrize(
    ("unit", "strength", "stated", "outcome"),
    [
        ("dBW/m²", -99, None, "partial"),
        ("dBW/m²", -99.1, None, "fail"),
        ("dBW/m2", -99.1, {"at_least": -130, "at_most": -35}, "fail"),
        ("dBW/m2", -30, None, "partial"),
        ("dBW/m2", -30, {"at_most": -35}, "fail"),
        ("µV/m", 215, None, "partial"),
        ("uV/m", 214, None, "fail"),
        ("dBµV/m", 46.6, None, "fail"),
        ("dBµV/m", 46.7, None, "partial"),
    ],
)
def test_the_default_field_strengths(unit, strength, stated, outcome, judged):
    given = GEOMETRY | {"file": "data.csv"} | ({"field_strength": stated | {"unit": unit}} if stated else {})
    points = (f"along_m,cross_m,height_m,Field strength ({unit})", [(10000, 0, 500, strength)])
    finding = judged(APPROACH, points, flight_inspection=given)
    assert finding.outcome == outcome
    assert any("Warning" in each for each in finding.remarks) == (strength == -30 and not stated)


def test_an_elliptical_station_is_inspected_in_both_polarizations(inspection, verdict_on):
    station = {"class": "FAST CD/G1/0/E", "equipment": {"approaches": [published()]}}
    vertical = inspection(18, added=[(10000, 0, 500, -103)], polarization="vertical")
    assert verdict_on(APPROACH, inspection(), **station) == "partial"
    assert verdict_on(APPROACH, inspection(), vertical, **station) == "declared"


@pytest.mark.parametrize(
    ("changes", "lines", "verdict"),
    [
        ({}, ["2-3"], "declared"),
        ({}, [2], "fail"),
        ({"expiry": "2020-01-01"}, [2, 3], "fail"),
        ({"clause": RUNWAY}, [2, 3], "fail"),
    ],
)
def test_excused_points_are_waived_and_still_shown(changes, lines, verdict, inspection, results_of):
    claim = inspection(added=[(20000, 3000, 600, -120), (20100, 3000, 600, -125)])
    results = results_of(APPROACH, claim, waivers=[WAIVER | changes | {"points": {"file": "36.csv", "lines": lines}}])
    result = results["classes"]["FAST D"]["clauses"][APPROACH]
    assert result["verdict"] == verdict
    assert verdict == "fail" or "Waived: 2 points" in result["remarks"][0]


def test_a_waiver_of_every_point_shows_nothing(table, verdict_on):
    file = table("dead.csv", POINTS, [(*each[:3], -130) for each in inspected_points()])
    waiver = WAIVER | {"points": {"file": file, "lines": ["1-999"]}}
    assert verdict_on(APPROACH, {"flight_inspection": GEOMETRY | {"file": file}}, {}, waivers=[waiver]) == "partial"


MONITOR = {"threshold_mm_km": 220, "sigma_mm_km": 35, "latency_s": 1, "prior": 1e-4, "distance_m": 1000}


@pytest.mark.parametrize(("latitude_deg", "verdict"), [(44.967, "declared"), (44.96, "fail")])
def test_a_gradient_monitor_is_judged_at_the_real_distance(latitude_deg, verdict, verdict_on):
    """It serves up to 4.06 km, and these thresholds are at 3.7 km and 4.5 km."""
    equipment = {"reference_point": REFERENCE_POINT, "approaches": [published(ltp_latitude_deg=latitude_deg)]}
    assert verdict_on(GRADIENTS, {"gradient_monitor": MONITOR}, equipment=equipment) == verdict


@pytest.mark.parametrize(("designator", "verdict"), [(2, "partial"), (1, "declared")])
def test_only_gast_d_approaches_need_a_gradient_claim(designator, verdict, verdict_on):
    equipment = {"approaches": both_approaches(approach_performance_designator=designator)}
    assert verdict_on(GRADIENTS, {"gradient_monitor": MONITOR}, equipment=equipment) == verdict


@pytest.mark.parametrize(
    ("assumed", "verdict"),
    [([(1700, 3), (3900, 3)], "declared"), ([(1700, 3)], "partial"), ([(1700, 3), (3900, 2.5)], "partial")],
)
def test_an_analysis_of_e_ig_covers_the_approaches_that_it_was_made_for(assumed, verdict, verdict_on):
    equipment = {"reference_point": REFERENCE_POINT, "approaches": both_approaches(ltp_latitude_deg=44.965)}
    made_for = {"approaches": [{"distance_m": each, "glide_path_angle_deg": angle} for each, angle in assumed]}
    claims = (
        {"part": "e-ig", "figures": {"e_ig": "2 m"}},
        {"part": "risk", "figures": {"unreported_error_risk": "1e-10 per landing", "time_to_flag": "1 s"}},
    )
    options = ["--edition=eig-limit"]
    assert verdict_on(GRADIENTS, *claims, options=options, equipment=equipment, made_for=made_for) == verdict

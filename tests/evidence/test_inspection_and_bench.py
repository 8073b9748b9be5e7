"""Coverage and bench results, at the edges of what the standard demands."""

import pytest

from gbas_ref.errors import InputError

INSPECTION = {
    "file": "data.csv",
    "field_strength": {"at_least": -95, "at_most": -40, "unit": "dBW/m²"},
    "glide_path_angle_deg": 3,
    "threshold_crossing_height_m": 15,
    "decision_height_m": 60,
    "runway_length_m": 3000,
    "runway_width_m": 45,
}
POINTS = "along_m,cross_m,height_m,Field strength (dBW/m²)"
BENCH = {"file": "data.csv"}

# Pairs of points, just inside and just outside. The GPIP is 286 m beyond the threshold.
APPROACH_EDGES = [
    ((36999, 0, 2000), (37001, 0, 2000)),
    ((10000, -7141, 1000), (10000, -7143, 1000)),  # 140 + 10 000 tan 35° = 7142
    ((30000, 5429, 2000), (30000, 5431, 2000)),  # 140 + 30 000 tan 10° = 5430
    ((25000, 12600, 2000), (25000, 12620, 2000)),  # 28 km out at 12 610
    ((10000, 0, 243), (10000, 0, 242)),  # 10 286 tan 1.35° = 242.4
    ((10000, 0, 1262), (10000, 0, 1264)),  # 10 286 tan 7° = 1263
    ((30000, 0, 3000), (30000, 0, 3001)),
    ((500, 0, 30), (500, 0, 29.9)),
    ((1, 0, 32), (-1, 0, 32)),
]
RUNWAY_EDGES = [
    ((-3000, 0, 10), (-3001, 0, 10)),
    ((-100, 22.5, 10), (-100, -22.6, 10)),
    ((-100, 0, 3.7), (-100, 0, 3.6)),
    ((-100, 0, 30), (-100, 0, 30.1)),
]


@pytest.mark.parametrize(("clause", "edges"), [("3.7.3.5.3.1", APPROACH_EDGES), ("3.7.3.5.3.2", RUNWAY_EDGES)])
def test_only_points_inside_the_volume_count(clause, edges, judged):
    rows = [row for inside, outside in edges for row in ((*inside, -95), (*outside, -120))]
    finding = judged(clause, (POINTS, rows), flight_inspection=INSPECTION)
    assert (finding.outcome, f"all {len(edges)} points" in finding.message) == ("partial", True)


@pytest.mark.parametrize(
    ("clause", "point", "changes", "outcome"),
    [
        ("3.7.3.5.3.1", (10000, 0, 500, -39.9), {}, "fail"),
        ("3.7.3.5.3.1", (10000, 0, 200, -99), {}, "not-tested"),
        ("3.7.3.5.3.1", (10000, 0, 200, -99), {"lower_angle_in_gpa": 0.3}, "fail"),
        ("3.7.3.5.3.1", (10000, 0, 1500, -99), {"glide_path_angle_deg": 5}, "fail"),
        ("3.7.3.5.3.2", (-3000, 0, -5, -99), {"runway_rise_m": -10}, "fail"),
    ],
)
def test_the_volume_follows_the_approach(clause, point, changes, outcome, judged):
    assert judged(clause, (POINTS, [point]), flight_inspection=INSPECTION | changes).outcome == outcome


@pytest.mark.parametrize(("course_deg", "outcome"), [(90, "fail"), (270, "not-tested"), (0, "not-tested")])
def test_points_can_be_geodetic(course_deg, outcome, judged):
    """The point is 11 km west of the threshold, where an aircraft landing eastwards is."""
    threshold = {"latitude_deg": 0, "longitude_deg": 10, "height_m": 100, "true_course_deg": course_deg}
    table = ("latitude_deg,longitude_deg,height_m,field_strength_dbw_m2", [(0, 9.9, 700, -99)])
    assert judged("3.7.3.5.3.1", table, flight_inspection=INSPECTION | {"threshold": threshold}).outcome == outcome


def test_points_in_another_unit_than_the_limits_are_refused(judged):
    with pytest.raises(InputError, match="missing: field_strength_dbw_m2"):
        judged("3.7.3.5.3.1", ("along_m,cross_m,height_m,field_strength_dbm", []), flight_inspection=INSPECTION)


def test_bench_readings(judged):
    header, clause = "clause,figure,value,unit", "B-3.6.8.2.2.6.1"
    rows = [("3.6.8.2.2.6.1", "VDB over desired", 18, "dB"), ("B-3.6.8.2.2.6.2", "vor_over_desired", 40, "dB")]
    assert judged(clause, (header, rows), bench=BENCH).outcome == "partial"
    for wrong in [("B-3.6.8.2.2.6.9", "x", 0, "dB"), ("B-3.6.8.2.2.6", "x", 0, "dB"), (clause, "vor", 0, "dB")]:
        with pytest.raises(InputError, match=r"data.csv:4: "):
            judged(clause, (header, [*rows, wrong]), bench=BENCH)


@pytest.mark.parametrize(
    ("rows", "outcome"),
    [
        # With no failure, the bound is 1 - 0.05^(1/n), which reaches 0.001 at n = 2995.
        ([(-87, 40, 2995, 0), (-1, 0, 2995, 0), (-95, 0, 1000, 900)], "declared"),
        ([(-87, 40, 2994, 0), (-1, 0, 2995, 0)], "partial"),
        ([(-87, 39, 9000, 0), (-1, 0, 9000, 0)], "partial"),
        ([(-87, 40, 9000, 0), (-1, 0, 9000, 0), (-50, 0, 1000, 2)], "partial"),
        ([(-87, 40, 9000, 0), (-1, 0, 9000, 0), (-50, 0, 1000, 20)], "fail"),
    ],
)
def test_the_failure_rate(rows, outcome, judged):
    assert judged("B-3.6.8.2.2.3", ("level_dbm,variation_db,messages,failures", rows), bench=BENCH).outcome == outcome


B_79 = [(0.05, -13), (88, -13), (118, -44), (118.025, -41), (118.05, -13), (1660.5, -13)]
B_80 = [(108.1, *each) for each in [(88, 15), (102, 15), (104, 10), (106, 5), (107.9, -10)]]
B_81 = [(112, *each) for each in [(88, 15), (104, 15), (106, 10), (107, 5), (107.9, 0)]]
NEAR, FAR = (107.9, -24, 107.7, -24), (104.1, -4, 100.1, -4)


@pytest.mark.parametrize(
    ("last_digit", "rows", "outcome"),
    [
        (1, [*B_79, (118.0375, -27), (112, -90), (100, -90)], "declared"),
        (1, [*B_79, (118.0375, -27.1)], "fail"),
        (1, B_79[:-1], "partial"),
        (2, [*B_80, *B_81, (111.975, 106.95, -2.5), (108.05, 107.8, -40)], "declared"),
        (2, [*B_80, *B_81, (112, 106.95, 5.2)], "fail"),
        (2, [*B_80, *B_81, (108.05, 107.7, -40)], "fail"),
        (2, B_80, "partial"),
        # At 104.1 MHz, Δf is 4 MHz, and 2 N1 + N2 may reach -3 (24 - 20) = -12.
        (3, [NEAR, FAR, (107.9, -60, 107.75, -60)], "declared"),
        (3, [NEAR, (104.1, -4, 100.1, -4.1)], "fail"),
        (3, [NEAR], "partial"),
        (3, [FAR, (107.9, 0, 107.7, -72)], "partial"),
    ],
)
def test_immunity_is_interpolated(last_digit, rows, outcome, judged):
    header = ["frequency_mhz,level_dbm", "vdb_mhz,frequency_mhz,level_dbm", "f1_mhz,n1_dbm,f2_mhz,n2_dbm"]
    assert judged(f"B-3.6.8.2.2.8.{last_digit}", (header[last_digit - 1], rows), bench=BENCH).outcome == outcome

"""Deviations against closed forms, and the GAST D monitors at their assumed thresholds."""

import math
from dataclasses import replace

import numpy as np
import pymap3d
import pytest

from gbas_ref.airborne.approach import ApproachPath
from gbas_ref.airborne.output import Alert
from gbas_ref.airborne.settings import MonitorSettings
from gbas_ref.airborne.tracking import DivergenceMonitor
from gbas_ref.gnss.positions import geodetic
from tests.airborne.flights import FAS, SKY, Flight, place

TAN_3 = math.tan(math.radians(3))
TO_GARP_M = 3001.8 + 305


def raised(height_m):
    """The errors in the 30 s corrections that raise that solution alone."""
    return {prn: -height_m * math.sin(math.radians(elevation_deg)) for prn, (_, elevation_deg) in SKY.items()}


@pytest.mark.parametrize("point", [(47.3, 8.1, 420), (-33.9, -70.8, 12_000), (89.99, 170, -50), (0, 0, 0)])
def test_geodetic_coordinates_agree_with_pymap3d(point):
    assert geodetic(np.array(pymap3d.geodetic2ecef(*point))) == pytest.approx(point, abs=1e-5)


def test_the_course_width_is_full_scale_at_the_threshold():
    path = ApproachPath(FAS)
    found = path.deviations(place(-105, 0, 15))
    assert (found.lateral_m, found.vertical_m, found.distance_m) == pytest.approx((105, 0, 0), abs=1e-6)
    assert found.lateral_deg == pytest.approx(path.lateral_full_scale_deg)
    assert found.lateral_deg == pytest.approx(math.degrees(math.atan(105 / TO_GARP_M)), abs=2e-4)


def test_a_heliport_has_its_own_course_width():
    path = ApproachPath(replace(FAS, runway_number=0))
    assert path.lateral_full_scale_deg == pytest.approx(math.degrees(math.atan(38 / TO_GARP_M)), abs=1e-4)


def test_the_vertical_angle_is_seen_from_the_glide_path_intercept_point():
    path = ApproachPath(replace(FAS, threshold_crossing_height=50, threshold_crossing_height_unit="ft"))
    found = path.deviations(place(0, 15.24 / TAN_3 - 4000, 4000 * math.tan(math.radians(3.75))))
    assert (found.vertical_deg, path.vertical_full_scale_deg) == pytest.approx((0.75, 0.75))
    assert (found.path_height_m, found.off_course) == (pytest.approx(4000 * TAN_3), False)


def test_divergence_settles_at_its_rate_as_two_first_order_filters_do():
    monitor = DivergenceMonitor(MonitorSettings())
    for _ in range(400):
        monitor.update(0.5, -0.01)
    assert monitor.rate_m_s == pytest.approx(-0.02 * (1 - 3 * math.exp(-2)), rel=0.01)
    assert not monitor.tripped


def test_dsigma_falls_back_just_past_its_threshold():
    flight = Flight()
    flight.prc_30_errors_m = raised(1.9)
    output = flight.fly()
    assert (output.service_type, output.bounds.d_v_m) == ("D", pytest.approx(1.9, abs=0.02))
    assert flight.error_m == pytest.approx(1.9, abs=0.02)
    flight.prc_30_errors_m = raised(2.1)
    output = flight.fly()
    assert (output.selected_service_type, output.service_type, output.fallback) == ("D", "C", (Alert.DSIGMA,))
    assert output.available
    assert flight.error_m < 0.001


def test_equipment_without_gast_c_alerts_instead():
    flight = Flight(service_types="D")
    flight.prc_30_errors_m = raised(3)
    assert flight.fly().alerts == (Alert.DSIGMA,)


def test_a_satellite_that_dsigma_excludes_returns_after_20_minutes():
    flight = Flight(interval_s=30)
    flight.prc_30_errors_m = {9: 15}
    assert (flight.fly().service_type, set(SKY) - set(flight.output.sources)) == ("D", {9})
    flight.prc_30_errors_m = {}
    flight.time_s += 1140
    assert 9 not in flight.fly().sources
    assert 9 in flight.fly().sources


def test_the_dual_solution_terms_can_be_added():
    plain, adding = Flight(), Flight(add_dual_solution_terms=True)
    plain.prc_30_errors_m = adding.prc_30_errors_m = raised(1)
    assert adding.fly().bounds.vpl_m - plain.fly().bounds.vpl_m == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(("height_m", "fallback"), [(3.8, ()), (4.2, (Alert.REFERENCE_RECEIVER_FAULT,))])
def test_the_reference_receiver_monitor(height_m, fallback):
    flight = Flight()
    flight.b_values_m = {prn: (0, error_m, 0, 0) for prn, error_m in raised(height_m).items()}
    assert flight.fly().fallback == fallback


def test_gast_d_is_given_up_when_no_geometry_passes_the_screening():
    flight = Flight(monitors=MonitorSettings(max_s_vert=0.01))
    assert (flight.fly().service_type, flight.output.fallback) == ("C", (Alert.GEOMETRY,))


def test_a_position_is_still_reported_when_no_subset_is_within_the_limits():
    flight = Flight(service_types="C")
    flight.fas, flight.position_m = replace(FAS, fasval_m=1), place(0, -500, 41)
    output = flight.fly()
    assert output.alerts == (Alert.VERTICAL_LIMIT, Alert.EPHEMERIS_BOUND)
    assert (output.sources, output.lateral_guidance) == (tuple(SKY), False)


def test_a_correction_from_one_of_several_reference_receivers_is_left_out():
    flight = Flight()
    flight.b_values_m = {5: (0, None, None, None), 9: (0, 0, None, None)}
    assert set(SKY) - set(flight.fly().sources) == {5}

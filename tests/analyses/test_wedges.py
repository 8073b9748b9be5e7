"""The errors of the moving wedge, and the search for the worst."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from conformance.studies.validation import ionosphere as validation
from conformance.studies.validation.ionosphere import one_wedge
from conformance.studies.validation.wedge_flight import NO_AIRBORNE_MONITORS, NO_GROUND_MONITORS, flown_error_m
from gbas_ref.accuracy import ground_accuracy_m
from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.ionosphere.e_ig import Line, lowest_line
from gbas_ref.analysis.ionosphere.encounter import ASSUMED_PROFILES, FASTEST_PIERCE_POINT_M_S, Scenario, Wedges
from gbas_ref.analysis.ionosphere.errors import Approach
from gbas_ref.analysis.ionosphere.flight import fly
from gbas_ref.analysis.ionosphere.inflation import (
    PARAMETERS,
    Exposure,
    availability_of,
    gast_c_scenario,
    least_inflation,
)
from gbas_ref.analysis.ionosphere.monitors import Divergence, Gradient, Monitor, Monitors
from gbas_ref.analysis.ionosphere.search import Search, Worst
from gbas_ref.analysis.points import on_glide_path
from gbas_ref.analysis.sky import look_angles_deg, sky_at
from gbas_ref.analysis.study import DECISION_HEIGHT_M, Airborne, Ground, Runway, Satellites, Site, Study
from gbas_ref.analysis.wedge import WedgeModel
from gbas_ref.protocols.atmosphere import EARTH_RADIUS_KM, IONOSPHERE_HEIGHT_KM
from gbas_ref.protocols.error_model import Aircraft, RangingSource, Station, bounding_variance
from gbas_ref.protocols.projection import solve
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.ranging_sources import Constellation

STEADY, SLOWING = ASSUMED_PROFILES
THREAT = WedgeModel(
    [{"up_to_m_s": 750, "steepest_mm_km": 500}, {"up_to_m_s": 1500, "steepest_mm_km": 100}], 25, 200, 50
)
MONITORS = Monitors(
    gradient=Gradient(threshold=120, sigma=20, latency_s=1.5, hold_s=120, baseline_m=200, all_directions=True),
    ground_divergence=Divergence(threshold=0.04, sigma=0.007, latency_s=1.5, hold_s=120, time_constant_s=25),
    airborne_divergence=Divergence(threshold=0.0125, sigma=0.002, latency_s=0.5, hold_s=1200, time_constant_s=100),
    dual_solution=Monitor(threshold=1, sigma=0.15, latency_s=0.5, hold_s=1200),
)
SCENARIO = Scenario(threat=THREAT, monitors=MONITORS, k_md=6)


def slopes(wedge, profile=STEADY, **monitors):
    steepest = Approach(replace(SCENARIO, monitors=Monitors(**monitors)), profile).assess(one_wedge(*wedge))[1]
    return {name: each[0] for name, each in steepest.items()}


@pytest.fixture(scope="module")
def worst():
    search = Search(SCENARIO, 1)
    return {distance_m: search.worst(distance_m) for distance_m in (0, 2000, 3600)}


def test_the_closed_forms_and_the_reference_flights_agree():
    assert [each.what for part in validation.sections() for each in part.figures if not each.agrees] == []


@pytest.mark.parametrize("seed", range(4))
def test_the_weighted_sums_equal_a_flight_epoch_by_epoch(seed):
    random = np.random.default_rng(seed)
    wedge = one_wedge(*random.uniform([-1, -300, 25e3, 0, -6e3], [1, 300, 40e3, 9e3, 6e3]))
    per_slope_m, steepest = Approach(SCENARIO, SLOWING).assess(wedge)
    flight = fly(SCENARIO, SLOWING, wedge, 500)
    assert 500 * per_slope_m[0] == pytest.approx(np.abs(flight.errors_m)[:, -1].max(), abs=0.003)
    for name, statistic in flight.statistics.items():
        first_s, last_s = SCENARIO.credited_s(name, SLOWING)
        peak = np.abs(statistic[(flight.times_s >= first_s - 0.01) & (flight.times_s <= last_s + 0.01)]).max()
        # A monitor may be credited with a little less than it sees, and never with more.
        assert 0.97 * peak <= 500 * MONITORS.present[name].detectable(6) / steepest[name][0] <= 1.005 * peak


@pytest.mark.parametrize("distance_m", [0, 2000, 3600])
def test_the_reference_equipment_has_the_error_of_the_worst_wedge_and_no_alert(worst, distance_m):
    found = worst[distance_m]
    fresh_m = Approach(replace(SCENARIO, correction_age_s=0), found.profile).assess(found.wedge)[0][0]
    ground = replace(NO_GROUND_MONITORS, divergence_m_s=0.082 * 1.01, divergence_time_constant_s=25)
    air = replace(NO_AIRBORNE_MONITORS, divergence_threshold_m_s=0.0245 * 1.01)
    flown_m = flown_error_m(found.wedge, found.slope_mm_km, found.profile, "D", ground, air)
    assert flown_m == pytest.approx(fresh_m * found.slope_mm_km, abs=0.045)
    assert flown_m <= found.error_m


@pytest.mark.parametrize("name", ["ground_divergence", "airborne_divergence"])
def test_the_reference_equipment_alerts_just_above_the_steepest_undetected_slope(name):
    wedge = (1, -175, 25e3, 400, -2000)
    steepest = slopes(wedge, SLOWING, **{name: MONITORS.present[name]})[name]
    ground = replace(NO_GROUND_MONITORS, divergence_m_s=0.082, divergence_time_constant_s=25, quarantine_s=120)
    air = replace(NO_AIRBORNE_MONITORS, divergence_threshold_m_s=0.0245)
    monitors = {"ground_monitors": ground} if name == "ground_divergence" else {"airborne_monitors": air}
    below, above = (flown_error_m(one_wedge(*wedge), share * steepest, SLOWING, **monitors) for share in (0.98, 1.02))
    assert (below is None, above is None) == (False, True)


def test_the_reference_receiver_has_the_gast_c_error():
    scenario = gast_c_scenario(SCENARIO, Runway(site=Site(0, 0)))
    # The aircraft may miss 3.5 s of messages, each of which is 0.5 s late.
    late_s = scenario.monitors.ground_divergence.latency_s + 3.5
    assert (scenario.correction_age_s, scenario.credited_s("ground_divergence", STEADY)[1]) == (4, -late_s)
    scenario = replace(scenario, correction_age_s=0)
    assert list(scenario.monitors.present) == ["gradient", "ground_divergence"]
    found = Search(scenario, 1).worst(4000)
    assert flown_error_m(found.wedge, found.slope_mm_km, found.profile, "C") == pytest.approx(found.error_m, rel=0.01)


@pytest.mark.parametrize("distance_m", [0, 3600])
def test_a_finer_search_finds_nothing_worse_by_2_cm(worst, distance_m):
    assert Search(SCENARIO, 5).worst(distance_m).error_m <= worst[distance_m].error_m + 0.02


def test_a_profile_that_stands_for_a_turn_finds_the_monitors_unsettled():
    turning = replace(STEADY, times_s=(-181.0, -180.0, 0.0), speeds_m_s=(10.0, *STEADY.speeds_m_s))
    straight_m, turning_m = (
        Search(replace(SCENARIO, profiles=(each,)), 1).worst(4500).error_m for each in (STEADY, turning)
    )
    assert turning_m > straight_m + 0.3


def test_a_plain_grid_of_wedges_finds_nothing_worse(worst):
    """It does not use the search's own way of spreading wedges, and so would show a part that this leaves out."""
    drifts = [*range(-240, 241, 12), -2000, -1400, -600, 600, 1400, 2000]
    places = [-30e3, -8e3, -3600, -1e3, -300, 0, 90, 400, 1500, 3600, 8e3, 12e3, 21.4e3, 24.9e3, 26e3, 50e3, 99e3]
    grid = itertools.product([-1, -0.5, 0, 0.5, 1], drifts, [25e3, 50e3, 100e3, 200e3], places, [-3600, 0, 3600])
    wedges = Wedges(*np.array(list(grid), dtype=float).T)
    largest_m = max(Approach(SCENARIO, each).undetected_errors_m(wedges).max() for each in ASSUMED_PROFILES)
    assert 0.9 * worst[3600].error_m < largest_m <= worst[3600].error_m + 0.002


def test_the_search_finds_the_front_that_keeps_pace_with_the_aircraft_and_stops_short_of_the_station(worst):
    assert worst[3600].error_m > 500e-6 * 3600 + 0.8
    assert worst[3600].slope_mm_km == pytest.approx(500, abs=1)


def test_a_pierce_point_that_moves_against_the_front_extends_each_speed_class():
    steepest = [slopes((1, drift, 25e3, 0, 0))["threat_space"] for drift in (-1400, 1401, 2150)]
    assert steepest == [500, 100, 100]
    assert slopes((1, 0, 200e3, 0, 0))["threat_space"] == pytest.approx(250)


def test_no_pierce_point_is_faster_than_is_assumed():
    times_s, shell_km = np.arange(0, 86400, 60.0), EARTH_RADIUS_KM + IONOSPHERE_HEIGHT_KM
    azimuth, elevation = np.radians(look_angles_deg(Site(70, 10), Satellites().orbits, times_s))
    arc = np.arccos(EARTH_RADIUS_KM / shell_km * np.cos(elevation)) - elevation
    places_m = 1000 * shell_km * np.array([np.sin(arc) * np.sin(azimuth), np.sin(arc) * np.cos(azimuth), np.cos(arc)])
    in_view = np.minimum(elevation[:, 1:], elevation[:, :-1]) >= np.radians(5)
    assert 550 < (np.linalg.norm(np.diff(places_m), axis=0) / 60)[in_view].max() < FASTEST_PIERCE_POINT_M_S


def test_a_gradient_monitor_sees_only_the_slope_at_the_station_along_its_baselines():
    def steepest(wedge, **changes):
        return slopes(wedge, gradient=replace(MONITORS.gradient, **changes))["gradient"]

    assert steepest((0.5, 0, 25e3, 1000, 0)) == pytest.approx(240)
    assert steepest((0.5, 0, 25e3, 1000, 0), all_directions=False) == pytest.approx(480)
    assert steepest((1, 0, 25e3, 50, 0)) == pytest.approx(960)
    assert steepest((1, 0, 25e3, -1, 0)) > 1e6
    # It left the station 100 s ago, came 2 s ago, or crossed in less than the latency.
    assert steepest((1, 100, 25e3, 35e3, 0)) == pytest.approx(240)
    assert steepest((1, 100, 25e3, 35e3, 0), hold_s=60) > 1e6
    assert steepest((1, 100, 25e3, 200, 0), latency_s=1.5) == pytest.approx(240)
    assert steepest((1, 100, 25e3, 200, 0), latency_s=3.5) > 1e6
    assert steepest((1, 1000, 25e3, 70e3, 0), latency_s=30) > 1e6


def test_a_late_or_forgetful_monitor_lets_a_steeper_wedge_through():
    def steepest(wedge, **changes):
        monitor = replace(MONITORS.ground_divergence, **changes)
        return slopes(wedge, ground_divergence=monitor)["ground_divergence"]

    arriving, gone = (1, 200, 25e3, 4000, 0), (1, 500, 25e3, 80e3, 0)
    assert steepest(arriving, latency_s=0) == steepest(arriving) < 0.7 * steepest(arriving, latency_s=8)
    assert steepest(gone) < 0.3 * steepest(gone, hold_s=0)


def test_a_line_clears_every_wedge_and_is_rounded_up():
    def line(errors_m, thresholds_m):
        wedges = [Worst(each, 500, "", one_wedge(1, 0, 25e3, 0, at_m), STEADY) for at_m, each in errors_m.items()]
        return lowest_line(wedges, thresholds_m)

    assert line({0: 0.97, 4000: 2.17}, [1000, 4000]) == Line(1.0, 0.3)
    assert line({0: 0.99, 4000: 2.19}, [1000, 4000]) == Line(1.1, 0.3)
    assert not line({0: 3.09}, [0]).can_be_broadcast


def test_the_cost_of_a_larger_k_md_e_counts_the_ephemeris_bound_at_200_ft():
    ground = Ground(k_md_e_gps=12.75, sigma_vert_iono_gradient_m_per_m=13e-6)
    study, runway = Study(service=ServiceType.C, ground=ground, step_s=600), Runway(site=Site(45, 10))
    assert availability_of(study, runway) < 0.6 < 0.9 < estimate(study, runway).availability


def test_an_inflation_holds_between_the_epochs():
    exposure = Exposure(Study(service=ServiceType.C), Runway(site=Site(60, 10)), 8.0, 82.3, most_lost=0)
    changes = {"sigma_pr_gnd_m": 0.3}
    each_minute_m, all_day_m = (exposure.vertical_errors_m(changes, np.arange(0, 86400, each)) for each in (60.0, 2.0))
    assert each_minute_m.max() + 0.1 < all_day_m.max() == pytest.approx(exposure.day_of_errors_m(changes)[1].max())


@pytest.mark.parametrize(
    "changes",
    [
        {"narrowest_km": 26},
        {"widest_km": 199},
        {"most_delay_m": 49},
        {"speed_classes": [{"up_to_m_s": 750, "steepest_mm_km": 900}]},
        {"speed_classes": [{"up_to_m_s": 2000, "steepest_mm_km": 499}]},
    ],
)
def test_a_threat_space_that_is_milder_in_any_way_does_not_include_the_standard_one(changes):
    standard = SCENARIO.threat
    assert replace(standard, speed_classes=[{"up_to_m_s": 1500, "steepest_mm_km": 500}]).includes(standard)
    assert not replace(standard, **changes).includes(standard)


def test_no_geometry_is_both_usable_and_unsafe_after_the_least_inflation():
    """Each subset is solved again by the protocols' own equations."""

    study = Study(service=ServiceType.C, airborne=Airborne(sigma_receiver_m=0.0))
    runway = Runway(site=Site(45, 10), along_m=3000)
    exposure = Exposure(study, runway, 8.0, study.airborne.speed_m_s, most_lost=2)
    found = least_inflation([exposure], 29.0, ["sigma_vert_iono_gradient_m_per_m"])
    [sigma] = found.changes.values()
    less = {"sigma_vert_iono_gradient_m_per_m": sigma - PARAMETERS["sigma_vert_iono_gradient_m_per_m"][0]}
    times_s, errors_m = exposure.day_of_errors_m(less)
    assert found.suffices and found.after_m[0].max() <= 29 < errors_m.max() < found.before_m[0].max()

    sky = sky_at(runway.site, runway.mask, study.satellites, times_s[[errors_m.argmax()]])
    point = on_glide_path(study, runway, DECISION_HEIGHT_M)
    aircraft = Aircraft(distance_m=point.distance_m, height_m=point.height_m, speed_m_s=study.airborne.speed_m_s)
    sources = [
        RangingSource(
            ranging_source_id=number,
            azimuth_deg=-azimuth,
            elevation_deg=elevation,
            sigma_receiver_m=0.0,
            sigma_pr_gnd_m=ground_accuracy_m(Constellation.GPS, "C", 4, elevation),
        )
        for number, (azimuth, elevation) in enumerate(zip(*np.ravel(sky[:2]).reshape(2, -1), strict=True), start=1)
    ]

    def largest_usable_m(gradient):
        station = Station(refractivity_uncertainty=34, scale_height_m=7600, sigma_vert_iono_gradient_m_per_m=gradient)
        largest_m = 0
        for subset in (each for lost in range(3) for each in itertools.combinations(sources, len(sources) - lost)):
            s_vert = np.sort(sizes := np.abs(solve(ServiceType.C, subset, station, aircraft).s_vert(3.0)))
            variances = [bounding_variance(ServiceType.C, each, station, aircraft).total for each in subset]
            sigma_m = np.sqrt(sizes**2 @ variances)
            if max(5.847 * sigma_m, s_vert[-1] * point.distance_m * 1.5e-4 + 5 * sigma_m) <= 10:
                largest_m = max(largest_m, 8 * s_vert[-2:].sum())
        return largest_m

    assert largest_usable_m(sigma) <= 29 < largest_usable_m(*less.values())

import math

import pytest

from gbas_ref.accuracy import airborne_accuracy_m, ground_accuracy_m
from gbas_ref.classification import AirborneClassification, ApproachDesignation, FacilityClassification
from gbas_ref.errors import InputError
from gbas_ref.protocols import protection_levels
from gbas_ref.protocols.atmosphere import tropospheric_correction_m
from gbas_ref.protocols.channels import channel_number, channel_selection
from gbas_ref.protocols.error_model import Aircraft, RangingSource, Station
from gbas_ref.protocols.projection import GeometryError, solve
from gbas_ref.protocols.smoothing import CarrierSmoother

STATION = Station(refractivity_uncertainty=0, scale_height_m=0, sigma_vert_iono_gradient_m_per_m=0)
AT_THE_STATION = Aircraft(distance_m=0, height_m=0, speed_m_s=0)


def solution(directions, service_type="C", b_values_m=(0, 0, 0, 0)):
    """Each source's variance is 1 m², whatever its elevation."""
    sources = [
        RangingSource(
            ranging_source_id=number,
            azimuth_deg=azimuth,
            elevation_deg=elevation,
            sigma_receiver_m=0,
            sigma_pr_gnd_m=math.sqrt(1 - (0.13 + 0.53 * math.exp(-elevation / 10)) ** 2),
            b_values_m=b_values_m,
        )
        for number, (azimuth, elevation) in enumerate(directions, start=1)
    ]
    return solve(service_type, sources, STATION, AT_THE_STATION)


TETRAHEDRON = [(0, 90), (0, 0), (120, 0), (240, 0)]


def test_levels_of_a_tetrahedron_match_its_closed_form():
    four = solution(TETRAHEDRON)
    assert protection_levels.vertical_protection_level(four, 0).level_m == pytest.approx(5.847 * math.sqrt(4 / 3))
    assert protection_levels.lateral_protection_level(four).level_m == pytest.approx(5.847 * math.sqrt(2 / 3))
    assert protection_levels.horizontal_protection_level(four).level_m == pytest.approx(10 * math.sqrt(2 / 3))


@pytest.mark.parametrize("directions", [[], TETRAHEDRON[:3], [(azimuth, 30) for azimuth in (0, 70, 150, 220, 300)]])
def test_too_few_or_degenerate_sources_are_refused(directions):
    with pytest.raises(GeometryError):
        solution(directions)


@pytest.mark.parametrize(
    ("attempt", "complaint"),
    [
        (lambda: solution(TETRAHEDRON, "D"), "GAST D needs sigma_pr_gnd_30_m"),
        (
            lambda: protection_levels.lateral_protection_level(solution(TETRAHEDRON, "C", (0, None, None, None))),
            "fewer than two",
        ),
        (lambda: protection_levels.k_multipliers(5), "1 to 4"),
        (lambda: channel_number(108.0, 1), "25 kHz channel"),
        (lambda: channel_number(112.01, 1), "25 kHz channel"),
        (lambda: channel_number(114.8, 48), "no channel"),
        (lambda: channel_selection(20399), "no frequency"),
        (lambda: ground_accuracy_m("GPS", "D", 4, 30), "choose A, B or C"),
        (lambda: ground_accuracy_m("GPS", "C", 4, 4.9), "5° to 90°"),
        (lambda: airborne_accuracy_m("SBAS", "A", 30), "lacks"),
        (lambda: FacilityClassification.parse("CD/G1/0/V"), "FAST CD/G1/0/H"),
    ],
)
def test_input_outside_the_standard_is_refused(attempt, complaint):
    with pytest.raises(InputError, match=complaint):
        attempt()


def test_no_scale_height_gives_no_tropospheric_correction():
    assert tropospheric_correction_m(379, 0, 300, 20) == 0


@pytest.mark.parametrize(("variable", "expected"), [(True, [0, 10, 15]), (False, [0, 0.1, 0.299])])
def test_both_filter_start_ups(variable, expected):
    smoother = CarrierSmoother(100, variable_start_up=variable)
    assert [smoother.update(second, 10 * second, 0) for second in range(3)] == pytest.approx(expected)


def test_the_classifications_of_attachment_d():
    assert FacilityClassification.parse("GFC – C/G1/50/H") == FacilityClassification("C", (1,), 50, "H")
    assert str(FacilityClassification.parse("GFC - CD/G1G2G4/0/E")) == "CD/G1G2G4/0/E"
    assert AirborneClassification.parse("gaec abc/g1g4") == AirborneClassification("ABC", (1, 4))
    assert ApproachDesignation.parse("KDCA/XDCA/21279/150/CD") == ApproachDesignation("KDCA", "XDCA", 21279, 150, "CD")
    assert str(ApproachDesignation.parse("KBFI/GBFI/35789/S/C")) == "KBFI/GBFI/35789/S/C"

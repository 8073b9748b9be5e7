"""Each doubt about Type 2 and the FAS data: a conforming station, and a faulty one beside it."""

import math
from dataclasses import replace

import pytest

from examples.make_recording import NORTHBOUND, SOUTHBOUND, TYPE_2, TYPE_4
from tests.content.screened import objections_to, screened
from tests.recordings.broadcast import FRAMES, fast_a, fast_c, fast_d

LATER = range(20, FRAMES)
DEG_PER_M = 1 / 111_132


def approach(make=fast_d, **changes):
    """The northbound approach alone."""
    block = NORTHBOUND if make is fast_d else replace(NORTHBOUND, approach_performance_designator=1)
    return make().set(4, data_sets=(replace(block, **changes),))


def on_course(true_deg, make=fast_d, length_m=3000, **changes):
    north, east = (length_m * DEG_PER_M * each(math.radians(true_deg)) for each in (math.cos, math.sin))
    return approach(make, delta_fpap_latitude_deg=north, delta_fpap_longitude_deg=east * 2**0.5, **changes)


def heliport(**changes):
    return on_course(200, fast_c, 300, runway_number=0, ltp_height_m=320.0, glide_path_angle_deg=12.0, **changes)


def southbound(**changes):
    return fast_d().set(4, data_sets=(NORTHBOUND, replace(SOUTHBOUND, **changes)))


def changed(broadcast, frames, **changes):
    return broadcast.set(4, frames, data_sets=(replace(NORTHBOUND, **changes), SOUTHBOUND))


def every_other(frames):
    return [frame for frame in range(frames) if frame // 20 % 2]


def block_3(**changes):
    return fast_d().blocks(replace(TYPE_2.gast_d_parameters, **changes), TYPE_2.authentication)


def at_site(latitude_deg, longitude_deg, true_deg, variation_deg=None, **changes):
    north, east = (3000 * DEG_PER_M * each(math.radians(true_deg)) for each in (math.cos, math.sin))
    return approach(
        ltp_latitude_deg=latitude_deg,
        ltp_longitude_deg=longitude_deg,
        delta_fpap_latitude_deg=north,
        delta_fpap_longitude_deg=east / math.cos(math.radians(latitude_deg)),
        **changes,
    ).set(2, latitude_deg=latitude_deg + 0.01, longitude_deg=longitude_deg, magnetic_variation_deg=variation_deg)


def pair(one, other, designator=2):
    blocks = (replace(NORTHBOUND, **one), replace(SOUTHBOUND, **other))
    return fast_d().set(4, data_sets=tuple(replace(e, approach_performance_designator=designator) for e in blocks))


def parallel(letter, longitude_deg):
    return pair({"runway_letter": "L"}, {"runway_letter": letter, "ltp_longitude_deg": longitude_deg})


def drifting_glide_path(last_frame):
    def drifted(message, frame):
        block = replace(NORTHBOUND, glide_path_angle_deg=3 + min(frame, last_frame) // 20 / 10)
        return replace(message, data_sets=(block,))

    return fast_d().each(4, drifted)


def in_two_messages(selector):
    second = replace(TYPE_4, data_sets=(replace(SOUTHBOUND, reference_path_data_selector=selector),))
    return approach().add(second, range(5, FRAMES, 20))


PAIRS = {
    "a steep approach": (
        lambda: approach(glide_path_angle_deg=6.65),
        lambda: approach(glide_path_angle_deg=0.3),
        "glide-path:Z36A",
    ),
    "a rooftop heliport": (heliport, lambda: heliport(threshold_crossing_height=900.0), "crossing-height:Z36A"),
    "a crossing height in feet": (
        lambda: approach(threshold_crossing_height=50.0, threshold_crossing_height_unit="ft"),
        lambda: approach(threshold_crossing_height=50.0),
        "crossing-height:Z36A",
    ),
    "an FPAP on the threshold": (
        lambda: on_course(0, fast_c, 800, delta_length_offset_m=None),
        lambda: on_course(0, fast_c, 0, delta_length_offset_m=None),
        "fpap-distance:Z36A",
    ),
    "a short runway with its FPAP far beyond": (
        lambda: on_course(0, length_m=2750, delta_length_offset_m=1600),
        lambda: on_course(0, length_m=1700, delta_length_offset_m=1600),
        "stop-end:Z36A",
    ),
    "a stop end before the threshold": (
        lambda: on_course(0, length_m=2400, delta_length_offset_m=2000),
        lambda: on_course(0, length_m=1900, delta_length_offset_m=2000),
        "fails B-3.6.7.2.4.6",
    ),
    "an FPAP behind the threshold": (lambda: on_course(352), lambda: on_course(180), "fails B-3.6.7.2.4.6"),
    "the same without GAST D": (
        lambda: on_course(15, fast_c),
        lambda: on_course(180, fast_c),
        "course-against-runway:Z36A",
    ),
    "a large magnetic variation": (
        lambda: on_course(320).set(2, magnetic_variation_deg=-40.0),
        lambda: on_course(320).set(2, magnetic_variation_deg=40.0),
        "course-against-runway:Z36A",
    ),
    "procedures in true bearings": (
        lambda: on_course(40).set(2, magnetic_variation_deg=None),
        lambda: on_course(80).set(2, magnetic_variation_deg=None),
        "course-against-runway:Z36A",
    ),
    "the Antarctic grid": (
        lambda: at_site(-77.9, 166.5, 343, 141.0, runway_number=15),
        lambda: at_site(-77.9, 166.5, 60, 141.0, runway_number=15),
        "course-against-runway:Z36A",
    ),
    "no grid in Alaska": (
        lambda: at_site(61.2, -150.0, 15, 15.0),
        lambda: at_site(61.2, -150.0, 195, 15.0),
        "fails B-3.6.7.2.4.6",
    ),
    "an unknown variation near the pole": (
        lambda: at_site(82.5, -62.3, 0),
        lambda: at_site(82.5, -62.3, 260),
        "course-against-runway:Z36A",
    ),
    "a runway across the date line": (
        lambda: at_site(-16.7, 179.99, 102, 12.0, runway_number=9),
        lambda: at_site(-16.7, 179.99, 102, 12.0, runway_number=9).set(2, longitude_deg=-179.0),
        "threshold-distance:Z36A",
    ),
    "a precision approach far within D_max": (
        lambda: approach(fast_c, ltp_latitude_deg=47, approach_performance_designator=0).block_1(
            max_use_distance_km=None
        ),
        lambda: approach(fast_c, ltp_latitude_deg=47).block_1(max_use_distance_km=300),
        "threshold-distance:Z36A",
    ),
    "thresholds that have changed places": (
        fast_d,
        lambda: pair({"ltp_latitude_deg": 45.015}, {"ltp_latitude_deg": 44.985}),
        "runway-ends:Z18A runway-ends:Z36A",
    ),
    "an FPAP half way down the runway": (
        lambda: southbound(delta_fpap_latitude_deg=-0.027),
        lambda: southbound(delta_fpap_latitude_deg=-0.015),
        "runway-ends:Z18A",
    ),
    "an offset approach to the other end": (
        lambda: pair({}, {"ltp_longitude_deg": 5.0066, "delta_fpap_longitude_deg": 0.0037}, 1),
        lambda: pair({}, {"ltp_longitude_deg": 5.025}, 1),
        "off-centre-line:Z18A off-centre-line:Z36A",
    ),
    "a wrong height without GAST D": (
        lambda: pair({}, {"ltp_height_m": 230.0}, 1),
        lambda: pair({"ltp_height_m": 150.0}, {"ltp_height_m": 250.0}, 1),
        "runway-slope:Z36A",
    ),
    "left and right swapped": (
        lambda: parallel("L", 5.008),
        lambda: parallel("L", 5.002),
        "parallel-runways:Z18A parallel-runways:Z36A",
    ),
    "left and right on one runway": (
        lambda: parallel("R", 5.005),
        lambda: parallel("L", 5.005),
        "parallel-runways:Z18A parallel-runways:Z36A",
    ),
    "a reference point that creeps": (
        lambda: fast_d().set(2, LATER, height_m=200.1).set(2, range(40, FRAMES), height_m=200.2),
        lambda: fast_d().set(2, LATER, height_m=200.2).set(2, range(40, FRAMES), height_m=200.4),
        "reference-point-moves",
    ),
    "a glide path that drifts": (
        lambda: drifting_glide_path(43),
        lambda: drifting_glide_path(63),
        "fas-data-alternates:1",
    ),
    "a glide path tried while withdrawn": (
        lambda: changed(fast_d(), [23], glide_path_angle_deg=3.2, faslal_m=None),
        lambda: changed(fast_d(), [23], glide_path_angle_deg=3.2),
        "fas-data-alternates:1",
    ),
    "an offset approach": (
        lambda: on_course(35, fast_c, approach_performance_designator=0),
        lambda: on_course(35, fast_c),
        "course-against-runway:Z36A",
    ),
    "a neighbouring airport": (
        lambda: approach(fast_c, ltp_latitude_deg=45.3, ltp_height_m=600.0),
        lambda: approach(fast_c, ltp_latitude_deg=45.5),
        "threshold-distance:Z36A",
    ),
    "a threshold in the wrong hemisphere": (
        lambda: approach(fast_c).block_1(max_use_distance_km=None),
        lambda: approach(fast_c, ltp_longitude_deg=-5.005).block_1(max_use_distance_km=None),
        "threshold-distance:Z36A",
    ),
    "a station on a rise": (
        lambda: approach(ltp_height_m=160.0),
        lambda: approach(ltp_height_m=98.0),
        "threshold-height:Z36A",
    ),
    "a displaced threshold": (
        lambda: southbound(ltp_latitude_deg=45.008, delta_fpap_latitude_deg=-0.023),
        lambda: southbound(delta_fpap_longitude_deg=0.001),
        "off-centre-line:Z18A",
    ),
    "a parallel runway": (
        lambda: southbound(ltp_longitude_deg=5.01, runway_letter="L"),
        lambda: southbound(ltp_longitude_deg=5.01),
        "off-centre-line:Z18A off-centre-line:Z36A",
    ),
    "a sloping runway": (
        lambda: southbound(ltp_height_m=250.0),
        lambda: changed(fast_d(), None, ltp_height_m=140.0).each(
            4, lambda each, _: replace(each, data_sets=(each.data_sets[0], replace(SOUTHBOUND, ltp_height_m=250.0)))
        ),
        "runway-slope:Z36A",
    ),
    "a selector twice in a message": (
        fast_d,
        lambda: southbound(reference_path_data_selector=1),
        "selector-used-twice:1",
    ),
    "a selector in two messages": (lambda: in_two_messages(2), lambda: in_two_messages(1), "selector-used-twice:1"),
    "a selector that passes to the other runway end": (
        lambda: approach().set(4, LATER, data_sets=(replace(SOUTHBOUND, reference_path_data_selector=1),)),
        lambda: approach().set(4, [23], data_sets=(replace(SOUTHBOUND, reference_path_data_selector=1),)),
        "selector-used-twice:1",
    ),
    "the positioning service's selector": (
        lambda: fast_d().block_1(reference_station_data_selector=3, k_md_e_pos_gps=5.0),
        lambda: fast_d().block_1(reference_station_data_selector=2, k_md_e_pos_gps=5.0),
        "selector-used-twice:2",
    ),
    "GAST D at a FAST C station": (
        fast_c,
        lambda: fast_c().fas(approach_performance_designator=2),
        "service-not-offered:G36A",
    ),
    "GAST C at a FAST B station": (
        lambda: fast_c().judged_as("FAST B").fas(approach_performance_designator=0),
        lambda: fast_c().judged_as("FAST B"),
        "service-not-offered:G36A",
    ),
    "the gradient's sigma": (
        lambda: fast_a().set(2, sigma_vert_iono_gradient_m_per_m=1e-6),
        lambda: fast_a().set(2, sigma_vert_iono_gradient_m_per_m=0.9e-6),
        "gradient-sigma-too-small",
    ),
    "the same for GAST D": (fast_d, lambda: block_3(sigma_vert_iono_gradient_d_m_per_m=0), "gradient-sigma-too-small"),
    "a high, dry airport": (
        lambda: fast_d().set(2, refractivity_index=178, refractivity_uncertainty=5),
        lambda: fast_d().set(2, refractivity_uncertainty=0, scale_height_m=0),
        "troposphere:refractivity_uncertainty troposphere:scale_height_m",
    ),
    "the multiplier": (fast_c, lambda: fast_c().block_1(k_md_e_gps=0.05), "multiplier-too-small:k_md_e_gps"),
    "the multiplier for GAST D": (fast_d, lambda: block_3(k_md_e_d_gps=0), "multiplier-too-small:k_md_e_d_gps"),
    "the multiplier for positioning": (
        lambda: fast_c().block_1(reference_station_data_selector=9, k_md_e_pos_gps=5.0),
        lambda: fast_c().block_1(reference_station_data_selector=9),
        "multiplier-too-small:k_md_e_pos_gps",
    ),
    "a reference point surveyed again": (
        lambda: fast_d().set(2, LATER, height_m=200.2),
        lambda: fast_d().set(2, LATER, height_m=201.0),
        "reference-point-moves",
    ),
    "a reference point moved out of service": (
        lambda: fast_d().set(2, range(40, FRAMES), height_m=205.0).set(2, [22], gcid=7),
        lambda: fast_d().set(2, range(40, FRAMES), height_m=205.0).set(2, [62], gcid=7),
        "reference-point-moves",
    ),
    "a threshold moved while withdrawn": (
        lambda: changed(changed(fast_d(), [23], faslal_m=None), range(40, FRAMES), ltp_latitude_deg=44.987),
        lambda: changed(fast_d(), range(40, FRAMES), ltp_latitude_deg=44.987),
        "fas-point-moves:1",
    ),
    "a threshold moved during a silence": (
        lambda: changed(fast_d(200), range(160, 200), ltp_latitude_deg=44.987).lose(range(30, 160)),
        lambda: changed(fast_d(200), range(60, 200), ltp_latitude_deg=44.987).lose(range(30, 60)),
        "fas-point-moves:1",
    ),
    "an amended glide path": (
        lambda: changed(fast_d(), LATER, glide_path_angle_deg=3.2),
        lambda: changed(fast_d(), [23], glide_path_angle_deg=3.2),
        "fas-data-alternates:1",
    ),
    "an approach withdrawn for a while": (
        lambda: changed(fast_d(130), [23, 43], fasval_m=None, faslal_m=None),
        lambda: changed(fast_d(130), every_other(130), fasval_m=8.0),
        "fas-data-alternates:1",
    ),
    "a sigma inflated for a while": (
        lambda: fast_d(130).set(2, [22, 82], sigma_vert_iono_gradient_m_per_m=20e-6),
        lambda: fast_d(130).set(2, every_other(130), sigma_vert_iono_gradient_m_per_m=20e-6),
        "type-2-alternates",
    ),
    "additional data blocks that take turns": (
        lambda: fast_c(130).set(2, every_other(130), additional_blocks=(TYPE_2.gast_d_parameters,)),
        lambda: fast_c(130).set(2, [22], accuracy_designator="B"),
        "type-2-alternates",
    ),
    "an unhealthy station": (
        lambda: fast_c().set(2, LATER, gcid=7),
        lambda: fast_c().set(2, gcid=7),
        "never-in-service",
    ),
    "a FAST D station that falls back": (
        lambda: fast_d().set(2, LATER, gcid=1),
        lambda: fast_d().set(2, gcid=1),
        "never-in-service",
    ),
}


@pytest.mark.parametrize("name", PAIRS)
def test_only_the_faulty_station_is_objected_to(name, catalogue):
    conforming, faulty, expected = PAIRS[name]
    assert objections_to(conforming(), catalogue) == set()
    assert objections_to(faulty(), catalogue) == ({expected} if expected.startswith("fails") else set(expected.split()))


def test_a_lasting_change_is_listed(catalogue):
    findings = screened(changed(fast_d(), LATER, fasval_m=None).bursts(), catalogue)
    [remark] = findings["B-3.6.4.5.1", ""].remarks
    assert "FASVAL in the FAS block with RPDS 1 changes from 10 m to do not use" in remark


def test_versions_that_are_too_many_to_screen(catalogue, monkeypatch):
    monkeypatch.setattr("conformance.subjects.broadcast.station_data.MAX_DISTINCT_MESSAGES", 2)
    assert objections_to(fast_d(), catalogue) == set()
    unsafe_later = fast_d().set(2, LATER, sigma_vert_iono_gradient_m_per_m=0)
    assert objections_to(unsafe_later, catalogue) == {"too-many-versions"}

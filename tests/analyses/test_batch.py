"""The batch path against the protocol code."""

import itertools
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gbas_ref.analysis import points
from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.causes import View, judge_approach
from gbas_ref.analysis.points import Point
from gbas_ref.analysis.raim import raim_level_m
from gbas_ref.analysis.range_errors import ranges_of
from gbas_ref.analysis.screening import Screening, remove_satellites
from gbas_ref.analysis.sky import Sky, look_angles_deg
from gbas_ref.analysis.states import satellite_sets
from gbas_ref.analysis.study import Airborne, Ground, Mask, Method, Raim, Runway, Site, Study
from gbas_ref.batch.bounds import POSITIONING_MULTIPLIERS, approach_multipliers
from gbas_ref.batch.projection import largest_one_and_two, project
from gbas_ref.protocols.ephemeris_bounds import horizontal_ephemeris_bounds_m
from gbas_ref.protocols.projection import geometry_matrix, projection_matrix
from gbas_ref.protocols.protection_levels import horizontal_protection_level
from gbas_ref.protocols.service_types import ServiceType
from tests.analyses.protocol_path import approach_figures, guidance_causes, solution

RUNWAY = Runway(site=Site(52, 4), heading_deg=70, glide_path_angle_deg=3.2)
POINT = Point(9000, 400)
seeded = settings(derandomize=True, max_examples=60, deadline=None, database=None)
seeds = st.integers(0, 2**32)


def random_study(random, service):
    def maybe(value):
        return value if random.random() < 0.5 else None

    ground = Ground(
        accuracy_designator=str(random.choice(list("ABC"))),
        reference_receivers=int(random.integers(1, 5)),
        sigma_pr_gnd_m=maybe(0.3),
        sigma_pr_gnd_d_m=maybe(0.2),
        sigma_pr_gnd_30_m=maybe(0.45),
        sigma_vert_iono_gradient_m_per_m=random.uniform(0, 25e-6),
        sigma_vert_iono_gradient_d_m_per_m=random.uniform(0, 25e-6),
        ephemeris_decorrelation_d_m_per_m=random.uniform(0, 1e-3),
        k_md_e_pos_gps=random.uniform(0, 12),
        k_b=random.choice([0, 5.6, 60]),
    )
    airborne = Airborne(accuracy_designator=maybe("A"), sigma_receiver_geostationary_m=1.2)
    return Study(service=service, ground=ground, airborne=airborne)


def random_directions(random, fewest=5):
    count = random.integers(fewest, 13)
    return np.column_stack([random.uniform(-180, 180, count), random.uniform(5, 90, count)])


def ranges_for(study, directions, geostationary=0):
    counts = [np.array([count]) for count in (geostationary, len(directions) - geostationary, 27)]
    sky = Sky(directions[:, :1], directions[:, 1:], *counts)
    return ranges_of(study, sky, RUNWAY.heading_deg, np.array([POINT.distance_m]), np.array([POINT.height_m]))


def projected(ranges, used=None):
    return project(*ranges[:3], ranges.weighting, np.ones(ranges.x.shape, bool) if used is None else used)


def batch_figures(study, directions, geostationary=0):
    ranges = ranges_for(study, directions, geostationary)
    projection, ground = projected(ranges), study.ground
    s_vert, s_lat = projection.s_vert(RUNWAY.glide_path_angle_deg), projection.s_lat
    k_md_e = ground.k_md_e_d_gps if study.service == "D" else ground.k_md_e_gps
    receivers = ground.reference_receivers
    figures = [
        *(ranges.protection_level_m([each], receivers, approach_multipliers(receivers)) for each in (s_vert, s_lat)),
        *(ranges.ephemeris_bound_m([each], projection.used, k_md_e) for each in (s_vert, s_lat)),
        *largest_one_and_two(s_vert),
        *largest_one_and_two(s_lat),
    ]
    return [each.item() for each in figures]


@seeded
@given(seeds, st.sampled_from([ServiceType.C, ServiceType.D]), st.integers(0, 2))
def test_approach_bounds_equal_the_protocols(seed, service, geostationary):
    random = np.random.default_rng(seed)
    study, directions = random_study(random, service), random_directions(random)
    one = solution(study, RUNWAY, POINT, directions, geostationary)
    expected = approach_figures(one, one, RUNWAY.glide_path_angle_deg)
    assert batch_figures(study, directions, geostationary) == pytest.approx(list(expected.values()), rel=2e-6)


@seeded
@given(seeds, st.integers(0, 2))
def test_horizontal_bounds_equal_the_protocols(seed, geostationary):
    random = np.random.default_rng(seed)
    study, directions = random_study(random, ServiceType.POSITIONING), random_directions(random)
    one, ranges = (
        solution(study, RUNWAY, POINT, directions, geostationary),
        ranges_for(study, directions, geostationary),
    )
    projection = projected(ranges)
    hpl_m = ranges.protection_level_m(projection[:2], study.ground.reference_receivers, POSITIONING_MULTIPLIERS)
    heb_m = ranges.ephemeris_bound_m(projection[:2], projection.used, study.ground.k_md_e_pos_gps)
    assert hpl_m.item() == pytest.approx(horizontal_protection_level(one).level_m, rel=2e-6)
    assert heb_m.item() == pytest.approx(max(horizontal_ephemeris_bounds_m(one).values()), rel=2e-6)


@seeded
@given(seeds)
def test_the_order_of_the_satellites_changes_nothing(seed):
    random = np.random.default_rng(seed)
    study, directions = random_study(random, ServiceType.D), random_directions(random)
    assert batch_figures(study, random.permutation(directions)) == pytest.approx(batch_figures(study, directions), 1e-8)


@pytest.mark.parametrize("elevation_deg", [34.999, 35, 35.001])
def test_the_step_in_gad_c_stays_sharp(elevation_deg):
    directions = np.array([[0, elevation_deg], [100, 10], [200, 20], [300, 15], [50, 80]])
    expected = solution(Study(), RUNWAY, POINT, directions).variances[0].total
    assert ranges_for(Study(), directions).bounding[0, 0] == pytest.approx(expected, rel=1e-6)


def test_a_study_equals_a_loop_over_every_state():
    """With six channels, a failure lets another satellite in. The hard mask and limits bring out each cause."""
    ground = Ground(accuracy_designator="A", ephemeris_decorrelation_d_m_per_m=5e-4)
    study = Study(step_s=14_400, airborne=Airborne(channels=6, max_el_m=5), ground=ground)
    runway = replace(RUNWAY, mask=Mask(elevation_deg=22), faslal_m=4, fasval_m=8, eig_m=2.2)
    near, far = points.decision_point(study, runway), points.approach_start(study, runway)
    azimuths, elevations = look_angles_deg(runway.site, study.satellites.orbits, np.arange(6) * 14_400.0)
    lost, known = Counter(), {}
    for epoch, count in itertools.product(range(6), range(3)):
        for failed in itertools.combinations(range(27), count):
            highest = [each for each in np.argsort(-elevations[:, epoch]) if each not in failed][:6]
            key = tuple(
                (azimuths[each, epoch], elevations[each, epoch]) for each in highest if elevations[each, epoch] >= 22
            )
            if key not in known:
                known[key] = guidance_causes(study, runway, near, far, key)
            for cause in [*known[key], "any"] if known[key] else []:
                lost[cause] += (0.95, 0.035, 0.015)[count] / math.comb(27, count) / 6
    found = estimate(study, runway)
    ours = {cause: share for cause, share in found.causes.items() if share} | {"any": 1 - found.availability}
    assert len(lost) == 10
    assert ours == pytest.approx(dict(lost), abs=1e-12)


@pytest.mark.parametrize(("in_view", "in_service"), [(0, 27), (3, 3), (1, 1), (9, 27), (14, 31), (0, 0)])
def test_the_sets_share_out_all_the_probability(in_view, in_service):
    _, probabilities = satellite_sets(1, in_view, in_service, (0.9, 0.05, 0.03, 0.015, 0.005), 12)
    assert probabilities.sum() == pytest.approx(1, abs=1e-12)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("directions", "cause"),
    [
        ([], "too_few_satellites"),
        ([[0, 30], [120, 40], [240, 50]], "too_few_satellites"),
        ([[azimuth, 30] for azimuth in range(0, 360, 45)], "singular_geometry"),
        ([[70, elevation] for elevation in (10, 20, 40, 60, 80)], "singular_geometry"),
        ([[10, 20]] * 5, "singular_geometry"),
        ([[10, 20], [200, 50]] * 3, "singular_geometry"),
    ],
)
def test_no_solution_is_an_outage_and_never_a_nan(directions, cause):
    study = Study(airborne=Airborne(remove_satellites=True, k_dv=5.5))
    ranges = ranges_for(study, np.array(directions, dtype=float).reshape(-1, 2))
    view, used = View(ranges, np.array([10.0]), np.array([40.0])), np.ones(ranges.x.shape, bool)
    judgement = judge_approach(study, RUNWAY, view, view, used)
    assert [name for name, holds in judgement.causes.items() if holds.item()] == [cause]
    assert judgement.level_m.item() == 0
    assert raim_level_m(ranges, used, Raim(8, 1e-5, 1e-3)).item() == math.inf


def test_removal_follows_the_steps_of_wang_et_al():
    random, rescued = np.random.default_rng(3), 0
    for _ in range(80):
        directions = random_directions(random)
        ranges, kept = ranges_for(Study(), directions), list(range(len(directions)))
        projection = projected(ranges)
        limit = 0.999 * np.abs(projection.s_vert(3)).max()
        while (sizes := np.abs(solution(Study(), RUNWAY, POINT, directions[kept]).s_vert(3))).max() > limit:
            if len(kept) == 4:
                break
            del kept[sizes.argmax()]
        rescued += sizes.max() <= limit
        remove_satellites(projection, ranges, 3, Screening(limit, *[math.inf] * 3))
        assert np.flatnonzero(projection.used).tolist() == kept
        assert np.abs(projection.s_vert(3)[kept, 0]) == pytest.approx(sizes, rel=1e-4, abs=1e-6)
    print(rescued)
    assert rescued > 0


def test_d_v_is_added_outside_the_root():
    """Equations 17 and 18 of Wang et al."""
    directions = random_directions(np.random.default_rng(1))
    study = Study(method=Method.GUIDANCE, airborne=Airborne(k_dv=5.5, max_dv_m=0.1, speed_m_s=72))
    one, ranges = solution(study, RUNWAY, POINT, directions), ranges_for(study, directions)
    obliquity = (1 - (6378.1363 * np.cos(np.radians(directions[:, 1])) / 6728.1363) ** 2) ** -0.5
    d_v_m = 5.5 * np.linalg.norm(one.s_vert(3.2) * obliquity * 4e-6 * 140 * 72)
    view = View(ranges, np.array([10.0]), np.array([40.0]))
    judgement = judge_approach(study, RUNWAY, view, view, np.ones(ranges.x.shape, bool))
    assert judgement.level_m.item() == pytest.approx(approach_figures(one, one, 3.2)["vpl"] + d_v_m, rel=2e-6)
    assert judgement.causes["d_v"].item()


def test_the_raim_level_is_the_steepest_slope_times_the_detectable_bias():
    from scipy import optimize, stats

    directions = random_directions(np.random.default_rng(2), fewest=6)
    geometry, freedom = geometry_matrix(*directions.T), len(directions) - 4
    s = projection_matrix(geometry, np.ones(len(geometry)))
    slope = max(np.hypot(s[0], s[1]) / np.sqrt(1 - np.diag(geometry @ s)))
    threshold = stats.chi2.isf(1e-5, freedom)
    bias = optimize.brentq(lambda size: stats.ncx2.cdf(threshold, freedom, size**2) - 1e-3, 1, 20)
    ranges = ranges_for(Study(), directions)
    level_m = raim_level_m(ranges, np.ones(ranges.x.shape, bool), Raim(8, 1e-5, 1e-3))
    assert level_m.item() == pytest.approx(8 * slope * bias, rel=1e-6)

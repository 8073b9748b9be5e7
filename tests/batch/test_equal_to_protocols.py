"""The whole-array twin against the readable reference, on seeded random cases."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gbas_ref.batch import bounds, error_model, packing
from gbas_ref.batch.projection import project
from gbas_ref.batch.smoothing import smoothed
from gbas_ref.protocols import ephemeris_bounds, protection_levels
from gbas_ref.protocols.atmosphere import tropospheric_correction_m
from gbas_ref.protocols.error_model import Aircraft, RangingSource, Station, sigma_multipath_m
from gbas_ref.protocols.projection import geometry_matrix, solve
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M, CarrierSmoother
from gbas_ref.vdb.blocks import encode_message
from gbas_ref.vdb.correction_layout import correction_layout
from gbas_ref.vdb.messages import Measurement, Type1, Type101

SEEDS = range(25)


def random_solution(random, service):
    """GAST A has no B values. Otherwise the sources differ in M_i, and in which receivers they lack."""
    receivers = 0 if service == ServiceType.A else random.integers(2, 5)
    sources = []
    for source_id in [*range(1, random.integers(6, 13)), *range(120, 120 + random.integers(3))]:
        used = random.permutation(receivers)[: random.integers(2, receivers + 1)] if receivers else []
        sigmas = dict(zip(("m", "d_m", "30_m"), random.uniform(0.1, 1, 3), strict=True))
        sources.append(
            RangingSource(
                ranging_source_id=source_id,
                azimuth_deg=random.uniform(0, 360),
                elevation_deg=random.uniform(5, 90),
                sigma_receiver_m=random.uniform(0.1, 0.5),
                b_values_m=tuple(random.normal(0, 1.5) if j in used else None for j in range(receivers)),
                ephemeris_decorrelation_m_per_m=random.uniform(0, 1e-3),
                ephemeris_decorrelation_d_m_per_m=random.uniform(0, 1e-3),
                **{f"sigma_pr_gnd_{name}": value for name, value in sigmas.items()},
            )
        )
    station = Station(
        refractivity_uncertainty=random.uniform(0, 255),
        scale_height_m=random.uniform(100, 25_500),
        sigma_vert_iono_gradient_m_per_m=random.uniform(0, 25e-6),
        sigma_vert_iono_gradient_d_m_per_m=random.uniform(0, 25e-6),
        **dict.fromkeys(("k_md_e_gps", "k_md_e_pos_gps", "k_md_e_d_gps"), random.uniform(0, 12)),
    )
    distance_m, height_m, speed_m_s = random.uniform((0, -50, 0), (40_000, 3000, 130))
    return solve(service, sources, station, Aircraft(distance_m=distance_m, height_m=height_m, speed_m_s=speed_m_s))


def twin_bounds_m(solution, angle_deg):
    def column(name):
        return np.array([getattr(source, name) for source in solution.sources], dtype=float)

    station, elevation_deg = solution.station, column("elevation_deg")
    d = "_d" if solution.service_type == ServiceType.D else ""
    variances = error_model.variances(
        solution.service_type,
        elevation_deg,
        (column(f"sigma_pr_gnd{d}_m"), column("sigma_pr_gnd_30_m" if d else "sigma_pr_gnd_m")),
        column("sigma_receiver_m") ** 2 + error_model.by_elevation(sigma_multipath_m, elevation_deg) ** 2,
        error_model.Atmosphere(
            station.refractivity_uncertainty,
            station.scale_height_m,
            getattr(station, f"sigma_vert_iono_gradient{d}_m_per_m"),
        ),
        error_model.AircraftStates(**vars(solution.aircraft)),
    )
    directions = geometry_matrix(column("azimuth_deg"), elevation_deg).T[:3]
    s = project(*directions, variances.weighting, np.ones(len(elevation_deg), bool))
    receivers = column("reference_receivers").astype(int)
    faults = [bounds.receiver_fault(b_m, receivers, *variances[1:]) for b_m in column("b_values_m").T]
    total, is_core = variances.ground + variances.rest, column("ranging_source_id") < 120
    decorrelation_m = column(f"ephemeris_decorrelation{d}_m_per_m") * solution.aircraft.distance_m
    if solution.service_type == ServiceType.POSITIONING:
        directions, multipliers = [[s.s_x, s.s_lat]], bounds.POSITIONING_MULTIPLIERS
    else:
        directions, multipliers = [[s.s_vert(angle_deg)], [s.s_lat]], bounds.approach_multipliers(receivers.max())
    return [
        *(bounds.protection_levels_m(rows, total, faults, multipliers) for rows in directions),
        *(bounds.ephemeris_bounds_m(rows, total, decorrelation_m, station.k_md_e_gps, is_core) for rows in directions),
    ]


def reference_bounds_m(solution, angle_deg):
    if solution.service_type == ServiceType.POSITIONING:
        return [
            protection_levels.horizontal_protection_level(solution).level_m,
            max(ephemeris_bounds.horizontal_ephemeris_bounds_m(solution).values()),
        ]
    return [
        protection_levels.vertical_protection_level(solution, angle_deg).level_m,
        protection_levels.lateral_protection_level(solution).level_m,
        max(ephemeris_bounds.vertical_ephemeris_bounds_m(solution, angle_deg).values()),
        max(ephemeris_bounds.lateral_ephemeris_bounds_m(solution).values()),
    ]


@pytest.mark.parametrize("service", ServiceType)
def test_protection_levels_and_ephemeris_bounds(service):
    for random in map(np.random.default_rng, SEEDS):
        solution, angle_deg = random_solution(random, service), random.uniform(2, 7)
        twin_m = list(map(float, twin_bounds_m(solution, angle_deg)))
        assert twin_m == pytest.approx(reference_bounds_m(solution, angle_deg), rel=2e-6)


def test_the_tropospheric_correction():
    for random in map(np.random.default_rng, SEEDS):
        arguments = random.uniform((16, 100, -300, 0), (781, 25_500, 4000, 90))
        assert error_model.tropospheric_corrections_m(*arguments) == pytest.approx(
            tropospheric_correction_m(*arguments)
        )


@pytest.mark.parametrize("time_constant_s", [30, 100])
def test_smoothing_through_uneven_epochs_and_restarts(time_constant_s):
    for random in map(np.random.default_rng, SEEDS):
        time_s = np.cumsum(random.choice([0.5, 1, 5, 40], 200, p=[0.5, 0.4, 0.08, 0.02]))
        carrier_m = 2e7 + 600 * time_s
        code_m, continues = carrier_m + random.normal(7, 2, 200), (random.random(200) > 0.02) & (time_s > time_s[0])
        expected_m = []
        for when_s, raw_m, phase_m, goes_on in zip(time_s, code_m, carrier_m, continues, strict=True):
            if not goes_on:
                smoother = CarrierSmoother(time_constant_s)
            expected_m.append(smoother.update(when_s, raw_m, phase_m * math.tau / GPS_L1_WAVELENGTH_M))
        divergence_m, _ = smoothed(time_s, (code_m - carrier_m)[:, None], continues[:, None], time_constant_s)
        assert divergence_m[:, 0] + carrier_m == pytest.approx(expected_m, abs=1e-6)


@pytest.mark.parametrize(
    "empty",
    [
        Type1(gbas_id="TEST", modified_z_count_s=0, measurements=()),
        Type101(gbas_id="TEST", modified_z_count_s=0, measurements=(), has_b_values=True),
        Type101(gbas_id="TEST", modified_z_count_s=0, measurements=(), has_b_values=False),
    ],
    ids=["type-1", "type-101", "type-101-without-b-values"],
)
def test_measurement_blocks(empty):
    layout = correction_layout(empty.message_type, getattr(empty, "has_b_values", True))
    sigma_step_m = layout.measurement["sigma_pr_gnd_m"].number.step
    for random in map(np.random.default_rng, SEEDS):
        b_m = np.where(random.random((9, 4)) < 0.2, np.nan, random.uniform(-6, 6, (9, 4)))
        values = packing.Measurements(
            random.integers(1, 33, 9),
            random.integers(256, size=9),
            random.uniform(-327, 327, 9),
            random.uniform(-32, 32, 9),
            random.integers(255, size=9) * sigma_step_m,
            b_m,
        )
        measurements = tuple(
            Measurement(
                **dict(zip(("ranging_source_id", "iod", "prc_m", "rrc_m_s", "sigma_pr_gnd_m"), row, strict=True)),
                b_values_m=tuple(None if math.isnan(each) else each for each in b_row) if layout.has_b_values else (),
            )
            for *row, b_row in zip(*(each.tolist() for each in values[:6]), strict=True)
        )
        block = encode_message(replace(empty, measurements=measurements))
        assert packing.pack(layout, values) == block[layout.start : -4]

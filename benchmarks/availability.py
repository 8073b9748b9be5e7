"""The D 7.5.13.1 study against a plain NumPy loop over epochs and constellation states, and a day at 1 s steps.

    python benchmarks/availability.py [--step SECONDS]

Exits 1 if the results differ, the speed-up is under 100, or the day needs 500 MB.
"""

import argparse
import itertools
import math
import resource
import subprocess
import sys
import time
from collections import Counter

import numpy as np

from gbas_ref.accuracy import ground_accuracy_m
from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.points import approach_start, decision_point
from gbas_ref.analysis.sky import look_angles_deg
from gbas_ref.analysis.study import Runway, Site, Study
from gbas_ref.protocols.error_model import Aircraft, RangingSource, Station, bounding_variance, weighting_variance
from gbas_ref.protocols.projection import geometry_matrix
from gbas_ref.protocols.protection_levels import k_multipliers
from gbas_ref.ranging_sources import Constellation

SPEED_UP = 100
MEMORY_MB = 500


def plain_loop(study, runway):
    """The unavailability by cause. Whatever does not depend on the state is worked out once an epoch."""
    orbits, probabilities = study.satellites.orbits, study.satellites.state_probabilities
    states = [
        (np.isin(np.arange(len(orbits)), failed, invert=True), probability / math.comb(len(orbits), count))
        for count, probability in enumerate(probabilities)
        for failed in itertools.combinations(range(len(orbits)), count)
    ]
    times_s = np.arange(0, study.duration_s, study.step_s)
    azimuths, elevations = look_angles_deg(runway.site, orbits, times_s)
    places = (decision_point(study, runway), approach_start(study, runway))
    lost = Counter()
    for azimuth, elevation in zip(azimuths.T, elevations.T, strict=True):
        in_view = np.argsort(-elevation)[: np.count_nonzero(elevation >= runway.mask.elevation_deg)]
        geometry = geometry_matrix(runway.heading_deg - azimuth[in_view], elevation[in_view])
        errors = [variances(study, place, elevation[in_view]) for place in places]
        for working, probability in states:
            used = np.flatnonzero(working[in_view])[: study.airborne.channels]
            causes = causes_of(study, runway, places, geometry[used], [each[:, used] for each in errors])
            for cause in [*causes, "any"] if causes else ():
                lost[cause] += probability / len(times_s)
    return lost


def variances(study, place, elevations_deg):
    """For weighting, and the ground's and the other shares for bounding, by satellite."""
    ground = study.ground
    station = Station(
        refractivity_uncertainty=ground.refractivity_uncertainty,
        scale_height_m=ground.scale_height_m,
        sigma_vert_iono_gradient_m_per_m=ground.sigma_vert_iono_gradient_m_per_m,
        sigma_vert_iono_gradient_d_m_per_m=ground.sigma_vert_iono_gradient_d_m_per_m,
    )
    aircraft = Aircraft(distance_m=place.distance_m, height_m=place.height_m, speed_m_s=study.airborne.speed_m_s)
    columns = []
    for elevation in elevations_deg:
        sigma_m = ground_accuracy_m(
            Constellation.GPS, ground.accuracy_designator, ground.reference_receivers, elevation
        )
        source = RangingSource(
            ranging_source_id=1,
            azimuth_deg=0,
            elevation_deg=elevation,
            sigma_receiver_m=study.airborne.sigma_receiver_m,
            sigma_pr_gnd_m=sigma_m,
            sigma_pr_gnd_d_m=sigma_m,
            sigma_pr_gnd_30_m=sigma_m,
        )
        weighting = weighting_variance(study.service, source, station, aircraft)
        bounding = bounding_variance(study.service, source, station, aircraft)
        columns.append((weighting.total, bounding.ground, bounding.rest))
    return np.array(columns).reshape(-1, 3).T


def causes_of(study, runway, places, geometry, errors):
    if len(geometry) < 4:
        return ["too_few_satellites"]
    slope = math.tan(math.radians(runway.glide_path_angle_deg))
    rows = []
    for weighting, _, _ in errors:
        weighted = geometry.T / weighting
        s = np.linalg.solve(weighted @ geometry, weighted)
        rows.append(np.abs([s[2] + slope * s[0], s[1]]))
    (near, far), ((_, ground, rest), (_, far_ground, far_rest)) = places, errors
    receivers, eig_m = study.ground.reference_receivers, study.eig_m(runway)
    k_ffmd, k_md = k_multipliers(receivers)
    squares = rows[0] ** 2
    h0 = k_ffmd * np.sqrt(squares @ (ground + rest))
    vpl, lpl = np.maximum(h0, k_md * np.sqrt(squares @ (receivers / (receivers - 1) * ground + rest)))
    decorrelation = rows[1].max(axis=1) * far.distance_m * study.ground.ephemeris_decorrelation_d_m_per_m
    veb, leb = decorrelation + study.ground.k_md_e_d_gps * np.sqrt(rows[1] ** 2 @ (far_ground + far_rest))
    (vert2, vert1), (lat2, lat1) = np.sort(rows[0])[:, -2:]
    checks = {
        "vpl": vpl > near.val_m,
        "lpl": lpl > near.lal_m,
        "veb": veb > far.val_m,
        "leb": leb > far.lal_m,
        "s_vert": vert1 * max(eig_m, 1.6) > study.airborne.max_ev_m,
        "s_lat": lat1 * max(eig_m, 1.6) > study.airborne.max_el_m,
        "s_vert2": (vert1 + vert2) * eig_m > study.airborne.max_ev_m,
        "s_lat2": (lat1 + lat2) * eig_m > study.airborne.max_el_m,
    }
    return [cause for cause, holds in checks.items() if holds]


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def day_at_one_second_mb():
    code = "from gbas_ref.analysis.availability import estimate; from gbas_ref.analysis.study import *; "
    subprocess.run([sys.executable, "-c", f"{code}estimate(Study(step_s=1), Runway(site=Site(45, 10)))"], check=True)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024), usage.ru_utime + usage.ru_stime


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--step", type=float, default=Study().step_s, metavar="SECONDS")
    study, runway = Study(step_s=parser.parse_args().step), Runway(site=Site(45, 10))
    found, ours_s = timed(estimate, study, runway)
    plain, plain_s = timed(plain_loop, study, runway)
    ours = found.causes | {"any": 1 - found.availability}
    difference = max(abs(share - plain[cause]) for cause, share in ours.items())
    peak_mb, day_s = day_at_one_second_mb()
    print(f"Availability {found.availability:.9f}; the largest difference in any cause is {difference:.1e}")
    print(f"CPU time: {ours_s:.3f} s against {plain_s:.1f} s for the plain loop, {plain_s / ours_s:.0f} times faster")
    print(f"A day at 1 s steps, with all states: {peak_mb:.0f} MB at the peak, {day_s:.1f} s of CPU")
    return int(difference > 1e-12 or plain_s < SPEED_UP * ours_s or peak_mb >= MEMORY_MB)


if __name__ == "__main__":
    sys.exit(main())

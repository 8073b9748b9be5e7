"""Four antennas under moving satellites, with noise, multipath, an atmosphere, wandering clocks and whole cycles."""

import math

import numpy as np

from gbas_ref.ground.measurements import Observation, Orbit
from gbas_ref.ground.settings import CarrierThresholds, Settings
from gbas_ref.ground.station import Station
from gbas_ref.vdb.blocks import decode_message, split_blocks

RADIUS_M, RANGE_M, TURN_RAD_S = 6378137.0, 2.2e7, 1.5e-4
WAVELENGTH_M = 299792458 / 1575.42e6
# The site is on the equator, so the axes are up, east and north.
ANTENNAS_M = np.array([[2, -60, 45], [2.5, 70, 55], [1.5, 50, -65], [3, -55, -40]]) + np.array([RADIUS_M, 0, 0])
# Azimuth and elevation
SKY_DEG = {2: (20, 70), 5: (80, 25), 9: (150, 40), 14: (200, 8), 21: (250, 50), 27: (300, 18), 30: (340, 33)}


def ray(source_id, time_s, sky_deg=SKY_DEG):
    azimuth, elevation = map(math.radians, sky_deg[source_id])
    elevation += TURN_RAD_S * time_s * (source_id < 120)
    return np.array([math.sin(elevation), *(math.cos(elevation) * each(azimuth) for each in (math.sin, math.cos))])


def across(source_id, time_s):
    """Unit vectors across the line of sight: the way that it turns, and level."""
    sight = ray(source_id, time_s)
    level = np.cross([1, 0, 0], sight) / math.hypot(*sight[1:])
    return np.cross(sight, level), level


def broadcast(duration_s, gradient=None, off_orbit=None, change=None, sky_deg=SKY_DEG, receivers=4, **settings):
    """Each frame's time, and its messages by type.

    `gradient(time_s, source_id)` gives mm/km to the east and north. `off_orbit` gives how far the satellite is from
    its ephemeris. `change(time_s, receiver, source_id, seen)` may alter or drop an observation.
    """
    chosen = {"message_types": (1, 11), "slots": "ABC", "carrier_monitors": CarrierThresholds()} | settings
    antennas_m, random = ANTENNAS_M[:receivers], np.random.default_rng(3)
    station = Station(Settings(antennas_m=antennas_m.tolist(), latitude_deg=0, longitude_deg=0, height_m=0, **chosen))
    shape = (receivers, len(sky_deg))
    cycles_m = WAVELENGTH_M * random.integers(-(10**6), 10**6, shape)
    multipath, clocks_m, frames = random.normal(size=(2, *shape)), random.uniform(-2e5, 2e5, receivers), []
    for time_s in np.arange(0, duration_s, 0.5).tolist():
        multipath = 0.98 * multipath + math.sqrt(1 - 0.98**2) * random.normal(size=multipath.shape)
        code_errors_m, carrier_errors_m = (multipath + random.normal(size=multipath.shape)) * [[[0.21]], [[0.002]]]
        clocks_m += 40 + random.normal(0, 0.05, receivers)
        epoch = [{} for _ in antennas_m]
        for column, source_id in enumerate(sky_deg):
            sight = ray(source_id, time_s, sky_deg)
            position_m = RANGE_M * sight + [RADIUS_M, 0, 0]
            true_m = position_m + (off_orbit(time_s, source_id) if off_orbit else 0)
            ranges_m = np.linalg.norm(true_m - antennas_m, axis=1) + clocks_m
            ranges_m += 2.4 * np.exp((RADIUS_M - antennas_m[:, 0]) / 7600) / math.sqrt(0.002 + sight[0] ** 2)
            slope = np.array(gradient(time_s, source_id) if gradient else (0, 0)) * 1e-6
            ionosphere_m = 5 / math.sqrt(0.1 + 0.9 * sight[0] ** 2) + antennas_m[:, 1:] @ slope
            codes_m = (ranges_m + ionosphere_m + code_errors_m[:, column]).tolist()
            carriers_m = (ranges_m - ionosphere_m + cycles_m[:, column] + carrier_errors_m[:, column]).tolist()
            for receiver, own in enumerate(epoch):
                seen = Observation(codes_m[receiver], carriers_m[receiver], [Orbit(7, position_m.tolist(), 0.0)])
                if seen := change(time_s, receiver, source_id, seen) if change else seen:
                    own[source_id] = seen
        blocks = [block for burst in station.step(time_s, epoch) for block in split_blocks(burst.data)]
        frames.append((time_s, {each.message_type: each for each in map(decode_message, blocks)}))
    return frames


def valid(message):
    sigma = "sigma_pr_gnd_d_m" if message.message_type == 11 else "sigma_pr_gnd_m"
    return {each.ranging_source_id for each in message.measurements if getattr(each, sigma) is not None}

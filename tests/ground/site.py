"""A small simulated site with noisy receivers, for the reference station's own tests."""

import math
import random

from gbas_ref.ground.measurements import Observation, Orbit
from gbas_ref.ground.settings import Settings
from gbas_ref.ground.station import Station
from gbas_ref.vdb.blocks import decode_message, split_blocks

C_M_S = 299792458.0
RADIUS_M = 6378137.0
ANTENNAS_M = [(RADIUS_M, 0, 0), (RADIUS_M, 90, 0), (RADIUS_M, 0, 90), (RADIUS_M, 90, 90)]
DELAYS_M = {1: 4.0, 2: 9.0, 3: 6.5, 4: 12.0, 5: 3.0, 6: 7.5}


def orbit(source_id, time_s, iod=7, off_m=0.0, clock_m=0.0):
    azimuth, elevation = source_id + 1e-4 * time_s, 0.2 * source_id + 1e-4 * time_s
    ray = (math.sin(elevation), math.cos(elevation) * math.sin(azimuth), math.cos(elevation) * math.cos(azimuth))
    position_m = (RADIUS_M + 2.2e7 * ray[0], 2.2e7 * ray[1] + off_m, 2.2e7 * ray[2])
    return Orbit(iod, position_m, 1e-4 * source_id + clock_m / C_M_S)


def run(duration_s, change=None, interval_s=0.5, receivers=4, noise_m=0.3, **settings):
    """Each epoch's time, unrounded corrections by source, and messages. `change` may alter or drop an observation."""
    antennas_m, noise = ANTENNAS_M[:receivers], random.Random(1)
    station = Station(Settings(antennas_m=antennas_m, latitude_deg=0, longitude_deg=0, height_m=0, **settings))
    history = []
    for time_s in (n * interval_s for n in range(round(duration_s / interval_s))):
        epoch = [{} for _ in antennas_m]
        for receiver, antenna_m in enumerate(antennas_m):
            for source_id, delay_m in DELAYS_M.items():
                state = orbit(source_id, time_s)
                clocks_m = (receiver + 1) * (2.5e5 + 80 * time_s) - C_M_S * state.clock_offset_s
                range_m = math.dist(state.position_m, antenna_m) + delay_m + clocks_m
                seen = Observation(range_m + noise.gauss(0, noise_m), range_m - 1e6 * source_id, [state])
                if seen := (change(time_s, receiver, source_id, seen) if change else seen):
                    epoch[receiver][source_id] = seen
        station.corrector.track(time_s, epoch)
        corrected = station.corrector.corrections()
        blocks = [block for burst in station.broadcast(corrected) for block in split_blocks(burst.data)]
        valid = {each.source_id: each for each in corrected.corrections if each.combined}
        history.append((time_s, valid, map(decode_message, blocks)))
    return history


def moved(seen, code_m=0.0, carrier_m=0.0):
    return seen._replace(code_m=seen.code_m + code_m, carrier_m=seen.carrier_m + carrier_m)


def worst_error_m(valid):
    errors_m = [each.combined.prc_m + DELAYS_M[source_id] for source_id, each in valid.items()]
    return max(errors_m) - min(errors_m)

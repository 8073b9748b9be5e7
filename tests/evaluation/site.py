"""A simulated site, as the example has it, for any time, rate and noise."""

import math

import numpy as np

from gbas_ref.airborne.settings import Settings
from gbas_ref.analysis.evaluation.evaluation import evaluate_air
from gbas_ref.analysis.evaluation.truth import read_truth
from gbas_ref.batch.reception import listen
from gbas_ref.batch.references import reference_from
from gbas_ref.batch.station import combine, station_settings
from gbas_ref.batch.transmission import sigma_pr_gnd_m, transmit
from gbas_ref.gnss.gps_time import calendar_time_s
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.rinex_writing import navigation_text, observations_text
from gbas_ref.gnss.simulation import Simulation

# Five minutes before new ephemerides are sent
START_S = calendar_time_s("2026 3 14 21 55 0")
ANTENNAS_M = np.array(
    [(4449028, 784484, 4487419), (4449011, 784582, 4487419), (4448958, 784472, 4487490), (4448941, 784570, 4487490)],
    float,
)
ROVER_M = np.array([4448854.0, 785469.0, 4487419.0])


def noise(a0_m, a1_m=0.0, theta0_deg=15.5):
    return lambda elevation_deg: a0_m + a1_m * math.exp(-elevation_deg / theta0_deg)


USUAL = noise(0.12, 0.8)


class Site:
    def __init__(self, seconds=600, interval_s=1, receivers=4, sigma_m=USUAL, start_s=START_S):
        self.simulation = Simulation(start_s, seconds)
        self.time_s = start_s + np.arange(0, seconds, interval_s, dtype=float)
        self.navigation = Navigation(tuple(self.simulation.ephemerides))
        sigmas_m = sigma_m if isinstance(sigma_m, list) else [sigma_m] * receivers
        self.files = [self.observe(ANTENNAS_M[n], each, f"reference-{n + 1}") for n, each in enumerate(sigmas_m)]

    def observe(self, antenna_m=ROVER_M, sigma_m=USUAL, name="rover"):
        return self.simulation.observe(self.time_s, antenna_m, sigma_m, name)

    def settings(self, **chosen):
        return station_settings(ANTENNAS_M[: len(self.files)], **chosen)

    def references(self, **chosen):
        settings = self.settings(**chosen)
        return [reference_from(each, ANTENNAS_M[n], self.navigation, settings) for n, each in enumerate(self.files)]

    def broadcast(self, **chosen):
        settings = self.settings(**chosen)
        corrections = combine(self.references(**chosen), settings)
        return transmit(corrections, sigma_pr_gnd_m(corrections, {}, settings), settings, self.navigation)

    def fly(self, rover, navigation=None, **chosen):
        heard, receiver = listen(self.broadcast()), Settings(service_types="C", wild_range_m=10, **chosen)
        return evaluate_air(rover, heard, navigation or self.navigation, receiver, read_truth(xyz(ROVER_M)))

    def write(self, folder):
        """The arguments of `gbas evaluate` for the ground."""
        arguments = ["--navigation", folder / "navigation.rnx"]
        arguments[1].write_text(navigation_text(self.simulation.ephemerides))
        for each, antenna_m in zip(self.files, ANTENNAS_M, strict=False):
            arguments += ["--reference", written(each, folder), "--reference-position", xyz(antenna_m)]
        return arguments


def quiet_site(interval_s=1, receivers=1):
    """With next to no noise, whatever is mishandled shows in the position."""
    site = Site(interval_s=interval_s, receivers=receivers, sigma_m=noise(0.001))
    return site, site.observe(sigma_m=noise(0.001))


def worst_error_m(air):
    return np.nanmax(np.linalg.norm(air.errors.east_north_up_m, axis=1))


def written(observations, folder):
    path = folder / f"{observations.path.stem}.rnx"
    path.write_text(observations_text(observations))
    return path


def xyz(position_m):
    return ",".join(map(str, position_m))


def rows_of(observations, rows):
    return observations.rows(np.arange(len(observations.time_s))[rows])


def high_column(observations):
    """A satellite that is high throughout, as its short range shows."""
    return int(np.nanargmin(observations.code_m.max(axis=0)))

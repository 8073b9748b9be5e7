"""The search of the ionospheric threat space against a plain loop, its time for one runway, and what it misses.

    python benchmarks/ionosphere.py [--stations N]

Exits 1 if the speed-up is under 100, the errors differ by 2 cm, or a finer search finds 2 cm more.
"""

import argparse
import random
import sys
import time
from dataclasses import replace

import numpy as np

from conformance.catalogue.loading import load_catalogue
from gbas_ref.analysis.ionosphere.e_ig import bound_of
from gbas_ref.analysis.ionosphere.encounter import ASSUMED_PROFILES, Scenario
from gbas_ref.analysis.ionosphere.errors import Approach
from gbas_ref.analysis.ionosphere.flight import fly
from gbas_ref.analysis.ionosphere.monitors import Monitors, assumed_monitors
from gbas_ref.analysis.ionosphere.search import MARGIN_M, USUAL_FINENESS, Search, wedges_at
from gbas_ref.analysis.wedge import WedgeModel

SPEED_UP = 100
DISTANCE_M = 5000.0
LOOPED_WEDGES = 200
TIMES_FINER = 4


def plain_loop_m(scenario, profile, wedge):
    """One flight at 2 Hz through the reference's filters. It too finds the slope by a division, and not by trial."""
    flight, slope_mm_km = fly(scenario, profile, wedge, 1.0, interval_s=0.5), scenario.steepest_mm_km(wedge)[0]
    for name, statistic in flight.statistics.items():
        first_s, last_s = scenario.credited_s(name, profile)
        peak = np.abs(statistic[(flight.times_s >= first_s) & (flight.times_s <= last_s)]).max()
        slope_mm_km = min(slope_mm_km, scenario.monitors.present[name].detectable(scenario.k_md) / max(peak, 1e-30))
    return slope_mm_km * np.abs(flight.errors_m)[:, -1].max()


def another_station(scenario, seed):
    """Each monitor is up to twice as good or as bad, is late or forgetful, or is missing."""
    choice, monitors = random.Random(seed), {}
    for name, monitor in scenario.monitors.present.items():
        scale, latency_s, hold_s = 2 ** choice.uniform(-1, 1), choice.choice([0, 1.5, 6]), choice.choice([0, 60, 1200])
        scaled = {"threshold": scale * monitor.threshold, "sigma": scale * monitor.sigma}
        if choice.random() < 0.85:
            monitors[name] = replace(monitor, latency_s=latency_s, hold_s=hold_s, **scaled)
    profiles = (choice.choice(ASSUMED_PROFILES),)
    return replace(scenario, monitors=Monitors(**monitors), profiles=profiles), choice.uniform(0, 10_000)


def timed(function):
    start = time.process_time()
    return function(), time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--stations", type=int, default=10, metavar="N", help="for the finer search (default: 10)")
    stations = parser.parse_args().stations
    threat = WedgeModel(**load_catalogue()["D-7.5.6.1.7"].parameters["wedge"])
    scenario = Scenario(threat=threat, monitors=assumed_monitors(), k_md=6.0)
    search = Search(scenario)
    bound, search_s = timed(lambda: bound_of(search, [DISTANCE_M]))
    print(f"One runway: {search.wedges_flown:,} wedges in {search_s:.1f} s of CPU, for {bound.line}")

    approach = Approach(scenario, ASSUMED_PROFILES[1])
    wedges = wedges_at(np.random.default_rng(0).uniform(-1, 1, (LOOPED_WEDGES, 7)), approach, DISTANCE_M)
    singly = [wedges.taken(slice(n, n + 1)) for n in range(LOOPED_WEDGES)]
    plain_m, plain_s = timed(lambda: [plain_loop_m(scenario, approach.profile, each) for each in singly])
    differences_m = approach.undetected_errors_m(wedges) - plain_m
    speed_up = plain_s / LOOPED_WEDGES / (search_s / search.wedges_flown)
    print(f"The plain loop: {LOOPED_WEDGES} wedges in {plain_s:.1f} s, so the search is {speed_up:.0f} times as fast")
    print(f"The search's errors less the loop's: {100 * differences_m.min():.1f} to {100 * differences_m.max():.1f} cm")

    gain_m = 0.0
    for other, distance_m in (another_station(scenario, seed) for seed in range(stations)):
        usual, finer = (Search(other, USUAL_FINENESS * each).worst(distance_m) for each in (1, TIMES_FINER))
        gain_m = max(gain_m, finer.error_m - usual.error_m)
    print(f"At {stations} random stations, a search {TIMES_FINER} times as fine finds up to {100 * gain_m:.2f} cm more")
    return int(speed_up < SPEED_UP or max(np.abs(differences_m).max(), gain_m) > MARGIN_M)


if __name__ == "__main__":
    sys.exit(main())

"""Write the RINEX files of a made-up GAD B site: four reference receivers, a static rover and one approach flown."""

import argparse
import math
from pathlib import Path

import numpy as np

from gbas_ref.gnss.gps_time import calendar, calendar_time_s
from gbas_ref.gnss.positions import ecef_m, local_axes
from gbas_ref.gnss.rinex_writing import navigation_text, observations_text
from gbas_ref.gnss.simulation import Simulation

START_S = calendar_time_s("2026 3 14 21 0 0")
REFERENCES_M = [
    (4449028.0, 784484.0, 4487419.0),
    (4449011.0, 784582.0, 4487419.0),
    (4448958.0, 784472.0, 4487490.0),
    (4448941.0, 784570.0, 4487490.0),
]
ROVER_M = (4448854.0, 785469.0, 4487419.0)
# As in approach.yaml: due north to this threshold, at 3°, crossing it at 15 m
THRESHOLD = (44.99, 10.005, 100.0)
FLIGHT_STARTS_AFTER_S, FLIGHT_S, SPEED_M_S = 300, 240, 70


def reference_sigma_m(elevation_deg: float) -> float:
    """Three quarters of what GAD B allows one receiver, which is too much for GAD C at low elevations."""
    return 0.75 * (0.16 + 1.07 * math.exp(-elevation_deg / 15.5))


def rover_sigma_m(elevation_deg: float) -> float:
    return 0.1 + 0.3 * math.exp(-elevation_deg / 10)


def flight() -> tuple[np.ndarray, np.ndarray]:
    elapsed_s = np.arange(FLIGHT_S + 1.0)
    distance_m = SPEED_M_S * (FLIGHT_S - elapsed_s)
    height_m = 15 + distance_m * math.tan(math.radians(3))
    threshold_m = ecef_m(*THRESHOLD)
    local_m = np.column_stack([10 * np.sin(elapsed_s / 20), -distance_m, height_m])
    return START_S + FLIGHT_STARTS_AFTER_S + elapsed_s, threshold_m + local_m @ local_axes(threshold_m)


def write_site(folder: Path, hours: float, interval_s: float) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    simulation = Simulation(START_S, 3600 * hours)
    time_s = START_S + np.arange(0, 3600 * hours, interval_s)
    flight_s, flight_m = flight()
    receivers = {f"reference-{n}": (time_s, each, reference_sigma_m) for n, each in enumerate(REFERENCES_M, start=1)}
    receivers |= {"rover": (time_s, ROVER_M, rover_sigma_m), "flight": (flight_s, flight_m, rover_sigma_m)}
    for name, (times_s, antenna_m, sigma_m) in receivers.items():
        observations = simulation.observe(times_s, np.array(antenna_m), sigma_m, name)
        (folder / f"{name}.rnx").write_text(observations_text(observations))
    (folder / "navigation.rnx").write_text(navigation_text(simulation.ephemerides))
    rows = [f"{calendar(t)},{x:.3f},{y:.3f},{z:.3f}\n" for t, (x, y, z) in zip(flight_s, flight_m, strict=True)]
    (folder / "flight-truth.csv").write_text("gps_time,x_m,y_m,z_m\n" + "".join(rows))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--hours", type=float, default=0.25, help="six are enough to show the GAD (default 0.25)")
    parser.add_argument("--interval", type=float, default=1, help="seconds between epochs (default 1)")
    options = parser.parse_args()
    write_site(options.folder, options.hours, options.interval)

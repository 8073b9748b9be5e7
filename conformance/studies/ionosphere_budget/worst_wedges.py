"""The wedges that a search found, as a table and as plots against time."""

import math
from collections.abc import Mapping

import numpy as np

from conformance.reporting.plots import Plot
from conformance.studies.ionosphere_budget.budget_file import MONITORS
from conformance.studies.report import Cell, Table, plot, series
from gbas_ref.analysis.ionosphere.encounter import Scenario
from gbas_ref.analysis.ionosphere.flight import fly
from gbas_ref.analysis.ionosphere.search import Worst
from gbas_ref.protocols.projection import Floats

_SHORTEST_PLOT_S = 180.0
_EVERY_NTH_EPOCH = 5
_COLUMNS = {
    "Distance (m)": ".0f",
    "Error (m)": ".3f",
    "Slope (mm/km)": ".0f",
    "Width (km)": ".0f",
    "Direction (°)": ".0f",
    "Drift (m/s)": ".0f",
    "Station (km)": ".2f",
    "Aircraft (km)": ".2f",
    "Profile": "",
}
LEGEND = (
    "In a table of wedges, the direction is from the runway's heading to the way up the slope. The drift is the speed "
    "at which the station's pierce point climbs the slope: its own, less the front's. The station and the aircraft "
    "are placed by how far their pierce points are past the wedge's foot when the error counts."
)


def wedge_table(title: str, by_distance: Mapping[float, Worst]) -> Table:
    return Table(title, _COLUMNS, [[distance_m, *_described(each)] for distance_m, each in by_distance.items()])


def _described(worst: Worst) -> list[Cell]:
    cosine, drift_m_s, width_m, station_m, offset_m = (float(each[0]) for each in worst.wedge)
    shape = [worst.slope_mm_km, width_m / 1000, math.degrees(math.acos(cosine)), drift_m_s]
    return [worst.error_m, *shape, station_m / 1000, (station_m + offset_m) / 1000, worst.profile.name]


def time_plots(scenario: Scenario, worst: Worst, name: str) -> tuple[dict[str, Plot], Table]:
    """The delays, the error and the monitors on the way to that runway end, and the same as a table."""
    flight = fly(scenario, worst.profile, worst.wedge, worst.slope_mm_km)
    shown = np.flatnonzero(flight.times_s >= min(worst.profile.times_s[0], -_SHORTEST_PLOT_S))
    shown = shown[::-_EVERY_NTH_EPOCH][::-1]
    delays = {"Delay at the station": flight.station_delay_m, "Delay at the aircraft": flight.aircraft_delay_m}
    error = {"Error of the corrected range": np.abs(flight.errors_m).max(axis=0)}
    shares = {
        MONITORS[monitor][0].capitalize(): np.abs(each) / scenario.monitors.present[monitor].detectable(scenario.k_md)
        for monitor, each in flight.statistics.items()
    }
    times_s, x_label = flight.times_s[shown].round(3).tolist(), "Time from the threshold (s)"

    def lines(curves: Mapping[str, Floats]) -> list[Plot]:
        return [series(label, times_s, each[shown].tolist()) for label, each in curves.items()]

    sure = [series("Detected at the required risk", [times_s[0], 0], [1, 1], "limit")] if shares else []
    plots = {
        "worst-wedge-error": plot(f"The worst wedge for {name}: range error", x_label, "Error (m)", *lines(error)),
        "worst-wedge-delays": plot(f"The worst wedge for {name}: delays", x_label, "Slant delay (m)", *lines(delays)),
        "worst-wedge-monitors": plot(
            f"The worst wedge for {name}: monitors", x_label, "Statistic over threshold + kσ", *lines(shares), *sure
        ),
    }
    columns = {f"{label} (m)": each for label, each in (delays | error).items()} | shares
    rows = np.column_stack([times_s, *(each[shown] for each in columns.values())]).tolist()
    return plots, Table("The worst wedge", dict.fromkeys(["Time (s)", *columns], "g"), rows)

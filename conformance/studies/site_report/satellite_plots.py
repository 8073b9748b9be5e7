"""Plots of the satellites: the sky, when each was used, and each one's signals and corrections."""

import numpy as np

from conformance.studies.site_report.chart import BLUE, GREEN, GREY, ORANGE, PINK, RED, Axis, Panel, image
from conformance.studies.site_report.satellites import by_satellite
from conformance.studies.site_report.time_axis import SQUARE_HEIGHT, THIRD, Timeline
from gbas_ref.batch.reasons import Reason
from gbas_ref.batch.series import SatelliteSeries
from gbas_ref.batch.tracking import GAP_INTERVALS
from gbas_ref.gnss.arrays import Floats, spread
from gbas_ref.gnss.satellites import NAMES

RECEIVER_COLOURS = (BLUE, ORANGE, GREEN, PINK)
ELEVATION = Axis("Elevation (°)", 0, 90)

_WAITING = (Reason.SETTLING, Reason.YOUNG)
_KINDS: dict[str, tuple[str, list[Reason]]] = {
    "used": (BLUE, [Reason.USED]),
    "low or uncorrected": (
        "#aab2bd",
        [e for e in Reason if e != Reason.USED and not e.is_notable and e not in _WAITING],
    ),
    "waiting": (ORANGE, list(_WAITING)),
    "rejected": (RED, [each for each in Reason if each.is_notable]),
}
_LABELS = {
    "elevation_deg": "Elevation (°)",
    "cn0_db_hz": "C/N0 (dB-Hz)",
    "code_minus_carrier_m": "Code − carrier (m)",
    "correction_m": "Correction (m)",
    "b_m": "B values (m)",
    "residual_m": "Residual (m)",
    "error_m": "Correction error (m)",
}
_MOST_DOTS = 20_000


def overview_plots(series: SatelliteSeries) -> dict[str, str]:
    plots = {"Sky plot, with north at the top": _sky(series)}
    used = series.where(np.flatnonzero(series.reason == Reason.USED)[spread(len(series.time_s), _MOST_DOTS)])
    for name in ("cn0_db_hz", "code_minus_carrier_m", "residual_m"):
        if np.isfinite(values := getattr(used, name)).any():
            plots[f"{_LABELS[name]} of the satellites in use"] = panel = Panel(
                THIRD, SQUARE_HEIGHT, ELEVATION, Axis.around(_LABELS[name], values)
            )
            panel.dots(used.elevation_deg, values, BLUE, size=1.8)
    return {caption: image([panel]) for caption, panel in plots.items()}


def usage_plot(series: SatelliteSeries, timeline: Timeline) -> str:
    columns = np.flatnonzero(np.bincount(series.column, minlength=1))[::-1]
    rows = Axis("", -0.7, len(columns) - 0.3, [(row, NAMES[column]) for row, column in enumerate(columns.tolist())])
    panel = timeline.panel(rows, 60 + 14 * len(columns), labelled=True)
    order = np.argsort(series.column, kind="stable")
    time_s, column, reason = series.time_s[order], series.column[order], series.reason[order]
    changed = (np.diff(column) != 0) | (np.diff(reason) != 0) | (np.diff(time_s) > GAP_INTERVALS * timeline.interval_s)
    starts, ends = (
        np.flatnonzero(np.r_[True, changed][: len(order)]),
        np.flatnonzero(np.r_[changed, True][: len(order)]),
    )
    row = np.searchsorted(-columns, -column[starts])
    for label, (colour, reasons) in _KINDS.items():
        own = np.isin(reason[starts], reasons)
        panel.boxes(
            (time_s[starts[own]], time_s[ends[own]] + timeline.interval_s),
            (row[own] - 0.3, row[own] + 0.3),
            colour,
            label,
        )
    return image([panel])


def own_plots(series: SatelliteSeries, interval_s: float) -> dict[str, str]:
    """By satellite, over the time for which it was tracked."""
    plots = {}
    for satellite, own in by_satellite(series):
        timeline, panels = Timeline(own.time_s, interval_s), []
        for name, label in _LABELS.items():
            if np.isfinite(values := getattr(own, name)).any():
                panels.append(panel := timeline.panel(Axis.around(label, values), 170, THIRD))
                for number, each in enumerate(np.atleast_2d(values.T)):
                    timeline.draw(panel, each, RECEIVER_COLOURS[number], f"B{number + 1}" * (name == "b_m"))
        plots[satellite] = image(panels, columns=3) if panels else ""
    return plots


def _sky(series: SatelliteSeries) -> Panel:
    def place(azimuth_deg: Floats, elevation_deg: Floats | float) -> tuple[Floats, Floats]:
        azimuth, radius = np.radians(azimuth_deg), 90 - np.maximum(elevation_deg, 0)
        return radius * np.sin(azimuth), radius * np.cos(azimuth)

    panel = Panel(THIRD, SQUARE_HEIGHT, Axis("", -100, 100, ()), Axis("", -100, 100, ()))
    for elevation_deg in (0, 30, 60):
        panel.line(*place(np.arange(0.0, 361, 6), elevation_deg), "#c4cad3", width=1)
        panel.note(2, 90 - elevation_deg, f"{elevation_deg}°", GREY, "start")
    panel.line([-90, 90, 0, 0, 0], [0, 0, 0, 90, -90], "#c4cad3", width=1)
    panel.note(95, -3, "E", GREY)
    east, north = place(series.azimuth_deg, series.elevation_deg)
    for label, (colour, reasons) in _KINDS.items():
        own = np.isin(series.reason, reasons)
        panel.dots(east[own], north[own], colour, label.split()[0], 3.5)
    seen = np.flatnonzero(np.isfinite(east))[::-1]
    for column, last in zip(*np.unique(series.column[seen], return_index=True), strict=True):
        panel.note(east[seen[last]], north[seen[last]] + 1, NAMES[column])
    return panel

"""Plots of the rover's positions: in time, as Stanford diagrams and histograms, and on the ground."""

import numpy as np

from conformance.studies.site_report.chart import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, Axis, Panel, image
from conformance.studies.site_report.time_axis import SQUARE_HEIGHT, THIRD, Timeline
from gbas_ref.analysis.evaluation.evaluation import Air
from gbas_ref.analysis.evaluation.performance import CATEGORY_1, OPERATIONS, Errors, percentile_m
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.positions import east_north_up_m, ecef_m
from gbas_ref.protocols.service_types import ServiceType

_AXES = ("East", "North", "Up")
_STANFORD_CELLS = 80
# By the power of ten of the epochs in a cell
_DENSITIES = {"1+": "#440154", "10+": "#31688e", "100+": "#35b779", "1000+": "#d8c800"}


def series_plots(air: Air) -> dict[str, str]:
    timeline = Timeline(air.flight.time_s, air.flight.summary.interval_s)
    plots = {"Errors, protection levels, ephemeris bounds and geometry in time": image(_bounds(air, timeline))}
    if air.errors:
        plots["East, north and up errors, with GBAS and with GPS alone"] = image(_errors(air.errors, timeline))
    if air.guidance and any(air.guidance.deviations):
        panels: list[Panel] = []
        for name, label in (("lateral_m", "Left of course (m)"), ("vertical_m", "Above path (m)")):
            values_m = np.array([getattr(each, name) if each else np.nan for each in air.guidance.deviations])
            panels.append(timeline.panel(Axis.around(label, values_m), labelled=bool(panels)))
            timeline.draw(panels[-1], values_m, BLUE)
        plots["Deviations from the approach path"] = image(panels)
    return plots


def spread_plots(air: Air) -> dict[str, str]:
    plots, fixes, errors = {}, air.flight.fixes, air.errors
    if errors and np.isfinite(errors.hpe_m).any():
        plots["Vertical Stanford diagram"] = _stanford(
            "V", errors.vpe_m, fixes.vpl_m, {each.name: each.val_m for each in OPERATIONS}
        )
        plots["Horizontal Stanford diagram"] = _stanford("H", errors.hpe_m, fixes.hpl_m, {"": CATEGORY_1.hal_m})
        plots["Scatter plot of horizontal errors"] = _scatter(errors)
        plots["Histogram of horizontal errors"] = _histogram("HPE (m)", errors.hpe_m)
        plots["Histogram of up errors"] = _histogram("Up error (m)", errors.east_north_up_m[:, 2])
    plots["Trajectory, from the GBAS reference point"] = _trajectory(air)
    return {caption: image([panel]) for caption, panel in plots.items()}


def _up_to_most(label: str, values: Floats) -> Axis:
    """One poor geometry must not flatten the rest."""
    return Axis(label, 0, max(min(1.05 * (percentile_m(values, 100) or 1), 3 * (percentile_m(values, 95) or 1)), 1))


def _bounds(air: Air, timeline: Timeline) -> list[Panel]:
    fixes, errors, panels = air.flight.fixes, air.errors, []
    unknown = np.full(len(fixes.hpl_m), np.nan)
    for letter, label, level_m, bound_m, error_m, limit_m in (
        ("H", "Horizontal (m)", fixes.hpl_m, fixes.heb_m, errors.hpe_m if errors else unknown, CATEGORY_1.hal_m),
        ("V", "Vertical (m)", fixes.vpl_m, fixes.veb_m, errors.vpe_m if errors else unknown, CATEGORY_1.val_m),
    ):
        panels.append(panel := timeline.panel(_up_to_most(label, np.fmax(np.fmax(level_m, bound_m), error_m)), 210))
        timeline.draw(panel, bound_m, GREEN, f"{letter}EB")
        timeline.draw(panel, level_m, ORANGE, f"{letter}PL")
        if air.flight.service_type == ServiceType.D and letter == "V":
            timeline.draw(panel, fixes.d_v_m, PINK, "D_V")
        timeline.draw(panel, error_m, BLUE, f"{letter}PE")
        if limit_m < panel.y.high:
            panel.line([panel.x.low, panel.x.high], [limit_m] * 2, RED, f"Category I {letter}AL", "5 4")
    dilution = timeline.panel(_up_to_most("DOP", np.fmax(fixes.hdop, fixes.vdop)), 130)
    timeline.draw(dilution, fixes.hdop, SKY, "HDOP")
    timeline.draw(dilution, fixes.vdop, PINK, "VDOP")
    satellites = timeline.panel(Axis.around("Satellites", fixes.sources, least_span=3), 130, labelled=True)
    timeline.draw(satellites, fixes.sources.astype(float), GREY)
    return [*panels, dilution, satellites]


def _errors(errors: Errors, timeline: Timeline) -> list[Panel]:
    panels = []
    for name, gbas_m, alone_m in zip(_AXES, errors.east_north_up_m.T, errors.stand_alone_m.T, strict=True):
        end_m = _up_to_most("", np.fmax(np.abs(gbas_m), np.abs(alone_m))).high
        panels.append(panel := timeline.panel(Axis(f"{name} (m)", -end_m, end_m), labelled=name == _AXES[-1]))
        timeline.draw(panel, alone_m, "#aab2bd", "stand-alone GPS")
        timeline.draw(panel, gbas_m, BLUE, "GBAS")
    return panels


def _stanford(letter: str, error_m: Floats, level_m: Floats, limits_m: dict[str, float]) -> Panel:
    """Epochs beyond the axes are drawn at their edge, on their own side of the diagonal."""
    error_m, level_m = error_m[np.isfinite(error_m)], level_m[np.isfinite(error_m)]
    end_m = 1.2 * float(np.clip(max(error_m.max(), level_m.max()), CATEGORY_1.val_m, max(limits_m.values())))
    panel = Panel(THIRD, SQUARE_HEIGHT, Axis(f"{letter}PE (m)", 0, end_m), Axis(f"{letter}PL (m)", 0, end_m))
    panel.line([0, end_m], [0, end_m], RED)
    for name, limit_m in limits_m.items():
        if limit_m < end_m:
            panel.line([0, limit_m, limit_m], [limit_m, limit_m, 0], GREY, dashes="5 4")
            panel.note(max(limit_m, 0.4 * end_m), limit_m, f"{name} {letter}AL", GREY, "end")
    inside = np.minimum(1, 0.995 * end_m / np.maximum(error_m, level_m))
    counts, edges_m, _ = np.histogram2d(error_m * inside, level_m * inside, _STANFORD_CELLS, [[0, end_m]] * 2)
    for power, (label, colour) in enumerate(_DENSITIES.items()):
        across, up = np.nonzero(counts >= 10**power)
        panel.boxes(
            (edges_m[across], edges_m[across + 1]),
            (edges_m[up], edges_m[up + 1]),
            colour,
            label + " epochs" * (not power),
        )
    panel.note(0.97 * end_m, 0.03 * end_m, f"misleading: {(error_m > level_m).sum()} of {len(error_m)}", RED, "end")
    return panel


def _scatter(errors: Errors) -> Panel:
    end_m, radius_m = 1.15 * max(float(np.nanmax(errors.hpe_m)), 0.01), percentile_m(errors.hpe_m, 95) or 0.0
    panel = Panel(THIRD, SQUARE_HEIGHT, Axis("East error (m)", -end_m, end_m), Axis("North error (m)", -end_m, end_m))
    panel.dots(errors.east_north_up_m[:, 0], errors.east_north_up_m[:, 1], BLUE, size=2.5)
    turn = np.linspace(0, 2 * np.pi, 49)
    panel.line(radius_m * np.cos(turn), radius_m * np.sin(turn), ORANGE, f"95%: {radius_m:.2f} m", width=1.6)
    return panel


def _histogram(label: str, values_m: Floats) -> Panel:
    x = Axis.around(label, values_m, [0])
    counts, edges_m = np.histogram(values_m[np.isfinite(values_m)], 40, (x.low, x.high))
    panel = Panel(THIRD, SQUARE_HEIGHT, x, Axis("Epochs", 0, 1.05 * counts.max()))
    # A bar of a few epochs among thousands must still show.
    heights = np.maximum(counts, counts.max() / 200)[counts > 0]
    panel.boxes((edges_m[:-1][counts > 0], edges_m[1:][counts > 0]), (0, heights), BLUE)
    return panel


def _trajectory(air: Air) -> Panel:
    origin_m = ecef_m(air.type_2.latitude_deg, air.type_2.longitude_deg, air.type_2.height_m)
    east_m, north_m, _ = east_north_up_m(air.flight.fixes.position_m, origin_m)
    unit, unit_m = ("km", 1000) if np.nanmax(np.hypot(east_m, north_m)) > 2000 else ("m", 1)
    x, y = (Axis.around("", each / unit_m, [0]) for each in (east_m, north_m))
    span = 1.1 * max(x.high - x.low, y.high - y.low)
    x, y = (
        Axis.around(f"{name} ({unit})", [each.low, each.high], least_span=span)
        for name, each in (("East", x), ("North", y))
    )
    panel = Panel(THIRD, SQUARE_HEIGHT, x, y)
    panel.dots([0], [0], ORANGE, "reference point", 8)
    panel.dots(east_m / unit_m, north_m / unit_m, BLUE, "rover", 4)
    return panel

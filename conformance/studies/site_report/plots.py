"""The page's plots: the site against the GAD curves, time series, Stanford diagrams and the scatter."""

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from conformance.reporting.pages import figure_uri
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.performance import CATEGORY_1, OPERATIONS, Errors, percentile_m
from gbas_ref.analysis.evaluation.site import SiteAccuracy, gad_curve, inflated_m
from gbas_ref.batch.tracking import GAP_INTERVALS
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.gps_time import calendar

_BLUE, _ORANGE, _GREEN, _PINK, _RED, _GREY = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#B3261E", "#5b6675"
_DASHES = (":", "-.", "--")
_MOST_MARKED = 300


def draw_plots(ground: Ground | None, air: Air | None) -> dict[str, dict[str, str]]:
    """Images by their captions, for the site, for time series, and for the errors."""
    with matplotlib.rc_context({"font.size": 9, "axes.grid": True, "grid.color": "#e3e6ea", "axes.axisbelow": True}):
        site, series, spread = {}, {}, {}
        if ground and ground.site and any(ground.site.by_receiver):
            site["σ_pr_gnd of each receiver against the GAD curves"] = _site(ground.site)
        if air and air.flight.fixes.sources.any():
            series["Errors, protection levels and satellites in time"] = _time_series(air)
            if air.guidance and any(air.guidance.deviations):
                series["Deviations from the approach path"] = _deviations(air)
        if air and air.errors and np.isfinite(air.errors.hpe_m).any():
            fixes, errors = air.flight.fixes, air.errors
            vals_m = {each.name: each.val_m for each in OPERATIONS}
            spread["Vertical Stanford diagram"] = _stanford("V", errors.vpe_m, fixes.vpl_m, vals_m)
            spread["Horizontal Stanford diagram"] = _stanford("H", errors.hpe_m, fixes.hpl_m, {"": CATEGORY_1.hal_m})
            spread["Scatter plot of horizontal errors"] = _scatter(errors)
        figures = {"site": site, "series": series, "spread": spread}
        return {kind: {caption: figure_uri(each) for caption, each in own.items()} for kind, own in figures.items()}


def _figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def _site(site: SiteAccuracy) -> Figure:
    figure = _figure(12, 4.6)
    axes, elevation_deg = figure.subplots(), np.arange(5, 90.1, 0.25)
    for designator, dashes in zip("ABC", _DASHES, strict=True):
        curve_m = list(map(gad_curve(designator, site.receivers), elevation_deg))
        axes.plot(elevation_deg, curve_m, dashes, color="black", linewidth=1, label=f"GAD {designator}{site.receivers}")
    axes.plot([], [], "o", color=_GREY, markersize=4, label="estimate")
    axes.plot([], [], "_", color=_GREY, markersize=9, label="inflated")
    for receiver, (own, colour) in enumerate(zip(site.by_receiver, (_BLUE, _ORANGE, _GREEN, _PINK), strict=False)):
        at_deg = np.array([(band.low_deg + band.high_deg) / 2 for band in own]) + 0.6 * (receiver - 1.5)
        estimates_m = [band.rms_m for band in own]
        inflations_m = [inflated_m(band) or np.nan for band in own]
        axes.plot(at_deg, estimates_m, "o", color=colour, markersize=3.5, label=f"receiver {receiver + 1}")
        axes.plot(at_deg, inflations_m, "_", color=colour, markersize=7)
        axes.vlines(at_deg, estimates_m, inflations_m, color=colour, linewidth=0.7)
    edges_deg = np.array([(band.low_deg, band.high_deg) for band in site.combined]).T
    inflations_m = [inflated_m(band) or np.nan for band in site.combined]
    axes.hlines(inflations_m, *edges_deg, color=_RED, linewidth=2, label="all, inflated")
    axes.set(xlabel="Elevation (°)", ylabel="σ_pr_gnd (m)", xlim=(0, 90), ylim=(0, None))
    axes.legend(ncols=2, frameon=False)
    return figure


def _time_series(air: Air) -> Figure:
    figure, fixes, errors = _figure(12, 6), air.flight.fixes, air.errors
    horizontal, vertical, satellites = figure.subplots(3, sharex=True, height_ratios=(3, 3, 1.3))
    panels = (
        (horizontal, "H", fixes.hpl_m, errors.hpe_m if errors else None),
        (vertical, "V", fixes.vpl_m, errors.vpe_m if errors else None),
    )
    for axes, letter, level_m, error_m in panels:
        _in_time(axes, air, level_m, color=_ORANGE, label=f"{letter}PL")
        if error_m is not None:
            _in_time(axes, air, error_m, color=_BLUE, label=f"{letter}PE")
        # One poor geometry must not flatten the rest.
        top_m = min(
            axes.get_ylim()[1], 3 * max(percentile_m(np.fmax(level_m, 0 if error_m is None else error_m), 99) or 1, 1)
        )
        axes.set(ylabel="Horizontal (m)" if letter == "H" else "Vertical (m)", ylim=(0, top_m))
    if vertical.get_ylim()[1] > CATEGORY_1.val_m:
        vertical.axhline(CATEGORY_1.val_m, color=_RED, linestyle="--", linewidth=1, label="Category I VAL")
    for axes in (horizontal, vertical):
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    _in_time(satellites, air, fixes.sources.astype(float), color=_GREY, drawstyle="steps-post")
    satellites.set_ylabel("Satellites")
    satellites.yaxis.get_major_locator().set_params(integer=True, min_n_ticks=1, nbins=4)
    return figure


def _deviations(air: Air) -> Figure:
    assert air.guidance
    figure = _figure(12, 3.6)
    panels = (("lateral_m", "Left of course (m)"), ("vertical_m", "Above path (m)"))
    for axes, (name, label) in zip(figure.subplots(2, sharex=True), panels, strict=True):
        values_m = np.array([getattr(each, name) if each else np.nan for each in air.guidance.deviations])
        _in_time(axes, air, values_m, color=_BLUE)
        axes.set_ylabel(label)
    return figure


def _in_time(axes: Axes, air: Air, values: Floats, color: str, label: str = "", drawstyle: str = "default") -> None:
    """The line is broken at gaps."""
    time_s = air.flight.time_s
    after_gaps = np.flatnonzero(np.diff(time_s) > GAP_INTERVALS * air.flight.summary.interval_s) + 1
    unit, unit_s = ("Hours", 3600) if time_s[-1] - time_s[0] > 7200 else ("Minutes", 60)
    points = (np.insert(each, after_gaps, np.nan) for each in ((time_s - time_s[0]) / unit_s, values))
    marker = "." if len(time_s) <= _MOST_MARKED else ""
    axes.plot(*points, color=color, label=label, drawstyle=drawstyle, linewidth=0.9, marker=marker, markersize=3)
    axes.set_xlabel(f"{unit} from {calendar(round(time_s[0]))} GPS time")
    axes.label_outer()


def _stanford(letter: str, error_m: Floats, level_m: Floats, limits_m: dict[str, float]) -> Figure:
    """Epochs beyond the axes are drawn at their edge, so that none is hidden."""
    figure, known = _figure(4.8, 4.3), np.isfinite(error_m)
    axes, error_m, level_m = figure.subplots(), error_m[known], level_m[known]
    end_m = 1.2 * float(np.clip(max(error_m.max(), level_m.max()), CATEGORY_1.val_m, max(limits_m.values())))
    inside = np.minimum(1, 0.995 * end_m / np.maximum(error_m, level_m))
    counts, edges, _ = np.histogram2d(error_m * inside, level_m * inside, 100, [[0, end_m]] * 2)
    axes.fill([0, end_m, end_m], [0, 0, end_m], color=_RED, alpha=0.08, linewidth=0)
    axes.plot([0, end_m], [0, end_m], color=_RED, linewidth=1)
    scale = LogNorm(1, max(counts.max(), 10))
    mesh = axes.pcolormesh(edges, edges, np.ma.masked_equal(counts.T, 0), norm=scale, rasterized=True, zorder=3)
    figure.colorbar(mesh, label="Epochs", format="{x:g}").minorticks_off()
    for name, limit_m in limits_m.items():
        if limit_m < end_m:
            axes.axhline(limit_m, color=_GREY, linestyle="--", linewidth=1)
            axes.text(0.15 * end_m, limit_m, f"{name} {letter}AL", va="bottom", color=_GREY)
    axes.text(0.97 * end_m, 0.04 * end_m, f"misleading: {(error_m > level_m).sum()}", ha="right", color=_RED)
    axes.set(xlabel=f"{letter}PE (m)", ylabel=f"{letter}PL (m)", xlim=(0, end_m), ylim=(0, end_m))
    return figure


def _scatter(errors: Errors) -> Figure:
    figure = _figure(4.8, 4.3)
    axes, radius_m = figure.subplots(), percentile_m(errors.hpe_m, 95) or 0.0
    east_m, north_m, _ = errors.east_north_up_m.T
    size = 4 if len(east_m) <= _MOST_MARKED else 1
    axes.plot(east_m, north_m, ".", color=_BLUE, markersize=size, alpha=0.6, rasterized=True)
    axes.add_patch(Circle((0, 0), radius_m, fill=False, color=_ORANGE, zorder=3, label=f"95%: {radius_m:.2f} m"))
    end_m = 1.15 * max(float(np.nanmax(errors.hpe_m)), 0.01)
    axes.set(xlabel="East error (m)", ylabel="North error (m)", xlim=(-end_m, end_m), ylim=(-end_m, end_m), aspect=1)
    axes.legend(loc="upper right", frameon=False)
    return figure

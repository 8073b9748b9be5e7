"""The page's plots, by section and caption. Those of the station's accuracy are drawn here."""

import numpy as np

from conformance.studies.site_report import position_plots, satellite_plots
from conformance.studies.site_report.chart import BLACK, GREY, RED, SKY, Axis, Panel, image
from conformance.studies.site_report.satellite_plots import ELEVATION, RECEIVER_COLOURS
from conformance.studies.site_report.satellites import series_of
from conformance.studies.site_report.time_axis import WIDE, Timeline
from gbas_ref.analysis.evaluation.broadcast_errors import BroadcastErrors
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.site import SiteAccuracy, gad_curve, inflated_m
from gbas_ref.ranging_sources import Constellation

_DASHES = {"A": "1 4", "B": "8 4 1 4", "C": "5 4"}
_CURVE_DEG = np.union1d(np.arange(5.0, 91), [35.01])
_HEIGHT = 400


def draw_plots(ground: Ground | None, air: Air | None) -> dict[str, dict[str, str]]:
    series, site = series_of(ground, air), {}
    if ground:
        timeline = Timeline(ground.time_s, ground.interval_s)
        for system, own in ((Constellation.GPS, ground.site), (Constellation.GLONASS, ground.glonass_site)):
            if own and any(own.by_receiver):
                site[f"σ_pr_gnd of each receiver against the GAD curves, for {system}"] = image([_site(own, system)])
    if air:
        timeline = Timeline(air.flight.time_s, air.flight.summary.interval_s)
        if air.broadcast_errors:
            site["Errors of the broadcast corrections against the station's GAD"] = image(
                [_broadcast(air.broadcast_errors)]
            )
    located = air if air and air.flight.fixes.sources.any() else None
    return {
        "site": site,
        "series": position_plots.series_plots(located) if located else {},
        "spread": position_plots.spread_plots(located) if located else {},
        "usage": {"When each satellite was tracked and used": satellite_plots.usage_plot(series, timeline)},
        "sky": satellite_plots.overview_plots(series),
        "satellites": satellite_plots.own_plots(series, timeline.interval_s),
    }


def _site(site: SiteAccuracy, system: Constellation) -> Panel:
    """Each receiver's estimate is a dot, with a line up to its inflated value."""
    curves_m = {letter: list(map(gad_curve(letter, site.receivers, system), _CURVE_DEG)) for letter in _DASHES}
    top_m = max(curves_m["A"][0], *(inflated_m(band) or band.rms_m for own in site.by_receiver for band in own))
    panel = Panel(WIDE, _HEIGHT, ELEVATION, Axis("σ_pr_gnd (m)", 0, 1.05 * top_m))
    for letter, curve_m in curves_m.items():
        panel.line(_CURVE_DEG, curve_m, BLACK, f"GAD {letter}{site.receivers}", _DASHES[letter])
    for number, (own, colour) in enumerate(zip(site.by_receiver, RECEIVER_COLOURS, strict=False)):
        at_deg = [(band.low_deg + band.high_deg) / 2 + 0.6 * (number - 1.5) for band in own]
        panel.dots(at_deg, [band.rms_m for band in own], colour, f"receiver {number + 1}", 6)
        for each_deg, band in zip(at_deg, own, strict=True):
            panel.line([each_deg] * 2, [band.rms_m, inflated_m(band) or band.rms_m], colour)
    bounded = [(band, sigma_m) for band in site.combined if (sigma_m := inflated_m(band))]
    for number, (band, sigma_m) in enumerate(bounded):
        panel.line([band.low_deg, band.high_deg], [sigma_m] * 2, RED, "all, inflated" * (not number), width=2.5)
    return panel


def _broadcast(measured: BroadcastErrors) -> Panel:
    letter, errors = str(measured.type_2.accuracy_designator), measured.errors
    curve_m = list(map(gad_curve(letter, measured.receivers), _CURVE_DEG))
    panel = Panel(
        WIDE, _HEIGHT, ELEVATION, Axis("Size of error (m)", 0, 1.05 * max(curve_m[0], np.abs(errors.error_m).max()))
    )
    panel.dots(errors.elevation_deg, np.abs(errors.error_m), SKY, "samples")
    panel.line(_CURVE_DEG, curve_m, GREY, f"GAD {letter}{measured.receivers}", "5 4", 1.8)
    for number, band in enumerate(measured.bands):
        panel.line([band.low_deg, band.high_deg], [band.rms_m] * 2, RED, "RMS" * (not number), width=2.5)
    return panel

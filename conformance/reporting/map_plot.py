"""Drawing availability over latitude and longitude.

A map is {"title", "latitudes_deg", "longitudes_deg", "step_deg", "cells", "target"}, with a row of cells for each
latitude.
"""

import numpy as np

from conformance.reporting.pages import figure_uri
from conformance.reporting.plots import Plot

_LEVELS = (0.9, 0.99, 0.995, 0.999, 0.9995, 0.9999, 0.99999)


def map_uri(plot: Plot) -> str:
    """Sites that miss the target are in shades of orange, and those that meet it in shades of blue."""
    import matplotlib
    from matplotlib.colors import ListedColormap
    from matplotlib.figure import Figure

    target, half_deg = plot["target"], plot["step_deg"] / 2
    levels = sorted({*_LEVELS, target})
    missed = levels.index(target) + 1
    colours = [
        *matplotlib.colormaps["Oranges"](np.linspace(0.95, 0.4, missed)),
        *matplotlib.colormaps["Blues"](np.linspace(0.15, 0.8, len(levels) + 1 - missed)),
    ]
    south, north = min(plot["latitudes_deg"]), max(plot["latitudes_deg"])
    west, east = min(plot["longitudes_deg"]), max(plot["longitudes_deg"])
    with matplotlib.rc_context({"font.size": 9}):
        figure = Figure(figsize=(6.8, 3.8), layout="constrained")
        axes = figure.subplots()
        image = axes.imshow(
            np.digitize(plot["cells"], levels),
            cmap=ListedColormap(colours),
            vmin=-0.5,
            vmax=len(levels) + 0.5,
            origin="lower",
            extent=(west - half_deg, east + half_deg, south - half_deg, north + half_deg),
            aspect="auto",
            interpolation="none",
        )
        axes.set(xlabel="Longitude (° east)", ylabel="Latitude (° north)")
        axes.set_ylim(max(south - half_deg, -90), min(north + half_deg, 90))
        axes.xaxis.set_major_formatter(lambda degrees, _: f"{degrees - 360 * (degrees > 180):g}".replace("-", "−"))
        axes.grid(color="black", alpha=0.15, linewidth=0.5)
        labels = [f"{level:.10g}{' (target)' * (level == target)}" for level in levels]
        figure.colorbar(image).set_ticks([index + 0.5 for index in range(len(levels))], labels=labels)
        figure.suptitle(plot["title"], fontsize=10, fontweight="bold")
        return figure_uri(figure)

"""Drawing the plots that findings carry in `details["plot"]`.

A plot is {"title", "x_label", "y_label", "series": [{"label", "style", "x", "y"}]}, and may have "y_scale"
and "y_ticks". The styles are "line", "points", "limit" and "bars".
"""

import textwrap
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from conformance.core.printable import printable
from conformance.reporting.pages import figure_uri

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Plot = dict[str, Any]

# Okabe and Ito's colours, which stay apart for colour-blind readers
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#7F7F7F")
_LIMIT_COLOUR = "#B3261E"
_DASHES = ("--", ":", "-.")
_MANY_POINTS = 200
# A subject can answer any number, and matplotlib's axes overflow well before a float does.
_LARGEST_DRAWN = 1e100


def merged(plots: Iterable[Plot]) -> list[Plot]:
    """One plot for each title, with one series for each label and each point once."""
    by_title: dict[str, Plot] = {}
    for plot in plots:
        whole = by_title.setdefault(plot["title"], plot | {"series": {}})
        for series in plot["series"]:
            points = whole["series"].setdefault(series["label"], {"style": series["style"], "points": {}})["points"]
            points |= dict.fromkeys(filter(_can_be_drawn, zip(series["x"], series["y"], strict=True)))
    return [
        plot | {"series": [_series(label, **series) for label, series in plot["series"].items() if series["points"]]}
        for plot in by_title.values()
    ]


def _can_be_drawn(point: tuple[Any, Any]) -> bool:
    return not any(isinstance(each, int | float) and abs(each) > _LARGEST_DRAWN for each in point)


def _series(label: str, style: str, points: Iterable[tuple[Any, float]]) -> dict[str, Any]:
    x, y = zip(*points, strict=True)
    return {"label": label, "style": style, "x": list(x), "y": list(y)}


def plot_uri(plot: Plot) -> str:
    import matplotlib
    from matplotlib.figure import Figure

    # The viewer's fonts draw the text, so a glyph that matplotlib's own font lacks does no harm.
    with matplotlib.rc_context({"text.parse_math": False, "font.size": 9}), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        named = list(dict.fromkeys(x for series in plot["series"] for x in series["x"] if isinstance(x, str)))
        figure = Figure(figsize=(6.8, max(3.6, 1.3 + 0.3 * len(named))), layout="constrained")
        axes = figure.subplots()
        (_draw_by_name if named else _draw)(axes, plot)
        figure.suptitle(textwrap.fill(printable(plot["title"]), 80), fontsize=10, fontweight="bold")
        axes.grid(color="#e3e6ea", linewidth=0.6)
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
        longest = max((len(series["label"]) for series in plot["series"]), default=1)
        figure.legend(loc="outside lower center", ncols=max(1, min(4, 95 // (longest + 8))), frameon=False)
        return figure_uri(figure)


def _draw(axes: "Axes", plot: Plot) -> None:
    for series, look in zip(plot["series"], _looks(plot), strict=True):
        if series["style"] == "bars":
            axes.bar(series["x"], series["y"], label=look["label"], color=look["color"])
        else:
            axes.plot(series["x"], series["y"], **look)
    axes.set(xlabel=printable(plot["x_label"]), ylabel=printable(plot["y_label"]))
    if plot.get("y_scale") == "log":
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter("")
    if ticks := plot.get("y_ticks"):
        axes.set_yticks(range(len(ticks)), [printable(str(tick)) for tick in ticks])
        axes.set_ylim(-0.6, len(ticks) - 0.4)


def _draw_by_name(axes: "Axes", plot: Plot) -> None:
    """Names are long, so they run down the side and the values across."""
    for series, look in zip(plot["series"], _looks(plot), strict=True):
        names = [printable(str(name)) for name in series["x"]]
        if series["style"] == "bars":
            axes.barh(names, series["y"], height=0.55, label=look["label"], color=look["color"])
        else:
            mark = {"marker": "|", "markersize": 16, "markeredgewidth": 2} if series["style"] == "limit" else {}
            look |= {"linestyle": "none", "marker": "o", **mark}
            axes.plot(series["y"], names, **look)
    axes.invert_yaxis()
    axes.set_xlabel(printable(plot["y_label"]))
    if plot.get("y_scale") == "log":
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")


def _looks(plot: Plot) -> list[dict[str, Any]]:
    looks, limits = [], 0
    for number, series in enumerate(plot["series"]):
        look: dict[str, Any] = {
            "label": printable(series["label"]),
            "color": _COLOURS[(number - limits) % len(_COLOURS)],
        }
        if series["style"] == "limit":
            look |= {"color": _LIMIT_COLOUR, "linestyle": _DASHES[limits % len(_DASHES)], "linewidth": 1.3}
            limits += 1
        elif series["style"] == "points":
            look |= {"linestyle": "none", "marker": "o", "markersize": 2 if len(series["x"]) > _MANY_POINTS else 4.5}
        looks.append(look)
    return looks

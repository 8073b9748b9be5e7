"""A monitor as a claim gives it, and the finding on it against a limit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.subjects.evidence.data import Columns, Data
from conformance.suite.builders.claims import series
from gbas_ref.analysis.correlation import Floats
from gbas_ref.analysis.missed_detection import (
    CombinedMonitor,
    GaussianMonitor,
    Monitor,
    TabulatedMonitor,
    WorstPoint,
    worst_points,
)

_LOWEST_PLOTTED = 1e-12
_PLOT_POINTS = 250


@dataclass(frozen=True)
class _Trials(TabulatedMonitor):
    """`rates` are the shares of the trials that were missed."""

    rates: Floats


def read_monitor(data: Data, size_column: str, may_extend: bool) -> Monitor:
    """With `may_extend`, a table that ends at its lowest P_md is taken to hold for larger faults too."""
    unit = size_column.partition("_")[2]
    if sum(data.get(key) is not None for key in (f"threshold_{unit}", "table", "trials", "monitors")) != 1:
        raise data.entry.error(f"give the monitor one way: threshold_{unit} and sigma_{unit}, or table, or trials")
    if data.get("monitors"):
        return _combined(data, size_column, may_extend)
    if data.get("table"):
        table = data.columns([size_column, "p_md"], {"p_md": ["pmd"]})
        table.require((table["p_md"] >= 0) & (table["p_md"] <= 1), "p_md must be from 0 to 1")
        sizes, p_md = _in_order(table, size_column, "p_md")
        return TabulatedMonitor(sizes, p_md, p_md, may_extend and p_md[-1] == p_md.min())
    if data.get("trials"):
        table = data.columns([size_column, "trials", "misses"], {"misses": ["missed"]})
        table.require_counts("misses", "trials")
        table.require(table[size_column] >= 0, f"{size_column} is a size, and cannot be negative")
        sizes, of_row = np.unique(table[size_column].round(6), return_inverse=True)
        trials, misses = (np.asarray(np.bincount(of_row, table[name]), dtype=float) for name in ("trials", "misses"))
        rates = misses / trials
        bounds = TabulatedMonitor.from_trials(sizes, trials, misses, may_extend and rates[-1] == rates.min())
        return _Trials(**vars(bounds), rates=rates)
    return GaussianMonitor(data[f"threshold_{unit}"], data[f"sigma_{unit}"])


def _combined(data: Data, size_column: str, may_extend: bool) -> CombinedMonitor:
    members, independent = data.members(), data.get("independent") in (True, "yes")
    paths = [path.resolve() for path in data.paths()]
    if independent and len(set(paths)) < len(paths):
        raise data.entry.error("two of these monitors have the same file, so they are not independent", ["monitors"])
    return CombinedMonitor([read_monitor(each, size_column, may_extend) for each in members], independent)


def _remarks(monitor: Monitor, outcome: Outcome, unit: str) -> list[str]:
    """What the result rests on, or what would settle it."""
    members = monitor.members if isinstance(monitor, CombinedMonitor) else [monitor]
    tables = [each for each in members if isinstance(each, TabulatedMonitor)]
    remarks = []
    if isinstance(monitor, CombinedMonitor) and len(members) > 1:
        remarks.append(
            f"the noises of the {len(members)} monitors are declared independent, so their P_md multiply"
            if monitor.independent
            else f"the {len(members)} monitors are not declared independent, so only the best counts at each size"
        )
    if outcome == Outcome.PARTIAL and tables:
        remarks.append("it needs more points or more trials there")
    if outcome == Outcome.DECLARED:
        ends = [each.points[-1] for each in tables if each.keeps_falling]
        remarks += [f"beyond the last point, {end:g} {unit}, it is taken not to rise" for end in ends]
    return remarks


def _in_order(table: Columns, size_column: str, *others: str) -> list[Floats]:
    table.require(table[size_column] >= 0, f"{size_column} is a size, and cannot be negative")
    _, order = np.unique(table[size_column].round(6), return_index=True)
    table.require(np.isin(np.arange(len(table.lines)), order), f"this {size_column} is given twice")
    return [table[name][order] for name in (size_column, *others)]


@dataclass(frozen=True)
class Demand:
    """P_md must keep under `limit` at each of `sizes`. `allows` judges the worst point."""

    title: str
    quantity: str
    unit: str
    sizes: Floats
    limit: Callable[[Floats], Floats]
    allows: Callable[[WorstPoint], bool]

    def judge(self, monitor: Monitor, growth: float = 0.0) -> Finding:
        possible, sure = worst_points(monitor, self.limit, self.sizes, growth)
        if self.allows(possible):
            outcome, point, verb = Outcome.DECLARED, possible, "is at most"
        elif self.allows(sure):
            outcome, point, verb = Outcome.PARTIAL, possible, "may be"
        else:
            outcome, point, verb = Outcome.FAIL, sure, "is at least"
        message = (
            f"at its worst, for {self.quantity} of {point.size:.4g} {self.unit}, P_md {verb} {point.p_md:.3g}, "
            f"which is {point.ratio:.3g} times the limit of {point.limit:.3g}"
        )
        message = "; ".join([message, *_remarks(monitor, outcome, self.unit)])
        worst = {"size": point.size, "p_md": point.p_md, "limit": point.limit}
        details = {"worst": worst, "plot": self._plot(monitor, growth, point)}
        return Finding(outcome, message, details, adverse=self._missed_too_often(monitor, growth))

    def _missed_too_often(self, monitor: Monitor, growth: float) -> bool:
        """Whether more trials were missed than the limit allows, even if too few to be sure."""
        if not isinstance(monitor, _Trials):
            return False
        as_counted = TabulatedMonitor(monitor.points, monitor.rates, monitor.rates, monitor.keeps_falling)
        return not self.allows(worst_points(as_counted, self.limit, self.sizes, growth)[1])

    def _plot(self, monitor: Monitor, growth: float, worst: WorstPoint) -> Json:
        sizes = np.linspace(0, max(self.sizes[-1], worst.size), _PLOT_POINTS)
        p_md = monitor.at_most(sizes - growth).clip(_LOWEST_PLOTTED)
        judged = np.linspace(self.sizes[0], self.sizes[-1], _PLOT_POINTS)
        margin = f"worst margin: {worst.ratio:.3g} times the limit"
        return {
            "title": self.title,
            "x_label": f"Size of the fault ({self.unit})",
            "y_label": "Probability of missed detection",
            "y_scale": "log",
            "series": [
                series("P_md, at most", "line", sizes, p_md),
                series("limit", "limit", judged, self.limit(judged).clip(max=1)),
                series(margin, "points", [worst.size], [max(worst.p_md, _LOWEST_PLOTTED)]),
            ],
        }

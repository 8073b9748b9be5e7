"""The time axis that the page's plots share."""

import math
from typing import NamedTuple

import numpy as np

from conformance.studies.site_report.chart import Axis, Panel
from gbas_ref.batch.tracking import GAP_INTERVALS
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.gps_time import DAY_S, calendar

WIDE, THIRD, SQUARE_HEIGHT = 1260, 420, 378

_STEPS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY_S)
_TICK_WIDTH = 95


class Timeline(NamedTuple):
    time_s: Floats
    interval_s: float

    def axis(self, width: int, labelled: bool = True) -> Axis:
        first_s, last_s = float(self.time_s[0]), max(float(self.time_s[-1]), self.time_s[0] + 1)
        least_s = (last_s - first_s) / (width // _TICK_WIDTH)
        step_s = next((each for each in _STEPS_S if each >= least_s), DAY_S * math.ceil(least_s / DAY_S))
        form = "%H:%M:%S" if step_s < 60 else "%H:%M" if last_s - first_s <= DAY_S else "%d %b %H:%M"
        ticks_s = np.arange(math.ceil(first_s / step_s), last_s // step_s + 1) * step_s
        label = f"GPS time, from {calendar(round(first_s)):%Y-%m-%d}" * labelled
        return Axis(label, first_s, last_s, [(each, calendar(each).strftime(form)) for each in ticks_s.tolist()])

    def panel(self, y: Axis, height: int = 170, width: int = WIDE, labelled: bool = False) -> Panel:
        return Panel(width, height, self.axis(width, labelled), y)

    def draw(self, panel: Panel, values: Floats, colour: str, label: str = "", time_s: Floats | None = None) -> None:
        panel.series(self.time_s if time_s is None else time_s, values, colour, label, GAP_INTERVALS * self.interval_s)

"""Each source's corrections, sigmas and B values over time, in a bounded number of intervals."""

import math

import numpy as np

from conformance.subjects.content.tables import Array, CorrectionTable

MOST_INTERVALS = 96
SERIES = ("lowest_prc_m", "highest_prc_m", "lowest_sigma_m", "highest_sigma_m", "largest_b_m")

_SOURCE_IDS, _FRAME_S = 256, 0.5
# A lowest value is kept negated, so that every series is merged by its maximum.
_SIGNS = np.array([-1, 1, -1, 1, 1], np.float32)[:, None]


class History:
    """Of Type 1 or 101. It keeps extremes, so that a single odd correction still shows in a day's recording."""

    def __init__(self) -> None:
        self.interval_s = _FRAME_S
        self.start_s, self.end_s = math.inf, -math.inf
        self.listed: set[int] = set()
        self._intervals: dict[int, Array] = {}

    def see(self, tables: list[CorrectionTable]) -> None:
        for table in (each for each in tables if each.message_type != 11 and each.listed.any()):
            epochs = table.epochs
            self.start_s = min(self.start_s, float(epochs.time_s[0]))
            self.end_s = max(self.end_s, float(epochs.time_s[-1]) + _FRAME_S)
            self.listed.update(np.flatnonzero(table.blocks.times_listed).tolist())
            while True:
                numbers, starts = np.unique(np.floor(epochs.time_s / self.interval_s).astype(int), return_index=True)
                if len(self._intervals.keys() | numbers.tolist()) <= MOST_INTERVALS:
                    break
                self._widen()
            b_m = table.largest_b_m if table.layout.has_b_values else np.full_like(table.prc_m, np.nan)
            series = (-table.prc_m, table.prc_m, -table.sigma_m, table.sigma_m, b_m)
            extremes = np.full((len(numbers), len(SERIES), _SOURCE_IDS), np.nan, np.float32)
            extremes[..., epochs.sources] = np.stack([np.fmax.reduceat(each, starts) for each in series], axis=1)
            for number, values in zip(numbers.tolist(), extremes, strict=True):
                self._merge(number, values)

    def table(self) -> tuple[list[float], Array]:
        """The start of each interval, and the values by interval, series and source ID."""
        numbers = sorted(self._intervals)
        values = np.array([self._intervals[each] * _SIGNS for each in numbers])
        return [each * self.interval_s for each in numbers], values

    def _widen(self) -> None:
        narrow, self._intervals = self._intervals, {}
        self.interval_s *= 2
        for number, values in narrow.items():
            self._merge(number // 2, values)

    def _merge(self, number: int, values: Array) -> None:
        self._intervals[number] = np.fmax(values, self._intervals.get(number, values))

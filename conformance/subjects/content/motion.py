"""How the corrections move, and how far Type 11 is from Type 1.

A station may add any clock term to all the corrections of a constellation, so each is taken less their median.
"""

from collections.abc import Mapping

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.content.anomalies import Anomalies
from conformance.subjects.content.tables import Array, CorrectionTable, cells_where, count_in_rows
from conformance.subjects.content.thresholds import assumed

_FEWEST_FOR_A_MEDIAN = 3
_EPOCHS_IN_WINDOW = 10


class Motion:
    def __init__(self, catalogue: Catalogue, constellation_of: Mapping[int, str], anomalies: Anomalies) -> None:
        self._limits, self._anomalies = assumed(catalogue, "B-3.6.7.2.2.3"), anomalies
        self._noise = assumed(catalogue, "B-3.6.7.2.2.4")["zero_b_despite_noise"]
        self._constellation_of = constellation_of

    def see(self, tables: list[CorrectionTable]) -> None:
        names = np.array([self._constellation_of.get(each, "") for each in tables[0].epochs.sources.tolist()])
        self._is_glonass, self._is_sbas = names == "GLONASS", names == "SBAS"
        by_type = {table.message_type: table for table in tables}
        for table in tables:
            self._see_rates(table)
            if with_iods := by_type.get(1) if table.message_type == 11 else table:
                self._see_steps(table, with_iods)
        if (type_1 := by_type.get(1)) and (type_11 := by_type.get(11)):
            self._compare(type_1, type_11)
        if type_1 and not (type_1.largest_b_m > 0).any():
            self._see_noise(type_1)

    def _see_rates(self, table: CorrectionTable) -> None:
        """A filter that has just started gives a noisy rate, so the lower limit is for one that lasts."""
        if not _spread(table.rrc_m_s) > self._limits["lasting_rate_m_s"]:
            return
        rate_m_s = np.abs(self._less_clock(table.rrc_m_s))
        high, odd = (rate_m_s > self._limits[name] for name in ("lasting_rate_m_s", "momentary_rate_m_s"))
        for column in np.flatnonzero(high.any(axis=0)):
            rows = np.flatnonzero(table.valid[:, column])
            so_far = np.concatenate([[0], np.cumsum(high[rows, column])])
            lasted = so_far[_EPOCHS_IN_WINDOW:] - so_far[:-_EPOCHS_IN_WINDOW] == _EPOCHS_IN_WINDOW
            odd[rows[_EPOCHS_IN_WINDOW - 1 :][lasted], column] = True
        self._anomalies.note_where("correction-rate", table, odd, rate_m_s)

    def _see_steps(self, table: CorrectionTable, with_iods: CorrectionTable) -> None:
        """From each epoch to the next, and over longer spans for a ramp that the RRC does not own to."""
        heard = np.flatnonzero(table.has_sources & with_iods.has_sources)
        for rows in (heard, heard[::_EPOCHS_IN_WINDOW], heard[:: 4 * _EPOCHS_IN_WINDOW]):
            steps_m = self._steps_m(table, with_iods, rows, 1)
            if not _spread(steps_m) > self._limits["step_m"]:
                continue
            steps_m = self._less_clock(steps_m)
            steps, columns = cells_where(np.abs(steps_m) > self._limits["step_m"])
            before, after, values_m = rows[steps], rows[steps + 1], steps_m[steps, columns]
            allowed_m = self._allowed_m(table.sigma_m[before, columns], table.sigma_m[after, columns])
            allowed_m += self._limits["lasting_rate_m_s"] * (table.epochs.time_s[after] - table.epochs.time_s[before])
            odd = np.abs(values_m) > allowed_m
            self._anomalies.note("correction-step", table, after[odd], columns[odd], values_m[odd])

    def _steps_m(self, table: CorrectionTable, with_iods: CorrectionTable, rows: Array, apart: int) -> Array:
        """NaN where a new ephemeris may have moved the correction. An SBAS source's IOD does not tell of one."""
        prc_m, iods, listed = (each.take(rows, axis=0) for each in (table.prc_m, with_iods.iods, with_iods.listed))
        steps_m: Array = prc_m[apart:] - prc_m[:-apart]
        steps_m[(iods[apart:] != iods[:-apart]) | ~(listed[apart:] & listed[:-apart])] = np.nan
        steps_m[:, self._is_sbas] = np.nan
        return steps_m

    def _compare(self, type_1: CorrectionTable, type_11: CorrectionTable) -> None:
        """A changing ionosphere pulls the two filters apart, by twice the difference of their time constants."""
        if not _spread(apart_m := type_11.prc_m - type_1.prc_m) > self._limits["step_m"]:
            return
        apart_m = self._less_clock(apart_m)
        odd = np.abs(apart_m) > self._allowed_m(type_1.sigma_m, type_11.sigma_m)
        if odd.any():
            rate_m_s = np.maximum(*(np.abs(self._less_clock(each.rrc_m_s)) for each in (type_1, type_11)))
            lag_m = self._limits["filters_apart_s"] * np.minimum(rate_m_s, self._limits["ionospheric_rate_m_s"])
            odd = np.abs(apart_m) - lag_m > self._allowed_m(type_1.sigma_m, type_11.sigma_m)
            self._anomalies.note_where("type-11-far-from-type-1", type_11, odd, apart_m)

    def _see_noise(self, table: CorrectionTable) -> None:
        """Only a simulation has receivers that agree exactly, and its corrections are then smooth."""
        steps_m = self._steps_m(table, table, np.flatnonzero(table.has_sources), _EPOCHS_IN_WINDOW)
        bends_m = np.abs(self._less_clock(steps_m[_EPOCHS_IN_WINDOW:] - steps_m[:-_EPOCHS_IN_WINDOW]))
        count, noisy = np.count_nonzero(bends_m >= 0), np.count_nonzero(bends_m > self._noise["noise_m"])
        if count >= self._noise["corrections"] and noisy > self._noise["noisy_share"] * count:
            self._anomalies.note_where("b-values-all-zero", table, table.valid, table.largest_b_m)

    def _allowed_m(self, sigma_m: Array, other_sigma_m: Array) -> Array:
        allowed_m: Array = self._limits["step_m"] + self._limits["step_sigmas"] * np.maximum(sigma_m, other_sigma_m)
        return allowed_m

    def _less_clock(self, values: Array) -> Array:
        if not self._is_glonass.any():
            return _less_median(values)
        result = np.empty_like(values)
        for columns in (self._is_glonass, ~self._is_glonass):
            result[:, columns] = _less_median(values[:, columns])
        return result


def _spread(values: Array) -> float:
    """No value is further than this from a median, so most batches need none."""
    return float(np.fmax.reduce(values, axis=None) - np.fmin.reduce(values, axis=None)) if values.size else 0.0


def _less_median(values: Array) -> Array:
    """NaN in a row with too few values to tell a clock term from a fault."""
    if not values.size:
        return values
    counts = count_in_rows(values == values)
    medians = np.sort(values, axis=1)[np.arange(len(values)), counts // 2]
    medians[counts < _FEWEST_FOR_A_MEDIAN] = np.nan
    less: Array = values - medians[:, None]
    return less

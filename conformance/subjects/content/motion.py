"""How the corrections move, and how far Type 11 is from Type 1.

A station may add any clock term to all the corrections of a constellation, so each is taken less their median.
"""

from collections.abc import Mapping

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.content.anomalies import Anomalies
from conformance.subjects.content.tables import Array, CorrectionTable
from conformance.subjects.content.thresholds import assumed

_FEWEST_FOR_A_MEDIAN = 3
_EPOCHS_IN_WINDOW = 10


class Motion:
    def __init__(self, catalogue: Catalogue, constellation_of: Mapping[int, str], anomalies: Anomalies) -> None:
        self._limits, self._anomalies = assumed(catalogue, "B-3.6.7.2.2.3"), anomalies
        self._constellation_of = constellation_of

    def see(self, tables: list[CorrectionTable]) -> None:
        names = np.array([self._constellation_of.get(each, "") for each in tables[0].epochs.sources.tolist()])
        self._is_glonass, self._is_sbas = names == "GLONASS", names == "SBAS"
        by_type = {table.message_type: table for table in tables}
        rates_m_s = {table: np.abs(self._less_clock(table.rrc_m_s)) for table in tables}
        for table in tables:
            self._see_rates(table, rates_m_s[table])
            if with_iods := by_type.get(1) if table.message_type == 11 else table:
                self._see_steps(table, with_iods)
        if (type_1 := by_type.get(1)) and (type_11 := by_type.get(11)):
            self._compare(type_1, type_11, np.maximum(rates_m_s[type_1], rates_m_s[type_11]))

    def _see_rates(self, table: CorrectionTable, rate_m_s: Array) -> None:
        """A filter that has just started gives a noisy rate, so the lower limit is for one that lasts."""
        high = rate_m_s > self._limits["lasting_rate_m_s"]
        if not high.any():
            return
        odd = rate_m_s > self._limits["momentary_rate_m_s"]
        for column in np.flatnonzero(high.any(axis=0)):
            rows = np.flatnonzero(table.valid[:, column])
            so_far = np.concatenate([[0], np.cumsum(high[rows, column])])
            lasted = so_far[_EPOCHS_IN_WINDOW:] - so_far[:-_EPOCHS_IN_WINDOW] == _EPOCHS_IN_WINDOW
            odd[rows[_EPOCHS_IN_WINDOW - 1 :][lasted], column] = True
        self._anomalies.note_where("correction-rate", table, odd, rate_m_s)

    def _see_steps(self, table: CorrectionTable, with_iods: CorrectionTable) -> None:
        """From each epoch to the next, and over longer spans for a ramp that the RRC does not own to."""
        heard = np.flatnonzero(table.listed.any(axis=1) & with_iods.listed.any(axis=1))
        for rows in (heard, heard[::_EPOCHS_IN_WINDOW], heard[:: 4 * _EPOCHS_IN_WINDOW]):
            span_s = np.diff(table.epochs.time_s[rows])
            steps_m = np.diff(table.prc_m[rows], axis=0)
            # A new ephemeris moves the correction, and an SBAS source's IOD does not tell of one.
            iods, listed = with_iods.iods[rows], with_iods.listed[rows]
            steps_m[(iods[1:] != iods[:-1]) | ~(listed[1:] & listed[:-1]) | self._is_sbas] = np.nan
            if not (np.abs(steps_m) > self._limits["step_m"] / 2).any():
                continue
            steps_m, sigma_m = self._less_clock(steps_m), table.sigma_m[rows]
            allowed_m = self._allowed_m(sigma_m[1:], sigma_m[:-1]) + self._limits["lasting_rate_m_s"] * span_s[:, None]
            later, columns = np.nonzero(np.abs(steps_m) > allowed_m)
            self._anomalies.note("correction-step", table, rows[1:][later], columns, steps_m[later, columns])

    def _compare(self, type_1: CorrectionTable, type_11: CorrectionTable, rate_m_s: Array) -> None:
        """A changing ionosphere pulls the two filters apart, by twice the difference of their time constants."""
        apart_m = type_11.prc_m - type_1.prc_m
        if not (np.abs(apart_m) > self._limits["step_m"] / 2).any():
            return
        apart_m = self._less_clock(apart_m)
        lag_m = self._limits["filters_apart_s"] * np.minimum(rate_m_s, self._limits["ionospheric_rate_m_s"])
        odd = np.abs(apart_m) > self._allowed_m(type_1.sigma_m, type_11.sigma_m) + lag_m
        self._anomalies.note_where("type-11-far-from-type-1", type_11, odd, apart_m)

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


def _less_median(values: Array) -> Array:
    """NaN in a row with too few values to tell a clock term from a fault."""
    if not values.size:
        return values
    counts = np.count_nonzero(values == values, axis=1)
    medians = np.sort(values, axis=1)[np.arange(len(values)), counts // 2]
    medians[counts < _FEWEST_FOR_A_MEDIAN] = np.nan
    less: Array = values - medians[:, None]
    return less

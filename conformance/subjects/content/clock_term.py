"""A station may add any clock term to all the corrections of a constellation, so each is taken less their median."""

from collections.abc import Mapping

import numpy as np

from conformance.subjects.content.tables import Array, CorrectionTable, Epochs, count_in_rows

_FEWEST_FOR_A_MEDIAN = 3


class Sources:
    """The columns of one batch's tables. GLONASS has its own clock term, and SBAS shares that of GPS."""

    def __init__(self, epochs: Epochs, constellation_of: Mapping[int, str]) -> None:
        names = np.array([constellation_of.get(each, "") for each in epochs.sources.tolist()])
        self._is_glonass, self.is_sbas = names == "GLONASS", names == "SBAS"

    def clock_term(self, values: Array) -> Array:
        """NaN in a row with too few values to tell a clock term from a fault."""
        if not self._is_glonass.any():
            return _medians(values)
        return np.where(self._is_glonass, _medians(values[:, self._is_glonass]), _medians(values[:, ~self._is_glonass]))

    def less_clock(self, values: Array) -> Array:
        less: Array = values - self.clock_term(values)
        return less

    def may_have_new_ephemeris(self, with_iods: CorrectionTable, before: Array, after: Array) -> Array:
        """Between these rows. An SBAS source's IOD does not tell of one."""
        iods, listed = with_iods.iods, with_iods.listed
        same = (iods.take(before, 0) == iods.take(after, 0)) & listed.take(before, 0) & listed.take(after, 0)
        may: Array = ~same | self.is_sbas
        return may

    def steps_m(self, table: CorrectionTable, with_iods: CorrectionTable, before: Array, after: Array) -> Array:
        """NaN where a new ephemeris may have moved the correction."""
        steps_m: Array = table.prc_m.take(after, 0) - table.prc_m.take(before, 0)
        steps_m[self.may_have_new_ephemeris(with_iods, before, after)] = np.nan
        return steps_m


def spread(values: Array) -> float:
    """No value is further than this from a median, so most batches need none."""
    return float(np.fmax.reduce(values, axis=None) - np.fmin.reduce(values, axis=None)) if values.size else 0.0


def _medians(values: Array) -> Array:
    if not values.size:
        return np.full((len(values), 1), np.nan)
    counts = count_in_rows(values == values)
    medians = np.sort(values, axis=1)[np.arange(len(values)), counts // 2]
    medians[counts < _FEWEST_FOR_A_MEDIAN] = np.nan
    column: Array = medians[:, None]
    return column

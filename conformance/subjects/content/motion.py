"""How large the corrections are, how they move, and how far Type 11 is from Type 1."""

from collections.abc import Mapping

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.content.anomalies import Anomalies
from conformance.subjects.content.clock_term import Sources, spread
from conformance.subjects.content.integrity import FEWEST_FOR_A_POSITION
from conformance.subjects.content.tables import Array, CorrectionTable, cells_where, count_in_rows
from conformance.subjects.content.thresholds import assumed

# Windows of epochs: 5 s and 20 s, where none is lost
_SHORT, _LONG = 10, 40
_LONGEST_WINDOW_S = 30
_FEWEST_MOVING = 3


class Motion:
    def __init__(self, catalogue: Catalogue, constellation_of: Mapping[int, str], anomalies: Anomalies) -> None:
        self._limits, self._anomalies = assumed(catalogue, "B-3.6.7.2.2.3"), anomalies
        self._noise = assumed(catalogue, "B-3.6.7.2.2.4")["zero_b_despite_noise"]
        self._constellation_of = constellation_of
        self._have_moved = False

    def see(self, tables: list[CorrectionTable]) -> None:
        self._sources = Sources(tables[0].epochs, self._constellation_of)
        by_type = {table.message_type: table for table in tables}
        for table in tables:
            self._see_sizes(table)
            self._see_rates(table)
            if with_iods := by_type.get(1) if table.message_type == 11 else table:
                heard = np.flatnonzero(table.has_sources & with_iods.has_sources)
                # The longer spans show a ramp that the RRC does not own to.
                for rows in (heard, heard[::_SHORT], heard[::_LONG]):
                    self._see_steps(table, with_iods, rows[:-1], rows[1:])
                self._see_returns(table, with_iods, heard)
                ends = heard[::_LONG]
                steps_m = self._sources.steps_m(table, with_iods, ends[:-1], ends[1:])
                self._see_rates_against_steps(table, heard, steps_m)
                self._see_freezing(table, ends, steps_m)
        if (type_1 := by_type.get(1)) and (type_11 := by_type.get(11)):
            self._compare(type_1, type_11)
        if type_1 and not (type_1.largest_b_m > 0).any():
            self._see_noise(type_1)

    def _see_sizes(self, table: CorrectionTable) -> None:
        if spread(table.prc_m) > self._limits["largest_correction_m"]:
            sizes_m = self._sources.less_clock(table.prc_m)
            odd = (np.abs(sizes_m) > self._limits["largest_correction_m"]) & ~self._sources.is_sbas
            self._anomalies.note_where("correction-size", table, odd, sizes_m)

    def _see_rates(self, table: CorrectionTable) -> None:
        """A filter that has just started gives a noisy rate, so the lower limit is for one that lasts."""
        if not spread(table.rrc_m_s) > self._limits["lasting_rate_m_s"]:
            return
        rate_m_s = np.abs(self._sources.less_clock(table.rrc_m_s))
        high, odd = (rate_m_s > self._limits[name] for name in ("lasting_rate_m_s", "momentary_rate_m_s"))
        for column in np.flatnonzero(high.any(axis=0)):
            rows = np.flatnonzero(table.valid[:, column])
            odd[rows[_ends_of_runs(high[rows, column], _SHORT)], column] = True
        self._anomalies.note_where("correction-rate", table, odd, rate_m_s)

    def _see_steps(
        self, table: CorrectionTable, with_iods: CorrectionTable, before: Array, after: Array, only: Array | None = None
    ) -> None:
        """Between each pair of rows: of every source, or of the one column that `only` gives for the pair."""
        steps_m = table.prc_m.take(after, 0) - table.prc_m.take(before, 0)
        if not spread(steps_m) > self._limits["step_m"]:
            return
        is_new = self._sources.may_have_new_ephemeris(with_iods, before, after)
        steps_m -= self._sources.clock_term(np.where(is_new, np.nan, steps_m))
        pairs, columns = (
            cells_where(np.abs(steps_m) > self._limits["step_m"]) if only is None else (np.arange(len(only)), only)
        )
        before, after, values_m = before[pairs], after[pairs], steps_m[pairs, columns]
        allowed_m = self._allowed_m(table.sigma_m[before, columns], table.sigma_m[after, columns])
        allowed_m += self._limits["lasting_rate_m_s"] * (table.epochs.time_s[after] - table.epochs.time_s[before])
        allowed_m += self._limits["new_ephemeris_step_m"] * is_new[pairs, columns]
        odd = np.abs(values_m) > allowed_m
        self._anomalies.note("correction-step", table, after[odd], columns[odd], values_m[odd])

    def _see_returns(self, table: CorrectionTable, with_iods: CorrectionTable, heard: Array) -> None:
        """A source that comes back is compared with its last valid correction."""
        valid = table.valid.take(heard, 0)
        for column in np.unique(cells_where(valid[1:] > valid[:-1])[1]):
            places = np.flatnonzero(valid[:, column])
            gaps = np.flatnonzero(np.diff(places) > 1)
            self._see_steps(table, with_iods, heard[places[gaps]], heard[places[gaps + 1]], np.full(len(gaps), column))

    def _see_rates_against_steps(self, table: CorrectionTable, heard: Array, steps_m: Array) -> None:
        """The RRC should add up to the change of the PRC. A single step spoils one long window, but not two."""
        ends = heard[::_LONG]
        spans_s = np.diff(table.epochs.time_s[ends])[:, None]
        rates_m_s = np.add.reduceat(table.rrc_m_s.take(heard, 0), np.arange(0, len(heard), _LONG))[:-1] / _LONG
        unowned_m = np.where(spans_s <= _LONGEST_WINDOW_S, steps_m - rates_m_s * spans_s, np.nan)
        if not spread(unowned_m) > self._limits["step_m"]:
            return
        unowned_m = self._sources.less_clock(unowned_m)
        sides = np.sign(unowned_m) * (np.abs(unowned_m) > self._allowed_m(*table.sigma_m[[ends[:-1], ends[1:]]]))
        windows, columns = cells_where(sides[1:] * sides[:-1] > 0)
        values_m_s = (unowned_m / spans_s)[windows + 1, columns]
        self._anomalies.note("rate-against-correction", table, ends[windows + 2], columns, values_m_s)

    def _see_freezing(self, table: CorrectionTable, ends: Array, steps_m: Array) -> None:
        """Only a simulation has corrections that stand still, and those never moved."""
        limits = self._limits["frozen"]
        if not self._have_moved:
            moving = np.abs(self._sources.less_clock(steps_m)) > limits["after_moving_m"]
            self._have_moved = bool((count_in_rows(moving) >= _FEWEST_MOVING).any())
        still = (count_in_rows(steps_m == 0) >= FEWEST_FOR_A_POSITION) & ~(np.abs(steps_m) > 0).any(axis=1)
        if self._have_moved and len(windows := _ends_of_runs(still, limits["windows_of_20_s"])):
            found, columns = cells_where(steps_m[windows] == 0)
            self._anomalies.note("corrections-frozen", table, ends[windows[found] + 1], columns, np.zeros(len(found)))

    def _compare(self, type_1: CorrectionTable, type_11: CorrectionTable) -> None:
        """A changing ionosphere pulls the two filters apart, by twice the difference of their time constants."""
        if not spread(apart_m := type_11.prc_m - type_1.prc_m) > self._limits["step_m"]:
            return
        apart_m = self._sources.less_clock(apart_m)
        odd = np.abs(apart_m) > self._allowed_m(type_1.sigma_m, type_11.sigma_m)
        if odd.any():
            rate_m_s = np.maximum(*(np.abs(self._sources.less_clock(each.rrc_m_s)) for each in (type_1, type_11)))
            lag_m = self._limits["filters_apart_s"] * np.minimum(rate_m_s, self._limits["ionospheric_rate_m_s"])
            odd = np.abs(apart_m) - lag_m > self._allowed_m(type_1.sigma_m, type_11.sigma_m)
            self._anomalies.note_where("type-11-far-from-type-1", type_11, odd, apart_m)

    def _see_noise(self, table: CorrectionTable) -> None:
        """Only a simulation has receivers that agree exactly, and its corrections are then smooth."""
        rows = np.flatnonzero(table.has_sources)
        steps_m = self._sources.steps_m(table, table, rows[:-_SHORT], rows[_SHORT:])
        bends_m = np.abs(self._sources.less_clock(steps_m[_SHORT:] - steps_m[:-_SHORT]))
        count, noisy = np.count_nonzero(bends_m >= 0), np.count_nonzero(bends_m > self._noise["noise_m"])
        if count >= self._noise["corrections"] and noisy > self._noise["noisy_share"] * count:
            self._anomalies.note_where("b-values-all-zero", table, table.valid, table.largest_b_m)

    def _allowed_m(self, sigma_m: Array, other_sigma_m: Array) -> Array:
        allowed_m: Array = self._limits["step_m"] + self._limits["step_sigmas"] * np.maximum(sigma_m, other_sigma_m)
        return allowed_m


def _ends_of_runs(flags: Array, length: int) -> Array:
    """The places at which the last `length` flags are all set."""
    so_far = np.concatenate([[0], np.cumsum(flags)])
    return np.flatnonzero(so_far[length:] - so_far[:-length] == length) + length - 1

"""The integrity parameters that come with the corrections, and the sources that each message lists."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.content.anomalies import Anomalies
from conformance.subjects.content.tables import Array, CorrectionTable, cells_where, count_in_rows
from conformance.subjects.content.thresholds import assumed

FEWEST_FOR_A_POSITION = 4

_LARGEST_B_CODE = 127


@dataclass(frozen=True, order=True)
class Lowest:
    value_m: float
    place: str


class Integrity:
    """`lowest_sigmas` is keyed by message type, field and source.

    `usable_epochs` counts, by type, the epochs with enough corrections for a position. Those of Type 11 count only
    where Type 1 has them too.
    """

    def __init__(self, catalogue: Catalogue, constellation_of: Mapping[int, str], anomalies: Anomalies) -> None:
        self._limits, self._anomalies = assumed(catalogue, "B-3.6.7.2.2.4"), anomalies
        self._least_p = assumed(catalogue, "B-3.6.7.2.2.11.1")["least_decorrelation_m_per_m"]
        self._flags = catalogue["B-3.6.4.2.3"].parameters["additional_message_flags"]
        self._core = [source for source, name in constellation_of.items() if name != "SBAS"]
        self.lowest_sigmas: dict[tuple[int, str, int], Lowest] = {}
        self.usable_epochs: Counter[int] = Counter()

    def see(self, tables: list[CorrectionTable]) -> None:
        by_type = {table.message_type: table for table in tables}
        for table in tables:
            fresh, usable = table.epochs.fresh, table.valid
            if table.message_type == 11 and 1 in by_type:
                usable = usable & by_type[1].valid
                self._see_other_sources(by_type[1], table)
            self.usable_epochs[table.message_type] += int((count_in_rows(usable)[fresh] >= FEWEST_FOR_A_POSITION).sum())
            self._see_sigmas(table)
            self._see_decorrelation(table)
            self._see_repeated_sources(table)
            if table.layout.has_b_values:
                self._see_b_values(table)

    def _see_sigmas(self, table: CorrectionTable) -> None:
        for name, sigma_m in table.sigmas_m.items():
            for column, lowest_m in enumerate(np.fmin.reduceat(sigma_m, [0])[0].tolist()):
                key = table.message_type, name, int(table.epochs.sources[column])
                if lowest_m < (self.lowest_sigmas[key].value_m if key in self.lowest_sigmas else np.inf):
                    row = int((sigma_m[:, column] == lowest_m).argmax())
                    self.lowest_sigmas[key] = Lowest(lowest_m, table.epochs.place(row))

    def _see_decorrelation(self, table: CorrectionTable) -> None:
        name = "ephemeris_decorrelation_m_per_m"
        messages, rows, columns = table.leaders()
        values = table.blocks.field(name)[messages] * table.layout.fields[name].step
        if (low := values < self._least_p).any():
            low &= np.isin(table.epochs.sources[columns], self._core)
            self._anomalies.note("decorrelation-too-small", table, rows[low], columns[low], values[low])

    def _see_repeated_sources(self, table: CorrectionTable) -> None:
        if np.count_nonzero(table.blocks.sources) == np.count_nonzero(table.listed):
            return
        ordered = np.sort(table.blocks.sources.astype(np.int32), axis=1)
        messages, places = np.nonzero((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] != 0))
        columns = table.column_of[ordered[messages, places]]
        self._anomalies.note("source-repeated", table, table.blocks.rows[messages], columns, np.zeros(len(columns)))

    def _see_b_values(self, table: CorrectionTable) -> None:
        """In a mean with weights w, the sum of (1 − w) B is zero. Any weights above the least share may be in use."""
        steps, used = table.b_values
        step_m, share = table.step("b_values_m"), self._limits["least_receiver_share"]
        receivers, total = used.sum(axis=0, dtype=np.int8), steps.sum(axis=0, dtype=np.int16)
        self._anomalies.note_where("b-value-alone", table, table.valid & (receivers == 1), table.largest_b_m)
        rows, columns = cells_where(table.valid & (np.abs(total) > int(self._limits["b_sum_margin_m"] / step_m)))
        values = np.where(used[:, rows, columns], steps[:, rows, columns], np.nan)
        count, sums = receivers[rows, columns], total[rows, columns]
        highest, lowest = np.fmax.reduce(values), np.fmin.reduce(values)
        slack = (count - 1) / 2 + self._limits["b_sum_margin_m"] / step_m
        # A value at the end of its range may stand for a larger one.
        above = ((1 - share) * sums > (1 - share * count) * highest + slack) & (lowest > -_LARGEST_B_CODE)
        below = ((1 - share) * sums < (1 - share * count) * lowest - slack) & (highest < _LARGEST_B_CODE)
        odd = above | below
        self._anomalies.note("b-values-inconsistent", table, rows[odd], columns[odd], sums[odd] * step_m)

    def _see_other_sources(self, type_1: CorrectionTable, type_11: CorrectionTable) -> None:
        """A rising satellite may come first in Type 11, whose filter settles sooner. Most of them may not."""
        extra = type_11.valid & ~type_1.listed
        if extra.any():
            mostly = 2 * extra.sum(axis=1) > type_11.valid.sum(axis=1)
            odd = extra & (mostly & self._heard_whole(type_1) & type_1.has_sources)[:, None]
            self._anomalies.note_where("type-11-for-other-sources", type_11, odd, type_11.prc_m)

    def _heard_whole(self, table: CorrectionTable) -> Array:
        flags, has = table.blocks.field("additional_message_flag"), {}
        for name, code in self._flags.items():
            has[name] = np.zeros(len(table.valid), bool)
            has[name][table.blocks.rows[flags == code]] = True
        whole: Array = has["alone"] | has["first"] & has["second"]
        return whole

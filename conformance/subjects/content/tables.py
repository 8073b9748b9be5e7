"""Many messages of Type 1, 11 or 101 as arrays, with a row for each Z-count and a column for each ranging source."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from conformance.messages.correction_arrays import Array as Array
from conformance.messages.correction_arrays import CorrectionArray
from conformance.subjects.broadcast.frames import StationBurst

_CODES = 256


def cells_where(flags: Array) -> tuple[Array, Array]:
    """The rows and columns of the flags that are set."""
    return np.divmod(np.flatnonzero(flags), flags.shape[1])


def count_in_rows(flags: Array) -> Array:
    """Several times quicker than a sum, on rows as short as these."""
    counts: Array = np.einsum("ij->i", flags.view(np.uint8))
    return counts


@dataclass(frozen=True)
class Epochs:
    """The rows and columns that the tables of one batch share.

    Batches overlap, so that no step falls between two. Only the `fresh` rows are this batch's to report. `first` has
    the number of each row's first message, and `heard` the burst of each message.
    """

    heard: Sequence[StationBurst]
    time_s: Array
    first: Array
    fresh: Array
    sources: Array

    def place(self, row: int) -> str:
        return self.heard[int(self.first[row])].burst.place


class Blocks(CorrectionArray):
    """The messages of one layout, and the row of each in the batch's tables. `sources` is padded with source 0."""

    def __init__(self, array: CorrectionArray, rows: Array) -> None:
        super().__init__(array.layout, array.octets)
        self.rows = rows
        self.sources = self.codes("ranging_source_id") * self.is_listed
        self.times_listed = np.bincount(self.sources.ravel(), minlength=_CODES)
        self.times_listed[0] = 0


class CorrectionTable:
    """Values are NaN where a source has no valid correction."""

    def __init__(self, epochs: Epochs, blocks: Blocks, invalid_code: int) -> None:
        self.epochs, self.blocks, self.layout = epochs, blocks, blocks.layout
        self.message_type = blocks.layout.message_type
        rows, columns = len(epochs.time_s), len(epochs.sources)
        # Source 0 does not exist, so the last column takes what is unused.
        self.column_of = np.full(_CODES, columns)
        self.column_of[epochs.sources] = np.arange(columns)
        measurements = np.ascontiguousarray(blocks.measurements).view(f"V{self.layout.stride}")
        cells = np.zeros(rows * (columns + 1), measurements.dtype)
        cells.put(self.column_of.take(blocks.sources) + blocks.rows[:, None] * (columns + 1), measurements)
        self._octets = cells.view(np.uint8).reshape(rows, columns + 1, -1)[:, :columns]
        self.listed = self.codes("ranging_source_id") != 0
        self._sigma_codes = {name: self.codes(name) for name in self.layout.measurement if name.startswith("sigma")}
        self.valid = self.listed.copy()
        for codes in self._sigma_codes.values():
            self.valid &= codes != invalid_code
        self._one_or_nan = np.where(self.valid, np.float32(1), np.float32(np.nan))

    def codes(self, name: str, repeat: int = 0) -> Array:
        return np.ascontiguousarray(self._octets[..., self.layout.measurement[name].octet + repeat])

    def step(self, name: str) -> float:
        return self.layout.measurement[name].step

    @cached_property
    def has_sources(self) -> Array:
        """For each row, whether a message lists any source."""
        found = np.zeros(len(self.valid), bool)
        found[self.blocks.rows[self.blocks.counts > 0]] = True
        return found

    @cached_property
    def sigmas_m(self) -> dict[str, Array]:
        return {name: self._scaled(name, codes) for name, codes in self._sigma_codes.items()}

    @property
    def sigma_m(self) -> Array:
        """The sigma that goes with the message's own correction: σ_pr_gnd, or σ_pr_gnd_30."""
        return list(self.sigmas_m.values())[-1]

    @cached_property
    def prc_m(self) -> Array:
        return self._signed("prc_m")

    @cached_property
    def rrc_m_s(self) -> Array:
        return self._signed("rrc_m_s")

    @cached_property
    def iods(self) -> Array:
        return self.codes("iod")

    @cached_property
    def b_values(self) -> tuple[Array, Array]:
        """In steps, with 0 for a receiver that was not used; and whether each was used. Receivers come first."""
        place = self.layout.measurement["b_values_m"]
        codes = np.stack([self.codes("b_values_m", each) for each in range(place.repeats)])
        used = codes != place.special_code
        return codes.view(np.int8) * used, used

    @cached_property
    def largest_b_m(self) -> Array:
        return self._scaled("b_values_m", np.abs(self.b_values[0]).max(axis=0))

    def leaders(self) -> tuple[Array, Array, Array]:
        """The fresh messages whose first source has a valid correction, with their rows and that source's column."""
        if not self.blocks.sources.size:
            return (np.zeros(0, int),) * 3
        rows, columns = self.blocks.rows, self.column_of[self.blocks.sources[:, 0]]
        [chosen] = np.nonzero(self.epochs.fresh[rows] & (columns < len(self.epochs.sources)))
        chosen = chosen[self.valid[rows[chosen], columns[chosen]]]
        return chosen, rows[chosen], columns[chosen]

    def _signed(self, name: str) -> Array:
        octet = self.layout.measurement[name].octet
        return self._scaled(name, self._octets[..., octet : octet + 2].view("<i2")[..., 0])

    def _scaled(self, name: str, codes: Array) -> Array:
        values: Array = codes * self._one_or_nan
        values *= np.float32(self.step(name))
        return values

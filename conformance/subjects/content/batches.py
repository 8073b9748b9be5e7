"""Gathering a station's corrections into overlapping batches of tables, timed by their Z-counts."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.messages.correction_arrays import BlockArray
from conformance.messages.decoder import decoder_of
from conformance.subjects.broadcast.frames import Frame, StationBurst
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.content.tables import Array, Blocks, CorrectionTable, Epochs
from gbas_ref.files.times import NS_PER_S

BATCH_MESSAGES = 8192

# The last messages wait for the rest of their epoch, and those before them show what the next batch follows on from.
_WAITING, _OVERLAP = 32, 96
_Z_COUNTS_PER_S = 10
# Without stamps, a Z-count further back than this is taken to be after the next reset.
_REORDERED_WITHIN_S = 5


class Batches:
    """Only L1 corrections are gathered, as the standard defines no others.

    Times are GPS times while `is_dated`. A stamp only says which 20 minutes a Z-count is in, so jitter does no harm.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        header = catalogue["B-3.6.4.2.3"].parameters
        self._measurement_types = header["measurement_types"]["l1"]
        self._period = round(header["z_count_period_s"] * _Z_COUNTS_PER_S)
        self._invalid = catalogue["B-3.6.4.2.4"].parameters["special_codes"]["sigma_pr_gnd_m"]
        self._layouts = decoder_of(catalogue).correction_layouts
        self._blocks: list[bytes] = []
        self._heard: list[StationBurst] = []
        self._reported = 0
        self._first_time: int | None = None
        self.is_dated = True

    def see(self, frames: Iterable[Frame]) -> list[CorrectionTable]:
        """The tables of a batch, if one is now full."""
        for frame in frames:
            for (_, measurement_type), messages in frame.corrections.items():
                for message in messages if measurement_type in self._measurement_types else ():
                    self._blocks.append(message.block)
                    self._heard.append(message.heard)
        return self._if_full()

    def see_stretch(self, stretch: Stretch) -> list[CorrectionTable]:
        series = [each for key, each in stretch.corrections.items() if key[1] in self._measurement_types]
        self._blocks += chain.from_iterable(zip(*(each.blocks for each in series), strict=True))
        self._heard += chain.from_iterable(zip(*(each.heard for each in series), strict=True))
        return self._if_full()

    def last(self) -> list[CorrectionTable]:
        return self._tables(len(self._blocks)) if self._blocks else []

    def _if_full(self) -> list[CorrectionTable]:
        return self._tables(len(self._blocks) - _WAITING) if len(self._blocks) >= BATCH_MESSAGES else []

    def _tables(self, report_until: int) -> list[CorrectionTable]:
        arrays = BlockArray(self._blocks).corrections(self._layouts)
        z_counts = np.zeros(len(self._blocks), np.int64)
        for numbers, array in arrays:
            z_counts[numbers] = array.field("modified_z_count_s")
        times = self._times(z_counts)
        row_times, first, rows = np.unique(times, return_index=True, return_inverse=True)
        blocks = [Blocks(array, rows[numbers]) for numbers, array in arrays]
        sources = np.flatnonzero(sum(each.times_listed for each in blocks))
        fresh = (first >= self._reported) & (first < report_until)
        epochs = Epochs(self._heard, row_times / _Z_COUNTS_PER_S, first, fresh, sources)
        kept_from = max(0, report_until - _OVERLAP)
        self._blocks, self._heard = self._blocks[kept_from:], self._heard[kept_from:]
        self._reported, self._first_time = report_until - kept_from, int(times[kept_from])
        return [CorrectionTable(epochs, each, self._invalid) for each in blocks]

    def _times(self, z_counts: Array) -> Array:
        stamps = [each.time_ns for each in self._heard]
        if None not in stamps:
            ahead = np.array(stamps, np.float64) * (_Z_COUNTS_PER_S / NS_PER_S) - z_counts
            dated: Array = z_counts + self._period * np.rint(ahead / self._period).astype(np.int64)
            return dated
        self.is_dated = False
        back = _REORDERED_WITHIN_S * _Z_COUNTS_PER_S
        advances = (np.diff(z_counts, prepend=z_counts[0]) + back) % self._period - back
        counted: Array = np.cumsum(advances) + (z_counts[0] if self._first_time is None else self._first_time)
        return counted

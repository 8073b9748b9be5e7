"""Gathering a station's corrections into overlapping batches of tables, timed by their Z-counts."""

from collections import defaultdict

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.messages.correction_layouts import CorrectionLayout
from conformance.subjects.broadcast.frames import Corrections, Frame
from conformance.subjects.content.tables import Array, Blocks, CorrectionTable, Epochs
from gbas_ref.files.times import NS_PER_S

BATCH_MESSAGES = 4096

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
        self._messages: list[Corrections] = []
        self._reported = 0
        self._first_time: int | None = None
        self.is_dated = True

    def see(self, frames: list[Frame]) -> list[CorrectionTable]:
        """The tables of a batch, if one is now full."""
        for frame in frames:
            for (_, measurement_type), messages in frame.corrections.items():
                if measurement_type in self._measurement_types:
                    self._messages += messages
        return self._tables(len(self._messages) - _WAITING) if len(self._messages) >= BATCH_MESSAGES else []

    def last(self) -> list[CorrectionTable]:
        return self._tables(len(self._messages)) if self._messages else []

    def _tables(self, report_until: int) -> list[CorrectionTable]:
        messages = self._messages
        times = self._times(messages)
        row_times, first, rows = np.unique(times, return_index=True, return_inverse=True)
        numbers: dict[CorrectionLayout, list[int]] = defaultdict(list)
        for number, message in enumerate(messages):
            numbers[message.layout].append(number)
        blocks = [Blocks(layout, [messages[n].block for n in each], rows[each]) for layout, each in numbers.items()]
        sources = np.flatnonzero(sum(each.times_listed for each in blocks))
        fresh = (first >= self._reported) & (first < report_until)
        epochs = Epochs(messages, row_times / _Z_COUNTS_PER_S, first, fresh, sources)
        kept_from = max(0, report_until - _OVERLAP)
        self._messages, self._reported = messages[kept_from:], report_until - kept_from
        self._first_time = int(times[kept_from])
        return [CorrectionTable(epochs, each, self._invalid) for each in blocks]

    def _times(self, messages: list[Corrections]) -> Array:
        z_counts = np.array([each.z_count for each in messages])
        stamps = [each.heard.time_ns for each in messages]
        if None not in stamps:
            ahead = np.array(stamps, np.float64) * (_Z_COUNTS_PER_S / NS_PER_S) - z_counts
            dated: Array = z_counts + self._period * np.rint(ahead / self._period).astype(np.int64)
            return dated
        self.is_dated = False
        back = _REORDERED_WITHIN_S * _Z_COUNTS_PER_S
        advances = (np.diff(z_counts, prepend=z_counts[0]) + back) % self._period - back
        counted: Array = np.cumsum(advances) + (z_counts[0] if self._first_time is None else self._first_time)
        return counted

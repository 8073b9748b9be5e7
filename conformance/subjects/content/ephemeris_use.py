"""Which ephemeris each core constellation source was corrected with, and when."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from conformance.subjects.content.anomalies import Anomalies
from conformance.subjects.content.tables import Array, CorrectionTable

MOST_USES = 20_000

# In a longer gap the station may have missed a subframe, and begun its wait for a new ephemeris again.
LONGEST_GAP_S = 6
_MOST_CRCS = 4
# Two of a batch's ephemerides share a CRC by chance now and then. Three do not, and nor do two share zero.
_TOO_MANY_SHARING, _TOO_MANY_ZEROS = 3, 2


@dataclass
class Use:
    """A span of valid corrections under one IOD, with the CRCs that were broadcast for it."""

    source: int
    iod: int
    message_type: int
    first_s: float
    last_s: float
    place: str
    crcs: set[int] = field(default_factory=set)


class EphemerisUse:
    """`uses` holds each source's in order. `is_whole` is false once there are too many to keep."""

    def __init__(self, constellation_of: Mapping[int, str], anomalies: Anomalies) -> None:
        self._core = {source for source, name in constellation_of.items() if name != "SBAS"}
        self._anomalies, self._count = anomalies, 0
        self.uses: dict[int, list[Use]] = defaultdict(list)

    @property
    def is_whole(self) -> bool:
        return self._count < MOST_USES

    def see(self, tables: list[CorrectionTable]) -> None:
        for table in (each for each in tables if each.message_type != 11):
            messages, rows, columns = table.leaders()
            crcs, sharing = table.blocks.field("ephemeris_crc")[messages], defaultdict(set)
            for column, source in enumerate(table.epochs.sources.tolist()):
                if source in self._core and self.is_whole:
                    led = columns == column
                    for crc, iod in self._see_source(table, column, rows[led], crcs[led]):
                        sharing[crc].add((source, iod))
            for crc, ephemerides in sharing.items():
                if len(ephemerides) >= (_TOO_MANY_SHARING if crc else _TOO_MANY_ZEROS):
                    odd = (crcs == crc) & np.isin(table.epochs.sources[columns], list(self._core))
                    self._anomalies.note("ephemeris-crc-shared", table, rows[odd], columns[odd], crcs[odd])

    def _see_source(self, table: CorrectionTable, column: int, led: Array, crcs: Array) -> list[tuple[int, int]]:
        """Gives each CRC that the source led with, and its IOD."""
        epochs, seen = table.epochs, []
        rows = np.flatnonzero(table.valid[:, column] & epochs.fresh)
        if not len(rows):
            return []
        breaks = (np.diff(table.iods[rows, column]) != 0) | (np.diff(epochs.time_s[rows]) > LONGEST_GAP_S)
        for span in np.split(rows, np.flatnonzero(breaks) + 1):
            use = self._use(table, int(epochs.sources[column]), int(table.iods[span[0], column]), span[0])
            use.last_s = float(epochs.time_s[span[-1]])
            for crc in set(crcs[(led >= span[0]) & (led <= span[-1])].tolist()):
                seen.append((crc, use.iod))
                if len(use.crcs) < _MOST_CRCS:
                    use.crcs.add(crc)
        return seen

    def _use(self, table: CorrectionTable, source: int, iod: int, row: int) -> Use:
        uses, time_s = self.uses[source], float(table.epochs.time_s[row])
        if not (uses and uses[-1].iod == iod and 0 <= time_s - uses[-1].last_s <= LONGEST_GAP_S):
            uses.append(Use(source, iod, table.message_type, time_s, time_s, table.epochs.place(row)))
            self._count += 1
        return uses[-1]

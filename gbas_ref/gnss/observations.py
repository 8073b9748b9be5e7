"""One receiver's L1 C/A code and carrier, from its RINEX 2, 3 or 4 observation files."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers
from gbas_ref.gnss.gps_time import DAY_S, span_text, time_text
from gbas_ref.gnss.observation_records import EpochReader
from gbas_ref.gnss.satellites import GPS_ALONE, LETTERS, NO_COLUMN, column_count
from gbas_ref.ranging_sources import Constellation

MAX_EPOCHS = 1_000_000

_MOST_NAMED = 5
_BRIEF_S = 120


@dataclass(frozen=True, eq=False)
class Observations:
    """Times are by the receiver's clock. The L2 code serves only to check a surveyed position.

    `path` is the first of the receiver's files. `changes` are those of its marker or antenna.
    """

    path: Path
    time_s: Floats
    code_m: Floats
    carrier_m: Floats
    lost_lock: Flags
    l2_code_m: Floats
    remarks: tuple[str, ...] = ()
    cn0_db_hz: Floats | None = None
    changes: tuple[str, ...] = ()

    @cached_property
    def interval_s(self) -> float:
        """The usual time between epochs; 1 s for a file of one epoch."""
        return max(round(float(np.median(np.diff(self.time_s))), 2), 0.01) if len(self.time_s) > 1 else 1.0

    @property
    def span(self) -> str:
        return span_text(self.time_s[0], self.time_s[-1])

    def rows(self, rows: slice | Flags | Integers) -> "Observations":
        arrays: dict[str, Any] = {name: each[rows] for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, **arrays)

    def without_epochs(self, dropped: Flags, why: str) -> "Observations":
        """A loss of lock that one of them flags passes to the next epoch."""
        lost_lock = self.lost_lock.copy()
        for row in np.flatnonzero(dropped[:-1]).tolist():
            lost_lock[row + 1] |= lost_lock[row]
        remarks = (*self.remarks, left_out_text(self.time_s[dropped], why))
        return replace(self, lost_lock=lost_lock, remarks=remarks).rows(~dropped)


def left_out_text(time_s: Floats, why: str) -> str:
    if len(time_s) == 1:
        return f"The epoch tagged {time_text(time_s[0])} is left out: {why}."
    return f"{len(time_s)} epochs, the first tagged {time_text(time_s[0])}, are left out: for each, {why}."


def read_observations(
    paths: Path | Sequence[Path],
    systems: Collection[Constellation] = GPS_ALONE,
    glonass_channels: Mapping[int, int] | None = None,
) -> Observations:
    """The pieces may come in any order, or joined in one file. `glonass_channels` serve where a header has none."""
    paths = [paths] if isinstance(paths, Path) else paths
    reader = EpochReader([LETTERS[each] for each in systems], glonass_channels or {}, MAX_EPOCHS)
    for path in paths:
        reader.read(path)
    read = _as_read(reader, paths[0], column_count(systems))
    if not np.isfinite(read.code_m[:, :PRNS] + read.carrier_m[:, :PRNS]).any():
        raise next(iter(reader.damage), InputError("holds no epoch with both GPS L1 C/A code and carrier", paths[0]))
    piece = np.searchsorted(reader.piece_starts, np.arange(len(read.time_s)), side="right")
    for strays, why in ((_out_of_sequence, "is out of sequence"), (_days_away, "is days from the rest")):
        if (stray := strays(read.time_s, piece)).any():
            read, piece = read.without_epochs(stray, f"its time tag {why}"), piece[~stray]
    return read if (np.diff(read.time_s) > 0).all() else _in_order(read, piece, paths)


def _as_read(reader: EpochReader, path: Path, columns: int) -> Observations:
    shape = (len(reader.times), columns)
    grids = [np.zeros(shape, bool), *(np.full(shape, np.nan) for _ in range(3)), np.full(shape, np.nan, np.float32)]
    while reader.batches:
        epochs, values = reader.batches.pop()
        known = values.column != NO_COLUMN
        for grid, own in zip(grids, values[1:], strict=False):
            grid[epochs[known], values.column[known]] = own[known]
    lost_lock, code_m, carrier_m, l2_code_m, cn0_db_hz = grids
    # Some converters flag every satellite at the start of a file. A real slip there shows in the carrier.
    for row in reader.piece_starts:
        if 0 < row < len(lost_lock) and lost_lock[row][np.isfinite(carrier_m[row])].all():
            lost_lock[row] = False
    lost_lock[reader.power_failures] = True
    remarks = [*reader.changes[:_MOST_NAMED], *dict.fromkeys(reader.remarks)]
    remarks += [f"{each}. That much is left out." for each in reader.damage[:_MOST_NAMED]]
    if (more := len(reader.damage) - _MOST_NAMED) > 0:
        remarks.append(f"{more} more places cannot be read, and are left out.")
    arrays = (np.array(reader.times), code_m, carrier_m, lost_lock, l2_code_m)
    return Observations(path, *arrays, tuple(remarks), cn0_db_hz, tuple(reader.changes))


def _days_away(time_s: Floats, piece: Integers) -> Flags:
    """A brief spell far from the bulk of its piece, as a receiver logs before it has learnt the date."""
    order = np.lexsort((time_s, piece))
    spells = np.split(order, np.flatnonzero((np.diff(time_s[order]) > DAY_S) | (np.diff(piece[order]) != 0)) + 1)
    bulk = {piece[each[0]]: each for each in sorted(spells, key=len)}
    stray = np.zeros(len(time_s), bool)
    for spell in spells:
        stray[spell] = 2 * len(spell) <= len(bulk[piece[spell[0]]]) and np.ptp(time_s[spell]) < _BRIEF_S
    return stray


def _out_of_sequence(time_s: Floats, piece: Integers) -> Flags:
    """An epoch that is not between its neighbours, though they are in order. Of two such, it is the further one."""
    before, own, after = time_s[:-2], time_s[1:-1], time_s[2:]
    suspect = (piece[:-2] == piece[2:]) & (before < after) & ((own <= before) | (own >= after))
    offset_s = np.zeros(len(time_s))
    offset_s[1:-1] = np.where(suspect, np.abs(own - (before + after) / 2), 0)
    return (offset_s >= np.roll(offset_s, 1)) & (offset_s > np.roll(offset_s, -1))


def _in_order(read: Observations, piece: Integers, paths: Sequence[Path]) -> Observations:
    """Pieces may overlap, but then they hold the same measurements."""
    _, first, of_row = np.unique(read.time_s, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(first[of_row] != np.arange(len(piece)))
    originals = first[of_row[repeats]]
    differs = (np.abs(read.code_m[repeats] - read.code_m[originals]) > 0.01).any(axis=1)
    if len(clashes := repeats[differs & (piece[repeats] != piece[originals])]) > 1:
        cause = f"these pieces have different measurements for {time_text(read.time_s[clashes[0]])}"
        raise InputError(f"{cause}, so they are not of one receiver", ", ".join(map(str, paths)))
    remarks = [left_out_text(read.time_s[repeats], "it repeats a time")] if len(repeats) else []
    return replace(read.rows(first), remarks=(*read.remarks, *remarks))

"""GPS L1 C/A code and carrier from RINEX 2 and 3 observation files. Other constellations are passed over."""

import math
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS, Flags, Floats
from gbas_ref.gnss.gps_time import calendar_time_s, span_text
from gbas_ref.gnss.rinex_file import Header, Lines, open_rinex
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M

MAX_EPOCHS = 1_000_000

_FIELD, _NUMBER = 16, 14
_FIELDS_A_LINE, _SATELLITES_A_LINE = 5, 12
_POWER_FAILURE, _SLIP_RECORDS = 1, 6
_LOST_LOCK = frozenset("1357")
_L2_CODES = ("C2W", "C2P", "C2Y", "C2D", "P2", "C2L", "C2X", "C2S", "C2")
_AHEAD_OF_SYSTEM_S = {"": 0, "GPS": 0, "GAL": 0, "QZS": 0, "IRN": 0, "BDT": 14}


@dataclass(frozen=True, eq=False)
class Observations:
    """Times are by the receiver's clock. The L2 code serves only to check a surveyed position."""

    path: Path
    time_s: Floats
    code_m: Floats
    carrier_m: Floats
    lost_lock: Flags
    l2_code_m: Floats
    remarks: tuple[str, ...] = ()

    @cached_property
    def interval_s(self) -> float:
        """The usual time between epochs; 1 s for a file of one epoch."""
        return max(round(float(np.median(np.diff(self.time_s))), 2), 0.01) if len(self.time_s) > 1 else 1.0

    @property
    def span(self) -> str:
        return span_text(self.time_s[0], self.time_s[-1])


class _Columns(NamedTuple):
    """Where each value starts in a satellite's record."""

    code: int
    carrier: int
    l2_code: int
    lines: int


class _CutShortError(Exception):
    """The file ends inside an epoch, as when a receiver loses power."""


def read_observations(path: Path) -> Observations:
    with open_rinex(path, "O") as (header, lines):
        return _Reader(path, header, lines).read()


class _Reader:
    def __init__(self, path: Path, header: Header, lines: Lines) -> None:
        self.path, self.header, self.lines = path, header, lines
        self.columns = _columns(header, path)
        self.offset_s = _time_offset_s(header, path)
        self.times = array("d")
        self.rows = array("d")
        self.repeated_epochs = 0

    def read(self) -> Observations:
        remarks = []
        for number, line in self.lines:
            kept = len(self.rows)
            try:
                if line.strip():
                    self._epoch(number, line)
            except _CutShortError:
                del self.rows[kept:]
                remarks.append("The file ends inside an epoch, which is left out.")
        if self.repeated_epochs:
            remarks.append(f"{self.repeated_epochs} epochs that repeat a time or go back in time are left out.")
        return self._observations(tuple(remarks))

    def _epoch(self, number: int, line: str) -> None:
        version_2 = self.header.version == 2
        when, state = (line[:26], line[26:32]) if version_2 else (line[1:29], line[29:35])
        try:
            flag, count = int(state[:3].strip() or 0), int(state[3:])
            event = _POWER_FAILURE < flag < _SLIP_RECORDS
            time_s = math.nan if event else calendar_time_s(when) + self.offset_s
            if not (version_2 or line[0] == ">") or count < 0 or flag > _SLIP_RECORDS:
                raise ValueError(line)
        except (ValueError, OverflowError):
            joined = "; give files one by one, not joined with their headers" if "RINEX VERSION" in line else ""
            raise self._bad(f"an epoch should start here, not {line[:35]!r}{joined}", number) from None
        if event:
            self._event(count)
            return
        records = list(self._records_2(number, line, count)) if version_2 else self._records_3(count)
        if flag == _SLIP_RECORDS:
            return
        if self.times and time_s <= self.times[-1]:
            self.repeated_epochs += 1
            return
        if len(self.times) == MAX_EPOCHS:
            raise InputError(f"more than the limit of {MAX_EPOCHS} epochs", self.path, number)
        self._store(records, flag == _POWER_FAILURE)
        self.times.append(time_s)

    def _event(self, count: int) -> None:
        """Header lines in the middle of a file may change the order of the values."""
        header = Header(self.header.version, [line for _, line in self._take(count)])
        if _gps_types(header):
            self.columns = _columns(header, self.path)

    def _records_3(self, count: int) -> list[tuple[int, str, str]]:
        taken = self._take(count)
        if early := [number for number, line in taken if line[:1] == ">"]:
            raise InputError(f"the epoch before this line lacks some of its {count} satellites", self.path, early[0])
        return [(number, line[1:3], line[3:]) for number, line in taken if line[:1] == "G"]

    def _records_2(self, number: int, line: str, count: int) -> Iterator[tuple[int, str, str]]:
        more = self._take(max(count - 1, 0) // _SATELLITES_A_LINE)
        names = "".join(each[32:68].ljust(36) for _, each in [(number, line), *more])
        height = self.columns.lines
        taken = self._take(count * height)
        for index in range(count):
            if names[3 * index] in "G ":
                own = taken[index * height : (index + 1) * height]
                record = own[0][1] if height == 1 else "".join([each[:80].ljust(80) for _, each in own]).rstrip()
                yield own[0][0], names[3 * index + 1 : 3 * index + 3], record

    def _store(self, records: list[tuple[int, str, str]], power_failed: bool) -> None:
        code, carrier, l2_code, _ = self.columns
        epoch = len(self.times)
        for number, prn, record in records:
            try:
                lost = power_failed or record[carrier + _NUMBER : carrier + _NUMBER + 1] in _LOST_LOCK
                values = _value(record, code), _value(record, carrier), _value(record, l2_code)
                self.rows.extend((epoch, int(prn), lost, *values))
            except ValueError:
                raise self._bad(f"cannot read the values of G{prn}: {record[:48].strip()!r}", number) from None

    def _take(self, count: int) -> list[tuple[int, str]]:
        taken = list(islice(self.lines, count))
        if len(taken) < count:
            raise _CutShortError
        return taken

    def _bad(self, cause: str, number: int) -> Exception:
        at_the_end = self.times and not any(line.strip() for _, line in self.lines)
        return _CutShortError() if at_the_end else InputError(cause, self.path, number)

    def _observations(self, remarks: tuple[str, ...]) -> Observations:
        rows = np.frombuffer(self.rows).reshape(-1, 6)
        rows = rows[(rows[:, 1] >= 1) & (rows[:, 1] <= PRNS)]
        grids = np.zeros((4, len(self.times), PRNS))
        grids[:, rows[:, 0].astype(int), rows[:, 1].astype(int) - 1] = rows[:, 2:].T
        # RINEX writes a missing value as blanks or as zero.
        code_m, cycles, l2_code_m = (np.where(grid == 0, np.nan, grid) for grid in grids[1:])
        if not np.isfinite(code_m + cycles).any():
            raise InputError("holds no epoch with both GPS L1 C/A code and carrier", self.path)
        time_s = np.array(self.times)
        return Observations(self.path, time_s, code_m, cycles * GPS_L1_WAVELENGTH_M, grids[0] > 0, l2_code_m, remarks)


def _value(record: str, start: int) -> float:
    """A number that does not end at its column's edge has been cut or shifted."""
    field = record[start : start + _NUMBER]
    if field[_NUMBER - 1 :].isdigit() and -1e10 < (value := float(field)) < 1e10:
        return value
    if field.strip() and float(field) != 0:
        raise ValueError(field)
    return 0.0


def _gps_types(header: Header) -> list[str]:
    if header.version == 2:
        return [name for line in header.values("# / TYPES OF OBSERV") for name in line[6:].split()]
    system, types = "", []
    for line in header.values("SYS / # / OBS TYPES"):
        system = line[0].strip() or system
        if system == "G":
            types += line[6:].split()
    return types


def _columns(header: Header, path: Path) -> _Columns:
    types = _gps_types(header)
    needed = ("C1", "L1") if header.version == 2 else ("C1C", "L1C")
    if not set(needed) <= set(types):
        listed = " ".join(types) or "none"
        raise InputError(f"GBAS needs GPS {' and '.join(needed)}; the file's GPS observations are: {listed}", path)
    if any(line[0] == "G" and line[1:6].strip() != "1" for line in header.values("SYS / SCALE FACTOR")):
        raise InputError("observations with a SYS / SCALE FACTOR are not read; write the file without it", path)
    l2_code = next((types.index(name) for name in _L2_CODES if name in types), 10**6)
    code, carrier = map(types.index, needed)
    return _Columns(code * _FIELD, carrier * _FIELD, l2_code * _FIELD, math.ceil(len(types) / _FIELDS_A_LINE))


def _time_offset_s(header: Header, path: Path) -> int:
    system = next((line[48:51].strip() for line in header.values("TIME OF FIRST OBS")), "")
    if system not in _AHEAD_OF_SYSTEM_S:
        raise InputError(f"its epochs are in {system} time; write the file in GPS time", path)
    return _AHEAD_OF_SYSTEM_S[system]

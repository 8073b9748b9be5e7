"""The epochs and events of one receiver's RINEX observation files. Damage costs only its own epoch or value."""

import re
from array import array
from collections.abc import Collection, Mapping
from itertools import islice
from pathlib import Path

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Integers
from gbas_ref.gnss.gps_time import calendar_time_s, time_text
from gbas_ref.gnss.observation_fields import Layout, Values
from gbas_ref.gnss.rinex_file import FIRST_LABEL, Header, Lines, has_label, open_rinex, read_header

_SATELLITES_A_LINE, _RECORDS_A_BATCH = 12, 20_000
_POWER_FAILURE, _STARTS_MOVING, _NEW_SITE, _SLIP_RECORDS = 1, 2, 3, 6
_MOVES = {_STARTS_MOVING: "the antenna starts to move", _NEW_SITE: "a new site is occupied"}
_INSTALLATION = {"MARKER NAME": "marker", "ANT # / TYPE": "antenna", "ANTENNA: DELTA H/E/N": "antenna's offset"}


class EpochReader:
    """`batches` has the values, with the index in `times` of each. `piece_starts` are the epochs after a header."""

    def __init__(self, letters: Collection[str], glonass_channels: Mapping[int, int], most_epochs: int) -> None:
        self.times = array("d")
        self.batches: list[tuple[Integers, Values]] = []
        self.piece_starts: list[int] = []
        self.power_failures: list[int] = []
        self.damage: list[InputError] = []
        self.changes: list[str] = []
        self.remarks: list[str] = []
        self._letters, self._channels, self._most_epochs = frozenset(letters), glonass_channels, most_epochs
        self._installation: dict[str, str] = {}
        self._undated_changes: list[str] = []
        self._records: list[tuple[int, str]] = []
        self._counts: list[int] = []

    def read(self, path: Path) -> None:
        with open_rinex(path, "O") as (header, lines):
            self._path, self._source = path, lines
            self._unread: list[tuple[int, str]] = []
            self._start_piece(header)
            in_step = True
            while taken := self._take(1):
                number, line = taken[0]
                if has_label(line, FIRST_LABEL):
                    self._flush()
                    self._start_piece(read_header(number, line, self._rest(), "O", path))
                elif line.strip():
                    was_in_step, in_step = in_step, self._epoch(number, line)
                    if was_in_step and not in_step:
                        self._damaged(f"an epoch should start here, not {line[:35]!r}", number)
            self._flush()

    def _start_piece(self, header: Header) -> None:
        self._layout = Layout(header, self._channels, self._path)
        self.piece_starts.append(len(self.times))
        self._note_installation(header)
        if lack := self._layout.lack:
            self.damage.append(InputError(lack, self._path))

    def _epoch(self, number: int, line: str) -> bool:
        """False if the line starts none."""
        version_2 = self._layout.version == 2
        when, state = (line[:26], line[26:32]) if version_2 else (line[1:29], line[29:35])
        try:
            flag, count = int(state[:3].strip() or 0), int(state[3:].strip() or 0)
            event = _POWER_FAILURE < flag < _SLIP_RECORDS
            time_s = 0.0 if event and not when.strip() else self._layout.gps_time_s(calendar_time_s(when))
        except (ValueError, OverflowError):
            return False
        if not (event or state[3:].strip()):
            return False
        if not (version_2 or line[0] == ">") or count < 0 or not 0 <= flag <= _SLIP_RECORDS:
            return False
        if event:
            self._event(flag, count)
            return True
        records = self._records_2(number, line, count) if version_2 else self._lines_of_epoch(number, count)
        if records is not None and flag != _SLIP_RECORDS and not self._layout.lack:
            self._store(number, time_s, flag, [each for each in records if each[1][:1] in self._letters])
        return True

    def _store(self, number: int, time_s: float, flag: int, records: list[tuple[int, str]]) -> None:
        if len(self.times) == self._most_epochs:
            raise InputError(f"more than the limit of {self._most_epochs} epochs", self._path, number)
        if flag == _POWER_FAILURE:
            self.power_failures.append(len(self.times))
        while self._undated_changes:
            self.changes.append(f"At {time_text(time_s)}, {self._undated_changes.pop(0)}.")
        self.times.append(time_s)
        self._records += records
        self._counts.append(len(records))
        if len(self._records) >= _RECORDS_A_BATCH:
            self._flush()

    def _event(self, flag: int, count: int) -> None:
        header = Header(self._layout.version, [line for _, line in self._take(count)])
        self._flush()
        self._layout.update(header)
        self._note_installation(header)
        if flag in _MOVES and self.times:
            self._undated_changes.append(_MOVES[flag])

    def _note_installation(self, header: Header) -> None:
        for label, name in _INSTALLATION.items():
            for line in header.values(label)[-1:]:
                old, new = self._installation.get(label), " ".join(line.split())
                if old is not None and _meaning(old) != _meaning(new) and self.times:
                    self._undated_changes.append(f"the {name} changes from {old!r} to {new!r}")
                self._installation[label] = new

    def _records_2(self, number: int, line: str, count: int) -> list[tuple[int, str]] | None:
        """In the form of RINEX 3."""
        more, height = max(count - 1, 0) // _SATELLITES_A_LINE, self._layout.lines_a_record
        if (taken := self._lines_of_epoch(number, more + count * height)) is None:
            return None
        names = "".join(each[32:68].ljust(36) for _, each in [(number, line), *taken[:more]])
        records = []
        for index in range(count):
            own, name = taken[more + index * height :][:height], names[3 * index : 3 * index + 3]
            fields = "".join([each[:80].ljust(80) for _, each in own])
            records.append((own[0][0], (name[0].strip() or "G") + name[1:] + fields))
        return records

    def _lines_of_epoch(self, number: int, count: int) -> list[tuple[int, str]] | None:
        """None where the file, or the next epoch or header, comes too soon."""
        taken = self._take(count)
        if self._layout.version == 2:
            # An epoch's line has its seconds' decimal point where no line of values has one.
            early = [n for n, (_, line) in enumerate(taken) if line[18:19] == "." or FIRST_LABEL in line]
        else:
            early = [n for n, (_, line) in enumerate(taken) if line[:1] == ">" or FIRST_LABEL in line]
        if early:
            self._unread[:0] = taken[early[0] :]
            self._damaged("the epoch that starts here lacks some of its satellites", number)
        elif len(taken) < count:
            self.remarks.append("The file ends inside an epoch, which is left out.")
        return taken if len(taken) == count and not early else None

    def _flush(self) -> None:
        if self._records:
            values = self._layout.read([line for _, line in self._records])
            epochs = np.repeat(np.arange(len(self.times) - len(self._counts), len(self.times)), self._counts)
            self.batches.append((epochs, values))
            for row in np.flatnonzero(values.unreadable).tolist():
                number, line = self._records[row]
                self._damaged(f"cannot read the values of {line[:3]}: {line[3:51].strip()!r}", number)
        self._records, self._counts = [], []

    def _damaged(self, cause: str, number: int) -> None:
        self.damage.append(InputError(cause, self._path, number))
        if len(self.damage) > len(self.times) + 1000:
            raise self.damage[0]

    def _take(self, count: int) -> list[tuple[int, str]]:
        taken, self._unread = self._unread[:count], self._unread[count:]
        taken += islice(self._source, count - len(taken))
        return taken

    def _rest(self) -> Lines:
        while taken := self._take(1):
            yield taken[0]


def _meaning(entry: str) -> list[float | str]:
    """Converters differ in how they write one number or name."""
    return [float(each) if re.fullmatch(r"-?\d*\.\d+", each) else each.upper() for each in entry.split()]

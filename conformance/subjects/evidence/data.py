"""What a claim can carry in place of figures: a monitor or measurements, from which the suite works them out."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from conformance.catalogue.links import tests_of
from conformance.catalogue.records import Part, Record
from conformance.core.yaml_file import Document
from conformance.subjects.evidence.entries import file_in
from gbas_ref.analysis.correlation import Floats, Integers
from gbas_ref.errors import InputError
from gbas_ref.files.tables import NoHeader, Row, read_header, read_table
from gbas_ref.files.times import NS_PER_S, parse_time

KINDS = ("monitor", "gradient_monitor", "range_errors", "overbound", "flight_inspection", "bench")
MAX_ROWS = 10_000_000
MAX_MAGNITUDE = 1e12

_FILE_KEYS = ("file", "table", "trials")
_TIME_SPELLINGS = {"time_s": ["time", "utc", "time_utc"], "satellite": ["prn", "sv", "ranging_source_id"]}


def kinds_for(record: Record, part: Part) -> list[str]:
    """A record takes a kind where a test named after that kind is linked to it."""
    tests = [link.partition(":")[2] for link in tests_of(record)]
    # An amendment may keep the gradient clause's number and replace its rule.
    unsuited = {"gradient_monitor": "undetected_gradient_risk" not in part.figures, "bench": not part.figures}
    return [
        kind
        for kind in KINDS
        if not unsuited.get(kind) and any(f"{each}_".startswith(f"test_{kind}_") for each in tests)
    ]


@dataclass(frozen=True)
class Columns:
    """Numbers from a table, with the line of each row."""

    path: Path
    lines: Integers
    values: dict[str, Floats]

    def __getitem__(self, name: str) -> Floats:
        return self.values[name]

    def require(self, holds: Any, cause: str) -> None:
        if not np.all(holds):
            raise InputError(cause, self.path, int(self.lines[np.argmin(holds)]))

    def require_counts(self, events: str, trials: str) -> None:
        self.require((self[trials] >= 1) & (self[trials] % 1 == 0), f"{trials} must be a whole number above 0")
        possible = (self[events] >= 0) & (self[events] <= self[trials]) & (self[events] % 1 == 0)
        self.require(possible, f"{events} must be a whole number from 0 to the number of {trials}")


@dataclass(frozen=True)
class Data:
    kind: str
    entry: Document

    def __getitem__(self, key: str) -> Any:
        if key not in self.entry.data:
            raise self.entry.error(f"for this clause, {self.kind} needs {key}")
        return self.entry.data[key]

    def get(self, key: str, default: Any = None) -> Any:
        return self.entry.data.get(key, default)

    def members(self) -> list["Data"]:
        """The monitors that a monitor is made of, where it is several."""
        return [Data(self.kind, self.entry.at("monitors", index)) for index in range(len(self.get("monitors", ())))]

    def paths(self) -> list[Path]:
        """Every table that it rests on."""
        return [path for each in (self, *self.members()) if (path := each.path())]

    def path(self) -> Path | None:
        """Its table, where it has one."""
        return next((file_in(self.entry, key) for key in _FILE_KEYS if key in self.entry.data), None)

    def headings(self, *required: str) -> list[str]:
        """The names of its table's columns, or none if no header has those that are required."""
        try:
            return list(read_header(self._table(), required).columns)
        except NoHeader:
            return []

    def rows(self, required: Sequence[str], spellings: dict[str, list[str]] | None = None) -> Iterator[Row]:
        for number, row in enumerate(read_table(self._table(), required, spellings)):
            if number >= MAX_ROWS:
                raise row.error(f"more than the limit of {MAX_ROWS} rows")
            yield row

    def columns(self, names: Sequence[str], spellings: dict[str, list[str]] | None = None) -> Columns:
        lines, numbers = array("q"), array("d")
        for row in self.rows(names, spellings):
            lines.append(row.line)
            numbers.extend([row.number(name) for name in names])
        return self._columns(lines, numbers, names)

    def samples(self, names: Sequence[str]) -> tuple[Columns, list[str]]:
        """With `time_s`, and with `track`, which numbers each row's satellite in the list that is returned."""
        lines, numbers = array("q"), array("d")
        tracks: dict[str, int] = {}
        for row in self.rows([*names, "time_s"], _TIME_SPELLINGS):
            lines.append(row.line)
            track = tracks.setdefault(row.text("satellite").upper(), len(tracks))
            numbers.extend([*(row.number(name) for name in names), _time_s(row), track])
        return self._columns(lines, numbers, [*names, "time_s", "track"]), list(tracks)

    def _table(self) -> Path:
        path = self.path()
        assert path is not None
        return path

    def _columns(self, lines: "array[int]", numbers: "array[float]", names: Sequence[str]) -> Columns:
        if not lines:
            raise InputError("has no rows below its header", self._table())
        table = np.array(numbers).reshape(len(lines), len(names))
        columns = Columns(self._table(), np.array(lines), dict(zip(names, table.T, strict=True)))
        columns.require((np.abs(table) <= MAX_MAGNITUDE).all(axis=1), f"a number is beyond ±{MAX_MAGNITUDE:g}")
        return columns


def _time_s(row: Row) -> float:
    if ":" not in row.text("time_s"):
        return row.number("time_s")
    try:
        return parse_time(row.text("time_s")).gps_ns / NS_PER_S
    except InputError as error:
        raise row.error(error.cause) from None

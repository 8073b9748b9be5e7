"""GPS ephemerides from RINEX 2 and 3 navigation files, and which of them is in use when."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS, Floats, Integers
from gbas_ref.gnss.gps_time import WEEK_S, calendar_time_s, span_text
from gbas_ref.gnss.rinex_file import Lines, open_rinex

MAX_EPHEMERIDES = 20_000
NONE = -1

# Half the four-hour fit interval, and a little for receiver clocks that are not steered
VALID_FOR_S = 7201
# B-3.6.7.2.2.2: a station changes 2 to 3 minutes after new data arrives, and leads three frames with it.
CHANGE_DELAY_S = 120
CHANGE_TURN_S = 1.5

_RECORD_LINES, _WIDTH = 8, 19


class Ephemeris(NamedTuple):
    """The symbols of IS-GPS-200, in seconds, metres and radians, and in RINEX's order. Times are full GPS times."""

    prn: Any
    toc: Any
    af0: Any
    af1: Any
    af2: Any
    iode: Any
    crs: Any
    delta_n: Any
    m0: Any
    cuc: Any
    e: Any
    cus: Any
    sqrt_a: Any
    toe: Any
    cic: Any
    omega0: Any
    cis: Any
    i0: Any
    crc: Any
    omega: Any
    omega_dot: Any
    idot: Any
    l2_codes: Any
    week: Any
    l2_p_flag: Any
    accuracy: Any
    health: Any
    tgd: Any
    iodc: Any
    sent: Any


@dataclass(frozen=True, eq=False)
class Navigation:
    """Ephemerides in the order in which they were sent. Elsewhere, one is named by its index here."""

    ephemerides: tuple[Ephemeris, ...]

    @cached_property
    def _table(self) -> Floats:
        return np.array(self.ephemerides, dtype=float).T.copy()

    @property
    def span(self) -> str:
        times = [each.toe for each in self.ephemerides]
        return span_text(min(times) - VALID_FOR_S + 1, max(times) + VALID_FOR_S - 1)

    def take(self, indexes: Integers) -> Ephemeris:
        """Many ephemerides as one, whose fields are arrays."""
        return Ephemeris(*self._table[:, indexes])

    def in_use(self, time_s: Floats) -> Integers:
        """What a station uses for each PRN at these rising times; NONE if it has none, or the satellite is unhealthy.

        Satellites that get new data together change in turn, so that each can lead its three frames.
        """
        chosen = np.full((len(time_s), PRNS), NONE)
        numbered = list(enumerate(self.ephemerides))
        # A file gives the time when its receiver first saw the data, so before any, the earliest will do.
        for index, each in reversed(numbered):
            chosen[_between(time_s, each.toe - VALID_FOR_S, each.toe + VALID_FOR_S), each.prn - 1] = index
        for index, each in numbered:
            due_s = max(each.sent, each.toe - VALID_FOR_S) + CHANGE_DELAY_S
            change_s = due_s + ((each.prn - 1) * CHANGE_TURN_S - due_s) % (PRNS * CHANGE_TURN_S)
            chosen[_between(time_s, change_s, each.toe + VALID_FOR_S), each.prn - 1] = index
        healthy = np.array([each.health == 0 for each in self.ephemerides])
        return np.where(healthy[chosen], chosen, NONE)

    def with_iod(self, time_s: Floats, iod: Integers) -> Integers:
        """The healthy ephemeris that has each IOD (B-3.6.8.3.3.1). An IODE is not used again within six hours."""
        chosen = np.full(iod.shape, NONE)
        for index, each in enumerate(self.ephemerides):
            rows = _between(time_s, each.toe - 1.5 * VALID_FOR_S, each.toe + 1.5 * VALID_FOR_S)
            column = chosen[rows, each.prn - 1]
            column[iod[rows, each.prn - 1] == each.iode] = index if each.health == 0 else NONE
        return chosen


def _between(time_s: Floats, start_s: float, end_s: float) -> slice:
    return slice(*np.searchsorted(time_s, [start_s, end_s]))


def read_navigation(paths: Sequence[Path]) -> Navigation:
    found = [ephemeris for path in paths for ephemeris in _read(path)]
    first_sent: dict[tuple[float, ...], Ephemeris] = {}
    for each in sorted(found, key=lambda each: (each.sent, each.toe)):
        first_sent.setdefault((each.prn, each.toe, each.iode, each.health), each)
    return Navigation(tuple(first_sent.values()))


def _read(path: Path) -> list[Ephemeris]:
    found = []
    with open_rinex(path, "N") as (header, lines):
        indent = 3 if header.version == 2 else 4
        for number, record in _records(lines, indent):
            if header.version == 2 or record[0][0] == "G":
                try:
                    found.append(_ephemeris(record, indent))
                except (ValueError, OverflowError) as error:
                    raise InputError(f"cannot read the ephemeris that starts here: {error}", path, number) from None
            if len(found) > MAX_EPHEMERIDES:
                raise InputError(f"more than the limit of {MAX_EPHEMERIDES} GPS ephemerides", path, number)
    if not (usable := [each for each in found if _is_gps_orbit(each)]):
        raise InputError("holds no GPS ephemeris", path)
    return usable


def _records(lines: Lines, indent: int) -> Iterator[tuple[int, list[str]]]:
    start, record = 0, list[str]()
    for number, line in lines:
        if line[:indent].strip():
            if record:
                yield start, record
            start, record = number, [line]
        elif line.strip() and 0 < len(record) < _RECORD_LINES:
            record.append(line)
    if record:
        yield start, record


def _ephemeris(record: list[str], indent: int) -> Ephemeris:
    if len(record) < _RECORD_LINES:
        raise ValueError(f"it has {len(record)} of its {_RECORD_LINES} lines")
    fields = [line[indent + _WIDTH * place :][:_WIDTH] for line in record for place in range(4)]
    values = [float(field.upper().replace("D", "E").strip() or 0) for field in fields[1:29]]
    if not all(map(math.isfinite, values)):
        raise ValueError("a value is not a number")
    read = Ephemeris(int(record[0][:indent].lstrip("G")), calendar_time_s(fields[0]), *values)
    # Writers differ on the week number, so both times of week are placed by the clock's date.
    toe = _nearest(read.toe, read.toc)
    sent = _nearest(read.sent, toe)
    known = abs(read.sent) <= 2 * WEEK_S and -2 * VALID_FOR_S <= sent - toe <= VALID_FOR_S
    return read._replace(toe=toe, sent=sent if known else toe - VALID_FOR_S)


def _nearest(time_of_week_s: float, near_s: float) -> float:
    return near_s + (time_of_week_s - near_s + WEEK_S / 2) % WEEK_S - WEEK_S / 2


def _is_gps_orbit(each: Ephemeris) -> bool:
    """Merged files hold the odd record of zeros or of noise."""
    bounded = max(map(abs, each[2:13] + each[14:22])) < 1e4 and max(abs(each.af0), abs(each.tgd)) < 1e-2
    return bool(bounded and 1 <= each.prn <= PRNS and 0 <= each.e < 0.05 and 5000 < each.sqrt_a < 5300)

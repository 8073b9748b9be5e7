"""The records of one RINEX navigation file, of version 2, 3 or 4."""

import math
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from gbas_ref.errors import InputError
from gbas_ref.gnss.ephemeris import VALID_FOR_S, WORST_URA_M, Ephemeris
from gbas_ref.gnss.gps_time import WEEK_S, calendar_time_s, from_utc_s
from gbas_ref.gnss.rinex_file import FIRST_LABEL, Header, Lines, has_label, open_rinex, read_header
from gbas_ref.gnss.satellites import COLUMN_OF_NAME, LETTERS
from gbas_ref.gnss.state_vectors import GLONASS_CHANNELS, SBAS_IOD, SBAS_VALID_FOR_S, StateVector, glonass_iod
from gbas_ref.ranging_sources import Constellation

_WIDTH, _MOST_LINES, _MOST_NAMED = 19, 8, 5
_LETTER_OF_VERSION_2_TYPE = {"N": "G", "G": "R", "H": "S"}
# RINEX 4 names each record's message. These are the ones on L1 C/A.
_L1_MESSAGES = ("LNAV", "FDMA", "SBAS")
_RANGING_OFF, _HEALTH_UNKNOWN, _URA_15 = 1, 16, 32
_GLONASS_SENT_BEFORE_S = 900


@dataclass
class NavigationFile:
    path: Path
    ephemerides: list[Ephemeris] = field(default_factory=list)
    state_vectors: list[StateVector] = field(default_factory=list)
    ionosphere: tuple[float, ...] = ()
    damage: list[InputError] = field(default_factory=list)

    @property
    def remarks(self) -> Iterator[str]:
        yield from (f"{each}. It is left out." for each in self.damage[:_MOST_NAMED])
        if (more := len(self.damage) - _MOST_NAMED) > 0:
            yield f"{self.path}: {more} more records cannot be used, and are left out."
        if not (self.ephemerides or self.state_vectors):
            yield f"{self.path}: holds no ephemeris of the constellations in use."


class _Record(NamedTuple):
    """`heading` is the words of the line that RINEX 4 puts before it."""

    number: int
    header: Header
    heading: list[str]
    lines: list[str]

    @property
    def indent(self) -> int:
        return 3 if self.header.version == 2 else 4

    @property
    def name(self) -> str:
        first = self.lines[0]
        letter = _LETTER_OF_VERSION_2_TYPE.get(self.header.file_type, "?") if self.header.version == 2 else ""
        return (letter + first[: self.indent - 1]).replace(" ", "0")

    def values(self, count: int) -> tuple[float, list[float]]:
        """The record's time, and so many numbers after it. A blank is zero."""
        if len(self.lines) <= count // 4:
            raise ValueError(f"it has {len(self.lines)} of its {count // 4 + 1} lines")
        fields = [line[self.indent + _WIDTH * place :][:_WIDTH] for line in self.lines for place in range(4)]
        if any(each.strip() and len(each) < _WIDTH - 1 for each in fields[1 : count + 1]):
            raise ValueError("it is cut short")
        return calendar_time_s(fields[0]), [_number(each) for each in fields[1 : count + 1]]


def read_records(path: Path, systems: Collection[Constellation], most: int) -> NavigationFile:
    letters = {LETTERS[each] for each in systems}
    with open_rinex(path, "N") as (header, lines):
        file = NavigationFile(path, ionosphere=_header_ionosphere(header))
        for record in _records(header, lines, path):
            if record.heading[:1] == ["ION"] and record.heading[1:2] and record.heading[1][0] == "G":
                with suppress(ValueError, OverflowError):
                    file.ionosphere = file.ionosphere or _plausible_ionosphere(record.values(8)[1])
            elif record.name[0] in letters and record.name in COLUMN_OF_NAME and _is_l1_ephemeris(record.heading):
                _add(file, record)
            if max(len(file.ephemerides), len(file.state_vectors), len(file.damage)) > most:
                raise InputError(f"more than the limit of {most} ephemerides", path, record.number)
    return file


def _is_l1_ephemeris(heading: list[str]) -> bool:
    return not heading or (heading[0] == "EPH" and heading[-1] in _L1_MESSAGES)


def _add(file: NavigationFile, record: _Record) -> None:
    try:
        if record.name[0] == "G":
            file.ephemerides.append(_ephemeris(record))
        else:
            file.state_vectors.append(_state_vector(record))
    except (ValueError, OverflowError) as error:
        cause = f"cannot read the ephemeris of {record.name} that starts here: {error}"
        file.damage.append(InputError(cause, file.path, record.number))


def _records(header: Header, lines: Lines, path: Path) -> Iterator[_Record]:
    record = _Record(0, header, [], [])
    for number, line in lines:
        if has_label(line, FIRST_LABEL):
            header = read_header(number, line, lines, "N", path)
            following = _Record(number, header, [], [])
        elif line[:1] == ">":
            following = _Record(number, header, line[1:].split(), [])
        elif line[: record.indent].strip() and (record.lines or not record.heading):
            following = _Record(number, header, [], [line])
        else:
            if line.strip() and (record.lines or record.heading) and len(record.lines) < _MOST_LINES:
                record.lines.append(line)
            continue
        if record.lines:
            yield record
        record = following
    if record.lines:
        yield record


def _ephemeris(record: _Record) -> Ephemeris:
    toc, values = record.values(28)
    read = Ephemeris(int(record.name[1:]), toc, *values)
    bounded = max(map(abs, read[2:13] + read[14:22])) < 1e4 and max(abs(read.af0), abs(read.tgd)) < 1e-2
    if not (bounded and 0 <= read.e < 0.05 and 5000 < read.sqrt_a < 5300):
        raise ValueError("its values are not those of a GPS orbit")
    # Writers differ on the week number, so both times of week are placed by the clock's date.
    toe = _nearest(read.toe, read.toc)
    sent = _nearest(read.sent, toe)
    known = abs(read.sent) <= 2 * WEEK_S and -2 * VALID_FOR_S <= sent - toe <= VALID_FOR_S
    return read._replace(toe=toe, sent=sent if known else toe - VALID_FOR_S)


def _state_vector(record: _Record) -> StateVector:
    time_s, (clock_s, clock_rate, sent_of_week_s, *values) = record.values(14)
    position_m, velocity_m_s, acceleration_m_s2 = (
        (1e3 * values[n], 1e3 * values[n + 4], 1e3 * values[n + 8]) for n in range(3)
    )
    orbit = (clock_s, clock_rate, position_m, velocity_m_s, acceleration_m_s2)
    column, health = COLUMN_OF_NAME[record.name], round(values[3])
    in_orbit = 2e7 < math.hypot(*position_m) < 5e7 and math.hypot(*velocity_m_s) < 5e3
    plausible = in_orbit and math.hypot(*acceleration_m_s2) < 1 and abs(clock_s) < 1e-2 and abs(clock_rate) < 1e-6
    if record.name[0] == "R":
        # Some writers give a negative channel as an unsigned octet.
        channel = (round(values[7]) + 128) % 256 - 128
        if not plausible or channel not in GLONASS_CHANNELS:
            raise ValueError("its values are not those of a GLONASS orbit")
        toe = from_utc_s(time_s)
        return StateVector(column, toe, toe - _GLONASS_SENT_BEFORE_S, *orbit, glonass_iod(time_s), not health, channel)
    # A satellite that offers no ranging often sends zeros for its orbit.
    ranging = not health & _URA_15 and health & (_RANGING_OFF | _HEALTH_UNKNOWN) != _RANGING_OFF
    sent = _nearest(sent_of_week_s, time_s)
    sent = sent if abs(sent - time_s) < SBAS_VALID_FOR_S else time_s
    return StateVector(column, time_s, sent, *orbit, SBAS_IOD, plausible and ranging and values[7] <= WORST_URA_M)


def _header_ionosphere(header: Header) -> tuple[float, ...]:
    lines = [line[2:] for label in ("ION ALPHA", "ION BETA") for line in header.values(label)[:1]]
    lines = lines or [line[5:] for line in sorted(header.values("IONOSPHERIC CORR")) if line[:4] in ("GPSA", "GPSB")]
    try:
        return _plausible_ionosphere(
            [_number(line[12 * n :][:12]) for line in lines[:1] + lines[-1:] for n in range(4)]
        )
    except ValueError:
        return ()


def _plausible_ionosphere(values: list[float]) -> tuple[float, ...]:
    return tuple(values) if values and max(map(abs, values[:4])) < 1e-5 and 1 < max(map(abs, values[4:])) < 1e7 else ()


def _number(text: str) -> float:
    if not math.isfinite(value := float(text.upper().replace("D", "E").strip() or 0)):
        raise ValueError("a value is not a number")
    return value


def _nearest(time_of_week_s: float, near_s: float) -> float:
    return near_s + (time_of_week_s - near_s + WEEK_S / 2) % WEEK_S - WEEK_S / 2

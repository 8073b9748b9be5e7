"""RTKLIB's position files, with ECEF or geodetic coordinates."""

import math
import re
from itertools import islice
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.lines import read_lines
from gbas_ref.files.times import NS_PER_S, parse_time
from gbas_ref.gnss.gps_time import WEEK_S

_FIXED, _PPP = 1, 6
_ZONES = {"GPST": " GPS", "UTC": "Z", "JST": "+09:00"}
_COLUMNS = re.compile(r"%\s*(GPST|UTC|JST)[\s,;]+(\S+)")
_FIRST_COLUMN = re.compile(r"(\d{4}/\d\d/\d\d [\d:.]+|\d{3,4} +\d+\.\d+)\s+-?\d+\.\d+\s")


def is_position_file(path: Path) -> bool:
    lines = [line for _, line in islice(read_lines(path), 100) if line.strip()]
    return any(map(_COLUMNS.match, lines)) or bool(lines and _FIRST_COLUMN.match(lines[0]))


def read_position_file(path: Path) -> tuple[list[tuple[float, ...]], bool, bool, tuple[str, ...]]:
    """Rows of line, time and three coordinates; whether those are ECEF; whether they are precise; and remarks."""
    scale, sexagesimal, rows = "GPST", False, []
    for number, line in read_lines(path):
        try:
            if line.startswith("%"):
                if ("baseline" in line and _COLUMNS.match(line)) or re.search("height=(Tokyo|WGS84/geodetic)", line):
                    raise InputError("write the solution as ECEF, or as WGS84 with ellipsoidal heights")
                if columns := _COLUMNS.match(line):
                    scale, sexagesimal = columns[1], columns[2].startswith("latitude(d'")
            elif line.strip():
                rows.append((number, *_row(line, scale, sexagesimal)))
        except (ValueError, IndexError, OverflowError) as error:
            cause = error.cause if isinstance(error, InputError) else "not a line of an RTKLIB solution"
            raise InputError(cause, path, number) from None
    is_ecef = bool(rows) and max(map(abs, rows[0][2:5])) > 1e6
    precise = [row[:5] for row in rows if row[5] in (_FIXED, _PPP)]
    if not precise:
        return [row[:5] for row in rows], is_ecef, False, ()
    left_out = len(rows) - len(precise)
    remarks = (f"{left_out} rows of the truth are neither fixed nor PPP, and are left out.",) if left_out else ()
    return precise, is_ecef, True, remarks


def _row(line: str, scale: str, sexagesimal: bool) -> tuple[float, ...]:
    day, clock, *fields = line.replace(",", " ").replace(";", " ").split()
    if "/" in day:
        time_s = parse_time(f"{day} {clock}{_ZONES[scale]}").gps_ns / NS_PER_S
    elif scale == "GPST":
        time_s = int(day) * WEEK_S + float(clock)
    else:
        raise InputError("times as week and seconds must be GPST")
    values = [float(field) for field in fields[: 8 if sexagesimal else 4]]
    if sexagesimal:
        values = [_degrees(*values[0:3]), _degrees(*values[3:6]), *values[6:]]
    if len(values) != 4 or not math.isfinite(time_s + sum(values)):
        raise ValueError(line)
    return time_s, *values


def _degrees(degrees: float = math.nan, minutes: float = math.nan, seconds: float = math.nan) -> float:
    return math.copysign(abs(degrees) + minutes / 60 + seconds / 3600, degrees)

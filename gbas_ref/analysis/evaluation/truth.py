"""Where the rover really was: a point, or a trajectory from CSV or from an RTKLIB position file."""

import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from gbas_ref.analysis.evaluation.rtklib_positions import is_position_file, read_position_file
from gbas_ref.errors import InputError
from gbas_ref.files.lines import read_lines
from gbas_ref.files.tables import NoHeader, Row, parse_number, read_header, read_table
from gbas_ref.files.times import NS_PER_S, parse_time
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.gps_time import WEEK_S
from gbas_ref.gnss.positions import ecef_m, geodetic

MAX_LINES = 2_000_000
MOST_INTERPOLATED_S = 2.0
SAME_INSTANT_S = 0.02
LOWEST_HEIGHT_M, HIGHEST_HEIGHT_M = -1000, 30_000

_TIMES: tuple[list[str], ...] = (["gps_week", "gps_seconds"], ["gps_time"], ["time"], [])
_ECEF, _GEODETIC = ["x_m", "y_m", "z_m"], ["latitude_deg", "longitude_deg", "height_m"]
_NO_VALUE = ("", "nan", "n/a", "na")
_SPELLINGS = {
    "time": ("utc", "time_utc", "utc_time", "timestamp", "datetime", "date_time"),
    "gps_time": ("gpst", "time_gps", "time_gpst"),
    "gps_week": ("week",),
    "gps_seconds": ("gps_seconds_of_week", "seconds_of_week", "sow", "tow", "tow_s", "gps_tow", "gps_sow"),
    **{f"{axis}_m": (axis, f"ecef_{axis}", f"ecef_{axis}_m", f"{axis}_ecef", f"{axis}_ecef_m") for axis in "xyz"},
    "latitude_deg": ("latitude", "lat", "lat_deg"),
    "longitude_deg": ("longitude", "lon", "long", "lon_deg"),
    "height_m": ("height", "h", "h_m", "ellipsoidal_height", "ellipsoidal_height_m", "ellipsoid_height_m"),
}


@dataclass(frozen=True, eq=False)
class Truth:
    """A point has one position, and holds at all times. A truth that is not `precise` is no better than GBAS."""

    time_s: Floats
    position_m: Floats
    precise: bool = True
    remarks: tuple[str, ...] = ()

    def at(self, time_s: Floats) -> Floats:
        """Linear between rows that are close enough together, and NaN elsewhere."""
        if len(self.position_m) == 1:
            return np.tile(self.position_m, (len(time_s), 1))
        after = np.clip(np.searchsorted(self.time_s, time_s), 1, len(self.time_s) - 1)
        since_s, until_s = time_s - self.time_s[after - 1], self.time_s[after] - time_s
        between = (since_s >= 0) & (until_s >= 0) & (since_s + until_s <= MOST_INTERPOLATED_S + SAME_INSTANT_S)
        known = between | (np.minimum(abs(since_s), abs(until_s)) <= SAME_INSTANT_S)
        share = np.where(known, since_s / (since_s + until_s), np.nan)[:, None]
        position_m: Floats = (1 - share) * self.position_m[after - 1] + share * self.position_m[after]
        return position_m


def parse_position(text: str) -> Floats:
    """ECEF metres, as X,Y,Z."""
    parts = re.split(r"\s*;\s*" if ";" in text else r"\s*,\s*|\s+", text.strip(" \t()[]"))
    if len(parts) != 3:
        raise InputError(f"{text[:80]!r} is not a position; write ECEF metres as X,Y,Z")
    position_m = np.array([parse_number(part, decimal_comma=True) for part in parts])
    if not _near_the_ground(position_m):
        raise InputError(f"{text!r} is not near the Earth's surface; write ECEF metres as X,Y,Z")
    return position_m


def read_truth(text: str) -> Truth:
    """From X,Y,Z or a file's name."""
    if re.fullmatch(r"[-+−\d\s.,;eE()\[\]]+", text) and re.search(r"[,;\s]", text):
        return Truth(np.zeros(1), parse_position(text)[None])
    path = Path(text)
    if next(islice(read_lines(path), MAX_LINES, None), None):
        raise InputError(f"more than the limit of {MAX_LINES} lines", path)
    rows, is_ecef, precise, remarks = read_position_file(path) if is_position_file(path) else (*_csv(path), True, ())
    if not rows:
        raise InputError("holds no position", path)
    lines, time_s, *values = np.array(rows).T
    if not is_ecef and (wrong := np.abs(values[0]) > 90).any():
        raise InputError("the latitude is not between -90 and 90 degrees", path, int(lines[wrong][0]))
    position_m = np.column_stack(values) if is_ecef else ecef_m(*values)
    if (wrong := ~_near_the_ground(position_m)).any():
        raise InputError("the position is not near the Earth's surface", path, int(lines[wrong][0]))
    unique_s, first, of_row = np.unique(time_s, return_index=True, return_inverse=True)
    if (wrong := np.abs(position_m - position_m[first][of_row]).max(axis=1) > 0.01).any():
        raise InputError("another row gives a different position for the same time", path, int(lines[wrong][0]))
    return Truth(unique_s, position_m[first], precise, remarks)


def _near_the_ground(position_m: Floats) -> np.ndarray:
    height_m = geodetic(np.clip(position_m, -1e8, 1e8))[2]
    return np.asarray((height_m >= LOWEST_HEIGHT_M) & (height_m <= HIGHEST_HEIGHT_M))


def _csv(path: Path) -> tuple[list[tuple[float, ...]], bool]:
    for times in _TIMES:
        for columns in (_ECEF, _GEODETIC):
            try:
                read_header(path, [*times, *columns], _SPELLINGS)
            except NoHeader:
                continue
            table = read_table(path, [*times, *columns], _SPELLINGS)
            table = (row for row in table if not all(row.text(each).lower() in _NO_VALUE for each in columns))
            rows = [(row.line, _time_s(row, times), *map(row.number, columns)) for row in table]
            if times or len(rows) < 2:
                return rows, columns is _ECEF
    raise InputError(
        "a trajectory needs the columns time (UTC), or gps_time, or gps_week and gps_seconds; "
        f"and {', '.join(_ECEF)}, or {', '.join(_GEODETIC)}",
        path,
    )


def _time_s(row: Row, times: list[str]) -> float:
    if len(times) != 1:
        return row.number(times[0]) * WEEK_S + row.number(times[1]) if times else 0.0
    text = row.text(times[0])
    if ":" in text[:3]:
        text = f"{row.text('date')} {text}"
    try:
        return parse_time(text, "gps" if times == ["gps_time"] else "utc").gps_ns / NS_PER_S
    except InputError as error:
        raise row.error(error.cause) from None

"""A receiver's log of one trial. Each row becomes an epoch as the operation `airborne_scenario` reports it."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from conformance.core.protocol import Json
from gbas_ref.errors import InputError
from gbas_ref.files.tables import NoHeader, Row, column_name, parse_number, read_header, read_table
from gbas_ref.files.times import NS_PER_S, has_zone, parse_time
from gbas_ref.gnss.gps_time import WEEK_S
from gbas_ref.gnss.positions import ecef_m
from gbas_ref.gnss.satellites import COLUMN_OF_NAME, SOURCE_ID_OF_COLUMN

MAX_ROWS = 500_000

_TIMES = ("gps_time", "time_of_week_s", "time")
_ECEF, _GEODETIC = ("x_m", "y_m", "z_m"), ("latitude_deg", "longitude_deg", "height_m")
_NUMBERS = ("vpl_m", "lpl_m", "hpl_m", "heb_m", "d_v_m", "d_l_m", "lateral_deviation_m", "vertical_deviation_m")
_SPELLINGS = {
    "time": ("utc", "time_utc", "utc_time", "timestamp", "datetime"),
    "gps_time": ("time_gps", "gpst"),
    "time_of_week_s": ("tow", "tow_s", "gps_tow", "time_of_week", "seconds_of_week"),
    "week": ("gps_week",),
    "service_type": ("service", "active_service_type", "gast"),
    "guidance": (),
    "alerts": ("alert",),
    "sources": ("satellites",),
    "sigma_receiver_m": ("sigma_receiver",),
    "latitude_deg": ("latitude", "lat", "lat_deg"),
    "longitude_deg": ("longitude", "lon", "lon_deg"),
    "height_m": ("height", "ellipsoid_height_m"),
    **{name: (name[0], f"ecef_{name}", f"ecef_{name[0]}") for name in _ECEF},
    **{name: (name.removesuffix("_m"),) for name in _NUMBERS},
}
_METRES_PER_UNIT = dict.fromkeys((*_ECEF, *_NUMBERS, "height_m", "sigma_receiver_m"), 1.0) | dict.fromkeys(
    _GEODETIC[:2], 111_320.0
)
_NOTHING = ("", "none", "null", "nan", "n_a", "na")
_NO = (*_NOTHING, "0", "no", "false")
_NO_ALERT = (*_NO, "ok", "nil", "clear", "normal", "nominal", "no_alert", "no_alerts")
_ZERO = re.compile(r"(0[xb])?0+([.,]0*)?", re.IGNORECASE)
_DIGITS = re.compile(r"(?=[.,]?\d)\d*(?:[.,](\d+))?(?:[eE]([+-]?\d{1,3}))?")
_GUIDANCE = {
    **dict.fromkeys(("full", "1", "1_0", "yes", "true", "valid"), "full"),
    "lateral": "lateral",
    **dict.fromkeys(("none", "0", "0_0", "no", "false", "invalid"), "none"),
}
_SERVICE_TYPES: dict[str, str | None] = {
    **{spelling: letter.upper() for letter in "abcd" for spelling in (letter, f"gast_{letter}", f"gast{letter}")},
    **dict.fromkeys(("positioning", "pos"), "positioning"),
    **dict.fromkeys(_NO),
}


@dataclass(frozen=True)
class ReceiverLog:
    """`times_s` are GPS times, in order. `steps_m` has, by a report's key, the worth of the last digit written."""

    path: Path
    times_s: list[float]
    reports: list[Json]
    steps_m: Mapping[str, float]


def read_receiver_log(path: Path, near_s: float) -> ReceiverLog:
    """A time of the week with no week is taken as the one nearest to `near_s`."""
    rows: dict[float, Json] = {}
    decimals: dict[str, set[int]] = {name: set() for name in _METRES_PER_UNIT}
    required = _required_columns(path)
    for row in read_table(path, required, _SPELLINGS):
        time_s, report = _cell(row, required[0], partial(_time_s, row, required[0], near_s)), _report(row)
        if rows.setdefault(time_s, report) != report:
            raise row.error("an earlier row has the same time and other values; give the times with their fractions")
        for name in _METRES_PER_UNIT.keys() & row.header.columns.keys():
            decimals[name].update(_decimals(row.text(name)) if report["guidance"] != "none" else ())
        if len(rows) > MAX_ROWS:
            raise row.error(f"more than the limit of {MAX_ROWS} rows")
    if not rows:
        raise InputError("has a header and no rows", path)
    steps_m = {name: _METRES_PER_UNIT[name] * 10.0 ** -max(max(each), -9) for name, each in decimals.items() if each}
    coordinates = _ECEF if steps_m.keys() >= set(_ECEF) else _GEODETIC
    steps_m["position_m"] = math.hypot(*(steps_m.get(each, 0) for each in coordinates))
    return ReceiverLog(path, sorted(rows), [rows[each] for each in sorted(rows)], steps_m)


def _decimals(text: str) -> list[int]:
    """Of each number in the cell. A spreadsheet's 6.37814E+06 has -1."""
    return [len(fraction) - int(exponent or 0) for fraction, exponent in _DIGITS.findall(text)]


def _required_columns(path: Path) -> list[str]:
    header = read_header(path, ["service_type", "guidance"], _SPELLINGS)
    time = next((each for each in _TIMES if each in header.columns), None)
    if time is None:
        raise NoHeader(f"no column gives the time; name one of them {', '.join(_TIMES)}", path, header.line)
    for names in (_ECEF, _GEODETIC):
        if 0 < len(lacking := [each for each in names if each not in header.columns]) < len(names) - 1:
            raise NoHeader(f"the position has no column {lacking[0]}", path, header.line)
    return [time, "service_type", "guidance"]


def _time_s(row: Row, column: str, near_s: float, text: str) -> float:
    if column == "time_of_week_s":
        of_week_s = parse_number(text, decimal_comma=True)
        if not 0 <= of_week_s <= WEEK_S:
            raise InputError(f"{text} is not a number of seconds in a week")
        # Many receivers count the weeks modulo 1024.
        week_s, period_s = (row.number("week") * WEEK_S, 1024 * WEEK_S) if row.text("week") else (0, WEEK_S)
        return week_s + of_week_s + round((near_s - week_s - of_week_s) / period_s) * period_s
    has_position = any(all(each in row.header.columns for each in names) for names in (_ECEF, _GEODETIC))
    time_s = parse_time(text, "utc" if column == "time" else "gps").gps_ns / NS_PER_S
    if column == "time" and not (has_zone(text) or has_position):
        raise InputError("nothing shows whether this is UTC or GPS time; end it with Z, or name the column gps_time")
    return time_s


def _report(row: Row) -> Json:
    guidance = _cell(row, "guidance", _one_of(_GUIDANCE, "full, lateral or none"))
    alert = row.text("alerts")
    is_quiet = column_name(alert) in _NO_ALERT if re.search(r"\w", alert) else not alert.strip("-–—[]{}()'\" ")
    report = {
        "service_type": _cell(row, "service_type", _one_of(_SERVICE_TYPES, "A, B, C, D, positioning or empty")),
        "guidance": guidance,
        "alerts": ([] if is_quiet or _ZERO.fullmatch(alert) else [alert]) if "alerts" in row.header.columns else None,
    }
    if guidance == "none":
        return report
    if report["service_type"] is None:
        raise row.error("service_type: a row that gives guidance needs the active service type")
    report |= {name: row.number(name) for name in _NUMBERS if _has(row, name)}
    if all(_has(row, each) for each in _ECEF):
        report["position_m"] = [_coordinate(row, each) for each in _ECEF]
    elif all(_has(row, each) for each in _GEODETIC):
        report["position_m"] = ecef_m(*(_coordinate(row, each) for each in _GEODETIC)).tolist()
    if _has(row, "sources"):
        report["sources"] = _cell(row, "sources", _source_ids)
    if _has(row, "sigma_receiver_m"):
        report["sigma_receiver_m"] = _cell(row, "sigma_receiver_m", _sigmas_m)
    return report


def _has(row: Row, column: str) -> bool:
    return column_name(row.text(column)) not in _NOTHING


def _coordinate(row: Row, column: str) -> float:
    if abs(value := row.number(column)) > {"latitude_deg": 90, "longitude_deg": 360}.get(column, 1e12):
        raise row.error(f"{column}: {value:g} is out of range")
    return value


def _cell(row: Row, column: str, parse: Callable[..., Any]) -> Any:
    try:
        return parse(row.text(column))
    except InputError as error:
        raise row.error(f"{column}: {error.cause}") from None


def _one_of(meanings: Mapping[str, str | None], choices: str) -> Callable[[str], str | None]:
    def meaning(text: str) -> str | None:
        if (spelling := column_name(text)) not in meanings:
            raise InputError(f"{text[:40]!r} should be {choices}")
        return meanings[spelling]

    return meaning


def _source_ids(text: str) -> list[int]:
    ids = list(map(_source_id, re.findall(r"[^\s,;|\[\]]+", text)))
    if len(set(ids)) < len(ids):
        raise InputError("a source is listed twice")
    return ids


def _source_id(text: str) -> int:
    """A ranging source ID, or a satellite's name in RINEX."""
    if re.fullmatch(r"[0-9]{1,3}", text):
        return int(text)
    if (name := text[0].upper() + text[1:].zfill(2)) not in COLUMN_OF_NAME:
        raise InputError(f"{text[:20]!r} is neither a ranging source ID nor a name such as G07")
    return int(SOURCE_ID_OF_COLUMN[COLUMN_OF_NAME[name]])


def _sigmas_m(text: str) -> list[float]:
    """Commas part the numbers only where points are their decimal marks."""
    cells = re.findall(r"[^\s,;|\[\]]+" if "." in text else r"[^\s;|\[\]]+", text)
    sigmas_m = [parse_number(each, decimal_comma=True) for each in cells]
    if not all(0 <= each < 1e6 for each in sigmas_m):
        raise InputError("a sigma is negative, or too large to be in metres")
    return sigmas_m

"""A power meter's readings of a station's transmitter."""

from pathlib import Path
from typing import NamedTuple

from gbas_ref.errors import InputError
from gbas_ref.files.tables import NoHeader, read_header, read_table
from gbas_ref.files.times import NS_PER_S, parse_time

MAX_READINGS = 1_000_000

_SPELLINGS = {
    "time": ("utc", "time_utc", "utc_time", "timestamp", "datetime"),
    "gps_time": ("time_gps", "gpst"),
    "power_db": ("power_dbm", "power_dbw", "level_db", "level_dbm"),
}


class Reading(NamedTuple):
    """At a GPS time, and in dB over any one level."""

    time_s: float
    power_db: float


def read_power_log(path: Path) -> list[Reading]:
    """A meter that finds no signal may write no power, or minus infinity."""
    readings, column = list[Reading](), _time_column(path)
    for row in read_table(path, [column, "power_db"], _SPELLINGS):
        try:
            gps_ns, _ = parse_time(row.text(column), "utc" if column == "time" else "gps")
        except InputError as error:
            raise row.error(error.cause) from None
        if row.text("power_db").lower() not in ("", "-inf", "-infinity"):
            readings.append(Reading(gps_ns / NS_PER_S, row.number("power_db")))
        if len(readings) > MAX_READINGS:
            raise InputError(f"has more than the limit of {MAX_READINGS:,} readings", path)
    if not readings:
        raise InputError("holds no readings", path)
    return sorted(readings)


def _time_column(path: Path) -> str:
    try:
        read_header(path, ["gps_time", "power_db"], _SPELLINGS)
    except NoHeader:
        return "time"
    return "gps_time"

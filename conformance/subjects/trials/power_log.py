"""A power meter's readings of a station's transmitter."""

from pathlib import Path
from typing import NamedTuple

from gbas_ref.errors import InputError
from gbas_ref.files.tables import read_table
from gbas_ref.files.times import NS_PER_S, parse_time

_SPELLINGS = {
    "time": ("utc", "time_utc", "timestamp"),
    "power_db": ("power_dbm", "power_dbw", "level_db", "level_dbm"),
}


class Reading(NamedTuple):
    """At a GPS time, and in dB over any one level."""

    time_s: float
    power_db: float


def read_power_log(path: Path) -> list[Reading]:
    readings = []
    for row in read_table(path, list(_SPELLINGS), _SPELLINGS):
        try:
            gps_ns, _ = parse_time(row.text("time"))
        except InputError as error:
            raise row.error(error.cause) from None
        readings.append(Reading(gps_ns / NS_PER_S, row.number("power_db")))
    if not readings:
        raise InputError("holds no readings", path)
    return sorted(readings)

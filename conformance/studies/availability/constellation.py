"""The satellites of a study file: their orbits, their failures, and the day."""

import math
import re
from dataclasses import replace
from pathlib import Path

from conformance.core.yaml_file import Document, as_written
from conformance.studies.input_file import entries, placed_at
from gbas_ref.analysis.almanacs import read_almanac
from gbas_ref.analysis.constellations import standard_constellation
from gbas_ref.analysis.study import DAY_S, Outage, Satellites
from gbas_ref.files.times import NS_PER_S, format_utc, parse_time

STALE_ALMANAC_DAYS = 30

_CLOCK = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?\s*(?:z|utc)?", re.IGNORECASE)


def read_satellites(file: Document, default: Satellites, almanac_file: Path | None) -> tuple[Satellites, list[str]]:
    """With sentences that say where they come from."""
    data = file.data.get("constellation", {})
    start_s = _start_gps_s(file)
    unhealthy: list[int] = []
    if almanac_file:
        almanac = read_almanac(almanac_file)
        orbits, unhealthy = almanac.orbits(start_s), almanac.unhealthy
        since = "its own time" if start_s is None else format_utc(start_s * NS_PER_S, 0)
        notes = [f"The {len(orbits)} healthy satellites of {almanac_file.name}, from {since}."]
        if unhealthy:
            notes.append(f"Left out as unhealthy: PRN {', '.join(map(str, unhealthy))}.")
    else:
        orbits = standard_constellation(int(data["slots"])) if "slots" in data else default.orbits
        notes = [f"The standard {len(orbits)}-slot constellation, from its own epoch; it is the sky of no real day."]
        if len(orbits) == 27:
            notes.append("The places of the three expanded pairs of slots are unconfirmed.")

    probabilities = tuple(map(float, data.get("state_probabilities", default.state_probabilities)))
    if not math.isclose(sum(probabilities), 1, abs_tol=1e-9):
        cause = f"the state probabilities add up to {sum(probabilities):.10g}, not 1"
        raise file.error(cause, ["constellation", "state_probabilities"])
    known = {*unhealthy, *(orbit.prn for orbit in orbits)}
    outages = tuple(_outage(entry, start_s, known) for entry in entries(file, "constellation", "outages"))
    longitudes = tuple(data.get("geostationary_longitudes_deg", ()))
    changes = {"state_probabilities": probabilities, "outages": outages, "geostationary_longitudes_deg": longitudes}
    return replace(default, orbits=orbits, **changes), notes


def staleness_warning(satellites: Satellites) -> list[str]:
    days = max(abs(orbit.reference_s) for orbit in satellites.orbits) / DAY_S
    if days <= STALE_ALMANAC_DAYS:
        return []
    return [f"Warning: the almanac is {days:.0f} days from the study's day, so it does not give that day's sky."]


def _start_gps_s(file: Document) -> int | None:
    if "day" not in file.data:
        return None
    with placed_at(file, ["day"]):
        return parse_time(f"{as_written(file.data['day'])} 00:00").gps_ns // NS_PER_S


def _outage(entry: Document, start_gps_s: int | None, prns: set[int]) -> Outage:
    if start_gps_s is None:
        raise entry.error("outages are in UTC, so the study needs its `day`")
    if entry.data["prn"] not in prns:
        raise entry.error(f"the constellation has no PRN {entry.data['prn']}", ["prn"])
    start_s, end_s = (_seconds_into_day(entry.at(key), start_gps_s) for key in ("from", "to"))
    if end_s <= start_s:
        raise entry.error("the outage must end after it starts; give dates for one that crosses midnight", ["to"])
    return Outage(int(entry.data["prn"]), start_s, end_s)


def _seconds_into_day(time: Document, start_gps_s: int) -> float:
    text = as_written(time.data).strip()
    if clock := _CLOCK.fullmatch(text):
        seconds = int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
        if seconds > DAY_S:
            raise time.error(f"{text} is not a time of day")
        return seconds
    with placed_at(time):
        return parse_time(text).gps_ns / NS_PER_S - start_gps_s

"""The bursts of a recording file, whose format is told from its content."""

import json
from collections.abc import Iterator
from itertools import dropwhile
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.lines import OnDamage, read_head, read_lines, refuse
from gbas_ref.files.tables import Header, NoHeader, Row, column_name, read_header, read_table, rows_of
from gbas_ref.files.text import detect_encoding
from gbas_ref.files.times import Scale
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.cells import parse_burst
from gbas_ref.recordings.plain import read_plain
from gbas_ref.recordings.raw import holds_blocks, read_raw
from gbas_ref.recordings.weeks import WeekTimes
from gbas_ref.vdb.bits import mirror_octets

MAX_DAMAGED_LINES_AT_START = 10_000

_SPELLINGS = {
    "time": ("utc", "time_utc", "utc_time", "timestamp", "time_stamp", "timestamp_utc", "datetime", "date_time"),
    "gps_time": ("time_gps", "gpst"),
    "gps_week": ("week",),
    "gps_seconds": ("gps_seconds_of_week", "seconds_of_week", "sow", "tow", "tow_s", "gps_tow", "gps_sow"),
    "date": (),
    "ssid": (),
    "data": ("hex", "data_hex", "application_data", "payload"),
}
_NAMES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in (name, *spellings)}
_WEEK_TIME = ("gps_week", "gps_seconds")
_FORMATS = "a recording is CSV with the header time,ssid,data, or JSON Lines, lines of hex or raw message blocks"


class NoBursts(InputError):
    """The file is empty, or has only a header."""


def read_bursts(path: Path, on_damage: OnDamage = refuse) -> Iterator[TimedBurst]:
    """A damaged line goes to `on_damage`. A file with no readable burst raises `InputError`."""
    early: list[InputError] = []
    found = False

    def note(error: InputError) -> None:
        if found:
            return on_damage(error)
        early.append(error)
        if len(early) >= MAX_DAMAGED_LINES_AT_START:
            raise _unreadable(path, early)
        return None

    bursts = _in_its_format(path, note)
    first = next(bursts, None)
    if first is None:
        raise _unreadable(path, early)
    found = True
    for error in early:
        on_damage(error)
    yield first
    yield from bursts


def _unreadable(path: Path, damage: list[InputError]) -> InputError:
    if not damage:
        return NoBursts("holds no bursts", path)
    return InputError(f"{damage[0]}. No line of the file can be read; {_FORMATS}")


def _in_its_format(path: Path, on_damage: OnDamage) -> Iterator[TimedBurst]:
    head = read_head(path)
    for mirrored in (False, True):
        if holds_blocks(mirror_octets(head) if mirrored else head):
            return read_raw(path, mirrored, on_damage)
    lines = head.decode(detect_encoding(head), errors="replace").splitlines()
    starts = [start for line in lines if (start := line.lstrip(" \t[]")[:1]) not in ("", "#")]
    if starts and starts.count("{") >= len(starts) / 2:
        return _read_json_lines(path, on_damage)
    for required in (["data", "time"], ["data", "gps_time"], ["data", *_WEEK_TIME], ["data"]):
        if _has_header(path, required):
            return _read_csv(path, required, on_damage)
    if starts[:1] == ["{"]:
        raise InputError("JSON must have one whole object on each line, with the keys time, ssid and data", path)
    if _has_header(path, ["time", "ssid"]):
        raise InputError(f"the header has no column named data; {_FORMATS}", path)
    return _read_hex_lines(path, on_damage)


def _has_header(path: Path, required: list[str]) -> bool:
    try:
        read_header(path, required, _SPELLINGS)
    except NoHeader:
        return False
    return True


def _read_csv(path: Path, required: list[str], on_damage: OnDamage) -> Iterator[TimedBurst]:
    header = read_header(path, required, _SPELLINGS)
    if "gps_seconds" in header.columns and not {"gps_week", "time", "gps_time"} & set(header.columns):
        raise InputError("the header has gps_seconds, which needs a column gps_week", path, header.line)
    if (header.delimiter, header.width, list(header.columns)) == (",", 3, ["time", "ssid", "data"]):
        lines = dropwhile(lambda line: line[0] <= header.line, read_lines(path, on_damage))
        return read_plain(
            lines, str(path), lambda line: _bursts_of(rows_of(iter([line]), header, on_damage), header, on_damage)
        )
    return _bursts_of(read_table(path, required, _SPELLINGS, on_damage), header, on_damage)


def _bursts_of(rows: Iterator[Row], header: Header, on_damage: OnDamage) -> Iterator[TimedBurst]:
    file, names = str(header.path), [name for name in header.columns if name in _SPELLINGS]
    weeks = WeekTimes()
    for row in rows:
        try:
            yield _burst_of({name: row.text(name) for name in names}, file, row.line, weeks)
        except InputError as error:
            on_damage(row.error(error.cause))


def _burst_of(cells: dict[str, str], file: str, line: int, weeks: WeekTimes) -> TimedBurst:
    ssid, data = cells.get("ssid", ""), cells.get("data", "")
    if "gps_seconds" in cells and "time" not in cells and "gps_time" not in cells:
        burst = parse_burst("", ssid, data, file, line, "gps")
        if cells["gps_seconds"]:
            burst.gps_ns, burst.resolution_ns = weeks.next(cells.get("gps_week", ""), cells["gps_seconds"])
        return burst
    scale: Scale = "utc" if "time" in cells else "gps"
    time = cells.get("time", cells.get("gps_time", ""))
    if "date" in cells and ":" in time[:3]:
        time = f"{cells['date']} {time}"
    return parse_burst(time, ssid, data, file, line, scale)


def _read_json_lines(path: Path, on_damage: OnDamage) -> Iterator[TimedBurst]:
    weeks = WeekTimes()
    for number, line in _content_lines(path, on_damage):
        if not (line := line.strip("[], \t")):
            continue
        try:
            yield _burst_of(_json_cells(line), str(path), number, weeks)
        except InputError as error:
            on_damage(InputError(error.cause, path, number))


def _json_cells(line: str) -> dict[str, str]:
    try:
        values = json.loads(line, parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not JSON: {getattr(error, 'msg', 'nested too deeply')}") from None
    if not isinstance(values, dict):
        raise InputError("not a JSON object")
    cells = {}
    for key, value in values.items():
        if (name := _NAMES.get(key) or _NAMES.get(column_name(key))) and value is not None:
            if not isinstance(value, str):
                raise InputError(f"{name} must be text")
            cells[name] = value.strip()
    return cells


def _read_hex_lines(path: Path, on_damage: OnDamage) -> Iterator[TimedBurst]:
    for number, line in _content_lines(path, on_damage):
        try:
            burst = parse_burst("", "", line.strip('";,'), str(path), number)
        except InputError as error:
            on_damage(InputError(error.cause, path, number))
        else:
            burst.whole = burst.scrambled_bits is not None
            yield burst


def _content_lines(path: Path, on_damage: OnDamage) -> Iterator[tuple[int, str]]:
    for number, line in read_lines(path, on_damage):
        if (content := line.strip().lstrip("\ufeff")) and not content.startswith("#"):
            yield number, content

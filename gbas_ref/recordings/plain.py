"""The plain form of a recording: CSV with time, ssid and data."""

import re
from binascii import a2b_hex
from collections.abc import Callable, Iterable, Iterator

from gbas_ref.files.times import format_utc, parse_time
from gbas_ref.recordings.bursts import TimedBurst

_USUAL_START = re.compile(
    r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d):([0-5]\d)\.(\d{1,9})(Z|[+-]\d\d:\d\d),([A-H]),(?=AA|aa)", re.ASCII
)
_NS_PER_LAST_DIGIT = tuple(10 ** (9 - digits) for digits in range(10))
_LONGEST_USUAL_LINE = 600


def read_plain(
    lines: Iterable[tuple[int, str]], file: str, read_other: Callable[[tuple[int, str]], Iterable[TimedBurst]]
) -> Iterator[TimedBurst]:
    """A short cut for lines with an ISO 8601 time and its zone. Any other line goes to `read_other`."""
    known_minute, known_zone, minute_ns = "", "", 0
    for number, line in lines:
        if len(line) <= _LONGEST_USUAL_LINE and (start := _USUAL_START.match(line)):
            minute, second, fraction, zone, ssid = start.groups()
            try:
                if minute != known_minute or zone != known_zone:
                    minute_ns, known_minute, known_zone = parse_time(minute + zone).gps_ns, minute, zone
                data = a2b_hex(line[start.end() :])
            except ValueError:
                pass
            else:
                step_ns = _NS_PER_LAST_DIGIT[len(fraction)]
                yield TimedBurst(minute_ns + int(second + fraction) * step_ns, ssid, data, file, number, step_ns)
                continue
        yield from read_other((number, line))


def csv_lines(bursts: Iterable[TimedBurst], digits: int = 6) -> Iterator[str]:
    yield "time,ssid,data\n"
    for burst in bursts:
        time = "" if burst.gps_ns is None else format_utc(burst.gps_ns, digits)
        yield f"{time},{burst.ssid or ''},{burst.data.hex().upper()}\n"


def csv_text(bursts: Iterable[TimedBurst], digits: int = 6) -> str:
    return "".join(csv_lines(bursts, digits))

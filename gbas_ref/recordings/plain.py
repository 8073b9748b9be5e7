"""Writing the plain form of a recording: CSV with time, ssid and data."""

from collections.abc import Iterable, Iterator

from gbas_ref.files.times import format_utc
from gbas_ref.recordings.bursts import TimedBurst


def csv_lines(bursts: Iterable[TimedBurst], digits: int = 6) -> Iterator[str]:
    yield "time,ssid,data\n"
    for burst in bursts:
        time = "" if burst.gps_ns is None else format_utc(burst.gps_ns, digits)
        yield f"{time},{burst.ssid or ''},{burst.data.hex().upper()}\n"


def csv_text(bursts: Iterable[TimedBurst], digits: int = 6) -> str:
    return "".join(csv_lines(bursts, digits))

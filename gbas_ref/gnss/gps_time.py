"""GPS time as seconds since its epoch."""

from datetime import date, datetime, timedelta
from functools import lru_cache

from gbas_ref.files.times import GPS_EPOCH, SECONDS_PER_WEEK, gps_minus_utc_s

WEEK_S = SECONDS_PER_WEEK
DAY_S = 86_400


@lru_cache(maxsize=64)
def day_start_s(year: int, month: int, day: int) -> int:
    """A year of two digits is 1980 to 2079, as in RINEX 2."""
    if year < 100:
        year += 1900 if year >= 80 else 2000
    return (date(year, month, day) - GPS_EPOCH.date()).days * DAY_S


def calendar_time_s(text: str) -> float:
    """From year, month, day, hour, minute and second, set apart by spaces. Anything else raises ValueError."""
    year, month, day, hour, minute, second = text.split()
    hours, minutes, seconds = int(hour), int(minute), float(second)
    if not (0 <= hours <= 24 and 0 <= minutes <= 60 and 0 <= seconds < 61):
        raise ValueError(text)
    return day_start_s(int(year), int(month), int(day)) + hours * 3600 + minutes * 60 + seconds


def calendar(time_s: float) -> datetime:
    return GPS_EPOCH + timedelta(seconds=float(time_s))


def from_utc_s(utc_s: float) -> float:
    """RINEX gives GLONASS times in UTC. `utc_s` is such a time, as `calendar_time_s` reads it."""
    return utc_s + gps_minus_utc_s(calendar(utc_s))


def time_text(time_s: float) -> str:
    return f"{calendar(round(time_s))} GPS time"


def span_text(first_s: float, last_s: float) -> str:
    return f"{calendar(round(first_s))} to {time_text(last_s)}"

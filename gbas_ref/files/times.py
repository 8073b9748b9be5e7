"""Times as people write them, and the one scale on which they are kept: GPS time, in whole nanoseconds.

GPS time has no leap seconds, so differences are true intervals, and its seconds start with those of UTC.
"""

import re
from bisect import bisect_right
from datetime import datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from gbas_ref.errors import InputError

NS_PER_S = 10**9
GPS_EPOCH = datetime(1980, 1, 6)
SECONDS_PER_WEEK = 604_800

# The UTC days that began after an inserted second. GPS time is ahead of UTC by the number that have begun.
LEAP_DAYS = tuple(
    datetime.fromisoformat(f"{month}-01")
    for month in (
        *("1981-07", "1982-07", "1983-07", "1985-07", "1988-01", "1990-01", "1991-01", "1992-07", "1993-07"),
        *("1994-07", "1996-01", "1997-07", "1999-01", "2006-01", "2009-01", "2012-07", "2015-07", "2017-01"),
    )
)

Scale = Literal["utc", "gps"]

_SECOND = timedelta(seconds=1)
_UNIX_EPOCH = datetime(1970, 1, 1)
_LAST_YEAR = 2199
_LEAP_DAYS_GPS_S = tuple((day - GPS_EPOCH) // _SECOND + count for count, day in enumerate(LEAP_DAYS, start=1))
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_CLOCK = re.compile(r"([^:]{6,40}:\d\d)(?::(\d\d)(?:[.,](\d{1,18}))?)?([^.,]{0,16})", re.ASCII)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)[T_ -]?(\d\d)(\d\d)(\d\d(?:[.,]\d+)?\D{0,4})", re.ASCII | re.IGNORECASE)
_UNIX = re.compile(r"(\d{9,10}|\d{12,13}|\d{15,16}|\d{18,19})(?:[.,](\d{1,18}))?", re.ASCII)
_MINUTE = re.compile(r"(.*?)[t_\s,]+(?:at )?(\d\d?):(\d\d)", re.ASCII)
_SUFFIX = re.compile(r"\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt|gpst?)?\s*(?:([+-])([01]?\d):?([0-5]\d)?)?", re.ASCII)
_ZONE_AT_END = re.compile(r"(?:z|utc|gmt|gpst?|:\d\d[^:]*[+-]\d\d?:?(?:\d\d)?)$", re.ASCII | re.IGNORECASE)
_OFFSET = re.compile(r"(?:z|utc|gmt)?(?:([+-])([01]?\d):?([0-5]\d)?)?", re.ASCII | re.IGNORECASE)
_EXAMPLE = "write it as 2026-03-14T23:59:20.250095Z"


class Time(NamedTuple):
    gps_ns: int
    resolution_ns: int
    """The worth of the last digit written."""


def gps_minus_utc_s(utc: datetime) -> int:
    return bisect_right(LEAP_DAYS, utc)


def from_datetime(moment: datetime, scale: Scale = "utc") -> int:
    """A calendar time, without a zone, as GPS nanoseconds."""
    leap_s = gps_minus_utc_s(moment) if scale == "utc" else 0
    return (moment - GPS_EPOCH) // timedelta(microseconds=1) * 1000 + leap_s * NS_PER_S


def from_week(week: int, seconds_of_week: float) -> int:
    return week * SECONDS_PER_WEEK * NS_PER_S + round(seconds_of_week * NS_PER_S)


def format_utc(gps_ns: int, digits: int = 6) -> str:
    """ISO 8601 in UTC, rounded to `digits` decimals. An inserted second is 23:59:60."""
    step_ns = 10 ** (9 - digits)
    gps_s, fraction_ns = divmod((gps_ns + step_ns // 2) // step_ns * step_ns, NS_PER_S)
    leap_s = bisect_right(_LEAP_DAYS_GPS_S, gps_s + 1)
    text = (GPS_EPOCH + (gps_s - leap_s) * _SECOND).isoformat()
    if gps_s + 1 in _LEAP_DAYS_GPS_S:
        text = f"{text[:-2]}60"
    return f"{text}.{fraction_ns // step_ns:0{digits}}Z" if digits else f"{text}Z"


def parse_time(text: str, scale: Scale = "utc") -> Time:
    """A date and time, or a Unix time in s, ms, µs or ns. `scale` serves where the text names no zone or scale."""
    text = text.strip()
    if clock := _CLOCK.fullmatch(text):
        minute, second, fraction, suffix = clock.groups()
        start_ns, length_s = _minute(minute, suffix, scale)
        if second is None:
            return Time(start_ns, 60 * NS_PER_S)
        if int(second) >= length_s:
            raise InputError(f"{text!r} is not a time: that minute has no second {second}")
        start_ns += int(second) * NS_PER_S
        return _with_fraction(start_ns, fraction) if fraction else Time(start_ns, NS_PER_S)
    if compact := _COMPACT.fullmatch(text):
        return parse_time("{}-{}-{}T{}:{}:{}".format(*compact.groups()), scale)
    if (unix := _UNIX.fullmatch(text)) and scale == "utc":
        return _unix_time(text, unix[1], unix[2] or "")
    raise InputError(f"{text[:60]!r} is not a date and time; {_EXAMPLE}" if text else "the time is missing")


def parse_week_time(week: str, seconds: str) -> Time:
    """A GPS week, and the seconds into it."""
    if not re.fullmatch(r"\d{1,4}", week, re.ASCII):
        raise InputError(f"{week[:20]!r} is not a GPS week")
    parts = re.fullmatch(r"(\d{1,6})(?:[.,](\d{1,18}))?", seconds, re.ASCII)
    if not parts or int(parts[1]) >= SECONDS_PER_WEEK:
        raise InputError(f"{seconds[:30]!r} is not a number of seconds of the week, from 0 to below {SECONDS_PER_WEEK}")
    return _with_fraction(from_week(int(week), int(parts[1])), parts[2] or "")


def has_zone(text: str) -> bool:
    """Whether a time says what it is counted from. A Unix time does."""
    return bool(_UNIX.fullmatch(text) or _ZONE_AT_END.search(text))


def parse_zone(text: str) -> tzinfo:
    """An offset from UTC such as +05:30, or a name such as Europe/Paris."""
    if text.strip() and (suffix := _OFFSET.fullmatch(text.strip())):
        sign, hours, minutes = suffix.groups()
        return timezone(int(f"{sign or '+'}1") * timedelta(hours=int(hours or 0), minutes=int(minutes or 0)))
    try:
        return ZoneInfo(text.strip())
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"{text[:60]!r} is not a time zone; write it as +05:30, UTC or Europe/Paris") from None


def from_local(gps_ns: int, zone: tzinfo, near_ns: int | None = None) -> int:
    """The true time of a local one that was read as UTC. Of an hour that comes twice, it is that nearer `near_ns`."""
    gps_s, fraction_ns = divmod(gps_ns, NS_PER_S)
    local = GPS_EPOCH + (gps_s - bisect_right(_LEAP_DAYS_GPS_S, gps_s)) * _SECOND
    offsets = (zone.utcoffset(local.replace(fold=fold)) or timedelta() for fold in (0, 1))
    readings = [from_datetime(local - offset) + fraction_ns for offset in offsets]
    return readings[0] if near_ns is None else min(readings, key=lambda each: abs(each - near_ns))


def _with_fraction(whole_ns: int, fraction: str) -> Time:
    fraction = fraction[:9]
    resolution_ns = 10 ** (9 - len(fraction))
    return Time(whole_ns + int(fraction or 0) * resolution_ns, resolution_ns)


def _unix_time(text: str, whole: str, fraction: str) -> Time:
    seconds_digits = 9 + len(whole) % 3
    moment = _UNIX_EPOCH + int(whole[:seconds_digits]) * _SECOND
    return _with_fraction(from_datetime(_in_range(moment, text)), whole[seconds_digits:] + fraction)


@lru_cache(maxsize=256)
def _minute(text: str, suffix_text: str, scale: Scale) -> tuple[int, int]:
    """When the minute starts, and how many seconds it has."""
    parts, suffix = _MINUTE.fullmatch(text.lower()), _SUFFIX.fullmatch(suffix_text.lower())
    if not parts or not suffix:
        raise InputError(f"{text + suffix_text!r} is not a date and time; {_EXAMPLE}")
    half_day, named, sign, zone_hours, zone_minutes = suffix.groups()
    hour = int(parts[2]) % 12 + 12 * (half_day == "p") if half_day else int(parts[2])
    year, month, day = _date(parts[1])
    try:
        moment = _in_range(datetime(year, month, day, hour, int(parts[3])), text)
    except (ValueError, OverflowError) as error:
        raise InputError(f"{text!r} is not a date and time: {error}") from None
    if sign:
        moment -= int(f"{sign}1") * timedelta(hours=int(zone_hours), minutes=int(zone_minutes or 0))
    if named or sign:
        scale = "gps" if named in ("gps", "gpst") else "utc"
    start_ns = from_datetime(moment, scale)
    return start_ns, (from_datetime(moment + 60 * _SECOND, scale) - start_ns) // NS_PER_S


def _in_range(moment: datetime, text: str) -> datetime:
    if moment < GPS_EPOCH or moment.year > _LAST_YEAR:
        raise InputError(f"{text!r} is not between the start of GPS time and {_LAST_YEAR}")
    return moment


def _date(text: str) -> tuple[int, int, int]:
    numbers = re.findall(r"\d+", text)
    months = [_MONTHS.index(word[:3]) + 1 for word in re.findall(r"[a-z]+", text) if word[:3] in _MONTHS]
    lengths = [len(number) for number in numbers]
    if len(months) == 1 and sorted(lengths) in ([1, 4], [2, 4]):
        day, year = sorted(map(int, numbers))
        return year, months[0], day
    if lengths == [8]:
        return int(numbers[0][:4]), int(numbers[0][4:6]), int(numbers[0][6:])
    if months or len(numbers) != 3 or 4 not in (lengths[0], lengths[2]):
        raise InputError(f"{text!r} is not a date with a four-digit year; {_EXAMPLE}")
    first, second, third = map(int, numbers)
    if lengths[0] == 4:
        return first, second, third
    if "." in text or first > 12 or first == second:
        return third, second, first
    if second > 12:
        return third, first, second
    raise InputError(f"{text!r} could be day first or month first; {_EXAMPLE}")

"""Times as a GPS week and the seconds into it, through the end of a week."""

from gbas_ref.files.times import NS_PER_S, SECONDS_PER_WEEK, Time, parse_week_time

_WEEK_NS = SECONDS_PER_WEEK * NS_PER_S
_WEEKS_IN_TEN_BITS = 1024
_NEAR_END_OF_WEEK_NS = 600 * NS_PER_S
_NO_BREAK_NS = 60 * NS_PER_S


class WeekTimes:
    """A log's week may roll over from 1023 to 0, or fail to advance just when its seconds start again."""

    def __init__(self) -> None:
        self._latest_ns: int | None = None
        self._added_ns = 0

    def next(self, week: str, seconds: str) -> Time:
        written_ns, resolution_ns = parse_week_time(week, seconds)
        if self._latest_ns is not None:
            self._added_ns = self._to_add_ns(self._latest_ns, written_ns)
        self._latest_ns = written_ns + self._added_ns
        return Time(self._latest_ns, resolution_ns)

    def _to_add_ns(self, latest_ns: int, written_ns: int) -> int:
        back_ns = latest_ns - written_ns - self._added_ns
        weeks_back = round(back_ns / _WEEK_NS)
        goes_on = abs(back_ns - weeks_back * _WEEK_NS) <= _NO_BREAK_NS
        is_at_end = _is_near_end_of_week(latest_ns) and _is_near_end_of_week(written_ns)
        # A step forward may be a true week's break, so it is undone only where the seconds go straight on.
        if abs(weeks_back) in (1, _WEEKS_IN_TEN_BITS - 1, _WEEKS_IN_TEN_BITS) and (
            (is_at_end and weeks_back > 0) or (goes_on and (is_at_end or self._added_ns))
        ):
            return self._added_ns + weeks_back * _WEEK_NS
        has_caught_up = self._added_ns > 0 and written_ns >= latest_ns
        return 0 if has_caught_up else self._added_ns


def _is_near_end_of_week(gps_ns: int) -> bool:
    return (gps_ns + _NEAR_END_OF_WEEK_NS) % _WEEK_NS < 2 * _NEAR_END_OF_WEEK_NS

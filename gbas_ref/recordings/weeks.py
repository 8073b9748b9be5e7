"""Times as a GPS week and the seconds into it, through the end of a week."""

from gbas_ref.files.times import NS_PER_S, SECONDS_PER_WEEK, Time, parse_week_time

_WEEK_NS = SECONDS_PER_WEEK * NS_PER_S
_WEEKS_IN_TEN_BITS = 1024
_NEAR_END_OF_WEEK_NS = 600 * NS_PER_S


class WeekTimes:
    """A log's week may roll over from 1023 to 0, or fail to advance just when its seconds start again."""

    def __init__(self) -> None:
        self._latest_ns: int | None = None
        self._added_ns = 0

    def next(self, week: str, seconds: str) -> Time:
        written_ns, resolution_ns = parse_week_time(week, seconds)
        if self._latest_ns is not None and _is_near_end_of_week(self._latest_ns) and _is_near_end_of_week(written_ns):
            weeks_back = round((self._latest_ns - written_ns - self._added_ns) / _WEEK_NS)
            if abs(weeks_back) in (1, _WEEKS_IN_TEN_BITS - 1, _WEEKS_IN_TEN_BITS):
                self._added_ns += weeks_back * _WEEK_NS
        self._latest_ns = written_ns + self._added_ns
        return Time(self._latest_ns, resolution_ns)


def _is_near_end_of_week(gps_ns: int) -> bool:
    return (gps_ns + _NEAR_END_OF_WEEK_NS) % _WEEK_NS < 2 * _NEAR_END_OF_WEEK_NS

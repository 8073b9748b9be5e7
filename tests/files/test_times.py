import pytest

from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S, format_utc, from_week, parse_time

# Saturday 14 March 2026 ends GPS week 2409, and GPS time is 18 s ahead of UTC.
MOMENT_NS = from_week(2409, 604_800 - 40 + 18.25)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-14T23:59:20.25Z",
        " 2026-03-14 23:59:20,25 ",
        "2026/03/14 23:59:20.25 UTC",
        "2026-03-15T05:29:20.25+05:30",
        "2026-03-14t18:59:20.25-0500",
        "2026-03-14 23:59:38.25 GPS",
        "20260314T235920.25Z",
        "14.03.2026 23:59:20.25",
        "14/03/2026 23:59:20.25",
        "3/14/2026 11:59:20.25 PM",
        "14-Mar-2026 23:59:20.25",
        "Sat, March 14, 2026 23:59:20.25 GMT",
        "1773532760.25",
    ],
)
def test_spellings(text):
    assert parse_time(text) == (MOMENT_NS, 10_000_000)


def test_resolution_is_that_of_the_last_digit():
    assert parse_time("1773532760250") == (MOMENT_NS, 1_000_000)
    assert parse_time("1773532760250000000") == (MOMENT_NS, 1)
    assert parse_time("2026-03-14 23:59").resolution_ns == 60 * NS_PER_S


def test_a_leap_second_is_a_second_like_any_other():
    texts = ["2016-12-31T23:59:59.5Z", "2016-12-31T23:59:60.5Z", "2017-01-01T00:00:00.5Z"]
    times = [parse_time(text).gps_ns for text in texts]
    assert times == [from_week(1930, seconds) for seconds in (16.5, 17.5, 18.5)]
    assert [format_utc(time, 1) for time in times] == texts


@pytest.mark.parametrize(
    "text",
    ["", "23:59:20", "01/02/2026 10:00:00", "2026-02-30 10:00", "2026-03-14T23:59:60Z", "46095.5", "1970-01-01 00:00"],
)
def test_what_is_not_clearly_a_time_is_refused(text):
    with pytest.raises(InputError):
        parse_time(text)

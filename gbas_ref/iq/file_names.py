"""The rate, centre and start that radios' programs put in the names of their files."""

import re
from dataclasses import replace
from typing import NamedTuple

from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S, Time, parse_time
from gbas_ref.iq.captures import Capture, rate_error_hz

# gqrx_20260314_120000_113000000_2400000_fc.raw
GQRX = re.compile(r"gqrx_\d{8}_\d{6}_(\d{1,11})_(\d{1,9})_fc", re.ASCII)

# The tail of a number that is grouped, as in 113.500.000Hz, is no number. Before kHz a comma may be either mark.
_QUANTITY = r"(?<!\d)(?<!\d[.,p])(\d{1,11})(?:(?:[.p]|,(?=\d+ ?[MG]))(\d{1,9}))? ?([kMG]?)"
_CENTRE = re.compile(rf"{_QUANTITY}Hz(?![a-z])", re.ASCII | re.IGNORECASE)
_RATE = re.compile(rf"{_QUANTITY}sps(?![a-z])", re.ASCII | re.IGNORECASE)
_PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
_STARTS = (
    # SDRangel, in UTC: rec_2026-03-14T12_00_00_000.wav
    (r"(\d{4})-(\d\d)-(\d\d)T(\d\d)_(\d\d)_(\d\d)_(\d{3})", r"\1-\2-\3T\4:\5:\6.\7Z"),
    (r"gqrx_(\d{8})_(\d{6})", r"\1T\2Z"),
    # SDR# and HDSDR: HDSDR_20260314_120000Z_113000kHz_RF.wav
    (r"(?<!\d)(\d{8})[_T-](\d{6})(Z?)(?!\d)", r"\1T\2\3"),
    # SDR++, in local time: baseband_113000000Hz_12-00-00_14-03-2026.wav
    (r"(\d\d)-(\d\d)-(\d\d)_(\d\d)-(\d\d)-(\d{4})", r"\6-\5-\4T\1:\2:\3"),
)
_SAME_START_NS = 2 * NS_PER_S


class _Quantity(NamedTuple):
    value: float
    last_digit: float


def with_name(capture: Capture, name: str) -> Capture:
    """What the header leaves open, from the name."""
    gqrx = GQRX.search(name)
    centre = _Quantity(int(gqrx[1]), 0) if gqrx else _quantity(_CENTRE, name)
    rate = _Quantity(int(gqrx[2]), 0) if gqrx else _quantity(_RATE, name)
    if centre and centre.value and capture.centre_hz is None:
        capture = replace(capture, centre_hz=centre.value, centre_error_hz=centre.last_digit)
    if rate and capture.rate_hz is None:
        capture = replace(capture, rate_hz=rate.value, rate_error_hz=rate_error_hz(rate.value))
    start, is_local = _start(name)
    if start and capture.start is None:
        return replace(capture, start=start, start_is_local=is_local)
    if start and capture.start and capture.start_is_local and not is_local:
        # The header's is finer, but some programs write it in local time.
        is_same = abs(start.gps_ns - capture.start.gps_ns) <= _SAME_START_NS
        return replace(capture, start=capture.start if is_same else start, start_is_local=False)
    return capture


def _quantity(pattern: re.Pattern[str], name: str) -> _Quantity | None:
    """None unless the name has just one."""
    if len(found := pattern.findall(name)) != 1:
        return None
    [(whole, fraction, prefix)] = found
    last_digit = _PREFIXES[prefix.lower()] / 10 ** len(fraction)
    return _Quantity(round(int(whole + fraction) * last_digit, 3), last_digit if last_digit > 1 else 0)


def _start(name: str) -> tuple[Time | None, bool]:
    for pattern, template in _STARTS:
        if match := re.search(pattern, name, re.ASCII):
            try:
                return parse_time(text := match.expand(template)), not text.endswith("Z")
            except InputError:
                continue
    return None, False

"""From the text of one line's time, SSID and data to a burst."""

import re

from gbas_ref.errors import InputError
from gbas_ref.files.hexadecimal import parse_hex
from gbas_ref.files.times import Scale, has_zone, parse_time
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.bit_strings import from_annex_hex, is_annex_hex
from gbas_ref.vdb.blocks import in_transmission_order
from gbas_ref.vdb.bursts import PREAMBLE, SLOTS, decode_burst
from gbas_ref.vdb.messages import NORMAL_BLOCK

MAX_DATA_CHARACTERS = 2**14

_SSIDS: dict[str, str | None] = {
    "": None,
    **{spelling: letter for number, letter in enumerate(SLOTS) for spelling in (letter, letter.lower(), str(number))},
}
# The shortest burst has 153 scrambled bits.
_BITS = re.compile(r"[01]{153,}")


def parse_burst(time: str, ssid: str, data: str, file: str, line: int, scale: Scale = "utc") -> TimedBurst:
    """`data` is application data in either bit order, or a whole scrambled burst as bits or in the Annex's hex."""
    if ssid not in _SSIDS:
        raise InputError(f"the SSID is a letter from A to H, not {ssid[:20]!r}")
    if not 0 < len(data) <= MAX_DATA_CHARACTERS:
        raise InputError(f"the data is longer than {MAX_DATA_CHARACTERS} characters" if data else "the data is missing")
    gps_ns, resolution_ns = parse_time(time, scale) if time else (None, 1)
    burst = TimedBurst(gps_ns, _SSIDS[ssid], b"", file, line, resolution_ns, has_zone=scale == "gps" or has_zone(time))
    if data[0] in "01" and (bits := _scrambled_bits(data)):
        return _descrambled(burst, bits)
    octets = parse_hex(data)
    if not octets:
        raise InputError("the data is missing")
    burst.data = octets if octets[0] == NORMAL_BLOCK else in_transmission_order(octets)
    return burst


def _scrambled_bits(text: str) -> str | None:
    if _BITS.fullmatch(bits := text.replace(" ", "")):
        return bits.removeprefix(PREAMBLE)
    return from_annex_hex(text) if is_annex_hex(text) else None


def _descrambled(burst: TimedBurst, bits: str) -> TimedBurst:
    burst.scrambled_bits = bits
    try:
        decoded = decode_burst(bits)
    except InputError:
        return burst
    burst.ssid, burst.data = decoded.ssid, decoded.application_data
    burst.corrected_symbols = decoded.corrected_symbols
    return burst

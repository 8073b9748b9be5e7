"""SDRangel's .sdriq files: a header of 32 bytes, then the samples."""

import struct
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.times import parse_time
from gbas_ref.iq.captures import Capture, file_size, first_bytes, rate_error_hz
from gbas_ref.iq.sample_formats import sample_format

# The rate, the centre, the start, the bits of a value, a filler, and the CRC of those
_HEADER = struct.Struct("<IQQI4xI")
_FORMATS = {16: sample_format("ci16"), 24: replace(sample_format("ci32"), bits=24)}


def is_sdriq(head: bytes) -> bool:
    return len(head) >= _HEADER.size and zlib.crc32(head[: _HEADER.size - 4]) == _HEADER.unpack_from(head)[-1]


def read_sdriq(path: Path) -> Capture:
    if not is_sdriq(head := first_bytes(path)):
        cause = "the header's CRC is wrong; to read it as raw samples, give --iq-format and --iq-rate"
        raise InputError(cause, path)
    rate_hz, centre_hz, unix_time, bits, _ = _HEADER.unpack_from(head)
    if bits not in _FORMATS:
        raise InputError(f"the header gives samples of {bits} bits, not of 16 or 24", path)
    capture = Capture(
        path=path,
        sample_format=_FORMATS[bits],
        first_byte=_HEADER.size,
        sample_count=(file_size(path) - _HEADER.size) // _FORMATS[bits].bytes_per_sample,
        rate_hz=rate_hz,
        rate_error_hz=rate_error_hz(rate_hz),
        centre_hz=centre_hz or None,
    )
    # Older versions count seconds and newer ones milliseconds, which the number of digits tells apart.
    with suppress(InputError):
        return replace(capture, start=parse_time(str(unix_time)))
    return capture

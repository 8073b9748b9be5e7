"""WAV and RF64 files with I on the left and Q on the right, and the `auxi` chunk that radios add."""

import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

from gbas_ref.errors import InputError
from gbas_ref.files.times import Time, parse_time
from gbas_ref.iq.captures import Capture, file_size, rate_error_hz
from gbas_ref.iq.sample_formats import PACKED_24_BITS, SampleFormat, sample_format

MAX_CHUNKS = 1000

_MARKS = (b"RIFF", b"RF64", b"BW64")
_WHOLE_NUMBERS, _FLOATING_POINT, _EXTENSIBLE = 1, 3, 0xFFFE
_FORMATS = {
    (_WHOLE_NUMBERS, 8): sample_format("cu8"),
    (_WHOLE_NUMBERS, 16): sample_format("ci16"),
    (_WHOLE_NUMBERS, 24): PACKED_24_BITS,
    (_WHOLE_NUMBERS, 32): sample_format("ci32"),
    (_FLOATING_POINT, 32): sample_format("cf32"),
    (_FLOATING_POINT, 64): sample_format("cf64"),
}
_CHUNK_HEADER = struct.Struct("<4sI")
_CHUNK_NAME = re.compile(rb"[A-Za-z][A-Za-z0-9 ]{3}")
_FORMAT = struct.Struct("<HHIIHH")
# The start as Windows keeps a time, less the day of the week; the end, which is skipped; and the centre
_AUXI = struct.Struct("<2H2x5H16xI")
_READ_OF_A_CHUNK = 2**16


def is_wav(head: bytes) -> bool:
    return head[:4] in _MARKS and head[8:12] == b"WAVE"


def read_wav(path: Path) -> Capture:
    try:
        with path.open("rb") as file:
            if not is_wav(file.read(12)):
                raise InputError("has no WAV header; if it holds raw samples, give their --iq-format")
            chunks = {name: (at, size, head) for name, at, size, head in _chunks(file, file_size(path))}
        if b"fmt " not in chunks or b"data" not in chunks:
            raise InputError("the WAV header is cut short: it needs a fmt chunk and a data chunk")
        stored, rate_hz = _format(chunks[b"fmt "][2])
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    except InputError as error:
        raise InputError(error.cause, path) from None
    first_byte, size, _ = chunks[b"data"]
    centre_hz, start, is_utc = _auxiliary(chunks[b"auxi"][2]) if b"auxi" in chunks else (0, None, False)
    return Capture(
        path=path,
        sample_format=stored,
        first_byte=first_byte,
        sample_count=size // stored.bytes_per_sample,
        rate_hz=rate_hz,
        rate_error_hz=rate_error_hz(rate_hz),
        centre_hz=centre_hz or None,
        start=start,
        start_is_local=not is_utc,
    )


def _chunks(file: BinaryIO, end: int) -> Iterator[tuple[bytes, int, int, bytes]]:
    """Each chunk's name, place, size and first bytes."""
    at, long_size = 12, 0
    for _ in range(MAX_CHUNKS):
        if (at := at + _CHUNK_HEADER.size) > end:
            return
        file.seek(at - _CHUNK_HEADER.size)
        name, size = _CHUNK_HEADER.unpack(file.read(_CHUNK_HEADER.size))
        head = file.read(min(size, _READ_OF_A_CHUNK))
        if name == b"ds64":
            long_size = int.from_bytes(head[8:16], "little")
        if name == b"data":
            size = _data_size(file, at, long_size or size, end)
        yield name, at, size, head
        at += size + size % 2
    raise InputError(f"more than the limit of {MAX_CHUNKS} chunks")


def _data_size(file: BinaryIO, at: int, stated: int, end: int) -> int:
    """A recorder that was stopped, or went past 4 GiB, leaves a wrong size. Only a later chunk bears it out."""
    following = at + stated + stated % 2
    if following + _CHUNK_HEADER.size <= end:
        file.seek(following)
        name, size = _CHUNK_HEADER.unpack(file.read(_CHUNK_HEADER.size))
        if _CHUNK_NAME.fullmatch(name) and size <= min(end - following, 2**24):
            return stated
    return end - at


def _format(chunk: bytes) -> tuple[SampleFormat, int]:
    if len(chunk) < _FORMAT.size:
        raise InputError("the fmt chunk is cut short")
    coding, channels, rate_hz, _, _, bits = _FORMAT.unpack_from(chunk)
    if coding == _EXTENSIBLE:
        coding = int.from_bytes(chunk[24:26], "little")
    if channels != 2:
        raise InputError(f"I and Q need 2 channels, and it has {channels}; record the baseband, not the audio")
    if (coding, bits) not in _FORMATS:
        raise InputError(f"WAV coding {coding} with {bits} bits cannot be read; save it as PCM or floating point")
    return _FORMATS[coding, bits], rate_hz


def _auxiliary(chunk: bytes) -> tuple[int, Time | None, bool]:
    """The centre, the start, and whether that is known to be UTC. SDR Console writes XML in place of the structure."""
    if (text := chunk.replace(b"\0", b"")).lstrip(b"\xff\xfe").startswith(b"<?xml"):
        values = dict(re.findall(rb'\b(RadioCenterFreq|UTCSeconds)="(\d{1,12})"', text))
        return int(values.get(b"RadioCenterFreq", 0)), _time(values.get(b"UTCSeconds", b"").decode()), True
    if len(chunk) < _AUXI.size:
        return 0, None, False
    year, month, day, hour, minute, second, millisecond, centre_hz = _AUXI.unpack_from(chunk)
    with suppress(ValueError):
        moment = datetime(year, month, day, hour, minute, second, 1000 * millisecond)
        return centre_hz, _time(moment.isoformat(timespec="milliseconds")), False
    return centre_hz, None, False


def _time(text: str) -> Time | None:
    try:
        return parse_time(text)
    except InputError:
        return None

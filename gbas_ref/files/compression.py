"""A limit on how far compressed data may expand, so that a small file cannot take hours or all the memory."""

import io
from pathlib import Path
from typing import IO, Any

from gbas_ref.errors import InputError

MAX_EXPANSION = 200
"""Recordings and RINEX shrink some 3 to 40 times."""
UNCHECKED_BYTES = 2**20


def check_expansion(packed_bytes: int, unpacked_bytes: int, path: Path) -> None:
    if unpacked_bytes > max(UNCHECKED_BYTES, MAX_EXPANSION * packed_bytes):
        cause = f"expands to more than the limit of {MAX_EXPANSION} times its size; if it is sound, unpack it first"
        raise InputError(cause, path)


def limited(unpacked: io.BufferedIOBase, packed: IO[bytes], path: Path) -> io.BufferedReader:
    """`unpacked`, which decompresses `packed` as it is read."""
    return io.BufferedReader(_Limited(unpacked, packed, path), 2**16)


class _Limited(io.RawIOBase):
    def __init__(self, unpacked: io.BufferedIOBase, packed: IO[bytes], path: Path) -> None:
        self._unpacked, self._packed, self._path = unpacked, packed, path

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count = self._unpacked.readinto1(buffer)
        check_expansion(self._packed.tell(), self._unpacked.tell(), self._path)
        return count


class LimitedBuffer(io.BytesIO):
    """For a library that decompresses a whole file at once."""

    def __init__(self, packed_bytes: int, path: Path) -> None:
        super().__init__()
        self._packed_bytes, self._path = packed_bytes, path

    def write(self, content: Any) -> int:
        check_expansion(self._packed_bytes, self.tell() + len(content), self._path)
        return super().write(content)

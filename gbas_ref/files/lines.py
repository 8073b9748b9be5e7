"""Files of any length, a line at a time: plain or gzip, in the encodings that `text` knows, or workbooks."""

import codecs
import gzip
import io
import os
import stat
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO, cast

from gbas_ref.errors import InputError
from gbas_ref.files.compression import limited
from gbas_ref.files.text import detect_encoding
from gbas_ref.files.workbooks import is_workbook, open_sheets

MAX_LINE_CHARACTERS = 2**20
HEAD_BYTES = 2**16

_GZIP_MARK = b"\x1f\x8b"
_READ_ERRORS = (OSError, EOFError, zlib.error)

OnDamage = Callable[[InputError], None]
"""What to do about a line that cannot be read: raise the error, or note it so that reading goes on."""


def refuse(error: InputError) -> None:
    raise error


@contextmanager
def open_binary(path: Path) -> Iterator[BinaryIO]:
    """The content of `path`, decompressed if it is gzip, whatever its name."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    with file:
        if not stat.S_ISREG(os.fstat(file.fileno()).st_mode):
            raise InputError("not a regular file; save the data to a file first", path)
        yield limited(gzip.GzipFile(fileobj=file), file, path) if file.peek(2)[:2] == _GZIP_MARK else file


def read_chunks(path: Path, size: int = HEAD_BYTES, on_damage: OnDamage = refuse) -> Iterator[bytes]:
    """The content of `path`, at most `size` bytes at a time."""
    with open_binary(path) as file:
        try:
            yield from iter(partial(cast(io.BufferedIOBase, file).read1, size), b"")
        except _READ_ERRORS as error:
            on_damage(InputError(f"the rest of the file cannot be read: {error}", path))


def read_head(path: Path) -> bytes:
    """The start of the content, from which its encoding and format can be told."""
    head = b""
    damage: list[InputError] = []
    for chunk in read_chunks(path, on_damage=damage.append):
        head += chunk
        if len(head) >= HEAD_BYTES:
            break
    if damage and not head:
        raise damage[0]
    return head[:HEAD_BYTES]


def read_lines(path: Path, on_damage: OnDamage = refuse) -> Iterator[tuple[int, str]]:
    """Each line's number and its text, without the line ending. A byte that is not text becomes U+FFFD."""
    if is_workbook(path):
        with open_sheets(path) as sheets:
            for rows in sheets.values():
                yield from rows
        return
    number = 1
    try:
        for lines in _whole_lines(path):
            if len(lines[0]) > MAX_LINE_CHARACTERS:
                on_damage(InputError(f"longer than the limit of {MAX_LINE_CHARACTERS} characters", path, number))
                yield from enumerate(lines[1:], number + 1)
            else:
                yield from enumerate(lines, number)
            number += len(lines)
    except _READ_ERRORS as error:
        on_damage(InputError(f"the rest of the file cannot be read: {error}", path, number))


def _whole_lines(path: Path) -> Iterator[list[str]]:
    """The lines that end in each chunk. Only the first can be too long, and it is then cut to just over the limit."""
    characters = codecs.getincrementaldecoder(detect_encoding(read_head(path)))(errors="replace")
    decoder, begun = io.IncrementalNewlineDecoder(characters, translate=True), ""
    with open_binary(path) as file:
        try:
            while chunk := cast(io.BufferedIOBase, file).read1(HEAD_BYTES):
                *lines, begun = (begun[: MAX_LINE_CHARACTERS + 1] + decoder.decode(chunk)).split("\n")
                if lines:
                    yield lines
        except _READ_ERRORS:
            # The decoder holds a last CR back, in case LF follows.
            if decoder.decode(b"", final=True).startswith("\n"):
                yield [begun]
            raise
    if last := begun + decoder.decode(b"", final=True):
        yield last.removesuffix("\n").split("\n")

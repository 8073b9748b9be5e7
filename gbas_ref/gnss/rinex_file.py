"""The lines and the header of a RINEX file, however it is compressed or encoded."""

import bz2
import gzip
import importlib
import io
import re
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from gbas_ref.errors import InputError
from gbas_ref.files.compression import LimitedBuffer, limited
from gbas_ref.files.text import detect_encoding

MAX_RINEX_BYTES = 4 * 2**30
MAX_LINE_CHARACTERS = 4096
MAX_HEADER_LINES = 10_000
FIRST_LABEL = "RINEX VERSION / TYPE"

Lines = Iterator[tuple[int, str]]

_CHUNK_CHARACTERS = 2**20
_LABEL_COLUMN = 60
# RINEX 2 has a letter for each constellation's navigation data.
_KINDS = {"O": ("O", "observations"), "N": ("NGHELJC", "navigation data")}
# A logger that loses its power leaves zeros where its last blocks should be.
_UNWRITTEN = re.compile("\0{16,}")
_COMPACT_START = re.compile(rb"(?m)^(?=.{50,70}CRINEX VERS)")


@dataclass(frozen=True)
class Header:
    version: int
    lines: list[str]

    @property
    def file_type(self) -> str:
        return self.lines[0].upper().split()[1][0]

    def values(self, label: str) -> list[str]:
        """What stands before the label, on each line that has it."""
        return [line.rpartition(label)[0].ljust(_LABEL_COLUMN) for line in self.lines if has_label(line, label)]


def has_label(line: str, label: str) -> bool:
    """A label may be out of its column. One that a comment quotes is not the line's own."""
    return line.rstrip().endswith(label) or (line.startswith(label, _LABEL_COLUMN) and "COMMENT" not in line)


@contextmanager
def open_rinex(path: Path, kind: str) -> Iterator[tuple[Header, Lines]]:
    """The header and the numbered lines after it. `kind` is "O" for observations or "N" for navigation data."""
    try:
        with path.open("rb") as file:
            lines = enumerate(chain.from_iterable(_line_batches(_as_text(_unpacked(file, path)), path)), start=1)
            number, first = next(((number, line) for number, line in lines if line.strip()), (1, ""))
            yield read_header(number, first, lines, kind, path), lines
    except (EOFError, zlib.error) as error:
        raise InputError(f"the compressed data is damaged or cut short ({error})", path) from None
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None


def _unpacked(file: Any, path: Path) -> Any:
    magic = file.peek(4)[:4]
    if magic.startswith(b"\x1f\x8b"):
        file = limited(gzip.GzipFile(fileobj=file), file, path)
    elif magic.startswith(b"BZh"):
        file = limited(bz2.BZ2File(file), file, path)
    elif magic.startswith(b"\x1f\x9d"):
        file = _expanded("ncompress", "decompress", "Unix (.Z) compression", file, path)
    elif magic == b"PK\x03\x04":
        raise InputError("this is a zip archive; unpack it and give the RINEX file", path)
    if b"COMPACT RINEX" in file.peek(80)[:80]:
        return _expanded("hatanaka", "crx2rnx", "Hatanaka compression", file, path)
    return file


def _expanded(module: str, function: str, what: str, file: Any, path: Path) -> Any:
    try:
        expand = getattr(importlib.import_module(module), function)
    except ImportError:
        raise InputError(f"{what} needs an extra: pip install hatanaka", path) from None
    content = file.read(MAX_RINEX_BYTES // 8 + 1)
    if len(content) > MAX_RINEX_BYTES // 8:
        raise InputError(f"larger than the limit of {MAX_RINEX_BYTES // 8 // 2**20} MiB for {what}", path)
    expanded = LimitedBuffer(len(content), path)
    try:
        # The library's warnings mean that its output is corrupt.
        with warnings.catch_warnings(action="error", category=UserWarning):
            if module == "ncompress":
                expand(content, expanded)
            else:
                for piece in filter(None, _COMPACT_START.split(content)):
                    expanded.write(expand(piece))
    except InputError:
        raise
    except (RuntimeError, ValueError, UserWarning) as error:
        raise InputError(f"cannot undo the {what}: {' '.join(str(error).split())[:200]}", path) from None
    return io.BufferedReader(io.BytesIO(expanded.getvalue()))


def _as_text(file: Any) -> io.TextIOWrapper:
    return io.TextIOWrapper(file, encoding=detect_encoding(file.peek(4096)), errors="replace")


def _line_batches(text: io.TextIOWrapper, path: Path) -> Iterator[list[str]]:
    rest, characters, count = "", 0, 0
    with text:
        while chunk := text.read(_CHUNK_CHARACTERS):
            lines = (rest + (_UNWRITTEN.sub("\n", chunk) if "\0" in chunk else chunk)).split("\n")
            characters += len(chunk)
            if characters > MAX_RINEX_BYTES:
                raise InputError(f"larger than the limit of {MAX_RINEX_BYTES // 2**30} GiB", path)
            if len(longest := max(lines, key=len)) > MAX_LINE_CHARACTERS:
                line = count + lines.index(longest) + 1
                raise InputError(f"not RINEX: the line has over {MAX_LINE_CHARACTERS} characters", path, line)
            rest = lines.pop()
            count += len(lines)
            yield lines
    if rest.strip("\x1a"):
        yield [rest]


def read_header(number: int, first: str, lines: Lines, kind: str, path: Path) -> Header:
    """From its first line on. Files that were joined have several."""
    if "RINEX VERSION" not in first:
        raise InputError(f"not a RINEX file: it does not start with {FIRST_LABEL}", path, number)
    # A piece that was cut short leaves the start of its last line in front of the next piece's first.
    first = first[max(first.index("RINEX VERSION") - _LABEL_COLUMN, 0) :]
    version, *described = first.upper().split()
    if version[:1] not in ("2", "3", "4"):
        raise InputError(
            f"RINEX version {version[:9]} is not read; convert the file to version 2, 3 or 4", path, number
        )
    letters, content = _KINDS[kind]
    if described[0][0] not in letters:
        found = " ".join(first[10:_LABEL_COLUMN].split())
        raise InputError(f"should hold {content}, but its header says {found!r}", path, number)
    header = [first]
    for _, line in lines:
        if has_label(line, "END OF HEADER"):
            return Header(int(version[0]), header)
        header.append(line)
        if len(header) > MAX_HEADER_LINES:
            break
    raise InputError("the header has no END OF HEADER line", path)

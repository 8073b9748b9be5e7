"""Unpacking a compressed file or an archive, for readers that must move about in what it holds."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from gbas_ref.errors import InputError
from gbas_ref.files.compression import check_expansion

MAX_MEMBERS = 1000

_OPENERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ\0": lzma.open}
_ZIP_MARK = b"PK\x03\x04"
_ENDINGS = re.compile(r"(\.(tar|tgz|gz|bz2|xz|zip))+$", re.IGNORECASE)
_READ_ERRORS = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError)
_PIECE_BYTES = 2**20


def unpacked_name(name: str) -> str:
    """`a.wav` for `a.wav.gz`."""
    return _ENDINGS.sub("", name)


def is_compressed(head: bytes) -> bool:
    return head.startswith((_ZIP_MARK, *_OPENERS))


def unpack(path: Path, folder: Path, is_wanted: Callable[[str], bool]) -> list[Path]:
    """The wanted files, put side by side in `folder`, whatever folders the archive names."""
    written: list[Path] = []
    unpacked_bytes = 0
    try:
        for number, (stored_name, stream) in enumerate(_members(path)):
            if number >= MAX_MEMBERS:
                raise InputError(f"more than the limit of {MAX_MEMBERS} files", path)
            name = re.split(r"[/\\:]", stored_name)[-1]
            if stream is None or name.startswith(".") or not is_wanted(name):
                continue
            if (folder / name) in written:
                raise InputError(f"holds two files named {name!r}; unpack it and give one", path)
            with (folder / name).open("xb") as file:
                written.append(folder / name)
                while piece := stream.read(_PIECE_BYTES):
                    check_expansion(path.stat().st_size, unpacked_bytes := unpacked_bytes + len(piece), path)
                    file.write(piece)
    except InputError:
        raise
    except (*_READ_ERRORS, tarfile.TarError, zipfile.BadZipFile) as error:
        raise InputError(f"cannot be unpacked: {getattr(error, 'strerror', None) or error}", path) from None
    return written


def _members(path: Path) -> Iterator[tuple[str, IO[bytes] | None]]:
    with path.open("rb") as file:
        head = file.read(8)
    if head.startswith(_ZIP_MARK):
        with zipfile.ZipFile(path) as archive:
            for member in archive.infolist():
                with archive.open(member) as stream:
                    yield member.filename, stream
        return
    with next((opener for mark, opener in _OPENERS.items() if head.startswith(mark)), open)(path, "rb") as stream:
        is_tar = stream.read(tarfile.BLOCKSIZE)[257:262] == b"ustar"
        stream.seek(0)
        if not is_tar:
            yield unpacked_name(path.name), stream
            return
        with tarfile.open(fileobj=stream, mode="r:") as tar:
            for entry in tar:
                check_expansion(path.stat().st_size, entry.offset_data + entry.size, path)
                yield entry.name, tar.extractfile(entry) if entry.isfile() else None

"""The captures in an I/Q file, whose format is told from its header or its name."""

import shutil
import tempfile
import weakref
from dataclasses import replace
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.archives import is_compressed, unpack, unpacked_name
from gbas_ref.iq import sigmf
from gbas_ref.iq.captures import Capture, first_bytes, raw_capture
from gbas_ref.iq.file_names import GQRX, with_name
from gbas_ref.iq.sample_formats import is_sample_format, sample_format
from gbas_ref.iq.sdriq import is_sdriq, read_sdriq
from gbas_ref.iq.wav import is_wav, read_wav

_WAV_SUFFIXES = (".wav", ".rf64")
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".hex", ".json", ".jsonl", ".xlsx", ".md")
_ARCHIVE_SUFFIXES = (".zip", ".tar", ".tgz")


class _UnpackedFolder:
    """It is removed with the last capture that holds it."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="gbas-iq-"))
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


def is_iq(path: Path, format_name: str | None) -> bool:
    """With the name of a format, any file is that is not named as text."""
    name = unpacked_name(path.name)
    if _is_iq_name(name, format_name if name == path.name or "." in name else None):
        return True
    head = first_bytes(path) if path.is_file() else b""
    return _is_archive(path) or is_wav(head) or is_sdriq(head)


def read_captures(path: Path, format_name: str | None = None) -> list[Capture]:
    """`format_name` is that of raw samples."""
    is_packed = unpacked_name(path.name) != path.name or path.suffix.lower() == sigmf.ARCHIVE
    if not _is_archive(path) and not (is_packed and is_compressed(first_bytes(path))):
        return _captures(path, format_name)
    folder = _UnpackedFolder()
    files = unpack(path, folder.path, lambda name: _is_iq_name(name, format_name))
    if len(recordings := [each for each in files if each.suffix.lower() != sigmf.DATA]) != 1:
        raise InputError(f"should hold one I/Q recording, not {len(recordings)}; unpack it and give the file", path)
    try:
        return [replace(each, keeps=folder) for each in _captures(recordings[0], format_name)]
    except InputError as error:
        raise InputError(f"{recordings[0].name}: {error.cause}", path) from None


def _is_archive(path: Path) -> bool:
    ending = path.name.removeprefix(unpacked_name(path.name)).lower()
    return any(suffix in ending for suffix in _ARCHIVE_SUFFIXES)


def _is_iq_name(name: str, format_name: str | None) -> bool:
    suffix = Path(name).suffix.lower()
    named = sigmf.is_sigmf(Path(name)) or suffix in (".iq", ".sdriq", *_WAV_SUFFIXES) or bool(_named_format(name))
    return named or (format_name is not None and bool(name) and suffix not in _TEXT_SUFFIXES)


def _named_format(name: str) -> str | None:
    suffix = Path(name).suffix[1:]
    return suffix if is_sample_format(suffix) else "cf32" if suffix == "raw" and GQRX.search(name) else None


def _captures(path: Path, format_name: str | None) -> list[Capture]:
    if sigmf.is_sigmf(path):
        return sigmf.read_sigmf(path)
    head, suffix = first_bytes(path), path.suffix.lower()
    if is_wav(head) or (suffix in _WAV_SUFFIXES and not format_name):
        capture = read_wav(path)
    elif is_sdriq(head) or (suffix == ".sdriq" and not format_name):
        capture = read_sdriq(path)
    elif name := format_name or _named_format(path.name):
        capture = raw_capture(path, sample_format(name))
    else:
        raise InputError("say how its samples are stored with --iq-format: cu8, ci8, ci16 or cf32", path)
    capture = with_name(capture, path.name)
    return [replace(capture, start_error_ns=capture.start.resolution_ns if capture.start else 0)]

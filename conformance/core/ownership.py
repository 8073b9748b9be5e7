"""Which files in an output folder are ours to replace."""

import hashlib
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.text import read_bytes, read_text

FORMAT = 1

# A manifest is hidden, so a copy or a commit often leaves it behind. These kinds of file say what they are.
_MARKS = {
    ".html": rb"(?s)<!doctype html>.*\n<footer>gbas-conformance \d",
    ".json": rb'\{\s*"format": \d+,\s*"suite_version": ',
    ".xml": rb'<\?xml [^>]*>\s*<testsuites name="gbas-conformance"',
    ".md": rb"# The gate (?:passes|stops) |# .*\s+(?:Written by `gbas trace`\.|Subject: .* Edition: .* Suite: \d)",
}

Manifest = dict[str, str]
"""The digest of each file, by its name."""


def manifest_name(owner: str) -> str:
    return f".gbas-{owner}-files.json"


def manifest_bytes(manifest: Mapping[str, str]) -> bytes:
    return json.dumps({"format": FORMAT, "files": manifest}, indent=1, sort_keys=True).encode() + b"\n"


def read_manifest(path: Path) -> Manifest:
    """One that is absent or damaged vouches for nothing."""
    try:
        listed = json.loads(read_text(path))["files"].items()
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        return {}
    return {name: each for name, each in listed if name.isprintable()}


def digest(content: bytes) -> str:
    """Git may have changed the line endings."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def is_as_written(folder: Path, name: str, manifest: Manifest) -> bool:
    content = _content(folder / name) if name in manifest else None
    return content is not None and manifest[name] == digest(content)


def says_it_is_ours(path: Path) -> bool:
    return path.suffix in _MARKS and bool(re.match(_MARKS[path.suffix], _content(path) or b""))


def holds(path: Path, content: bytes) -> bool:
    return _content(path) == content


def _content(path: Path) -> bytes | None:
    """Unlike `Path.is_file`, `isfile` takes a name that is too long, or a closed folder, for no file."""
    try:
        return read_bytes(path, 2**30) if os.path.isfile(path) and not path.is_symlink() else None  # noqa: PTH113
    except InputError:
        return None

"""Lists, dates and file names in an evidence file."""

import os
from datetime import date
from pathlib import Path

from conformance.core.yaml_file import Document
from conformance.subjects.placeholders import plain_text


def entries_in(file: Document, key: str) -> list[Document]:
    return [file.at(key, index) for index in range(len(file.data.get(key) or ()))]


def date_in(entry: Document, key: str) -> date:
    try:
        return date.fromisoformat(plain_text(entry.data[key]))
    except ValueError:
        raise entry.error(f"write the {key} as year, month and day, such as 2026-05-01", [key]) from None


def file_in(entry: Document, key: str) -> Path:
    written: str = entry.data[key]
    for name in (written, written.replace("\\", "/")):
        # Unlike Path.is_file, this takes a name that is too long for no file at all.
        if os.path.isfile(path := entry.file.parent / name) and os.access(path, os.R_OK):  # noqa: PTH113
            return path
    raise entry.error(f"cannot read {written[:200]!r}; give the file relative to this one", [key])

"""Text from a file, or from standard input."""

import sys
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.text import MAX_TEXT_FILE_BYTES, decode_text, read_text


def read_input(path: Path) -> tuple[Path, str]:
    """The name to use in messages, and the text. The path "-" is standard input."""
    if str(path) != "-":
        return path, read_text(path)
    name, content = Path("standard input"), sys.stdin.buffer.read(MAX_TEXT_FILE_BYTES + 1)
    if len(content) > MAX_TEXT_FILE_BYTES:
        raise InputError(f"longer than the limit of {MAX_TEXT_FILE_BYTES // 2**20} MiB", name)
    return name, decode_text(content, name)

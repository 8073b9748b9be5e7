"""Text files in the encodings that editors and spreadsheets write."""

import codecs
from pathlib import Path

from gbas_ref.errors import InputError

MAX_TEXT_FILE_BYTES = 64 * 2**20

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def detect_encoding(content: bytes) -> str:
    """The encoding of a file that starts with `content`: UTF-8, -16, -32, or else Windows-1252."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:200]
    if head[1::2].count(0) > len(head) // 3:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) // 3:
        return "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(content)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode_text(content: bytes, name: str | Path) -> str:
    """`content` as text with every line ending turned into a newline."""
    encoding = detect_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not {encoding} text; save the file as UTF-8", name) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: Path, max_bytes: int = MAX_TEXT_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    if len(content) > max_bytes:
        raise InputError(f"larger than the limit of {max_bytes // 2**20} MiB", path)
    return content


def read_text(path: Path, max_bytes: int = MAX_TEXT_FILE_BYTES) -> str:
    return decode_text(read_bytes(path, max_bytes), path)

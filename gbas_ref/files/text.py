"""Text files in the encodings that editors and spreadsheets write."""

import codecs
import os
import re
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
_COMMENT_LINE = re.compile(rb"^[ \t]*#[^\r\n]*", re.MULTILINE)
# No language that Windows-1252 serves has four accented letters in a row; Cyrillic or Greek read that way does.
_OTHER_SCRIPT = re.compile("[À-ÿ]{4}")


def detect_encoding(content: bytes) -> str:
    """The encoding of a file that starts with `content`: UTF-8, -16, -32, or else Windows-1252.

    A stray byte does not make it Windows-1252, which would garble all of its other letters.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:200]
    if min(head[1::4].count(0), head[2::4].count(0)) > len(head) // 5:
        return "utf-32-be" if any(head[3::4]) else "utf-32-le"
    if head[1::2].count(0) > len(head) // 3:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) // 3:
        return "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(content)
    except UnicodeDecodeError:
        return "utf-8" if _has_utf_8_letters(content) else "cp1252"
    return "utf-8"


def _has_utf_8_letters(content: bytes) -> bool:
    return not content.decode(errors="ignore").isascii()


def decode_text(content: bytes, name: str | Path) -> str:
    """`content` as text with every line ending turned into a newline. A `#` line may be in any code page."""
    try:
        text = _decoded(content, name)
    except InputError:
        if b"\0" in content:
            raise
        text = _decoded(_COMMENT_LINE.sub(lambda line: re.sub(rb"[\x80-\xff]", b"?", line[0]), content), name)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decoded(content: bytes, name: str | Path) -> str:
    # The line ending shows that a last byte above 127 is not the start of a longer character.
    encoding = detect_encoding(content + b"\n")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(encoding, errors="replace").count("\n") + 1
        cause = f"the byte {error.object[error.start]:02X} is not {encoding.removesuffix('-sig').upper()} text"
        raise InputError(f"{cause}; retype it, or save the file as UTF-8", name, line) from None
    if encoding == "cp1252" and (garbled := _OTHER_SCRIPT.search(text)):
        line = text.count("\n", 0, garbled.start()) + 1
        raise InputError("the text is in an unknown code page; save the file as UTF-8", name, line)
    return text


def read_bytes(path: Path, max_bytes: int = MAX_TEXT_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = file.read(max_bytes + 1) if size <= max_bytes else b""
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    if max(size, len(content)) > max_bytes:
        raise InputError(f"larger than the limit of {max_bytes // 2**20} MiB", path)
    return content


def read_text(path: Path, max_bytes: int = MAX_TEXT_FILE_BYTES) -> str:
    return decode_text(read_bytes(path, max_bytes), path)

"""The digits in text that was pasted from a program, a log or a document, without what surrounds them."""

import codecs
import re
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from gbas_ref.errors import InputError
from gbas_ref.files.hex_dumps import continues_a_dump, dumped_octets, heads_a_dump, refuse_other_dumps, starts_a_dump
from gbas_ref.files.hexadecimal import parse_hex

_CELL_END = r'"?[,;\t] ?"?'
_HEADER = re.compile(rf'"?time{_CELL_END}ssid{_CELL_END}data"?', re.IGNORECASE)
_ROW = re.compile(
    rf'"?(?:\d{{4}}-\d\d-\d\d[T ][\d:.]+(?:Z|[+-][\d:]+)?|\d{{9,}}\.\d+)?{_CELL_END}[A-H]?{_CELL_END}([^,;\t]+)'
)
# A spreadsheet shows a time in its own way, so such a row is known by its SSID.
_SHOWN_ROW = re.compile(rf'"?[\d/. -]*:[\d/.:TZ+ -]*(?:[AP]M)?{_CELL_END}[A-H]{_CELL_END}([^,;\t]{{16,}})')
_JSON_ROW = re.compile(r'\{.*?"data": *"([^"]*)".*')
_ESCAPED = re.compile(r"""(["'])((?:\\.|(?!\1)[^\\])*+)\1""")
_COMMENT = re.compile(r"/\*.*?(\*/|$)|//.*|#.*")
_DECLARATION = re.compile(
    r"\bdtype=[\w.]+|^[\w\s\[\]*:;<>,.&]*?(?<!dtype)=|\b(?:bytes|bytearray|(?:np\.)?array)(?:\.fromhex)?\(|\bb(?=[\"'])"
    r"|\b(?:new|byte|uint8(?:_t)?)\b|\bvec!"
)
# A word that cannot be hex, as in "Data: "
_LABEL = re.compile(r"^(?=[a-f ]*[g-z])[a-z][a-z ]{1,30}:", re.IGNORECASE)
_MARKED_OCTET = re.compile(r"\b0x([0-9a-f]{1,2})u\b|\b0?([0-9a-f]{2})h\b|\$([0-9a-f]{2})\b", re.IGNORECASE)
# What mail, chat and a terminal add: characters of no width, quoting, a fence, and the command that was typed
_ADDED_IN_COPYING = re.compile(r"[\u00ad\u200b-\u200f\u2060\ufeff]|^(?:> ?)+|^```\w*\s*?$|^\$ [a-z].*", re.MULTILINE)
_SEPARATORS = re.compile(r"""[\s,:;_\-"'`“”‘’{}\[\]()\\+]+""")
_OCTET_IN_BITS = re.compile(r"0b[01]{8,}")
# It starts as a block does, in one bit order or the other.
_DECIMAL_LIST = re.compile(r"(?<=[\[{(])\s*+(?:170|85|255)(?:[,\s]++\d{1,3}){9,}+(?=,?\s*[\]})])", re.ASCII)
_ARRAY_LENGTH = re.compile(r"unsigned int \w+_len = \d+;")


class Digits(NamedTuple):
    """Hex, octal or binary digits. `has_lone_bit` says that the first stands apart, before whole octets."""

    line: int
    text: str
    has_lone_bit: bool = False


def pasted_digits(text: str, name: Path | None, is_sound: Callable[[bytes], bool]) -> Iterator[Digits]:
    """Those of each line that has any. A hex dump counts as its first line, and `is_sound` settles its words' order."""
    lines, at = _DECIMAL_LIST.sub(_in_hex, _ADDED_IN_COPYING.sub("", text)).split("\n"), 0
    while at < len(lines):
        first, at = at, at + 1
        if heads_a_dump(lines[first], lines[at : at + 3]):
            continue
        try:
            refuse_other_dumps(lines[first])
            if starts_a_dump(lines[first]):
                while at < len(lines) and continues_a_dump(lines[at], lines[first]):
                    at += 1
                groups = [dumped_octets(lines[first:at], is_sound).hex()]
            else:
                groups = _groups(lines[first].strip())
        except InputError as error:
            raise InputError(error.cause, name, first + 1 if name else None) from None
        if any(groups):
            has_lone_bit = groups[0] in ("0", "1") and len(groups) > 1 and len(groups[1]) % 2 == 0
            yield Digits(first + 1, "".join(groups).upper(), has_lone_bit)


def _groups(line: str) -> list[str]:
    if _HEADER.fullmatch(line) or _ARRAY_LENGTH.fullmatch(line):
        return []
    if row := _ROW.fullmatch(line) or _SHOWN_ROW.fullmatch(line) or _JSON_ROW.fullmatch(line):
        line = row[1]
    if "\\x" in line and not line.startswith(("#", "//")) and (strings := _ESCAPED.findall(line)):
        return [_unescaped(content).hex() for _, content in strings]
    line = _LABEL.sub("", _DECLARATION.sub("", _COMMENT.sub(" ", line))).removesuffix(".")
    line = _MARKED_OCTET.sub(lambda octet: f"0x{octet[octet.lastindex or 0]}", line)
    groups = [group for group in _SEPARATORS.split(line.replace("\\x", " 0x")) if group]
    if all(map(_OCTET_IN_BITS.fullmatch, groups)):
        return [group[2:] for group in groups]
    if re.fullmatch(r"[0-7]+", "".join(groups)):
        return groups
    # A line may be wrapped in the middle of an octet, so only its ends may have a digit over.
    return [
        group if at in (0, len(groups) - 1) and re.fullmatch(r"[0-9A-Fa-f]+", group) else parse_hex(group).hex()
        for at, group in enumerate(groups)
    ]


def _in_hex(decimals: re.Match[str]) -> str:
    return re.sub(r"\d+", lambda number: hex(int(number[0])), decimals[0])


def _unescaped(content: str) -> bytes:
    """Python prints an octet as its letter where it has one."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return codecs.decode(content.encode("ascii"), "unicode_escape").encode("latin-1")
    except UnicodeError:
        raise InputError(f"{content[:24]!r} is not a string of octets") from None

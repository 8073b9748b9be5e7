"""Octets as xxd, hexdump, od, debuggers and hex editors print them: an offset, the hex, and often the same as text."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from gbas_ref.errors import InputError

MAX_REPEATED_OCTETS = 4096

_OFFSET = r"\s*(?:0x)?([0-9a-f]{2,16})(?: <[\w.+]+>(?=:))?"
_LINE = re.compile(rf"{_OFFSET}(?::|\s|$)\s*(.*)", re.IGNORECASE)
_FIRST_LINE = re.compile(rf"{_OFFSET}(:?)(\s+)(?:0x)?([0-9a-f]+)(\s|$)", re.IGNORECASE)
_WORD = re.compile(r"(?:[0-9a-f]{4}|[0-9a-f]{8}|[0-9a-f]{16})(?=\s|$)", re.IGNORECASE)
# Bits and symbols also start with zeros, but have no digit above 7.
_LONG_HEX = re.compile(r"(?=.*[89a-f])(?:[0-9a-f]{2}){8,}", re.IGNORECASE)
_IN_BITS = re.compile(r"[01]{8}( [01]{8})*(?=  |$)")
_PREFIXED = re.compile(r"0x[0-9a-f]{2}(\s+0x[0-9a-f]{2})*", re.IGNORECASE)
_RULER = re.compile(r"\s*(?:offset\S*\s+)?0?0\s+0?1\s+0?2\s+0?3\s+0?4\s+0?5\s+0?6\s+0?7\b", re.IGNORECASE)
_NOT_IN_HEX = re.compile(r"0{7} +(?:\d{3}|\d{5,6})(?: +\d{1,6}){4,}\s*")
_REPEAT = "*"


def heads_a_dump(line: str, following: Sequence[str]) -> bool:
    """Whether it numbers the columns of the dump below it."""
    return bool(_RULER.match(line)) and starts_a_dump(next((each for each in following if each.strip()), ""))


def starts_a_dump(line: str) -> bool:
    """Whether the first number stands apart from the rest, as an offset does."""
    if not (match := _FIRST_LINE.match(line)):
        return False
    offset, colon, space, group, _ = match.groups()
    if colon:
        return line.count(":") == 1 or len(offset) > 2
    stands_apart = len(offset) > len(group) or len(space) > 1
    if not offset.strip("0") and (_word_octets(line) > 1 or (len(offset) >= 4 and _LONG_HEX.fullmatch(group))):
        return True
    return len(offset) >= 4 and offset.startswith("00") and len(group) in (2, 4, 8) and stands_apart


def refuse_other_dumps(line: str) -> None:
    if line.strip() == _REPEAT:
        raise InputError("`*` stands for repeated lines, and no offset says how many; give `od` or `hexdump` its `-v`")
    if _NOT_IN_HEX.fullmatch(line):
        raise InputError("this dump is in octal or decimal; print it in hex, as `od -t x1` and `xxd` do")


def continues_a_dump(line: str, first_line: str) -> bool:
    this, first = _LINE.match(line), _LINE.match(first_line)
    return line.strip() == _REPEAT or bool(this and first and len(this[1]) == len(first[1]) and this[1].strip("0"))


def dumped_octets(lines: Sequence[str], is_sound: Callable[[bytes], bool]) -> bytes:
    """A line of `*` repeats the one before it up to the next offset, which may be hex, octal or decimal.

    What looks like little-endian words is turned round, unless it `is_sound` as it is written.
    """
    rows: list[tuple[str, bytes, bool]] = []
    for line in lines:
        if match := _LINE.match(line):
            rows.append((match[1], _without_text(match[2].rstrip()), False))
        else:
            rows[-1] = (*rows[-1][:2], True)
    size = _word_octets(lines[0])
    octets = _in_any_base(rows, size)
    if size > 1 and not (octets and is_sound(octets)):
        octets = _in_any_base([(offset, with_words_reversed(row, size), again) for offset, row, again in rows], size)
    if octets is None:
        raise InputError("the offsets of the hex dump do not match its lines; one may be missing")
    return octets


def with_words_reversed(octets: bytes, size: int) -> bytes:
    return b"".join(octets[at : at + size][::-1] for at in range(0, len(octets), size))


def _word_octets(line: str) -> int:
    """od and hexdump print a word with its last octet first. Their offsets have six or seven digits, and no colon."""
    match = _LINE.match(line)
    if match and len(match[1]) in (6, 7) and line[match.end(1) :][:1] != ":" and (word := _WORD.match(match[2])):
        return len(word[0]) // 2
    return 1


def _in_any_base(rows: list[tuple[str, bytes, bool]], word_octets: int) -> bytes | None:
    readings = (_joined(rows, base, max(word_octets, 2)) for base in (8, 10, 16))
    return next((octets for octets in readings if octets is not None), None)


def _joined(rows: list[tuple[str, bytes, bool]], base: int, word_octets: int) -> bytes | None:
    try:
        offsets = [int(offset, base) for offset, _, _ in rows]
    except ValueError:
        return None
    pieces = []
    for (start, end), (_, row, repeats), (_, following, _) in zip(pairwise(offsets), rows, rows[1:], strict=False):
        size = end - start
        if repeats and row and 0 < size <= MAX_REPEATED_OCTETS and not (size % len(row) and following):
            pieces.append((row * (size // len(row) + 1))[:size])
        elif size == len(row) or (0 < len(row) - size < word_octets and not following and not any(row[size:])):
            pieces.append(row[:size])
        else:
            return None
    return b"".join([*pieces, rows[-1][1]])


def _without_text(rest: str) -> bytes:
    """The column of text may itself look like hex, so it is known by spelling the octets before it."""
    if in_bits := _IN_BITS.match(rest):
        return bytes(int(octet, 2) for octet in in_bits[0].split())
    if _PREFIXED.fullmatch(rest):
        return bytes(int(octet, 16) for octet in rest.split())
    readings = []
    for end in [*(gap.start() for gap in re.finditer(r"\s{2,}|\t|\s[|>]", rest[:400])), len(rest)]:
        try:
            readings.append(octets := bytes.fromhex(rest[:end].replace("-", " ")))
        except ValueError:
            break
        if _letters(rest[end:]) == _letters(octets.decode("latin-1")):
            return octets
    if not readings:
        raise InputError(f"{rest[:24]!r} in the hex dump is not hex")
    return readings[-1]


def _letters(text: str) -> str:
    return re.sub(r"[^0-9A-Za-z]", "", text)

"""Bits as text of 0 and 1 in the order sent, and the Annex's hex notation for them (D-7.15)."""

import re

from gbas_ref.errors import InputError
from gbas_ref.files.hexadecimal import parse_hex

_LONE_BIT_AND_HEX = re.compile(r"\s*([01])[\s,:_-]+(\S.*)", re.DOTALL)


def bits_of(value: int, count: int) -> str:
    """Least significant bit first."""
    return f"{value:0{count}b}"[::-1] if count else ""


def value_of(bits: str) -> int:
    return int(bits[::-1] or "0", 2)


def bits_of_octets(octets: bytes) -> str:
    return bits_of(int.from_bytes(octets, "little"), 8 * len(octets))


def octets_of(bits: str) -> bytes:
    return value_of(bits).to_bytes(len(bits) // 8, "little")


def to_annex_hex(bits: str) -> str:
    """A lone bit, then octets with the first bit as the most significant: `0 60 27 98 …`."""
    if len(bits) % 8 != 1:
        raise InputError(f"{len(bits)} bits are not one bit and whole octets")
    return f"{bits[0]} {int(bits[1:] or '0', 2).to_bytes(len(bits) // 8, 'big').hex(' ').upper()}"


def from_annex_hex(text: str) -> str:
    """The octets may be spaced or not, and so may the lone bit."""
    if spaced := _LONE_BIT_AND_HEX.fullmatch(text):
        lone_bit, rest = spaced.groups()
    else:
        lone_bit, rest = text.strip()[:1], text.strip()[1:]
    if lone_bit not in ("0", "1"):
        raise InputError("a scrambled burst starts with a lone bit, 0 or 1, as in '0 60 27 98'")
    octets = parse_hex(rest)
    return lone_bit + (f"{int.from_bytes(octets, 'big'):0{8 * len(octets)}b}" if octets else "")


def is_annex_hex(text: str) -> bool:
    """Whether the text is a lone bit and then hex. Plain octets never are, as they have an even number of digits."""
    try:
        return len(from_annex_hex(text)) > 1
    except InputError:
        return False

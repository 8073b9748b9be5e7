"""Blocks and bursts in the notations that people paste, on one line each or wrapped over several."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.hex_dumps import with_words_reversed
from gbas_ref.files.hexadecimal import parse_hex
from gbas_ref.files.pasted_digits import Digits, pasted_digits
from gbas_ref.vdb.bit_strings import bits_of_octets, octets_of
from gbas_ref.vdb.bits import mirror_octets
from gbas_ref.vdb.blocks import MIN_BLOCK_BYTES, in_transmission_order, split_blocks
from gbas_ref.vdb.bursts import PREAMBLE, SYNCHRONIZATION, decode_burst, decode_training, scrambled_bits_of_phases
from gbas_ref.vdb.crc import has_valid_crc
from gbas_ref.vdb.symbols import phase_steps, phases_of_steps
from gbas_ref.vdb.training_fec import TRAINING_BITS

_PREAMBLE_SYMBOLS = "".join(map(str, phases_of_steps(phase_steps(PREAMBLE))))
_AFTER_ZEROS = _PREAMBLE_SYMBOLS.lstrip("0")
_SYMBOLS = re.compile(f"0{{0,8}}{_AFTER_ZEROS}([0-7]*)")
_BITS = re.compile(r"[01]{64,}")
_SYNCHRONIZED = re.compile(f"[01]{{0,32}}?{SYNCHRONIZATION}")
_BLOCK_STARTS = ("01010101", "10101010", "11111111")
# The longest burst has fewer bits than this.
_LONGEST_DIGITS = 2200
# Fill bits and the ramp-down, which may be wrapped on to a line of their own
_MOST_TRAILING_DIGITS = 11


def read_pasted(text: str, name: Path | None) -> Iterator[tuple[int, bytes | str]]:
    """Application data as octets, or a burst as its scrambled bits, each with the line where it starts."""
    for lines in _items(list(pasted_digits(text, name, _is_block_or_burst))):
        try:
            yield lines[0].line, _content("".join(each.text for each in lines))
        except InputError as error:
            raise InputError(error.cause, name, lines[0].line if name else None) from None


def _items(lines: list[Digits]) -> Iterator[list[Digits]]:
    """A line continues the one before, unless it is plainly a start or that one has reached its stated length."""
    digits = "".join(each.text for each in lines)
    places = accumulate((len(each.text) for each in lines), initial=0)
    starts = [
        number
        for number, (line, at) in enumerate(zip(lines, places, strict=False))
        if not number or _is_a_start(line, digits[at : at + _LONGEST_DIGITS])
    ]
    for start, end in pairwise([*starts, len(lines)]):
        while start < end:
            count = _lines_in_item(lines, start, end)
            yield lines[start : start + count]
            start += count


def _is_block_or_burst(octets: bytes) -> bool:
    return _starts_soundly(octets[: _LONGEST_DIGITS // 2].hex())


def _starts_soundly(digits: str) -> bool:
    return _after_synchronization(digits) is not None or _is_sound(_octets(digits)) or bool(_sound_burst(digits))


def _is_a_start(line: Digits, onward: str) -> bool:
    if _starts_soundly(onward):
        return True
    return line.has_lone_bit and _burst_bits(onward[0] + _hex_bits(onward[1:8])) is not None


def _lines_in_item(lines: Sequence[Digits], start: int, end: int) -> int:
    """As far as the first line's end at which a burst is complete, or a block is."""
    digits, count = "", 0
    while start + count < end:
        digits, count = digits + lines[start + count].text, count + 1
        with suppress(InputError):
            content = _content(digits)
            if isinstance(content, str) and len(content) >= (_burst_bits(content) or _LONGEST_DIGITS):
                return count + (start + count < end and len(lines[start + count].text) <= _MOST_TRAILING_DIGITS)
            if isinstance(content, bytes) and content[:1] in (b"\xaa", b"\xff"):
                *whole, last = split_blocks(content)
                if len(last) >= MIN_BLOCK_BYTES and last[5] == len(last):
                    break
                digits = digits[sum(map(len, whole)) * (8 if _BITS.fullmatch(digits) else 2) :]
        if len(digits) > _LONGEST_DIGITS:
            break
    return count


def _content(digits: str) -> bytes | str:
    if (bits := _after_synchronization(digits)) is not None:
        return bits
    if not _is_sound(_octets(digits)) and (bits := _sound_burst(digits)):
        return bits
    if _BITS.fullmatch(digits):
        if not digits.startswith(_BLOCK_STARTS):
            return digits
        if len(digits) % 8:
            raise InputError(f"{len(digits)} bits are not whole octets")
        return in_transmission_order(octets_of(digits))
    if len(digits) % 2 and digits[0] in "01":
        return digits[0] + _hex_bits(digits[1:])
    octets = parse_hex(digits)
    if not _is_sound(octets) and (
        sizes := [size for size in (2, 4, 8) if _is_sound(with_words_reversed(octets, size))]
    ):
        raise InputError(
            f"this is a block in little-endian words of {sizes[0]} octets; print it an octet at a time,"
            " as `od -t x1` and `xxd` do"
        )
    return in_transmission_order(octets)


def _after_synchronization(digits: str) -> str | None:
    if symbols := _SYMBOLS.match(digits):
        return scrambled_bits_of_phases([int(digit) for digit in _PREAMBLE_SYMBOLS + symbols[1][:_LONGEST_DIGITS]])
    return next((bits[found.end() :] for bits in _as_bits(digits) if (found := _SYNCHRONIZED.match(bits))), None)


def _sound_burst(digits: str) -> str | None:
    """The bits of a burst that is written from its SSID on, with or without the Annex's lone bit."""
    for bits in [*_as_bits(digits), *([digits[0] + _hex_bits(digits[1:])] if digits[:1] in ("0", "1") else [])]:
        with suppress(InputError):
            if _is_sound(decode_burst(bits).application_data):
                return bits
    return None


def _as_bits(digits: str) -> list[str]:
    """Hex may have the first bit sent at either end of each octet."""
    if bits := _BITS.match(digits):
        return [bits[0]]
    return [_hex_bits(digits), bits_of_octets(_octets(digits))]


def _hex_bits(digits: str) -> str:
    digits = digits[:_LONGEST_DIGITS]
    return f"{int(digits, 16):0{4 * len(digits)}b}" if digits else ""


def _octets(digits: str) -> bytes:
    """Those at the start, whatever follows."""
    if bits := _BITS.match(digits[:_LONGEST_DIGITS]):
        return octets_of(bits[0][: len(bits[0]) // 8 * 8])
    return bytes.fromhex(digits[: min(len(digits), _LONGEST_DIGITS) // 2 * 2])


def _is_sound(data: bytes) -> bool:
    """Whether it starts with a block whose CRC holds. Zeros have a CRC of zero, so the length must hold too."""
    firsts = (next(split_blocks(each), b"") for each in (data, mirror_octets(data)))
    return any(len(block) >= MIN_BLOCK_BYTES and block[5] == len(block) and has_valid_crc(block) for block in firsts)


def _burst_bits(scrambled_bits: str) -> int | None:
    try:
        return TRAINING_BITS + decode_training(scrambled_bits)[1]
    except InputError:
        return None

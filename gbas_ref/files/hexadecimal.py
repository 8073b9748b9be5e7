"""Octets written as hex, plain or spaced, with or without 0x."""

import re

from gbas_ref.errors import InputError


def parse_hex(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError:
        return b"".join(_parse_group(group) for group in re.split(r"[\s,:_-]+", text.strip()))


def _parse_group(group: str) -> bytes:
    digits = re.sub(r"^0[xX]", "", group)
    if stray := re.search(r"[^0-9a-fA-F]", digits):
        raise InputError(f"{stray.group()!r} in {_shortened(group)} is not a hex digit")
    if len(digits) == 1 and digits != group:
        digits = f"0{digits}"
    if len(digits) % 2:
        raise InputError(f"{_shortened(group)} has an odd number of hex digits ({len(digits)})")
    return bytes.fromhex(digits)


def _shortened(group: str) -> str:
    return repr(group if len(group) <= 24 else f"{group[:24]}…")

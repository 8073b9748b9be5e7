"""CRCs by the records' polynomials."""

from collections.abc import Iterable
from functools import lru_cache

from conformance.catalogue.catalogue import Catalogue

CRC_BYTES = 4


def crc_of(octets: bytes, generator_powers: Iterable[int]) -> int:
    """x^k M(x) mod G(x). The first bit sent, of the octets and of the result, is the least significant."""
    remainders, remainder = _remainders(tuple(generator_powers)), 0
    for octet in octets:
        remainder = remainders[(remainder ^ octet) & 0xFF] ^ remainder >> 8
    return remainder


def has_valid_crc(block: bytes, catalogue: Catalogue) -> bool:
    return len(block) > CRC_BYTES and not crc_of(block, catalogue["B-3.6.3.4.2.2"].parameters["generator_powers"])


@lru_cache(maxsize=8)
def _remainders(generator_powers: tuple[int, ...]) -> list[int]:
    """What eight steps of the long division leave of each octet."""
    degree = max(generator_powers)
    generator = sum(1 << degree - 1 - power for power in generator_powers if power != degree)
    remainders = list(range(256))
    for _ in range(8):
        remainders = [each >> 1 ^ generator * (each & 1) for each in remainders]
    return remainders

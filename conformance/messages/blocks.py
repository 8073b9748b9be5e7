"""The frame of a message block: a header, a message and a CRC (B-3.6.3.4)."""

from collections.abc import Iterator

from conformance.messages.crc import CRC_BYTES

HEADER_BYTES = 6
MIN_BLOCK_BYTES = HEADER_BYTES + CRC_BYTES
CORRECTION_TYPES = (1, 11, 101)


def split_blocks(application_data: bytes) -> Iterator[bytes]:
    """The header ends with the block's length. What no header accounts for comes last, in one piece."""
    rest = application_data
    while len(rest) >= MIN_BLOCK_BYTES and (length := rest[HEADER_BYTES - 1]) >= MIN_BLOCK_BYTES:
        yield rest[:length]
        rest = rest[length:]
    if rest:
        yield rest

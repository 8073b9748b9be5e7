"""Binary files of message blocks, end to end."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.lines import OnDamage, read_chunks
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.bits import mirror_octets
from gbas_ref.vdb.blocks import HEADER_BYTES, MIN_BLOCK_BYTES
from gbas_ref.vdb.crc import has_valid_crc

_LONGEST_BLOCK_BYTES = 255
_IDENTIFIER = re.compile(rb"[\xaa\xff]")


def holds_blocks(content: bytes) -> bool:
    return _next_block(content, 0, len(content)) is not None


def read_raw(path: Path, mirrored: bool, on_damage: OnDamage) -> Iterator[TimedBurst]:
    """Each block counts as a line. After damage, reading goes on at the next block whose CRC holds."""
    buffer, number, skipped, skipped_bytes = b"", 0, b"", 0
    for chunk in chain(read_chunks(path, on_damage=on_damage), [b""]):
        buffer += mirror_octets(chunk) if mirrored else chunk
        start, stop = 0, max(len(buffer) - _LONGEST_BLOCK_BYTES, 0) if chunk else len(buffer)
        while start < stop or (skipped and not chunk):
            begin, end = _next_block(buffer, start, stop) or (stop, stop)
            skipped, skipped_bytes = (
                (skipped + buffer[start:begin])[:_LONGEST_BLOCK_BYTES],
                skipped_bytes + begin - start,
            )
            if skipped and (end > begin or not chunk):
                number += 1
                if skipped_bytes >= MIN_BLOCK_BYTES and skipped[HEADER_BYTES - 1] == skipped_bytes:
                    yield TimedBurst(None, None, skipped, str(path), number, whole=False)
                else:
                    on_damage(InputError(f"{skipped_bytes} bytes are no message block", path, number))
                skipped, skipped_bytes = b"", 0
            if end > begin:
                number += 1
                yield TimedBurst(None, None, buffer[begin:end], str(path), number, whole=False)
            start = end
        buffer = buffer[start:]


def _next_block(content: bytes, start: int, stop: int) -> tuple[int, int] | None:
    for match in _IDENTIFIER.finditer(content, start, min(stop, len(content) - MIN_BLOCK_BYTES + 1)):
        begin = match.start()
        end = begin + content[begin + HEADER_BYTES - 1]
        if begin + MIN_BLOCK_BYTES <= end <= len(content) and has_valid_crc(content[begin:end]):
            return begin, end
    return None

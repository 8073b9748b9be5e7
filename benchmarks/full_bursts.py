"""Application data of the greatest length."""

import random

from gbas_ref.vdb.bursts import MAX_APPLICATION_BYTES
from gbas_ref.vdb.crc import CRC_BYTES, message_crc


def full_block(seed: int) -> bytes:
    header = bytes.fromhex("AA0C530863") + bytes([MAX_APPLICATION_BYTES])
    covered = header + random.Random(seed).randbytes(MAX_APPLICATION_BYTES - len(header) - CRC_BYTES)
    return covered + message_crc(covered)

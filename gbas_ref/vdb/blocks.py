"""Message blocks: a header, a message and a CRC (B-3.6.3.4).

Octets hold the first transmitted bit as their least significant, so a normal block starts with AA.
"""

from collections.abc import Iterator

from gbas_ref.errors import InputError
from gbas_ref.vdb.bits import BitReader, mirror_octets
from gbas_ref.vdb.crc import CRC_BYTES, has_valid_crc, message_crc
from gbas_ref.vdb.layout import Rest, Table, located, read_rows, write_rows
from gbas_ref.vdb.messages import Message, UnknownMessage
from gbas_ref.vdb.tables import HEADER, MESSAGES

HEADER_BYTES = 6
MIN_BLOCK_BYTES = HEADER_BYTES + CRC_BYTES
MAX_BLOCK_BYTES = 222

_LENGTH_INDEX = 5
_UNKNOWN = Table(UnknownMessage, Rest("data_hex"))


def encode_message(message: Message) -> bytes:
    """Values are rounded to their field's resolution. One that no code stands for raises `InputError`."""
    header = write_rows(HEADER, vars(message))
    table = _UNKNOWN if isinstance(message, UnknownMessage) else MESSAGES.get(message.message_type, _UNKNOWN)
    body = table.octets(message)
    length = len(body) + MIN_BLOCK_BYTES
    if length > MAX_BLOCK_BYTES:
        raise InputError(f"the message block would be {length} bytes long; the most is {MAX_BLOCK_BYTES}")
    covered = header + bytes([length]) + body
    return covered + message_crc(covered)


def decode_message(block: bytes) -> Message:
    """What one block holds, in range or not. A wrong CRC or a broken structure raises `InputError`."""
    if len(block) < MIN_BLOCK_BYTES:
        raise InputError(f"{len(block)} bytes are too few for a message block, which has {MIN_BLOCK_BYTES} or more")
    if block[_LENGTH_INDEX] != len(block):
        raise InputError(f"the header gives a length of {block[_LENGTH_INDEX]} bytes, but there are {len(block)}")
    if not has_valid_crc(block):
        expected = message_crc(block[:-CRC_BYTES])
        raise InputError(f"the CRC is {block[-CRC_BYTES:].hex().upper()}, should be {expected.hex().upper()}")
    header = read_rows(HEADER, BitReader(block[:_LENGTH_INDEX]), {})
    table = MESSAGES.get(header["message_type"], _UNKNOWN)
    with located(f"Type {header['message_type']}"):
        message: Message = table.read_whole(block[HEADER_BYTES:-CRC_BYTES], **header)
    return message


def split_blocks(application_data: bytes) -> Iterator[bytes]:
    """Cut at each header's length (B-3.6.3.3.4). What no header accounts for comes last, in one piece."""
    start = 0
    while start < len(application_data):
        left = len(application_data) - start
        length = application_data[start + _LENGTH_INDEX] if left >= MIN_BLOCK_BYTES else left
        end = start + (length if length >= MIN_BLOCK_BYTES else left)
        yield application_data[start:end]
        start = end


def in_transmission_order(application_data: bytes) -> bytes:
    """The data with the first transmitted bit as each octet's LSB. The CRCs tell which way it was written."""
    readings = (application_data, mirror_octets(application_data))
    return max(readings, key=lambda data: (sum(map(has_valid_crc, split_blocks(data))), data[:1] == b"\xaa"))

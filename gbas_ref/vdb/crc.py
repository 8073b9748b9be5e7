"""The three CRCs. Octets hold the first transmitted bit as their least significant."""

import anycrc

from gbas_ref.errors import InputError

CRC_BYTES = 4
GPS_EPHEMERIS_BYTES = 72

_CRC32 = anycrc.CRC(width=32, poly=0x814141AB, init=0, refin=True, refout=True, xorout=0)
_CRC16 = anycrc.CRC(width=16, poly=0x1021, init=0, refin=True, refout=True, xorout=0)

# Table B-64: words 3 to 10 of each subframe
_GPS_EPHEMERIS_MASK = bytes.fromhex(
    "000003 000000 000000 000000 0000FF FFFFFF FFFFFF FFFFFC"
    "FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFF00"
    "FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFC"
)


def message_crc(header_and_message: bytes) -> bytes:
    """The four octets that end a message block (B-3.6.3.4.2)."""
    remainder: int = _CRC32.calc(header_and_message)
    return remainder.to_bytes(CRC_BYTES, "little")


def fas_crc(fas_data: bytes) -> bytes:
    """The four octets that end a FAS data block; its polynomial is the message's (B-3.6.4.5.1)."""
    return message_crc(fas_data)


def has_valid_crc(block: bytes) -> bool:
    return len(block) > CRC_BYTES and message_crc(block[:-CRC_BYTES]) == block[-CRC_BYTES:]


def gps_ephemeris_crc(subframes: bytes) -> int:
    """The value of the ephemeris CRC field (B-3.6.4.2.3).

    `subframes` is the 24 data bits of words 3 to 10 of subframes 1 to 3, as the satellite sends them.
    The field is sent least significant bit first, so its low octet holds r9 to r16.
    """
    if len(subframes) != GPS_EPHEMERIS_BYTES:
        raise InputError(f"a GPS ephemeris has {GPS_EPHEMERIS_BYTES} bytes, not {len(subframes)}")
    masked = bytes(byte & mask for byte, mask in zip(subframes, _GPS_EPHEMERIS_MASK, strict=True))
    remainder: int = _CRC16.calc(masked)
    return int.from_bytes(remainder.to_bytes(2, "little"), "big")

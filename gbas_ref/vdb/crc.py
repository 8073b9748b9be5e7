"""The three CRCs. Octets hold the first transmitted bit as their least significant."""

from functools import lru_cache

import anycrc

from gbas_ref.errors import InputError
from gbas_ref.ranging_sources import Constellation, constellation_of

CRC_BYTES = 4
GPS_EPHEMERIS_BYTES = 72
GLONASS_EPHEMERIS_BYTES = 44
_STRING_BYTES, _STRING_BITS = 11, 85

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
    return _ephemeris_crc_field(masked)


def glonass_ephemeris_crc(strings: bytes, mask: bytes) -> int:
    """The value of the ephemeris CRC field (B-3.6.4.2.3). The mask is Table B-65, which this project lacks.

    Both hold strings 1 to 4 in 11 octets each: three zeros, and then bits 85 to 1.
    """
    for name, given in (("ephemeris", strings), ("ephemeris mask", mask)):
        if len(given) != GLONASS_EPHEMERIS_BYTES:
            raise InputError(f"a GLONASS {name} has {GLONASS_EPHEMERIS_BYTES} bytes, not {len(given)}")
    masked = bytes(byte & kept for byte, kept in zip(strings, mask, strict=True))
    starts = range(0, GLONASS_EPHEMERIS_BYTES, _STRING_BYTES)
    bits = "".join(f"{int.from_bytes(masked[at : at + _STRING_BYTES]):088b}"[-_STRING_BITS:] for at in starts)
    # Zeros ahead of the 340 bits make whole octets of them, and change no remainder.
    return _ephemeris_crc_field((int(bits[::-1], 2) << 4).to_bytes(GLONASS_EPHEMERIS_BYTES - 1, "little"))


@lru_cache(maxsize=256)
def core_ephemeris_crc(ranging_source_id: int, bits: bytes | None, glonass_mask: bytes | None) -> int | None:
    """None for an SBAS source, and where the bits or the mask are not known."""
    constellation = constellation_of(ranging_source_id)
    if bits is not None and constellation is Constellation.GPS:
        return gps_ephemeris_crc(bits)
    if bits is not None and constellation is Constellation.GLONASS and glonass_mask is not None:
        return glonass_ephemeris_crc(bits, glonass_mask)
    return None


def _ephemeris_crc_field(masked: bytes) -> int:
    remainder: int = _CRC16.calc(masked)
    return int.from_bytes(remainder.to_bytes(2, "little"), "big")

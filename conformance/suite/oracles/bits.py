"""Bits as strings of 0 and 1 in the order sent, and CRCs by long division."""

from collections.abc import Sequence

from conformance.catalogue.catalogue import Catalogue
from conformance.messages.crc import crc_of

_GLONASS_STRINGS = 4


def lsb_first(code: int, width: int) -> str:
    """A negative code comes out in two's complement."""
    return bin(code % (1 << width) + (1 << width))[:2:-1]


def to_octets(bits: str) -> bytes:
    return int("0" + bits[::-1], 2).to_bytes(-(-len(bits) // 8), "little")


def to_hex(bits: str) -> str:
    return to_octets(bits).hex().upper()


def from_hex(text: str) -> str:
    return "".join(lsb_first(octet, 8) for octet in bytes.fromhex(text))


def remainder(bits: str, generator_powers: Sequence[int]) -> str:
    """r1 to rk of x^k M(x) mod G(x), where the first of `bits` is M's highest coefficient."""
    whole_octets = to_octets(bits.zfill(-(-len(bits) // 8) * 8))
    return lsb_first(crc_of(whole_octets, generator_powers), max(generator_powers))


def message_crc(catalogue: Catalogue, bits: str) -> str:
    return remainder(bits, catalogue["B-3.6.3.4.2.2"].parameters["generator_powers"])


def fas_crc(catalogue: Catalogue, bits: str) -> str:
    return remainder(bits, catalogue["B-3.6.4.5.1"].parameters["generator_powers"])


def gps_ephemeris_crc(catalogue: Catalogue, subframes: bytes) -> int:
    numbers = catalogue["B-3.6.4.2.3"].parameters
    mask = bytes.fromhex(" ".join(numbers["gps_ephemeris_mask"]))
    masked = "".join(lsb_first(octet & kept, 8) for octet, kept in zip(subframes, mask, strict=True))
    return _ephemeris_crc_field(catalogue, masked)


def glonass_ephemeris_mask(catalogue: Catalogue) -> str | None:
    """Table B-65 in the order sent, where the user has put it in the record."""
    record = catalogue["B-3.6.4.2.3"]
    rows = record.parameters.get("glonass_ephemeris_mask")
    if rows is None:
        return None
    length = record.parameters["glonass_ephemeris_bits"] // _GLONASS_STRINGS
    strings = ["".join(row.split()) for row in rows if isinstance(row, str)] if isinstance(rows, list) else []
    if [len(each) for each in strings] != [length] * _GLONASS_STRINGS or set("".join(strings)) != {"0", "1"}:
        cause = f"the mask should be {_GLONASS_STRINGS} quoted strings of {length} ones and zeros, bit {length} first"
        raise record.document.error(cause, ["parameters", "glonass_ephemeris_mask"])
    return "".join(strings)


def glonass_ephemeris_crc(catalogue: Catalogue, strings: bytes) -> int | None:
    """None without the mask. Each string fills the end of its 11 octets."""
    if (mask := glonass_ephemeris_mask(catalogue)) is None:
        return None
    padded, length = "".join(format(octet, "08b") for octet in strings), len(mask) // _GLONASS_STRINGS
    step = len(padded) // _GLONASS_STRINGS
    sent = "".join(padded[end - length : end] for end in range(step, len(padded) + 1, step))
    return _ephemeris_crc_field(catalogue, "".join(map(min, sent, mask)))


def _ephemeris_crc_field(catalogue: Catalogue, masked: str) -> int:
    r = remainder(masked, catalogue["B-3.6.4.2.3"].parameters["ephemeris_crc_powers"])
    sent = r[8:] + r[:8]
    return int(sent[::-1], 2)

"""Bits as strings of 0 and 1 in the order sent, and CRCs by long division."""

from collections.abc import Iterable

from conformance.catalogue.catalogue import Catalogue


def lsb_first(code: int, width: int) -> str:
    """A negative code comes out in two's complement."""
    return format(code % 2**width, f"0{width}b")[::-1]


def to_hex(bits: str) -> str:
    return "".join(f"{int(bits[start : start + 8][::-1], 2):02X}" for start in range(0, len(bits), 8))


def from_hex(text: str) -> str:
    return "".join(lsb_first(octet, 8) for octet in bytes.fromhex(text))


def remainder(bits: str, generator_powers: Iterable[int]) -> str:
    """r1 to rk of x^k M(x) mod G(x), where the first of `bits` is M's highest coefficient."""
    generator = sum(2**power for power in generator_powers)
    degree = generator.bit_length() - 1
    dividend = int(bits, 2) << degree
    while dividend.bit_length() > degree:
        dividend ^= generator << dividend.bit_length() - degree - 1
    return format(dividend, f"0{degree}b")


def message_crc(catalogue: Catalogue, bits: str) -> str:
    return remainder(bits, catalogue["B-3.6.3.4.2.2"].parameters["generator_powers"])


def fas_crc(catalogue: Catalogue, bits: str) -> str:
    return remainder(bits, catalogue["B-3.6.4.5.1"].parameters["generator_powers"])


def gps_ephemeris_crc(catalogue: Catalogue, subframes: bytes) -> int:
    numbers = catalogue["B-3.6.4.2.3"].parameters
    mask = bytes.fromhex(" ".join(numbers["gps_ephemeris_mask"]))
    masked = "".join(lsb_first(octet & kept, 8) for octet, kept in zip(subframes, mask, strict=True))
    r = remainder(masked, numbers["ephemeris_crc_powers"])
    sent = r[8:] + r[:8]
    return int(sent[::-1], 2)

"""An adapter around two libraries that know nothing of GBAS: crccheck and SciPy.

gbas run --adapter "python examples/python_adapter.py"
"""

from crccheck.crc import Crc16Xmodem, Crc32Q
from scipy.special import ndtri

from conformance.adapter import NotOffered, serve

GPS_EPHEMERIS_MASK = bytes.fromhex("000003" + "00" * 11 + "FF" * 9 + "FC" + "FF" * 23 + "00" + "FF" * 23 + "FC")
VERTICAL_RISK = 2.5e-8
RECEIVER_FAULT_PROBABILITY = 1e-5


def mirrored(octets):
    """crccheck takes each octet's most significant bit first; GBAS sends the least significant first."""
    return bytes(int(f"{octet:08b}"[::-1], 2) for octet in octets)


def message_crc(data_hex):
    return {"crc_hex": mirrored(Crc32Q.calcbytes(mirrored(bytes.fromhex(data_hex)))).hex()}


def fas_crc(data_hex):
    return message_crc(data_hex)


def gps_ephemeris_crc(subframes_hex):
    masked = bytes(octet & mask for octet, mask in zip(bytes.fromhex(subframes_hex), GPS_EPHEMERIS_MASK, strict=True))
    return {"ephemeris_crc": int.from_bytes(mirrored(Crc16Xmodem.calcbytes(mirrored(masked))), "big")}


def k_multipliers(reference_receivers):
    """Derived by sharing the risk equally between no fault and a fault in each receiver."""
    if reference_receivers == 1:
        raise NotOffered("Type 101")
    risk = VERTICAL_RISK / (reference_receivers + 1)
    prior = RECEIVER_FAULT_PROBABILITY / reference_receivers
    return {"k_ffmd": round(-ndtri(risk / 2), 3), "k_md": round(-ndtri(risk / prior), 3)}


serve(
    [message_crc, fas_crc, gps_ephemeris_crc, k_multipliers],
    name="Python example",
    version="1.0",
    classes=["GAEC C"],
    conditions={"type-101": False},
)

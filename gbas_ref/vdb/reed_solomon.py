"""The application FEC, a Reed-Solomon (255, 249) code (B-3.6.3.3.5).

Octets hold the first transmitted bit as their least significant, in the FEC as in the data.
"""

from functools import cache

from reedsolo import ReedSolomonError, RSCodec

from gbas_ref.errors import InputError
from gbas_ref.vdb.bits import mirror_octets

DATA_SYMBOLS = 249
CHECK_SYMBOLS = 6

_FIELD_POLYNOMIAL = 0x187
_FIRST_ROOT = 120
_UNCORRECTABLE = "the application data has more errors than its FEC can correct"


def check_symbols(application_data: bytes) -> bytes:
    """b5 to b0: the remainder of x^6·m(x) by g(x), with the virtual fill after the data (B-3.6.3.3.5.4)."""
    if len(application_data) > DATA_SYMBOLS:
        raise InputError(f"the Reed-Solomon code covers {DATA_SYMBOLS} bytes, not {len(application_data)}")
    feedback, remainder = _remainders(), 0
    for symbol in application_data.ljust(DATA_SYMBOLS, b"\0"):
        remainder = ((remainder & 0xFF_FFFF_FFFF) << 8) ^ feedback[(remainder >> 40) ^ symbol]
    return remainder.to_bytes(CHECK_SYMBOLS, "big")


def application_fec(application_data: bytes) -> bytes:
    """The check symbols as they are sent: b0 first, each with its most significant bit first (B-3.6.3.3.5.5)."""
    return mirror_octets(check_symbols(application_data)[::-1])


def correct_application_data(application_data: bytes, fec: bytes) -> tuple[bytes, int]:
    """The data with up to three wrong symbols put right, and how many were wrong.

    More errors raise, or are miscorrected: only the message CRC catches those.
    """
    if application_fec(application_data) == fec:
        return application_data, 0
    word = application_data.ljust(DATA_SYMBOLS, b"\0") + mirror_octets(fec)[::-1]
    try:
        corrected, _, positions = _codec().decode(word)
    except ReedSolomonError:
        raise InputError(_UNCORRECTABLE) from None
    # The virtual fill is never sent, so it cannot be where an error lies.
    if any(corrected[len(application_data) :]):
        raise InputError(_UNCORRECTABLE)
    return bytes(corrected[: len(application_data)]), len(positions)


@cache
def _codec() -> RSCodec:
    return RSCodec(CHECK_SYMBOLS, nsize=DATA_SYMBOLS + CHECK_SYMBOLS, fcr=_FIRST_ROOT, prim=_FIELD_POLYNOMIAL)


@cache
def _remainders() -> list[int]:
    """The check symbols of each lone symbol. Dividing by table is several times quicker than the codec's own way."""
    return [int.from_bytes(_codec().encode(bytes([symbol]))[1:], "big") for symbol in range(256)]

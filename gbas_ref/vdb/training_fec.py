"""The (25, 20) block code on the SSID and the transmission length (B-3.6.3.3.3)."""

from gbas_ref.errors import InputError

PROTECTED_BITS = 20
TRAINING_BITS = 25

_PARITY_MATRIX = (
    0b00000000111111111111,
    0b00111111000011111111,
    0b11000111001100001111,
    0b11011011010100110011,
    0b01101001111001010101,
)


def training_fec(ssid_and_length_bits: str) -> str:
    """P1 to P5."""
    protected = int(ssid_and_length_bits, 2)
    return "".join(str((row & protected).bit_count() % 2) for row in _PARITY_MATRIX)


def _syndrome(word: str) -> int:
    return int(training_fec(word[:PROTECTED_BITS]), 2) ^ int(word[PROTECTED_BITS:], 2)


_WRONG_BIT = {_syndrome(("0" * index + "1").ljust(TRAINING_BITS, "0")): index for index in range(TRAINING_BITS)}


def correct_training(word: str) -> str:
    """The 25 bits with any one error put right. Most double errors are miscorrected, and the rest raise."""
    syndrome = _syndrome(word)
    if not syndrome:
        return word
    if syndrome not in _WRONG_BIT:
        raise InputError("the SSID and transmission length have more errors than their FEC can correct")
    index = _WRONG_BIT[syndrome]
    return word[:index] + ("1" if word[index] == "0" else "0") + word[index + 1 :]

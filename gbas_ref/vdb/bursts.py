"""Bursts, both ways (B-3.6.3.2, B-3.6.3.3). Bits are text of 0 and 1, in the order sent."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gbas_ref.errors import InputError
from gbas_ref.vdb.bit_strings import bits_of, bits_of_octets, octets_of, value_of
from gbas_ref.vdb.reed_solomon import CHECK_SYMBOLS, DATA_SYMBOLS, application_fec, correct_application_data
from gbas_ref.vdb.scrambler import scramble
from gbas_ref.vdb.symbols import (
    BITS_PER_SYMBOL,
    SYMBOLS_PER_S,
    bits_of_steps,
    fill_bits,
    phase_steps,
    phases_of_steps,
    steps_of_phases,
)
from gbas_ref.vdb.training_fec import PROTECTED_BITS, TRAINING_BITS, correct_training, training_fec

SLOTS = "ABCDEFGH"
MAX_APPLICATION_BYTES = 222
RAMP_DOWN_SYMBOLS = 3

POWER_STABILIZATION = "0" * 15
# B-3.6.3.2.1 prints the word with its first bit on the right.
SYNCHRONIZATION = "010 001 111 101 111 110 001 100 011 101 100 000 011 110 010 000".replace(" ", "")[::-1]
PREAMBLE = POWER_STABILIZATION + SYNCHRONIZATION

_SSID_BITS = 3
_LENGTH_BITS = 17
_FEC_BITS = 8 * CHECK_SYMBOLS


@dataclass(frozen=True)
class EncodedBurst:
    """Every stage of one burst."""

    transmission_length: int
    training_fec: str
    application_fec: bytes
    scrambler_input: str
    scrambler_output: str

    @property
    def bits(self) -> str:
        """All of Table B-60."""
        return PREAMBLE + self.scrambler_output + fill_bits(len(self.scrambler_output))

    @property
    def phases(self) -> list[int]:
        """Each symbol's phase from the first in units of π/4, with the ramp-down's three, as D-7.15 prints them."""
        return phases_of_steps(phase_steps(self.bits) + [0] * RAMP_DOWN_SYMBOLS)


@dataclass(frozen=True)
class DecodedBurst:
    ssid: str
    application_data: bytes
    corrected_training_bits: int
    corrected_symbols: int


def encode_burst(ssid: str, application_data: bytes) -> EncodedBurst:
    """`ssid` is the letter of the station's first slot."""
    if not 0 < len(application_data) <= MAX_APPLICATION_BYTES:
        raise InputError(f"a burst holds 1 to {MAX_APPLICATION_BYTES} bytes, not {len(application_data)}")
    length = 8 * len(application_data) + _FEC_BITS
    training, fec = training_word(ssid, length), application_fec(application_data)
    plain = training + bits_of_octets(application_data + fec)
    return EncodedBurst(length, training[PROTECTED_BITS:], fec, plain, scramble(plain))


def training_word(ssid: str, transmission_length: int) -> str:
    """The SSID, the transmission length and their FEC (B-3.6.3.3.1 to B-3.6.3.3.3)."""
    if len(ssid) != 1 or ssid not in SLOTS:
        raise InputError(f"the SSID is a letter from A to H, not {ssid!r}")
    protected = bits_of(SLOTS.index(ssid), _SSID_BITS) + bits_of(transmission_length, _LENGTH_BITS)
    return protected + training_fec(protected)


def decode_training(scrambled_bits: str) -> tuple[str, int]:
    """The SSID and the transmission length, from the first 25 scrambled bits."""
    if len(scrambled_bits) < TRAINING_BITS:
        raise InputError(f"{len(scrambled_bits)} bits are too few for a burst")
    word = correct_training(scramble(scrambled_bits[:TRAINING_BITS]))
    length = value_of(word[_SSID_BITS:PROTECTED_BITS])
    if length % 8 or not _FEC_BITS < length <= 8 * DATA_SYMBOLS + _FEC_BITS:
        raise InputError(f"the transmission length is {length} bits, which no burst can have")
    return SLOTS[value_of(word[:_SSID_BITS])], length


def decode_burst(scrambled_bits: str) -> DecodedBurst:
    """Decode bits that start at the SSID; any that follow the application FEC are ignored.

    One wrong bit in the first 25 and three wrong bytes in the rest are corrected. A burst that is too long for
    its slot is decoded all the same, as far as the Reed-Solomon code reaches.
    """
    ssid, length = decode_training(scrambled_bits)
    if len(scrambled_bits) < TRAINING_BITS + length:
        following = len(scrambled_bits) - TRAINING_BITS
        raise InputError(f"the transmission length is {length} bits, but only {following} follow")
    plain = scramble(scrambled_bits[: TRAINING_BITS + length])
    training, octets = plain[:TRAINING_BITS], octets_of(plain[TRAINING_BITS:])
    data, corrected_symbols = correct_application_data(octets[:-CHECK_SYMBOLS], octets[-CHECK_SYMBOLS:])
    return DecodedBurst(ssid, data, int(correct_training(training) != training), corrected_symbols)


def scrambled_bits_of_phases(phases: Sequence[int]) -> str:
    """What follows the synchronization field, given each symbol's phase from the start of the burst."""
    bits = bits_of_steps(steps_of_phases(phases))
    if bits[len(POWER_STABILIZATION) : len(PREAMBLE)] != SYNCHRONIZATION:
        raise InputError("symbols 6 to 21 are not the synchronization field")
    return bits[len(PREAMBLE) :]


def burst_symbols(application_bytes: int) -> int:
    """How many symbols there are from the start of the burst to its last information symbol."""
    return math.ceil((len(PREAMBLE) + TRAINING_BITS + 8 * application_bytes + _FEC_BITS) / BITS_PER_SYMBOL)


def burst_duration_s(application_bytes: int, *, with_ramp_down: bool = False) -> float:
    """The time from the start of the burst to the end of its last information symbol, or of its ramp-down."""
    return (burst_symbols(application_bytes) + RAMP_DOWN_SYMBOLS * with_ramp_down) / SYMBOLS_PER_S

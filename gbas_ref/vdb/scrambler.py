"""Bit scrambling (B-3.6.3.3.6)."""

from functools import cache

from gbas_ref.errors import InputError

# Stage 1 first
_INITIAL_STATE = "110100101011001"
# Well above the 1,849 bits of the longest burst
MAX_SCRAMBLED_BITS = 4096


def scramble(bits: str) -> str:
    """Scramble bits that start at the SSID. Doing it again descrambles them."""
    if len(bits) > MAX_SCRAMBLED_BITS:
        raise InputError(f"{len(bits)} bits are too many for a burst")
    if not bits:
        return ""
    return f"{int(bits, 2) ^ int(scrambler_sequence()[: len(bits)], 2):0{len(bits)}b}"


@cache
def scrambler_sequence() -> str:
    """The output of the register whose taps are 1 + x + x^15 (B-3.6.3.3.6.2)."""
    stages, output = _INITIAL_STATE, []
    for _ in range(MAX_SCRAMBLED_BITS):
        bit = "0" if stages[0] == stages[14] else "1"
        output.append(bit)
        stages = bit + stages[:14]
    return "".join(output)

"""Bits to D8PSK symbols (B-3.6.2.2). Phases and their steps are in units of π/4, counter-clockwise."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

SYMBOLS_PER_S = 10_500
BITS_PER_SYMBOL = 3
PHASES = 8

# Table B-58, in the order of the steps
_BITS_OF_STEP = ("000", "001", "011", "010", "110", "111", "101", "100")
_STEP_OF_BITS = {bits: step for step, bits in enumerate(_BITS_OF_STEP)}


def fill_bits(bit_count: int) -> str:
    """What completes the last symbol. The standard leaves their value open; ours is zero."""
    return "0" * (-bit_count % BITS_PER_SYMBOL)


def phase_steps(bits: str) -> list[int]:
    filled = bits + fill_bits(len(bits))
    return [_STEP_OF_BITS[filled[start : start + BITS_PER_SYMBOL]] for start in range(0, len(filled), BITS_PER_SYMBOL)]


def bits_of_steps(steps: Iterable[int]) -> str:
    return "".join([_BITS_OF_STEP[step] for step in steps])


def phases_of_steps(steps: Iterable[int]) -> list[int]:
    return [phase % PHASES for phase in accumulate(steps)]


def steps_of_phases(phases: Sequence[int]) -> list[int]:
    """The first symbol is the reference, so its step is zero."""
    return [(after - before) % PHASES for before, after in pairwise([*phases[:1], *phases])]

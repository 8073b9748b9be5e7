"""What the reference receivers give the station."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

Position = Sequence[float]


class Orbit(NamedTuple):
    """What one ephemeris says of a satellite when the measured signal left it.

    The position is in the Earth-fixed frame of the moment of reception, so its distance from the antenna is the
    range. The clock offset is the one for L1. `subframes` are the octets behind the ephemeris CRC, where known: 72 for
    GPS, and 44 for GLONASS. `iod` is IODE, t_b, or for SBAS any number that each new navigation message changes.
    """

    iod: int
    position_m: Position
    clock_offset_s: float
    subframes: bytes | None = None


class Observation(NamedTuple):
    """One receiver's measurement of one source. The carrier grows with range.

    The last of `orbits` is from the ephemeris that the satellite is now sending. Keep the one before it there
    for three minutes after a change; without it the station has to change over at once.
    """

    code_m: float
    carrier_m: float
    orbits: Sequence[Orbit]
    slipped: bool = False


# For each reference receiver, always in the same order: its observations by ranging source ID
Epoch = Sequence[Mapping[int, Observation]]

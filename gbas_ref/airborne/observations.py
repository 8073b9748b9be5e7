"""What the receiver is given at each epoch."""

from collections.abc import Sequence
from typing import NamedTuple

Ecef = tuple[float, float, float]


class SatelliteState(NamedTuple):
    """A satellite as one ephemeris describes it, at the time of transmission.

    The position is in the Earth-fixed frame of the time of reception, so the range is a plain distance. The clock
    offset is (Δt_sv)_L1. Without `subframes`, the bytes that the ephemeris CRC covers (72 for GPS and 44 for
    GLONASS), that CRC is not checked.
    """

    iod: int
    position_m: Ecef
    clock_offset_s: float
    subframes: bytes | None = None


class Observation(NamedTuple):
    """Raw L1 measurements. The carrier grows with the range. There is a state for each ephemeris held, newest first."""

    ranging_source_id: int
    pseudo_range_m: float
    carrier_m: float
    states: Sequence[SatelliteState]
    lost_lock: bool = False


class Epoch(NamedTuple):
    """GPS time may count from any multiple of 20 minutes. Without a speed, the receiver's own positions give it."""

    time_s: float
    observations: Sequence[Observation]
    final_stages: bool = False
    speed_m_s: float | None = None

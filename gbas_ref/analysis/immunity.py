"""The interference that a VDB receiver must stand (B-3.6.8.2.2.8)."""

import math
from collections.abc import Sequence

import numpy as np


def level_dbm(table: Sequence[Sequence[float]], frequency_mhz: float) -> float:
    """Tables B-79 to B-81: straight lines in dBm and MHz between neighbouring points."""
    frequencies_mhz, levels_dbm = zip(*table, strict=True)
    return float(np.interp(frequency_mhz, frequencies_mhz, levels_dbm))


def far_intermodulation_db(offset_mhz: float, constant_db: float, reference_offset_mhz: float) -> float:
    """The largest 2 N1 + N2 where the nearer FM signal is below 107.7 MHz (B-3.6.8.2.2.8.3)."""
    return -3 * (constant_db - 20 * math.log10(offset_mhz / reference_offset_mhz))

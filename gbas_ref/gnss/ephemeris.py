"""One GPS ephemeris."""

from typing import Any, NamedTuple

# Half the four-hour fit interval, and a little for receiver clocks that are not steered
VALID_FOR_S = 7201
# An assumption: a satellite that announces a worse user range accuracy than this (URA index 7) is not used.
WORST_URA_M = 48.0


class Ephemeris(NamedTuple):
    """The symbols of IS-GPS-200, in seconds, metres and radians, and in RINEX's order. Times are full GPS times."""

    prn: Any
    toc: Any
    af0: Any
    af1: Any
    af2: Any
    iode: Any
    crs: Any
    delta_n: Any
    m0: Any
    cuc: Any
    e: Any
    cus: Any
    sqrt_a: Any
    toe: Any
    cic: Any
    omega0: Any
    cis: Any
    i0: Any
    crc: Any
    omega: Any
    omega_dot: Any
    idot: Any
    l2_codes: Any
    week: Any
    l2_p_flag: Any
    accuracy: Any
    health: Any
    tgd: Any
    iodc: Any
    sent: Any

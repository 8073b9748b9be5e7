"""The broadcast bits of an ephemeris, rebuilt from its values, for the ephemeris CRC (B-3.6.4.2.3)."""

import math

from gbas_ref.gnss.gps_time import WEEK_S
from gbas_ref.gnss.navigation import Ephemeris
from gbas_ref.vdb.crc import GPS_EPHEMERIS_BYTES, gps_ephemeris_crc

_SEMICIRCLE = math.pi
_ROUNDING_STEPS = 0.2

# Words 3 to 10 of subframes 1 to 3 as (field, bits, step). What RINEX lacks, Table B-64 masks out.
_LAYOUT: tuple[tuple[str | None, int, float], ...] = (
    (None, 22, 1), ("iodc_high", 2, 1), (None, 88, 1), ("tgd", 8, 2**-31), ("iodc", 8, 1), ("toc", 16, 16),
    ("af2", 8, 2**-55), ("af1", 16, 2**-43), ("af0", 22, 2**-31), (None, 2, 1),
    ("iode", 8, 1), ("crs", 16, 2**-5), ("delta_n", 16, 2**-43 * _SEMICIRCLE), ("m0", 32, 2**-31 * _SEMICIRCLE),
    ("cuc", 16, 2**-29), ("e", 32, 2**-33), ("cus", 16, 2**-29), ("sqrt_a", 32, 2**-19), ("toe", 16, 16), (None, 8, 1),
    ("cic", 16, 2**-29), ("omega0", 32, 2**-31 * _SEMICIRCLE), ("cis", 16, 2**-29), ("i0", 32, 2**-31 * _SEMICIRCLE),
    ("crc", 16, 2**-5), ("omega", 32, 2**-31 * _SEMICIRCLE), ("omega_dot", 24, 2**-43 * _SEMICIRCLE), ("iode", 8, 1),
    ("idot", 14, 2**-43 * _SEMICIRCLE), (None, 2, 1),
)  # fmt: skip
STEPS = {name: step for name, _, step in _LAYOUT if name in Ephemeris._fields}


def subframes(ephemeris: Ephemeris) -> bytes:
    """The 72 bytes that the CRC covers, with zeros for the masked bits."""
    values = ephemeris._asdict() | {"iodc_high": ephemeris.iodc // 256}
    values |= {"toc": ephemeris.toc % WEEK_S, "toe": ephemeris.toe % WEEK_S}
    packed = 0
    for name, bits, step in _LAYOUT:
        packed = packed << bits | (round(values[name] / step) % 2**bits if name else 0)
    return packed.to_bytes(GPS_EPHEMERIS_BYTES, "big")


def has_exact_bits(ephemeris: Ephemeris) -> bool:
    """False where a file has rounded the values too far, or has lost the IODC, so that the CRC is not to be trusted."""
    counts = (getattr(ephemeris, name) / step for name, step in STEPS.items())
    on_steps = all(abs(count - round(count)) < _ROUNDING_STEPS for count in counts)
    return on_steps and bool(ephemeris.iodc % 256 == ephemeris.iode)


def ephemeris_crc(ephemeris: Ephemeris) -> int:
    return gps_ephemeris_crc(subframes(ephemeris))

"""Which constellation a ranging source ID belongs to (B-3.6.4.2.4)."""

from enum import StrEnum


class Constellation(StrEnum):
    GPS = "GPS"
    GLONASS = "GLONASS"
    SBAS = "SBAS"


SOURCE_IDS = {
    Constellation.GPS: range(1, 37),
    Constellation.GLONASS: range(38, 62),
    Constellation.SBAS: range(120, 139),
}


def constellation_of(ranging_source_id: int) -> Constellation | None:
    """None for a reserved or spare ID."""
    return next((name for name, ids in SOURCE_IDS.items() if ranging_source_id in ids), None)

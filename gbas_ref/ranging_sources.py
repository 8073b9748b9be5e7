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

GLONASS_IDS = SOURCE_IDS[Constellation.GLONASS]

# B-3.6.4.2.4: an SBAS source's IOD is all ones, and a GLONASS one's is t_b under a zero.
SBAS_IOD = 0xFF
GLONASS_IOD_BITS = 0x7F

_CONSTELLATIONS = {each: name for name, ids in SOURCE_IDS.items() for each in ids}


def constellation_of(ranging_source_id: int) -> Constellation | None:
    """None for a reserved or spare ID."""
    return _CONSTELLATIONS.get(ranging_source_id)


def broadcast_iod(ranging_source_id: int, issue: int) -> int:
    """The IOD field for an ephemeris whose own issue is IODE, t_b, or that of an SBAS navigation message."""
    constellation = constellation_of(ranging_source_id)
    if constellation is Constellation.SBAS:
        return SBAS_IOD
    return issue & GLONASS_IOD_BITS if constellation is Constellation.GLONASS else issue

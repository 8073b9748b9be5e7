"""What the standard says of a ranging source by its constellation (B-3.6.4.2.3, B-3.6.4.2.4)."""

from conformance.catalogue.catalogue import Catalogue
from conformance.suite.oracles import bits


def constellation_of(catalogue: Catalogue, source_id: int) -> str:
    ids = catalogue["B-3.6.4.2.4"].parameters["source_ids"]
    [name] = (name for name, (first, last) in ids.items() if first <= source_id <= last)
    return str(name)


def broadcast_iod(catalogue: Catalogue, constellation: str, issue: int) -> int:
    return int(catalogue["B-3.6.4.2.4"].parameters["sbas_iod"]) if constellation == "SBAS" else issue


def ephemeris_crc(catalogue: Catalogue, constellation: str, octets: bytes) -> int | None:
    """None where it takes the GLONASS mask, and the user has not given that."""
    if constellation == "GPS":
        return bits.gps_ephemeris_crc(catalogue, octets)
    if constellation == "SBAS" or not any(octets):
        return 0
    return bits.glonass_ephemeris_crc(catalogue, octets)


def glonass_strings(pattern: bytes) -> bytes:
    """Strings 1 to 4 as adapters get them: 11 octets each, of which the first three bits are zeros."""
    return bytes(octet & 0x1F if index % 11 == 0 else octet for index, octet in enumerate(pattern[:44]))

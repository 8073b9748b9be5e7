"""Which clauses ask something of GLONASS or SBAS sources, and whether a run can try them."""

from collections.abc import Container, Mapping
from typing import NamedTuple

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, undecided
from conformance.running.run import Run
from conformance.subjects.implementation import Implementation

GPS, GLONASS, SBAS = "GPS", "GLONASS", "SBAS"

_BOTH, _CORE = (GLONASS, SBAS), (GLONASS,)
# By clause, or by clause and part. A rule about ephemerides is for the core constellations alone.
OF_A_STATION: Mapping[str, tuple[str, ...]] = {
    **dict.fromkeys(("B-3.6.4.2.2/first-source", "B-3.6.4.10.2/first-source", "B-3.6.4.11.2/first-source"), _CORE),
    **dict.fromkeys(("B-3.6.4.2.3/content", "B-3.6.4.10.3/content", "B-3.6.4.11.3/content"), _BOTH),
    **dict.fromkeys(("B-3.6.4.2.4/content", "B-3.6.4.10.4/content", "B-3.6.4.11.4/content"), _BOTH),
    **dict.fromkeys(("B-3.6.4.2.3/glonass-ephemeris-crc", "B-3.6.4.10.3/glonass-ephemeris-crc"), _CORE),
    **dict.fromkeys(("B-3.6.7.1.2.1.2.1.1", "B-3.6.7.1.2.1.2.1.2", "B-3.6.7.1.2.1.4.1"), _BOTH),
    **dict.fromkeys(("B-3.6.7.2.2.2", "B-3.6.7.2.2.2.1", "B-3.6.7.2.6.2", "B-3.6.7.2.6.4"), _CORE),
    **dict.fromkeys(("B-3.6.7.2.2.3", "B-3.6.7.2.2.7", "B-3.6.7.2.2.8"), _BOTH),
    **dict.fromkeys(("B-3.6.7.2.2.4", "B-3.6.7.2.2.4.1", "B-3.6.7.2.2.4.2"), _BOTH),
    **dict.fromkeys(("B-3.6.7.3.3.1", "B-3.6.7.3.3.2"), _BOTH),
}
OF_A_RECEIVER: Mapping[str, tuple[str, ...]] = {
    **dict.fromkeys(("B-3.6.8.3.1.7", "B-3.6.8.3.3.1", "B-3.6.8.3.3.2"), _CORE),
    **dict.fromkeys(("B-3.6.8.3.1.6.1", "B-3.6.8.3.1.6.2", "B-3.6.8.3.2.2"), _BOTH),
    **dict.fromkeys(("B-3.6.8.3.3.3.1", "B-3.6.8.3.3.3.2"), _BOTH),
    **dict.fromkeys(("B-3.6.8.3.5.1", "B-3.6.8.3.5.2", "B-3.6.8.3.6"), _BOTH),
}

WITHOUT_THE_MASK: Finding = undecided(
    "the GLONASS ephemeris CRC needs the mask of Table B-65; give it as glonass_ephemeris_mask of B-3.6.4.2.3"
)


class Coverage(NamedTuple):
    """`tried` gives each constellation beside GPS with the classes that have it. `lacks` are the others' conditions."""

    tried: dict[str, frozenset[str]]
    lacks: tuple[str, ...]


def concerned(concerns: Mapping[str, tuple[str, ...]], record: Record, part: str | None) -> tuple[str, ...]:
    return concerns.get(f"{record.id}/{part}", concerns.get(record.id, ()))


def coverage(
    concerns: Mapping[str, tuple[str, ...]], record: Record, part: str | None, run: Run, available: Container[str]
) -> Coverage:
    """`available` holds the constellations that the samples have scenarios for.

    An adapter is sent none that it has not listed, since one that was written for GPS would misread it.
    """
    implementation = run.source(Implementation)
    listed = implementation.description.get("ranging_sources", ()) if implementation else ()
    others = concerned(concerns, record, part)
    tried = {
        name: classes
        for name in others
        if name in listed and name in available
        if (classes := frozenset(each.name for each in run.targets if each.conditions.get(name.lower())))
    }
    return Coverage(tried, tuple(name.lower() for name in others if name not in tried))

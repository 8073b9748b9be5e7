"""The classification strings of Attachment D 7.1.4."""

import re
from dataclasses import dataclass

from gbas_ref.errors import InputError
from gbas_ref.ranging_sources import Constellation

RANGING_SOURCE_TYPES = {Constellation.GPS: 1, Constellation.SBAS: 2, Constellation.GLONASS: 3}

_SOURCES = r"(?P<sources>(?:G[1-9]\d?)+)"
_SERVICES = r"(?P<services>[A-D]{1,4})"


@dataclass(frozen=True)
class FacilityClassification:
    """A GFC such as CD/G1G2/50/H (D 7.1.4.1). A radius of 0 means no positioning service."""

    service_types: str
    ranging_source_types: tuple[int, ...]
    positioning_radius_nm: int
    polarization: str

    @classmethod
    def parse(cls, text: str) -> "FacilityClassification":
        pattern = rf"(?:FAST|GFC)?[-–=]?{_SERVICES}/{_SOURCES}/(?P<radius>\d{{1,4}})/(?P<polarization>[HE])"
        match = _match(pattern, text, "facility classification", "FAST CD/G1/0/H")
        return cls(_services(match), _sources(match), int(match["radius"]), match["polarization"])

    def __str__(self) -> str:
        sources = _sources_text(self.ranging_source_types)
        return f"{self.service_types}/{sources}/{self.positioning_radius_nm}/{self.polarization}"


@dataclass(frozen=True)
class AirborneClassification:
    """A GAEC such as CD/G1 (D 7.1.4.3)."""

    service_types: str
    ranging_source_types: tuple[int, ...]

    @classmethod
    def parse(cls, text: str) -> "AirborneClassification":
        match = _match(rf"(?:GAEC)?[-–=]?{_SERVICES}/{_SOURCES}", text, "airborne classification", "GAEC CD/G1")
        return cls(_services(match), _sources(match))

    def __str__(self) -> str:
        return f"{self.service_types}/{_sources_text(self.ranging_source_types)}"


@dataclass(frozen=True)
class ApproachDesignation:
    """An AFD such as KDCA/XDCA/21279/150/CD (D 7.1.4.2). Coverage is a decision height in feet or a point."""

    gbas_id: str
    approach_id: str
    channel: int
    coverage: int | str
    service_types: str

    @classmethod
    def parse(cls, text: str) -> "ApproachDesignation":
        pattern = (
            r"(?P<gbas>[A-Z0-9]{3,4})/(?P<approach>[A-Z0-9]{3,4})/(?P<channel>[23]\d{4})"
            rf"/(?P<coverage>\d{{1,4}}|[ABCTDES])/{_SERVICES}"
        )
        match = _match(pattern, text, "approach facility designation", "KDCA/XDCA/21279/150/CD")
        coverage = int(match["coverage"]) if match["coverage"].isdigit() else match["coverage"]
        return cls(match["gbas"], match["approach"], int(match["channel"]), coverage, _services(match))

    def __str__(self) -> str:
        return f"{self.gbas_id}/{self.approach_id}/{self.channel}/{self.coverage}/{self.service_types}"


def _match(pattern: str, text: str, kind: str, example: str) -> re.Match[str]:
    match = re.fullmatch(pattern, "".join(text.upper().split()))
    if match is None:
        raise InputError(f"{text!r} is no {kind}; one looks like {example!r}")
    return match


def _services(match: re.Match[str]) -> str:
    return "".join(sorted(set(match["services"])))


def _sources(match: re.Match[str]) -> tuple[int, ...]:
    return tuple(sorted({int(number) for number in match["sources"].split("G")[1:]}))


def _sources_text(types: tuple[int, ...]) -> str:
    return "".join(f"G{number}" for number in types)

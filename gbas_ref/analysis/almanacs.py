"""GPS almanacs in the YUMA and SEM formats."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from gbas_ref.analysis.constellations import MAX_ECCENTRICITY, Orbit
from gbas_ref.errors import InputError
from gbas_ref.files.text import read_text
from gbas_ref.gnss.orbits import EARTH_ROTATION_RAD_S

MAX_ALMANAC_BYTES = 2**20
MAX_PRN = 63
WEEK_S = 604_800
ROLLOVER_S = 1024 * WEEK_S

# What a YUMA label starts with, once reduced to its letters; its usual spelling; and the range of its value
_FIELDS = {
    "id": ("ID", 1, MAX_PRN),
    "health": ("Health", 0, 255),
    "eccentricity": ("Eccentricity", 0, MAX_ECCENTRICITY),
    "timeofapplicability": ("Time of Applicability", 0, WEEK_S),
    "orbitalinclination": ("Orbital Inclination", 0, math.pi),
    "rateofright": ("Rate of Right Ascen", -1e-6, 1e-6),
    "sqrta": ("SQRT(A)", 4000, 8192),
    "rightascen": ("Right Ascen at Week", -7, 7),
    "argumentofperigee": ("Argument of Perigee", -7, 7),
    "meananom": ("Mean Anom", -7, 7),
    "week": ("week", 0, 9999),
}
# SQRT(A) of their orbits. That of GPS is 5154.
_OTHER_ORBITS = {
    "GLONASS": 5051,
    "BeiDou": 5283,
    "Galileo": 5441,
    "a geosynchronous satellite of BeiDou, QZSS, NavIC or SBAS": 6493,
}
_ORBIT_SPREAD = 30
_WHOLE = ("id", "health", "week")
# A SEM record. Its angles are in semicircles, and its inclination is an offset from 0.3 of one.
_SEM_RECORD = (
    *("id", None, None, "eccentricity", "orbitalinclination", "rateofright", "sqrta", "rightascen"),
    *("argumentofperigee", "meananom", None, None, "health", None),
)
_SEM_ANGLES = {"orbitalinclination": 0.3, "rateofright": 0, "rightascen": 0, "argumentofperigee": 0, "meananom": 0}
_SEM_TIME = {"week": 2, "timeofapplicability": 3}
_SEM_HEADER = re.compile(r"^[ \t]*(\d{1,3})\b.*\n\s*(\d{1,4})[ \t]+(\d{1,6})[ \t]*$", re.MULTILINE)
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([ED][-+]?\d+)?", re.IGNORECASE | re.ASCII)

_FORMATS = "a YUMA file has ID: lines, and a SEM file a count, a week and a time"

_Entry = dict[str, float]


@dataclass(frozen=True)
class Almanac:
    entries: tuple[_Entry, ...]

    @property
    def unhealthy(self) -> list[int]:
        return [int(entry["id"]) for entry in self.entries if entry["health"]]

    def orbits(self, start_gps_s: float | None = None) -> tuple[Orbit, ...]:
        """The healthy satellites, for a study that starts then, or else at the almanac's own time.

        A week number below 1024 is taken from the rollover period nearest to the start.
        """
        start_s = _applicability_s(self.entries[0]) if start_gps_s is None else start_gps_s
        return tuple(_orbit(entry, start_s) for entry in self.entries if not entry["health"])


def read_almanac(path: Path) -> Almanac:
    text = read_text(path, MAX_ALMANAC_BYTES).replace("\xa0", " ").replace("\x1a", "")
    is_yuma = re.search(r"^[ \t]*id[ \t]*:", text, re.IGNORECASE | re.MULTILINE)
    entries: dict[float, _Entry] = {}
    for line, entry in _yuma(text, path) if is_yuma else _sem(text, path):
        if missing := [_FIELDS[name][0] for name in _FIELDS if name not in entry]:
            raise InputError(f"the satellite that starts here lacks {', '.join(missing)}", path, line)
        if other := _other_constellation(entry):
            cause = f"satellite {entry['id']:g} has the orbit of {other} (SQRT(A) is {entry['sqrta']:.0f})"
            raise InputError(f"{cause}, and a study takes an almanac of GPS alone", path, line)
        if entries.setdefault(entry["id"], entry) is not entry:
            raise InputError(f"PRN {entry['id']:g} is listed twice", path, line)
    if all(entry["health"] for entry in entries.values()):
        raise InputError("the almanac has no healthy satellite", path)
    return Almanac(tuple(entries.values()))


def _other_constellation(entry: _Entry) -> str:
    near = (name for name, root in _OTHER_ORBITS.items() if abs(entry["sqrta"] - root) < _ORBIT_SPREAD)
    return "" if entry["health"] else next(near, "")


def _yuma(text: str, path: Path) -> list[tuple[int, _Entry]]:
    entries: list[tuple[int, _Entry]] = []
    for number, line in enumerate(text.split("\n"), start=1):
        label, colon, value = line.partition(":")
        letters = re.sub("[^a-z]", "", label.lower())
        name = next((name for name in _FIELDS if letters.startswith(name)), None)
        if not colon or name is None or (name in _WHOLE and letters != name) or line.lstrip().startswith("#"):
            continue
        if name == "id":
            entries.append((number, {}))
        if not entries:
            continue
        if name in entries[-1][1]:
            raise InputError(f"a second {_FIELDS[name][0]} for one satellite; is an ID line missing?", path, number)
        entries[-1][1][name] = _checked(name, _number(value.strip(), path, number), path, number)
    return entries


def _sem(text: str, path: Path) -> Iterator[tuple[int, _Entry]]:
    if not (header := _SEM_HEADER.search(text)):
        raise InputError(f"not an almanac of GPS: {_FORMATS}", path)
    line = text.count("\n", 0, header.end()) + 1
    time = {name: _checked(name, int(header[group]), path, line) for name, group in _SEM_TIME.items()}
    words = [
        (number, word)
        for number, words in enumerate(text[header.end() :].split("\n"), start=line)
        for word in words.partition("#")[0].split()
    ]
    size = len(_SEM_RECORD)
    for start in range(0, len(words), size):
        entry = dict(time)
        for name, (number, word) in zip(_SEM_RECORD, words[start : start + size], strict=False):
            value = _number(word, path, number)
            if name:
                value = (value + _SEM_ANGLES[name]) * math.pi if name in _SEM_ANGLES else value
                entry[name] = _checked(name, value, path, number)
        yield words[start][0], entry
    if len(words) != int(header[1]) * size:
        raise InputError(f"the header counts {header[1]} satellites, but {len(words) / size:.3g} follow", path, line)


def _number(text: str, path: Path, line: int) -> float:
    if len(text) > 50 or not _NUMBER.fullmatch(text):
        raise InputError(f"{text[:50]!r} is not a number", path, line)
    return float(text.replace(",", ".").upper().replace("D", "E"))


def _checked(name: str, value: float, path: Path, line: int) -> float:
    label, low, high = _FIELDS[name]
    if name == "id" and value > MAX_PRN:
        raise InputError(f"ID is {value:g}, which is no GPS PRN; a study takes an almanac of GPS alone", path, line)
    if not low <= value <= high or (name in _WHOLE and value % 1):
        kind = "a whole number" if name in _WHOLE else "a number"
        raise InputError(f"{label} is {value:g}; it must be {kind} from {low:g} to {high:g}", path, line)
    return value


def _applicability_s(entry: _Entry) -> float:
    return entry["week"] * WEEK_S + entry["timeofapplicability"]


def _orbit(entry: _Entry, start_gps_s: float) -> Orbit:
    reference_s = _applicability_s(entry) - start_gps_s
    if entry["week"] < 1024:
        reference_s -= ROLLOVER_S * round(reference_s / ROLLOVER_S)
    return Orbit(
        prn=int(entry["id"]),
        semi_major_axis_m=entry["sqrta"] ** 2,
        inclination_rad=entry["orbitalinclination"],
        # Older files label this "at TOA", but the value is the same one, for the start of the week.
        node_longitude_rad=entry["rightascen"] - EARTH_ROTATION_RAD_S * entry["timeofapplicability"],
        mean_anomaly_rad=entry["meananom"],
        eccentricity=entry["eccentricity"],
        perigee_rad=entry["argumentofperigee"],
        node_rate_rad_s=entry["rateofright"],
        reference_s=reference_s,
    )

"""Where a RINEX header puts each L1 C/A value, and the reading of those values from many records at once."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Flags, Floats, Integers
from gbas_ref.gnss.gps_time import from_utc_s
from gbas_ref.gnss.rinex_file import Header
from gbas_ref.gnss.satellites import COLUMN_OF_NAME, NAMES, NO_COLUMN
from gbas_ref.gnss.state_vectors import GLONASS_CHANNELS, glonass_wavelength_m
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M

_NAME, _FIELD, _NUMBER, _POINT = 3, 16, 14, 10
_FIELDS_A_LINE, _SYSTEM_COLUMN = 5, 40
_LOST_LOCK = [ord(each) for each in "1357"]
# The code, the carrier, the L2 code and C/N0: the first of each that the file has
_WANTED = (("C1C", "C1"), ("L1C", "L1"), ("C2W", "C2P", "C2Y", "C2D", "P2", "C2L", "C2X", "C2S", "C2"), ("S1C", "S1"))
_BEHIND_GPS_S = {"GPS": 0, "GAL": 0, "QZS": 0, "IRN": 0, "BDT": 14, "BDS": 14}
_UTC = ("GLO", "UTC")
_THOUSANDTHS = np.array([*(10.0**power for power in range(12, 2, -1)), 0, 100, 10, 1])
_EVERY = ""


class Values(NamedTuple):
    """An item for each record. NaN is a value that is missing or `unreadable`."""

    column: Integers
    lost_lock: Flags
    code_m: Floats
    carrier_m: Floats
    l2_code_m: Floats
    cn0_db_hz: Floats
    unreadable: Flags


class Layout:
    """A header line holds until another, in an event, takes its place."""

    def __init__(self, header: Header, glonass_channels: Mapping[int, int], path: Path) -> None:
        self.version, self._path = header.version, path
        self._types: dict[str, list[str]] = {}
        self._scales: dict[tuple[str, str], int] = {}
        self._channels = dict(glonass_channels)
        self._time_system = "GPS"
        # RINEX 2 has one list of types for whichever systems its first line names. A blank there is GPS.
        system = header.lines[0][_SYSTEM_COLUMN : _SYSTEM_COLUMN + 2].upper()
        self._letters = system[0] if system in ("R ", "S ", "E ") else "GRS"
        self.update(header)

    def update(self, header: Header) -> None:
        if types := [name for line in header.values("# / TYPES OF OBSERV") for name in line[6:].split()]:
            self._types = dict.fromkeys(self._letters, types)
        for letter, words in _continued(header.values("SYS / # / OBS TYPES")):
            self._types[letter] = [each for each in words if not each.isdigit()]
        version_2_scales = [(letter, line.split()) for line in header.values("OBS SCALE FACTOR") for letter in "GRS"]
        for letter, words in _continued(header.values("SYS / SCALE FACTOR")) + version_2_scales:
            self._scale(letter, words)
        for slot, channel in re.findall(r"R([ \d]\d) *(-?\d+)", " ".join(header.values("GLONASS SLOT / FRQ #"))):
            with suppress(KeyError):
                self._channels[COLUMN_OF_NAME[f"R{int(slot):02}"]] = int(channel)
        for line in header.values("TIME OF FIRST OBS"):
            self._time_system = "".join(re.findall("[A-Z]", line.upper()))[:3] or "GPS"
            if self._time_system not in (*_BEHIND_GPS_S, *_UTC):
                raise InputError(f"its epochs are in {self._time_system} time; write the file in GPS time", self._path)

    def _scale(self, letter: str, words: list[str]) -> None:
        if words[:1] not in (["1"], ["10"], ["100"], ["1000"]):
            raise InputError(f"a scale factor must be 1, 10, 100 or 1000, not {' '.join(words)!r}", self._path)
        names = [each for each in words if not each.isdigit()]
        if not names:
            self._scales = {key: each for key, each in self._scales.items() if key[0] != letter}
        self._scales |= {(letter, name): int(words[0]) for name in names or [_EVERY]}

    @property
    def lack(self) -> str | None:
        """Why the file is of no use, if it is."""
        types, needed = self._types.get("G", []), ("C1", "L1") if self.version == 2 else ("C1C", "L1C")
        # Before version 3.02, a type may leave its last letter blank.
        if all(each in types or each[:2] in types for each in needed):
            return None
        return f"GBAS needs GPS {' and '.join(needed)}; the file's GPS observations are: {' '.join(types) or 'none'}"

    @property
    def lines_a_record(self) -> int:
        return math.ceil(self._most_fields / _FIELDS_A_LINE) if self.version == 2 else 1

    @property
    def _most_fields(self) -> int:
        return max([1, *map(len, self._types.values())])

    def gps_time_s(self, time_s: float) -> float:
        return from_utc_s(time_s) if self._time_system in _UTC else time_s + _BEHIND_GPS_S[self._time_system]

    def read(self, records: Sequence[str]) -> Values:
        """Each record is a satellite's name and then its fields, as in RINEX 3."""
        width = _NAME + _FIELD * self._most_fields
        text = np.minimum(np.array(records, f"U{width}").view(np.uint32), 255).astype(np.uint8).reshape(-1, width)
        keys, of_record = np.unique(text[:, :_NAME] @ np.array([2**16, 2**8, 1]), return_inverse=True)
        names = [key.to_bytes(_NAME).decode("latin-1").replace(" ", "0") for key in keys.tolist()]
        column = np.array([COLUMN_OF_NAME.get(name, NO_COLUMN) for name in names])[of_record]
        values, lost_lock = np.zeros((len(_WANTED), len(text))), np.zeros(len(text), bool)
        for letter, types in self._types.items():
            rows = np.flatnonzero(text[:, 0] == ord(letter))
            for own, choices in zip(values, _WANTED, strict=True):
                if len(rows) and (name := next((each for each in choices if each in types), None)):
                    start = _NAME + _FIELD * types.index(name)
                    scale = self._scales.get((letter, name), self._scales.get((letter, _EVERY), 1))
                    own[rows] = _numbers(text[rows, start : start + _NUMBER]) / scale
                    if name.startswith("L"):
                        lost_lock[rows] = np.isin(text[rows, start + _NUMBER], _LOST_LOCK)
        unreadable = np.isnan(values[0] + values[1])
        # RINEX writes a missing value as blanks or as zero.
        code_m, cycles, l2_code_m, cn0_db_hz = np.where(values == 0, np.nan, values)
        return Values(
            column, lost_lock, code_m, cycles * self._wavelengths_m()[column], l2_code_m, cn0_db_hz, unreadable
        )

    def _wavelengths_m(self) -> Floats:
        """A GLONASS carrier is of no use without its channel."""
        known = {column: glonass_wavelength_m(k) for column, k in self._channels.items() if k in GLONASS_CHANNELS}
        return np.array(
            [known.get(n, np.nan) if name[0] == "R" else GPS_L1_WAVELENGTH_M for n, name in enumerate(NAMES)]
        )


def _continued(lines: list[str]) -> list[tuple[str, list[str]]]:
    """Each system's letter and words. A line without a letter continues the one before."""
    entries: list[tuple[str, list[str]]] = []
    for line in lines:
        if line[0] != " ":
            entries.append((line[0], []))
        if entries:
            entries[-1][1].extend(line[1:].split())
    return entries


def _numbers(fields: np.ndarray) -> Floats:
    """Rows of characters, nearly always in the format F14.3. A blank is 0, and what cannot be read is NaN."""
    digits = fields - np.uint8(ord("0"))
    is_digit, blank, minus = digits < 10, (fields == ord(" ")) | (fields == 0), fields == ord("-")
    usual = (fields[:, _POINT] == ord(".")) & is_digit[:, _POINT + 1 :].all(axis=1)
    usual &= (is_digit | blank | minus)[:, :_POINT].all(axis=1)
    usual &= (is_digit[:, 1:_POINT] | blank[:, : _POINT - 1]).all(axis=1)
    values: Floats = (digits * is_digit) @ _THOUSANDTHS / np.where(minus.any(axis=1), -1000, 1000)
    for row in np.flatnonzero(~usual & ~blank.all(axis=1)).tolist():
        values[row] = _unusual_number(fields[row].tobytes().decode("latin-1").replace("\0", " "))
    return values


def _unusual_number(field: str) -> float:
    """A number that does not end at its column's edge has been cut or shifted."""
    try:
        value = float(field)
    except ValueError:
        return math.nan
    return value if value == 0 or (field[-1].isdigit() and "." in field and abs(value) < 1e10) else math.nan

"""Which column of the arrays holds which satellite: GPS first, then GLONASS, then SBAS."""

from collections.abc import Collection

import numpy as np

from gbas_ref.gnss.arrays import PRNS
from gbas_ref.ranging_sources import SOURCE_IDS, Constellation

GPS, GLONASS, SBAS = Constellation.GPS, Constellation.GLONASS, Constellation.SBAS
GPS_ALONE = (GPS,)
NO_COLUMN = -1

LETTERS = {GPS: "G", GLONASS: "R", SBAS: "S"}
# RINEX numbers a GLONASS satellite by its slot, and an SBAS one by its PRN less 100.
_NUMBERS = {GPS: range(1, PRNS + 1), GLONASS: range(1, 25), SBAS: range(20, 39)}

NAMES = tuple(f"{LETTERS[system]}{number:02}" for system, numbers in _NUMBERS.items() for number in numbers)
COLUMN_OF_NAME = {name: column for column, name in enumerate(NAMES)}
COLUMNS = {
    system: slice(first := COLUMN_OF_NAME[f"{LETTERS[system]}{numbers[0]:02}"], first + len(numbers))
    for system, numbers in _NUMBERS.items()
}
SOURCE_ID_OF_COLUMN = np.array([each for system in _NUMBERS for each in SOURCE_IDS[system][: len(_NUMBERS[system])]])
COLUMN_OF_SOURCE_ID = np.full(256, NO_COLUMN)
COLUMN_OF_SOURCE_ID[SOURCE_ID_OF_COLUMN] = np.arange(len(NAMES))


def column_count(systems: Collection[Constellation]) -> int:
    """The arrays end with the last constellation that is wanted."""
    return max(int(COLUMNS[each].stop) for each in systems)


def systems_in(columns: int) -> list[Constellation]:
    return [system for system, own in COLUMNS.items() if own.start < columns]

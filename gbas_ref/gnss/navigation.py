"""The ephemerides of RINEX navigation files, and which of them is in use when."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers
from gbas_ref.gnss.ephemeris import VALID_FOR_S, WORST_URA_M, Ephemeris
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.navigation_records import read_records
from gbas_ref.gnss.satellites import COLUMNS, GPS_ALONE, SBAS, column_count
from gbas_ref.gnss.state_vectors import GLONASS_VALID_FOR_S, SBAS_VALID_FOR_S, StateVector, orbit_polynomials
from gbas_ref.ranging_sources import Constellation

__all__ = ["NONE", "VALID_FOR_S", "Ephemeris", "Navigation", "read_navigation"]

MAX_EPHEMERIDES = 20_000
NONE = -1

# B-3.6.7.2.2.2: a station changes 2 to 3 minutes after new data arrives, and leads three frames with it.
CHANGE_DELAY_S = 120
CHANGE_TURN_S = 1.5


class Issues(NamedTuple):
    """What the ephemerides of every constellation have in common, with an item for each of them."""

    column: Integers
    toe: Floats
    sent: Floats
    valid_for_s: Floats
    iod: Integers
    healthy: Flags


@dataclass(frozen=True, eq=False)
class Navigation:
    """`ephemerides` are those of GPS, and `state_vectors` the others, each in the order in which they were sent.

    Elsewhere, one is named by its index in the two together. `ionosphere` has GPS's α0 to β3, where a file gave them.
    """

    ephemerides: tuple[Ephemeris, ...]
    state_vectors: tuple[StateVector, ...] = ()
    systems: Collection[Constellation] = GPS_ALONE
    ionosphere: tuple[float, ...] = ()
    remarks: tuple[str, ...] = ()

    @cached_property
    def issues(self) -> Issues:
        rows = [
            (
                round(e.prn) - 1,
                e.toe,
                e.sent,
                VALID_FOR_S,
                round(e.iode) % 256,
                not e.health and e.accuracy <= WORST_URA_M,
            )
            for e in self.ephemerides
        ]
        rows += [
            (e.column, e.toe, e.sent, GLONASS_VALID_FOR_S if e.is_glonass else SBAS_VALID_FOR_S, e.iod, e.healthy)
            for e in self.state_vectors
        ]
        return Issues(*map(np.array, zip(*rows, strict=True)))

    @property
    def glonass_channels(self) -> dict[int, int]:
        """By column."""
        return {each.column: each.channel for each in self.state_vectors if each.is_glonass}

    @property
    def span(self) -> str:
        times = [each.toe for each in self.ephemerides]
        return span_text(min(times) - VALID_FOR_S + 1, max(times) + VALID_FOR_S - 1)

    def take(self, indexes: Integers) -> Ephemeris:
        """Many GPS ephemerides as one, whose fields are arrays."""
        return Ephemeris(*self._table[:, indexes])

    def take_state_vectors(self, indexes: Integers) -> tuple[Floats, Floats]:
        """Their orbits' polynomials; and their reference times, clock offsets and clock rates."""
        polynomials, clocks = self._state_tables
        return polynomials[:, indexes - len(self.ephemerides)], clocks[:, indexes - len(self.ephemerides)]

    def in_use(self, time_s: Floats) -> Integers:
        """What a station uses for each satellite at these rising times; NONE if it has none, or that is unhealthy."""
        chosen = self.held(time_s)
        return np.where(self.issues.healthy[chosen], chosen, NONE)

    def held(self, time_s: Floats) -> Integers:
        """Healthy or not. Satellites that get new data together change in turn, so that each can lead three frames.

        Bad health takes effect as soon as it is sent. So does new SBAS data, which no IOD tells from the old.
        """
        column, toe, sent, valid_for_s, _, healthy = self.issues
        chosen = np.full((len(time_s), column_count(self.systems)), NONE)
        # A file gives the time when its receiver first saw the data, so before any, the earliest will do.
        for index, rows in reversed(list(_spans(time_s, toe - valid_for_s, toe + valid_for_s))):
            chosen[rows, column[index]] = index
        sent = np.maximum(sent, toe - valid_for_s)
        due_s = sent + CHANGE_DELAY_S
        turn_s = due_s + (column * CHANGE_TURN_S - due_s) % (PRNS * CHANGE_TURN_S)
        change_s = np.where(healthy & (column < COLUMNS[SBAS].start), turn_s, sent)
        for index, rows in _spans(time_s, change_s, toe + valid_for_s):
            chosen[rows, column[index]] = index
        return chosen

    def with_iod(self, time_s: Floats, iod: Integers) -> Integers:
        """The healthy ephemeris that has each IOD (B-3.6.8.3.3.1). An IODE is not used again within six hours."""
        column, toe, sent, valid_for_s, iods, healthy = self.issues
        starts_s = np.where(healthy, toe - 1.5 * valid_for_s, sent)
        chosen = np.full(iod.shape, NONE)
        for index, rows in _spans(time_s, starts_s, toe + 1.5 * valid_for_s):
            own = chosen[rows, column[index]]
            own[iod[rows, column[index]] == iods[index]] = index if healthy[index] else NONE
        return chosen

    def revised(self, dropped: Collection[int], distrusted: Collection[int], remarks: Sequence[str]) -> "Navigation":
        """Without some ephemerides, and with others marked as unhealthy."""
        gps = [(n, e._replace(health=1) if n in distrusted else e) for n, e in enumerate(self.ephemerides)]
        numbered = enumerate(self.state_vectors, start=len(gps))
        others = [(n, e._replace(healthy=False) if n in distrusted else e) for n, e in numbered]
        return replace(
            self,
            ephemerides=tuple(each for index, each in gps if index not in dropped),
            state_vectors=tuple(each for index, each in others if index not in dropped),
            remarks=(*self.remarks, *remarks),
        )

    @cached_property
    def _table(self) -> Floats:
        return np.array(self.ephemerides, dtype=float).T.copy()

    @cached_property
    def _state_tables(self) -> tuple[Floats, Floats]:
        clocks = [(each.toe, each.clock_s, each.clock_rate) for each in self.state_vectors]
        return orbit_polynomials(self.state_vectors), np.array(clocks).T


def _spans(time_s: Floats, starts_s: Floats, ends_s: Floats) -> Iterator[tuple[int, slice]]:
    """Each ephemeris whose span holds some of the times, and those rows."""
    first, last = np.searchsorted(time_s, starts_s), np.searchsorted(time_s, ends_s)
    return ((index, slice(first[index], last[index])) for index in np.flatnonzero(first < last).tolist())


def read_navigation(paths: Sequence[Path], systems: Collection[Constellation] = GPS_ALONE) -> Navigation:
    """A record that cannot be read is left out, and named in the remarks. Some file must have GPS ephemerides."""
    files = [read_records(path, systems, MAX_EPHEMERIDES) for path in paths]
    gps: dict[tuple[float, ...], Ephemeris] = {}
    # Where merged files disagree on the health of one transmission, the bad health comes last, and so holds.
    for each in sorted((e for file in files for e in file.ephemerides), key=lambda e: (e.sent, e.toe, e.health)):
        # The orbit is in the key so that a mislabelled record cannot displace the right one unseen.
        orbit = (round(each.sqrt_a, 2), round(each.m0, 6), round(each.omega0, 6), round(each.af0, 7))
        gps.setdefault((each.prn, each.toe, each.iode, each.health, each.accuracy > WORST_URA_M, *orbit), each)
    if not gps:
        damage = next((each for file in files for each in file.damage), None)
        raise damage or InputError("holds no GPS ephemeris", ", ".join(map(str, paths)))
    others: dict[tuple[float, ...], StateVector] = {}
    for vector in sorted((each for file in files for each in file.state_vectors), key=lambda each: each.sent):
        others.setdefault((vector.column, vector.toe, vector.healthy, round(vector.position_m[0])), vector)
    ionosphere = next((file.ionosphere for file in files if len(file.ionosphere) == 8), ())
    remarks = tuple(remark for file in files for remark in file.remarks)
    return Navigation(tuple(gps.values()), tuple(others.values()), systems, ionosphere, remarks)

"""Which ephemeris each source's corrections use (B-3.6.7.2.2.2), and the monitor of new ones."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gbas_ref.ground.measurements import Orbit
from gbas_ref.ground.settings import Settings
from gbas_ref.ranging_sources import Constellation, constellation_of
from gbas_ref.vdb.crc import core_ephemeris_crc

ANNOUNCEMENT_S = 1.5
# Slow epochs cannot announce every change in turn within the three minutes, so waiting ends here.
_LONGEST_QUEUE_S = 25.0
_FORGOTTEN_AFTER_S = 600.0


def crc_of(source_id: int, orbit: Orbit, settings: Settings) -> int:
    """Zero for an SBAS source (B-3.6.4.2.3), and where it cannot be computed."""
    return core_ephemeris_crc(source_id, orbit.subframes, settings.glonass_ephemeris_mask) or 0


@dataclass(slots=True)
class HeldEphemeris:
    """The one in use, and since when another has been received."""

    iod: int
    crc: int
    seen_s: float
    new_iod: int | None = None
    new_since_s: float = 0.0
    faulty: bool = False


class Ephemerides:
    """`announced` is the source that has just changed over, and so must lead the messages.

    The wait and the announcement are for core constellations. No IOD tells one SBAS ephemeris from the next, so an
    aircraft can only use the newest, and the station does the same.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.held: dict[int, HeldEphemeris] = {}
        self.announced: int | None = None
        self._announced_s = -math.inf

    def update(self, time_s: float, orbits_by_source: Mapping[int, Sequence[Orbit]]) -> None:
        if time_s - self._announced_s >= ANNOUNCEMENT_S:
            self.announced = None
        for source_id, orbits in orbits_by_source.items():
            held, newest = self.held.get(source_id), orbits[-1]
            if held is None or time_s - held.seen_s > _FORGOTTEN_AFTER_S:
                self.held[source_id] = HeldEphemeris(newest.iod, crc_of(source_id, newest, self._settings), time_s)
                continue
            if newest.iod == held.iod:
                held.new_iod, held.faulty = None, crc_of(source_id, newest, self._settings) != held.crc
            else:
                self._consider(time_s, source_id, held, orbits)
            held.seen_s = time_s

    def _consider(self, time_s: float, source_id: int, held: HeldEphemeris, orbits: Sequence[Orbit]) -> None:
        newest, in_use = orbits[-1], orbit_with(held.iod, orbits)
        if held.new_iod != newest.iod or time_s - held.seen_s > self._settings.longest_gap_s:
            held.new_iod, held.new_since_s, held.faulty = newest.iod, time_s, False
        if in_use is not None:
            difference_m = math.dist(newest.position_m, in_use.position_m)
            held.faulty |= difference_m > self._settings.thresholds.ephemeris_difference_m
        overdue_s = time_s - held.new_since_s - self._settings.change_over_s
        its_turn = overdue_s >= (0 if self.announced is None else _LONGEST_QUEUE_S)
        is_core = constellation_of(source_id) is not Constellation.SBAS
        if not held.faulty and (in_use is None or its_turn or not is_core):
            self.held[source_id] = HeldEphemeris(newest.iod, crc_of(source_id, newest, self._settings), time_s)
            if is_core:
                self.announced, self._announced_s = source_id, time_s


def orbit_with(iod: int, orbits: Sequence[Orbit]) -> Orbit | None:
    for orbit in orbits:
        if orbit.iod == iod:
            return orbit
    return None

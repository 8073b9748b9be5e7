"""Satellites, and the paths of their signals through the atmosphere to an antenna."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.ephemeris import Ephemeris
from gbas_ref.gnss.klobuchar import broadcast_ionosphere_m
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.orbits import ranges, states
from gbas_ref.gnss.positions import azimuths_deg, elevations_deg, geodetic
from gbas_ref.gnss.satellites import GLONASS, GPS, NAMES, SBAS, SOURCE_ID_OF_COLUMN
from gbas_ref.gnss.simulator.orbits import Sighting, glonass_vector, gps_ephemeris, sbas_vectors
from gbas_ref.gnss.state_vectors import StateVector, glonass_wavelength_m
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M, SPEED_OF_LIGHT_M_S
from gbas_ref.ranging_sources import constellation_of

# With no amplitude, GPS's model leaves the 5 ns of the night.
QUIET_IONOSPHERE = (0.0, 0.0, 0.0, 0.0, 90112.0, 0.0, 0.0, 0.0)

_USUAL_TRAVEL_S = 0.075


@dataclass(frozen=True)
class Troposphere:
    """It thins with height above `height_m`, as B-3.6.5.3.1 has it."""

    refractivity_index: float = 316
    scale_height_m: float = 7600
    height_m: float = 0.0

    def delay_m(self, height_m: Floats, elevation_deg: Floats) -> Floats:
        above_m = self.scale_height_m * np.exp((self.height_m - height_m) / self.scale_height_m)
        slant = 1 / np.sqrt(0.002 + np.sin(np.radians(elevation_deg)) ** 2)
        return np.asarray(1e-6 * self.refractivity_index * above_m[:, None] * slant)


class Paths(NamedTuple):
    """`range_m` is the distance less the satellite's clock offset. The ionosphere is that of each satellite's L1."""

    range_m: Floats
    troposphere_m: Floats
    ionosphere_m: Floats
    azimuth_deg: Floats
    elevation_deg: Floats


class Sky:
    """The first navigation data of each satellite is the truth, so that a signal simulator can work from it alone."""

    def __init__(self, navigation: Navigation, troposphere: Troposphere) -> None:
        self.navigation, self.troposphere = navigation, troposphere
        self.columns, self._true = np.unique(navigation.issues.column, return_index=True)
        self.source_ids: list[int] = SOURCE_ID_OF_COLUMN[self.columns].tolist()
        self.names = [NAMES[each] for each in self.columns]
        channels = navigation.glonass_channels
        self.wavelengths_m: Floats = np.array(
            [glonass_wavelength_m(channels[each]) if each in channels else GPS_L1_WAVELENGTH_M for each in self.columns]
        )

    def paths(self, time_s: Floats, antenna_m: Floats) -> Paths:
        """At true GPS times of reception. `antenna_m` is one position, or one for each time."""
        antenna_m = np.broadcast_to(antenna_m, (len(time_s), 3))
        shape = (len(time_s), len(self.columns))
        distance_m, indexes = np.full(shape, _USUAL_TRAVEL_S * SPEED_OF_LIGHT_M_S), np.tile(self._true, len(time_s))
        for _ in range(3):
            sent_s = time_s[:, None] - distance_m / SPEED_OF_LIGHT_M_S
            position_m, clock_m = states(self.navigation, indexes, sent_s.ravel())
            distance_m, directions = ranges(position_m.reshape(*shape, 3), antenna_m[:, None])
        angles_deg = azimuths_deg(directions, antenna_m), elevations_deg(directions, antenna_m)
        ionosphere_m = broadcast_ionosphere_m(self.navigation.ionosphere, time_s, antenna_m, *angles_deg)
        return Paths(
            distance_m - clock_m.reshape(shape),
            self.troposphere.delay_m(geodetic(antenna_m)[2], angles_deg[1]),
            ionosphere_m * (self.wavelengths_m / GPS_L1_WAVELENGTH_M) ** 2,
            *angles_deg,
        )


def healthy_navigation(
    sightings: Sequence[tuple[float, Sighting]], place_m: Floats, first_s: float, last_s: float
) -> Navigation:
    """For a span of time. Each satellite comes with the time at which it is seen that way from the place."""
    gps: list[Ephemeris] = []
    others: list[StateVector] = []
    for time_s, seen in sightings:
        system = constellation_of(seen.source_id)
        if system == GPS:
            gps.append(gps_ephemeris(seen, place_m, time_s, first_s))
        elif system == GLONASS:
            others.append(glonass_vector(seen, place_m, time_s, (first_s + last_s) / 2))
        else:
            others += sbas_vectors(seen, place_m, first_s, last_s)
    systems = [
        each for each in (GPS, GLONASS, SBAS) if any(constellation_of(s.source_id) == each for _, s in sightings)
    ]
    navigation = Navigation(tuple(gps), tuple(sorted(others, key=lambda each: each.sent)), systems, QUIET_IONOSPHERE)
    if (navigation.in_use(np.array([first_s, last_s]))[:, navigation.issues.column] < 0).any():
        minutes = (last_s - first_s) / 60
        raise InputError(f"one set of navigation data cannot last {minutes:.0f} minutes; shorten the trial's waits")
    return navigation

"""Which satellites can be used from a site, and where they stand."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.constellations import Orbit, geostationary, positions_m
from gbas_ref.analysis.study import Mask, Satellites, Site
from gbas_ref.gnss.arrays import Integers
from gbas_ref.gnss.positions import east_north_up_m, ecef_m
from gbas_ref.protocols.projection import Floats

_RISING_CHECK_STEP_S = 10


class Sky(NamedTuple):
    """Angles by (channel, epoch), and counts by epoch. Azimuth is true and clockwise.

    The satellites in view come first: the geostationary ones, and then the others from the highest down.
    """

    azimuth_deg: Floats
    elevation_deg: Floats
    geostationary_in_view: Integers
    gps_in_view: Integers
    gps_in_service: Integers


def sky_at(site: Site, mask: Mask, satellites: Satellites, times_s: Floats, rising_delay_s: float = 0.0) -> Sky:
    """A satellite counts once it has been in view and in service for `rising_delay_s` without a break."""
    fixed = len(satellites.geostationary_longitudes_deg)
    orbits = [*map(geostationary, satellites.geostationary_longitudes_deg), *satellites.orbits]
    lags_s = np.append(np.arange(0, rising_delay_s, _RISING_CHECK_STEP_S), rising_delay_s)
    moments_s, index = np.unique(times_s - lags_s[:, None], return_inverse=True)
    index = index.reshape(len(lags_s), -1)
    azimuth, elevation = look_angles_deg(site, orbits, moments_s)

    in_service = np.ones(elevation.shape, dtype=bool)
    rows = {orbit.prn: row for row, orbit in enumerate(satellites.orbits, start=fixed)}
    for prn, start_s, end_s in satellites.outages:
        if prn in rows:
            in_service[rows[prn]] &= (moments_s < start_s) | (moments_s >= end_s)
    usable = np.all((in_service & (elevation >= _horizon_deg(mask, azimuth)))[:, index], axis=1)

    now = index[0]
    rank = np.where(usable, -elevation[:, now], np.inf)
    rank[:fixed] -= 180
    order = np.argsort(rank, axis=0, kind="stable")[: usable.sum(axis=0).max()]
    return Sky(
        np.take_along_axis(azimuth[:, now], order, axis=0),
        np.take_along_axis(elevation[:, now], order, axis=0),
        usable[:fixed].sum(axis=0),
        usable[fixed:].sum(axis=0),
        in_service[fixed:, now].sum(axis=0),
    )


def look_angles_deg(site: Site, orbits: Sequence[Orbit], times_s: Floats) -> tuple[Floats, Floats]:
    """Azimuth and elevation, by (satellite, time)."""
    east, north, up = east_north_up_m(np.moveaxis(positions_m(orbits, times_s), 0, -1), ecef_m(*astuple(site)))
    return np.degrees(np.arctan2(east, north)), np.degrees(np.arctan2(up, np.hypot(east, north)))


def _horizon_deg(mask: Mask, azimuth_deg: Floats) -> Floats | float:
    if not mask.terrain_deg:
        return mask.elevation_deg
    azimuths, elevations = np.array(mask.terrain_deg, dtype=float).T
    return np.maximum(np.interp(azimuth_deg, azimuths, elevations, period=360), mask.elevation_deg)

"""Positions and their bounds for many epochs at once: the twin of `gbas_ref.airborne.position` for GAST A to C."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG, airborne_accuracy_m
from gbas_ref.airborne.position import CONVERGED_M, MAX_ITERATIONS
from gbas_ref.batch.applicable import Applicable
from gbas_ref.batch.bounds import approach_multipliers, ephemeris_bounds_m, protection_levels_m, receiver_fault
from gbas_ref.batch.error_model import (
    AircraftStates,
    Atmosphere,
    Variances,
    by_elevation,
    tropospheric_corrections_m,
    variances,
)
from gbas_ref.batch.projection import Projection, dot, project
from gbas_ref.gnss.arrays import Floats, Integers, row_median
from gbas_ref.gnss.orbits import Satellites, ranges
from gbas_ref.gnss.positions import ecef_m, geodetic, level_axes
from gbas_ref.protocols.error_model import sigma_multipath_m
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.ranging_sources import Constellation
from gbas_ref.vdb.messages import Type2


class Course(NamedTuple):
    """Without an approach, the axes are north and west, and the vertical is the true one."""

    course_deg: float = 0.0
    glide_path_angle_deg: float = 0.0

    def axes(self, position_m: Floats) -> Floats:
        """Along the course, to its left, and up."""
        latitude_deg, longitude_deg, _ = geodetic(position_m)
        return level_axes(latitude_deg, longitude_deg, self.course_deg)

    @property
    def slope(self) -> float:
        return math.tan(math.radians(self.glide_path_angle_deg))


class Fixes(NamedTuple):
    """NaN where there is no solution. `hpl_m` bounds the LPL of every course, and `heb_m` its LEB."""

    position_m: Floats
    clock_m: Floats
    sources: Integers
    distance_m: Floats
    hpl_m: Floats
    lpl_m: Floats
    vpl_m: Floats
    heb_m: Floats
    leb_m: Floats
    veb_m: Floats


class _Step(NamedTuple):
    change_m: Floats
    clock_m: Floats
    projection: Projection
    variances: Variances


@dataclass(frozen=True, eq=False)
class Solver:
    """There is one Type 2, and one speed, for each epoch."""

    satellites: Satellites
    smoothed_m: Floats
    data: Applicable
    type_2: Sequence[Type2]
    speed_m_s: Floats
    course: Course
    accuracy_designator: str

    def fixes(self, near_m: Floats) -> Fixes:
        station = _Station(*np.array([_station_row(each) for each in self.type_2]).T)
        reference_m = ecef_m(station.latitude_deg, station.longitude_deg, station.height_m)
        position_m = np.where(np.isfinite(near_m), near_m, reference_m)
        for _ in range(MAX_ITERATIONS):
            distance_m = np.linalg.norm(position_m - reference_m, axis=1)
            step = self._step(position_m, distance_m, station)
            position_m = position_m + step.change_m
            if not (unsettled := np.linalg.norm(step.change_m, axis=1) >= CONVERGED_M).any():
                break
        position_m[unsettled] = np.nan
        solved = np.isfinite(position_m[:, 0])
        bounds_m = (np.where(solved, each, np.nan) for each in self._bounds_m(step, distance_m, station))
        return Fixes(position_m, step.clock_m, step.projection.used.sum(axis=0) * solved, distance_m, *bounds_m)

    def _step(self, position_m: Floats, distance_m: Floats, station: "_Station") -> _Step:
        """B-3.6.5.2 to B-3.6.5.4, and B-3.6.5.5.1.1. Arrays are turned to (satellite, epoch) for the projection."""
        axes = self.course.axes(position_m)
        range_m, directions = ranges(self.satellites.position_m, position_m[:, None])
        along, left, up = (directions @ axes.swapaxes(1, 2)).T
        elevation_deg = np.degrees(np.arcsin(np.clip(up, -1, 1)))
        aircraft = AircraftStates(distance_m, geodetic(position_m)[2] - station.height_m, self.speed_m_s)
        residual_m = (self.smoothed_m + self.data.correction_m + self.satellites.clock_m - range_m).T
        residual_m += tropospheric_corrections_m(
            station.refractivity_index, station.scale_height_m, aircraft.height_m, elevation_deg
        )

        receiver_m = by_elevation(airborne_accuracy_m, elevation_deg, Constellation.GPS, self.accuracy_designator)
        air_variance = receiver_m**2 + by_elevation(sigma_multipath_m, elevation_deg) ** 2
        atmosphere = Atmosphere(station.refractivity_uncertainty, station.scale_height_m, station.sigma_vig)
        errors = variances(ServiceType.C, elevation_deg, (self.data.sigma_m.T,) * 2, air_variance, atmosphere, aircraft)
        used = np.isfinite(residual_m + errors.weighting) & (elevation_deg >= LOWEST_ELEVATION_DEG)
        errors = Variances(*(np.where(used, each, 1.0) for each in errors))
        x, y, z = (np.where(used, -each, 0.0) for each in (along, left, up))
        projection = project(x, y, z, errors.weighting, used)

        # Taking out the receiver's clock first keeps it out of the rounding.
        clock_m = row_median(residual_m.T)
        residual_m = np.where(used, residual_m - clock_m, 0.0)
        change_m = np.where(projection.solved, [dot(row, residual_m) for row in projection[:3]], np.nan)
        return _Step((change_m.T[:, None] @ axes)[:, 0], clock_m, projection, errors)

    def _bounds_m(self, step: _Step, distance_m: Floats, station: "_Station") -> list[Floats]:
        """The protection levels (B-3.6.5.5.1), and then the ephemeris bounds (B-3.6.5.8.1)."""
        projection, (_, ground, rest) = step.projection, step.variances
        b_values_m = np.where(projection.used, self.data.b_m.T, np.nan)
        receivers = np.isfinite(b_values_m).sum(axis=0)
        faults = [receiver_fault(b_m, receivers, ground, rest) for b_m in b_values_m]
        multipliers = approach_multipliers(receivers.max(axis=0))
        decorrelation_m = self.data.decorrelation.T * distance_m
        directions = (
            [projection.s_x, projection.s_lat],
            [projection.s_lat],
            [projection.s_vert(self.course.glide_path_angle_deg)],
        )
        return [
            *(protection_levels_m(rows, ground + rest, faults, multipliers) for rows in directions),
            *(
                ephemeris_bounds_m(rows, ground + rest, decorrelation_m, station.k_md_e, projection.used)
                for rows in directions
            ),
        ]


class _Station(NamedTuple):
    latitude_deg: Floats
    longitude_deg: Floats
    height_m: Floats
    refractivity_index: Floats
    scale_height_m: Floats
    refractivity_uncertainty: Floats
    sigma_vig: Floats
    k_md_e: Floats


def _station_row(type_2: Type2) -> tuple[float, ...]:
    k_md_e = type_2.additional_block_1.k_md_e_gps if type_2.additional_block_1 else 0.0
    return (*(getattr(type_2, name) for name in _Station._fields[:6]), type_2.sigma_vert_iono_gradient_m_per_m, k_md_e)

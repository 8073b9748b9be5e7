"""Positions and their bounds for many epochs at once: the twin of `gbas_ref.airborne.position`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.airborne.position import CONVERGED_M, MAX_ITERATIONS
from gbas_ref.airborne.settings import Settings
from gbas_ref.batch.bounds import (
    approach_multipliers,
    ephemeris_bounds_m,
    protection_levels_m,
    receiver_fault,
    source_ephemeris_bounds_m,
)
from gbas_ref.batch.error_model import AircraftStates, Atmosphere, Variances, tropospheric_corrections_m, variances
from gbas_ref.batch.projection import Projection, dot, project
from gbas_ref.batch.start_up import air_variances
from gbas_ref.gnss.arrays import Flags, Floats, Integers, row_median
from gbas_ref.gnss.orbits import ranges
from gbas_ref.gnss.positions import ecef_m, geodetic, level_axes
from gbas_ref.gnss.satellites import COLUMNS, GLONASS, SBAS
from gbas_ref.protocols.service_types import ServiceType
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
    hdop: Floats
    vdop: Floats
    d_v_m: Floats
    d_l_m: Floats


class Inputs(NamedTuple):
    """Each array has a row for each epoch, and then most have an item for each of the solver's `columns`.

    `range_m` lacks only the tropospheric correction. For GAST D it is smoothed over 30 s, and `difference_m` is that
    less the 100 s one. `station` has the values of `station_row`.
    """

    satellite_m: Floats
    range_m: Floats
    difference_m: Floats
    bounding_sigma_m: Floats
    weighting_sigma_m: Floats
    b_m: Floats
    decorrelation: Floats
    age_s: Floats
    young: Flags
    unsettled_m: Floats
    speed_m_s: Floats
    station: Floats
    near_m: Floats

    def rows(self, rows: Integers | slice) -> "Inputs":
        return Inputs(*(each[rows] for each in self))  # type: ignore[arg-type]


class Solved(NamedTuple):
    """Arrays are by (satellite, epoch), as for the projection. `sights` are the three columns of G."""

    inputs: Inputs
    position_m: Floats
    clock_m: Floats
    distance_m: Floats
    projection: Projection
    variances: Variances
    sights: Floats
    residual_m: Floats
    redundancy: Floats

    def dual_solution_m(self, course: Course) -> Floats:
        """The 30 s solution less the 100 s one: along the course, across it, and as seen from the glide path."""
        rows = (self.projection.s_x, self.projection.s_lat, self.projection.s_vert(course.glide_path_angle_deg))
        return np.array([dot(row, np.where(self.projection.used, self.inputs.difference_m.T, 0.0)) for row in rows])


@dataclass(frozen=True, eq=False)
class Solver:
    """`columns` are those of the satellites that its inputs hold."""

    service_type: ServiceType
    columns: Integers
    course: Course
    settings: Settings

    def solve(self, inputs: Inputs, used: Flags) -> Solved:
        position_m = inputs.near_m
        for _ in range(MAX_ITERATIONS):
            solved = self._step(inputs, used.T, position_m)
            unsettled = np.linalg.norm(solved.position_m - position_m, axis=1) >= CONVERGED_M
            position_m = np.where(np.isfinite(solved.position_m), solved.position_m, inputs.near_m)
            if not unsettled.any():
                break
        solved.position_m[unsettled] = np.nan
        return solved

    def excesses_m(self, inputs: Inputs, position_m: Floats) -> tuple[Floats, Floats, Floats, AircraftStates]:
        """Each corrected range (B-3.6.5.2) less its distance from a position; the sights, elevations and aircraft."""
        station = _Station(*inputs.station.T)
        range_m, directions = ranges(inputs.satellite_m, position_m[:, None])
        sights = -(directions @ self.course.axes(position_m).swapaxes(1, 2)).T
        elevation_deg = np.degrees(np.arcsin(np.clip(-sights[2], -1, 1)))
        reference_m = ecef_m(station.latitude_deg, station.longitude_deg, station.height_m)
        height_m = geodetic(position_m)[2] - station.height_m
        aircraft = AircraftStates(np.linalg.norm(position_m - reference_m, axis=1), height_m, inputs.speed_m_s)
        tropo_m = tropospheric_corrections_m(
            station.refractivity_index, station.scale_height_m, height_m, elevation_deg
        )
        return (inputs.range_m - range_m).T + tropo_m, sights, elevation_deg, aircraft

    def _step(self, inputs: Inputs, used: Flags, position_m: Floats) -> Solved:
        """B-3.6.5.3, B-3.6.5.4 and B-3.6.5.5.1.1."""
        station = _Station(*inputs.station.T)
        excess_m, sights, elevation_deg, aircraft = self.excesses_m(inputs, position_m)
        air = air_variances(
            self.settings, self.columns, elevation_deg, inputs.age_s.T, inputs.young.T, inputs.unsettled_m.T
        )
        atmosphere = Atmosphere(station.refractivity_uncertainty, station.scale_height_m, station.sigma_vig)
        sigmas_m = inputs.bounding_sigma_m.T, inputs.weighting_sigma_m.T
        errors = variances(self.service_type, elevation_deg, sigmas_m, air, atmosphere, aircraft)
        used = used & np.isfinite(excess_m + errors.weighting)
        errors = Variances(*(np.where(used, each, 1.0) for each in errors))
        x, y, z = np.where(used, sights, 0.0)
        projection = project(x, y, z, errors.weighting, used)

        # Taking out the receiver's clock first keeps it out of the rounding.
        clock_m = row_median(np.where(used, excess_m, np.nan).T)
        excess_m -= clock_m
        rows = np.array(projection[:3])
        change_m = np.where(projection.solved, (rows * np.where(used, excess_m, 0.0)).sum(axis=1), np.nan)
        shares = used / errors.weighting / np.maximum((used / errors.weighting).sum(axis=0), 1e-300)
        residual_m = excess_m - (sights * change_m[:, None]).sum(axis=0)
        residual_m -= dot(shares, np.where(used, residual_m, 0.0))
        redundancy = (
            1 - shares - sum((each - dot(shares, each)) * row for each, row in zip((x, y, z), rows, strict=True))
        )
        position_m = position_m + (change_m.T[:, None] @ self.course.axes(position_m))[:, 0]
        distance_m = np.asarray(aircraft.distance_m)
        return Solved(inputs, position_m, clock_m, distance_m, projection, errors, sights, residual_m, redundancy)

    def fixes(self, solved: Solved) -> Fixes:
        used, has_position = solved.projection.used, np.isfinite(solved.position_m[:, 0])
        along_m, d_l_m, d_v_m = np.abs(solved.dual_solution_m(self.course))
        added_m = np.array([np.hypot(along_m, d_l_m), d_l_m, d_v_m] * 2) * self.settings.add_dual_solution_terms
        x, y, z = np.where(used, solved.sights, 0.0)
        unweighted = project(x, y, z, np.ones(used.shape), used)
        xx, yy, zz = (np.square(row).sum(axis=0) for row in unweighted[:3])
        figures = (*(self._bounds_m(solved) + added_m), np.sqrt(xx + yy), np.sqrt(zz), d_v_m, d_l_m)
        place = solved.position_m, solved.clock_m, used.sum(axis=0) * has_position, solved.distance_m
        return Fixes(*place, *(np.where(has_position, each, np.nan) for each in figures))

    def _bounds_m(self, solved: Solved) -> Floats:
        """The protection levels (B-3.6.5.5.1), and then the ephemeris bounds (B-3.6.5.8.1), which SBAS lacks."""
        projection, (_, ground, rest) = solved.projection, solved.variances
        b_values_m = np.where(projection.used, solved.inputs.b_m.T, np.nan)
        receivers = np.isfinite(b_values_m).sum(axis=0)
        faults = [receiver_fault(b_m, receivers, ground, rest) for b_m in b_values_m]
        multipliers = approach_multipliers(receivers.max(axis=0))
        decorrelation_m, k_md_e = self._ephemeris_parameters(solved)
        bounded, directions = self._bounded(solved), self._directions(solved)
        levels_m = [protection_levels_m(rows, ground + rest, faults, multipliers) for rows in directions]
        bounds_m = [ephemeris_bounds_m(rows, ground + rest, decorrelation_m, k_md_e, bounded) for rows in directions]
        return np.array(levels_m + bounds_m)

    def least_bounded(self, solved: Solved) -> Integers:
        """For HEB, LEB and VEB at each epoch, the source whose bound is the largest."""
        variances_m2, bounded = solved.variances.ground + solved.variances.rest, self._bounded(solved)
        bounds_m = [
            source_ephemeris_bounds_m(rows, variances_m2, *self._ephemeris_parameters(solved))
            for rows in self._directions(solved)
        ]
        return np.asarray(np.where(bounded, bounds_m, 0.0).argmax(axis=1))

    def _directions(self, solved: Solved) -> list[list[Floats]]:
        """The rows of S for the horizontal, lateral and vertical bounds."""
        s = solved.projection
        return [[s.s_x, s.s_lat], [s.s_lat], [s.s_vert(self.course.glide_path_angle_deg)]]

    def _bounded(self, solved: Solved) -> Flags:
        return np.asarray(solved.projection.used & (self.columns[:, None] < COLUMNS[SBAS].start))

    def _ephemeris_parameters(self, solved: Solved) -> tuple[Floats, Floats]:
        """P times the distance, and K_md_e."""
        station = _Station(*solved.inputs.station.T)
        k_md_e = np.where(self.columns[:, None] < COLUMNS[GLONASS].start, station.k_md_e_gps, station.k_md_e_glonass)
        return solved.inputs.decorrelation.T * solved.distance_m, k_md_e


class _Station(NamedTuple):
    latitude_deg: Floats
    longitude_deg: Floats
    height_m: Floats
    refractivity_index: Floats
    scale_height_m: Floats
    refractivity_uncertainty: Floats
    sigma_vig: Floats
    k_md_e_gps: Floats
    k_md_e_glonass: Floats


def station_row(type_2: Type2, service_type: ServiceType) -> Sequence[float]:
    place_and_troposphere = [getattr(type_2, name) for name in _Station._fields[:6]]
    block_1, block_3 = type_2.additional_block_1, type_2.gast_d_parameters
    if service_type == ServiceType.D and block_3:
        gradient, multipliers = (
            block_3.sigma_vert_iono_gradient_d_m_per_m,
            (block_3.k_md_e_d_gps, block_3.k_md_e_d_glonass),
        )
    else:
        gradient = type_2.sigma_vert_iono_gradient_m_per_m
        multipliers = (block_1.k_md_e_gps, block_1.k_md_e_glonass) if block_1 else (0.0, 0.0)
    return *place_and_troposphere, gradient, *multipliers

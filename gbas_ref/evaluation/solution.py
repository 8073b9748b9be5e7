"""Positions and their bounds for many epochs at once: the batch form of `gbas_ref.protocols` for GAST A to C."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG, airborne_accuracy_m
from gbas_ref.airborne.position import CONVERGED_M, MAX_ITERATIONS
from gbas_ref.evaluation.applicable import Applicable
from gbas_ref.gnss.arrays import Floats, Integers, applied, projections, row_median
from gbas_ref.gnss.orbits import Satellites, ranges
from gbas_ref.gnss.positions import ecef_m, geodetic, geometry, local_axes
from gbas_ref.protocols.atmosphere import obliquity
from gbas_ref.protocols.error_model import sigma_multipath_m
from gbas_ref.protocols.protection_levels import k_multipliers
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation
from gbas_ref.vdb.messages import Type2

_GRID_DEG = np.arange(100 * LOWEST_ELEVATION_DEG, 9001) / 100


class Course(NamedTuple):
    """Without an approach, the axes are north and west, and the vertical is the true one."""

    course_deg: float = 0.0
    glide_path_angle_deg: float = 0.0

    def axes(self, position_m: Floats) -> Floats:
        """Along the course, to its left, and up."""
        sine, cosine = math.sin(math.radians(self.course_deg)), math.cos(math.radians(self.course_deg))
        turned: Floats = np.array([[sine, cosine, 0], [-cosine, sine, 0], [0, 0, 1]]) @ local_axes(position_m)
        return turned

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
    projection: Floats
    weights: Floats
    ground_m2: Floats
    rest_m2: Floats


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
        station = _Station(*np.array([_station_row(each) for each in self.type_2]).T[..., None])
        reference_m = ecef_m(station.latitude_deg, station.longitude_deg, station.height_m)[:, 0]
        position_m = np.where(np.isfinite(near_m), near_m, reference_m)
        for _ in range(MAX_ITERATIONS):
            distance_m = np.linalg.norm(position_m - reference_m, axis=1)
            step = self._step(position_m, distance_m, station)
            position_m = position_m + step.change_m
            if not (unsettled := np.linalg.norm(step.change_m, axis=1) >= CONVERGED_M).any():
                break
        position_m[unsettled], step.projection[unsettled] = np.nan, np.nan
        sources = (step.weights > 0).sum(axis=1) * np.isfinite(position_m[:, 0])
        return Fixes(position_m, step.clock_m, sources, distance_m, *self._bounds_m(step, distance_m, station))

    def _step(self, position_m: Floats, distance_m: Floats, station: "_Station") -> _Step:
        """B-3.6.5.2 to B-3.6.5.4, and B-3.6.5.5.1.1."""
        axes = self.course.axes(position_m)
        range_m, directions = ranges(self.satellites.position_m, position_m[:, None])
        directions = directions @ axes.swapaxes(1, 2)
        elevation_deg = np.degrees(np.arcsin(np.clip(directions[..., 2], -1, 1)))
        height_m, scale_m = geodetic(position_m)[2][:, None] - station.height_m, station.scale_height_m
        thickness_m = scale_m * 1e-6 * -np.expm1(np.minimum(-height_m / np.maximum(scale_m, 1), 50))
        per_refractivity_m = thickness_m / np.sqrt(0.002 + directions[..., 2] ** 2)
        residual_m = self.smoothed_m + self.data.correction_m + self.satellites.clock_m - range_m
        residual_m += station.refractivity_index * per_refractivity_m

        gradient_m = station.sigma_vig * (distance_m + 2 * LONG_SMOOTHING_S * self.speed_m_s)[:, None]
        airborne_m2, obliquities = (np.interp(elevation_deg, _GRID_DEG, each) for each in self._curves)
        rest_m2 = airborne_m2 + (obliquities * gradient_m) ** 2
        rest_m2 += (station.refractivity_uncertainty * per_refractivity_m) ** 2
        used = np.isfinite(residual_m + rest_m2) & (elevation_deg >= LOWEST_ELEVATION_DEG)
        ground_m2, rest_m2 = np.where(used, self.data.sigma_m**2, 0.0), np.where(used, rest_m2, 1.0)
        weights = used / (ground_m2 + rest_m2)
        projection = projections(geometry(directions), weights)
        # Taking out the receiver's clock first keeps it out of the rounding.
        clock_m = row_median(residual_m)
        change_m = applied(projection[:, :3], residual_m - clock_m[:, None])
        return _Step((change_m[:, None] @ axes)[:, 0], clock_m, projection, weights, ground_m2, rest_m2)

    @property
    def _curves(self) -> tuple[Floats, Floats]:
        return _curves(self.accuracy_designator)

    def _bounds_m(self, step: _Step, distance_m: Floats, station: "_Station") -> list[Floats]:
        """The protection levels (B-3.6.5.5.1), and then the ephemeris bounds (B-3.6.5.8.1)."""
        has_b = np.isfinite(self.data.b_m) & (step.weights > 0)[..., None]
        b_m, receivers = np.where(has_b, self.data.b_m, 0.0), has_b.sum(axis=2)
        multipliers = np.array([[each or 0.0 for each in k_multipliers(max(count, 1))] for count in range(5)])
        k_ffmd, k_md = multipliers[receivers.max(axis=1)].T
        inflation = np.where(has_b, (receivers / np.maximum(receivers - 1, 1))[..., None], 1.0)
        faulted_m2 = inflation * step.ground_m2[..., None] + step.rest_m2[..., None]
        s_x, s_lat, s_up = np.moveaxis(step.projection[:, :3], 1, 0)
        levels_m, ephemeris_bounds_m = [], []
        for rows in ((s_x, s_lat), (s_lat, 0 * s_lat), (s_up + s_x * self.course.slope, 0 * s_lat)):
            sigma_m = _major_axis_m(*rows, (step.ground_m2 + step.rest_m2)[..., None])[:, 0]
            bias_m = np.hypot(*((row[:, None] @ b_m)[:, 0] for row in rows))
            h1_m = (bias_m + k_md[:, None] * _major_axis_m(*rows, faulted_m2)).max(axis=1)
            levels_m.append(np.maximum(k_ffmd * sigma_m, h1_m))
            decorrelation_m = (np.hypot(*rows) * self.data.decorrelation).max(axis=1) * distance_m
            ephemeris_bounds_m.append(decorrelation_m + station.k_md_e[:, 0] * sigma_m)
        return levels_m + ephemeris_bounds_m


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


@cache
def _curves(designator: str) -> tuple[Floats, Floats]:
    """σ_pr_air², and the obliquity, on a grid of elevations."""

    def on_grid(function: Callable[[float], float]) -> Floats:
        return np.array([function(each) for each in _GRID_DEG.tolist()])

    receiver_m = on_grid(partial(airborne_accuracy_m, Constellation.GPS, designator))
    return receiver_m**2 + on_grid(sigma_multipath_m) ** 2, on_grid(obliquity)


def _major_axis_m(one: Floats, other: Floats, variances_m2: Floats) -> Floats:
    """d_major for each column of variances. Where `other` is zero, that is the plain σ along `one`."""
    xx, yy, xy = ((product[:, None] @ variances_m2)[:, 0] for product in (one**2, other**2, one * other))
    axis_m: Floats = np.sqrt((xx + yy) / 2 + np.hypot((xx - yy) / 2, xy))
    return axis_m

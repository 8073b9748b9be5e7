"""The weighted least-squares projection from range errors to position errors (B-3.6.5.5.1.1.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gbas_ref.errors import InputError
from gbas_ref.protocols.error_model import (
    Aircraft,
    RangingSource,
    Station,
    Variance,
    bounding_variance,
    weighting_variance,
)
from gbas_ref.protocols.service_types import ServiceType

Floats = NDArray[np.float64]

UNKNOWNS = 4
MAX_CONDITION_NUMBER = 1e12


class GeometryError(InputError):
    """The sources do not fix a position: there are fewer than four, or they are degenerate."""


def geometry_matrix(azimuths_deg: ArrayLike, elevations_deg: ArrayLike) -> Floats:
    """G, with a row for each source."""
    azimuth, elevation = np.radians(azimuths_deg), np.radians(elevations_deg)
    level = np.cos(elevation)
    return np.column_stack(
        [-level * np.cos(azimuth), -level * np.sin(azimuth), -np.sin(elevation), np.ones_like(level)]
    )


def projection_matrix(geometry: Floats, weighting_variances: ArrayLike) -> Floats:
    """S = (GᵀWG)⁻¹GᵀW, with rows for x, y, vertical and time."""
    if len(geometry) < UNKNOWNS:
        raise GeometryError(f"{len(geometry)} ranging sources are too few; a solution needs {UNKNOWNS}")
    weighted = geometry.T / np.asarray(weighting_variances)
    normal = weighted @ geometry
    eigenvalues = np.linalg.eigvalsh(normal)
    if not eigenvalues[0] * MAX_CONDITION_NUMBER > eigenvalues[-1]:
        raise GeometryError("the geometry of the ranging sources is singular")
    return np.asarray(np.linalg.solve(normal, weighted), dtype=np.float64)


@dataclass(frozen=True, eq=False)
class Solution:
    """A set of sources with their projection and bounding variances: all that the bounds need."""

    service_type: ServiceType
    sources: tuple[RangingSource, ...]
    station: Station
    aircraft: Aircraft
    projection: Floats
    variances: tuple[Variance, ...]

    @property
    def total_variances(self) -> Floats:
        return np.array([variance.total for variance in self.variances])

    @property
    def s_x(self) -> Floats:
        return self.projection[0, :]

    @property
    def s_lat(self) -> Floats:
        return self.projection[1, :]

    def s_vert(self, glide_path_angle_deg: float) -> Floats:
        """An along-track error is also a vertical one, seen from the glide path (B-3.6.5.5.1.1.1)."""
        return self.projection[2, :] + self.s_x * math.tan(math.radians(glide_path_angle_deg))


def solve(
    service_type: ServiceType, sources: Sequence[RangingSource], station: Station, aircraft: Aircraft
) -> Solution:
    geometry = geometry_matrix([each.azimuth_deg for each in sources], [each.elevation_deg for each in sources])
    weighting = [weighting_variance(service_type, source, station, aircraft).total for source in sources]
    bounding = tuple(bounding_variance(service_type, source, station, aircraft) for source in sources)
    return Solution(service_type, tuple(sources), station, aircraft, projection_matrix(geometry, weighting), bounding)


def projected_sigma_m(coefficients: Floats, variances: Floats) -> float:
    """σ_vert or σ_lat (B-3.6.5.5.1.1.1)."""
    return math.sqrt(coefficients**2 @ variances)


def major_axis_m(solution: Solution, variances: Floats) -> float:
    """d_major, the semi-major axis of the horizontal error ellipse (B-3.6.5.5.2.1)."""
    s_x, s_y = solution.s_x, solution.s_lat
    xx, yy, xy = s_x**2 @ variances, s_y**2 @ variances, (s_x * s_y) @ variances
    return math.sqrt((xx + yy) / 2 + math.hypot((xx - yy) / 2, xy))

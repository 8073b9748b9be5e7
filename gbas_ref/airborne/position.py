"""The differential position solution (B-3.6.8.3.6, D 7.19)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gbas_ref.airborne.output import Alert, ServiceUnavailableError
from gbas_ref.airborne.settings import Settings
from gbas_ref.airborne.sources import UsableSource
from gbas_ref.airborne.start_up import sigma_receiver_m, without_needless_young
from gbas_ref.gnss.positions import ecef_m, geodetic, level_axes
from gbas_ref.protocols.atmosphere import tropospheric_correction_m
from gbas_ref.protocols.error_model import Aircraft, RangingSource, Station
from gbas_ref.protocols.projection import UNKNOWNS, Floats, GeometryError, Solution, solve
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.vdb.messages import Type2

# The corrections and weights are those of the previous iterate, and change by a few millimetres over this distance.
CONVERGED_M = 1.0
MAX_ITERATIONS = 10


@dataclass(frozen=True, eq=False)
class Fix:
    """`range_differences_m` is each 30 s range less its 100 s one, and zero outside GAST D.

    `excesses_m` is each corrected range less the distance from the last iterate, and so holds the receiver's clock.
    """

    sources: Sequence[UsableSource]
    solution: Solution
    position_m: Floats
    distance_m: float
    range_differences_m: Floats
    excesses_m: Floats


@dataclass(frozen=True)
class Solver:
    service_type: ServiceType
    type_2: Type2
    settings: Settings
    course_deg: float
    speed_m_s: float

    def fix(self, sources: Sequence[UsableSource], near_m: Floats | None) -> Fix:
        """GAST D takes its position from the 30 s ranges, and every other service from the 100 s ones."""
        reference_m, station = station_model(self.type_2)
        position_m = reference_m if near_m is None else near_m
        if len(sources) < UNKNOWNS:
            raise ServiceUnavailableError(Alert.TOO_FEW_SOURCES)
        for _ in range(MAX_ITERATIONS):
            try:
                seen, solution, excesses_m, step_m = self._step(
                    sources, position_m, math.dist(position_m, reference_m), station
                )
            except (GeometryError, OverflowError):
                break
            position_m = position_m + step_m
            if math.hypot(*step_m) < CONVERGED_M:
                differences_m = [
                    each.short.corrected_m(0) - each.long.corrected_m(0) if each.short else 0.0 for each in seen
                ]
                distance_m = math.dist(position_m, reference_m)
                return Fix(seen, solution, position_m, distance_m, np.array(differences_m), excesses_m)
        raise ServiceUnavailableError(Alert.TOO_FEW_SOURCES)

    def _step(
        self, sources: Sequence[UsableSource], position_m: Floats, distance_m: float, station: Station
    ) -> tuple[Sequence[UsableSource], Solution, Floats, Floats]:
        latitude_deg, longitude_deg, ellipsoid_height_m = geodetic(position_m)
        height_m = ellipsoid_height_m - self.type_2.height_m
        axes = level_axes(latitude_deg, longitude_deg, self.course_deg)
        sights_m = (np.array([each.satellite_m for each in sources]) - position_m) @ axes.T
        sights = {each.id: sight_m for each, sight_m in zip(sources, sights_m.tolist(), strict=True)}
        elevations_deg = {key: math.degrees(math.atan2(up, math.hypot(x, y))) for key, (x, y, up) in sights.items()}
        above_mask = [each for each in sources if elevations_deg[each.id] >= self.settings.elevation_mask_deg]
        seen, models, residuals_m = without_needless_young(self.settings, above_mask), [], []
        for source in seen:
            (along_m, left_m, up_m), elevation_deg = sights[source.id], elevations_deg[source.id]
            tropo_m = tropospheric_correction_m(
                self.type_2.refractivity_index, self.type_2.scale_height_m, height_m, elevation_deg
            )
            models.append(self._model(source, math.degrees(math.atan2(left_m, along_m)), elevation_deg))
            residuals_m.append((source.short or source.long).corrected_m(tropo_m) - math.hypot(along_m, left_m, up_m))
        aircraft = Aircraft(distance_m=distance_m, height_m=height_m, speed_m_s=self.speed_m_s)
        solution = solve(self.service_type, models, station, aircraft)
        # Taking out one residual leaves the position as it is, and keeps a large clock offset out of the rounding.
        excesses_m = np.array(residuals_m) - residuals_m[0]
        return seen, solution, excesses_m, solution.projection[:3] @ excesses_m @ axes

    def _model(self, source: UsableSource, azimuth_deg: float, elevation_deg: float) -> RangingSource:
        block, block_30 = source.block, source.block_30
        assert block.sigma_pr_gnd_m is not None
        return RangingSource(
            ranging_source_id=source.id,
            azimuth_deg=azimuth_deg,
            elevation_deg=elevation_deg,
            sigma_receiver_m=sigma_receiver_m(self.settings, source, elevation_deg),
            sigma_pr_gnd_m=block.sigma_pr_gnd_m,
            sigma_pr_gnd_d_m=block_30.sigma_pr_gnd_d_m if block_30 else None,
            sigma_pr_gnd_30_m=block_30.sigma_pr_gnd_30_m if block_30 else None,
            b_values_m=block.b_values_m,
            ephemeris_decorrelation_m_per_m=source.long.decorrelation_m_per_m,
            ephemeris_decorrelation_d_m_per_m=source.short.decorrelation_m_per_m if source.short else 0.0,
        )


@lru_cache(maxsize=16)
def station_model(type_2: Type2) -> tuple[Floats, Station]:
    """The GBAS reference point, and the integrity parameters. Without block 1, the ephemeris bounds are zero."""
    block_1, block_3 = type_2.additional_block_1, type_2.gast_d_parameters
    return ecef_m(type_2.latitude_deg, type_2.longitude_deg, type_2.height_m), Station(
        refractivity_uncertainty=type_2.refractivity_uncertainty,
        scale_height_m=type_2.scale_height_m,
        sigma_vert_iono_gradient_m_per_m=type_2.sigma_vert_iono_gradient_m_per_m,
        sigma_vert_iono_gradient_d_m_per_m=block_3.sigma_vert_iono_gradient_d_m_per_m if block_3 else None,
        k_md_e_gps=block_1.k_md_e_gps if block_1 else 0.0,
        k_md_e_pos_gps=block_1.k_md_e_pos_gps if block_1 else 0.0,
        k_md_e_d_gps=block_3.k_md_e_d_gps if block_3 else 0.0,
        k_md_e_glonass=block_1.k_md_e_glonass if block_1 else 0.0,
        k_md_e_pos_glonass=block_1.k_md_e_pos_glonass if block_1 else 0.0,
        k_md_e_d_glonass=block_3.k_md_e_d_glonass if block_3 else 0.0,
    )

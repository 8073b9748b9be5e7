"""One service type at one epoch: from its usable sources to an output."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from gbas_ref.airborne import integrity, monitors, services
from gbas_ref.airborne.approach import ApproachPath, Deviations
from gbas_ref.airborne.broadcast import StationData
from gbas_ref.airborne.integrity import Assessment, Limits
from gbas_ref.airborne.output import Alert, Output, ServiceUnavailableError
from gbas_ref.airborne.position import Fix, Solver
from gbas_ref.airborne.settings import Settings
from gbas_ref.airborne.sources import SourceScreen, UsableSource
from gbas_ref.airborne.tracking import Tracker
from gbas_ref.protocols.projection import UNKNOWNS, Floats
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.vdb.messages import FasDataSet, Type2

# Without an approach, the protection levels are those of this one.
NOMINAL_COURSE_DEG = 0.0
NOMINAL_GLIDE_PATH_ANGLE_DEG = 3.0

_path_of = lru_cache(maxsize=16)(ApproachPath)


class Assessed(NamedTuple):
    fix: Fix
    deviations: Deviations | None
    assessment: Assessment


@dataclass
class Navigation:
    service_type: ServiceType
    time_s: float
    speed_m_s: float
    station: StationData
    type_2: Type2
    fas: FasDataSet | None
    tracker: Tracker
    settings: Settings

    def __post_init__(self) -> None:
        self._gast_d = self.service_type == ServiceType.D
        self._path = _path_of(self.fas) if self.fas else None
        self._angle_deg = self._path.glide_path_angle_deg if self._path else NOMINAL_GLIDE_PATH_ANGLE_DEG
        course_deg = self._path.course_deg if self._path else NOMINAL_COURSE_DEG
        self._solver = Solver(self.service_type, self.type_2, self.settings, course_deg, self.speed_m_s)

    def output(self, near_m: Floats | None) -> Output:
        """Raises `ServiceUnavailableError` where there is no position to give."""
        services.check_station_status(self.service_type, self.type_2)
        if self.fas and self.fas.faslal_m is None:
            raise ServiceUnavailableError(Alert.APPROACH_WITHDRAWN)  # B-3.6.8.3.1.8.5
        fix = self._without_wild_ranges(self._solver.fix(self._usable_sources(), near_m))
        fix, deviations, (bounds, alerts, _) = self._bounded(fix)
        if self._gast_d and deviations:
            services.check_low_gast_d_corrections(self.station, self.time_s, deviations.height_m)
        if self.fas and self.fas.fasval_m is None:
            alerts += (Alert.VERTICAL_WITHDRAWN,)  # B-3.6.8.3.1.8.4
        x_m, y_m, z_m = fix.position_m.tolist()
        return Output(
            time_s=self.time_s,
            alerts=alerts,
            service_type=self.service_type,
            sources=tuple(each.id for each in fix.sources),
            sigma_receiver_m=tuple(each.sigma_receiver_m for each in fix.solution.sources),
            position_m=(x_m, y_m, z_m),
            bounds=bounds,
            deviations=deviations,
        )

    def _usable_sources(self) -> Sequence[UsableSource]:
        corrections = services.current_corrections(self.service_type, self.station, self.time_s)
        screen = SourceScreen(self.time_s, self.settings, corrections, self.station.type_11 if self._gast_d else None)
        return [
            source
            for source_id, track in self.tracker.tracks.items()
            if not (self._gast_d and self.tracker.is_barred_from_gast_d(source_id)) and (source := screen.usable(track))
        ]

    def _without_wild_ranges(self, fix: Fix) -> Fix:
        """Five ranges can show that one is wrong, but not which."""
        limit_m = self.settings.wild_range_m
        while limit_m is not None and (source_id := monitors.wild_source(fix, limit_m)) is not None:
            if len(fix.sources) <= UNKNOWNS + 1:
                raise ServiceUnavailableError(Alert.RANGES_DISAGREE)
            fix = self._without(fix, source_id)
        return fix

    def _bounded(self, fix: Fix) -> Assessed:
        """Leave out each source whose ephemeris bound is too large, the worst first (B-3.6.8.3.3.3.1)."""
        whole = subset = self._assessed(fix)
        try:
            while (source_id := subset.assessment.unbounded) is not None:
                subset = self._assessed(self._without(subset.fix, source_id))
        except ServiceUnavailableError:
            alerts = (*whole.assessment.alerts, Alert.EPHEMERIS_BOUND)
            return whole._replace(assessment=whole.assessment._replace(alerts=alerts))
        return subset

    def _assessed(self, fix: Fix) -> Assessed:
        check_use_distance(self.type_2, fix.distance_m)
        if self.service_type == ServiceType.POSITIONING:
            return Assessed(fix, None, integrity.assess_positioning(fix))
        fix = self._monitored(fix) if self._gast_d else fix
        deviations = self._path.deviations(fix.position_m) if self._path else None
        limits = integrity.limits_at(self.service_type, self.fas, deviations) if self.fas and deviations else Limits()
        add_dual_terms = self.settings.add_dual_solution_terms
        return Assessed(fix, deviations, integrity.assess_approach(fix, self._angle_deg, limits, add_dual_terms))

    def _monitored(self, fix: Fix) -> Fix:
        """Geometry screening, DSIGMA and the reference receiver fault monitor (concept paper D.2)."""
        thresholds = self.settings.monitors
        while True:
            if (source_id := monitors.screened_out(fix, self._angle_deg, thresholds)) is not None:
                try:
                    fix = self._without(fix, source_id)
                except ServiceUnavailableError:
                    raise ServiceUnavailableError(Alert.GEOMETRY) from None
            elif monitors.dsigma_m(fix, self._angle_deg) > thresholds.dsigma_threshold_m:
                fix = self._agreeing_subset(fix)
            elif monitors.reference_receiver_error_m(fix, self._angle_deg) > thresholds.reference_receiver_threshold_m:
                raise ServiceUnavailableError(Alert.REFERENCE_RECEIVER_FAULT)
            else:
                return fix

    def _agreeing_subset(self, fix: Fix) -> Fix:
        """Leave out the one source without which the two solutions agree best, and bar it."""
        subsets = []
        for source in fix.sources:
            with suppress(ServiceUnavailableError):
                subset = self._without(fix, source.id)
                subsets.append((monitors.dsigma_m(subset, self._angle_deg), source.id, subset))
        if not subsets or min(subsets)[0] > self.settings.monitors.dsigma_threshold_m:
            raise ServiceUnavailableError(Alert.DSIGMA)
        _, source_id, subset = min(subsets)
        self.tracker.bar_from_gast_d(source_id)
        return subset

    def _without(self, fix: Fix, source_id: int) -> Fix:
        return self._solver.fix([each for each in fix.sources if each.id != source_id], fix.position_m)


def check_use_distance(type_2: Type2, distance_m: float) -> None:
    """B-3.6.8.3.1.4."""
    limit_km = type_2.additional_block_1.max_use_distance_km if type_2.additional_block_1 else None
    if limit_km is not None and distance_m >= 1000 * limit_km:
        raise ServiceUnavailableError(Alert.BEYOND_D_MAX)

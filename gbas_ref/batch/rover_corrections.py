"""The rover's ranges with the broadcast applied, ready for a solution."""

from typing import NamedTuple

import numpy as np

from gbas_ref.airborne.output import Alert
from gbas_ref.airborne.services import GAST_D_GCIDS, USABLE_GCIDS
from gbas_ref.airborne.settings import Settings
from gbas_ref.batch.applicable import Applicable, Source, index_in_force
from gbas_ref.batch.reasons import Reason, Reasons, first_reasons
from gbas_ref.batch.reception import ReceivedMessages
from gbas_ref.batch.rover_tracking import RoverTracks
from gbas_ref.batch.solution import Course, Inputs, Solver, station_row
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import Flags, Floats, overall_median, row_median
from gbas_ref.gnss.navigation import CHANGE_DELAY_S, Navigation
from gbas_ref.gnss.orbits import satellites_at_transmission
from gbas_ref.gnss.positions import ecef_m
from gbas_ref.gnss.satellites import COLUMNS, GLONASS
from gbas_ref.protocols.service_types import ServiceType

_SAME_Z_COUNT_S = 0.01


class Corrected(NamedTuple):
    """`inputs` hold only the solver's columns; `data` and `reasons` have them all. `data` is of Type 1 or 101."""

    solver: Solver
    inputs: Inputs
    data: Applicable
    reasons: Reasons
    received_ago_s: Floats


class Corrector:
    """`glonass_bias_m` is how much longer the rover's corrected GLONASS ranges are than its GPS ones."""

    def __init__(self, heard: ReceivedMessages, navigation: Navigation, course: Course, settings: Settings) -> None:
        self._heard, self._navigation, self._course, self._settings = heard, navigation, course, settings
        self.service_type = ServiceType.D if "D" in settings.service_types else ServiceType.C
        self.source = Source(heard.corrections, navigation, settings)
        self._source_30: Source | None = None
        if self.service_type == ServiceType.D:
            if heard.corrections_30 is None or heard.corrections.layout.message_type != 1:
                raise InputError("GAST D needs Type 1 and Type 11 messages, and the broadcast lacks one of them")
            self._source_30 = Source(heard.corrections_30, navigation, settings)
        self._stations = np.array([station_row(each, self.service_type) for _, each in heard.type_2], dtype=float)
        self.glonass_bias_m = 0.0

    def calibrate(self, tracks: RoverTracks) -> None:
        """The standard's solution has one clock, so a receiver must know its GLONASS delay. GPS positions give it."""
        solver, inputs, _, reasons, _ = self.corrected(tracks)
        usable = reasons[:, solver.columns] == Reason.USED
        glonass = (solver.columns >= COLUMNS[GLONASS].start) & (solver.columns < COLUMNS[GLONASS].stop)
        if glonass.any():
            residual_m = solver.solve(inputs, usable & (solver.columns < COLUMNS[GLONASS].start)).residual_m.T
            self.glonass_bias_m += overall_median(row_median(np.where(usable & glonass, residual_m, np.nan)))

    def corrected(self, tracks: RoverTracks) -> Corrected:
        time_s, data = tracks.time_s, self.source.at(tracks.time_s)
        reasons = np.where(tracks.reasons == Reason.USED, data.reasons, tracks.reasons)
        active, weighting_sigma_m = data, data.sigma_m
        if self._source_30:
            active = self._source_30.at(time_s)
            weighting_sigma_m = active.sigma_30_m
            reasons = np.where(reasons == Reason.USED, active.reasons, reasons)
            reasons = first_reasons({Reason.IOD: self._may_differ_in_iod(time_s, data, active)}, reasons)
        wanted = (reasons != Reason.NOT_TRACKED).any(axis=0)
        columns = np.flatnonzero(wanted) if wanted.any() else np.arange(1)
        satellites = satellites_at_transmission(
            self._navigation, data.ephemeris[:, columns], time_s, tracks.code_m[:, columns]
        )
        long_m, short_m = tracks.long_m + data.correction_m, tracks.short_m + active.correction_m
        range_m = tracks.code_m + short_m
        range_m[:, COLUMNS[GLONASS]] -= self.glonass_bias_m
        station = self._stations[index_in_force(self._heard.type_2, time_s)]
        inputs = Inputs(
            satellite_m=satellites.position_m,
            range_m=range_m[:, columns] + satellites.clock_m,
            difference_m=(short_m - long_m)[:, columns],
            bounding_sigma_m=active.sigma_m[:, columns],
            weighting_sigma_m=weighting_sigma_m[:, columns],
            b_m=data.b_m[:, columns],
            decorrelation=active.decorrelation[:, columns],
            age_s=tracks.age_s[:, columns],
            young=tracks.young[:, columns],
            unsettled_m=tracks.unsettled_m[:, columns],
            speed_m_s=tracks.speed_m_s,
            station=station,
            near_m=np.where(np.isfinite(tracks.stand_alone_m), tracks.stand_alone_m, ecef_m(*station.T[:3])),
        )
        solver = Solver(self.service_type, columns, self._course, self._settings)
        return Corrected(solver, inputs, data, reasons, np.maximum(data.received_ago_s, active.received_ago_s))

    def station_alerts(self, time_s: Floats, distance_m: Floats) -> dict[Alert, Flags]:
        """B-3.6.8.3.1.4 and B-3.6.8.3.1.8.2."""
        versions, index = [each for _, each in self._heard.type_2], index_in_force(self._heard.type_2, time_s)
        gast_d = self.service_type == ServiceType.D
        limits_km = [each.additional_block_1 and each.additional_block_1.max_use_distance_km for each in versions]
        return {
            Alert.BEYOND_D_MAX: distance_m >= 1000 * np.array(limits_km, dtype=float)[index],
            Alert.NOT_SUPPORTED: np.array([gast_d and each.gast_d_parameters is None for each in versions])[index],
            Alert.GCID: np.array([each.gcid not in (GAST_D_GCIDS if gast_d else USABLE_GCIDS) for each in versions])[
                index
            ],
        }

    def _may_differ_in_iod(self, time_s: Floats, data: Applicable, data_30: Applicable) -> Flags:
        """Type 11 has no IOD. Near a change of ephemeris, it holds only beside the Type 1 of its own Z-count."""
        apart = np.abs(data.applies_s - data_30.applies_s) > _SAME_Z_COUNT_S
        if not apart.any():
            return np.zeros(data.ephemeris.shape, bool)
        before, after = (self._navigation.in_use(time_s + each * CHANGE_DELAY_S) for each in (-1, 1))
        return np.asarray(apart[:, None] & ((before != data.ephemeris) | (after != data.ephemeris)))

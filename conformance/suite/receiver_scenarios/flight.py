"""One scenario in one set-up: its request, and what is true at each of its epochs."""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from conformance.core.protocol import Json
from conformance.suite.oracles import ranges, solutions
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios import signals
from conformance.suite.receiver_scenarios.scenarios import BroadcastEvent, Expectation, Scenario
from conformance.suite.receiver_scenarios.station import Station
from conformance.suite.receiver_scenarios.world import Runway, Setup, World

# A deadline is watched until this long after it, so that a late reaction is measured too.
WATCHED_AFTER_S = 2.1

# An alert limit is set this far below the least that any receiver's bound can be, in steps that every FAS can code.
_LIMIT_SHORTFALL = 0.005
_LIMIT_STEP_M = 0.2
_LIMITED = {"vpl_m": "val_m", "veb_m": "val_m", "lpl_m": "lal_m", "leb_m": "lal_m"}

_STATION_PARAMETERS = ("refractivity_uncertainty", "scale_height", "sigma_vert_iono", "k_md_e")


class Flight:
    def __init__(self, world: World, station: Station, scenario: Scenario, setup: Setup, latency_s: float) -> None:
        self.world, self.scenario, self.setup, self.latency_s = world, scenario, setup, latency_s
        self._station = station
        self.events = [*setup.events, *scenario.broadcast]
        self.channel: int = scenario.channel or setup.data["channel"]
        self._database_fas: Json | None = None
        if "database" in setup.data:
            self._database_fas = world.data["approach"] | setup.data["database"] | scenario.database
        if scenario.limit_below:
            self._set_limit_below(scenario.limit_below)

    def times_s(self, expectation: Expectation) -> list[float]:
        if expectation.deadline is None:
            return list(expectation.at_s)
        start_s = expectation.deadline.start_s(self.latency_s)
        end_s = start_s + expectation.deadline.limit_in(self.world.catalogue).value
        watched_s = self.world.epochs_s(end_s + WATCHED_AFTER_S)
        return [time_s for time_s in watched_s if time_s > max(start_s, expectation.deadline.watched_from_s)]

    @cached_property
    def report_times_s(self) -> list[float]:
        times_s = {time_s for each in self.scenario.expect for time_s in self.times_s(each)}
        return sorted(times_s if self.scenario.from_start else {0.0, *times_s})

    def request(self) -> Json:
        world, scenario, until_s = self.world, self.scenario, self.report_times_s[-1]
        final_s = scenario.final_stages_from_s
        if final_s is None:
            final_s = world.data["places"][scenario.place].get("final_stages_from_s")
        return {
            "channel": self.channel,
            "database": self.database(),
            "interval_s": world.interval_s,
            "warm_up_s": 0 if scenario.cold_start else world.data["warm_up_s"],
            "final_stages_from_s": None if final_s is None else world.gps_time_s(final_s),
            "satellites": signals.satellites(world, scenario.signals),
            "measurements": signals.measurements(
                world, scenario.place, scenario.signals, until_s, scenario.range_rates
            ),
            "messages": self._station.stream(
                list(dict.fromkeys([*self.setup.data["types"], *scenario.more_types])),
                self.events,
                until_s,
                self.latency_s,
                scenario.range_rates,
            ),
            "report_times_s": [world.gps_time_s(time_s) for time_s in self.report_times_s],
        }

    def database(self) -> list[Json]:
        return [self._database_entry(self._database_fas)] if self._database_fas else []

    def fas(self) -> Json:
        """The selected approach, as it is during the lead-in."""
        if self._database_fas:
            return self._database_fas
        numbers = self.world.catalogue["B-3.6.5.7"].parameters
        selector = (self.channel - numbers["base_channel"]) // numbers["channels_per_selector"]
        data_sets: list[Json] = self._station.station_data(4, self._in_force(4, 0.0))["data_sets"]
        return next(each for each in data_sets if each.get("reference_path_data_selector") == selector)

    def corrected_position_m(self, service_type: str, time_s: float) -> Matrix:
        """Where the aircraft is, moved as the corrections in force move it."""
        in_force = self._in_force(self._position_type(service_type), time_s)
        shift_m = sum((np.array(each.shift_m) for each in in_force), np.zeros(3))
        return np.asarray(
            self.world.aircraft(self.scenario.place, time_s).position_m + shift_m @ self.world.runway.axes
        )

    def correction_errors_m(self, service_type: str, time_s: float) -> dict[int, float]:
        entries = self._station.sources(self._in_force(self._position_type(service_type), time_s))
        return {source_id: entry["error_m"] for source_id, entry in entries.items()}

    def solution_inputs(self, service_type: str, time_s: float, sigmas_receiver_m: Mapping[int, float]) -> Json:
        """What the plain calculations need, for the sources that have a σ_receiver."""
        aircraft = self.world.aircraft(self.scenario.place, time_s)
        seen = dict(zip(self.world.sky, zip(aircraft.azimuths_deg, aircraft.elevations_deg, strict=True), strict=True))
        entries = self._station.sources(self._in_force(self.setup.data["types"][0], time_s))
        type_2 = self._station.station_data(2, self._in_force(2, time_s))
        for block in (type_2.get("additional_block_1") or {}, *type_2.get("additional_blocks", ())):
            type_2 = type_2 | block
        return {
            "service_type": service_type,
            "station": {name: value for name, value in type_2.items() if name.startswith(_STATION_PARAMETERS)},
            "aircraft": {name: getattr(aircraft, name) for name in ("distance_m", "height_m", "speed_m_s")},
            "sources": [
                entries[each] | {"azimuth_deg": seen[each][0], "elevation_deg": seen[each][1], "sigma_receiver_m": m}
                for each, m in sigmas_receiver_m.items()
            ],
        }

    def _position_type(self, service_type: str) -> int:
        return 11 if service_type == "D" else int(self.setup.data["types"][0])

    def _in_force(self, kind: int, time_s: float) -> list[BroadcastEvent]:
        """The changes to the last frame that was received before this epoch."""
        frame_s = time_s - self.world.interval_s
        return [each for each in self.events if kind in each.types and each.holds_at(frame_s) and not each.copy]

    def _set_limit_below(self, bound: str) -> None:
        """No receiver's bound is smaller than that of all the sources with no σ_receiver."""
        catalogue, service_type, time_s = self.world.catalogue, self.setup.service_types[0], self.report_times_s[-1]
        fas = self.fas()
        inputs = self.solution_inputs(service_type, time_s, dict.fromkeys(self.world.sky, 0.0))
        calculate = solutions.protection_levels if bound.endswith("pl_m") else solutions.ephemeris_bounds
        least_m = calculate(catalogue, fas["glide_path_angle_deg"], **inputs)[bound]
        runway, position_m = self.world.runway, self.world.aircraft(self.scenario.place, time_s).position_m
        distance_m = round(float(runway.axes[0] @ (runway.origin_m - position_m)), 3)
        at = {"height_m": Runway(fas).path_height_m(distance_m), "distance_m": distance_m}
        growth_m = ranges.alert_limits(catalogue, service_type, False, fasval_m=0, faslal_m=0, **at)[_LIMITED[bound]]
        steps = math.floor((least_m * (1 - _LIMIT_SHORTFALL) - growth_m) / _LIMIT_STEP_M)
        name, limit_m = f"fas{_LIMITED[bound]}", round(steps * _LIMIT_STEP_M, 1)
        if self._database_fas:
            self._database_fas = self._database_fas | {name: limit_m}
        else:
            self.events.append(BroadcastEvent(types=[4], set={f"data_sets.1.{name}": limit_m}))

    def _database_entry(self, fas: Json) -> Json:
        block_1 = self.world.data["type_2"]["additional_block_1"]
        return {
            "channel": self.channel,
            "gbas_id": self.world.data["gbas_id"],
            "reference_station_data_selector": block_1["reference_station_data_selector"],
            "fas_block_hex": self._station.fas_block_hex(fas),
            "fasval_m": fas["fasval_m"],
            "faslal_m": fas["faslal_m"],
        }

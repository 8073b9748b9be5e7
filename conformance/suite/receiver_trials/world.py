"""The scenarios' airport and sky, made physical: satellites in orbit, and an aircraft in flight."""

import copy
import math
from collections.abc import Sequence

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.sites import site_changes
from conformance.suite.receiver_scenarios.world import WORLD_SAMPLE, Aircraft, World
from conformance.suite.receiver_trials.itineraries import SAMPLE
from conformance.suite.receiver_trials.timeline import Timeline
from gbas_ref.gnss.ephemeris import Ephemeris
from gbas_ref.gnss.lnav import subframes
from gbas_ref.gnss.positions import ecef_m, geodetic
from gbas_ref.gnss.simulator.flight_path import FlightPath
from gbas_ref.gnss.simulator.orbits import Sighting, reissued
from gbas_ref.gnss.simulator.sky import Sky, Troposphere, healthy_navigation

LOWEST_CORRECTED_DEG = 5.0

_OF_A_CONSTELLATION = ("source_ids", "their_entries", "world")


def world_changes(catalogue: Catalogue, site: str, timeline: Timeline) -> Json:
    """From the world of the exact scenarios to that of one trial, by dotted path."""
    world, sample = catalogue.samples[WORLD_SAMPLE], catalogue.samples[SAMPLE]
    numbering = {name: each for name, each in world["sites"].get(site, {}).items() if name in _OF_A_CONSTELLATION}
    changes = site_changes(world, sample["site"] | numbering) | sample["world"]
    usual = next(iter(world["sky"].values())) | {"elevation_deg": LOWEST_CORRECTED_DEG}
    for episode in timeline.episodes:
        for event in episode.scenario.signals:
            for source_id, trend in (*((each, 1) for each in event.rises), *((each, -1) for each in event.sets)):
                crossing = {"trend": trend, "seen_at_s": episode.zero_s + event.from_s}
                changes["sky"][source_id] = usual | sample["horizon"][source_id] | crossing
    return dict(changes)


class TrialWorld(World):
    """Its times count from the trial's start, and those of the view that `during` gives from an episode's zero."""

    def __init__(self, catalogue: Catalogue, changes: Json, timeline: Timeline, start_gps_s: float) -> None:
        super().__init__(catalogue, changes | {"gps_time_at_zero_s": start_gps_s})
        self.start_gps_s, self.start_s, self.zero_s, self._timeline = start_gps_s, 0.0, 0.0, timeline
        type_2, fas = self.data["type_2"], self.data["approach"]
        self.station_m = ecef_m(type_2["latitude_deg"], type_2["longitude_deg"], type_2["height_m"])
        self.path = FlightPath(
            threshold_m=self.runway.origin_m,
            axes=self.runway.axes,
            crossing_height_m=self.runway.path_height_m(0),
            glide_path_angle_deg=fas["glide_path_angle_deg"],
            roll_out_s=timeline.roll_out_s,
            landing_s=timeline.landing_s,
            **catalogue.samples[SAMPLE]["flight"],
        )
        air = Troposphere(type_2["refractivity_index"], type_2["scale_height_m"], type_2["height_m"])
        span_s = start_gps_s, start_gps_s + timeline.duration_s
        self.heavens = Sky(healthy_navigation(self._sightings(), self.station_m, *span_s), air)
        self.columns = [self.heavens.source_ids.index(each) for each in self.sky]
        issues = self.heavens.navigation.issues
        for source_id, column in zip(self.heavens.source_ids, self.heavens.columns, strict=True):
            self.sky[source_id]["iod"] = int(issues.iod[issues.column == column][0])
        self.ephemerides = self._with_new_ephemerides()

    def during(self, zero_s: float) -> "TrialWorld":
        view = copy.copy(self)
        view.zero_s, view.start_s, view._aircraft = zero_s, -zero_s, {}
        view.data = self.data | {"gps_time_at_zero_s": self.start_gps_s + zero_s}
        view._sights = view.aircraft("", 0.0).sights
        return view

    def aircraft(self, place: str, time_s: float) -> Aircraft:
        """Wherever the flight has brought it, whatever place the scenario names."""
        if (key := ("", time_s)) not in self._aircraft:
            position_m = self.path.position_m(self.zero_s + time_s)
            paths = self.heavens.paths(np.array([self.gps_time_s(time_s)]), position_m)
            self._aircraft[key] = Aircraft(
                position_m,
                float(geodetic(position_m)[2] - self.data["type_2"]["height_m"]),
                math.dist(position_m, self.station_m),
                math.hypot(*(self.runway.axes @ self.path.velocity_m_s(self.zero_s + time_s))[:2]),
                (self.runway.course_deg - paths.azimuth_deg[0, self.columns]).tolist(),
                paths.elevation_deg[0, self.columns].tolist(),
            )
        return self._aircraft[key]

    def antenna_m(self, gps_time_s: Matrix) -> Matrix:
        return self.path.position_m(gps_time_s - self.start_gps_s)

    def subframes(self, source_id: int, iod: int) -> bytes:
        """RINEX does not hold the strings of GLONASS, and an IOD that no satellite sends has no ephemeris."""
        if self.constellations[source_id] != "GPS":
            return b""
        sent = (subframes(each) for each in self.ephemerides if (each.prn, each.iode) == (source_id, iod))
        return next(sent, None) or super().subframes(source_id, iod)

    def _sightings(self) -> Sequence[tuple[float, Sighting]]:
        """The sky is the world's own halfway through the scenarios."""
        episodes = self._timeline.episodes
        middle_s = (episodes[0].zero_s + self._timeline.duration_s) / 2
        return [
            (
                self.start_gps_s + entry.get("seen_at_s", middle_s),
                Sighting(source_id, **{name: entry[name] for name in Sighting._fields if name in entry}),
            )
            for source_id, entry in self.sky.items()
        ]

    def _with_new_ephemerides(self) -> list[Ephemeris]:
        first = {each.prn: each for each in self.heavens.navigation.ephemerides}
        step_s = self.data["new_ephemeris_clock_m"] / self.catalogue["B-3.6.5.1"].parameters["speed_of_light_m_s"]
        return [
            *first.values(),
            *(
                reissued(first[source_id], self.start_gps_s + episode.zero_s + event.from_s, step_s)
                for episode in self._timeline.episodes
                for event in episode.scenario.signals
                for source_id in event.new_ephemeris
            ),
        ]

"""The scenarios' site and sky, made physical: satellites in orbit, and the ephemerides that they send."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.builders.samples import changed
from conformance.suite.oracles.ranging_sources import constellation_of
from conformance.suite.station_scenarios.orbits import SPEED_OF_LIGHT_M_S, Array, Ephemeris
from conformance.suite.station_scenarios.scenario import INTERVAL_S, Satellite, places_of
from conformance.suite.station_trials.itineraries import SAMPLE, Itinerary, orbits_in
from conformance.suite.station_trials.orbits import (
    NEVER_SENT,
    SentEphemeris,
    Track,
    displaced,
    gps_track,
    least_visible_direction,
    track_of,
)
from gbas_ref.gnss import ephemeris as gps
from gbas_ref.gnss.simulator.orbits import Sighting, as_sent, reissued
from gbas_ref.gnss.simulator.sky import Sky, Troposphere, healthy_navigation

_MASK_DEG = 5.0
# A low satellite is put on its way down, so that a station has had it from the start.
_LOW_DEG = 15.0


class Departure(NamedTuple):
    track: Track
    in_words: str


def site_of(catalogue: Catalogue) -> Json:
    site: Json = catalogue.samples["ground-site"]
    return changed(site, catalogue.samples[SAMPLE]["site"]) | {"tolerances": site["tolerances"]}


class TrialWorld:
    """`legs` are the scenarios in the trial's times. The first of a satellite's `tracks` is the truth."""

    def __init__(self, catalogue: Catalogue, itinerary: Itinerary, legs: dict[str, Json], start_s: float) -> None:
        self.catalogue, self.itinerary, self.legs, self.start_s = catalogue, itinerary, legs, start_s
        self.site, self._orbits = site_of(catalogue), orbits_in(catalogue, itinerary)
        self.origin_m, self.east_north_up, self.antennas_m, self.aircraft_m = places_of(self.site)
        self.index_of: dict[int, int] = {each["id"]: index for index, each in enumerate(self._orbits)}
        self.end_s: float = max(each["end_s"] for each in legs.values())
        self.times_s: Array = np.arange(round(self.end_s / INTERVAL_S) + 1) * INTERVAL_S
        navigation = healthy_navigation(list(self._sightings()), self.origin_m, start_s, start_s + self.end_s)
        self.sky = Sky(navigation, Troposphere(height_m=self.site["height_m"]))
        # Each satellite's place in the simulator's sky, and its first record in the navigation data
        self.columns = [self.sky.source_ids.index(each) for each in self.index_of]
        self.first_records = [int((navigation.issues.column == self.sky.columns[n]).argmax()) for n in self.columns]

    @cached_property
    def runway(self) -> Array:
        """A unit vector along the runway's heading."""
        fas = self.site["approach"]
        east = fas["delta_fpap_longitude_deg"] * math.cos(math.radians(fas["ltp_latitude_deg"]))
        heading = np.array([east, fas["delta_fpap_latitude_deg"], 0]) @ self.east_north_up
        return np.asarray(heading / np.linalg.norm(heading))

    @cached_property
    def first_tracks(self) -> list[Track]:
        """By each satellite's first ephemeris, which is what the simulator goes by."""
        times_s = self.start_s + self.times_s
        return [track_of(self.sky.navigation, each, times_s, self.origin_m) for each in self.first_records]

    @cached_property
    def tracks(self) -> list[list[Track]]:
        return [[track for _, track in each] for each in self._histories]

    @cached_property
    def satellites(self) -> list[Satellite]:
        return [
            Satellite(
                source_id,
                [each for each, _ in history],
                [each.positions_m for _, each in history],
                constellation_of(self.catalogue, source_id),
                [each.iod for each, _ in history],
            )
            for source_id, history in zip(self.index_of, self._histories, strict=True)
        ]

    @cached_property
    def sines(self) -> Array:
        rays_m = np.array([each.positions_m for each in self.first_tracks]) - self.origin_m
        return np.asarray(rays_m @ self.east_north_up[2] / np.linalg.norm(rays_m, axis=-1))

    def records(self) -> list[gps.Ephemeris]:
        """Every GPS ephemeris that is sent, in that order."""
        sent = (each.record for history in self._histories for each, _ in history if each.record)
        return sorted(sent, key=lambda each: each.sent)

    def events(self) -> Iterator[Json]:
        return (each for given in self.legs.values() for each in given.get("events", ()))

    def _sightings(self) -> Iterator[tuple[float, Sighting]]:
        """The sky is that of the exact scenarios as the last one begins."""
        last_s, horizon = list(self.legs.values())[-1]["report_from_s"], self.catalogue.samples[SAMPLE]["horizon"]
        exact_s = self.catalogue.samples["ground-scenarios"]["open-sky"]["report_from_s"]
        crossings = {each.get("rises") or each.get("sets"): each for each in self.events()}
        for orbit in self._orbits:
            [at_m] = Ephemeris.of(orbit, 0).positions_m(np.array([float(exact_s)]), self.origin_m)
            east, north, up = self.east_north_up @ (at_m - self.origin_m)
            bearing_deg, elevation_deg = np.degrees([math.atan2(east, north), math.atan2(up, math.hypot(east, north))])
            time_s, trend = last_s, -1 if elevation_deg < _LOW_DEG else 0
            if event := crossings.get(orbit["id"]):
                time_s, trend = event["from_s"], 1 if "rises" in event else -1
                bearing_deg, elevation_deg = horizon[orbit["id"]], _MASK_DEG
            clock_s = orbit["clock_m"] / SPEED_OF_LIGHT_M_S
            yield self.start_s + time_s, Sighting(orbit["id"], bearing_deg, elevation_deg, clock_s, orbit["iod"], trend)

    @cached_property
    def _histories(self) -> list[list[tuple[SentEphemeris, Track]]]:
        return [list(self._history(index, orbit)) for index, orbit in enumerate(self._orbits)]

    def _history(self, index: int, orbit: Json) -> Iterator[tuple[SentEphemeris, Track]]:
        navigation, first = self.sky.navigation, self.first_records[index]
        record = navigation.ephemerides[first] if first < len(navigation.ephemerides) else None
        if departure := self.departures.get(orbit["id"]):
            yield SentEphemeris(NEVER_SENT), departure.track
        yield SentEphemeris(int(navigation.issues.iod[first]), 0.0, record), self.first_tracks[index]
        newest = record
        for given in self.legs.values():
            for change in (each for each in given.get("ephemerides", ()) if each["satellite"] == orbit["id"]):
                assert newest, "only GPS changes its ephemeris in a trial"
                step_s = (change.get("clock_m", orbit["clock_m"]) - orbit["clock_m"]) / SPEED_OF_LIGHT_M_S
                newest = self._changed(newest, change, step_s, given["end_s"])
                track = gps_track(newest, self.start_s + self.times_s, self.origin_m)
                yield SentEphemeris(round(newest.iode), change["received_s"], newest), track

    def _changed(self, record: gps.Ephemeris, change: Json, clock_step_s: float, end_s: float) -> gps.Ephemeris:
        sent_s = self.start_s + change["received_s"]
        if "iod" not in change:
            return as_sent(record._replace(af0=record.af0 + clock_step_s, sent=sent_s))
        record = reissued(record, sent_s, clock_step_s)._replace(iode=change["iod"], iodc=change["iod"])
        return self._displaced(record, change, change["received_s"], end_s) if "off_km" in change else record

    def _displaced(self, record: gps.Ephemeris, fault: Json, from_s: float, end_s: float) -> gps.Ephemeris:
        times_s = self.start_s + np.linspace(from_s, end_s, 3)
        return displaced(record, 1000 * fault["off_km"], times_s, self.origin_m, self.aircraft_m - self.origin_m)

    @cached_property
    def departures(self) -> dict[int, Departure]:
        """By source, for those that are not where their first ephemeris says."""
        found, records = {}, {each.prn: each for each in self.sky.navigation.ephemerides}
        for given in self.legs.values():
            fault = given.get("fault", {})
            if record := records.get(fault.get("stale")):
                true = self._displaced(record, fault, fault["from_s"], given["end_s"])
                elements = {name: float(each) for name, each in true._asdict().items() if each != getattr(record, name)}
                track = gps_track(true, self.start_s + self.times_s, self.origin_m)
                found[fault["stale"]] = Departure(track, f"Its true orbit has these elements instead: {elements}.")
            elif "manoeuvre_m_s" in fault:
                track = self.first_tracks[self.index_of[fault["satellite"]]]
                direction = least_visible_direction(track, round(fault["from_s"] / INTERVAL_S), self.origin_m)
                velocity_m_s = (fault["manoeuvre_m_s"] * direction).round(3)
                moved_m = np.outer(np.maximum(self.times_s - fault["from_s"], 0), velocity_m_s)
                text = f"Its Earth-fixed velocity changes by {velocity_m_s.tolist()} m/s."
                found[fault["satellite"]] = Departure(Track(track.positions_m + moved_m, track.clock_m), text)
        return found

"""One flight, and the files that a receiver is given for it."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.builders.samples import changed
from conformance.suite.receiver_scenarios.flight import Flight
from conformance.suite.receiver_scenarios.injected import changes_made
from conformance.suite.receiver_scenarios.world import WORLD_SAMPLE
from conformance.suite.receiver_trials.broadcast import Broadcast
from conformance.suite.receiver_trials.itineraries import SAMPLE, Itinerary
from conformance.suite.receiver_trials.signals import Signals
from conformance.suite.receiver_trials.timeline import Episode, timeline_of
from conformance.suite.receiver_trials.world import TrialWorld, world_changes
from conformance.suite.trials.broadcast_files import channel_frequency_mhz, recording_text, sigmf_files
from conformance.suite.trials.trial import Bench, TimedFault, Trial
from gbas_ref.gnss.rinex_writing import navigation_text, observations_text

KIND = "receiver"
OWN_MEASUREMENTS = "measurements.rnx"

_TRAJECTORY_INTERVAL_S = 0.1
_LOGGED_BEFORE_S = 5
_SENT_BY_THE_STATION = ("sky", "type_2", "approach", "other_approach", "gbas_id")
_OF_THE_FLIGHT = ("flight", "slots", "other_stations_slot")


class ReceiverTrial(Trial):
    kind = KIND
    returns = ("output.csv", OWN_MEASUREMENTS)

    def __init__(self, catalogue: Catalogue, itinerary: Itinerary, bench: Bench) -> None:
        self._catalogue, self.itinerary, self.bench = catalogue, itinerary, bench
        self.name, self.plan = itinerary.name, itinerary.plan
        self.timeline = timeline_of(catalogue, itinerary, bench)
        self.duration_s = self.timeline.duration_s
        self._changes = world_changes(catalogue, itinerary.site, self.timeline)

    def stimulus(self) -> object:
        world, setup = changed(self._catalogue.samples[WORLD_SAMPLE], self._changes), self.itinerary.setup
        episodes = [
            [
                each.zero_s,
                *(
                    getattr(each.scenario, name)
                    for name in ("broadcast", "signals", "channel", "database", "limit_below")
                ),
            ]
            for each in self.timeline.episodes
        ]
        flight = [self.timeline.landing_s, *(self._catalogue.samples[SAMPLE][name] for name in _OF_THE_FLIGHT)]
        return [[world[name] for name in _SENT_BY_THE_STATION], setup.data["types"], setup.events, episodes, flight]

    @cached_property
    def world(self) -> TrialWorld:
        return TrialWorld(self._catalogue, self._changes, self.timeline, self.start_s)

    @cached_property
    def signals(self) -> Signals:
        return Signals(self.world, self.timeline)

    @cached_property
    def flights(self) -> list[Flight]:
        """One for each episode, in that episode's time."""
        latency_s, setup = self.world.data["latency_s"], self.itinerary.setup
        return [
            Flight(station.world, station, episode.scenario, setup, latency_s)
            for episode, station in zip(self.timeline.episodes, self._quiet_broadcast.stations, strict=True)
        ]

    @cached_property
    def broadcast(self) -> Broadcast:
        broadcast, usual = self._quiet_broadcast, self.itinerary.setup.events
        broadcast.events += usual
        for episode, flight in zip(self.timeline.episodes, self.flights, strict=True):
            broadcast.events += episode.in_trial_time(flight.events[len(usual) :])
        return broadcast

    @cached_property
    def _quiet_broadcast(self) -> Broadcast:
        episodes = self.timeline.episodes
        types = [*self.itinerary.setup.data["types"], *(kind for each in episodes for kind in each.scenario.more_types)]
        return Broadcast(self.world, self.signals, list(dict.fromkeys(types)), [each.zero_s for each in episodes])

    def set_up(self) -> Json:
        world, flight = self.world, self.flights[0]
        return {
            "channel": flight.channel,
            "frequency_mhz": self._frequency_mhz,
            "service_types": list(self.itinerary.setup.service_types),
            "database": flight.database(),
            "log_from_s": 0 if flight.scenario.cold_start else max(self.bench.settling_s - _LOGGED_BEFORE_S, 0),
            "threshold_m": world.runway.origin_m.round(3).tolist(),
            "satellites": world.heavens.names,
            "ionosphere": "the broadcast model of GPS, with the coefficients in navigation.rnx",
            "troposphere": vars(world.heavens.troposphere),
        }

    def faults(self) -> Sequence[TimedFault]:
        return [
            TimedFault(
                each.scenario.name,
                list(each.scenario.parts),
                each.zero_s,
                min(each.zero_s + each.end_s, self.duration_s),
                self.injected(each),
            )
            for each in self.timeline.episodes
        ]

    def injected(self, episode: Episode) -> str:
        where = "before the approach" if episode.distance_m is None else f"{episode.distance_m:g} m from the threshold"
        sentences = [*(changes_made(episode.scenario) or ["No fault"]), *self._for_a_signal_simulator(episode)]
        return ". ".join([*sentences, f"At 0 s, the aircraft is {where}"] if episode.zero_s else sentences) + "."

    def files(self, iq: bool) -> dict[str, str | bytes]:
        bursts = list(self.broadcast.bursts())
        samples = sigmf_files(self, bursts, self._frequency_mhz) if iq else {}
        return {**self.signal_files(), "broadcast.csv": recording_text(self, bursts), **samples}

    def signal_files(self) -> dict[str, str]:
        world, navigation = self.world, self.world.heavens.navigation
        measured, start_m = self.signals.measured(self.bench.noise_m, int(self.digest, 16)), world.path.position_m(0.0)
        return {
            "navigation.rnx": navigation_text(world.ephemerides, navigation.state_vectors, navigation.ionosphere),
            "aircraft.rnx": observations_text(*measured, navigation.glonass_channels, start_m.tolist()),
            "trajectory.csv": "".join(self._trajectory_lines()),
        }

    @property
    def _frequency_mhz(self) -> float:
        """A database channel names no frequency, so its station is on that of the usual channel."""
        flight = self.flights[0]
        channel = self.world.setups["gast-c"].data["channel"] if flight.database() else flight.channel
        return channel_frequency_mhz(self._catalogue, channel)

    def _for_a_signal_simulator(self, episode: Episode) -> Iterator[str]:
        if rates_m_s := self.signals.clock_rates_m_s(episode):
            yield f"From 0 s, the code and the carrier of each source drift by these m/s: {rates_m_s}"
        for event in episode.scenario.signals:
            if steps_m := self.signals.code_steps_m(episode, event):
                yield f"That moves the code of each source by these metres: {steps_m}"

    def _trajectory_lines(self) -> Iterator[str]:
        times_s = (
            np.arange(round(self.duration_s / _TRAJECTORY_INTERVAL_S) + 1, dtype=np.float64) * _TRAJECTORY_INTERVAL_S
        )
        yield "time,x_m,y_m,z_m\n"
        for time_s, (x_m, y_m, z_m) in zip(times_s.tolist(), self.world.path.position_m(times_s).tolist(), strict=True):
            yield f"{self.utc(time_s)},{x_m:.4f},{y_m:.4f},{z_m:.4f}\n"

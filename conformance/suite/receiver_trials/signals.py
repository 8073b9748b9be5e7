"""What the scenarios do to the aircraft's measurements, and the corrections of a station that makes no error."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.scenarios import SignalEvent
from conformance.suite.receiver_trials.timeline import Episode, Timeline
from conformance.suite.receiver_trials.world import LOWEST_CORRECTED_DEG, TrialWorld
from gbas_ref.gnss.simulator.front_end import Disturbances, FrontEnd, Measured

_CARRIER_NOISE_PER_CODE_NOISE = 0.005


class Signals:
    """Arrays have a row for each frame of the trial, and a column for each satellite of the simulator's sky."""

    def __init__(self, world: TrialWorld, timeline: Timeline) -> None:
        self._world, self._episodes = world, timeline.episodes
        self.times_s: Matrix = np.arange(0, timeline.duration_s + world.interval_s, world.interval_s)
        self._at_station = world.heavens.paths(world.start_gps_s + self.times_s, world.station_m)
        self.corrected = self._at_station.elevation_deg >= LOWEST_CORRECTED_DEG

    def measured(self, noise_m: float = 0.0, seed: int = 0) -> Measured:
        world = self._world
        front_end = FrontEnd(
            seed=seed,
            code_noise_m=noise_m,
            carrier_noise_m=_CARRIER_NOISE_PER_CODE_NOISE * noise_m,
            clock_jumps_s=sorted(world.start_gps_s + each.from_s for _, each in self._events() if each.clock_jump),
        )
        tags_s = world.start_gps_s + self.times_s
        return front_end.measure(world.heavens, tags_s, world.antenna_m, self._disturbances, "aircraft")

    def corrections(self, time_constant_s: float) -> tuple[Matrix, Matrix]:
        """PRC and RRC. A settled filter lags twice the ionosphere's change in one time constant (B-3.6.5.1)."""
        paths = self._at_station
        lag_m = 2 * time_constant_s * np.gradient(paths.ionosphere_m, self.times_s, axis=0)
        prc_m = lag_m - paths.ionosphere_m - paths.troposphere_m - self._satellite_clocks_m
        return prc_m, np.diff(prc_m, axis=0, append=2 * prc_m[-1:] - prc_m[-2:-1]) / self._world.interval_s

    def clock_rates_m_s(self, episode: Episode) -> dict[int, float]:
        """In a scenario with `range_rates`, each satellite's clock drifts so that its RRC is the world's."""
        return {each: -entry["rrc_m_s"] for each, entry in self._world.sky.items() if episode.scenario.range_rates}

    @cached_property
    def _satellite_clocks_m(self) -> Matrix:
        errors_m = np.zeros(self.corrected.shape)
        for episode in self._episodes:
            lasted_s = np.clip(self.times_s - episode.zero_s, 0, episode.end_s)
            errors_m += np.outer(lasted_s, self._by_column(self.clock_rates_m_s(episode)))
        return errors_m

    @cached_property
    def _disturbances(self) -> Disturbances:
        added, times_s = Disturbances.none(len(self.times_s), self._world.heavens), self.times_s
        added.code_m += self._satellite_clocks_m
        added.carrier_m += self._satellite_clocks_m
        for episode, event in self._events():
            holds = (event.from_s <= times_s) & (times_s < event.until_s)
            added.code_m += np.outer(holds, self._by_column(self.code_steps_m(episode, event)))
            if event.divergence_m_s:
                lasted_s = np.clip(times_s, event.from_s, event.until_s) - event.from_s
                added.code_m += np.outer(lasted_s, self._by_column(dict(event.divergence_m_s)))
            added.slip_cycles[holds.argmax()] += (cycles := self._by_column(dict(event.slip_cycles)))
            added.unflagged[holds.argmax()] |= (cycles != 0) & (not event.flagged)
            added.hidden |= np.outer(holds, self._by_column(dict.fromkeys(event.hidden, 1.0)) > 0)
        return added

    def code_steps_m(self, episode: Episode, event: SignalEvent) -> dict[int, float]:
        if not any(event.code_shift_m):
            return {}
        steps_m = self._world.during(episode.zero_s).range_changes_m(event.code_shift_m)
        return dict(zip(self._world.sky, steps_m.round(3).tolist(), strict=True))

    def _events(self) -> Iterator[tuple[Episode, SignalEvent]]:
        return (
            (episode, each) for episode in self._episodes for each in episode.in_trial_time(episode.scenario.signals)
        )

    def _by_column(self, values: dict[int, float]) -> Matrix:
        return np.array([values.get(each, 0.0) for each in self._world.heavens.source_ids])

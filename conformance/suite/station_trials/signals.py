"""What the scenarios do to the reference receivers' measurements."""

from functools import cached_property

import numpy as np

from conformance.core.protocol import Json
from conformance.suite.builders.constellations import GPS
from conformance.suite.station_scenarios.orbits import Array
from conformance.suite.station_scenarios.scenario import (
    INTERVAL_S,
    OTHER_SOURCES_SAMPLE,
    added_errors_m,
    receiver_biases_m,
    wander_m_s,
)
from conformance.suite.station_trials.world import TrialWorld
from gbas_ref.gnss.arrays import Flags
from gbas_ref.gnss.simulator.front_end import Disturbances, FrontEnd, Measured

CARRIER_NOISE_PER_CODE_NOISE = 0.005

_CLOCK_OFFSETS_S, _CLOCK_DRIFTS = (-4.1e-4, 2.3e-4, 0.6e-4, -1.7e-4), (1.3e-8, -0.4e-8, 2.1e-8, 0.2e-8)


class Signals:
    """Arrays are indexed by satellite, receiver and epoch, as in the exact scenarios."""

    def __init__(self, world: TrialWorld) -> None:
        self._world, self._shape = world, (len(world.index_of), len(world.antennas_m), len(world.times_s))

    @cached_property
    def biases_m(self) -> Array:
        """A receiver has them throughout, if any scenario needs them."""
        main_type, legs = self._world.itinerary.message_types[0], self._world.legs.values()
        size_m = max(given.get("bias_m", {}).get(str(main_type), 0.0) for given in legs)
        return receiver_biases_m(self._shape[0], size_m)

    @cached_property
    def delays_m(self) -> tuple[Array, Array]:
        """What every antenna nearby sees of the code and the carrier, by satellite and epoch."""
        world = self._world
        paths = world.sky.paths(world.start_s + world.times_s, world.antennas_m.mean(axis=0))
        shared_m, ionosphere_m = (each[:, world.columns].T for each in (paths.troposphere_m, paths.ionosphere_m))
        return shared_m + self._clocks_m + ionosphere_m, shared_m + self._clocks_m - ionosphere_m

    @cached_property
    def noiseless_m(self) -> tuple[Array, Array]:
        """Code and carrier, less the range by the first ephemeris, with no receiver clock and no whole cycles."""
        code_m, carrier_m = self._faults_m
        return code_m + self.delays_m[0][:, None], carrier_m + self.delays_m[1][:, None]

    @cached_property
    def hidden(self) -> Flags:
        """By satellite and epoch. One that has failed falls silent as its scenario ends."""
        world, hidden = self._world, np.zeros(self._shape[::2], bool)
        for given in world.legs.values():
            fault = given.get("fault", {})
            for source_id in failed_satellites(given):
                hidden[world.index_of[source_id]] |= world.times_s > given["end_s"]
            if "stale" in fault:
                hidden[world.index_of[fault["stale"]]] |= world.times_s < fault["from_s"]
        return hidden

    def measured(self, receiver: int, noise_m: float, seed: int) -> Measured:
        world, number = self._world, receiver + 1
        added = Disturbances.none(len(world.times_s), world.sky)
        added.code_m[:, world.columns] = (self._faults_m[0][:, receiver] + self._clocks_m).T
        added.carrier_m[:, world.columns] = (self._faults_m[1][:, receiver] + self._clocks_m).T
        added.hidden[:, world.columns] = self.hidden.T
        events = [each for each in world.events() if number in each.get("receivers", ())]
        for each in (each for each in events if "slips" in each):
            column = world.columns[world.index_of[each["slips"]]]
            added.slip_cycles[round(each["from_s"] / INTERVAL_S), column] = each["cycles"]
        for each in (each for each in events if "loses" in each):
            is_lost = (each["from_s"] <= world.times_s) & (world.times_s < each["from_s"] + each["for_s"])
            added.hidden[is_lost, world.columns[world.index_of[each["loses"]]]] = True
        front_end = FrontEnd(
            seed=seed + receiver,
            code_noise_m=noise_m,
            carrier_noise_m=CARRIER_NOISE_PER_CODE_NOISE * noise_m,
            clock_offset_s=_CLOCK_OFFSETS_S[receiver],
            clock_drift=_CLOCK_DRIFTS[receiver],
            clock_jumps_s=[world.start_s + each["from_s"] for each in events if "clock_jump" in each],
        )
        tags_s, antenna_m = world.start_s + world.times_s, world.antennas_m[receiver]
        return front_end.measure(world.sky, tags_s, lambda _: antenna_m, added, f"reference-{number}")

    @cached_property
    def _clocks_m(self) -> Array:
        """The satellites' clocks wander while there is multipath, and GLONASS keeps its own time."""
        world, clocks_m = self._world, np.zeros(self._shape[::2])
        for given in (each for each in world.legs.values() if "multipath" in each):
            clocks_m += np.outer(
                wander_m_s(self._shape[0]), np.maximum(world.times_s - given["multipath"]["from_s"], 0)
            )
        others = world.catalogue.samples[OTHER_SOURCES_SAMPLE].get(world.itinerary.constellation, {})
        clocks_m[[each.constellation != GPS for each in world.satellites]] += others.get("time_offset_m", 0)
        return clocks_m

    @cached_property
    def _faults_m(self) -> tuple[Array, Array]:
        """What is added to the code and to the carrier of the simulator's sky."""
        world = self._world
        both_m = np.array(
            [
                tracks[0].modelled_m(world.antennas_m) - first.modelled_m(world.antennas_m)
                for tracks, first in zip(world.tracks, world.first_tracks, strict=True)
            ]
        )
        code_m, ionosphere_m = np.zeros(self._shape) + self.biases_m[..., None], np.zeros(self._shape)
        for given in world.legs.values():
            own_both_m, own_code_m = added_errors_m(given, world.index_of, np.minimum(world.times_s, given["end_s"]))
            both_m, code_m, fault = both_m + own_both_m, code_m + own_code_m, given.get("fault", {})
            if "gradient_mm_km" in fault:
                grown = np.clip((world.times_s - fault["from_s"]) / fault["growing_s"], 0, 1)
                along_m = (world.antennas_m - world.origin_m) @ world.runway
                slope = 1e-6 * fault["gradient_mm_km"] * grown
                ionosphere_m[world.index_of[fault["satellite"]]] += np.outer(along_m, slope)
        return both_m + code_m + ionosphere_m, both_m - ionosphere_m


def failed_satellites(given: Json) -> list[int]:
    fault = given.get("fault", {})
    wrong = [each["satellite"] for each in given.get("ephemerides", ()) if "fault" in each]
    return wrong + [fault[key] for key in ("satellite", "stale") if key in fault]

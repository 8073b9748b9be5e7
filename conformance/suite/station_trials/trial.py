"""One trial of a station, and the files that it is given."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.station_scenarios.injected import injected
from conformance.suite.station_scenarios.scenario import multipath_m_s, site_request, wander_m_s
from conformance.suite.station_trials.itineraries import SAMPLE, Itinerary, chained, orbits_in
from conformance.suite.station_trials.signals import Signals, failed_satellites
from conformance.suite.station_trials.world import TrialWorld, site_of
from conformance.suite.trials.trial import Bench, TimedFault, Trial
from gbas_ref.gnss.rinex_writing import navigation_text, observations_text

KIND = "station"
POWER_LOG = "power.csv"
OWN_MEASUREMENTS = tuple(f"measurements-{number}.rnx" for number in (1, 2, 3, 4))

# The faults that no file can hold, so that the user has to make them
_OF_THE_TRANSMITTER = ("broadcast_mismatch", "out_of_slot", "excess_power_db")
_OF_THE_SITE = ("latitude_deg", "longitude_deg", "height_m", "antennas_east_north_up_m", "approach", "aircraft")


class StationTrial(Trial):
    """`clauses` gives those that each scenario bears on."""

    kind = KIND

    def __init__(
        self, catalogue: Catalogue, itinerary: Itinerary, bench: Bench, clauses: Mapping[str, Sequence[str]] = {}
    ) -> None:
        self._catalogue, self.itinerary, self.bench, self._clauses = catalogue, itinerary, bench, clauses
        self.name, self.plan = itinerary.name, {"trial": itinerary.name}
        self.legs = chained(catalogue, itinerary, bench)
        self.duration_s = max(each["end_s"] for each in self.legs.values())
        self._faults = [each["fault"] for each in self.legs.values() if "fault" in each]
        has_power_fault = any("excess_power_db" in each for each in self._faults)
        has_exact_ranges = not set(self.legs).isdisjoint(catalogue.samples[SAMPLE]["after_start_up"]["scenarios"])
        self.returns = ("recording.csv", *[POWER_LOG] * has_power_fault, *OWN_MEASUREMENTS * has_exact_ranges)

    def stimulus(self) -> object:
        site, horizon = site_of(self._catalogue), self._catalogue.samples[SAMPLE]["horizon"]
        return [[site[each] for each in _OF_THE_SITE], orbits_in(self._catalogue, self.itinerary), horizon, self.legs]

    @cached_property
    def world(self) -> TrialWorld:
        return TrialWorld(self._catalogue, self.itinerary, self.legs, self.start_s)

    @cached_property
    def signals(self) -> Signals:
        return Signals(self.world)

    def set_up(self) -> Json:
        world, message_types = self.world, self.itinerary.message_types
        return {
            "message_types": list(message_types),
            "site": site_request(world.site, world.antennas_m, message_types),
            "ranging_source_ids": list(world.index_of),
            "transmitter_faults": [each for each in self._faults if each.keys() & set(_OF_THE_TRANSMITTER)],
            "code_biases_m": self.signals.biases_m.T.round(3).tolist(),
            "ionosphere": "the broadcast model of GPS, with the coefficients in navigation.rnx",
            "troposphere": vars(world.sky.troposphere),
        }

    def faults(self) -> Sequence[TimedFault]:
        return [
            TimedFault(
                name,
                self._clauses.get(name, ()),
                0,
                given["end_s"],
                " ".join([injected(given), *self._for_a_signal_simulator(given)]),
            )
            for name, given in self.legs.items()
        ]

    def files(self, iq: bool) -> dict[str, str | bytes]:
        world, navigation = self.world, self.world.sky.navigation
        files: dict[str, str | bytes] = {
            "navigation.rnx": navigation_text(world.records(), navigation.state_vectors, navigation.ionosphere)
        }
        for receiver, antenna_m in enumerate(world.antennas_m.tolist()):
            measured = self.signals.measured(receiver, self.bench.noise_m, int(self.digest, 16))
            files[f"reference-{receiver + 1}.rnx"] = observations_text(
                *measured, navigation.glonass_channels, antenna_m
            )
        return files

    def _for_a_signal_simulator(self, given: Json) -> Iterator[str]:
        world = self.world
        if multipath := given.get("multipath"):
            clocks_m_s = wander_m_s(len(world.index_of)).round(5).tolist()
            codes_m_s = multipath_m_s(len(world.index_of), multipath).round(5).tolist()
            yield f"By source, those rates are {codes_m_s} m/s, and code and carrier both drift by {clocks_m_s} m/s."
        for source_id in failed_satellites(given):
            if departure := world.departures.get(source_id):
                yield departure.in_words
            yield f"After {given['end_s']:g} s, satellite {source_id} is silent."

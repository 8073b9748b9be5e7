"""When each scenario of a flight takes place. Times count from the trial's start, unless they are an episode's."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from conformance.catalogue.catalogue import Catalogue
from conformance.suite.receiver_scenarios.flight import WATCHED_AFTER_S
from conformance.suite.receiver_scenarios.scenarios import Event, Expectation, Scenario
from conformance.suite.receiver_scenarios.sites import renumbered
from conformance.suite.receiver_scenarios.world import WORLD_SAMPLE
from conformance.suite.receiver_trials.itineraries import CONTROL, SAMPLE, Itinerary, Leg
from conformance.suite.trials.trial import Bench

_Event = TypeVar("_Event", bound=Event)

# A log's next row after a time may be this much later, so a fault is kept up for as long again.
ROW_WITHIN_S = 1.0

# A station uses a new ephemeris only after it has been sent for so long (B-3.6.7.2.2.2).
_NEW_EPHEMERIS_LEAD_S = 126
# Until filters have run for three time constants or so, their start-up hides a wrong weight or time constant.
_FINE_CHECKS = ("weighted-position", "smoothed-position")
_FINE_FROM_S = {"D": 240, "": 420}


@dataclass(frozen=True)
class Episode:
    """A scenario whose own times count from `zero_s`. Its faults last until `end_s`, by those times.

    At `ready_s`, by those times too, the receiver must be giving the service. A fault from the start has no such time.
    """

    scenario: Scenario
    zero_s: float
    end_s: float
    ready_s: float | None
    distance_m: float | None

    def in_trial_time(self, events: Iterable[_Event]) -> Iterator[_Event]:
        for each in events:
            yield replace(each, from_s=self.zero_s + each.from_s, until_s=self.zero_s + min(each.until_s, self.end_s))


@dataclass(frozen=True)
class Timeline:
    """The aircraft circles until `roll_out_s`, and is inside the approach from `inside_s`, and lands at `landing_s`."""

    episodes: Sequence[Episode]
    roll_out_s: float
    inside_s: float
    landing_s: float
    duration_s: float


def timeline_of(catalogue: Catalogue, itinerary: Itinerary, bench: Bench) -> Timeline:
    sample, world = catalogue.samples[SAMPLE], catalogue.samples[WORLD_SAMPLE]
    speed_m_s, period_s = sample["flight"]["speed_m_s"], world["station_data_period_s"]
    settled_s = max(bench.settling_s, world["lead_in_s"])
    legs = [each._replace(scenario=_as_flown(each, itinerary, catalogue, bench)) for each in itinerary.legs]

    episodes, free_s = [], settled_s
    for scenario in (each.scenario for each in legs if each.distance_m is None):
        if scenario.cold_start:
            episodes.append(Episode(scenario, world["lead_in_s"], _last_s(scenario, catalogue), None, None))
            free_s = max(free_s, episodes[-1].zero_s + episodes[-1].end_s + bench.recovery_s)
            continue
        if any(each.that in _FINE_CHECKS for each in scenario.expect):
            free_s = max(free_s, _FINE_FROM_S.get(itinerary.setup.service_types[0], _FINE_FROM_S[""]))
        zero_s = math.ceil((free_s + _lead_s(scenario)) / period_s) * period_s
        episodes.append(Episode(scenario, zero_s, _last_s(scenario, catalogue), 0.0, None))
        free_s = zero_s + episodes[-1].end_s + bench.recovery_s

    # Flights with no holding all fly alike, so that the fault-free one shows what each would give with no fault.
    roll_out_s = math.ceil(free_s / period_s) * period_s if episodes else 0
    furthest_m = max(sample["inside_m"], *(each.distance_m or 0 for each in legs))
    to_go_m = (
        sample["roll_out_m"] if episodes else max(sample["before_m"], furthest_m + speed_m_s * (settled_s + period_s))
    )
    landing_s = roll_out_s + to_go_m / speed_m_s

    def time_at_s(distance_m: float) -> float:
        return float(round((landing_s - distance_m / speed_m_s) / period_s) * period_s)

    for scenario, distance_m in legs:
        if scenario.name == CONTROL:
            episodes.append(_whole_approach(scenario, settled_s, landing_s))
        elif distance_m is not None:
            zero_s = time_at_s(distance_m)
            episodes.append(_on_the_approach(scenario, zero_s, distance_m, roll_out_s, _last_s(scenario, catalogue)))
    duration_s = math.ceil(episodes[-1].zero_s + episodes[-1].end_s)
    episodes[-1] = replace(episodes[-1], end_s=math.inf)
    return Timeline(episodes, roll_out_s, time_at_s(sample["inside_m"]), landing_s, duration_s)


def _as_flown(leg: Leg, itinerary: Itinerary, catalogue: Catalogue, bench: Bench) -> Scenario:
    scenario = renumbered(replace(leg.scenario, site=itinerary.site), catalogue.samples[WORLD_SAMPLE])
    signals = [
        replace(each, from_s=-_NEW_EPHEMERIS_LEAD_S) if each.new_ephemeris else each
        for each in scenario.signals
        if bench.clock_jumps or not each.clock_jump
    ]
    if scenario.cold_start:
        # When the filters start is known only from the measurements, and a receiver may have logged some before that.
        expect = [replace(each, unless_settling=True, or_not_shown=True) for each in scenario.expect]
        return replace(scenario, signals=signals, expect=expect)
    # Before its zero, the receiver may still be settling.
    expect = [replace(each, at_s=[time_s for time_s in each.at_s if time_s >= 0]) for each in scenario.expect]
    if leg is itinerary.legs[0] and leg.distance_m and not (scenario.from_start or has_timed_fault(scenario)):
        # What is on trial is there from the start, so a lack of service is a failure.
        return replace(scenario, expect=[Expectation(that="served", at_s=[0.0]), *expect], from_start=True)
    return replace(scenario, signals=signals, expect=expect)


def has_timed_fault(scenario: Scenario) -> bool:
    return any(
        (each.from_s, each.until_s) != (-math.inf, math.inf) for each in (*scenario.broadcast, *scenario.signals)
    )


def _on_the_approach(scenario: Scenario, zero_s: float, distance_m: float, roll_out_s: float, end_s: float) -> Episode:
    """What a scenario does just before its final stages is done well before anyone's: as the holding ends."""
    if scenario.final_stages_from_s is None:
        return Episode(scenario, zero_s, end_s, None if scenario.from_start else 0.0, distance_m)
    early_s = roll_out_s - zero_s if roll_out_s else -math.inf
    broadcast = [replace(each, from_s=min(each.from_s, early_s)) for each in scenario.broadcast]
    moved = replace(scenario, broadcast=broadcast, final_stages_from_s=None, from_start=not roll_out_s)
    return Episode(moved, zero_s, end_s, early_s if roll_out_s else None, distance_m)


def _whole_approach(scenario: Scenario, settled_s: float, landing_s: float) -> Episode:
    times_s = [each / 2 for each in range(math.ceil(2 * settled_s), math.floor(2 * landing_s))]
    watched = replace(scenario, expect=[replace(each, at_s=times_s) for each in scenario.expect])
    return Episode(watched, 0.0, landing_s, None, 0.0)


def _lead_s(scenario: Scenario) -> float:
    """How long before its zero it first disturbs the service. A new ephemeris that is not yet in use does not."""
    return -min([0, *(each.from_s for each in scenario.broadcast if each.from_s > -math.inf)])


def _last_s(scenario: Scenario, catalogue: Catalogue) -> float:
    times_s = [time_s for each in scenario.expect for time_s in each.at_s]
    for deadline in (each.deadline for each in scenario.expect if each.deadline):
        times_s.append(deadline.start_s(latency_s=0.5) + deadline.limit_in(catalogue).value + WATCHED_AFTER_S)
    return math.ceil(max(times_s) + ROW_WITHIN_S)

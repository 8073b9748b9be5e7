"""Which scenarios a class flies together, in which set-up."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.core.scopes import AIRBORNE, Scope, Target, when
from conformance.suite.receiver_scenarios.scenarios import Scenario, all_scenarios
from conformance.suite.receiver_scenarios.world import WORLD_SAMPLE, Setup

SAMPLE, SCENARIO_SAMPLE = "receiver-trials", "receiver-trial-scenarios"
CONTROL = "fault-free"


class Leg(NamedTuple):
    """Without a distance from the threshold, the scenario is flown before the approach."""

    scenario: Scenario
    distance_m: float | None = None

    @property
    def starts_with_the_flight(self) -> bool:
        scenario = self.scenario
        return bool(scenario.limit_below) or any(each.from_s == -math.inf for each in scenario.broadcast)


@dataclass(frozen=True)
class Itinerary:
    """`site` names one of the world's sites, whose constellation and numbering of satellites are taken."""

    chain: str
    setup: Setup
    legs: Sequence[Leg]
    site: str = ""

    @property
    def name(self) -> str:
        return f"{self.setup.name}-{self.chain.removeprefix(f'{self.setup.name}-')}"

    @property
    def plan(self) -> Json:
        scenarios = [each.scenario.name for each in self.legs]
        return {"chain": self.chain, "setup": self.setup.name, "site": self.site, "scenarios": scenarios}


def itineraries(catalogue: Catalogue, target: Target, selects: Callable[[str], bool]) -> list[Itinerary]:
    """Each set-up that is flown at all begins with its fault-free flight."""
    if SAMPLE not in catalogue.samples or not (AIRBORNE & when("gps")).covers(target):
        return []
    setups, scenarios = _setups(catalogue), _scenarios(catalogue)
    found: list[Itinerary] = []
    for name, chain in _chains(catalogue).items():
        if not _has_constellation(catalogue, chain, target):
            continue
        flown: dict[str, list[Leg]] = {}
        for leg in _legs(chain, scenarios):
            usable = _usable_setups(leg.scenario, setups, target) if any(map(selects, leg.scenario.parts)) else []
            for setup in usable if chain.get("every_setup") else usable[:1]:
                flown.setdefault(setup, []).append(leg)
        for setup in sorted(flown, key=list(setups).index)[: 1 if chain.get("first_only") else None]:
            found += _apart(Itinerary(name, setups[setup], flown[setup], chain.get("site", "")))
    control = scenarios[CONTROL]
    needed = {control_setup(catalogue, each.setup) for each in found if not each.site}
    needed |= {*_usable_setups(control, setups, target)} if any(map(selects, control.parts)) else set()
    controls = [Itinerary(CONTROL, setups[name], [Leg(control, 0)]) for name in needed]
    return sorted([*controls, *found], key=lambda each: list(setups).index(each.setup.name))


def planned(catalogue: Catalogue, plan: Json) -> Itinerary | None:
    """The itinerary whose `plan` that is, unless the samples no longer have it."""
    name, scenarios, chains = str(plan.get("chain")), _scenarios(catalogue), _chains(catalogue)
    chain = name.partition("--")[0]
    legs = [Leg(scenarios[CONTROL], 0)] if name == CONTROL else _legs(chains.get(chain, {}), scenarios)
    kept, setup = [each for each in legs if each.scenario.name in plan.get("scenarios", ())], plan.get("setup")
    if not kept or not isinstance(setup, str) or setup not in (setups := _setups(catalogue)):
        return None
    return Itinerary(name, setups[setup], kept, chains.get(chain, {}).get("site", ""))


def control_setup(catalogue: Catalogue, setup: Setup) -> str:
    """A set-up that is itself a trial of the receiver has the fault-free flight of another."""
    return str(catalogue.samples[SAMPLE]["controls"].get(setup.name, setup.name))


def constellation_at(catalogue: Catalogue, site: str) -> str:
    return str(catalogue.samples[WORLD_SAMPLE]["sites"][site]["constellation"]) if site else "GPS"


def _apart(itinerary: Itinerary) -> Iterator[Itinerary]:
    """A scenario that changes the broadcast from the start must be the first, so any other gets a flight of its own."""
    first, *rest = itinerary.legs
    yield replace(itinerary, legs=[first, *(each for each in rest if not each.starts_with_the_flight)])
    for leg in (each for each in rest if each.starts_with_the_flight):
        yield replace(itinerary, chain=f"{itinerary.chain}--{leg.scenario.name}", legs=[leg])


def _chains(catalogue: Catalogue) -> dict[str, Json]:
    sample = catalogue.samples[SAMPLE]
    return {**sample["chains"], **{name: {"approach": {name: sample["inside_m"]}} for name in sample["alone"]}}


def _legs(chain: Json, scenarios: dict[str, Scenario]) -> list[Leg]:
    """An edition may have dropped a scenario, with the value that it was for."""
    distances_m = {**dict.fromkeys(chain.get("holding", ())), **chain.get("approach", {})}
    return [Leg(scenarios[name], distance_m) for name, distance_m in distances_m.items() if name in scenarios]


def _scenarios(catalogue: Catalogue) -> dict[str, Scenario]:
    return {each.name: each for each in (*all_scenarios(catalogue), *all_scenarios(catalogue, prefix=SCENARIO_SAMPLE))}


def _setups(catalogue: Catalogue) -> dict[str, Setup]:
    described = catalogue.samples[WORLD_SAMPLE]["setups"]
    return {name: Setup(name, described[name]) for name in catalogue.samples[SAMPLE]["preferred_setups"]}


def _usable_setups(scenario: Scenario, setups: dict[str, Setup], target: Target) -> list[str]:
    """A receiver that is known to have no use for Type 4 flies from its database, and so on no other channel."""
    named = set(scenario.setups)
    if target.conditions.get("type-4") is False and scenario.channel is None:
        named |= {setups[each].data.get("without_type_4", "") for each in scenario.setups}
    return [
        name
        for name, each in setups.items()
        if name in named and (each.scope & Scope(when=scenario.when)).covers(target)
    ]


def _has_constellation(catalogue: Catalogue, chain: Json, target: Target) -> bool:
    return bool(target.conditions.get(constellation_at(catalogue, chain.get("site", "")).lower()))

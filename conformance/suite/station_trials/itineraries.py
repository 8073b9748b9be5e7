"""Which scenarios each trial holds, and when."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.builders.constellations import GPS
from conformance.suite.builders.samples import changed
from conformance.suite.station_scenarios.scenario import CONTROL, OTHER_SOURCES_SAMPLE
from conformance.suite.trials.trial import Bench

SAMPLE = "station-trials"
# A satellite sends its ephemeris once in each frame of its navigation message.
NAVIGATION_FRAME_S = 30

_LEAD_S = 5
_KEPT = ("report_from_s", "end_s", "fault", "multipath", "bias_m", "ephemerides", "events")


@dataclass(frozen=True)
class Itinerary:
    """One entry of the sample's `trials`, for one kind of station."""

    entry: str
    message_types: tuple[int, ...]
    constellation: str
    scenarios: tuple[str, ...]

    @property
    def name(self) -> str:
        return f"{'fast-d' if 11 in self.message_types else f'type-{self.message_types[0]}'}-{self.entry}"


def itineraries(catalogue: Catalogue, message_types: tuple[int, ...]) -> list[Itinerary]:
    return [
        Itinerary(name, message_types, entry.get("with", GPS), (CONTROL, *entry["scenarios"]))
        for name, entry in catalogue.samples[SAMPLE]["trials"].items()
        if entry.get("only_with_type") in (None, *message_types)
    ]


def holding(catalogue: Catalogue, message_types: tuple[int, ...], scenario: str, system: str) -> Itinerary | None:
    own = (each for each in itineraries(catalogue, message_types) if each.constellation == system)
    return next((each for each in own if scenario in each.scenarios), None)


def orbits_in(catalogue: Catalogue, itinerary: Itinerary) -> list[Json]:
    """Those of the exact scenarios that it has, and then those that rise or set."""
    entry, known = catalogue.samples[SAMPLE]["trials"][itinerary.entry], catalogue.samples["ground-site"]["satellites"]
    orbits: list[Json] = known[: entry["satellites"]]
    if itinerary.constellation != GPS:
        orbits += catalogue.samples[OTHER_SOURCES_SAMPLE][itinerary.constellation]["satellites"][: entry["others"]]
    events = [each for name in itinerary.scenarios for each in _described(catalogue, name).get("events", ())]
    crossing = {each.get("rises") or each.get("sets") for each in events}
    return orbits + [each for each in known if each["id"] in crossing]


def chained(catalogue: Catalogue, itinerary: Itinerary, bench: Bench) -> dict[str, Json]:
    """Each scenario's description, with its times counted from the trial's start."""
    sample, count = catalogue.samples[SAMPLE], len(orbits_in(catalogue, itinerary))
    changes, late = sample["trials"][itinerary.entry]["scenarios"], sample["after_start_up"]
    legs, free_from_s = {}, float(bench.settling_s)
    for name in itinerary.scenarios:
        given = changed(_described(catalogue, name), changes.get(name, {}))
        _adapt(given, count, bench)
        shift_s = free_from_s - min(holder[key] for holder, key in _times(given))
        if name in late["scenarios"]:
            shift_s = max(shift_s, late["not_before_s"] - given["report_from_s"])
        shift_s = math.ceil(shift_s)
        if "ephemerides" in given:
            shift_s += -(given["ephemerides"][0]["received_s"] + shift_s) % NAVIGATION_FRAME_S
        for holder, key in _times(given):
            holder[key] += shift_s
        legs[name], free_from_s = given, given["end_s"] + bench.recovery_s * (name != CONTROL)
    return legs


def _described(catalogue: Catalogue, name: str) -> Json:
    given = catalogue.samples[SAMPLE]["scenarios"].get(name) or catalogue.samples["ground-scenarios"][name]
    return {key: each for key, each in given.items() if key in _KEPT}


def _adapt(given: Json, satellites: int, bench: Bench) -> None:
    if "ephemerides" in given:
        given["report_from_s"] = given["ephemerides"][0]["received_s"] - _LEAD_S
        given["end_s"] += NAVIGATION_FRAME_S
    if steps_m := given.get("fault", {}).get("receiver_steps_m"):
        given["fault"]["receiver_steps_m"] = [np.resize(each, satellites).tolist() for each in steps_m]
    if "events" in given and not bench.clock_jumps:
        given["events"] = [each for each in given["events"] if "clock_jump" not in each]


def _times(given: Json) -> Iterator[tuple[Json, str]]:
    yield from ((given, key) for key in ("report_from_s", "end_s"))
    yield from ((given[key], "from_s") for key in ("fault", "multipath") if key in given)
    yield from ((each, "from_s") for each in given.get("events", ()))
    yield from ((each, "received_s") for each in given.get("ephemerides", ()))

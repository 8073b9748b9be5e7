"""What a scenario does to the broadcast and the signals, and when, in words."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import Any

from conformance.suite.receiver_scenarios.scenarios import BroadcastEvent, Event, Scenario, SignalEvent

_LOST = {"all": "lost", "first-half": "each first half lost", "second-half": "each second half lost"}


def injected(scenario: Scenario) -> str:
    return ". ".join([*(changes_made(scenario) or ["No fault"]), f"The aircraft's place is {scenario.place}"]) + "."


def changes_made(scenario: Scenario) -> list[str]:
    sentences = [f"{_when(each)}, {_to_broadcast(each)}" for each in scenario.broadcast]
    sentences += [f"{_when(each)}, {', '.join(_to_signals(each))}" for each in scenario.signals]
    if scenario.limit_below:
        sentences.append(f"Throughout, the alert limit is just below the final {scenario.limit_below[:3].upper()}")
    if scenario.database:
        sentences.append(f"Throughout, the database has {_values(scenario.database)}")
    if scenario.final_stages_from_s is not None:
        sentences.append(f"At {scenario.final_stages_from_s:g} s, the final stages begin")
    return sentences


def _when(event: Event) -> str:
    if event.until_s == math.inf:
        return "Throughout" if event.from_s == -math.inf else f"From {event.from_s:g} s"
    if event.from_s == -math.inf:
        return f"Until {event.until_s:g} s"
    return f"From {event.from_s:g} s until {event.until_s:g} s"


def _to_broadcast(event: BroadcastEvent) -> str:
    kinds = " or ".join(map(str, sorted(event.types)))
    return f"{'a copy after ' if event.copy else ''}each Type {kinds}: {', '.join(_changes(event))}"


def _changes(event: BroadcastEvent) -> Iterator[str]:
    phrases = [
        (event.drop, _LOST.get(event.drop or "")),
        (event.in_slot, f"sent in slot {event.in_slot}"),
        (event.bad_crc, "a wrong CRC"),
        (event.linked, "sent as a linked pair"),
        (event.set, _values(event.set)),
        (any(event.shift_m), f"corrections that move the position by {list(event.shift_m)} m (along, left, up)"),
        (event.clock_m, f"{event.clock_m:g} m added to every correction"),
        (event.applies_after_s, f"a Z-count {event.applies_after_s:g} s after the start of its frame"),
        (event.first, f"source {event.first} first"),
        (event.never_first, f"source {event.never_first} never first, so without its low-frequency data"),
        (event.preceded_by, f"after messages of Types {[each['message_type'] for each in event.preceded_by]}"),
        (event.stray_hex, "followed by damaged blocks"),
    ]
    yield from (text for given, text in phrases if given and text)
    for source, values in event.sources.items():
        name = "every source" if source == "all" else f"source {source}"
        yield f"{name} left out" if values.get("absent") else f"{name} with {_values(values)}"


def _to_signals(event: SignalEvent) -> Iterator[str]:
    if any(event.code_shift_m):
        yield f"the code moves as for {list(event.code_shift_m)} m (along, left, up)"
    for source, rate_m_s in event.divergence_m_s.items():
        yield f"the code of satellite {source} diverges at {rate_m_s:g} m/s"
    yield from (f"the receiver has a new ephemeris for satellite {source}" for source in event.new_ephemeris)
    for source, cycles in event.slip_cycles.items():
        lock = "is lost for an instant" if event.flagged else "seems to hold"
        yield f"lock on satellite {source} {lock}, and its carrier slips by {cycles} cycles"
    yield from (f"satellite {source} is hidden" for source in event.hidden)
    yield from (f"satellite {source} rises above 5°" for source in event.rises)
    yield from (f"satellite {source} sets below 5°" for source in event.sets)
    if event.clock_jump:
        yield "the receiver's clock jumps by 1 ms, which shows in the code and not in the carrier"


def _values(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {json.dumps(value)}" for name, value in values.items())

"""What a scenario's YAML may say. Times are seconds from the start of its fault, and the lead-in is before zero."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Limit
from conformance.core.protocol import Json
from conformance.messages.blocks import CORRECTION_TYPES

SAMPLE_PREFIX = "airborne-scenarios"


@dataclass(frozen=True, kw_only=True)
class Event:
    """It holds in the frames, or at the epochs, from `from_s` until just before `until_s`."""

    from_s: float = -math.inf
    until_s: float = math.inf

    def holds_at(self, time_s: float) -> bool:
        return self.from_s <= time_s < self.until_s


@dataclass(frozen=True, kw_only=True)
class BroadcastEvent(Event):
    """A change to the messages of some `types`. With `copy`, it is made to a second message that follows each.

    `set` changes fields of the message, and `sources` the world's entries, by ID or for "all". `shift_m` (along,
    left, up) and `clock_m` are added to the corrections so that only the position, or the clock, moves. `drop`
    is "all", "first-half" or "second-half". `preceded_by` are messages earlier in the same burst, and
    `stray_hex` is the data of further bursts. `applies_after_s` puts the Z-count that much later.
    Only a trial has slots. There, a copy may be sent `in_slot`, one of the four that are not the station's.
    """

    types: Sequence[int] = CORRECTION_TYPES
    set: Mapping[str, Any] = field(default_factory=dict)
    sources: Mapping[Any, Json] = field(default_factory=dict)
    shift_m: Sequence[float] = (0, 0, 0)
    clock_m: float = 0
    applies_after_s: float = 0
    first: int | None = None
    never_first: int | None = None
    linked: bool = False
    drop: str | None = None
    copy: bool = False
    in_slot: str | None = None
    bad_crc: bool = False
    preceded_by: Sequence[Json] = ()
    stray_hex: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.drop not in (None, "all", "first-half", "second-half"):
            raise ValueError(f"drop is {self.drop!r}; choose all, first-half or second-half")

    @cached_property
    def key(self) -> str:
        """What it does, whenever it does it."""
        return repr([value for name, value in vars(self).items() if name not in ("from_s", "until_s", "key")])


@dataclass(frozen=True, kw_only=True)
class SignalEvent(Event):
    """A change to what the aircraft measures. `code_shift_m` moves the code alone, as that shift of position would.

    The fields from `slip_cycles` on need the physical world of a trial. A slip comes with a loss of lock, if `flagged`.
    """

    code_shift_m: Sequence[float] = (0, 0, 0)
    divergence_m_s: Mapping[int, float] = field(default_factory=dict)
    new_ephemeris: Sequence[int] = ()
    slip_cycles: Mapping[int, int] = field(default_factory=dict)
    flagged: bool = True
    hidden: Sequence[int] = ()
    rises: Sequence[int] = ()
    sets: Sequence[int] = ()
    clock_jump: bool = False


@dataclass(frozen=True, kw_only=True)
class Deadline:
    """A record's `limit`, as [clause, name]. It runs from a time, or from when a frame's corrections were received.

    The time measured goes into the report's plot with the title `plot`.
    """

    limit: Sequence[str]
    since_s: float | None = None
    since_frame_s: float = 0.0
    watched_from_s: float = 0.0
    early_is_remarked: bool = False
    plot: str = ""

    def limit_in(self, catalogue: Catalogue) -> Limit:
        clause_id, name = self.limit
        return catalogue[clause_id].limit(name, "s")

    def start_s(self, latency_s: float) -> float:
        return self.since_frame_s + latency_s if self.since_s is None else self.since_s


@dataclass(frozen=True, kw_only=True)
class Expectation:
    """The check `that` must hold at the times `at_s`, or at every epoch after its `deadline`.

    With `or_fallback`, leaving GAST D for another service also meets it. An `advisory` one gives only a remark.
    With `or_not_shown`, a monitor whose threshold the standard does not state may prevent it, and the case is partial.
    """

    that: str
    at_s: Sequence[float] = ()
    deadline: Deadline | None = None
    sources: Sequence[int] = ()
    service_types: Sequence[str] = ()
    tolerance_m: float = 0.0
    time_constant_of: str = ""
    or_fallback: bool = False
    advisory: bool = False
    or_not_shown: bool = False
    unless_settling: bool = False

    def __post_init__(self) -> None:
        if bool(self.at_s) == bool(self.deadline) or (self.that in ("used", "unused") and not self.sources):
            raise ValueError(f"{self.that} needs either at_s or a deadline, and any sources that it is about")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """`clauses` are "ID" or "ID/part". Unless its fault is there `from_start`, the service must be given at time 0.

    `limit_below` names a bound, and sets the approach's alert limit just below what that bound is at the end.
    `world` holds changes to the world's sample, by dotted path, as for another airport or another sky.

    It `also_shows` some clauses when it passes, but its failure is no fault of theirs. With `may_decline`, its clause
    says only when data must not be used, so a receiver that gives no service gets a remark. It is flown again at each
    of `sites`, and without them at one site and in one set-up that its name seeds, unless it `stays_at_home`.
    """

    name: str
    clauses: Sequence[str]
    setups: Sequence[str]
    expect: Sequence[Expectation]
    also_shows: Sequence[str] = ()
    place: str = "intercept"
    sites: Sequence[str] = ()
    site: str = ""
    stays_at_home: bool = False
    may_decline: bool = False
    world: Mapping[str, Any] = field(default_factory=dict)
    when: Mapping[str, bool] = field(default_factory=dict)
    broadcast: Sequence[BroadcastEvent] = ()
    signals: Sequence[SignalEvent] = ()
    channel: int | None = None
    more_types: Sequence[int] = ()
    database: Json = field(default_factory=dict)
    final_stages_from_s: float | None = None
    latencies_s: Sequence[float] = ()
    limit_below: str | None = None
    position_tolerance_m: float = 1.0
    from_start: bool = False
    cold_start: bool = False
    range_rates: bool = False
    may_reject: bool = False

    @property
    def parts(self) -> dict[str, str]:
        """By clause, and empty for a whole one."""
        return {each.partition("/")[0]: each.partition("/")[2] for each in (*self.clauses, *self.also_shows)}


def all_scenarios(catalogue: Catalogue, of_clause: str | None = None, prefix: str = SAMPLE_PREFIX) -> list[Scenario]:
    return [
        _scenario(each_name, each)
        for sample, scenarios in catalogue.samples.items()
        if sample.startswith(prefix)
        for name, data in scenarios.items()
        if of_clause is None
        or any(each.partition("/")[0] == of_clause for each in [*data["clauses"], *data.get("also_shows", ())])
        for each_name, each in _expanded(name, data, catalogue)
    ]


def elsewhere(scenario: Scenario, sites: Sequence[str]) -> list[Scenario]:
    """The scenario at the other sites where it is flown."""
    if scenario.sites:
        chosen, setups = scenario.sites, scenario.setups
    elif scenario.world or scenario.stays_at_home or not sites:
        return []
    else:
        seeded = random.Random(scenario.name)
        chosen, setups = [seeded.choice(sites)], [seeded.choice(scenario.setups)]
    return [replace(scenario, name=f"{scenario.name}-at-{site}", site=site, setups=setups) for site in chosen]


def _expanded(name: str, data: Json, catalogue: Catalogue) -> Iterator[tuple[str, Json]]:
    """`for_each` repeats a scenario with each of its `values`, or a record's, in place of "$value"."""
    if "for_each" not in data:
        yield name, data
        return
    listed, rest = data["for_each"], {key: value for key, value in data.items() if key != "for_each"}
    clause_id, parameter = listed.get("of") or listed["except"]
    in_record = catalogue[clause_id].parameters[parameter]
    for value in in_record if "of" in listed else [each for each in listed["values"] if each not in in_record]:
        yield f"{name}-{value}", _with_value(rest, value)


def _with_value(data: Any, value: Any) -> Any:
    if isinstance(data, dict):
        return {key: _with_value(item, value) for key, item in data.items()}
    if isinstance(data, list):
        return [_with_value(item, value) for item in data]
    return value if data == "$value" else data


def _scenario(name: str, data: Json) -> Scenario:
    parsed: Json = {
        "broadcast": [BroadcastEvent(**each) for each in data.get("broadcast", ())],
        "signals": [SignalEvent(**each) for each in data.get("signals", ())],
        "expect": [
            Expectation(**each | {"deadline": Deadline(**each["deadline"]) if "deadline" in each else None})
            for each in data["expect"]
        ],
    }
    return Scenario(name=name, **data | parsed)

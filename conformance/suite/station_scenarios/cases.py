"""The kinds of station, and the cases that run a scenario on each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from conformance.adapter import NotOffered, Rejected
from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.causes import Diagnosis
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json, SubjectError
from conformance.core.scopes import Scope
from conformance.running.marker import CaseBuilder
from conformance.running.run import Run
from conformance.subjects.source import Source
from conformance.subjects.trial_logs.folders import Trials
from conformance.suite.builders.constellations import GPS, OF_A_STATION, Coverage, concerned, coverage
from conformance.suite.station_scenarios.broadcast import Broadcast
from conformance.suite.station_scenarios.injected import injected
from conformance.suite.station_scenarios.scenario import CONTROL as CONTROL
from conformance.suite.station_scenarios.scenario import OTHER_SOURCES_SAMPLE, Scenario
from conformance.suite.station_trials.itineraries import SAMPLE, Itinerary, holding
from conformance.suite.station_trials.readings import within_the_bench
from conformance.suite.station_trials.recorded import recorded_trial

OPERATION = "ground_station"
# A copy of the records may be from before these scenarios.
ELSEWHERE, CHANGING_TOGETHER, FAULTY_CHANNELS = "open-sky-elsewhere", "ephemerides-change", "faulty-channels"
FULL_MESSAGE = "full-message"
_ADDED = (ELSEWHERE, CHANGING_TOGETHER, FAULTY_CHANNELS, FULL_MESSAGE)
# Noise that can move a correction by more than this hides a wrong filter or a wrong B value.
EXACT_WITHIN_M = 0.04
# For a failure that corrections which are wrong with no fault would explain
THROUGH_THE_CORRECTIONS = Diagnosis(seen_through=("B-3.6.7.2.2.3", "B-3.6.7.2.2.7", "B-3.6.7.2.2.8"))


@dataclass(frozen=True)
class Kind:
    """Classes whose stations would be given the same request share it."""

    name: str
    message_types: tuple[int, ...]
    scope: Scope


TYPE_1 = Kind("type-1", (1,), Scope.of(["FAST A", "FAST B", "FAST C"], {"type-1": True, "gps": True}))
TYPE_101 = Kind("type-101", (101,), Scope.of(["FAST A"], {"type-101": True, "gps": True}))
FAST_D = Kind("fast-d", (1, 11), Scope.of(["FAST D"], {"gps": True}))
KINDS = (TYPE_1, TYPE_101, FAST_D)


@dataclass(frozen=True, kw_only=True)
class StationCase(Case):
    """One with an `itinerary` is judged from the recording of that trial."""

    kind: Kind
    scenario: str
    constellation: str = GPS
    itinerary: Itinerary | None = None
    resolution_m: float | None = None
    lenient: bool = False

    def judged(self, test: Callable[[Case], Finding], run: Run) -> Finding:
        if not (itinerary := self.itinerary):
            return test(self)
        return within_the_bench(
            lambda lenient: test(replace(self, lenient=lenient)),
            lambda: recorded_trial(itinerary, run),
            self.scenario,
            self.resolution_m,
        )


class Exporting(Source):
    """Stands for the trials while they are being written, so that their cases are built."""


def scenarios(
    *names: str,
    kinds: tuple[Kind, ...] = KINDS,
    label: str = "",
    part: str | None = None,
    parts: Mapping[str, str] | None = None,
    only: str | None = None,
    resolution_m: float | None = None,
) -> CaseBuilder:
    """A case for each scenario and kind. Those of one kind share a route, whichever test they belong to.

    `label` tells apart the tests of one clause. `parts` gives the part for a kind's name. Where the clause or its
    `part` concerns GLONASS or SBAS, the scenarios are run with them too; with `only`, they are run with that one alone.
    A trial passes only if its noise cannot move a correction by more than `resolution_m`.
    """

    def build(record: Record, run: Run) -> Iterator[StationCase]:
        tried, lacks = coverage_of(record, part, run)
        for kind, name in product(kinds, in_the_records(names, run)):
            for constellation in (each for each in constellations_in(name, tried, run) if only in (None, each)):
                yield StationCase(
                    name="-".join(filter(None, (label, name, suffix(constellation), kind.name))),
                    scope=kind.scope,
                    lacks=lacks,
                    only_for=tried.get(constellation),
                    constellation=constellation,
                    part=(parts or {}).get(kind.name),
                    route=f"{OPERATION} {kind.name}",
                    operation=OPERATION,
                    kind=kind,
                    scenario=name,
                )
        for kind in kinds if run.source(Trials) or run.source(Exporting) else ():
            for case in _in_trials(names, kind, concerned(OF_A_STATION, record, part), run):
                if only in (None, case.constellation):
                    yield replace(
                        case,
                        name="trial/" + "-".join(filter(None, (label, case.name))),
                        part=(parts or {}).get(kind.name),
                        resolution_m=resolution_m,
                    )

    return build


def _in_trials(names: Sequence[str], kind: Kind, others: Sequence[str], run: Run) -> Iterator[StationCase]:
    """They lack a constellation that the exact scenarios would try, unless a trial has more of it than the control."""
    held = {
        (name, system): itinerary
        for name, system in product(names, (GPS, *others))
        if (itinerary := holding(run.catalogue, kind.message_types, name, system))
    }
    having = {each: frozenset(one.name for one in run.targets if one.conditions.get(each.lower())) for each in others}
    tried = {system for name, system in held if name != CONTROL and having.get(system)}
    exact = {each for name in names if name != CONTROL for each in constellations_in(name, others, run)}
    lacks = tuple(each.lower() for each in others if not having[each] or each in exact - tried)
    for (name, system), itinerary in held.items():
        if system == GPS or system in tried:
            yield StationCase(
                name="-".join(filter(None, (name, suffix(system), kind.name))),
                scope=kind.scope,
                lacks=lacks,
                only_for=having.get(system),
                constellation=system,
                route=f"station trials {kind.name}",
                tested_through="trials",
                kind=kind,
                scenario=name,
                itinerary=itinerary,
            )


def coverage_of(record: Record, part: str | None, run: Run) -> Coverage:
    return coverage(OF_A_STATION, record, part, run, run.catalogue.samples.get(OTHER_SOURCES_SAMPLE, {}))


def constellations_in(name: str, tried: Iterable[str], run: Run) -> list[str]:
    return [GPS, *(each for each in tried if name in run.catalogue.samples[OTHER_SOURCES_SAMPLE][each]["scenarios"])]


def suffix(constellation: str) -> str:
    return "" if constellation == GPS else f"with-{constellation.lower()}"


def in_the_records(names: Iterable[str], run: Run) -> list[str]:
    """Those that can be run exactly."""
    optional = (*_ADDED, *run.catalogue.samples[SAMPLE]["scenarios"])
    return [each for each in names if each not in optional or each in run.catalogue.samples["ground-scenarios"]]


def broadcast_of(case: StationCase, run: Run, scenario: str | None = None) -> Broadcast:
    """The control is always run too, so that no one canned answer can serve a case."""
    if case.itinerary:
        return _recorded(run, scenario or case.scenario, case.itinerary, case.lenient)
    _broadcast(run, CONTROL, case.kind, case.constellation)
    return _broadcast(run, scenario or case.scenario, case.kind, case.constellation)


def _recorded(run: Run, name: str, itinerary: Itinerary, lenient: bool) -> Broadcast:
    """Each trial has a control of its own."""
    if name not in itinerary.scenarios:
        itinerary = holding(run.catalogue, itinerary.message_types, name, itinerary.constellation) or itinerary
    return _with_its_constellation(recorded_trial(itinerary, run).broadcast(name, lenient))


def _with_its_constellation(broadcast: Broadcast) -> Broadcast:
    scenario = broadcast.scenario
    if scenario.constellation != GPS and not scenario.fault and not corrected(broadcast, broadcast.main_type):
        raise NotOffered(f"in {scenario.name}, the station corrects no {scenario.constellation} source")
    return broadcast


def _broadcast(run: Run, name: str, kind: Kind, constellation: str) -> Broadcast:
    def ask() -> Broadcast | Exception:
        try:
            if not run.offers(OPERATION):
                run.call(OPERATION, {})  # raises, with the subject's own reason
            scenario = Scenario(run.catalogue, name, kind.message_types, constellation)
            return _with_its_constellation(Broadcast(scenario, run.call(OPERATION, scenario.request())))
        except (NotOffered, Rejected, SubjectError) as error:
            return error

    answer = run.shared((OPERATION, name, kind.name, constellation), ask)
    if isinstance(answer, Exception):
        raise answer.with_traceback(None)
    return answer


def corrected(broadcast: Broadcast, message_type: int) -> set[int]:
    """The sources of the scenario's own constellation that are valid in some frame."""
    own = broadcast.scenario.ids_of(broadcast.scenario.constellation)
    return {each for frame in broadcast.frames(message_type) for each in frame.valid(message_type) if each in own}


def types_that_must_hold_it(broadcast: Broadcast) -> tuple[int, ...]:
    """GAST D may keep to GPS, and so may Type 11 (the notes to B-3.6.7.2.2.9 and B-3.6.7.2.6.3)."""
    return broadcast.scenario.message_types[: None if broadcast.scenario.constellation == GPS else 1]


def failure(broadcast: Broadcast, message: str, **details: object) -> Finding:
    return Finding(Outcome.FAIL, message, scenario_details(broadcast) | details)


def scenario_details(broadcast: Broadcast) -> Json:
    """The request is too long for a report, so the scenario stands for it."""
    scenario = broadcast.scenario
    given = {key: value for key, value in scenario.given.items() if key != "bias_m"}
    request = {"scenario": scenario.name, "message_types": list(scenario.message_types), **given}
    return {"injected": injected(scenario.given), "input": {"trial" if "trial" in given else OPERATION: request}}


def unsettled(broadcast: Broadcast) -> Finding:
    lead_in_s = broadcast.scenario.report_from_s
    return Finding(Outcome.NOT_TESTED, f"the station gave too few valid corrections after {lead_in_s:g} s to settle")

"""The distinct faults behind a run's failed cases."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from conformance.catalogue.records import standard_order
from conformance.running.plan import PlannedCase
from conformance.running.results import BAD, FaultResult


def distinct_faults(cases: Sequence[PlannedCase]) -> list[FaultResult]:
    """A field or term that was located is one fault. So are other failures that share a part or a message."""
    failed = [each for each in cases if any(each.finding_for(target).outcome in BAD for target in each.targets)]
    located: dict[str, list[PlannedCase]] = defaultdict(list)
    others = []
    for planned in failed:
        own = [
            cause.what for cause in planned.finding.diagnosis.causes if cause.what and cause.clause == planned.record.id
        ]
        for what in dict.fromkeys(own):
            located[what].append(planned)
        if not own:
            others.append(planned)
    groups = [*located.items(), *((group[0].finding.message, group) for group in _linked(others))]
    return sorted(
        (_fault(what, group, cases) for what, group in groups), key=lambda each: standard_order(each["fails"][0])
    )


def _linked(cases: Sequence[PlannedCase]) -> Iterator[list[PlannedCase]]:
    groups: list[set[Hashable]] = []
    for keys in map(_keys, cases):
        joined = [group for group in groups if group & keys]
        groups = [*(group for group in groups if group not in joined), keys.union(*joined)]
    for group in groups:
        yield [planned for planned in cases if group & _keys(planned)]


def _keys(planned: PlannedCase) -> set[Hashable]:
    """Answers that pass through the same equations cannot be told apart. Scenarios that inject other faults can."""
    finding, operation = planned.finding, planned.case.operation
    injected = finding.details.get("injected")
    keys: set[Hashable] = {(planned.record.id, planned.part.name, operation), (finding.message, injected)}
    if finding.diagnosis.seen_through and not injected:
        keys.add((operation, tuple(finding.diagnosis.seen_through)))
    return keys


def _fault(what: str, failed: Sequence[PlannedCase], cases: Sequence[PlannedCase]) -> FaultResult:
    fails = _clauses(failed)
    waiting = [each for each in cases if any(set(fails) & set(found.waits_for) for found in each.blamed.values())]
    own = [each for each in waiting if _may_be_behind(what, failed, each)]
    return {
        "what": what,
        "fails": fails,
        "obscures": [each for each in _clauses(own) if each not in fails],
        "cases": [planned.id for planned in failed],
    }


def _may_be_behind(what: str, failed: Sequence[PlannedCase], waiting: PlannedCase) -> bool:
    """Of two wrong fields in one clause, a case waits only for the one that it met."""
    met = {cause.what for cause in waiting.finding.diagnosis.causes if cause.what}
    return not met or what in met or not failed[0].finding.diagnosis.causes


def _clauses(cases: Iterable[PlannedCase]) -> list[str]:
    return sorted({planned.record.id for planned in cases}, key=standard_order)

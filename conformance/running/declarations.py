"""When a declaration does not fill its part: something observed speaks against it, or --strict asks for a test."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from conformance.catalogue.links import EVIDENCE_METHODS
from conformance.catalogue.records import Part, Record
from conformance.core.findings import Outcome
from conformance.running.plan import PlannedCase
from conformance.running.run import Run

# A station in normal service may never start to use a slot, or send a correction twice.
_WITHOUT_OCCASION = {("B-3.6.3.1.2", "initiation"), ("B-3.6.7.2.2.6", "clause")}
_OBSERVED = (Outcome.PASS, Outcome.PARTIAL)


def with_declarations_weighed(run: Run, cases: Sequence[PlannedCase]) -> list[PlannedCase]:
    by_clause: dict[str, list[PlannedCase]] = defaultdict(list)
    for planned in cases:
        by_clause[planned.record.id].append(planned)
    return [_weighed(run, planned, by_clause[planned.record.id]) for planned in cases]


def is_never_declared(record: Record, part: Part) -> bool:
    """Under --strict."""
    return EVIDENCE_METHODS.isdisjoint(part.by) and (record.id, part.name) not in _WITHOUT_OCCASION


def _weighed(run: Run, planned: PlannedCase, of_clause: Sequence[PlannedCase]) -> PlannedCase:
    if planned.finding.outcome != Outcome.DECLARED:
        return planned
    others = [each for each in of_clause if any(target in planned.targets for target in each.targets)]
    if against := next((each for each in others if each.part is planned.part and _speaks_against(each)), None):
        reason = f"no claim counts while the case {against.case.name} speaks against it"
    elif run.strict and _needs_a_test(run, planned, others):
        reason = "--strict takes no declaration for what a test or a recording can show"
    else:
        return planned
    return replace(planned, finding=replace(planned.finding, outcome=Outcome.NOT_TESTED, message=reason))


def _speaks_against(planned: PlannedCase) -> bool:
    """A refusal is no failure while the feature may be absent, but then the feature cannot be claimed either."""
    finding = planned.finding
    is_undecided = any(planned.finding_for(each).outcome != Outcome.FAIL for each in planned.targets)
    return is_undecided and (finding.adverse or finding.refusal)


def _needs_a_test(run: Run, planned: PlannedCase, of_clause: Sequence[PlannedCase]) -> bool:
    """Where a test comes first and evidence may finish it, the declaration waits until the test has been run."""
    record, part = planned.record, planned.part
    if is_never_declared(record, part):
        return True
    if (record.id, part.name) in _WITHOUT_OCCASION:
        return run.equipment().broadcast is None
    if part.by[0] in EVIDENCE_METHODS or "measurement" in part.by:
        return False
    return not any(each.finding.outcome in _OBSERVED and not each.case.is_claim for each in of_clause)

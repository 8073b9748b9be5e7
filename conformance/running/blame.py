"""A failure lands on the clause that is broken. A clause that it only obscures says what it waits for.

A failed case is let off only in favour of another that stays failed, so no failure vanishes.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from conformance.catalogue.records import Part, Record
from conformance.core.causes import Cause
from conformance.core.findings import Finding, Outcome
from conformance.core.scopes import Target
from conformance.running.plan import PlannedCase
from conformance.running.run import Run


def with_blame(run: Run, cases: Sequence[PlannedCase]) -> tuple[Run, list[PlannedCase]]:
    """The cases as they count. A fault that no case of its own clause found adds a case to that clause.

    A narrowed run is widened to take such a clause in.
    """
    blamed = {planned.id: replace(planned, blamed={}) for planned in cases}
    _uphold_refusals(list(blamed.values()))
    for target in run.targets:
        for moved in _ClassBlame(run, target, [each for each in blamed.values() if target in each.targets]).settle():
            kept = blamed.setdefault(moved.id, moved)
            kept.targets = [*kept.targets, target]
    widened = run.clauses and run.clauses | {each.record.id for each in blamed.values() if each.origin}
    return replace(run, clauses=widened), list(blamed.values())


def _uphold_refusals(cases: Sequence[PlannedCase]) -> None:
    """A refusal may mean that an optional feature is lacking, but not where another answer shows the feature."""

    def feature(planned: PlannedCase) -> Hashable:
        return planned.case.operation, planned.scope.classes, frozenset(planned.scope.when.items())

    shown = {feature(each) for each in cases if each.finding.outcome is Outcome.PASS and not each.finding.message}
    for planned in cases:
        if planned.finding.refusal and planned.case.operation and feature(planned) in shown:
            planned.finding = replace(planned.finding, refusal=False)


class _ClassBlame:
    def __init__(self, run: Run, target: Target, cases: Sequence[PlannedCase]) -> None:
        self._run, self._target = run, target
        self._cases = [each for each in cases if not each.origin]
        self._findings = {each.id: each.finding_for(target) for each in self._cases}
        self._failed: dict[str, list[PlannedCase]] = defaultdict(list)
        for planned in self._cases:
            if self._findings[planned.id].outcome is Outcome.FAIL:
                self._failed[planned.record.id].append(planned)

    def settle(self) -> list[PlannedCase]:
        failed = [planned for cases in self._failed.values() for planned in cases]
        for planned in failed:
            if awaited := [each for each in self._seen_through(planned) if self._explains(each, planned)]:
                self._let_off(planned, awaited)
        moved = self._move_to_causes([each for each in failed if self._fails(each)])
        for planned in failed:
            if self._fails(planned) and self._is_unlocated(planned) and self._is_shown_otherwise(planned):
                self._leave_to_the_rest_of_its_operation(planned, failed)
        self._follow_to_what_fails(failed, {each.record.id for each in (*filter(self._fails, failed), *moved)})
        return moved

    def _follow_to_what_fails(self, failed: Sequence[PlannedCase], failing: set[str]) -> None:
        """A clause that was awaited may have been let off since. Then what it waits for is awaited."""

        def awaited_by(planned: PlannedCase) -> Sequence[str]:
            return () if self._fails(planned) else planned.blamed[self._target.name].waits_for

        for planned in failed:
            reached = list(awaited_by(planned))
            for clause_id in reached:
                if clause_id not in failing:
                    further = {each for other in self._failed.get(clause_id, ()) for each in awaited_by(other)}
                    reached += sorted(further - set(reached))
            if not failing.issuperset(reached) and (roots := [each for each in reached if each in failing]):
                self._let_off(planned, roots)

    def _fails(self, planned: PlannedCase) -> bool:
        return self._target.name not in planned.blamed

    def _seen_through(self, planned: PlannedCase) -> list[str]:
        return [each for each in planned.finding.diagnosis.seen_through if each != planned.record.id]

    def _is_unlocated(self, planned: PlannedCase) -> bool:
        return bool(self._seen_through(planned)) and not planned.finding.diagnosis.causes

    def _explains(self, clause_id: str, planned: PlannedCase) -> bool:
        return any(
            self._fails(other)
            and other.case.operation
            and _weighs_as_much(other.record, planned.record)
            and not _blames_only_others(other)
            and not (self._is_unlocated(other) and _see_alike(other, planned))
            for other in self._failed.get(clause_id, ())
        )

    def _move_to_causes(self, failed: Sequence[PlannedCase]) -> list[PlannedCase]:
        carried = {
            cause for each in failed for cause in each.finding.diagnosis.causes if cause.clause == each.record.id
        }
        carried |= {Cause(each.record.id, "") for each in failed if not _blames_only_others(each)}
        moved = []
        for planned in failed:
            parts = {cause: self._part_for(cause, planned) for cause in planned.finding.diagnosis.causes}
            for cause, part in parts.items():
                if part and carried.isdisjoint([cause, replace(cause, part=None)]):
                    carried.add(cause)
                    moved.append(_moved(planned, cause, self._run.catalogue[cause.clause], part))
            if _blames_only_others(planned) and all(parts.values()):
                awaited = [cause.clause for cause in parts]
                self._let_off(planned, awaited, planned.finding.diagnosis.shows_own_clause)
        return moved

    def _part_for(self, cause: Cause, planned: PlannedCase) -> Part | None:
        """None where that clause cannot take the failure, as when it does not apply to the class."""
        catalogue = self._run.catalogue
        if cause.clause not in catalogue or not _weighs_as_much(record := catalogue[cause.clause], planned.record):
            return None
        parts = [part for part in record.parts_for(self._target) if "test" in part.by and not part.follows]
        return next((part for part in parts if part.name == cause.part), parts[0] if parts else None)

    def _is_shown_otherwise(self, planned: PlannedCase) -> bool:
        outcomes = defaultdict(set)
        for other in self._cases:
            if other.part is planned.part and other.case.operation:
                outcomes[other.route].add(self._findings[other.id].outcome)
        return {Outcome.PASS} in outcomes.values()

    def _leave_to_the_rest_of_its_operation(self, planned: PlannedCase, failed: Sequence[PlannedCase]) -> None:
        rest = {
            (other.record.id, other.part.name): other
            for other in failed
            if other.case.operation == planned.case.operation
            and self._fails(other)
            and _weighs_as_much(other.record, planned.record)
        }
        if awaited := [each.record.id for each in rest.values() if not self._is_shown_otherwise(each)]:
            self._let_off(planned, awaited)

    def _let_off(self, planned: PlannedCase, awaited: Sequence[str], shown: bool = False) -> None:
        clauses = tuple(dict.fromkeys(awaited))
        named = ", ".join(clauses)
        planned.blamed[self._target.name] = (
            Finding(Outcome.PASS, f"the answer is wrong, but only in what belongs to {named}")
            if shown
            else Finding(Outcome.NOT_TESTED, f"it waits for {named}", waits_for=clauses)
        )


def _blames_only_others(planned: PlannedCase) -> bool:
    causes = planned.finding.diagnosis.causes
    return bool(causes) and all(cause.clause != planned.record.id for cause in causes)


def _see_alike(one: PlannedCase, other: PlannedCase) -> bool:
    """Then neither is nearer to the fault than the other."""
    return one.finding.diagnosis.seen_through == other.finding.diagnosis.seen_through


def _weighs_as_much(record: Record, than: Record) -> bool:
    """A failed requirement must never turn into a warning."""
    return record.level == "shall" or than.level != "shall"


def _moved(planned: PlannedCase, cause: Cause, record: Record, part: Part) -> PlannedCase:
    case = replace(planned.case, name=f"{planned.case.name}-of-{planned.record.id}")
    return replace(planned, record=record, part=part, case=case, targets=[], blamed={}, origin=planned)

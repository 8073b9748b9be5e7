"""Which cases a run holds."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import pytest

from conformance.catalogue.records import Part, Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome
from conformance.core.scopes import Scope, Target
from conformance.running.marker import CaseBuilder
from conformance.running.run import Run
from gbas_ref.errors import InputError

NOT_RUN = Finding(Outcome.NOT_TESTED, "not selected in this run")


@dataclass
class PlannedCase:
    """It is run once, whatever the number of its targets. Until then it counts as not tested.

    `blamed` holds, by class, what a failure counts as once it has been laid on other clauses. A case with an
    `origin` stands for that one's failure, under the clause that is broken.
    """

    record: Record
    part: Part
    test: str
    case: Case
    scope: Scope
    targets: Sequence[Target]
    finding: Finding = NOT_RUN
    blamed: dict[str, Finding] = field(default_factory=dict)
    origin: "PlannedCase | None" = None

    @property
    def id(self) -> str:
        return f"{self.record.id}/{self.case.name}"

    @property
    def route(self) -> str:
        return self.case.route or self.test

    def finding_for(self, target: Target) -> Finding:
        if target.name in self.blamed:
            return self.blamed[target.name]
        if self.finding.refusal and (unsettled := self.scope.unsettled(target)):
            settings = " and ".join(f"{name}={'yes' if self.scope.when[name] else 'no'}" for name in unsettled)
            subject = "equipment" if self.case.name.startswith("trial/") else "adapter"
            return Finding(Outcome.NOT_TESTED, f"the {subject} refused a case that applies only with {settings}")
        if not self.case.lacks or self.finding.outcome != Outcome.PASS:
            return self.finding
        if known := " or ".join(name.upper() for name in self.case.lacks if target.conditions.get(name)):
            advice = "; an adapter gets those that it lists in ranging_sources" if self.case.operation else ""
            message = f"the cases do not cover {known}{advice}"
            return replace(self.finding, outcome=Outcome.PARTIAL, message=message)
        if open_ := " or ".join(name.upper() for name in self.case.lacks if name not in target.conditions):
            remark = f"not tried with {open_}, since nothing says that the equipment has it"
            return replace(self.finding, remarks=[*self.finding.remarks, remark])
        return self.finding


def plan_test(test: str, markers: Sequence[pytest.Mark], run: Run) -> Iterator[PlannedCase]:
    """The cases of one test, for the clauses that it marks and for those whose records borrow it."""
    for record in filter(lambda each: run.selects(each.id), run.catalogue):
        naming = [marker for marker in markers if marker.kwargs["every"] or record.id in marker.args]
        for marker in naming or (markers[-1:] if test in record.tested_by else ()):
            if any(map(record.parts_for, run.targets)):
                yield from _plan_cases(test, record, marker, run)


def _plan_cases(test: str, record: Record, marker: pytest.Mark, run: Run) -> Iterator[PlannedCase]:
    unanswerable = set()
    for case in _built(marker.kwargs["cases"], record, run):
        part = _part_of(record, case.part or marker.kwargs["part"], test)
        scope = part.scope & case.scope
        covered = [target for target in run.targets if scope.covers(target)]
        if targets := [target for target in covered if case.only_for is None or target.name in case.only_for]:
            if case.operation and not run.offers(case.operation) and not run.case_names:
                # One case on a route is enough to say that it is not tested, and what would test it.
                if (key := (part.name, case.route, *(target.name for target in targets))) in unanswerable:
                    continue
                unanswerable.add(key)
            yield PlannedCase(record, part, test, case, scope, targets)


def _built(builder: CaseBuilder, record: Record, run: Run) -> Iterable[Case]:
    """Users can edit records, so a builder that trips over one reports it as bad input."""
    try:
        return list(builder(record, run))
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        cause = f"the cases of {record.id} cannot be built from the records ({type(error).__name__}: {error})"
        raise record.document.error(cause) from error


def _part_of(record: Record, name: str | None, test: str) -> Part:
    if name in record.parts:
        return record.parts[name]
    if len(record.parts) > 1:
        raise record.document.error(f"{test} needs a part {name!r} in {record.id}", ["parts"])
    return next(iter(record.parts.values()))

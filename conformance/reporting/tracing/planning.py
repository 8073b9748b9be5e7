"""The suite's tests, and the cases that they build from the records when the subject has no files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

import pytest

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.links import tests_of
from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.scopes import Target
from conformance.running.collection import suite_tests
from conformance.running.marker import CaseBuilder, clause
from conformance.running.plan import PlannedCase, plan_test
from conformance.running.run import Run
from conformance.subjects.evidence.data import KINDS, kinds_for
from conformance.subjects.reference import Reference
from conformance.suite.builders.recorded import RecordingTest
from gbas_ref.errors import InputError


@dataclass
class Plan:
    """By clause: its cases, and why a test could not build any."""

    cases: dict[str, list[PlannedCase]] = field(default_factory=lambda: defaultdict(list))
    unbuilt: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))


def parts_in_reach(test: str, record: Record) -> set[str]:
    """The parts that a test can show when it builds its cases from a user's files."""
    markers = suite_tests().get(test, [])
    own = [marker for marker in markers if record.id in marker.args] or markers[-1:]
    if all(isinstance(marker.kwargs["cases"], RecordingTest) for marker in own):
        return {marker.kwargs["cases"].part for marker in own if record.id in marker.args}
    if kinds := [kind for kind in KINDS if f"{test}_".partition(":")[2].startswith(f"test_{kind}_")]:
        return {name for name, part in record.parts.items() if set(kinds) & set(kinds_for(record, part))}
    if (named := {marker.kwargs["part"] for marker in own}) <= record.parts.keys():
        return named
    with_data = {name for name, part in record.parts.items() if {"recording", "measurement"}.intersection(part.by)}
    return with_data or set(record.parts)


def plan_cases(catalogue: Catalogue, targets: Sequence[Target]) -> Plan:
    plan, run = Plan(), Run(catalogue, targets, [Reference()])
    linked = {test for record in catalogue for test in tests_of(record)}
    for test, markers in suite_tests().items():
        for planned in plan_test(test, list(_forgiving(markers, test, plan)), run) if test in linked else ():
            plan.cases[planned.record.id].append(planned)
    return plan


def _forgiving(markers: Iterable[pytest.Mark], test: str, plan: Plan) -> Iterator[pytest.Mark]:
    for marker in markers:
        builder = partial(_cases_or_gap, marker.kwargs["cases"], test, plan)
        yield clause(*marker.args, **{**marker.kwargs, "cases": builder}).mark


def _cases_or_gap(builder: CaseBuilder, test: str, plan: Plan, record: Record, run: Run) -> list[Case]:
    """Records that lack what a test needs can still be traced, and the matrix says so. A wrong one cannot."""
    try:
        return list(builder(record, run))
    except InputError as error:
        if str(error) != error.cause:
            raise
        plan.unbuilt[record.id][test] = error.cause
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        plan.unbuilt[record.id][test] = f"{type(error).__name__}: {error}"
    return []

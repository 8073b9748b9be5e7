"""Proof that a clause's checks read a value: another value changes what one of them finds."""

import importlib
from argparse import Namespace
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from conformance.adapter import NotOffered, Rejected
from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.parameters import ValuePath, is_number, single_values, value_at, with_values
from conformance.catalogue.records import Record
from conformance.core.findings import Outcome, finding_from
from conformance.core.protocol import SubjectError
from conformance.running.collection import suite_tests
from conformance.running.options import open_run
from conformance.running.plan import plan_test
from conformance.subjects.source import Source
from gbas_ref.errors import InputError

_FAR = 1000

# A case's name with a class's, and what it showed for that class
_Shown = tuple[tuple[str, str], Outcome]


class Subject(NamedTuple):
    """The options of a run. A source that is `given` keeps its answers from one probe to the next."""

    options: Namespace
    given: Sequence[Source] = ()


class Probe:
    """It judges one clause alone, on each of the `subjects`."""

    def __init__(self, catalogue: Catalogue, record: Record, subjects: Sequence[Subject]) -> None:
        self._catalogue, self._record, self._subjects = catalogue, record, subjects
        self._tests = {
            test: markers
            for test, markers in suite_tests().items()
            if test in record.tested_by or any(each.kwargs["every"] or record.id in each.args for each in markers)
        }
        self._as_written: dict[int, dict[tuple[str, str], Outcome]] = {}

    def sees(self, path: ValuePath, old_value: Any = None) -> bool:
        values = [old_value] if type(old_value) is type(value_at(self._record, path)) else []
        could_be_judged = False
        for value in [*values, *_other_values(value_at(self._record, path))]:
            for moves in self._tried(with_values(self._catalogue, self._record, {path: value})):
                if moves:
                    return True
                could_be_judged |= moves is not None
        # A code that must differ from the others in its table can only change places with one.
        swapped = not could_be_judged and _swapped_with_a_neighbour(self._record, path)
        return bool(swapped) and any(self._tried(with_values(self._catalogue, self._record, swapped or {})))

    def _tried(self, changed: Catalogue) -> Iterator[bool | None]:
        return (self._moves(number, changed) for number in range(len(self._subjects)))

    def _moves(self, number: int, changed: Catalogue) -> bool | None:
        """None where that subject cannot be judged."""
        subject = self._subjects[number]
        if number not in self._as_written:
            self._as_written[number] = dict(self._shown(subject, self._catalogue))
        before = self._as_written[number]
        if set(before.values()) <= {Outcome.NOT_TESTED}:
            return None
        try:
            return any(
                outcome != before[key] if key in before else outcome == Outcome.FAIL
                for key, outcome in self._shown(subject, changed)
            )
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, InputError):
            # The suite cannot work with that value, which proves nothing about a verdict.
            return None

    def _shown(self, subject: Subject, catalogue: Catalogue) -> Iterator[_Shown]:
        """The cases are called without pytest, so that a probe ends at the first one that moves."""
        clause_id = self._record.id
        narrowed = {"catalogue": catalogue, "edition": catalogue.edition, "clauses": [clause_id], "cases": None}
        narrowed["claimed_edition"] = catalogue
        with open_run(Namespace(**vars(subject.options) | narrowed), subject.given) as run:
            run.clauses = frozenset([clause_id])
            for test, markers in self._tests.items():
                module, _, name = test.partition(":")
                for planned in plan_test(test, markers, run):
                    try:
                        planned.finding = getattr(importlib.import_module(module), name)(
                            planned.record, planned.case, run
                        )
                    except (NotOffered, Rejected, SubjectError) as error:
                        planned.finding = finding_from(error)
                    for target in planned.targets:
                        yield (planned.id, target.name), planned.finding_for(target).outcome


def _swapped_with_a_neighbour(record: Record, path: ValuePath) -> dict[ValuePath, Any]:
    value, neighbours = value_at(record, path), single_values(record, path[:-1]) if path[:-1] else ()
    other = next((each for each in neighbours if len(each) == len(path) and value_at(record, each) != value), None)
    return {path: value_at(record, other), other: value} if other else {}


def _other_values(value: Any) -> list[Any]:
    """A limit needs one that is far enough for the subject to miss it, and a code or a width one that is near."""
    if isinstance(value, bool):
        return [not value]
    if not is_number(value):
        return [f"{value}X", str(value)[::-1]]
    near = [value + 1, value - 1, value * 2, value // 2 if isinstance(value, int) else value / 2]
    far = [value * _FAR, value / _FAR, 0, -value, value + _FAR, value - _FAR]
    return [each for each in dict.fromkeys([*near, *far] if isinstance(value, int) else [*far, *near]) if each != value]

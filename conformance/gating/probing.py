"""Proof that a clause's checks read a value: another value changes what one of them finds."""

import importlib
from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from conformance.adapter import NotOffered, Rejected
from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.parameters import ValuePath, is_number, single_values, value_at, with_values
from conformance.catalogue.records import ASSUMED_FOR_DOUBTS, Record
from conformance.core.findings import Outcome, finding_from
from conformance.core.protocol import SubjectError
from conformance.running.collection import suite_tests
from conformance.running.options import open_run
from conformance.running.plan import plan_test
from conformance.subjects.source import Source
from gbas_ref.errors import InputError

_FAR = 1000

# A case's outcome, and the names of the doubts that hold its clause at partial
_Verdict = tuple[Outcome, frozenset[str]]
# A case's name with a class's, and what it showed for that class
_Shown = tuple[tuple[str, str], _Verdict]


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
        self._order = list(range(len(subjects)))
        self._as_written: dict[int, dict[tuple[str, str], _Verdict]] = {}

    def sees(self, path: ValuePath, old_value: Any = None) -> bool:
        values = [old_value] if type(old_value) is type(value_at(self._record, path)) else []
        if (limit := self._record.limits.get(path[0])) and limit.value > 0:
            values.append(limit.value / _FAR if limit.allows(0) else limit.value * _FAR)
        values += [each for each in _other_values(value_at(self._record, path)) if each not in values]
        for number in self._order:
            # A broadcast that raises no doubt has no case for it, and may with another threshold.
            may_move = self._shows_anything(number) or path[0] == ASSUMED_FOR_DOUBTS
            if may_move and self._is_seen_on(number, path, values):
                # The next number is likely to show on the same subject.
                self._order.sort(key=lambda each: each != number)
                return True
        return False

    def _shows_anything(self, number: int) -> bool:
        if number not in self._as_written:
            self._as_written[number] = dict(self._shown(self._subjects[number], self._catalogue))
        return any(outcome != Outcome.NOT_TESTED or doubts for outcome, doubts in self._as_written[number].values())

    def _is_seen_on(self, number: int, path: ValuePath, values: Sequence[Any]) -> bool:
        could_be_judged = False
        for value in values:
            if moves := self._moves(number, {path: value}):
                return True
            could_be_judged |= moves is not None
        # A code that must differ from the others in its table can only change places with one.
        swapped = {} if could_be_judged else _swapped_with_a_neighbour(self._record, path)
        return bool(swapped and self._moves(number, swapped))

    def _moves(self, number: int, values: Mapping[ValuePath, Any]) -> bool | None:
        """None where the suite cannot work with those values, which proves nothing about a verdict."""
        subject, before = self._subjects[number], self._as_written[number]
        changed = with_values(self._catalogue, self._record, values)
        gone = dict(before)
        try:
            for key, verdict in self._shown(subject, changed):
                if verdict != gone.pop(key) if key in before else _objects(verdict):
                    return True
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, InputError):
            return None
        return any(map(_objects, gone.values()))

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
                        finding = planned.finding_for(target)
                        yield (
                            (planned.id, target.name),
                            (finding.outcome, frozenset(each.name for each in finding.doubts)),
                        )


def _objects(verdict: _Verdict) -> bool:
    outcome, doubts = verdict
    return outcome == Outcome.FAIL or bool(doubts)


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

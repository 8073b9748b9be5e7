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
        """The likeliest values are tried on every subject before any other is."""
        first = [old_value] if type(old_value) is type(value_at(self._record, path)) else []
        if (limit := self._record.limits.get(path[0])) and limit.value > 0:
            first.append(limit.value / _FAR if limit.allows(0) else limit.value * _FAR)
        far, near = _other_values(value_at(self._record, path))
        judged = set()
        for values in ([*first, *(each for each in far if each not in first)], near):
            for number, value in ((number, value) for number in self._subjects_for(path) for value in values):
                if moves := self._moves(number, {path: value}):
                    # The next number is likely to show on the same subject.
                    self._order.insert(0, self._order.pop(self._order.index(number)))
                    return True
                judged |= {number} if moves is not None else set()
        # A code that must differ from the others in its table can only change places with one.
        swapped = _swapped_with_a_neighbour(self._record, path)
        return any(
            self._moves(number, swapped) for number in self._subjects_for(path) if swapped and number not in judged
        )

    def _subjects_for(self, path: ValuePath) -> Iterator[int]:
        for number in list(self._order):
            if number not in self._as_written:
                self._as_written[number] = dict(self._shown(self._subjects[number], self._catalogue))
            shown = any(outcome != Outcome.NOT_TESTED for outcome, _ in self._as_written[number].values())
            # A broadcast that raises no doubt has no case for it, and may with another threshold.
            if shown or path[0] == ASSUMED_FOR_DOUBTS:
                yield number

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


def _other_values(value: Any) -> tuple[list[Any], list[Any]]:
    """A limit needs one that is far enough for the subject to miss it, and a code or a width one that is near."""
    if isinstance(value, bool):
        return [not value], []
    if not is_number(value):
        return [f"{value}X", str(value)[::-1]], []
    is_whole = isinstance(value, int)
    far = [value + 1, value * _FAR, 0] if is_whole else [value * _FAR, value / _FAR]
    near = [
        value - 1,
        value + 1,
        value * 2,
        value // 2 if is_whole else value / 2,
        0,
        -value,
        value + _FAR,
        value - _FAR,
    ]
    far = [each for each in dict.fromkeys(far) if each != value]
    return far, [each for each in dict.fromkeys(near) if each != value and each not in far]

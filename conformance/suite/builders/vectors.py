"""The commonest kind of case: one request, and the answer that it should get."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from conformance.adapter import NotOffered, Rejected
from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, finding_from
from conformance.core.protocol import InvalidParamsError, Json, SubjectError
from conformance.running.run import Run
from conformance.suite.builders.comparison import Difference, Tolerance, differences

_MOST_DIFFERENCES = 3
_HOW_TO_REJECT = "; this input is wrong on purpose, and error code 1 rejects it"


@dataclass(frozen=True, kw_only=True)
class Vector(Case):
    """With `expected` None, the input must be rejected. Its route is its operation unless it names another.

    Where the standard leaves a choice to the implementer, `also_accepted` lists other right answers, and
    `expected_given` works out the right one from the choice that the answer reports. `view` puts an answer,
    and `expected`, into the form in which they are compared. An `optional` field is compared only where it is
    given, and a `promised` one is wrong where it is not. `diagnose` adds to a failure, under the clause that it is
    given, where the fault lies. `plot` draws the answer. With a reason why it is `not_offered`, nothing is asked.
    With a `doubt`, a wrong answer does not prove a fault, and the case is partial for that reason. So with
    `doubt_if_rejected` and a rejection.
    """

    operation: str
    params: Json
    expected: Json | None
    source: str
    tolerance: Tolerance = 0.0
    may_reject: bool = False
    also_accepted: Sequence[Json] = ()
    expected_given: Callable[[Json], Json] | None = None
    view: Callable[[Json], Json] | None = None
    optional: frozenset[str] = frozenset()
    promised: frozenset[str] = frozenset()
    diagnose: "Callable[[Vector, str, Finding], Finding] | None" = None
    not_offered: str = ""
    plot: Callable[[Json], Json] | None = None
    doubt: str = ""
    doubt_if_rejected: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "route", self.route or self.operation)


def verify(vector: Vector, run: Run, record: Record | None = None) -> Finding:
    """With the `record` that the case belongs to, a failure is diagnosed."""
    if vector.not_offered:
        return Finding(Outcome.NOT_TESTED, vector.not_offered)
    finding = _asked(vector, run)
    if record and vector.diagnose and vector.expected and finding.outcome is Outcome.FAIL:
        return vector.diagnose(vector, record.id, finding)
    return finding


def _asked(vector: Vector, run: Run) -> Finding:
    """A finding keeps its input and values only where something went wrong, which keeps results small."""
    request = {
        "input": {vector.operation: vector.params},
        "expected": vector.expected or "a rejection",
        "source": vector.source,
    }
    try:
        answer = run.call(vector.operation, vector.params)
    except NotOffered as error:
        return finding_from(error)
    except (Rejected, SubjectError) as error:
        if isinstance(error, Rejected) and (vector.expected is None or vector.may_reject):
            return Finding(Outcome.PASS, "rejected")
        if isinstance(error, InvalidParamsError) and vector.doubt:
            return Finding(Outcome.PASS, "rejected")
        if isinstance(error, Rejected) and vector.doubt_if_rejected:
            return Finding(Outcome.PARTIAL, vector.doubt_if_rejected)
        finding = finding_from(error)
        advice = _HOW_TO_REJECT if vector.doubt or vector.expected is None else ""
        return replace(finding, message=finding.message + advice, details=request | finding.details)
    finding = _judged(vector, answer, request)
    return replace(finding, details=finding.details | {"plot": vector.plot(answer)}) if vector.plot else finding


def _judged(vector: Vector, answer: Json, request: Json) -> Finding:
    if vector.expected is None:
        if vector.doubt:
            return Finding(Outcome.PARTIAL, vector.doubt)
        return Finding(Outcome.FAIL, "the input was accepted, and should be rejected", request | {"actual": answer})
    found = differences_in(vector, answer)
    if wrong := [difference for difference in found if not difference.absent]:
        if vector.doubt:
            return Finding(Outcome.PARTIAL, vector.doubt)
        message, expected = _listed(wrong, "; "), _expected(vector, answer)
        tolerance = f"± {wrong[0].tolerance:g}" if wrong[0].tolerance else "none"
        each = {"faults": [one.text for one in wrong]} if len(wrong) > _MOST_DIFFERENCES else {}
        return Finding(
            Outcome.FAIL, message, request | {"expected": expected, "actual": answer, "tolerance": tolerance, **each}
        )
    if found:
        return Finding(Outcome.PARTIAL, f"the answer does not report {_listed(found, ', ')}")
    return Finding(Outcome.PASS)


def differences_in(vector: Vector, answer: Json) -> list[Difference]:
    """Empty for any of the right answers."""
    right = (_expected(vector, answer), *vector.also_accepted)
    return min((_differences(vector, answer, each) for each in right), key=bool)


def _expected(vector: Vector, answer: Json) -> Json:
    return vector.expected_given(answer) if vector.expected_given else vector.expected or {}


def _differences(vector: Vector, answer: Json, expected: Json) -> list[Difference]:
    if vector.view:
        answer, expected = vector.view(answer), vector.view(expected)
    found = [
        replace(each, absent=False, text=f"{each.text} is missing, though the adapter offers it")
        if each.absent and each.name in vector.promised
        else each
        for each in differences(answer, expected, vector.tolerance)
    ]
    return [difference for difference in found if not (difference.absent and difference.name in vector.optional)]


def _listed(found: Sequence[Difference], separator: str) -> str:
    more = f" (and {len(found) - _MOST_DIFFERENCES} more)" if len(found) > _MOST_DIFFERENCES else ""
    return separator.join(difference.text for difference in found[:_MOST_DIFFERENCES]) + more

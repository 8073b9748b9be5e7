"""What a conformance test is given, what it returns, and the marker that ties it to its clauses."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

import pytest

from conformance.adapter import NotOffered, Rejected
from conformance.catalogue.records import Record
from conformance.catalogue.scopes import EVERYWHERE, Scope
from conformance.subjects.protocol import Json, SubjectError

if TYPE_CHECKING:
    from conformance.running.run import Run


class Outcome(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    ERROR = "error"
    PARTIAL = "partial"
    DECLARED = "declared"
    NOT_TESTED = "not-tested"


@dataclass(frozen=True, kw_only=True)
class Case:
    """One run of a test. Its name says what it probes, and is unique within its clause.

    The cases of a part that share a `route` together show that part, and any one complete route is enough.
    A case without a route shares one with the rest of its test. A scope that names GAEC C also covers a
    GAEC CD; `only_for` names the classes under judgement for which the case counts, where that is too wide.
    For a subject known to have a condition that the case `lacks`, a pass is only partial. `operation` is what
    the case requests, where it is one.
    """

    name: str
    scope: Scope = EVERYWHERE
    part: str | None = None
    route: str | None = None
    only_for: frozenset[str] | None = None
    lacks: tuple[str, ...] = ()
    operation: str = ""


@dataclass(frozen=True)
class Finding:
    """What one case showed.

    `details` goes into results.json. Reports know its keys `input`, `expected`, `actual`, `tolerance`,
    `source` and `log`. A `refusal` is a failure because valid input was rejected or ignored; it counts as not
    tested for a class that may not have the feature at all.
    """

    outcome: Outcome
    message: str = ""
    details: Json = field(default_factory=dict)
    remarks: Sequence[str] = ()
    refusal: bool = False


def finding_from(error: NotOffered | Rejected | SubjectError) -> Finding:
    """What it means when a request for valid input gets no result."""
    if isinstance(error, NotOffered):
        return Finding(Outcome.NOT_TESTED, str(error))
    if isinstance(error, Rejected):
        return Finding(Outcome.FAIL, f"valid input was rejected: {error}", refusal=True)
    return Finding(Outcome.ERROR, str(error), {"log": error.log})


CaseBuilder = Callable[[Record, "Run"], Iterable[Case]]


def clause(*clause_ids: str, cases: CaseBuilder, part: str | None = None, every: bool = False) -> pytest.MarkDecorator:
    """Run `test(record, case, run) -> Finding` for each case that `cases` builds from each named record.

    Write the identifiers and the part as literals, because the links are read from the source. With `every`,
    the builder sees all records, and the test counts as linked to none.
    """
    return pytest.mark.clause(*clause_ids, cases=cases, part=part, every=every)

"""The marker that ties a test to its clauses."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import pytest

from conformance.catalogue.records import Record
from conformance.core.cases import Case

if TYPE_CHECKING:
    from conformance.running.run import Run


CaseBuilder = Callable[[Record, "Run"], Iterable[Case]]


def clause(*clause_ids: str, cases: CaseBuilder, part: str | None = None, every: bool = False) -> pytest.MarkDecorator:
    """Run `test(record, case, run) -> Finding` for each case that `cases` builds from each named record.

    Write the identifiers and the part as literals, because the links are read from the source. With `every`,
    the builder sees all records, and the test counts as linked to none.
    """
    return pytest.mark.clause(*clause_ids, cases=cases, part=part, every=every)

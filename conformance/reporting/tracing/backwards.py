"""From the reference code and the suite's tests back to an edition's clauses."""

from collections import defaultdict
from collections.abc import Iterator

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.links import markers_by_clause, tests_of
from conformance.catalogue.locations import CODE_ROOT
from conformance.reporting.tracing.model import Backlink
from conformance.running.collection import suite_tests

_REFERENCE_PACKAGE = "gbas_ref"
_MOST_LISTED = 5


def backlinks(catalogue: Catalogue) -> list[Backlink]:
    code, tests = defaultdict(list), defaultdict(list)
    for record in catalogue:
        for link in record.implemented_by:
            code[link].append(record.id)
        for test in tests_of(record):
            tests[test].append(record.id)
    return [*_code(code), *_tests(tests, catalogue)]


def _code(linked: dict[str, list[str]]) -> Iterator[Backlink]:
    paths = (CODE_ROOT / _REFERENCE_PACKAGE).rglob("[a-z]*.py")
    modules = {".".join(path.relative_to(CODE_ROOT).with_suffix("").parts) for path in paths}
    unlinked = modules - {link.partition(":")[0] for link in linked}
    for name in sorted({*linked, *unlinked}):
        gap = "No clause links to this module." if name in unlinked else ""
        yield {"kind": "code", "name": name, "clauses": linked.get(name, []), "gap": gap}


def _tests(linked: dict[str, list[str]], catalogue: Catalogue) -> Iterator[Backlink]:
    orphans = defaultdict(list)
    for clause_id, markers in markers_by_clause().items():
        for marker in markers if clause_id not in catalogue else ():
            orphans[marker.test].append(clause_id)
    for test, marks in sorted(suite_tests().items()):
        gap = ""
        if absent := orphans.get(test):
            more = f" and {len(absent) - _MOST_LISTED} more" if len(absent) > _MOST_LISTED else ""
            gap = f"It names {', '.join(absent[:_MOST_LISTED])}{more}, which this edition does not have."
        elif test not in linked:
            serves_all = any(mark.kwargs["every"] for mark in marks)
            gap = "It serves any record, and is linked to none." if serves_all else "No clause here links to it."
        yield {"kind": "test", "name": test, "clauses": linked.get(test, []), "gap": gap}

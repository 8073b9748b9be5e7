"""Whether anything would notice a subject that ignored a change to a record."""

import re
from collections.abc import Iterator
from functools import cache

from conformance.catalogue.links import is_judged_on_figures, markers_by_clause, tests_of
from conformance.catalogue.locations import PACKAGE_DIRECTORY
from conformance.catalogue.records import Limit, Part, Record
from conformance.gating.differences import Change, Difference
from conformance.gating.watching import Reads
from conformance.reporting.tracing.planning import parts_in_reach
from conformance.running.results import CaseResult, Results

_NOT_CHECKS = ("catalogue", "cli", "gating", "reporting", "requirements")


def unchecked(change: Change, results: Results, reads: Reads) -> list[str]:
    """What has no check, judged with the help of the run under the new edition and what that run read."""
    record = change.new
    if record is None or record.level == "guidance" or change.kind == "relaxed":
        return []
    if not (has_check(record) or any(_is_read(record, each, results, reads) for each in _new_values(change))):
        had_none = change.kind == "edited" and change.old and not has_check(change.old)
        return [] if had_none else ["no check is linked to it"]
    # A new record's plain numbers may only describe it, as the 1.5 s in which a risk is counted does.
    demands = [each for each in _new_values(change) if change.old or isinstance(each.new, Limit)]
    unread = [each for each in demands if not (each.relaxes or _is_read(record, each, results, reads))]
    return [*(f"no check reads {_name(each)}" for each in unread), *_unchecked_parts(change, results)]


def has_check(record: Record) -> bool:
    return any(parts_in_reach(test, record) for test in tests_of(record)) or any(
        map(_needs_no_test, record.parts.values())
    )


def cases_run(record: Record, results: Results) -> list[CaseResult]:
    cases = results["cases"].values()
    return [case for case in cases if case["clause"] == record.id and case["outcome"] != "not-tested"]


def _needs_no_test(part: Part) -> bool:
    return bool(part.follows) or is_judged_on_figures(part)


def _new_values(change: Change) -> list[Difference]:
    return [each for each in change.differences if each.path[0] == "parameters" and each.new is not None]


def _name(difference: Difference) -> str:
    return ".".join(map(str, difference.path[1:]))


def _unchecked_parts(change: Change, results: Results) -> Iterator[str]:
    record = change.record
    cases = (case for case in results["cases"].values() if case["clause"] == record.id)
    tested = {case["part"] for case in cases if case["test"] in tests_of(record)}
    tested |= {case.get("part", "") for case in record.cases}
    tested |= {marker.part or "" for marker in markers_by_clause().get(record.id, ())}
    for name, part in record.parts.items() if len(record.parts) > 1 else ():
        is_new = change.old is None or name not in change.old.parts
        if is_new and name not in tested and not _needs_no_test(part):
            yield f"no check is linked to its part {name}"


def _is_read(record: Record, difference: Difference, results: Results, reads: Reads) -> bool:
    name = difference.path[1]
    if any(name in part.figures and is_judged_on_figures(part) for part in record.parts.values()):
        return True
    # A list is read as a whole, so the path is followed only as far as mappings lead.
    path, value = [record.id], record.document.data["parameters"]
    for key in difference.path[1:]:
        if isinstance(value, dict):
            path, value = [*path, key], value[key]
    return tuple(path) in reads or _may_be_read_by_another_run(record, str(name), results)


def _may_be_read_by_another_run(record: Record, name: str, results: Results) -> bool:
    """A check that this subject or these classes did not call on has read nothing, so its source is searched."""
    idle = set(tests_of(record)) - {case["test"] for case in cases_run(record, results)}
    unfinished = tests_of(record) and (idle or not record.scope.classes <= results["classes"].keys())
    return any(name in names and (unfinished or record.id in names) for names in _names_in_checks())


@cache
def _names_in_checks() -> list[set[str]]:
    """For each file, the quoted words in Python or all the words in YAML."""
    patterns = {".py": re.compile(r'"([\w.-]+)"'), ".yaml": re.compile(r"[\w.-]+")}
    return [
        set(patterns[path.suffix].findall(path.read_text(encoding="utf-8")))
        for path in PACKAGE_DIRECTORY.rglob("*")
        if path.suffix in patterns and path.relative_to(PACKAGE_DIRECTORY).parts[0] not in _NOT_CHECKS
    ]

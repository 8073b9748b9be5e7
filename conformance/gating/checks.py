"""Whether anything would notice a subject that ignored a change to a record."""

from collections.abc import Iterator, Sequence
from functools import cache

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.differences import Change, Difference
from conformance.catalogue.links import is_judged_on_figures, markers_by_clause, tests_of
from conformance.catalogue.loading import editions, load_catalogue
from conformance.catalogue.message_tables import MessageTables
from conformance.catalogue.parameters import ValuePath, dotted, is_descriptive, is_number, single_values, value_at
from conformance.catalogue.records import Limit, Part, Record
from conformance.gating.probing import Probe, Subject
from conformance.reporting.tracing.planning import parts_in_reach
from conformance.running.results import CaseResult, Results


def unchecked(change: Change, results: Results, catalogue: Catalogue, subjects: Sequence[Subject]) -> list[str]:
    """What has no check under the new edition, whose `results` these are. A probe may judge the `subjects` again."""
    record = change.new
    if record is None or record.level == "guidance" or change.kind == "relaxed":
        return []
    if not has_check(record):
        had_none = change.kind == "edited" and change.old and not has_check(change.old)
        return [] if had_none else ["no check is linked to it"]
    probe = Probe(catalogue, record, subjects)
    demands = [
        each
        for each in _demands(change)
        if not (_is_a_row_of_a_message(each, record, catalogue) or _lists_a_number(each))
    ]
    unread = [name for each in demands for name in _unread(change, each, probe)]
    return [*(f"no check of this clause reads {name}" for name in unread), *_unchecked_parts(change, results)]


def has_check(record: Record) -> bool:
    return any(parts_in_reach(test, record) for test in tests_of(record)) or any(
        map(_needs_no_test, record.parts.values())
    )


def cases_run(record: Record, results: Results) -> list[CaseResult]:
    cases = results["cases"].values()
    return [case for case in cases if case["clause"] == record.id and case["outcome"] != "not-tested"]


def is_compared_with_evidence(record: Record, path: ValuePath) -> bool:
    return any(path[0] in part.figures and is_judged_on_figures(part) for part in record.parts.values())


def _needs_no_test(part: Part) -> bool:
    return bool(part.follows) or is_judged_on_figures(part)


def _demands(change: Change) -> list[Difference]:
    """A new record's plain numbers may only describe it, as the 1.5 s in which a risk is counted does."""
    values = (each for each in change.differences if each.path[0] == "parameters" and each.new is not None)
    return [each for each in values if not each.relaxes and (change.old or isinstance(each.new, Limit))]


def _is_a_row_of_a_message(difference: Difference, record: Record, catalogue: Catalogue) -> bool:
    """Its vectors are made from it, so it is read even where the subject cannot code it yet."""
    _, parameter, *within = difference.path
    if parameter != "tables" or not within or is_descriptive(record, difference.path[1:]):
        return False
    return MessageTables(catalogue).is_in_a_message(within[0])


def _lists_a_number(difference: Difference) -> bool:
    """A message type or a block is no longer spare once it is listed. Its value is only its name."""
    _, parameter, *within = difference.path
    return parameter in ("message_types", "block_numbers") and len(within) == 1 and difference.old is None


def _unread(change: Change, difference: Difference, probe: Probe) -> list[str]:
    record, path = change.record, difference.path[1:]

    def is_read(each: ValuePath) -> bool:
        return (
            is_compared_with_evidence(record, each)
            or _is_known_to_be_read(record, each)
            or probe.sees(each, value_at(change.old, each) if change.old else None)
        )

    values = list(single_values(record, path))
    if isinstance(difference.old, list) and isinstance(difference.new, list) and change.old:
        old = change.old
        if differing := [each for each in values if value_at(old, each) != value_at(record, each)]:
            return [dotted(each) for each in differing if not is_read(each)]
    # A whole row or table is read as soon as one of its values is, and a number is the quickest to show it.
    values.sort(key=lambda each: not is_number(value_at(record, each)))
    return [] if any(map(is_read, values)) else [dotted(path)]


def _is_known_to_be_read(record: Record, path: ValuePath) -> bool:
    """The project's tests probe every shipped number that is not descriptive, on subjects that a user may lack."""
    return any(
        is_number(value_at(shipped, path))
        and not is_descriptive(shipped, path)
        and _keeps_the_checks_of(shipped, record)
        and _row_name(shipped, path) == _row_name(record, path)
        for shipped in _shipped_records(record.id)
    )


def _keeps_the_checks_of(shipped: Record, record: Record) -> bool:
    return (
        set(shipped.tested_by) <= set(record.tested_by)
        and all(case in record.cases for case in shipped.cases)
        and all(
            name in record.parts and (record.parts[name].scope, record.parts[name].by) == (part.scope, part.by)
            for name, part in shipped.parts.items()
        )
    )


def _row_name(record: Record, path: ValuePath) -> object:
    """An amendment may put another field at the same place in a table."""
    return value_at(record, (*path[:-1], "field"))


@cache
def _shipped_records(clause_id: str) -> list[Record]:
    return [catalogue[clause_id] for catalogue in map(load_catalogue, editions()) if clause_id in catalogue]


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

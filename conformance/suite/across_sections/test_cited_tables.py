"""Data outweighs typed figures, even where its table was cited for another clause.

Such data never shows a clause, since no document was cited for that. It only fails it, or speaks against it.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.evidence.source import Evidence
from conformance.suite.across_sections import test_measured_errors as errors
from conformance.suite.b_3_6_7_ground_subsystem import test_b_3_6_7_3_3_missed_detection as monitors
from conformance.suite.builders.claimed_approaches import COVERAGE, approaches_needing_claims
from conformance.suite.builders.claims import ClaimCase, Judged, all_claims
from conformance.suite.builders.readings import COLUMNS, reading_in
from conformance.suite.chapter_3 import test_3_7_3_5_3_coverage as coverage
from gbas_ref.errors import InputError
from gbas_ref.files.tables import Row, column_name

_Test = Callable[[Record, ClaimCase, Run], Finding]
_Rows = dict[str, list[tuple[ClaimCase, Row]]]

# For a clause, its test and the clauses whose tables it can read
_BORROWERS: dict[str, tuple[_Test, tuple[str, ...]]] = {
    "3.7.3.5.3.1": (coverage.test_flight_inspection_of_an_approach, COVERAGE),
    "3.7.3.5.3.2": (coverage.test_flight_inspection_of_a_runway, COVERAGE),
    "3.7.3.5.3.3": (coverage.test_flight_inspection_of_a_runway, COVERAGE),
    "B-3.6.7.3.3.2": (monitors.test_monitor_against_the_curve, ("B-3.6.7.3.3.3",)),
    "B-3.6.7.3.3.3": (monitors.test_monitor_with_its_prior, ("B-3.6.7.3.3.2",)),
    "B-3.6.8.3.2.1": (errors.test_overbound_of_range_errors, ("B-3.6.8.2.1.1",)),
}


def contrary_data(record: Record, run: Run) -> Iterator[Judged]:
    if run.source(Evidence):
        own = {(case.part, case.data.path()) for case in all_claims(record, run) if case.placed.claim.data}
        found = [*_readings(record, {path for _, path in own}, run), *_borrowed(record, own, run)]
        for number, (case, part, finding) in enumerate(found, start=1):
            name, source = f"cited-table-{number}", f"the table cited at {case.placed.claim.place}"
            finding = replace(finding, details=finding.details | {"source": source})
            yield Judged(name=name, route=name, part=part, only_for=case.only_for, finding=finding)


@clause(cases=contrary_data, every=True)
def test_data_cited_for_another_clause(record: Record, case: Judged, run: Run) -> Finding:
    return case.finding


def _readings(record: Record, own: set[Path | None], run: Run) -> Iterator[tuple[ClaimCase, str, Finding]]:
    rows = run.shared("bench readings by clause", lambda: _rows_by_clause(run)).get(record.id.removeprefix("B-"), [])
    for case, row in (each for each in rows if each[1].header.path not in own):
        name = column_name(row.text("figure"))
        parts = [part.name for part in record.parts.values() if name in part.figures or name not in record.limits]
        try:
            shortfall = "; ".join(reading_in(row, record).shortfalls(record))
            finding = Finding(Outcome.FAIL, shortfall) if shortfall else None
        except InputError as error:
            finding = Finding(Outcome.NOT_TESTED, f"a cited reading cannot be judged ({error})", adverse=True)
        if finding and record.limits:
            yield from ((case, part, finding) for part in parts)


def _rows_by_clause(run: Run) -> _Rows:
    cases = {
        (case.data.path(), case.only_for): case
        for record in run.catalogue
        for case in all_claims(record, run)
        if case.placed.claim.data and case.data.kind == "bench"
    }
    rows: _Rows = {}
    for case in cases.values():
        for row in case.data.rows(COLUMNS) if case.data.headings(*COLUMNS) else ():
            rows.setdefault(row.text("clause").upper().rstrip(".").removeprefix("B-"), []).append((case, row))
    return rows


def _borrowed(
    record: Record, own: set[tuple[str | None, Path | None]], run: Run
) -> Iterator[tuple[ClaimCase, str, Finding]]:
    if record.id not in _BORROWERS:
        return
    test, lenders = _BORROWERS[record.id]
    needed, seen = approaches_needing_claims(record, run), set(own)
    for case in (each for name in lenders if name in run.catalogue for each in all_claims(run.catalogue[name], run)):
        part = next(iter(record.parts)) if len(record.parts) == 1 else case.placed.part.name
        # A monitor's threshold or its table of P_md is an analysis, and another may be made for this clause.
        is_data = case.placed.claim.data and (case.data.get("file") or case.data.get("trials"))
        approaches = tuple(each for each in case.approaches if each in needed)
        if not is_data or part not in record.parts or (case.approaches and not approaches):
            continue
        if (key := (part, case.data.path())) not in seen:
            seen.add(key)
            try:
                finding = test(record, replace(case, approaches=approaches, is_borrowed=True), run)
            except InputError:
                # It lacks what this clause needs. A fault in the table is reported under its own clause.
                continue
            if finding.outcome == Outcome.FAIL or finding.adverse:
                yield case, part, finding

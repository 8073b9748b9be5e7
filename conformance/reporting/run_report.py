"""The HTML report of one run."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from conformance.reporting import approval
from conformance.reporting.fault_list import listed_faults
from conformance.reporting.pages import render_page
from conformance.reporting.plots import merged, plot_uri
from conformance.reporting.station_sheet import sheet_view
from conformance.reporting.wording import (
    SUPPLIED_BY,
    clause_notes,
    counts_text,
    failure_rows,
    failures_by_clause,
    subject_text,
)
from conformance.running.results import GAPS, VERDICTS, ClauseResult, Results, clause_results

_HOW_TO_SUPPLY = {
    "test": "--adapter, with the operations that the matrix names",
    "recording": "--recording, of the station's broadcast",
    "measurement": "--evidence, with the data or the measured figures",
    "analysis": "--evidence, with its figures and the document",
    "inspection": "--evidence, citing the document",
}
_SECTIONS = {
    "3.": "Chapter 3: general requirements",
    "B-3.6.1": "B-3.6.1 General",
    "B-3.6.2": "B-3.6.2 RF characteristics",
    "B-3.6.3": "B-3.6.3 Data structure",
    "B-3.6.4": "B-3.6.4 Data content",
    "B-3.6.5": "B-3.6.5 Protocols for data application",
    "B-3.6.6": "B-3.6.6 Message tables",
    "B-3.6.7": "B-3.6.7 Non-aircraft elements",
    "B-3.6.8": "B-3.6.8 Aircraft elements",
    "D-": "Attachment D: guidance",
}


@dataclass
class _Row:
    """The classes that have the same result for a clause share a row."""

    clause: str
    classes: list[str]
    result: ClauseResult


def run_report(results: Results) -> str:
    rows = list(_rows(results))
    return render_page(
        "run_report.html",
        results=results,
        sheet=sheet_view(results),
        subject=subject_text(results),
        verdict=overall_verdict(results),
        verdicts=[verdict for verdict in VERDICTS if verdict != "not-applicable"],
        counts={name: _required_counts(results, name) for name in results["classes"]},
        failures=failures_by_clause(results),
        faults=listed_faults(results),
        basis=approval.basis_text(results),
        on_paper=[name for name in results["classes"] if approval.is_on_paper(results, name)],
        equipment=approval.equipment_lines(results),
        standing=approval.standing_text(results),
        page_footer=approval.page_footer(results),
        doubts=approval.doubts_by_clause(results),
        waivers=approval.waivers_by_clause(results),
        headline_of=approval.headline,
        waiver_text=approval.waiver_text,
        needs=_needs(results),
        groups=_by_section(rows),
        sections=list(dict.fromkeys(results["clauses"][row.clause]["section"] for row in rows)),
        plots=list(_plots(results)),
        gap_verdicts=GAPS,
        notes_of=lambda result: clause_notes(results, result),
        methods_of=_first_methods,
        failure_rows=failure_rows,
        counts_text=counts_text,
    )


def overall_verdict(results: Results) -> str:
    verdicts = {class_result["verdict"] for class_result in results["classes"].values()}
    return "fails" if "fails" in verdicts else "conforms" if verdicts == {"conforms"} else "incomplete"


def _required_counts(results: Results, class_name: str) -> Counter[str]:
    return Counter(result["verdict"] for name, _, result in clause_results(results, "shall") if name == class_name)


def _first_methods(result: ClauseResult) -> list[str]:
    """The preferred way to show each of the clause's gaps."""
    return sorted({gap["by"][0] for gap in result.get("gaps", ()) if gap["by"]})


def _needs(results: Results) -> list[dict[str, Any]]:
    clauses = defaultdict(set)
    for _, clause_id, result in clause_results(results, "shall"):
        for method in _first_methods(result):
            clauses[method].add(clause_id)
    return [
        {"method": method, "what": SUPPLIED_BY[method].capitalize(), "how": how, "count": len(clauses[method])}
        for method, how in _HOW_TO_SUPPLY.items()
        if clauses[method]
    ]


def _rows(results: Results) -> Iterator[_Row]:
    for clause_id in results["clauses"]:
        rows: list[_Row] = []
        for class_name, class_result in results["classes"].items():
            result = class_result["clauses"][clause_id]
            if same := next((row for row in rows if row.result == result), None):
                same.classes.append(class_name)
            else:
                rows.append(_Row(clause_id, [class_name], result))
        yield from rows


def _by_section(rows: list[_Row]) -> dict[str, list[_Row]]:
    groups = defaultdict(list)
    for row in rows:
        titles = (title for prefix, title in _SECTIONS.items() if row.clause.startswith(prefix))
        groups[next(titles, "Other clauses")].append(row)
    return groups


def _plots(results: Results) -> Iterator[dict[str, Any]]:
    order = {clause_id: place for place, clause_id in enumerate(results["clauses"])}
    cases = sorted(
        (case for case in results["cases"].values() if "plot" in case["details"]),
        key=lambda case: order[case["clause"]],
    )
    for plot in merged(case["details"]["plot"] for case in cases):
        clauses = dict.fromkeys(case["clause"] for case in cases if case["details"]["plot"]["title"] == plot["title"])
        if plot["series"]:
            yield {"title": plot["title"], "uri": plot_uri(plot), "clauses": list(clauses)}

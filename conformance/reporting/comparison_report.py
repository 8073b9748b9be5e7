"""Several runs' results side by side, as one HTML page."""

from collections.abc import Mapping

from conformance.catalogue.records import standard_order
from conformance.reporting.approval import basis_text, is_on_paper
from conformance.reporting.pages import render_page
from conformance.reporting.wording import clause_notes, subject_text
from conformance.running.results import GAPS, VERDICTS, ClauseResult, Results


def comparison_report(runs: Mapping[str, Results]) -> str:
    """`runs` maps each column's name to its results. They may be of different classes and editions."""
    headings = {clause_id: heading for results in runs.values() for clause_id, heading in results["clauses"].items()}
    classes = sorted({name for results in runs.values() for name in results["classes"]})
    rows = []
    for class_name in classes:
        for clause_id in sorted(headings, key=standard_order):
            cells = [(results, _result(results, class_name, clause_id)) for results in runs.values()]
            verdicts = {
                result["verdict"] if result else "absent"
                for results, result in cells
                if class_name in results["classes"]
            }
            if verdicts - {"not-applicable", "absent"}:
                rows.append({"class": class_name, "clause": clause_id, "cells": cells, "verdicts": sorted(verdicts)})
    return render_page(
        "comparison_report.html",
        runs=runs,
        classes=classes,
        headings=headings,
        rows=rows,
        sections=list(
            dict.fromkeys(headings[clause_id]["section"] for clause_id in sorted(headings, key=standard_order))
        ),
        verdicts=VERDICTS,
        gap_verdicts=GAPS,
        catalogues_differ=len({results["catalogue_sha256"] for results in runs.values()}) > 1,
        subject_text=subject_text,
        basis_text=basis_text,
        is_on_paper=is_on_paper,
        clause_notes=clause_notes,
    )


def _result(results: Results, class_name: str, clause_id: str) -> ClauseResult | None:
    return results["classes"][class_name]["clauses"].get(clause_id) if class_name in results["classes"] else None

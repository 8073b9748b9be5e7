"""The trace as one HTML page. Classes in which a clause stands alike share a row."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from conformance.reporting.pages import render_page
from conformance.reporting.tracing.model import LINKED_IS_NOT_VERIFIED, Standing, Trace, TracedClause
from conformance.reporting.tracing.wording import demand_text, linked_text, tests_text, verified_text


class _Row(NamedTuple):
    """Its texts are ready to show, because a template is slow at making them for thousands of rows."""

    heading: str
    level: str
    classes: str
    scope: str
    statement: str
    particulars: str
    methods: str
    code: str
    tests: str
    cases: str
    linked_to: str
    verdict: str | None
    gap_kinds: str
    gaps: str


def page(trace: Trace) -> str:
    rows = [row for clause in trace["clauses"] for row in _rows(clause)]
    return render_page(
        "trace.html",
        trace=trace,
        caution=LINKED_IS_NOT_VERIFIED,
        summaries={name: (linked_text(trace, name), verified_text(trace, name)) for name in trace["classes"]},
        gap_kinds=sorted({kind for row in rows if row.gap_kinds for kind in row.gap_kinds.split("|")}),
        judged=any(traced["verdict"] for traced in trace["classes"].values()),
        rows=rows,
    )


def _rows(clause: TracedClause) -> Iterator[_Row]:
    groups: list[tuple[Standing, str, list[str]]] = []
    for name, standing in clause["classes"].items():
        cases = _cases_text(clause, name)
        if alike := next((group for group in groups if group[:2] == (standing, cases)), None):
            alike[2].append(name)
        else:
            groups.append((standing, cases, [name]))
    for standing, cases, names in groups:
        yield _Row(
            heading=f"{clause['id']} {clause['title']}",
            level=clause["level"],
            classes="|".join(names),
            scope=f"{clause['level']}; {', '.join(names)}",
            statement=clause["statement"],
            particulars="\n".join([*demand_text(clause), clause["interpretation"]]).strip(),
            methods="\n".join(clause["verification"]),
            code="\n".join(clause["code"]),
            tests="\n".join(tests_text(standing)),
            cases=cases,
            linked_to=", ".join(standing["linked_to"]),
            verdict=standing["verdict"],
            gap_kinds="|".join(gap["kind"] for gap in standing["gaps"]),
            gaps="\n".join(gap["text"] for gap in standing["gaps"]),
        )


def _cases_text(clause: TracedClause, class_name: str) -> str:
    """Their names, under each outcome where there are results."""
    names = defaultdict(list)
    for case in clause["cases"]:
        if class_name in case["outcomes"]:
            names[case["outcomes"][class_name]].append(case["name"])
    return "\n".join(f"{outcome}: " * bool(outcome) + ", ".join(each) for outcome, each in names.items())

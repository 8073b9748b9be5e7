"""A matrix for each class, and the way back. They hold no date, version or line number, so they can be committed."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from conformance.reporting import markdown
from conformance.reporting.markdown import table
from conformance.reporting.tracing.model import LINKED_IS_NOT_VERIFIED, Standing, Trace, TracedClause
from conformance.reporting.tracing.wording import (
    demand_text,
    linked_text,
    standings,
    tests_text,
    verdict_text,
    verified_text,
)
from conformance.reporting.wording import DISCLAIMER

_HEADER = ("Clause", "Statement", "Level", "Method", "Reference code", "Tests", "Linked to", "Gaps")

# Most cells are the same in several classes.
escaped = lru_cache(maxsize=2**16)(markdown.escaped)


def markdown_files(trace: Trace) -> dict[str, str]:
    matrices = {f"matrix-{name.replace(' ', '-')}.md": _matrix(trace, name) for name in trace["classes"]}
    return {**matrices, "backwards.md": _backwards(trace)}


def _matrix(trace: Trace, class_name: str) -> str:
    traced, found = trace["classes"][class_name], list(standings(trace, class_name))
    header = (*_HEADER, "Verdict") if traced["verdict"] else _HEADER
    gaps = Counter(kind for _, standing in found for kind in {gap["kind"] for gap in standing["gaps"]})
    with_gap = {kind: [each["id"] for each, standing in found if _has(standing, kind)] for kind in sorted(gaps)}
    blocks = [
        f"# Traceability of {escaped(traced['designation'])} in {escaped(trace['edition'])}",
        f"Written by `gbas trace`. {DISCLAIMER}",
        *(f"Note: {escaped(note)}" for note in (*trace["notes"], *traced["notes"])),
        LINKED_IS_NOT_VERIFIED,
        f"{linked_text(trace, class_name)} {escaped(verified_text(trace, class_name))}",
        "## Gaps",
        "\n".join(f"- {kind.capitalize()} ({len(ids)}): {', '.join(ids)}" for kind, ids in with_gap.items()) or "None.",
        "## Matrix",
        table(header, (_row(clause, standing) for clause, standing in found)),
    ]
    return "\n\n".join(blocks) + "\n"


def _has(standing: Standing, kind: str) -> bool:
    return any(gap["kind"] == kind for gap in standing["gaps"])


def _row(clause: TracedClause, standing: Standing) -> list[str]:
    return [
        clause["id"],
        f"**{escaped(clause['title'])}**<br>{_lines([clause['statement'], *demand_text(clause)])}",
        clause["level"],
        ", ".join(clause["verification"]),
        _lines(clause["code"]),
        _lines(tests_text(standing)),
        ", ".join(standing["linked_to"]),
        _lines(gap["text"] for gap in standing["gaps"]),
        *([verdict_text(standing)] if standing["verdict"] else []),
    ]


def _backwards(trace: Trace) -> str:
    blocks = [
        f"# From code and tests back to the clauses of {escaped(trace['edition'])}",
        f"Written by `gbas trace`. {LINKED_IS_NOT_VERIFIED}",
        *(f"Note: {escaped(note)}" for note in trace["notes"]),
    ]
    for kind, heading in (("code", "Reference code"), ("test", "Tests")):
        links = (each for each in trace["backwards"] if each["kind"] == kind)
        rows = [(escaped(each["name"]), ", ".join(each["clauses"]), escaped(each["gap"])) for each in links]
        blocks += [f"## {heading}", table((kind.capitalize(), "Clauses", "Gap"), rows)]
    return "\n\n".join(blocks) + "\n"


def _lines(texts: Iterable[str]) -> str:
    return "<br>".join(map(escaped, texts))

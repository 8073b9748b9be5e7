"""The phrases that every report shares."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable

from conformance.catalogue.records import WHOLE_CLAUSE
from conformance.core.findings import counted
from conformance.core.printable import printable
from conformance.reporting.approval import waiver_text
from conformance.running.results import BAD, VERDICTS, CaseResult, ClauseResult, Gap, Results, clause_results

DISCLAIMER = (
    "The suite follows the 2010 development baseline SARPs, not the Annex 10 in force. This is no certification."
)

SUPPLIED_BY = {
    "test": "an adapter",
    "recording": "a recording",
    "measurement": "measurements",
    "analysis": "an analysis",
    "inspection": "an inspection",
}


def subject_text(results: Results) -> str:
    return ", ".join(
        f"{source['name']} {source.get('version', '')}".strip() + f" ({source['kind']})"
        for source in results["subject"]
    )


def counts_text(verdicts: Iterable[str]) -> str:
    counts = Counter(verdicts)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])


def gap_text(gap: Gap) -> str:
    reasons = "; ".join(reason.rstrip(".") for reason in gap["reasons"])
    supplies = " or ".join(SUPPLIED_BY.get(method, method) for method in gap["by"])
    if gap["part"] == WHOLE_CLAUSE:
        lacking = f"Not shown: {reasons}." if reasons else ""
    else:
        lacking = f"Not shown: {gap['what']}" + (f" ({reasons})." if reasons else ".")
    return f"{lacking} Needs {supplies}.".strip() if supplies else lacking


def failed_cases(results: Results, result: ClauseResult) -> list[CaseResult]:
    return [results["cases"][case_id] for case_id, outcome in result.get("cases", {}).items() if outcome in BAD]


def clause_notes(results: Results, result: ClauseResult) -> list[str]:
    """Why a clause has its verdict, in a few sentences."""
    failed = failed_cases(results, result)
    notes = [f"{failed[0]['name']}: {failed[0]['message']}."] if failed else []
    if len(failed) > 1:
        notes.append(f"{counted(len(failed) - 1, 'more case')} went wrong.")
    cases = result.get("cases", {})
    if "tested_through" in result:
        notes.append(f"Tested through {', '.join(result['tested_through'])}.")
    notes += dict.fromkeys(_declared_text(results["cases"][key]) for key in cases if cases[key] == "declared")
    if "follows" in result:
        notes.append(f"Shown by the verdicts on {', '.join(result['follows'])}.")
    if "caused_by" in result:
        notes.append(f"Follows {', '.join(result['caused_by'])}.")
    return [
        *notes,
        *(gap_text(gap) for gap in result.get("gaps", ()) if gap["part"] != "doubts"),
        *_doubt_notes(results, result),
        *map(waiver_text, result.get("waivers", ())),
        *(f"Remark: {each}" for each in result.get("remarks", ())),
    ]


def _declared_text(case: CaseResult) -> str:
    part = "" if case["part"] == WHOLE_CLAUSE else f" ({case['part']})"
    return f"Declared{part}: {case['message'].rstrip('.')}."


def _doubt_notes(results: Results, result: ClauseResult) -> list[str]:
    clauses = {results["cases"][case_id]["clause"] for case_id in result.get("cases", ())}
    waived = {name for each in result.get("waivers", ()) if each["in_force"] for name in each["doubts"]}
    return [
        f"{'Waived doubt' if doubt['name'] in waived else 'Doubt'} {doubt['name']}: {doubt['message'].rstrip('.')}."
        for doubt in results.get("doubts", ())
        if doubt["clause"] in clauses and doubt["name"] in (*waived, *result.get("doubts", ()))
    ]


def failures_by_clause(results: Results) -> dict[str, tuple[list[str], list[CaseResult]]]:
    """For each clause with a case that went wrong, the classes affected and those cases, failures first."""
    classes: dict[str, list[str]] = defaultdict(list)
    cases: dict[str, dict[str, CaseResult]] = defaultdict(dict)
    for class_name, clause_id, result in clause_results(results):
        if failed := failed_cases(results, result):
            classes[clause_id].append(class_name)
            cases[clause_id] |= {case["name"]: case for case in failed}
    return {
        clause_id: (classes[clause_id], sorted(cases[clause_id].values(), key=lambda case: case["outcome"] != "fail"))
        for clause_id in results["clauses"]
        if clause_id in classes
    }


def failure_rows(case: CaseResult) -> list[tuple[str, str]]:
    """A failure in full, as labelled lines."""
    rows = [("case", case["name"]), ("finding", case["message"])]
    for label in ("injected", "input", "expected", "actual", "tolerance", "source"):
        if (value := case["details"].get(label)) is not None:
            rows.append((label, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)))
    rows += [("log", line) for line in case["details"].get("log", ())]
    if "rerun" in case:
        rows.append(("rerun", case["rerun"]))
    return [(label, printable(text)) for label, text in rows]


def failure_text(case: CaseResult) -> str:
    return "\n".join(f"{label:<10}{text}" for label, text in failure_rows(case))

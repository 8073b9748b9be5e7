"""The Markdown matrix of one class's results."""

from conformance.reporting.approval import equipment_lines, headline, standing_text
from conformance.reporting.markdown import code_block, escaped, table
from conformance.reporting.wording import (
    DISCLAIMER,
    clause_notes,
    counts_text,
    failed_cases,
    failure_text,
    subject_text,
)
from conformance.running.results import BAD, Results


def run_matrix(results: Results, class_name: str) -> str:
    class_result = results["classes"][class_name]
    clauses = class_result["clauses"]
    applicable = {key: result for key, result in clauses.items() if result["verdict"] != "not-applicable"}
    required = [each["verdict"] for key, each in applicable.items() if results["clauses"][key]["level"] == "shall"]
    rows = [
        (
            clause_id,
            escaped(results["clauses"][clause_id]["title"]),
            results["clauses"][clause_id]["level"],
            f"**{result['verdict']}**" if result["verdict"] in BAD else result["verdict"],
            counts_text(result.get("cases", {}).values()),
            escaped(" ".join(clause_notes(results, result))),
        )
        for clause_id, result in applicable.items()
    ]
    blocks = [
        f"# {headline(results, class_name)}",
        f"Subject: {escaped(subject_text(results))}. Edition: {escaped(results['edition'])}. "
        f"Suite: {results['suite_version']}. {DISCLAIMER}",
        escaped(" ".join([*(f"{line}." for line in equipment_lines(results)), standing_text(results)])),
        *(f"Note: {escaped(note)}" for note in results["notes"]),
        *map(code_block, results["problems"]),
        f'Of the "shall" clauses that apply: {counts_text(required)}.',
        table(("Clause", "Title", "Level", "Verdict", "Cases", "Notes"), rows),
    ]
    for clause_id, result in applicable.items():
        if failed := failed_cases(results, result):
            blocks += [
                f"## {clause_id}: {result['verdict']}",
                *(code_block(failure_text(case)) for case in failed),
            ]
    blocks += ["## Not applicable", ", ".join(key for key in clauses if key not in applicable) or "None."]
    return "\n\n".join(blocks) + "\n"

"""The summary that ends a run in the terminal."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from conformance.core.findings import counted
from conformance.core.printable import printable
from conformance.reporting.approval import doubts_by_clause, equipment_lines, headline, waiver_text, waivers_by_clause
from conformance.reporting.fault_list import listed_faults
from conformance.reporting.wording import (
    SUPPLIED_BY,
    clause_notes,
    counts_text,
    failure_rows,
    failures_by_clause,
    subject_text,
)
from conformance.running.results import (
    BAD,
    VERDICTS,
    CaseResult,
    ClassResult,
    ClauseResult,
    Results,
    anything_checked,
    clause_results,
)

_CASES_SHOWN_FOR_A_CLAUSE = 2
_LONGEST_VALUE = 400
_AFTER_THE_REFERENCE = (
    "\nThe reference is only software, so it is incomplete: the other clauses need a real broadcast, measurements or "
    "documents.",
    "Next, judge your own equipment:",
    "  code          gbas adapter new my_adapter.py --class CLASS",
    "  a recording   gbas run --recording FILE",
    "  on a bench    gbas export trials FOLDER --class CLASS",
)
_STYLES = {
    "conforms": "bold green",
    "fails": "bold red",
    "incomplete": "bold yellow",
    "fail": "red",
    "error": "red",
}


class Line(NamedTuple):
    text: str
    style: str = ""


def summary_lines(results: Results, verbose: bool = False) -> list[Line]:
    """With `verbose`, every applicable clause and every failed case is listed, uncut."""
    lines = [Line(f"Subject: {subject_text(results)}. Edition: {results['edition']}.")]
    lines += [Line(f"{line}.") for line in equipment_lines(results)]
    lines += [Line(f"Note: {note}") for note in results["notes"]]
    lines += [Line(f"\n{problem}", "red") for problem in results["problems"]]
    lines += _failures(results, verbose)
    lines += _faults(results)
    lines += _doubts_and_other_waivers(results)
    is_the_reference = [each["kind"] for each in results["subject"]] == ["reference"] and not results[
        "selected_clauses"
    ]
    if is_the_reference and len(results["classes"]) > 1 and not verbose:
        lines += _table_of_classes(results)
    else:
        lines += _remarks(results)
        lines += _classes(results, verbose)
    if is_the_reference and any(each["verdict"] == "incomplete" for each in results["classes"].values()):
        lines += map(Line, _AFTER_THE_REFERENCE)
    if not anything_checked(results):
        lines.append(Line("\nNothing could be checked.", "red"))
    return [Line(printable(line.text), line.style) for line in lines]


def _failures(results: Results, verbose: bool) -> Iterator[Line]:
    waivers = waivers_by_clause(results)
    for clause_id, (classes, failed) in failures_by_clause(results).items():
        heading = results["clauses"][clause_id]
        word = failed[0]["outcome"].upper() if heading["level"] == "shall" else f"WARNING ({heading['level']})"
        style = "bold red" if heading["level"] == "shall" else "bold yellow"
        yield Line(f"\n{word} {clause_id} {heading['title']} [{', '.join(classes)}]", style)
        yield from _failed_cases(failed, verbose)
        yield from (Line(f"  {waiver_text(each)}", "yellow") for each in waivers.get(clause_id, ()))


def _failed_cases(failed: list[CaseResult], verbose: bool) -> Iterator[Line]:
    # A second case with the same message, such as the same crash, would tell the reader nothing.
    distinct = list({case["message"]: case for case in reversed(failed)}.values())
    shown = failed if verbose else [case for case in failed if case in distinct][:_CASES_SHOWN_FOR_A_CLAUSE]
    for case in shown:
        for label, text in failure_rows(case):
            cut = not verbose and label != "rerun" and len(text) > _LONGEST_VALUE
            yield Line(
                f"  {label:<10}{text[:_LONGEST_VALUE] + ' …' if cut else text}",
                "bold" if label == "case" else "",
            )
    if len(failed) > len(shown):
        yield Line(f"  and {counted(len(failed) - len(shown), 'more case')}; --verbose and the reports show them all")


def _faults(results: Results) -> Iterator[Line]:
    if faults := listed_faults(results):
        yield Line(f"\nDistinct faults: {len(faults)}", "bold")
    for number, fault in enumerate(faults, start=1):
        yield Line(f"{number:>3}. {fault.what}")
        yield from (Line(f"     {text}") for text in (fault.example, fault.touches) if text)


def _doubts_and_other_waivers(results: Results) -> Iterator[Line]:
    doubts, waivers, failures = doubts_by_clause(results), waivers_by_clause(results), failures_by_clause(results)
    for clause_id, heading in results["clauses"].items():
        # Those of a failed clause stand beside its failure.
        unshown = [] if clause_id in failures else waivers.get(clause_id, [])
        if clause_id in doubts or unshown:
            yield Line(
                f"\n{'DOUBT' if clause_id in doubts else 'WAIVER'} {clause_id} {heading['title']}", "bold yellow"
            )
        for doubt, is_waived in doubts.get(clause_id, ()):
            yield Line(f"  {doubt['name']}{' (waived)' * is_waived}: {doubt['message']}")
        yield from (Line(f"  {waiver_text(each)}", "yellow") for each in unshown)


def _remarks(results: Results) -> Iterator[Line]:
    clauses_by_remark: dict[str, dict[str, None]] = {}
    for _, clause_id, result in clause_results(results):
        for remark in result.get("remarks", ()):
            clauses_by_remark.setdefault(remark, {})[clause_id] = None
    for number, (remark, (first, *others)) in enumerate(clauses_by_remark.items()):
        named = f"{first} and {len(others)} more" if len(others) > 1 else " and ".join([first, *others])
        yield Line(("" if number else "\n") + f"Remark on {named}: {remark}", "yellow")


def _table_of_classes(results: Results) -> Iterator[Line]:
    counts = {name: Counter[str]() for name in results["classes"]}
    for name, _, result in clause_results(results, "shall"):
        counts[name][result["verdict"]] += 1
    shown = [
        each
        for each in VERDICTS
        if each != "not-applicable" and (each == "fail" or any(own[each] for own in counts.values()))
    ]
    width = max(len(each["designation"]) for each in results["classes"].values()) + 2
    yield Line('\nThe "shall" clauses of each class:')
    yield Line(f"  {'class':<{width}}{'verdict':<10}" + "".join(f"{each:>{len(each) + 2}}" for each in shown), "bold")
    for name, judged in results["classes"].items():
        numbers = "".join(f"{counts[name][each]:>{len(each) + 2}}" for each in shown)
        yield Line(f"  {judged['designation']:<{width}}{judged['verdict']:<10}{numbers}")


def _classes(results: Results, verbose: bool) -> Iterator[Line]:
    """Among several classes, those with nothing to tell would bury the rest, or the reason that the run went wrong."""
    classes = results["classes"]
    if len(classes) > 1 and results["problems"] and not (verbose or anything_checked(results)):
        return
    idle = [name for name, each in classes.items() if each["verdict"] != "fails" and not _applicable(results, each)]
    for name, class_result in classes.items():
        if len(classes) == 1 or name not in idle:
            yield from _class_lines(results, name, class_result, verbose)
    if idle and len(classes) > 1:
        yield Line(f"\nNo selected clause applies to {', '.join(idle)}.")


def _applicable(results: Results, class_result: ClassResult) -> dict[str, ClauseResult]:
    selected = results["selected_clauses"] or results["clauses"]
    return {
        clause_id: result
        for clause_id, result in class_result["clauses"].items()
        if clause_id in selected and result["verdict"] != "not-applicable"
    }


def _class_lines(results: Results, name: str, class_result: ClassResult, verbose: bool) -> Iterator[Line]:
    applicable = _applicable(results, class_result)
    yield Line(f"\n{headline(results, name)}", _STYLES[class_result["verdict"]])
    for level in ("shall", "should"):
        if verdicts := [
            each["verdict"] for key, each in applicable.items() if results["clauses"][key]["level"] == level
        ]:
            yield Line(f"  {level:<7}{counts_text(verdicts)}")
    required = {key: each for key, each in applicable.items() if results["clauses"][key]["level"] == "shall"}
    if failed := [key for key, each in required.items() if each["verdict"] in BAD]:
        yield Line(f"  wrong  {', '.join(failed)}", "red")
        for key in failed:
            if causes := required[key].get("caused_by"):
                yield Line(f"         {key} follows from {', '.join(causes)}")
    if doubted := [key for key, each in applicable.items() if "doubts" in each]:
        yield Line(f"  doubt  {', '.join(doubted)}", "yellow")
    needs = Counter(
        method for each in required.values() for method in {gap["by"][0] for gap in each.get("gaps", ()) if gap["by"]}
    )
    if needs:
        yield Line("  needs  " + ", ".join(f"{SUPPLIED_BY[key]} for {needs[key]}" for key in SUPPLIED_BY if needs[key]))
        if class_result["unsettled_conditions"]:
            yield Line(f"  open   {', '.join(class_result['unsettled_conditions'])} (settle with --condition)")
    if verbose:
        for clause_id, result in applicable.items():
            title = results["clauses"][clause_id]["title"]
            yield Line(f"  {result['verdict']:<11}{clause_id:<21}{title}", _STYLES.get(result["verdict"], ""))
            yield from (Line(f"{'':<13}{note}", "dim") for note in clause_notes(results, result))

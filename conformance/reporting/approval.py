"""What an approver looks for in a run: how it was shown, the equipment, the doubts and the waivers."""

from collections import Counter
from typing import NamedTuple

from conformance.core.findings import counted
from conformance.running.results import DoubtResult, Results, WaiverResult, clause_results

_LONGEST_FOOTER = 240
_IDENTITY = {
    "maker": "{}",
    "model": "{}",
    "serial_number": "serial number {}",
    "software_version": "software {}",
    "gbas_id": "GBAS ID {}",
}


class ShownDoubt(NamedTuple):
    doubt: DoubtResult
    is_waived: bool


def is_on_paper(results: Results, class_name: str) -> bool:
    counts = _counts(results, class_name)
    return bool(counts["declared"] and not counts["pass"])


def basis_text(results: Results, class_name: str | None = None) -> str:
    """How many "shall" clauses were shown, and by what. One that needed any declaration counts as declared."""
    counts = _counts(results, class_name)
    return (
        f'shown: {counts["pass"]} by test and {counts["declared"]} by declaration, of {counts.total()} "shall" clauses'
    )


def headline(results: Results, class_name: str) -> str:
    result, paper = results["classes"][class_name], ", on paper alone" * is_on_paper(results, class_name)
    in_force = sum(each["in_force"] for clause in result["clauses"].values() for each in clause.get("waivers", ()))
    waivers = f", with {counted(in_force, 'waiver')}" * bool(in_force)
    return f"{result['designation']}: {result['verdict']}{paper}{waivers} ({basis_text(results, class_name)})"


def standing_text(results: Results) -> str:
    """When and how it was judged, and what a signatory must not overlook."""
    doubts = [each.is_waived for shown in doubts_by_clause(results).values() for each in shown]
    waivers = [each for own in waivers_by_clause(results).values() for each in own if each["in_force"]]
    day = f" on {results['date']}" if "date" in results else ""
    said = [f"Judged{day}, {'with' if results.get('strict') else 'without'} --strict."]
    said += [f"Doubts: {doubts.count(False)} open and {doubts.count(True)} waived."] * bool(doubts)
    return " ".join(said + [f"Waivers in force: {len(waivers)}."] * bool(waivers))


def page_footer(results: Results) -> str:
    """What ties a loose printed page to its run, as a CSS string in which no character can be markup."""
    text = ". ".join([*(equipment_lines(results) or [", ".join(results["classes"])]), results.get("date", "")])
    return "".join(
        each if each.isascii() and each.isalnum() else f"\\{ord(each):x} " for each in text[:_LONGEST_FOOTER]
    )


def _counts(results: Results, class_name: str | None) -> Counter[str]:
    required = (result for name, _, result in clause_results(results, "shall") if class_name in (None, name))
    return Counter(result["verdict"] for result in required if result["verdict"] != "not-applicable")


def equipment_lines(results: Results) -> list[str]:
    lines = []
    for side, facts in results.get("equipment", {}).items():
        values = {each["name"]: each["stated"] or each["observed"] for each in facts}
        if named := [form.format(values[name]) for name, form in _IDENTITY.items() if name in values]:
            lines.append(f"{side.capitalize()}: {', '.join(named)}")
    return lines


def waivers_by_clause(results: Results) -> dict[str, list[WaiverResult]]:
    found: dict[str, list[WaiverResult]] = {}
    for _, clause_id, result in clause_results(results):
        for waiver in result.get("waivers", ()):
            if waiver not in found.setdefault(clause_id, []):
                found[clause_id].append(waiver)
    return found


def doubts_by_clause(results: Results) -> dict[str, list[ShownDoubt]]:
    holding = {(key, name) for _, key, result in clause_results(results) for name in result.get("doubts", ())}
    found: dict[str, list[ShownDoubt]] = {}
    for doubt in results.get("doubts", ()):
        found.setdefault(doubt["clause"], []).append(ShownDoubt(doubt, (doubt["clause"], doubt["name"]) not in holding))
    return {clause_id: found[clause_id] for clause_id in results["clauses"] if clause_id in found}


def waiver_text(waiver: WaiverResult) -> str:
    term = f"until {waiver['expiry']}" if waiver["in_force"] else f"which expired on {waiver['expiry']}"
    lead = "Waiver" if waiver["in_force"] else "Lapsed waiver"
    return f"{lead} by {waiver['authority']}, {term}, for {waiver['scope']}: {waiver['reason'].rstrip('.')}."

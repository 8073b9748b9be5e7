"""The gate's summary, for the terminal and as Markdown."""

import textwrap
from collections import Counter
from collections.abc import Iterator

from conformance.catalogue.differences import Difference
from conformance.catalogue.links import tests_of
from conformance.catalogue.values import one_line
from conformance.core.printable import printable
from conformance.gating.gate import Comparison, Effect
from conformance.gating.regressions import grouped
from conformance.reporting.markdown import code_block, escaped, table
from conformance.reporting.summary import Line
from conformance.reporting.wording import DISCLAIMER, failed_cases, gap_text, subject_text
from conformance.running.results import Results

_WIDTH = 110
_INDENT = 12
_ABSENT = "(none)"
_UNCHANGED = "unchanged, but its verdict moves"
_MOST_FAILURES = 3


def terminal_lines(comparison: Comparison) -> list[Line]:
    """Who stops conforming comes first, and the verdict last, where a terminal leaves it in view."""
    width = max((len(each.who) for each in comparison.standings), default=0)
    lines = [Line(_who_stops_conforming(comparison), "bold")]
    lines += [
        Line(f"  {each.who:<{width}}  {each.before} → {each.after}", "red" if each.stops_conforming else "")
        for each in comparison.standings
    ]
    lines += [Line(""), *map(Line, _preamble(comparison))]
    for effect in comparison.effects:
        lines.append(Line(f"\n{_heading(effect)}", "bold red" if effect.blockers else "bold"))
        rows = [row for each in _differences(effect) for row in _difference_rows(each)]
        for label, texts in [*rows, *_facts(effect, comparison.after).items()]:
            lines += [Line(_wrapped("" if number else label, text)) for number, text in enumerate(texts)]
    lines += [Line(""), Line(_verdict(comparison), "bold green" if comparison.passes else "bold red")]
    lines += [Line(f"  stop  {text}", "red") for text in _blockers(comparison)]
    lines += [Line(f"  note  {text}", "yellow") for text in _remarks(comparison)]
    return [Line(printable(line.text), line.style) for line in lines]


def markdown(comparison: Comparison) -> str:
    findings = [f"- **{escaped(text)}**" for text in _blockers(comparison)]
    findings += [f"- {escaped(text)}" for text in _remarks(comparison)]
    header = ("Class", *(escaped(each["edition"]) for each in (comparison.before, comparison.after)))
    standings = table(header, ([escaped(text) for text in each] for each in comparison.standings))
    blocks = [f"# {escaped(_verdict(comparison))}", escaped(_who_stops_conforming(comparison)), standings]
    blocks += ["\n".join(findings), *map(escaped, _preamble(comparison))]
    for effect in comparison.effects:
        blocks.append(f"## {escaped(_heading(effect))}")
        if rows := [[escaped(text) for text in _cells(each)] for each in _differences(effect)]:
            blocks.append(table(("Value", "Old", "New"), rows))
        facts = _facts(effect, comparison.after)
        failures = facts.pop("failures")
        blocks.append(
            "\n".join(f"- {key.capitalize()}: {escaped('; '.join(texts))}" for key, texts in facts.items() if texts)
        )
        blocks += [code_block("\n".join(failures))] if failures else []
    return "\n\n".join([*filter(None, blocks), DISCLAIMER]) + "\n"


def _who_stops_conforming(comparison: Comparison) -> str:
    standings, edition = comparison.standings, comparison.after["edition"]
    if stopping := [each.who for each in standings if each.stops_conforming]:
        return f"{', '.join(stopping)} stop{'s' if len(stopping) == 1 else ''} conforming under {edition}."
    if failing := [each.who for each in standings if each.after == "fails" != each.before]:
        return f"{', '.join(failing)} newly fail{'s' if len(failing) == 1 else ''} under {edition}."
    if any(each.before == "conforms" for each in standings):
        return f"No class stops conforming under {edition}."
    return f"No class was shown to conform before {edition}, so none stops conforming."


def _preamble(comparison: Comparison) -> list[str]:
    subjects = [
        f"{name or 'Subject'}: {subject_text(after)}. "
        f"Classes: {', '.join(each['designation'] for each in after['classes'].values())}."
        for name, (_, after) in comparison.runs.items()
    ]
    notes = dict.fromkeys([*comparison.before["notes"], *comparison.after["notes"]])
    return [*subjects, *(f"Note: {note}" for note in notes)]


def _verdict(comparison: Comparison) -> str:
    kinds = Counter(effect.change.kind for effect in comparison.effects if effect.change)
    counts = ", ".join(f"{count} {kind}" for kind, count in sorted(kinds.items())) or "no record differs"
    editions = f"{comparison.before['edition']} → {comparison.after['edition']}"
    return f"The gate {'passes' if comparison.passes else 'stops'} {editions} ({counts})"


def _blockers(comparison: Comparison) -> list[str]:
    found = [f"{effect.record.id}: {text}" for effect in comparison.effects for text in effect.blockers]
    return [*comparison.problems, *found]


def _remarks(comparison: Comparison) -> Iterator[str]:
    for effect in comparison.effects:
        if effect.change and effect.change.kind in ("relaxed", "withdrawn"):
            yield f"{effect.record.id}: it is {effect.change.kind}"
        elif looser := [".".join(map(str, each.path)) for each in _differences(effect) if _is_eased(each)]:
            yield f"{effect.record.id}: it is relaxed in {', '.join(looser)}"
        yield from (f"{effect.record.id}: {text}" for text in effect.remarks)


def _is_eased(difference: Difference) -> bool:
    """A limit that was dropped beside other changes may only have been renamed."""
    return difference.relaxes and None not in (difference.old, difference.new)


def _heading(effect: Effect) -> str:
    return f"{effect.record.id} {effect.record.title}: {effect.change.kind if effect.change else _UNCHANGED}"


def _differences(effect: Effect) -> list[Difference]:
    """Of a record that comes or goes whole, what it demands is enough."""
    if effect.change is None:
        return []
    whole = len(effect.change.records) == 1
    return [each for each in effect.change.differences if each.is_normative or not whole]


def _cells(difference: Difference) -> tuple[str, str, str]:
    old, new = (_ABSENT if value is None else one_line(value) for value in (difference.old, difference.new))
    return ".".join(map(str, difference.path)), old, new


def _difference_rows(difference: Difference) -> list[tuple[str, list[str]]]:
    name, old, new = _cells(difference)
    if _ABSENT in (old, new):
        return [("adds", [f"{name}: {new}"]) if difference.old is None else ("drops", [f"{name}: {old}"])]
    if len(name + old + new) < _WIDTH - _INDENT - len(":  → "):
        return [("changes", [f"{name}: {old} → {new}"])]
    return [("changes", [name]), ("  from", [old]), ("  to", [new])]


def _facts(effect: Effect, after: Results) -> dict[str, list[str]]:
    records = effect.change.records if effect.change else []
    wrong = [move for move in effect.moves if move.newly_fails or effect.blockers]
    failed = {case["name"]: case["message"] for move in wrong for case in failed_cases(after, move.after)}
    failures = [f"{name}: {message}" for name, message in failed.items()]
    most = _MOST_FAILURES if effect.change else 1
    if len(failures) > most:
        failures[most:] = [f"and {len(failed) - most} more"]
    gaps = (gap for move in effect.moves for gap in move.after.get("gaps", ()))
    causes = dict.fromkeys(cause for move in wrong for cause in move.after.get("caused_by", ()))
    return {
        "classes": [", ".join(effect.change.classes)] if effect.change else [],
        "verdicts": grouped(list(effect.moves)),
        "lacks": list(dict.fromkeys(map(gap_text, gaps))) if effect.change else [],
        "follows": [", ".join(causes)] if causes else [],
        "failures": failures,
        "code": list(dict.fromkeys(link for record in records for link in record.implemented_by)),
        "tests": list(dict.fromkeys(link for record in records for link in tests_of(record))),
    }


def _wrapped(label: str, text: str) -> str:
    first, rest = f"  {label:<{_INDENT - 2}}", " " * _INDENT
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False, break_long_words=False
    )

"""The phrases that a trace's formats share."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from conformance.reporting.tracing.model import (
    CHANGED_SINCE,
    CLAUSES,
    LIMITS,
    NO_RESULTS,
    NOTHING,
    TEST,
    Standing,
    Trace,
    TracedClass,
    TracedClause,
)
from conformance.reporting.wording import counts_text

_SUITE_PREFIX = "conformance.suite."


def _test_text(test: str, cases: int, judged: bool) -> str:
    without = "no case in the results" if judged else "cases come from the subject's files"
    counted = f"{cases} case{'s' * (cases > 1)}" if cases else without
    return f"{test.removeprefix(_SUITE_PREFIX)} ({counted})"


def has_changed_since(standing: Standing) -> bool:
    return any(gap["kind"] == CHANGED_SINCE for gap in standing["gaps"])


def verdict_text(standing: Standing) -> str:
    """Empty where there are no results. A verdict on an earlier record never stands alone."""
    return (standing["verdict"] or "") + f" ({CHANGED_SINCE})" * has_changed_since(standing)


def tests_text(standing: Standing) -> list[str]:
    return [_test_text(test, cases, bool(standing["verdict"])) for test, cases in standing["tests"].items()]


def all_tests_text(clause: TracedClause) -> list[str]:
    """Over all its classes."""
    counts = Counter(case["test"] for case in clause["cases"])
    tests = dict.fromkeys(test for standing in clause["classes"].values() for test in standing["tests"])
    judged = any(standing["verdict"] for standing in clause["classes"].values())
    return [_test_text(test, counts[test], judged) for test in tests]


def all_gaps_text(clause: TracedClause) -> list[str]:
    """Each with its classes, unless it holds for all of the clause's."""
    classes = defaultdict(list)
    for name, standing in clause["classes"].items():
        for gap in standing["gaps"]:
            classes[gap["text"]].append(name)
    return [
        text if len(names) >= len(clause["classes"]) else f"{', '.join(names)}: {text}"
        for text, names in classes.items()
    ]


def limits_text(clause: TracedClause) -> str:
    return "; ".join([f"{name} {limit}" for name, limit in clause["limits"].items()])


def demand_text(clause: TracedClause) -> list[str]:
    """What goes with the statement."""
    labelled = {"When": clause["when"], "Limits": limits_text(clause), "Follows": ", ".join(clause["follows"])}
    return [f"{label}: {text}." for label, text in labelled.items() if text]


def standings(trace: Trace, class_name: str) -> Iterator[tuple[TracedClause, Standing]]:
    return ((each, each["classes"][class_name]) for each in trace["clauses"] if class_name in each["classes"])


def linked_text(trace: Trace, class_name: str) -> str:
    """Each "shall" is counted once, by its first link."""
    required = [standing for clause, standing in standings(trace, class_name) if clause["level"] == "shall"]
    counts = Counter(standing["linked_to"][0] for standing in required)
    named = {TEST: "a test", LIMITS: "limits only", CLAUSES: CLAUSES, NOTHING: NOTHING}
    links = ", ".join(f"{counts[kind]} to {text}" for kind, text in named.items() if counts[kind])
    return f'Of {len(required)} "shall" clauses, linked: {links or "none"}.'


def verified_text(trace: Trace, class_name: str) -> str:
    traced: TracedClass = trace["classes"][class_name]
    if traced["verdict"] is None:
        return f"Verified: nothing, as {NO_RESULTS} were given."
    verdicts = [each["verdict"] or "" for clause, each in standings(trace, class_name) if clause["level"] == "shall"]
    changed = sum(has_changed_since(each) for _, each in standings(trace, class_name))
    caveat = f" That verdict is on earlier records: {changed} of these clauses changed since." if changed else ""
    paper = ", on paper alone" * ("declared" in verdicts and "pass" not in verdicts)
    verdict = f"{traced['verdict']}{paper} ({counts_text(verdicts)})"
    return f"Verdict on {traced['subject']}, from {traced['results']}: {verdict}.{caveat}"

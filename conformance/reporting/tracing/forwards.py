"""From one clause to its tests, cases, verdicts and gaps in each class."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from conformance.catalogue.links import is_judged_on_figures, tests_of
from conformance.catalogue.moved import current_link
from conformance.catalogue.records import WHOLE_CLAUSE, Part, Record
from conformance.catalogue.values import conditions_text
from conformance.core.scopes import GROUND_CLASSES, Target
from conformance.reporting.tracing.changes import ChangesSince
from conformance.reporting.tracing.model import (
    CHANGED_SINCE,
    CLAUSES,
    LIMITS,
    NOTHING,
    TEST,
    Gap,
    Standing,
    TracedCase,
    TracedClause,
)
from conformance.reporting.tracing.planning import Plan, parts_in_reach
from conformance.reporting.wording import clause_notes
from conformance.running.results import BAD, GAPS, ClauseResult, Results

_NOT_JUDGED: ClauseResult = {"verdict": "not-tested"}
_NEW = "The clause was added after the run."
_CHANGED = "The clause, or one that it follows, has changed since the run. The verdict is on the earlier record."


class ClauseTracer:
    """`results` and `changes` are by class, for the classes that have any."""

    def __init__(
        self, record: Record, plan: Plan, results: Mapping[str, Results], changes: Mapping[str, ChangesSince]
    ) -> None:
        self._record, self._results, self._changes = record, results, changes
        self._planned = plan.cases.get(record.id, [])
        self._unbuilt = plan.unbuilt.get(record.id, {})
        with_cases = {planned.test for planned in self._planned}
        on_files = (test for test in tests_of(record) if test not in with_cases and test not in self._unbuilt)
        self._on_files = {test: parts_in_reach(test, record) for test in on_files}
        self._cases: dict[str, TracedCase] = {}

    def traced(self, targets: Sequence[Target]) -> TracedClause:
        record = self._record
        classes = {each.name: self._standing(each, parts) for each in targets if (parts := record.parts_for(each))}
        return {
            "id": record.id,
            "title": record.title,
            "statement": record.statement,
            "level": record.level,
            "when": conditions_text(record.scope),
            "verification": list(record.verification),
            "limits": {name: str(limit) for name, limit in record.limits.items()},
            "follows": [prefix for part in record.parts.values() for prefix in part.follows],
            "interpretation": record.interpretation,
            "code": list(record.implemented_by),
            "cases": list(self._cases.values()),
            "classes": classes,
        }

    def _standing(self, target: Target, parts: Sequence[Part]) -> Standing:
        planned = [each for each in self._planned if any(target is covered for covered in each.targets)]
        tests: dict[str, set[str]] = {part.name: set() for part in parts}
        for each in planned:
            tests[each.part.name].add(each.test)
        for part in parts:
            # Only stations are recorded.
            if target.name in GROUND_CLASSES or "recording" not in part.by:
                tests[part.name].update(test for test, reach in self._on_files.items() if part.name in reach)
        links = {part.name: _link(part, bool(tests[part.name])) for part in parts}
        results = self._results.get(target.name)
        result = results["classes"][target.name]["clauses"].get(self._record.id, _NOT_JUDGED) if results else None
        if results and result:
            ran = [(results["cases"][key], outcome) for key, outcome in result.get("cases", {}).items()]
            cases = [
                self._case(target, each["name"], current_link(each["test"]) or each["test"], each["part"], outcome)
                for each, outcome in ran
            ]
        else:
            cases = [self._case(target, each.case.name, each.test, each.part.name, None) for each in planned]
        gaps = list(self._gaps(target, [part for part in parts if not tests[part.name] and not part.follows]))
        if results and result and result is not _NOT_JUDGED and result["verdict"] in (*BAD, *GAPS):
            gaps.insert(0, {"kind": "not verified", "text": " ".join(clause_notes(results, result))})
        if result and self._record.id in self._changes[target.name].changed:
            gaps.insert(0, {"kind": CHANGED_SINCE, "text": _NEW if result is _NOT_JUDGED else _CHANGED})
        counts = dict.fromkeys(sorted(set().union(*tests.values())), 0) | Counter(case["test"] for case in cases)
        return {
            "linked_to": [kind for kind in (TEST, LIMITS, CLAUSES) if kind in links.values()] or [NOTHING],
            "tests": counts,
            "verdict": result["verdict"] if result else None,
            "gaps": gaps,
        }

    def _case(self, target: Target, name: str, test: str, part: str, outcome: str | None) -> TracedCase:
        case = self._cases.setdefault(name, {"name": name, "test": test, "part": part, "outcomes": {}})
        case["outcomes"][target.name] = outcome
        return case

    def _gaps(self, target: Target, untested: Sequence[Part]) -> Iterator[Gap]:
        automatic = {"test", "recording"} if target.name in GROUND_CLASSES else {"test"}
        for part in untested:
            what = "it" if part.name == WHOLE_CLAUSE else part.what
            if methods := sorted(automatic.intersection(part.by)):
                yield {"kind": "no test", "text": f"No test shows {what} by {' or '.join(methods)}."}
            elif not is_judged_on_figures(part):
                yield {"kind": "declaration only", "text": f"Only a declaration, with no figure, can show {what}."}
        for test, cause in self._unbuilt.items():
            yield {"kind": "no cases", "text": f"{test} cannot build its cases from these records ({cause})."}
        if self._planned and not self._record.implemented_by:
            yield {"kind": "no code", "text": "No reference code is linked."}
        if self._record.missing:
            yield {"kind": "source missing", "text": self._record.missing}


def _link(part: Part, is_tested: bool) -> str:
    return CLAUSES if part.follows else TEST if is_tested else LIMITS if is_judged_on_figures(part) else NOTHING

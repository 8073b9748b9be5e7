"""How each clause's result moved between two runs."""

from collections.abc import Iterator
from dataclasses import dataclass

from conformance.core.fault_texts import faults_in, what_is_wrong
from conformance.running.results import BAD, ClauseResult, Results

ABSENT: ClauseResult = {"verdict": "not-applicable"}

# How much a verdict shows. Falling back from a test to a declaration is a loss too.
_STANDING = {"fail": 0, "error": 0, "not-tested": 1, "not-applicable": 1, "partial": 2, "declared": 3, "pass": 4}


@dataclass(frozen=True)
class Move:
    """`further_faults` are those that a clause which failed before has gained."""

    class_name: str
    clause: str
    before: ClauseResult
    after: ClauseResult
    further_faults: tuple[str, ...] = ()

    @property
    def broken_cases(self) -> list[str]:
        """Those that both runs have, and that went wrong only in the second."""
        before, after = self.before.get("cases", {}), self.after.get("cases", {})
        return [key for key, outcome in after.items() if outcome in BAD and before.get(key, outcome) not in BAD]

    @property
    def newly_fails(self) -> bool:
        """One failure does not hide another: a clause that failed before can fail anew in another way."""
        is_new = self.before["verdict"] not in BAD or self.broken_cases or self.further_faults
        return self.after["verdict"] in BAD and bool(is_new)

    @property
    def lost_parts(self) -> list[str]:
        """Of a clause that is partial in both runs."""
        if not self.before["verdict"] == self.after["verdict"] == "partial":
            return []
        lacking = {gap["part"] for gap in self.before.get("gaps", ())}
        return [gap["part"] for gap in self.after.get("gaps", ()) if gap["part"] not in lacking]

    @property
    def is_worse(self) -> bool:
        fell = _STANDING[self.after["verdict"]] < _STANDING[self.before["verdict"]]
        return fell or self.newly_fails or bool(self.lost_parts)

    def __str__(self) -> str:
        before, after = self.before["verdict"], self.after["verdict"]
        if before != after:
            return f"{before} → {after}"
        if broken := self.broken_cases:
            more = f" and {len(broken) - 1} more" if len(broken) > 1 else ""
            return f"{after}, now also in {broken[0].partition('/')[2]}{more}"
        if self.further_faults:
            return f"{after}, now also since {self.further_faults[0]}"
        return f"{after}, now also without {', '.join(self.lost_parts)}" if self.lost_parts else f"{after} in both"


def moves(before: Results, after: Results) -> Iterator[Move]:
    """For the classes of both runs and the clauses of either. A clause that an edition lacks is not applicable."""
    for clause_id in after["clauses"] | before["clauses"]:
        for name in (name for name in after["classes"] if name in before["classes"]):
            old, new = (each["classes"][name]["clauses"].get(clause_id, ABSENT) for each in (before, after))
            # Another version may have other inputs or other words for the same fault.
            is_comparable = old["verdict"] in BAD and before["suite_version"] == after["suite_version"]
            gained = _gained(_faults(before, old), _faults(after, new)) if is_comparable else ()
            yield Move(name, clause_id, old, new, gained)


def _faults(results: Results, clause: ClauseResult) -> dict[tuple[str, str], str]:
    failed = {key: results["cases"][key] for key, outcome in clause.get("cases", {}).items() if outcome in BAD}
    return {
        (key, what_is_wrong(fault)): fault
        for key, case in failed.items()
        for fault in faults_in(case["message"], case["details"])
    }


def _gained(old: dict[tuple[str, str], str], new: dict[tuple[str, str], str]) -> tuple[str, ...]:
    """An amendment may rename a case or change its input, so other faults count only where there are more."""
    return tuple(fault for key, fault in new.items() if key not in old) if len(new) > len(old) else ()


def grouped(found: list[Move]) -> list[str]:
    """The moves of one clause, with the classes that moved alike named together."""
    classes: dict[str, list[str]] = {}
    for move in found:
        classes.setdefault(str(move), []).append(move.class_name)
    return [f"{text} ({', '.join(names)})" for text, names in classes.items()]

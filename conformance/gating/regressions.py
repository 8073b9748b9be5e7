"""How each clause's result moved between two runs."""

from collections.abc import Iterator
from dataclasses import dataclass

from conformance.running.results import BAD, ClauseResult, Results

ABSENT: ClauseResult = {"verdict": "not-applicable"}

# How much a verdict shows. Falling back from a test to a declaration is a loss too.
_STANDING = {"fail": 0, "error": 0, "not-tested": 1, "not-applicable": 1, "partial": 2, "declared": 3, "pass": 4}


@dataclass(frozen=True)
class Move:
    class_name: str
    clause: str
    before: ClauseResult
    after: ClauseResult

    @property
    def broken_cases(self) -> list[str]:
        """Those that both runs have, and that went wrong only in the second."""
        before, after = self.before.get("cases", {}), self.after.get("cases", {})
        return [key for key, outcome in after.items() if outcome in BAD and before.get(key, outcome) not in BAD]

    @property
    def newly_fails(self) -> bool:
        """One failure does not hide another: a clause that failed before can fail anew in another case."""
        return self.after["verdict"] in BAD and (self.before["verdict"] not in BAD or bool(self.broken_cases))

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
        return f"{after}, now also without {', '.join(self.lost_parts)}" if self.lost_parts else f"{after} in both"


def moves(before: Results, after: Results) -> Iterator[Move]:
    """For the classes of both runs and the clauses of either. A clause that an edition lacks is not applicable."""
    for clause_id in after["clauses"] | before["clauses"]:
        for name in (name for name in after["classes"] if name in before["classes"]):
            old, new = (each["classes"][name]["clauses"].get(clause_id, ABSENT) for each in (before, after))
            yield Move(name, clause_id, old, new)


def grouped(found: list[Move]) -> list[str]:
    """The moves of one clause, with the classes that moved alike named together."""
    classes: dict[str, list[str]] = {}
    for move in found:
        classes.setdefault(str(move), []).append(move.class_name)
    return [f"{text} ({', '.join(names)})" for text, names in classes.items()]

"""One subject under two editions, and what stands in the way of the second."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.records import Record
from conformance.gating.checks import cases_run, unchecked
from conformance.gating.differences import Change, changes_between
from conformance.gating.regressions import Move, moves
from conformance.gating.watching import Reads, watched
from conformance.running.execution import run_suite
from conformance.running.plugin import Progress
from conformance.running.results import BAD, Results, anything_checked


@dataclass(frozen=True)
class Effect:
    """What the amendment does to one clause. It has no `change` where only its verdict moved."""

    record: Record
    change: Change | None
    moves: Sequence[Move]
    blockers: Sequence[str]
    remarks: Sequence[str]


@dataclass(frozen=True)
class Comparison:
    before: Results
    after: Results
    effects: Sequence[Effect]

    @property
    def problems(self) -> list[str]:
        """Why the runs cannot be compared at all."""
        runs = (self.before, self.after)
        idle = [f"Nothing could be checked under {each['edition']}." for each in runs if not anything_checked(each)]
        return list(dict.fromkeys([*self.before["problems"], *self.after["problems"], *idle]))

    @property
    def passes(self) -> bool:
        return not self.problems and not any(effect.blockers for effect in self.effects)


def compare_editions(options: Namespace, old_name: str, new_name: str, progress: Progress | None = None) -> Comparison:
    """`options` are those of a run. Both editions are read first, so that a fault in either costs no run."""
    old, new = (load_catalogue(name, options.requirements) for name in (old_name, new_name))
    changes = {change.record.id: change for change in changes_between(old, new)}
    reads: Reads = set()

    def run(name: str, catalogue: Catalogue) -> Results:
        settings = {"edition": name, "catalogue": catalogue, "other_editions": (old_name, new_name)}
        return run_suite(Namespace(**vars(options) | settings), progress=progress)

    before, after = run(old_name, old), run(new_name, watched(new, set(changes), reads))
    by_clause = defaultdict(list)
    for move in moves(before, after):
        if {move.before["verdict"], move.after["verdict"]} != {"not-applicable"}:
            by_clause[move.clause].append(move)
    effects = []
    for clause_id in changes | {key: None for key, found in by_clause.items() if any(map(_has_moved, found))}:
        change = changes.get(clause_id)
        record = change.record if change else new[clause_id]
        found = [move for move in by_clause[clause_id] if change or _has_moved(move)]
        lacking = unchecked(change, after, reads) if change else []
        blockers = [*_failures(record, change, found), *lacking]
        effects.append(Effect(record, change, found, blockers, list(_remarks(record, change, found, after))))
    return Comparison(before, after, effects)


def _has_moved(move: Move) -> bool:
    return move.before["verdict"] != move.after["verdict"] or move.is_worse


def _failures(record: Record, change: Change | None, found: Sequence[Move]) -> Iterator[str]:
    if record.level != "shall":
        return
    # A failed "should" was only a warning, so as a "shall" it fails for the first time.
    promoted = change and change.old and change.old.level != "shall"
    wrong = [move for move in found if move.after["verdict"] in BAD]
    if newly := [move.class_name for move in wrong if promoted or move.newly_fails]:
        yield f"it newly fails for {', '.join(newly)}" + ("" if change else ", as a consequence")
    elif change and change.kind == "changed" and any(move.after["verdict"] == "error" for move in wrong):
        yield "the subject met an error, so the change could not be judged"


def _remarks(record: Record, change: Change | None, found: Sequence[Move], after: Results) -> Iterator[str]:
    if freed := [move for move in found if move.before["verdict"] == "fail" and move.after["verdict"] not in BAD]:
        yield f"it no longer fails for {_classes(freed)}"
    if record.level != "shall" and (warned := [move for move in found if move.newly_fails]):
        yield f"it newly fails for {_classes(warned)}, which at its level ({record.level}) is a warning"
    if still := [move for move in found if move.after["verdict"] == "fail" and not move.newly_fails]:
        yield f"it failed before too, for {_classes(still)}"
    if lesser := [move for move in found if move.is_worse and move.after["verdict"] in ("partial", "not-tested")]:
        yield f"more must now be shown for {_classes(lesser)}"
    demands_more = change and change.kind in ("added", "changed")
    if demands_more and not cases_run(record, after) and not any(part.follows for part in record.parts.values()):
        yield "this subject did not put it to the test"


def _classes(found: Sequence[Move]) -> str:
    return ", ".join(move.class_name for move in found)

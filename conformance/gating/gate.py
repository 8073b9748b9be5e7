"""Equipment under two editions, and what stands in the way of the second."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.differences import Change, changes_between
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.records import Record
from conformance.gating.checks import cases_run, unchecked
from conformance.gating.fleet import as_one_run, read_fleet
from conformance.gating.probing import Subject
from conformance.gating.regressions import Move, moves
from conformance.running.execution import run_suite
from conformance.running.options import parse_run_options
from conformance.running.plugin import Progress
from conformance.running.results import BAD, Results, anything_checked
from conformance.subjects.reference import Reference
from gbas_ref.errors import InputError


class Runs(NamedTuple):
    before: Results
    after: Results


class Standing(NamedTuple):
    """The verdict of one class of one piece of equipment under each edition."""

    who: str
    before: str
    after: str

    @property
    def stops_conforming(self) -> bool:
        return self.before == "conforms" != self.after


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
    """`runs` are by the equipment's name, which is empty without a fleet. `before` and `after` hold them all."""

    runs: Mapping[str, Runs]
    before: Results
    after: Results
    effects: Sequence[Effect]
    require_complete: bool

    @property
    def standings(self) -> list[Standing]:
        before, after = self.before["classes"], self.after["classes"]
        return [Standing(name, before[name]["verdict"], after[name]["verdict"]) for name in after if name in before]

    @property
    def problems(self) -> list[str]:
        """What stops the gate and belongs to no one clause."""
        idle = [
            f"Nothing{f' of {name}' if name else ''} could be checked under {results['edition']}."
            for name, runs in self.runs.items()
            for results in runs
            if not anything_checked(results)
        ]
        incomplete = [
            f"{each.who} becomes incomplete."
            for each in self.standings
            if self.require_complete and (each.before, each.after) == ("conforms", "incomplete")
        ]
        return list(dict.fromkeys([*self.before["problems"], *self.after["problems"], *idle, *incomplete]))

    @property
    def passes(self) -> bool:
        return not self.problems and not any(effect.blockers for effect in self.effects)


def compare_editions(options: Namespace, old_name: str, new_name: str, progress: Progress | None = None) -> Comparison:
    """`options` are those of a run. Both editions are read first, so that a fault in either costs no run."""
    old, new = (load_catalogue(name, options.requirements) for name in (old_name, new_name))
    both = Namespace(**vars(options) | {"other_editions": (old_name, new_name), "claimed_edition": old})
    fleet = read_fleet(options.fleet, both) if getattr(options, "fleet", None) else {"": both}

    def judged(name: str, edition: str, catalogue: Catalogue) -> Results:
        try:
            subject = Namespace(**vars(fleet[name]) | {"edition": edition, "catalogue": catalogue})
            return run_suite(subject, progress=progress)
        except InputError as error:
            raise InputError(f"{name}: {error}", options.fleet) if name else error from None

    runs = {name: Runs(judged(name, old_name, old), judged(name, new_name, new)) for name in fleet}
    before = as_one_run({name: each.before for name, each in runs.items()})
    after = as_one_run({name: each.after for name, each in runs.items()})
    # The reference comes first, since it is the quickest to judge again.
    subjects = [Subject(parse_run_options(), [Reference()]), *map(Subject, fleet.values())]
    return Comparison(runs, before, after, _effects(old, new, Runs(before, after), subjects), options.require_complete)


def _effects(old: Catalogue, new: Catalogue, runs: Runs, subjects: Sequence[Subject]) -> list[Effect]:
    before, after = runs
    changes = {change.record.id: change for change in changes_between(old, new)}
    by_clause = defaultdict(list)
    for move in moves(before, after):
        if {move.before["verdict"], move.after["verdict"]} != {"not-applicable"}:
            by_clause[move.clause].append(move)
    effects = []
    for clause_id in changes | {key: None for key, found in by_clause.items() if any(map(_has_moved, found))}:
        change = changes.get(clause_id)
        record = change.record if change else new[clause_id]
        found = [move for move in by_clause[clause_id] if change or _has_moved(move)]
        lacking = unchecked(change, after, new, subjects) if change else []
        blockers = [*_failures(record, change, found), *lacking]
        effects.append(Effect(record, change, found, blockers, list(_remarks(record, change, found, after))))
    return effects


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
        yield "nothing that was supplied tests this change"


def _classes(found: Sequence[Move]) -> str:
    return ", ".join(move.class_name for move in found)

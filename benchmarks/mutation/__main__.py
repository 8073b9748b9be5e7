"""The mutants of the reference that break the standard and survive the conformance suite. The goal is none.

    pip install -e ".[mutation]"
    python -m benchmarks.mutation [GROUP ...]

A mutant is killed when it costs a case its outcome. `excused.yaml` sorts the survivors. A run that is
stopped resumes where it was, until the code or the records change.
"""

import argparse
import os
import random
import sys
from collections import Counter
from pathlib import Path

from tabulate import tabulate

from benchmarks.mutation.campaign import Campaign
from benchmarks.mutation.mutants import Mutant, mutants_of
from benchmarks.mutation.notes import Notes
from benchmarks.mutation.trial import Trial
from conformance.catalogue.locations import CODE_ROOT
from conformance.core.cases import Case
from conformance.core.yaml_file import load_yaml
from conformance.running.execution import plan_suite
from conformance.running.options import open_run, parse_run_options

BREAKS, UNSORTED = "breaks the standard", "not sorted yet"

_NOTES = CODE_ROOT / "reports/runs/mutation"
_EVERY_SOURCE = ("--condition=glonass=yes", "--condition=sbas=yes")
_MESSAGE_FILES = ("bits", "blocks", "codings", "crc", "layout", "structures", "tables")
# The files to mutate, and the modules of conformance.subjects.reference whose operations reach them
GROUPS = {
    "messages": ([f"vdb/{name}.py" for name in _MESSAGE_FILES], ("messages", "bursts", "airborne")),
    "protocols": (["protocols/*.py", "accuracy.py", "ranging_sources.py"], ("ranges", "solutions", "airborne")),
    "receiver": (["airborne/*.py"], ("airborne",)),
    "station": (["ground/*.py"], ("ground",)),
}


def is_left_to_the_receiver(case: Case) -> bool:
    """Scenarios are slow, so the other groups fly two set-ups only. That can add survivors, never hide one."""
    return case.route == "airborne_scenario" and not case.name.startswith(("gast-c/", "gast-b-database/"))


def kills_in(group: str, options: argparse.Namespace, sorted_as: dict[str, str]) -> dict[str, bool]:
    """The cases with GLONASS and SBAS are slow, so only a survivor that is not excused meets them."""
    every = [mutant for file in _files_of(group) for mutant in mutants_of(file, CODE_ROOT / "gbas_ref")]
    notes = Notes(options.notes / f"{group}.json", options.failures_only)
    chosen = [each for each in every if any(text in each.name for text in options.containing or [""])]
    if options.open:
        chosen = [
            each for each in chosen if each.name not in notes.killers and _counts(sorted_as.get(each.name, UNSORTED))
        ]
    if options.sample is not None:
        chosen = random.Random(group).sample(chosen, min(options.sample, len(chosen)))
    _try(group, chosen, every, notes, options)
    unexcused = [each for each in chosen if not notes.killed[each.name] and sorted_as.get(each.name) is None]
    with_every_source = Notes(options.notes / f"{group}-with-every-source.json", options.failures_only)
    _try(group, unexcused, every, with_every_source, options, *_EVERY_SOURCE)
    return {each.name: notes.killed[each.name] or with_every_source.killed.get(each.name, False) for each in chosen}


def _files_of(group: str) -> list[Path]:
    return sorted(file for pattern in GROUPS[group][0] for file in (CODE_ROOT / "gbas_ref").glob(pattern))


def _try(
    group: str, chosen: list[Mutant], every: list[Mutant], notes: Notes, options: argparse.Namespace, *conditions: str
) -> None:
    files, handler_modules = _files_of(group), GROUPS[group][1]
    if waiting := [each for each in chosen if each.name not in notes.killed]:
        started_s = _cpu_s()
        with open_run(parse_run_options(conditions)) as run:
            cases = [each for each in plan_suite(run) if group == "receiver" or not is_left_to_the_receiver(each.case)]
            campaign = Campaign(Trial(run, cases, handler_modules, files, options.failures_only), every, notes.killers)
        campaign.check_null_mutant(waiting)
        ready_s = _cpu_s()
        for mutant, killed in campaign.results(waiting, options.processes):
            notes.note(mutant.name, killed)
        cost = f"{ready_s - started_s:.0f} s of CPU to prepare and {(_cpu_s() - ready_s) / len(waiting):.2f} s for each"
        print(f"{group}: {len(waiting)} of {len(every)} mutants, {cost}", flush=True)


def _counts(label: str) -> bool:
    return label == UNSORTED or label.startswith(BREAKS)


def _cpu_s() -> float:
    return sum(os.times()[:4])


def report(groups: dict[str, dict[str, bool]], sorted_as: dict[str, str]) -> int:
    """The survivors that break the standard. One that nobody has sorted counts until somebody does."""
    counts = []
    for kills in groups.values():
        labels = {name: "killed" if killed else sorted_as.get(name, UNSORTED) for name, killed in kills.items()}
        for name, label in labels.items():
            if _counts(label) or (label == "killed" and name in sorted_as):
                print(f"{'listed, yet killed' if label == 'killed' else label}: {name}")
        counts.append(Counter(labels.values()))
    total = sum(counts, Counter())
    order = dict.fromkeys(("killed", *sorted_as.values(), BREAKS, UNSORTED))
    rows = [[label, *(each[label] for each in counts), total[label]] for label in order]
    print(tabulate(rows, headers=[f"{total.total()} mutants", *groups, "all"], tablefmt="github"))
    breaking = sum(count for label, count in total.items() if label.startswith(BREAKS))
    print(f"\nSurvivors that break the standard: {breaking}, and up to {total[UNSORTED]} that are not sorted yet.")
    return breaking + total[UNSORTED]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("groups", nargs="*", default=list(GROUPS), metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--containing", action="append", help="only mutants whose name holds this text")
    parser.add_argument("--sample", type=int, metavar="N", help="only a seeded sample of N mutants from each group")
    parser.add_argument("--notes", type=Path, default=_NOTES, help="the folder from which a run resumes")
    parser.add_argument("--open", action="store_true", help="only mutants that are neither excused nor ever killed")
    parser.add_argument("--failures-only", action="store_true", help="a case that becomes partial kills nothing")
    parser.add_argument("--processes", type=int, default=2)
    options = parser.parse_args()
    if unknown := set(options.groups) - GROUPS.keys():
        parser.error(f"no group is named {min(unknown)}; choose from {', '.join(GROUPS)}")
    listed = load_yaml(Path(__file__).with_name("excused.yaml")).data or {}
    sorted_as = {name: reason for reason, names in listed.items() for name in names}
    return int(report({group: kills_in(group, options, sorted_as) for group in options.groups}, sorted_as) > 0)


if __name__ == "__main__":
    sys.exit(main())

"""The share of the reference's mutants that the conformance suite alone kills.

    pip install -e ".[mutation]"
    python -m benchmarks.mutation [GROUP ...]

A mutant is killed when it costs a case its outcome. `excused.yaml` sorts the survivors; any other is missed.
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tabulate import tabulate

from benchmarks.mutation.campaign import Campaign
from benchmarks.mutation.mutants import mutants_of
from benchmarks.mutation.trial import Trial
from conformance.catalogue.locations import CODE_ROOT
from conformance.core.cases import Case
from conformance.core.yaml_file import load_yaml
from conformance.running.execution import plan_suite
from conformance.running.options import open_run, parse_run_options

_MESSAGE_FILES = ("bits", "blocks", "codings", "crc", "layout", "structures", "tables")
# The files to mutate, and the modules of conformance.subjects.reference whose operations reach them
GROUPS = {
    "messages": ([f"vdb/{name}.py" for name in _MESSAGE_FILES], ("messages", "bursts", "airborne")),
    "protocols": (["protocols/*.py", "accuracy.py", "ranging_sources.py"], ("ranges", "solutions", "airborne")),
    "receiver": (["airborne/*.py"], ("airborne",)),
}


def is_left_to_the_receiver(case: Case) -> bool:
    """Scenarios are slow, so the other groups fly two set-ups only. That can lower their figures, never raise them."""
    return case.route == "airborne_scenario" and not case.name.startswith(("gast-c/", "gast-b-database/"))


def kills_in(group: str, options: argparse.Namespace, excuses: dict[str, str]) -> dict[str, bool]:
    patterns, handler_modules = GROUPS[group]
    files = sorted(file for pattern in patterns for file in (CODE_ROOT / "gbas_ref").glob(pattern))
    every = [mutant for file in files for mutant in mutants_of(file, CODE_ROOT / "gbas_ref")]
    notes = options.notes / f"{group}.json" if options.notes else None
    killers = json.loads(notes.read_text(encoding="utf-8")) if notes and notes.exists() else {}
    chosen = [each for each in every if not options.containing or any(text in each.name for text in options.containing)]
    if options.open:
        chosen = [each for each in chosen if each.name not in killers and each.name not in excuses]
    kills = {}
    with open_run(parse_run_options()) as run:
        cases = [each for each in plan_suite(run) if group == "receiver" or not is_left_to_the_receiver(each.case)]
        campaign = Campaign(Trial(run, cases, handler_modules, files, options.failures_only), every, killers)
    if not options.open:
        campaign.check_null_mutant()
    for mutant, killed in campaign.results(chosen, options.processes):
        kills[mutant.name] = killed
        if killed == (mutant.name in excuses):
            print(f"{'excused, yet killed' if killed else 'survived'}: {mutant.name}", flush=True)
        if notes:
            notes.write_text(json.dumps(killers), encoding="utf-8")
    return kills


def rows_of(groups: list[dict[str, bool]], excuses: dict[str, str]) -> Iterator[list[Any]]:
    """The last column is the share killed, once the survivors of that row and those above it are set aside."""
    counts = [
        Counter("killed" if killed else excuses.get(name, "missed") for name, killed in each.items()) for each in groups
    ]
    total = sum(counts, Counter())
    left = total.total()
    for label in ("killed", *dict.fromkeys(excuses.values()), "missed"):
        left -= 0 if label == "killed" else total[label]
        share = "" if label == "missed" else f"{total['killed'] / max(left, 1):.1%}"
        yield [label, *(each[label] for each in counts), total[label], share]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("groups", nargs="*", default=list(GROUPS), metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--containing", action="append", default=[], help="only mutants whose name holds this text")
    parser.add_argument("--notes", type=Path, help="a folder in which to note each kill, to speed up the next run")
    parser.add_argument("--open", action="store_true", help="only mutants that are neither excused nor noted as killed")
    parser.add_argument("--failures-only", action="store_true", help="a case that becomes partial kills nothing")
    parser.add_argument("--processes", type=int, default=2)
    options = parser.parse_args()
    listed = load_yaml(Path(__file__).with_name("excused.yaml")).data or {}
    excuses = {name: reason for reason, names in listed.items() for name in names}
    rows = rows_of([kills_in(group, options, excuses) for group in options.groups], excuses)
    print(tabulate(rows, headers=["", *options.groups, "all", "killed"], tablefmt="github"))


if __name__ == "__main__":
    main()

"""The share of the reference's mutants that the conformance suite alone kills.

    pip install -e ".[mutation]"
    python -m benchmarks.mutation [GROUP ...]

A survivor counts against the suite unless `excused.yaml` lists it with a reason.
"""

import argparse
from collections import Counter
from multiprocessing import get_context
from pathlib import Path

from tabulate import tabulate

from benchmarks.mutation.mutants import Mutant, mutants_of
from benchmarks.mutation.trial import Trial
from conformance.catalogue.locations import CODE_ROOT
from conformance.files.yaml_file import load_yaml
from conformance.running.options import open_run, parse_run_options
from conformance.subjects.reference import messages, ranges, solutions

_MESSAGE_FILES = ("bits", "blocks", "codings", "crc", "layout", "structures", "tables")
# The files to mutate, and the handlers whose cases judge them
GROUPS = {
    "messages": ([f"vdb/{name}.py" for name in _MESSAGE_FILES], messages.OPERATIONS),
    "protocols": (["protocols/*.py", "accuracy.py", "ranging_sources.py"], (*ranges.OPERATIONS, *solutions.OPERATIONS)),
}

_trial: Trial
_mutants: list[Mutant]


def _is_killed(index: int) -> bool:
    return _trial.kills(_mutants[index])


def survivors_of(group: str, containing: list[str], processes: int) -> tuple[int, list[str]]:
    global _trial, _mutants  # the forked workers inherit them, as neither can be pickled
    patterns, handlers = GROUPS[group]
    files = sorted(file for pattern in patterns for file in (CODE_ROOT / "gbas_ref").glob(pattern))
    every = (mutant for file in files for mutant in mutants_of(file, CODE_ROOT / "gbas_ref"))
    _mutants = [mutant for mutant in every if not containing or any(text in mutant.name for text in containing)]
    with open_run(parse_run_options()) as run:
        _trial = Trial(run, [handler.__name__ for handler in handlers])
        with get_context("fork").Pool(processes) as pool:
            killed = pool.map(_is_killed, range(len(_mutants)), chunksize=1)
    return len(_mutants), [mutant.name for mutant, dead in zip(_mutants, killed, strict=True) if not dead]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=list(GROUPS), metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--containing", action="append", default=[], help="only mutants whose name holds this text")
    parser.add_argument("--processes", type=int, default=2)
    options = parser.parse_args()
    listed = load_yaml(Path(__file__).with_name("excused.yaml")).data or {}
    excuses = {name: reason for reason, names in listed.items() for name in names}
    rows = []
    for group in options.groups:
        total, survivors = survivors_of(group, options.containing, options.processes)
        print(*(f"survived: {name}" for name in survivors if name not in excuses), sep="\n", flush=True)
        excused = Counter(excuses[name] for name in survivors if name in excuses)
        killed = total - len(survivors)
        row = {"group": group, "mutants": total, "killed": killed} | {reason: excused[reason] for reason in listed}
        shares = {"of all": killed / max(total, 1), "of the rest": killed / max(total - excused.total(), 1)}
        rows.append(row | {name: f"{share:.1%}" for name, share in shares.items()})
    print(tabulate(rows, headers="keys", tablefmt="github"))


if __name__ == "__main__":
    main()

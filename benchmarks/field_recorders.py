"""How often a recorder's faults fail a conforming station, or hide a fault that repeats.

python -m benchmarks.field_recorders [MIXES]

Each station of the property test goes through MIXES random recorders of each kind, with seeds that no test uses.
"""

import sys
from collections import Counter
from itertools import product

from tabulate import tabulate

from conformance.catalogue.loading import load_catalogue
from tests.recordings.broadcast import failures, outcomes
from tests.recordings.recorders import any_busy_recorder, any_recorder
from tests.recordings.test_field_recorders import CONFORMING, FAULTY, recorded

FIRST_SEED = 200_000
RECORDERS = {"a computer": any_recorder, "a busy computer": any_busy_recorder}


def main() -> None:
    catalogue, rows = load_catalogue(), []
    seeds = range(FIRST_SEED, FIRST_SEED + (int(sys.argv[1]) if len(sys.argv) > 1 else 100))
    for kind, mix in RECORDERS.items():
        failed, verdicts = 0, Counter[str]()
        for (name, make), seed in product(CONFORMING.items(), seeds):
            findings, _ = recorded(make, f"{name} {seed}", catalogue, mix)
            if wrong := failures(findings, catalogue):
                failed += 1
                print(f"With {kind}, '{name} {seed}' fails {', '.join(clause for clause, _ in wrong)}.")
        for (name, (part, make)), seed in product(FAULTY.items(), seeds):
            findings, _ = recorded(make, f"{name} {seed}", catalogue, mix)
            verdicts[verdict := outcomes(findings, part)[part]] += 1
            if verdict == "pass":
                print(f"With {kind}, '{name} {seed}' passes {part}.")
        undecided = verdicts.total() - verdicts["fail"] - verdicts["pass"]
        rows.append((kind, len(CONFORMING) * len(seeds), failed, verdicts.total(), undecided, verdicts["pass"]))
    print(tabulate(rows, ("recorder", "conforming", "fail", "faulty", "undecided", "pass"), "github"))


if __name__ == "__main__":
    main()

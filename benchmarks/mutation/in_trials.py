"""The mutants of the receiver's tracking that only a trial can reach: a clock jump, or satellites that come and go.

    python -m benchmarks.mutation.in_trials

A mutant is killed when it crashes, or costs a scenario its outcome.
"""

import tempfile
from pathlib import Path

from benchmarks.mutation.mutants import Mutant, mutants_of
from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.locations import CODE_ROOT
from gbas_ref.airborne import receiver
from tests.faults import attribute
from tests.trials import bench

# The lines to mutate hold one of these.
CONCERNS = ("jump", "MILLISECOND", "self.tracks", "lost_lock")
TRIALS = ("gast-c-tracking", "gast-c-messages")


def fate(mutant: Mutant, trials: list[Path], catalogue: Catalogue) -> str:
    mutated = {"__name__": receiver.Tracker.__module__}
    for trial in trials:
        try:
            exec(mutant.source(), mutated)
            bench.fly(trial, attribute(receiver, "Tracker", mutated["Tracker"]))
        except (ArithmeticError, LookupError, ValueError, TypeError):
            return "crashes"
        outcomes = set(bench.outcomes(bench.findings(catalogue, trial)).values())
        if outcomes != {"pass"}:
            return "fails" if "fail" in outcomes else "is no longer shown"
    return "SURVIVES"


def main() -> None:
    catalogue, root = load_catalogue(), CODE_ROOT / "gbas_ref"
    mutants = [
        each for each in mutants_of(root / "airborne/tracking.py", root) if any(map(each.name.__contains__, CONCERNS))
    ]
    with tempfile.TemporaryDirectory() as folder:
        trials = [bench.written(catalogue, Path(folder), "GAEC C", name, "B-3.6.8.3.6") for name in TRIALS]
        for trial in trials:
            bench.fly(trial)
            if set(bench.outcomes(bench.findings(catalogue, trial)).values()) != {"pass"}:
                raise RuntimeError(f"the unchanged reference does not pass {trial.name}")
        for mutant in mutants:
            print(f"{fate(mutant, trials, catalogue)}: {mutant.name}", flush=True)


if __name__ == "__main__":
    main()

"""The mutants that only a trial can reach: a clock jump, or satellites that come and go.

    python -m benchmarks.mutation.in_trials [receiver | station]

A mutant is killed when it crashes, or costs a scenario its outcome.
"""

import contextlib
import importlib
import inspect
import io
import shutil
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from benchmarks.mutation.mutants import Mutant, mutants_of
from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.locations import CODE_ROOT
from conformance.core.yaml_file import load_yaml
from gbas_ref.airborne import receiver
from tests.faults import attribute
from tests.trials import bench, station_bench

# The lines to mutate hold one of these.
CONCERNS = ("jump", "MILLISECOND", "self.tracks", "lost_lock")
TRIALS = ("gast-c-tracking", "gast-c-messages", "gast-c-levels")
NEEDS_A_TRIAL = "breaks the standard, and needs a trial"
STATION_CLAUSES = ("--clause", "B-3.6.7.1.3", "--clause", "B-3.6.7.1.2.1.2.1.1")
STATION_TRIALS = ("changing-sky", "faulty-satellites")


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


def receiver_mutants() -> None:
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


def with_the_code_of(mutant: Mutant) -> Callable:
    """Each function keeps its identity, so every importer sees the change."""
    module = importlib.import_module(".".join(mutant.file.relative_to(CODE_ROOT).with_suffix("").parts))
    exec(mutant.source(), mutated := {"__name__": module.__name__})

    def swap(monkeypatch, own: Mapping, changed: Mapping) -> None:
        for name, each in own.items():
            if getattr(each, "__module__", None) == module.__name__ and name in changed:
                if inspect.isclass(each):
                    swap(monkeypatch, vars(each), vars(changed[name]))
                elif inspect.isfunction(each):
                    monkeypatch.setattr(each, "__code__", changed[name].__code__)

    return lambda monkeypatch: swap(monkeypatch, vars(module), mutated)


def station_outcomes(exported: Path, fault: Callable) -> dict[str, str]:
    shutil.rmtree(folder := exported.with_name("run"), ignore_errors=True)
    with contextlib.redirect_stdout(io.StringIO()):
        for name in STATION_TRIALS:
            station_bench.replay(station_bench.copy_of(exported, name, folder), fault)
    return {key: each["outcome"] for key, each in station_bench.cases_of(folder, *STATION_CLAUSES).items()}


def station_mutants() -> None:
    root, excused = CODE_ROOT / "gbas_ref", load_yaml(Path(__file__).with_name("excused.yaml")).data[NEEDS_A_TRIAL]
    files = sorted({each.partition(":")[0] for each in excused if each.startswith("ground/")})
    with tempfile.TemporaryDirectory() as folder:
        with contextlib.redirect_stdout(io.StringIO()):
            exported = station_bench.export(Path(folder, "trials"), "--class", "FAST D", *STATION_CLAUSES)
        if "fail" in (sound := station_outcomes(exported, lambda _: None)).values():
            raise RuntimeError("the unchanged reference fails a trial")
        for mutant in (each for file in files for each in mutants_of(root / file, root) if each.name in excused):
            try:
                outcomes = station_outcomes(exported, with_the_code_of(mutant))
                found = (
                    "fails"
                    if "fail" in outcomes.values()
                    else "SURVIVES"
                    if outcomes == sound
                    else "is no longer shown"
                )
            except (ArithmeticError, LookupError, ValueError, TypeError, AssertionError):
                found = "crashes"
            print(f"{found}: {mutant.name}", flush=True)


if __name__ == "__main__":
    for side in sys.argv[1:] or ("receiver", "station"):
        {"receiver": receiver_mutants, "station": station_mutants}[side]()

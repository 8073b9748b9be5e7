"""Each class's trials: the time on a bench, the time to write and to judge them, and who passes and fails them.

python -m benchmarks.trials [CLASS ...] [--faults]

The reference flies them as a program of its own. With --faults, each receiver's trial is also flown by a faulty one.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tabulate import tabulate

from conformance.catalogue.loading import load_catalogue
from conformance.core.scopes import CLASSES
from tests.faults.trials import FAULTY_RECEIVERS, fault_for
from tests.trials import bench

GBAS = [sys.executable, "-m", "conformance"]
COLUMNS = ("class", "trials", "bench, min", "export, s", "judge, s", "both / gbas run", "cases", "log alone")


def cpu_s(*command: object) -> float | None:
    """None where the command refuses."""
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    return None if os.waitstatus_to_exitcode(process.returncode) == 2 else usage.ru_utime + usage.ru_stime


def judged(folder: Path) -> tuple[float | None, str]:
    seconds = cpu_s(*GBAS, "run", "--trials", folder, "--out", folder / "results")
    cases = json.loads((folder / "results/results.json").read_text())["cases"].values()
    counts = Counter(each["outcome"] for each in cases if "trial" in each["name"] and "--iq" not in each["message"])
    return seconds, ", ".join(f"{count} {outcome}" for outcome, count in counts.most_common())


def survivors(trials: list[Path]) -> list[str]:
    """The trials that their faulty receivers do not fail. The fault-free ones come last, as others need their logs."""
    catalogue, found = load_catalogue(), []
    for trial in sorted(trials, key=lambda each: each.name.endswith("fault-free")):
        if (described := bench.manifest(trial))["kind"] == "receiver":
            bench.fly(trial, FAULTY_RECEIVERS[fault_for(described["plan"]["scenarios"])])
            controls = [each for each in trials if each.name.endswith("fault-free")]
            outcomes = bench.outcomes(bench.findings(catalogue, trial, *controls))
            found += [] if "fail" in outcomes.values() else [f"{trial.name} {outcomes}"]
    return found


def measured(class_name: str, folder: Path, baseline_s: float, faults: bool) -> list[object]:
    if (export_s := cpu_s(*GBAS, "export", "trials", folder, "--class", class_name)) is None:
        return [class_name, 0]
    trials = sorted(each.parent for each in folder.glob("*/trial.json"))
    minutes = sum(bench.manifest(each)["duration_s"] for each in trials) / 60
    cpu_s(sys.executable, "-m", "gbas_ref.replay", folder)
    judge_s, cases = judged(folder)
    own = list(folder.glob("*/measurements.rnx"))
    for path in own:
        path.rename(path.with_name("aside"))
    row = [class_name, len(trials), minutes, export_s, judge_s, (export_s + (judge_s or 0)) / baseline_s, cases]
    row.append(judged(folder)[1] if own else "")
    for path in own:
        path.with_name("aside").rename(path)
    if faults:
        print(f"{class_name}: not failed by a faulty receiver: {'; '.join(survivors(trials)) or 'none'}", flush=True)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("classes", nargs="*", default=[*CLASSES, "GAEC D/G1G2G3"], metavar="CLASS")
    parser.add_argument("--faults", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        baseline_s = cpu_s(*GBAS, "run", "--out", Path(scratch, "baseline")) or 0
    rows = []
    for class_name in options.classes:
        with tempfile.TemporaryDirectory() as scratch:
            rows.append(measured(class_name, Path(scratch), baseline_s, options.faults))
    print(tabulate(rows, COLUMNS, "github", floatfmt=".1f"))
    print(f"\nTimes are CPU time. The default `gbas run` took {baseline_s:.1f} s.")


if __name__ == "__main__":
    main()

"""Time and memory of a whole run, in process and through an adapter, and the start-up of the quick commands.

python benchmarks/suite_speed.py
"""

import os
import shlex
import subprocess
import sys
import tempfile
import time

from tabulate import tabulate

GBAS = [sys.executable, "-m", "conformance"]
REFERENCE_ADAPTER = shlex.join([sys.executable, "-m", "conformance.subjects.reference"])
REPEATS = 3


def measured(command: list[str]) -> tuple[float, float]:
    """The least wall time in seconds, and the peak memory in MB."""
    times_s, peak_kb = [], 0
    for _ in range(REPEATS):
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            sys.exit(f"{shlex.join(command)} failed")
        times_s.append(time.perf_counter() - started)
        peak_kb = max(peak_kb, usage.ru_maxrss)
    return min(times_s), peak_kb / 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        run = [*GBAS, "run", "--out", folder]
        groups = [
            {"gbas run": run, "gbas run --adapter (the reference)": [*run, "--adapter", REFERENCE_ADAPTER]},
            {
                "python -c pass": [sys.executable, "-c", "pass"],
                "gbas --help": [*GBAS, "--help"],
                "gbas show": [*GBAS, "show", "B-3.6.5.1"],
            },
        ]
        rows = []
        for group in groups:
            figures = {name: measured(command) for name, command in group.items()}
            baseline_s = next(iter(figures.values()))[0]
            rows += [(name, seconds, seconds / baseline_s, round(mb)) for name, (seconds, mb) in figures.items()]
    print(tabulate(rows, ("command", "seconds", "times its baseline", "MB"), "github", floatfmt=".2f"))


if __name__ == "__main__":
    main()

"""`gbas evaluate` on simulated files at 1 Hz, against RTKLIB's rnx2rtkp in DGPS mode on the same files.

    python benchmarks/evaluation.py [--hours 1 6 24]

RTKLIB has one reference receiver. Exits 1 if, with that one, an hour takes over twice its CPU time or six hours take
longer than it does; or if a day with four takes over 1 GB.
"""

import argparse
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tabulate import tabulate

MOST_TIMES_RTKLIB, MOST_MB = {1: 2.0, 6: 1.0}, 1000
RTKLIB, ONE, FOUR = "rnx2rtkp", "gbas evaluate, 1 reference", "gbas evaluate, 4 references"

SIMULATE = [sys.executable, str(Path(__file__).resolve().parents[1] / "examples/simulate_site.py")]
POSITIONS = ["4449028,784484,4487419", "4449011,784582,4487419", "4448958,784472,4487490", "4448941,784570,4487490"]
TRUTH = "4448854,785469,4487419"


def measured(command: list) -> tuple[float, float]:
    """CPU seconds and peak megabytes."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def commands(hours: float, folder: Path) -> dict[str, list]:
    subprocess.run([*SIMULATE, folder, "--hours", str(hours)], check=True)
    references, rover, navigation = sorted(folder.glob("reference-*")), folder / "rover.rnx", folder / "navigation.rnx"
    dgps = ["rnx2rtkp", "-p", "1", "-f", "1", "-m", "5", "-r", *POSITIONS[0].split(","), "-o", folder / "rtklib.pos"]
    air = ["--rover", rover, "--navigation", navigation, "--truth", TRUTH, "--out", folder / "out"]

    def ours(count: int) -> list:
        ground = ["--reference", *references[:count], "--reference-position", *POSITIONS[:count]]
        return [sys.executable, "-m", "conformance", "evaluate", *ground, *air]

    return {RTKLIB: [*dgps, rover, references[0], navigation], ONE: ours(1), FOUR: ours(4)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hours", type=float, nargs="+", default=[1, 6, 24])
    spans, rows, missed = parser.parse_args().hours, [], False
    if not shutil.which("rnx2rtkp"):
        sys.exit("rnx2rtkp is missing: install Debian's rtklib")
    for hours in spans:
        with tempfile.TemporaryDirectory() as folder:
            named = commands(hours, Path(folder))
            # A short run is the best of three.
            figures = {name: min(measured(each) for _ in range(3 if hours < 6 else 1)) for name, each in named.items()}
        ratios = {name: seconds / figures[RTKLIB][0] for name, (seconds, _) in figures.items()}
        rows += [(hours, name, seconds, ratios[name], mb) for name, (seconds, mb) in figures.items()]
        missed |= ratios[ONE] > MOST_TIMES_RTKLIB.get(hours, math.inf) or (hours <= 24 and figures[FOUR][1] > MOST_MB)
    print(tabulate(rows, ("hours", "command", "CPU s", "times rnx2rtkp", "MB"), "github", floatfmt=".2f"))
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

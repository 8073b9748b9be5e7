"""`gbas evaluate` on simulated files at 1 Hz, against RTKLIB's rnx2rtkp in DGPS mode on the same files.

    python benchmarks/evaluation.py [--hours 6]

Exits 1 if it takes over 3 times RTKLIB's CPU time or 1 GB, or grows faster than the files do.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tabulate import tabulate

MOST_TIMES_RTKLIB, MOST_MB, MOST_GROWTH = 3, 1000, 2.2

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


def runs(hours: float, folder: Path) -> list[tuple[float, str, float, float, float]]:
    subprocess.run([*SIMULATE, folder, "--hours", str(hours)], check=True)
    references, rover, navigation = sorted(folder.glob("reference-*")), folder / "rover.rnx", folder / "navigation.rnx"
    dgps = ["rnx2rtkp", "-p", "1", "-f", "1", "-m", "5", "-r", *POSITIONS[0].split(","), "-o", folder / "rtklib.pos"]
    figures = {"rnx2rtkp": measured([*dgps, rover, references[0], navigation])}
    for count in (1, 4):
        ground = ["--reference", *references[:count], "--reference-position", *POSITIONS[:count]]
        air = ["--rover", rover, "--navigation", navigation, "--truth", TRUTH, "--out", folder / "out"]
        figures[f"gbas evaluate, {count} reference"] = measured(
            [sys.executable, "-m", "conformance", "evaluate", *ground, *air]
        )
    return [(hours, name, seconds, seconds / figures["rnx2rtkp"][0], mb) for name, (seconds, mb) in figures.items()]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hours", type=float, default=6)
    hours = parser.parse_args().hours
    if not shutil.which("rnx2rtkp"):
        sys.exit("rnx2rtkp is missing: install Debian's rtklib")
    with tempfile.TemporaryDirectory() as folder:
        half, whole = runs(hours / 2, Path(folder)), runs(hours, Path(folder))
    print(tabulate(half + whole, ("hours", "command", "CPU s", "times rnx2rtkp", "MB"), "github", floatfmt=".2f"))
    ours = list(zip(half, whole, strict=True))[1:]
    growth = max(long[column] / short[column] for short, long in ours for column in (2, 4))
    print(f"Twice the data takes at most {growth:.2f} times the time or memory.")
    return int(growth > MOST_GROWTH or any(long[3] > MOST_TIMES_RTKLIB or long[4] > MOST_MB for _, long in ours))


if __name__ == "__main__":
    sys.exit(main())

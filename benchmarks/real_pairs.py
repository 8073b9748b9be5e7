"""`gbas evaluate` beside RTKLIB's rnx2rtkp in L1 DGPS mode, with the same files, constellations and 5° mask.

    python -m benchmarks.real_pairs DIR

DIR has a folder for each pair of tests/evaluation/real_pairs.py. Exits 1 if an epoch misleads, or RTKLIB is better.
"""

import argparse
import gzip
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from tabulate import tabulate

from gbas_ref.analysis.evaluation.performance import percentile_m
from gbas_ref.gnss.positions import east_north_up_m
from tests.evaluation.real_pairs import PAIRS, Pair

# Debian's rnx2rtkp does not honour -sys, so the constellations are chosen in an options file.
NAVIGATION_SYSTEMS = {"GPS": 1, "GPS,GLONASS": 5}


def ours(pair: Pair, folder: Path, systems: str, scratch: Path) -> dict:
    command = [sys.executable, "-m", "conformance", "evaluate", *pair.arguments(folder), "--systems", systems]
    if subprocess.run([*command, "--out", scratch / "out"], stdout=subprocess.DEVNULL).returncode > 1:
        sys.exit(2)
    return json.loads((scratch / "out/summary.json").read_text("utf-8"))


def rtklib(pair: Pair, folder: Path, systems: str, scratch: Path) -> tuple[int, float, float]:
    """The number of DGPS solutions, and their horizontal and vertical 95% errors."""
    files = [scratch / name.removesuffix(".gz") for name in (pair.rover, pair.reference, pair.navigation)]
    for name, plain in zip((pair.rover, pair.reference, pair.navigation), files, strict=True):
        content = (folder / name).read_bytes()
        plain.write_bytes(gzip.decompress(content) if name.endswith(".gz") else content)
    (scratch / "options").write_text(f"pos1-navsys={NAVIGATION_SYSTEMS[systems]}\n")
    dgps = ["-k", scratch / "options", "-p", "1", "-f", "1", "-m", "5", "-e", "-r", *pair.position.split(",")]
    solutions = subprocess.run(["rnx2rtkp", *dgps, *files], capture_output=True, text=True, check=True).stdout
    position_m = np.loadtxt(solutions.splitlines(), comments="%", usecols=(2, 3, 4))
    east_m, north_m, up_m = east_north_up_m(position_m, np.array(pair.truth.split(","), float))
    return len(up_m), percentile_m(np.hypot(east_m, north_m), 95), percentile_m(np.abs(up_m), 95)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    folder, rows, missed = parser.parse_args().folder, [], False
    if not shutil.which("rnx2rtkp"):
        sys.exit("rnx2rtkp is missing: install Debian's rtklib")
    for name, pair in PAIRS.items():
        for systems in pair.rtklib_m:
            with tempfile.TemporaryDirectory() as scratch:
                summary, theirs = (run(pair, folder / name, systems, Path(scratch)) for run in (ours, rtklib))
            own = [summary[key] for key in ("compared_epochs", "hpe95_m", "vpe95_m", "misleading_epochs")]
            rows.append((name, systems, *own, *theirs))
            missed |= own[3] > 0 or own[0] < theirs[0] or own[1] > theirs[1] or own[2] > theirs[2]
    headings = ("pair", "systems", "epochs", "HPE 95%", "VPE 95%", "misleading", "RTKLIB's epochs", "HPE", "VPE")
    print(tabulate(rows, headings, "github", floatfmt=".2f"))
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

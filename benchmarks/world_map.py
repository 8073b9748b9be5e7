"""A map of the world with the D 7.5.13.1 study, against single studies of its sites.

    python benchmarks/world_map.py [--step DEGREES]

Exits 1 if a result differs, a site costs more than a single study, a core idles, memory grows with the grid, or the
progress bar is missing. It needs a quiet machine, and a system with pseudo-terminals.
"""

import argparse
import csv
import os
import pty
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.maps import Grid, usable_cores
from gbas_ref.analysis.study import Runway, Study

SAMPLED_SITES = 60
SMALL_STEP_DEG = 60
LEAST_BUSY = 0.85
MOST_GROWTH = 1.2


class Run(NamedTuple):
    """`peak_mb` is that of the largest process."""

    cpu_s: float
    wall_s: float
    peak_mb: float
    terminal: str


def gbas_availability(*arguments):
    """With its standard error on a terminal, where the progress bar is drawn."""
    screen, terminal = pty.openpty()
    start = time.perf_counter()
    command = [sys.executable, "-m", "conformance", "availability", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = bytearray()
    try:
        while chunk := os.read(screen, 65536):
            shown += chunk
    except OSError:
        pass  # Linux ends a closed terminal with an error.
    os.close(screen)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(shown.decode(errors="replace")[-2000:])
    peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Run(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, peak_mb, shown.decode(errors="replace"))


def mapped(folder, step_deg):
    (folder / "map.yaml").write_text(f"grid: {{step_deg: {step_deg}}}")
    run = gbas_availability(folder / "map.yaml", "--out", folder / "map")
    rows = csv.DictReader((folder / "map/sites.csv").read_text("utf-8-sig").splitlines())
    return run, [float(row["Availability"]) for row in rows]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--step", type=float, default=5, metavar="DEGREES")
    grid = Grid(step_deg=parser.parse_args().step)
    with tempfile.TemporaryDirectory() as name:
        single = gbas_availability("--latitude", 45, "--longitude", 10, "--json")
        small, few = mapped(Path(name), SMALL_STEP_DEG)
        world, availabilities = mapped(Path(name), grid.step_deg)

    sample, alone_s, differing = list(zip(grid.sites(), availabilities, strict=True)), [], 0
    for site, on_the_map in sample[:: max(1, grid.size // SAMPLED_SITES)]:
        start = time.process_time()
        differing += abs(estimate(Study(), Runway(site=site)).availability - on_the_map) > 1e-12
        alone_s.append(time.process_time() - start)
    site_s, cores, growth = world.cpu_s / grid.size, usable_cores(), world.peak_mb / small.peak_mb
    busy = world.cpu_s / world.wall_s
    counts = set(re.findall(rf"(\d+)/{grid.size}", world.terminal))

    print(f"{grid.size} sites in {world.wall_s:.1f} s, with {world.cpu_s:.1f} s of CPU: {busy:.2f} of {cores} cores")
    print(f"A site takes {site_s:.3f} s of CPU, start-up and report included")
    print(f"That is {site_s / single.cpu_s:.2f} times a single study by the command ({single.cpu_s:.2f} s),")
    print(f"and {site_s / fmean(alone_s):.2f} times its calculation alone ({fmean(alone_s):.3f} s)")
    print(f"{differing} of {len(alone_s)} sampled sites differ from their single study")
    print(f"The largest process peaks at {world.peak_mb:.0f} MB, {growth:.2f} times that for {len(few)} sites")
    print(f"The progress bar showed {len(counts)} different counts")
    met = not differing and site_s <= single.cpu_s and busy >= LEAST_BUSY * cores and growth <= MOST_GROWTH
    return int(not met or len(counts) < 3)


if __name__ == "__main__":
    sys.exit(main())

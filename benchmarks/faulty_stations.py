"""Each trial of a Type 1 or Type 101 station, with its faulty station. The tests run only one of each.

python -m benchmarks.faulty_stations [KIND ...]
"""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

from tests.trials.station_bench import CLASSES, EVERY_SOURCE, export, not_failed


def main() -> int:
    status = 0
    for kind in sys.argv[1:] or ("type-1", "type-101"):
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
            exported = export(Path(folder, "trials"), *CLASSES[kind], *EVERY_SOURCE)
            count, missed = len(list(exported.iterdir())), not_failed(exported, kind, Path(folder, "faulty"))
        print(f"{kind}: {count} trials, and the cases that should fail but do not: {missed or 'none'}", flush=True)
        status |= bool(missed)
    return status


if __name__ == "__main__":
    sys.exit(main())

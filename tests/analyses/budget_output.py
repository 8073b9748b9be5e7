"""Reading what the `budget` fixture wrote."""

import csv
from pathlib import Path

from tests.support import judge, verdicts


def verdict(clause, *options):
    class_name = "GAEC D" if clause == "D-7.5.12.2" else "FAST D"
    return verdicts(judge("--evidence", "out/evidence.yaml", "--class", class_name, "--clause", clause, *options))[
        clause
    ]


def table(name):
    return list(csv.DictReader(Path(f"out/{name}.csv").read_text("utf-8-sig").splitlines()))

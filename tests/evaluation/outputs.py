"""What `gbas evaluate` wrote."""

import csv
from pathlib import Path

import yaml


def evidence(folder="out"):
    return yaml.safe_load(Path(folder, "evidence.yaml").read_text("utf-8"))


def claims(folder="out"):
    return {each["part"]: each for each in evidence(folder)["claims"]}


def table(name, folder="out"):
    return list(csv.DictReader(Path(folder, f"{name}.csv").read_text("utf-8").splitlines()))


def epochs(folder="out"):
    return table("epochs", folder)

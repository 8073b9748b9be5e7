"""A station maker's round, in this process, and what a recorder may do to it."""

import json
import shutil
from datetime import datetime, timedelta

import pytest

from conformance.cli.main import main
from gbas_ref.replay import __main__ as program
from tests.faults.station_trials import BY_KIND
from tests.support import judge

CLASSES = {
    "fast-d": ("--class", "FAST D"),
    "type-1": ("--class", "FAST C"),
    "type-101": ("--class", "FAST A", "--condition", "type-1=no", "--condition", "type-101=yes"),
}
EVERY_SOURCE = ("--condition", "glonass=yes", "--condition", "sbas=yes")


def export(folder, *options):
    assert main(["export", "trials", str(folder), "--settling", "10", "--recovery", "5", *options]) == 0
    return folder


def cases_of(folder, *options, kind="fast-d"):
    cases = judge("--trials", str(folder), *options)["cases"]
    return {
        key.replace("/trial/", "/").removesuffix(f"-{kind}"): each for key, each in cases.items() if "/trial/" in key
    }


def selecting(case, kind="fast-d"):
    clause, _, name = case.partition("/")
    return "--clause", clause, "--case", f"trial/{name}-{kind}"


def one_case(folder, case, *options):
    return cases_of(folder, *selecting(case), *options)[case]


def copy_of(trials, name, tmp_path, kind="fast-d"):
    return shutil.copytree(trials / f"{kind}-{name}", tmp_path / name)


def edit(trial, change, name="recording.csv"):
    """`change(time_s, rest)` gives a row's new time and its other cells, or nothing to drop it."""
    start = datetime.fromisoformat(json.loads((trial / "trial.json").read_text())["start"])
    header, *rows = (trial / name).read_text().splitlines()
    cells = (row.split(",", 1) for row in rows)
    kept = filter(None, (change((datetime.fromisoformat(time) - start).total_seconds(), rest) for time, rest in cells))
    rows = [f"{(start + timedelta(seconds=time_s)).isoformat()},{rest}" for time_s, rest in kept]
    (trial / name).write_text("\n".join([header, *rows]))


def replay(trial, fault):
    with pytest.MonkeyPatch.context() as monkeypatch:
        fault(monkeypatch)
        if trial.name.startswith(("crowded-sky", "corrections-with")):
            # Their cases need none of the first seven minutes' broadcast, which takes long to encode.
            monkeypatch.setattr("gbas_ref.replay.station._BROADCAST_LEAD_S", -430)
        assert program.main([str(trial)]) == 0
    return trial


def not_failed(exported, kind, folder):
    """The cases that the faulty station of each exported trial should fail, and does not."""
    wanted = []
    for name in sorted(each.name.removeprefix(f"{kind}-") for each in exported.iterdir()):
        fault, cases = BY_KIND[kind][name]
        replay(copy_of(exported, name, folder, kind), fault)
        wanted += cases
    found = cases_of(folder, *(option for each in wanted for option in selecting(each, kind)), kind=kind)
    return {each: found[each]["message"] for each in wanted if found[each]["outcome"] != "fail"}

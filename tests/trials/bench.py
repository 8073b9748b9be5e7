"""A maker's round, in this process: export, fly the reference, and judge."""

import json

import pytest

from conformance.catalogue.targets import parse_target
from conformance.cli.main import main
from conformance.running.run import Run
from conformance.subjects.reference import airborne as adapter
from conformance.subjects.trial_logs.folders import Trials
from conformance.suite.receiver_trials.cases import finding_in_trials, trial_cases
from conformance.suite.trials.kinds import receiver as receiver_kind
from conformance.suite.trials.trial import Bench
from conformance.suite.trials.writing import write_trial
from gbas_ref.airborne.broadcast import verified_message
from gbas_ref.replay import receiver


def export(folder, class_name, *options):
    assert main(["export", "trials", str(folder), "--class", class_name, *options]) == 0
    return folder


def trial_named(catalogue, class_name, name, *clauses, **bench):
    """With only the scenarios of those clauses, if any are named."""
    run = Run(catalogue, [parse_target(class_name)], [], frozenset(clauses) or None)
    return next(each for each in receiver_kind.trials(run, run.targets[0], Bench(**bench)) if each.name == name)


def written(catalogue, folder, class_name, name, *clauses, iq=False, **bench):
    return write_trial(
        trial_named(catalogue, class_name, name, *clauses, **bench), folder, parse_target(class_name), iq
    )


def manifest(trial):
    return json.loads((trial / "trial.json").read_text())


def fly(trial, fault=None):
    """Writes the log and the measurements. The faults of the exact scenarios change the adapter's settings."""
    with pytest.MonkeyPatch.context() as monkeypatch:
        if fault:
            verified_message.cache_clear()
            fault(monkeypatch)
            monkeypatch.setattr(receiver, "SETTINGS", adapter.SETTINGS)
        files = receiver.replay(trial, manifest(trial))
    verified_message.cache_clear()
    for name, text in files.items():
        (trial / name).write_text(text)


def findings(catalogue, trial, *others, **stated):
    """Of each scenario in that one trial, by name, without pytest around them. `others` are the controls."""
    trials, described = Trials(trial, **stated), manifest(trial)
    trials.folders += [each for other in others if other != trial for each in Trials(other).folders]
    run, plan = Run(catalogue, [parse_target(described["class"], described["conditions"])], [trials]), described["plan"]
    return {
        case.scenario.name: finding_in_trials(case, run)
        for clause in described["clauses"]
        for case in trial_cases(catalogue[clause], run)
        if (case.itinerary.setup.name, case.itinerary.site) == (plan["setup"], plan["site"])
        and case.scenario.name in plan["scenarios"]
    }


def outcomes(found):
    return {name: str(each.outcome) for name, each in found.items()}

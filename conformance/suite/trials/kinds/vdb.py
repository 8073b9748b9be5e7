"""Loops of I/Q samples for a VDB receiver."""

from conformance.core.scopes import AIRBORNE, Target
from conformance.running.run import Run
from conformance.suite.trials.trial import Bench, Trial
from conformance.suite.vdb_trials.conditions import CONTROL, conditions, required_types
from conformance.suite.vdb_trials.trial import VdbTrial

IS_ONLY_IQ = True


def trials(run: Run, target: Target, bench: Bench) -> list[Trial]:
    """The undisturbed one comes with any other, to show that the bench works."""
    if not AIRBORNE.covers(target):
        return []
    wanted = {record.id for record in run.catalogue if run.selects(record.id) and record.parts_for(target)}
    found = conditions(run.catalogue, required_types(run.catalogue, target))
    names = [name for name, each in found.items() if wanted.intersection(each.clauses)]
    return [VdbTrial(run.catalogue, found[name], bench) for name in dict.fromkeys([CONTROL, *names]) if names]

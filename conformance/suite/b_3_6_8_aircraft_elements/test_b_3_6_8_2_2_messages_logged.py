"""B-3.6.8.2.2: the messages that a VDB receiver logs, against those that a signal generator played."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, undecided
from conformance.core.scopes import AIRBORNE, when
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.trial_logs.folders import TrialFolder, Trials
from conformance.subjects.trial_logs.message_log import read_message_log
from conformance.suite.trials.trial import Bench
from conformance.suite.vdb_trials.conditions import CONTROL, SLOT_DECODING, conditions, required_types
from conformance.suite.vdb_trials.judge import LoggedLoop, worst
from conformance.suite.vdb_trials.trial import KIND, VdbTrial


@dataclass(frozen=True, kw_only=True)
class LoopCase(Case):
    trial: str
    types: Sequence[int]


def loop_cases(record: Record, run: Run) -> Iterator[LoopCase]:
    """Classes that count the same types of message share a case."""
    classes: dict[tuple[str, tuple[int, ...]], set[str]] = {}
    for target in filter(AIRBORNE.covers, run.targets) if run.source(Trials) else ():
        for each in conditions(run.catalogue, required_types(run.catalogue, target)).values():
            if record.id in each.clauses:
                types = each.types if record.id == SLOT_DECODING else each.types[:1]
                classes.setdefault((each.name, tuple(types)), set()).add(target.name)
    for (trial, counted), names in classes.items():
        name = f"trial/{trial}/type-{'-'.join(map(str, counted))}"
        yield LoopCase(
            name=name, scope=when(f"type-{counted[0]}"), only_for=frozenset(names), trial=trial, types=counted
        )


@clause("B-3.6.8.2.2.2", "B-3.6.8.2.2.3", "B-3.6.8.2.2.4", "B-3.6.8.2.2.4.1", "B-3.6.8.2.2.5.1", cases=loop_cases)
@clause("B-3.6.8.2.2.5.2", "B-3.6.8.2.2.6.1", "B-3.6.8.2.2.6.2", "B-3.6.8.2.2.6.3", "B-3.6.8.2.2.7", cases=loop_cases)
def test_messages_logged(record: Record, case: LoopCase, run: Run) -> Finding:
    folders = [each for each in _folders(case.trial, run) if set(case.types) <= set(_types(each))]
    if not folders:
        return undecided(f"it needs the trial {case.trial}, which `gbas export trials --iq` writes")
    if not any(each.returned() for each in folders):
        return undecided(f"the trial {folders[0].name} has no {VdbTrial.returns[0]}")
    if not (logs := _logs(folders, run)):
        return undecided(f"the trial {folders[0].name} has changed since its export; export and play it again")
    control = next(iter(_logs(_folders(CONTROL, run), run)), None)
    return worst(each.finding(case.types, control) for each in logs)


def _folders(name: str, run: Run) -> list[TrialFolder]:
    trials = run.source(Trials)
    return [each for each in (trials.of_kind(KIND) if trials else ()) if each.manifest["plan"].get("condition") == name]


def _types(folder: TrialFolder) -> list[int]:
    named = folder.manifest["plan"].get("types")
    return [kind for kind in (1, 101, 11, 2, 4) if isinstance(named, list) and str(kind) in named]


def _logs(folders: Sequence[TrialFolder], run: Run) -> list[LoggedLoop]:
    found = (run.shared((LoggedLoop, each), lambda: _read(each, run)) for each in folders)  # noqa: B023
    return [each for each in found if each]


def _read(folder: TrialFolder, run: Run) -> LoggedLoop | None:
    """None where there is no log, or the trial cannot be built again as it was."""
    trials, path, types = run.source(Trials), folder.returned(), _types(folder)
    if not (trials and path and types[:1] in ([1], [101])):
        return None
    condition = conditions(run.catalogue, types).get(folder.manifest["plan"]["condition"])
    if not (condition and (trial := VdbTrial(run.catalogue, condition, Bench.of(folder))).is_that_of(folder)):
        return None
    log = read_message_log(path)
    log.refuse_if_foreign(trial.gbas_ids, trials)
    return LoggedLoop(trial, log)

"""How many clauses each faulty subject of tests/faults fails, when the whole suite judges it.

    python -m benchmarks.blame [GROUP ...] [--containing TEXT] [--sample N] [--verbose]

A clause that only follows others is a roll-up, and is not counted. The exit status is 1 if a fault does not fail the
clauses that it breaks, or if the median is above two.
"""

import argparse
import multiprocessing
import random
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import pytest
from tabulate import tabulate

from conformance.catalogue.loading import load_catalogue
from conformance.core.discovery import modules_of
from conformance.running.execution import plan_suite
from conformance.running.options import open_run, parse_run_options
from conformance.running.plan import PlannedCase
from conformance.running.plugin import finding_of
from conformance.running.results import BAD, Results, clause_results
from conformance.running.run import Run
from conformance.running.verdicts import build_results
from conformance.subjects.reference import Reference, reference_handlers
from conformance.suite.receiver_scenarios.scenarios import all_scenarios
from conformance.suite.receiver_scenarios.station import Station
from conformance.suite.receiver_scenarios.world import World
from gbas_ref.airborne.broadcast import verified_message
from tests.faults import Fault
from tests.faults.airborne import RECEIVER_FAULTS
from tests.faults.evidence import FAULTY_EVIDENCE
from tests.faults.recordings import STEPS
from tests.faults.signals import FAULTY_SIGNALS
from tests.iq.support import judged
from tests.support import ROOT, judge

_TARGET_MEDIAN = 2
_CLASS_OF_SETUP = {"gast-a": "GAEC A", "gast-b": "GAEC B", "gast-d": "GAEC D"}
# A faulty codec is judged as a codec, and not through a station or a receiver that is built on it.
_NOT_OFFERED = dict.fromkeys(("messages", "bursts"), ("ground_station", "airborne_scenario"))


class Subject(NamedTuple):
    group: str
    name: str
    broken: set[str]
    failed: Callable[[], set[str]]


def subjects() -> Iterator[Subject]:
    for module in modules_of("tests.faults"):
        group = module.__name__.rpartition(".")[2]
        for fault in getattr(module, "FAULTS", ()):
            yield Subject(group, fault.name, set(fault.clauses.split()), partial(_of_implementation, fault, group))
    catalogue = load_catalogue()
    scenarios = {each.name: each for each in all_scenarios(catalogue)}
    for name, cases, apply in RECEIVER_FAULTS:
        setup, _, scenario = cases.split()[0].partition("/")
        clause_id = scenarios[scenario].clauses[0].partition("/")[0]
        fault = Fault(name, _CLASS_OF_SETUP.get(setup[:6], "GAEC C"), clause_id, apply, only="airborne_scenario")
        yield Subject("airborne", name, {clause_id}, partial(_of_implementation, fault, "airborne"))
    for step in STEPS:
        broken = {part.partition("/")[0] for part in step.parts.split()}
        yield Subject("recordings", step.name, broken, partial(_of_recording, step, catalogue))
    for name, (clause_id, broadcast) in FAULTY_SIGNALS.items():
        yield Subject("signals", name, {clause_id}, partial(_of_signal, broadcast))
    for clause_id in dict.fromkeys(each[0] for each in FAULTY_EVIDENCE):
        changes = [each[1:] for each in FAULTY_EVIDENCE if each[0] == clause_id]
        yield Subject("evidence", clause_id, {clause_id}, partial(_of_evidence, changes))


def _failed_in(results: Results) -> set[str]:
    return {
        clause_id
        for _, clause_id, result in clause_results(results)
        if any(outcome in BAD for outcome in result.get("cases", {}).values())
    }


def _judged(run: Run, cases: list[PlannedCase]) -> Results:
    for planned in cases:
        module, _, name = planned.test.partition(":")
        planned.finding = finding_of(getattr(sys.modules[module], name), planned, run)
    return build_results(run, cases)


@cache
def _planned(class_name: str, operations: tuple[str, ...]) -> tuple[Run, list[PlannedCase]]:
    """A first run on the sound reference builds the scenarios' broadcasts, so that no fault can change them."""
    with open_run(parse_run_options([f"--class={class_name}"]), [_offering(operations)]) as run:
        cases = plan_suite(run)
    if failed := _failed_in(_judged(run, cases)):
        raise RuntimeError(f"the unchanged reference fails {min(failed)}")
    for key, value in list(run._shared.items()):
        if not isinstance(value[0] if isinstance(value, tuple) and value else value, World | Station):
            del run._shared[key]
    verified_message.cache_clear()
    return run, cases


def _offering(operations: tuple[str, ...]) -> Reference:
    return Reference({name: handler for name, handler in reference_handlers().items() if name in operations})


def _of_implementation(fault: Fault, group: str) -> set[str]:
    every = [name for name in reference_handlers() if name not in _NOT_OFFERED.get(group, ())]
    operations = tuple(fault.only.split() or every)
    run, cases = _planned(fault.class_name, operations)
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def in_a_copy_of_this_process() -> None:
        fault.apply(pytest.MonkeyPatch())
        run.sources = [_offering(operations)]
        sender.send(_failed_in(_judged(run, [replace(each) for each in cases])))

    child = multiprocessing.get_context("fork").Process(target=in_a_copy_of_this_process)
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        return set()
    finally:
        child.join()


def _of_recording(step, catalogue) -> set[str]:
    """What the recording fails without the fault, such as a recommendation, is not the fault's doing."""
    broken, kept = (
        {key for key, finding in step.make(value).findings(catalogue).items() if finding.outcome in BAD}
        for value in (step.broken, step.kept)
    )
    return {clause_id for clause_id, _ in broken - kept}


def _of_signal(broadcast) -> set[str]:
    with tempfile.TemporaryDirectory() as folder:
        return _failed_in(judged(broadcast.save(Path(folder)), "--iq-clock-ppm=0", "--iq-noise-floor-dbfs=-200"))


def _of_evidence(changes: list[tuple[str, Callable[[str], str]]]) -> set[str]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(ROOT / "examples/evidence", Path(scratch) / "evidence")
        for file, change in changes:
            path = folder / file
            path.write_text(change(path.read_text(encoding="utf-8") if path.exists() else ""), encoding="utf-8")
        return _failed_in(judge(*(f"--evidence={folder / each}.yaml" for each in ("station", "receiver"))))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help="a module of tests/faults, such as messages")
    parser.add_argument("--containing", action="append", help="only faults whose name holds this text")
    parser.add_argument("--sample", type=int, metavar="N", help="only a seeded sample of N faults")
    parser.add_argument("--verbose", action="store_true", help="print the clauses that each fault fails")
    options = parser.parse_args()
    judged_by_group: dict[str, list[tuple[int, bool]]] = {}
    chosen = [
        each
        for each in subjects()
        if each.group in (options.groups or [each.group])
        and any(text in each.name for text in options.containing or [""])
    ]
    if options.sample is not None and options.sample < len(chosen):
        print(f"A seeded sample of {options.sample} of {len(chosen)} faults", flush=True)
        chosen = [chosen[index] for index in sorted(random.Random(0).sample(range(len(chosen)), options.sample))]
    for subject in chosen:
        failed = subject.failed()
        missed = subject.broken - failed
        judged_by_group.setdefault(subject.group, []).append((len(failed), not missed))
        if missed or options.verbose:
            lacking = f"; not {' '.join(sorted(missed))}" if missed else ""
            print(f"{subject.group}: {subject.name}: {' '.join(sorted(failed))}{lacking}", flush=True)
    if not judged_by_group:
        parser.error("no fault is in these groups and has such a name")
    judged_by_group["all"] = [each for group in judged_by_group.values() for each in group]
    rows = []
    for group, found in judged_by_group.items():
        counts = [count for count, _ in found]
        rows.append([group, len(found), sum(right for _, right in found), statistics.median(counts), max(counts)])
    print(tabulate(rows, ["", "Faults", "Fail the right clauses", "Median clauses failed", "Most"], tablefmt="github"))
    return int(rows[-1][1] != rows[-1][2] or rows[-1][3] > _TARGET_MEDIAN)


if __name__ == "__main__":
    sys.exit(main())

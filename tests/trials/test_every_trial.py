"""A whole class, from export to verdict. benchmarks/trials.py does the same for the other classes."""

import shutil
import subprocess
import sys

import pytest

from conformance.catalogue.targets import parse_target
from conformance.core.scopes import AIRBORNE_CLASSES
from conformance.running.run import Run
from conformance.suite.receiver_trials.itineraries import CONTROL, SAMPLE, itineraries
from conformance.suite.trials.kinds import receiver, vdb
from conformance.suite.trials.trial import Bench
from conformance.suite.trials.writing import write_trial
from tests.faults.trials import FAULTY_RECEIVERS, fault_for
from tests.support import judge, verdicts
from tests.trials.bench import findings, fly, manifest, outcomes

GAEC_D = parse_target("GAEC D", {"positioning": False})
EVERY_CLASS = [*AIRBORNE_CLASSES, *(f"{each}/G1G2G3" for each in AIRBORNE_CLASSES)]
NOT_BY_TRIALS = {"B-3.6.8.3.1.2.1": "partial", "B-3.6.8.3.2.1": "not-tested"}


def trials_of(catalogue, target, **bench):
    return list(receiver.trials(Run(catalogue, [target], []), target, Bench(**bench)))


@pytest.fixture(scope="module")
def gaec_d(tmp_path_factory, catalogue):
    folder = tmp_path_factory.mktemp("gaec-d")
    for trial in trials_of(catalogue, GAEC_D, noise_m=0.3):
        write_trial(trial, folder, GAEC_D)
    subprocess.run([sys.executable, "-m", "gbas_ref.replay", folder], check=True, capture_output=True)
    return folder


def test_the_reference_passes_every_trial_from_the_files_alone(gaec_d, catalogue):
    results = judge("--trials", gaec_d, "--clause=B-3.6.8.3", "--clause=D-7")
    cases = {name: each for name, each in results["cases"].items() if each["name"].startswith("trial/gast")}
    assert len(cases) > 80
    assert {name: each["message"] for name, each in cases.items() if each["outcome"] != "pass"} == {}
    found = {record.id: verdicts(results)[record.id] for record in catalogue.within("B-3.6.8.3")}
    assert {clause: each for clause, each in found.items() if each not in ("pass", "not-applicable")} == NOT_BY_TRIALS


def test_a_faulty_receiver_fails_each_trial(gaec_d, catalogue, tmp_path):
    """Of the trials that share a faulty receiver, one is flown."""
    trials = {fault_for(manifest(each)["plan"]["scenarios"]): each for each in sorted(gaec_d.iterdir())}
    controls, unfailed = list(gaec_d.glob(f"*-{CONTROL}")), {}
    for fault, trial in trials.items():
        fly(copy := shutil.copytree(trial, tmp_path / trial.name), FAULTY_RECEIVERS[fault])
        found = outcomes(findings(catalogue, copy, *(each for each in controls if each != trial)))
        unfailed |= {} if "fail" in found.values() else {trial.name: (fault, found)}
    assert len(trials) > 15
    assert unfailed == {}


@pytest.mark.parametrize("class_name", EVERY_CLASS)
def test_a_class_takes_under_four_hours_and_each_trial_names_a_faulty_receiver(class_name, catalogue):
    trials = trials_of(catalogue, parse_target(class_name))
    with_iq = [*trials, *vdb.trials(Run(catalogue, [target := parse_target(class_name)], []), target, Bench())]
    assert sum(each.duration_s for each in with_iq) < 4 * 3600
    assert len({each.name for each in trials}) == len(trials)
    assert {fault_for(each.plan["scenarios"]) for each in trials} <= FAULTY_RECEIVERS.keys()


def test_a_receiver_without_type_4_is_never_sent_to_a_broadcast_channel(catalogue):
    trials = trials_of(catalogue, parse_target("GAEC A", {"type-4": False, "positioning": False}))
    assert min(each.set_up()["channel"] for each in trials) >= 40_000


def test_every_scenario_that_the_chains_name_is_flown_by_some_class(catalogue):
    sample = catalogue.samples[SAMPLE]
    chained = [(*each.get("holding", ()), *each.get("approach", ())) for each in sample["chains"].values()]
    targets = [*map(parse_target, AIRBORNE_CLASSES), parse_target("GAEC A", {"type-1": False})]
    planned = [each for target in targets for each in itineraries(catalogue, target, lambda _: True)]
    assert {*sample["alone"]}.union(*chained) == {leg.scenario.name for each in planned for leg in each.legs} - {
        CONTROL
    }


@pytest.mark.parametrize("settling_s", [0, 900])
def test_faults_come_well_before_the_approach_or_well_inside_it(settling_s, catalogue):
    for trial in trials_of(catalogue, GAEC_D, settling_s=settling_s):
        path = trial.world.path
        for (scenario, distance_m), episode in zip(trial.itinerary.legs, trial.timeline.episodes, strict=True):
            start_s = episode.zero_s + min([0, *(event.from_s for event in episode.scenario.broadcast)])
            at_start_m, at_zero_m = (path.threshold_m - path.position_m([max(start_s, 0), episode.zero_s])) @ path.axes[
                0
            ]
            needs_both = scenario.final_stages_from_s is not None
            if needs_both or distance_m is None:
                assert at_start_m > 19_900, (trial.name, scenario.name)
            if distance_m and (needs_both or "final_stages_from_s" in trial.world.data["places"][scenario.place]):
                assert at_zero_m < 5_100, (trial.name, scenario.name)
            assert episode.zero_s >= settling_s or scenario.cold_start or scenario.name == CONTROL

"""A station's trials: the reference passes them from the files alone, and a faulty station fails each."""

import json
import random
import re
import shutil
from datetime import datetime, timedelta

import pytest

from conformance.running.run import Run
from conformance.subjects.trial_logs.folders import Trials
from conformance.suite.station_scenarios.service import control
from conformance.suite.station_trials.itineraries import holding, itineraries
from conformance.suite.station_trials.recorded import recorded_trial
from gbas_ref.ground import monitors
from gbas_ref.ground.settings import Thresholds
from gbas_ref.replay import __main__ as program
from gbas_ref.vdb.blocks import split_blocks
from tests.faults import attribute
from tests.faults.station_trials import BY_KIND, configured
from tests.trials.bench import manifest
from tests.trials.station_bench import (
    CLASSES,
    EVERY_SOURCE,
    cases_of,
    copy_of,
    edit,
    export,
    not_failed,
    one_case,
    replay,
    selecting,
)

PRC, STEP = "B-3.6.7.2.2.3/prc-open-sky", "B-3.6.7.1.2.1.2.1.1/step"
MISMATCH, SLOT, POWER = "B-3.6.7.3.1.1/broadcast-mismatch", "B-3.6.7.3.1.2/out-of-slot", "B-3.6.7.3.1.3/excess-power"
CONTINUITY = "B-3.6.7.1.3.1/changing-sky"
# When each of the transmitter's faults begins
FAULT_S = 30
# These clauses have a risk figure.
NEVER_PASSED = (
    "B-3.6.7.1.2.1.1.3",
    "B-3.6.7.1.3",
    "B-3.6.7.3.1.2",
    "B-3.6.7.3.1.3",
    "B-3.6.7.3.3.2",
    "B-3.6.7.3.3.3",
    "B-3.6.7.3.4",
)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    return export(tmp_path_factory.mktemp("station") / "trials", *CLASSES["fast-d"], *EVERY_SOURCE)


@pytest.fixture(scope="module")
def sound(exported):
    folder = shutil.copytree(exported, exported.with_name("sound"))
    assert program.main([str(folder)]) == 0
    return folder


def test_the_reference_passes_all_that_a_test_can_show(sound):
    cases = cases_of(sound, *(f"--clause=B-3.6.{each}" for each in ("4.2.2", "4.2.4", "4.11.2", "7")))
    short = {key: each for key, each in cases.items() if each["outcome"] != "pass"}
    assert short.pop("B-3.6.7.4.1.3/broadcast-mismatch")["outcome"] == "not-tested"
    risks = {key for key in cases if key.startswith(NEVER_PASSED)}
    assert risks <= short.keys() and len(cases) > 120
    for key, each in short.items():
        reasons = ("cannot show a probability", "needs an analysis") if key in risks else ("do not cover GLONASS",)
        assert each["outcome"] != "fail" and any(reason in each["message"] for reason in reasons), key


def test_a_faulty_station_fails_each_trial(exported, tmp_path):
    assert {each.name for each in exported.iterdir()} == {f"fast-d-{name}" for name in BY_KIND["fast-d"]}
    assert not_failed(exported, "fast-d", tmp_path) == {}


@pytest.mark.parametrize(("kind", "message_type"), [("type-1", 1), ("type-101", 101)])
def test_each_trial_below_fast_d_has_a_faulty_station(catalogue, tmp_path, kind, message_type):
    """One is run here, and all by benchmarks/faulty_stations.py."""
    assert {each.entry for each in itineraries(catalogue, (message_type,))} == BY_KIND[kind].keys()
    folder = export(tmp_path / "trials", *CLASSES[kind], "--clause", "B-3.6.7.3.1.1")
    assert not_failed(folder, kind, tmp_path / "faulty") == {}
    assert program.main([str(folder)]) == 0
    assert cases_of(folder, *selecting(MISMATCH, kind), kind=kind)[MISMATCH]["outcome"] == "pass"


def test_a_power_log_that_shows_no_excess_or_is_missing_shows_nothing(sound, tmp_path):
    trial, case = copy_of(sound, "excess-power", tmp_path), "B-3.6.7.3.1.3/excess-power"
    edit(trial, lambda time_s, _: (time_s, "41.5"), "power.csv")
    assert one_case(trial, case)["message"] == "power.csv never shows 3 dB too much"
    (trial / "power.csv").unlink()
    assert one_case(trial, case)["outcome"] == "not-tested"


def test_another_receivers_measurements_are_refused(sound, tmp_path, gbas):
    trial = copy_of(sound, "corrections-with-sbas", tmp_path)
    shutil.copy(trial / "measurements-2.rnx", trial / "measurements-1.rnx")
    status, _, err = gbas("run", "--trials", trial, *selecting(f"{PRC}-with-sbas"))
    assert status == 2 and "measurements-1.rnx" in err and "reference receiver 1" in err


def test_a_missing_recording_is_not_tested(exported):
    case = one_case(exported, PRC)
    assert (case["outcome"], case["message"]) == ("not-tested", "the trial fast-d-corrections has no recording.csv")


def test_the_stated_noise_decides_without_the_stations_measurements(sound, tmp_path):
    trial, case = copy_of(sound, "corrections-with-sbas", tmp_path), f"{PRC}-with-sbas"
    (trial / "measurements-4.rnx").unlink()
    assert "noise leaves the corrections uncertain by 0.19 m" in one_case(trial, case)["message"]
    understated = one_case(trial, case, "--trial-noise", "0")
    assert understated["outcome"] == "partial" and "the bench or the recorder could explain" in understated["message"]


@pytest.mark.parametrize(
    ("name", "change", "case", "outcome", "reason"),
    [
        ("faulty-satellites", lambda t, rest: t < 28 and (t, rest), STEP, "not-tested", "before step is over"),
        ("faulty-satellites", lambda t, rest: not 31 < t < 45 and (t, rest), STEP, "not-tested", "has a gap"),
        (
            "broadcast-mismatch",
            lambda t, rest: t < 40 and (t, rest),
            "B-3.6.7.4.1.3/broadcast-mismatch",
            "partial",
            "recorder",
        ),
        ("faulty-satellites", lambda t, rest: int(t) != 31 and (t, rest), STEP, "partial", "lacks the corrections"),
        (
            "changing-sky",
            lambda t, rest: not 50 < t < 55 and (t, rest),
            "B-3.6.7.1.3.1/changing-sky",
            "partial",
            "recorder",
        ),
        (
            "broadcast-mismatch",
            lambda t, rest: t < 30 and (t, rest),
            "B-3.6.7.3.1.1/broadcast-mismatch",
            "not-tested",
            "CRC",
        ),
        (
            "out-of-slot",
            lambda t, rest: t % 0.5 < 0.1 and (t, rest),
            "B-3.6.7.3.1.2/out-of-slot",
            "not-tested",
            "no burst",
        ),
    ],
)
def test_what_a_recorder_loses_neither_passes_nor_fails(sound, tmp_path, name, change, case, outcome, reason):
    edit(trial := copy_of(sound, name, tmp_path), change)
    found = one_case(trial, case)
    assert found["outcome"] == outcome and reason in found["message"]


@pytest.mark.parametrize(
    ("late_s", "cause"), [(-18, "by the trial's clock"), (-1, "from its Z-counts"), (7200, "of another trial")]
)
def test_a_recording_with_other_times_is_refused(sound, tmp_path, gbas, late_s, cause):
    edit(trial := copy_of(sound, "out-of-slot", tmp_path), lambda time_s, rest: (time_s + late_s, rest))
    status, _, err = gbas("run", "--trials", trial, "--clause", "B-3.6.7.3.1.2")
    assert status == 2 and "recording.csv" in err and cause in err


def each_block(change):
    def changed(rest):
        ssid, data = rest.split(",")
        return f"{ssid},{b''.join(map(change, split_blocks(bytes.fromhex(data)))).hex()}"

    return changed


damaged = each_block(lambda block: block[:-1] + bytes([block[-1] ^ 1]))
garbled = each_block(lambda block: bytes(each ^ 0x5A for each in block))


def append(trial, times_s, rest):
    start = datetime.fromisoformat(manifest(trial)["start"])
    with (trial / "recording.csv").open("a") as file:
        file.writelines(f"\n{(start + timedelta(seconds=each)).isoformat()},{rest}" for each in times_s)


def change_code(path, satellites, added_m):
    pattern = rf"(?m)^({satellites})(.{{14}})"
    path.write_text(re.sub(pattern, lambda found: f"{found[1]}{float(found[2]) + added_m():14.3f}", path.read_text()))


def told(trial, case, *options):
    found = one_case(trial, case, *options)
    return f"{found['outcome']}: {found['message']}"


def test_silence_passes_only_where_the_recorder_is_said_to_have_run_on(sound, tmp_path):
    edit(trial := copy_of(sound, "broadcast-mismatch", tmp_path), lambda t, rest: t < FAULT_S + 1 and (t, rest))
    assert told(trial, MISMATCH).startswith("partial: the recording ends at 30.6 s")
    append(trial, [manifest(trial)["duration_s"]], ",00")
    assert told(trial, MISMATCH).startswith("pass")


def test_corrections_that_are_altered_beyond_reading_have_not_stopped(exported, tmp_path):
    trial = replay(copy_of(exported, "broadcast-mismatch", tmp_path), attribute(monitors, "FAST_D_DISAGREEMENT_S", 99))
    edit(trial, lambda t, rest: (t, garbled(rest) if t > FAULT_S else rest))
    assert told(trial, MISMATCH).startswith("partial: corrections went out 29.")


def test_a_block_that_the_recorder_damaged_starts_no_clock(exported, tmp_path):
    trial = copy_of(exported, "broadcast-mismatch", tmp_path)
    as_exported, late = (trial / "trial.json").read_text(), manifest(trial)
    late["set_up"]["transmitter_faults"][0]["from_s"] += 10
    (trial / "trial.json").write_text(json.dumps(late))
    replay(trial, configured())
    (trial / "trial.json").write_text(as_exported)
    edit(trial, lambda t, rest: (t, damaged(rest) if 32 < t < 32.05 else rest))
    assert told(trial, MISMATCH).startswith("pass")


def test_a_computers_stamps_fail_only_what_they_cannot_explain(sound, exported, tmp_path):
    def stamped(trial):
        seeded = random.Random(2)
        edit(trial, lambda t, rest: (t + 0.08 + seeded.uniform(0, 0.1), rest))
        return told(trial, MISMATCH)

    assert stamped(copy_of(sound, "broadcast-mismatch", tmp_path)).startswith("pass")
    for disagreement_s, outcome in ((2, "partial"), (3.5, "fail")):
        trial = copy_of(exported, "broadcast-mismatch", tmp_path / outcome)
        assert stamped(replay(trial, attribute(monitors, "FAST_D_DISAGREEMENT_S", disagreement_s))).startswith(outcome)


def test_a_late_clock_fails_no_station_unless_it_is_said_to_be_right(sound, tmp_path):
    edit(trial := copy_of(sound, "faulty-satellites", tmp_path), lambda t, rest: t < 60 and (t + 2, rest))
    assert told(trial, "B-3.6.7.3.3.2/step").startswith("partial")
    assert told(trial, "B-3.6.7.3.3.2/step", "--trial-time-error", "0").startswith("fail")


@pytest.mark.parametrize(
    "change",
    [lambda t, rest: t % 0.5 > 0.05 and (t, rest), lambda t, rest: (t, damaged(rest))],
    ids=["lost", "damaged"],
)
def test_two_bad_seconds_of_a_recorder_are_no_loss_of_service(sound, tmp_path, change):
    trial = copy_of(sound, "changing-sky", tmp_path)
    edit(trial, lambda t, rest: change(t, rest) if 60 < t < 62 else (t, rest))
    assert told(trial, CONTINUITY).startswith("partial: with no fault")


def test_half_of_a_linked_pair_withdraws_no_source(sound, tmp_path, catalogue):
    edit(
        trial := copy_of(sound, "crowded-sky", tmp_path), lambda t, rest: not 15.05 < t < 15.5 and t < 30 and (t, rest)
    )
    run = Run(catalogue, [], [Trials(trial)])
    recorded = recorded_trial(holding(catalogue, (1, 11), "crowded-sky", "GPS"), run)
    assert control(recorded.broadcast("fault-free", False)).outcome == "pass"


def test_a_scenario_that_is_mostly_lost_shows_nothing(sound, tmp_path):
    trial = copy_of(sound, "corrections-with-sbas", tmp_path)
    end_s = manifest(trial)["duration_s"]
    edit(trial, lambda t, rest: not 30 < t < end_s - 1 and (t, rest))
    assert "lacks more than half of open-sky" in told(trial, f"{PRC}-with-sbas")


def test_a_generator_that_goes_on_in_the_unassigned_slot_is_not_the_station(sound, tmp_path):
    trial = copy_of(sound, "out-of-slot", tmp_path)
    rest = (trial / "recording.csv").read_text().split()[-1].split(",", 1)[1]
    append(trial, [FAULT_S + 0.125 + frame / 2 for frame in range(1, 50)], rest)
    assert told(trial, SLOT).startswith("partial: its own slots fell silent")


def test_the_power_is_judged_for_each_transmitter_and_only_after_the_fault(sound, exported, tmp_path):
    trial = copy_of(sound, "excess-power", tmp_path)
    edit(trial, lambda t, db: (t, "9" if t < 9 else "-inf" if t < 10 else db), "power.csv")
    assert told(trial, POWER).startswith("partial: the excess power was seen for 0.56")
    trial = copy_of(exported, "excess-power", tmp_path / "faulty")
    replay(trial, configured(thresholds=Thresholds(excess_power_db=7)))
    edit(trial, lambda t, db: (t, db if t % 0.5 < 0.05 else "-1"), "power.csv")
    assert told(trial, POWER).startswith("fail")
    edit(trial, lambda t, db: t < FAULT_S + 0.8 and (t, db), "power.csv")
    assert "ends while the power is too high" in told(trial, POWER)


def test_own_measurements_do_not_excuse_a_model_before_the_filters(exported, tmp_path):
    trial = copy_of(exported, "corrections-with-sbas", tmp_path)
    for path in trial.glob("reference-*.rnx"):
        change_code(path, "G12", lambda: -3)
    replay(trial, configured())
    assert "applies a model before its filters" in told(trial, "B-3.6.7.2.2.8/open-sky-with-sbas")


def test_noise_that_could_hide_a_wrong_rate_passes_none(exported, tmp_path):
    trial, seeded = copy_of(exported, "corrections-with-sbas", tmp_path), random.Random(3)
    for path in trial.glob("reference-*.rnx"):
        change_code(path, r"[GS]\d\d", lambda: seeded.gauss(0, 0.6))
    assert "the rates uncertain" in told(replay(trial, configured()), "B-3.6.7.2.2.3/rrc-open-sky-with-sbas")

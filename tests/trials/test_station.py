"""A station's trials: the reference passes them from the files alone, and a faulty station fails each."""

import json
import shutil
from datetime import datetime, timedelta

import pytest

from conformance.cli.main import main
from gbas_ref.replay import __main__ as program
from tests.faults.station_trials import FAULTY_STATIONS
from tests.support import judge

PRC, STEP = "B-3.6.7.2.2.3/prc-open-sky", "B-3.6.7.1.2.1.2.1.1/step"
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


def export(folder, *options):
    assert main(["export", "trials", str(folder), "--settling", "10", "--recovery", "5", *options]) == 0
    return folder


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    conditions = ("--condition", "glonass=yes", "--condition", "sbas=yes")
    return export(tmp_path_factory.mktemp("station") / "trials", "--class", "FAST D", *conditions)


@pytest.fixture(scope="module")
def sound(exported):
    folder = shutil.copytree(exported, exported.with_name("sound"))
    assert program.main([str(folder)]) == 0
    return folder


def cases_of(folder, *options):
    cases = judge("--trials", str(folder), *options)["cases"]
    return {
        key.replace("/trial/", "/").removesuffix("-fast-d"): each for key, each in cases.items() if "/trial/" in key
    }


def selecting(case):
    clause, _, name = case.partition("/")
    return "--clause", clause, "--case", f"trial/{name}-fast-d"


def one_case(folder, case, *options):
    return cases_of(folder, *selecting(case), *options)[case]


def copy_of(trials, name, tmp_path):
    return shutil.copytree(trials / f"fast-d-{name}", tmp_path / name)


def edit(trial, change, name="recording.csv"):
    """`change(time_s, rest)` gives a row's new time and its other cells, or nothing to drop it."""
    start = datetime.fromisoformat(json.loads((trial / "trial.json").read_text())["start"])
    header, *rows = (trial / name).read_text().splitlines()
    cells = (row.split(",", 1) for row in rows)
    kept = filter(None, (change((datetime.fromisoformat(time) - start).total_seconds(), rest) for time, rest in cells))
    rows = [f"{(start + timedelta(seconds=time_s)).isoformat()},{rest}" for time_s, rest in kept]
    (trial / name).write_text("\n".join([header, *rows]))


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
    assert {each.name for each in exported.iterdir()} == {f"fast-d-{name}" for name in FAULTY_STATIONS}
    for name, (apply, _) in FAULTY_STATIONS.items():
        with pytest.MonkeyPatch.context() as monkeypatch:
            apply(monkeypatch)
            if name.startswith(("crowded-sky", "corrections-with")):
                # Their cases need none of the first seven minutes' broadcast, which takes long to encode.
                monkeypatch.setattr("gbas_ref.replay.station._BROADCAST_LEAD_S", -430)
            assert program.main([str(copy_of(exported, name, tmp_path))]) == 0
    wanted = [case for _, cases in FAULTY_STATIONS.values() for case in cases]
    cases = cases_of(tmp_path, *(option for each in wanted for option in selecting(each)))
    assert {each: cases[each]["message"] for each in wanted if cases[each]["outcome"] != "fail"} == {}


def test_a_type_101_station_with_two_receivers(tmp_path):
    chosen = ("--class", "FAST A", "--clause", "B-3.6.7.3.1.1")
    folder = export(tmp_path / "trials", *chosen, "--condition", "type-1=no", "--condition", "type-101=yes")
    assert program.main([str(folder)]) == 0
    assert {each["outcome"] for each in cases_of(folder, *chosen).values()} == {"pass"}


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

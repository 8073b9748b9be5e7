"""The exported files, as other programs and the recording checks read them."""

import shutil
import subprocess

import numpy as np
import pytest
import sigmf

from gbas_ref.gnss.observations import read_observations
from tests.faults.airborne import settings
from tests.support import judge, with_verdict
from tests.trials.bench import findings, fly, outcomes, trial_named, written

RTKLIB_OPTIONS = (
    "pos1-ionoopt=brdc\npos1-tropopt=saas\npos1-navsys=7\nout-outvel=on\nout-outhead=off\nout-timeform=tow\n"
)
SETUPS = (
    "gast-a",
    "gast-a-database",
    "gast-b",
    "gast-b-database",
    "gast-c",
    "gast-d",
    "positioning",
    "positioning-101",
)


@pytest.mark.parametrize(
    "name", [*(f"{each}-fault-free" for each in SETUPS), "positioning-with-glonass", "positioning-with-sbas"]
)
def test_rtklib_follows_the_flight_from_the_rinex_alone(name, catalogue, tmp_path):
    if not shutil.which("rnx2rtkp"):
        pytest.skip("needs RTKLIB's rnx2rtkp")
    trial = trial_named(catalogue, "GAEC ABCD/G1G2G3", name)
    for file, text in (trial.signal_files() | {"options": RTKLIB_OPTIONS}).items():
        (tmp_path / file).write_text(text)
    command = ["rnx2rtkp", "-k", "options", "-p", "0", "-m", "5", "-e", "-o", "found", "aircraft.rnx", "navigation.rnx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    found = np.loadtxt(tmp_path / "found", comments="%")
    truth_m = np.loadtxt(tmp_path / "trajectory.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
    assert (len(found), set(found[:, 6])) == (2 * trial.duration_s + 1, {8})
    # RTKLIB's troposphere is another, and the 0.3 m of noise is not smoothed.
    errors_m = found[:, 2:5] - truth_m[::5]
    assert np.linalg.norm(errors_m.mean(axis=0)) < 1
    assert np.linalg.norm(errors_m, axis=1).max() < 5
    assert np.abs(found[1:-1, 15:18] - np.gradient(truth_m, 0.1, axis=0)[5:-1:5]).max() < 0.05


@pytest.mark.parametrize(("setup", "class_name"), [("gast-d", "FAST D"), ("gast-a", "FAST A")])
def test_the_fault_free_broadcast_passes_the_recording_checks(setup, class_name, catalogue, tmp_path):
    """A station below FAST D is only recommended to authenticate."""
    folder = written(catalogue, tmp_path, "GAEC ABCD", f"{setup}-fault-free")
    recording = ["--recording", folder / "broadcast.csv", "--navigation", folder / "navigation.rnx"]
    results = judge("--class", class_name, *recording)
    failed = with_verdict(results, "fail", "error")
    assert (failed, results["doubts"]) == (set() if setup == "gast-d" else {"B-3.6.7.2.1.3.1"}, [])
    assert len(with_verdict(results, "pass")) > 25


def test_satellites_rise_set_and_slip_and_the_clock_jumps(catalogue, tmp_path):
    trial = trial_named(catalogue, "GAEC C", "gast-c-tracking", "B-3.6.8.3.6", settling_s=30)
    corrected = dict(zip(trial.world.heavens.source_ids, trial.signals.corrected[[0, -1]].T.tolist(), strict=True))
    assert (corrected[29], corrected[2]) == ([False, True], [True, False])
    (tmp_path / "aircraft.rnx").write_text(trial.signal_files()["aircraft.rnx"])
    seen = read_observations(tmp_path / "aircraft.rnx")
    steps_m = np.diff(seen.code_m - seen.carrier_m, axis=0)[:, 6]
    assert np.round(steps_m[np.abs(steps_m) > 5] / 299_792.458, 4).tolist() == [1, -1]
    assert (np.argwhere(seen.lost_lock)[:, 1] + 1).tolist() == [3, 22]
    assert np.std(steps_m[np.abs(steps_m) < 5]) == pytest.approx(0.3 * (2 - 2 * np.exp(-0.5)) ** 0.5, rel=0.15)


@pytest.mark.parametrize("name", ["gast-d-with-glonass", "gast-d-with-sbas"])
def test_a_constellation_is_shown_only_if_the_receiver_uses_it(name, catalogue, tmp_path):
    fly(folder := written(catalogue, tmp_path, "GAEC D/G1G2G3", name, "B-3.6.8.3.2.2", settling_s=30))
    assert outcomes(findings(catalogue, folder)) == {"fault-free-levels": "pass"}
    fly(folder, settings(systems=("GPS",)))
    assert outcomes(findings(catalogue, folder))["fault-free-levels"] in ("partial", "not-tested")


def test_the_samples_hold_the_broadcast_in_its_slots(catalogue, tmp_path):
    folder = written(catalogue, tmp_path, "GAEC C", "gast-c-messages", "B-3.6.8.3.2.2", iq=True, settling_s=30)
    assert sigmf.fromfile(folder / "broadcast.sigmf-meta").sample_count == 52_500 * 33
    clauses = ["--class=FAST C", "--clause=B-3.6.2", "--clause=B-3.6.3.1"]
    from_samples, from_text = (
        judge(*clauses, "--recording", folder / f"broadcast.{each}") for each in ("sigmf-meta", "csv")
    )
    assert with_verdict(from_samples, "fail", "error") == set()
    assert with_verdict(from_samples, "pass") >= {"B-3.6.2.2", "B-3.6.3.1.1"}
    assert from_samples["notes"][0] == from_text["notes"][0]

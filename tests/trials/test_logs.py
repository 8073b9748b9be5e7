"""Logs as makers return them: sparse, rounded, late, of the wrong trial, or from receivers unlike the reference."""

import csv
import json
import shutil
from datetime import datetime, timedelta

import pymap3d
import pytest

from gbas_ref.airborne import services, tracking
from gbas_ref.errors import InputError
from gbas_ref.files.times import GPS_EPOCH
from gbas_ref.gnss.rinex_writing import observations_text
from tests.faults import attribute
from tests.faults.airborne import settings, together
from tests.faults.trials import FAULTY_RECEIVERS
from tests.support import judge, verdicts, with_verdict
from tests.trials.bench import findings, fly, manifest, outcomes, trial_named, written

CLAUSES = ("B-3.6.8.3.1.6.1", "B-3.6.8.3.2.2", "B-3.6.8.3.4.1")
SCENARIOS = (
    "invalid-sigma",
    "invalid-sigma-in-half-a-pair",
    "fault-free-levels",
    "type-1-lost",
    "only-unusable-messages",
)
ALL_PASS = dict.fromkeys(SCENARIOS, "pass")
METRE_TOLERANCE = set(SCENARIOS) - {"fault-free-levels"}
POSITION = ("x_m", "y_m", "z_m")
QUIET = ("0.0", "No alert", "0x0000", "N/A", "--")


@pytest.fixture(scope="module")
def flown(tmp_path_factory, catalogue):
    folder = tmp_path_factory.mktemp("flown")
    fly(written(catalogue, folder, "GAEC C", "gast-c-messages", *CLAUSES, settling_s=30, recovery_s=6))
    for name in ("gast-c-fault-free", "gast-c-bad-fas-crc"):
        fly(written(catalogue, folder, "GAEC C", name))
    return folder


@pytest.fixture
def copied(flown, tmp_path):
    return shutil.copytree(flown, tmp_path / "trials")


@pytest.fixture
def trial(copied):
    return copied / "gast-c-messages"


def rewrite_log(trial, change, delimiter=","):
    """`change` takes a row, with its time as a datetime, and gives the row to write, or None."""
    with (trial / "output.csv").open() as file:
        rows = [change(each | {"gps_time": datetime.fromisoformat(each["gps_time"])}) for each in csv.DictReader(file)]
    rows = [each for each in rows if each]
    with (trial / "output.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def without(*names):
    return lambda row: {name: value for name, value in row.items() if name not in names}


def later_by(seconds):
    return lambda row: row | {"gps_time": row["gps_time"] + timedelta(seconds=seconds)}


def in_another_makers_words(row):
    geodetic = pymap3d.ecef2geodetic(*(float(row[each]) for each in POSITION)) if row["x_m"] else ("NaN",) * 3
    return {
        "TOW": f"{(row['gps_time'] - GPS_EPOCH).total_seconds() % 604_800:.2f}".replace(".", ","),
        "Service": row["service_type"] and f"GAST {row['service_type']}",
        "Guidance": {"full": "VALID", "none": "invalid"}[row["guidance"]],
        "Alert": int(bool(row["alerts"])),
        **{
            name: str(value).replace(".", ",")
            for name, value in zip(("Lat", "Lon", "Height (m)"), geodetic, strict=True)
        },
        "Satellites": ", ".join(f"G{int(each):02}" for each in row["sources"].split()),
        **{name.upper(): row[f"{name}_m"].replace(".", ",") for name in ("vpl", "lpl", "sigma_receiver")},
    }


def test_a_log_in_another_makers_words_gives_the_same_findings(trial, catalogue):
    rewrite_log(trial, in_another_makers_words, ";")
    (trial / "output.csv").rename(trial / "Output.TXT")
    assert outcomes(findings(catalogue, trial)) == ALL_PASS


@pytest.mark.parametrize(
    ("change", "partial"),
    [
        (without("alerts"), {"type-1-lost", "only-unusable-messages"}),
        (without("sources"), {"invalid-sigma", "invalid-sigma-in-half-a-pair", "fault-free-levels"}),
        (without("vpl_m"), {"fault-free-levels"}),
        (without(*POSITION), set(SCENARIOS)),
        (lambda row: row | {"vpl_m": row["vpl_m"] and round(float(row["vpl_m"]))}, {"fault-free-levels"}),
        (lambda row: row | {each: row[each] and round(float(row[each]), 1) for each in POSITION}, set()),
        (lambda row: row["gps_time"].microsecond == 0 and row, {"type-1-lost", "only-unusable-messages"}),
        (lambda row: row | {each: row[each] and f"{float(row[each]):.5E}" for each in POSITION}, METRE_TOLERANCE),
        (lambda row: row | {"vpl_m": row["vpl_m"] and int(float(row["vpl_m"])) + 1}, {"fault-free-levels"}),
        (lambda row: row | {"alerts": row["alerts"] or QUIET[row["gps_time"].second % len(QUIET)]}, set()),
    ],
    ids=[
        *("no-alerts", "no-sources", "no-vpl", "no-position", "whole-metres-of-vpl", "decimetres", "one-row-a-second"),
        *("six-digits", "vpl-rounded-up", "words-for-no-alert"),
    ],
)
def test_a_poorer_log_shows_less_and_fails_nothing(change, partial, trial, catalogue):
    rewrite_log(trial, change)
    assert outcomes(findings(catalogue, trial)) == ALL_PASS | dict.fromkeys(partial, "partial")


def test_rows_that_are_left_out_show_nothing(trial, catalogue):
    rewrite_log(trial, lambda row: row["guidance"] == "full" and row)
    assert outcomes(findings(catalogue, trial))["type-1-lost"] == "partial"


def at_ten_hertz(trial, change):
    """Each row is held for half a second. `change` is given the time since the last fault began, too."""
    zero = datetime.fromisoformat(manifest(trial)["faults"][-1]["time"][:-1]) + timedelta(seconds=18)
    header, *lines = (trial / "output.csv").read_text().splitlines()
    held = [
        f"{datetime.fromisoformat(time) + timedelta(seconds=tenth / 10)},{rest}"
        for time, _, rest in (each.partition(",") for each in lines)
        for tenth in range(5)
    ]
    (trial / "output.csv").write_text("\n".join([header, *held]))
    rewrite_log(trial, lambda row: change(row, (row["gps_time"] - zero).total_seconds()))


@pytest.mark.parametrize(
    ("change", "outcome"),
    [
        (lambda row, _: row, "pass"),
        (lambda row, time_s: row | ({"guidance": "full", "service_type": "C"} if time_s == 3.2 else {}), "fail"),
        (lambda row, time_s: time_s != 3.2 and row, "partial"),
    ],
    ids=["withheld", "given-once", "that-row-left-out"],
)
def test_every_row_between_a_scenarios_times_counts(change, outcome, copied, catalogue):
    at_ten_hertz(silent := copied / "gast-c-bad-fas-crc", change)
    assert outcomes(findings(catalogue, silent, copied / "gast-c-fault-free")) == {"bad-fas-crc": outcome}


def test_guidance_with_a_bad_fas_block_fails_however_early_it_comes(copied, catalogue):
    changes = iter([{"guidance": "full", "service_type": "C"}])
    rewrite_log(silent := copied / "gast-c-bad-fas-crc", lambda row: row | next(changes, {}))
    assert outcomes(findings(catalogue, silent, copied / "gast-c-fault-free")) == {"bad-fas-crc": "fail"}


def test_a_late_alert_hides_neither_behind_a_stated_time_error_nor_between_rows(trial, catalogue):
    fly(trial, attribute(services, "APPROACH_TIME_OUT_S", 3.9))
    assert findings(catalogue, trial)["type-1-lost"].outcome == "fail"
    assert findings(catalogue, trial, time_error_s=0.5)["type-1-lost"].outcome == "partial"
    # As a receiver would log it whose two rows a second come just before the limit, and 0.47 s after it
    rewrite_log(trial, later_by(-0.1))
    rewrite_log(trial, without(*POSITION))
    assert "close enough to its limit" in findings(catalogue, trial)["type-1-lost"].message


def test_the_simulators_own_trajectory_is_refused(trial, catalogue):
    with (trial / "trajectory.csv").open() as file:
        truth = {datetime.fromisoformat(each.pop("time")[:-1]): each for each in csv.DictReader(file)}
    rewrite_log(trial, lambda row: row | truth[row["gps_time"] - timedelta(seconds=18)])
    with pytest.raises(InputError, match=r"those of trajectory\.csv"):
        findings(catalogue, trial)


def test_a_stated_noise_as_large_as_the_fault_passes_nothing(flown, catalogue, tmp_path):
    fly(trial := written(catalogue, tmp_path, "GAEC C", "gast-c-messages", "B-3.6.8.3.1.5"))
    (trial / "measurements.rnx").unlink()
    control = flown / "gast-c-fault-free"
    found = [findings(catalogue, trial, control, noise_m=each)["newer-corrections"].outcome for each in (0.3, 1.0)]
    assert found == ["pass", "partial"]


@pytest.mark.parametrize(
    ("fault", "outcome"),
    [(settings(slip_threshold_m=1e3), "pass"), (FAULTY_RECEIVERS["a stale range kept after a slip"], "fail")],
    ids=["the-standards-filter-alone", "a-stale-range"],
)
def test_a_slip_with_no_flag_need_not_be_found_but_must_do_no_more_harm(fault, outcome, catalogue, tmp_path):
    fly(trial := written(catalogue, tmp_path, "GAEC C", "gast-c-levels", "B-3.6.8.3.6"), fault)
    assert outcomes(findings(catalogue, trial)) == {"unflagged-slip": outcome}


def test_a_receiver_that_is_unlike_the_reference_and_conforms_passes(trial, catalogue):
    early = attribute(services, "APPROACH_TIME_OUT_S", 2.2)
    fly(trial, together(settings(variable_start_up=False, sigma_receiver_scale=2, elevation_mask_deg=12), early))
    found = findings(catalogue, trial)
    assert outcomes(found) == ALL_PASS
    assert "earlier than the 3.5 s allowed" in found["type-1-lost"].remarks[0]


def test_a_receiver_that_has_not_got_over_one_fault_shows_nothing_of_the_next(trial, catalogue):
    ends = datetime.fromisoformat(manifest(trial)["faults"][0]["time"][:-1]) + timedelta(seconds=18)
    rewrite_log(trial, lambda row: row | ({"guidance": "none", "alerts": "latched"} if row["gps_time"] > ends else {}))
    found = findings(catalogue, trial)
    assert outcomes(found) == dict.fromkeys(SCENARIOS, "not-tested") | {"invalid-sigma": "pass"}
    assert "--recovery" in found["type-1-lost"].message


def test_a_position_that_is_wrong_before_any_fault_fails_the_position_solution(copied, trial):
    fly(trial, FAULTY_RECEIVERS["PRC not applied"])
    results = judge("--trials", copied, *(f"--clause={each}" for each in CLAUSES))
    assert with_verdict(results, "fail") == {"B-3.6.8.3.6"}
    assert not with_verdict(results, "pass") & set(CLAUSES)


def test_silence_passes_only_beside_a_fault_free_flight_with_guidance(copied, catalogue):
    silent, control = copied / "gast-c-bad-fas-crc", copied / "gast-c-fault-free"
    assert outcomes(findings(catalogue, silent, control)) == {"bad-fas-crc": "pass"}
    assert outcomes(findings(catalogue, silent)) == {"bad-fas-crc": "not-tested"}
    fly(control, settings(settling_s=220))
    assert outcomes(findings(catalogue, silent, control)) == {"bad-fas-crc": "not-tested"}
    assert "longer --settling" in findings(catalogue, control)["fault-free"].message
    fly(control, settings(settling_s=999))
    assert outcomes(findings(catalogue, control)) == {"fault-free": "fail"}


@pytest.mark.parametrize(
    ("returns_measurements", "stated", "outcome"), [(True, {}, "pass"), (False, {"noise_m": 3}, "partial")]
)
def test_more_noise_than_was_exported_fails_nothing(returns_measurements, stated, outcome, trial, catalogue):
    noisier = trial_named(catalogue, "GAEC C", trial.name, *CLAUSES, settling_s=30, recovery_s=6)
    measured = noisier.signals.measured(noise_m=1.0 if returns_measurements else 3.0, seed=7)
    (trial / "aircraft.rnx").write_text(observations_text(*measured))
    fly(trial)
    if not returns_measurements:
        (trial / "measurements.rnx").unlink()
    found = findings(catalogue, trial, **stated)
    assert "fail" not in outcomes(found).values()
    assert found["only-unusable-messages" if returns_measurements else "invalid-sigma"].outcome == outcome


def test_a_time_constant_is_told_only_from_the_receivers_own_measurements(catalogue, tmp_path):
    trial = written(catalogue, tmp_path, "GAEC D", "gast-d-solutions", "B-3.6.8.3.5.2")
    fly(trial, attribute(tracking, "SHORT_SMOOTHING_S", 60))
    assert outcomes(findings(catalogue, trial)) == {"smoothing-over-30-s": "fail"}
    (trial / "measurements.rnx").unlink()
    [finding] = findings(catalogue, trial).values()
    assert (finding.outcome, "which measurements.rnx would narrow" in finding.message) == ("partial", True)


@pytest.mark.parametrize("seconds", [0.2, -18])
def test_a_log_whose_times_are_not_those_of_its_positions_is_refused(seconds, trial, catalogue):
    rewrite_log(trial, later_by(seconds))
    with pytest.raises(InputError, match=rf"output.csv: its positions are those of {abs(seconds):.2f} s"):
        findings(catalogue, trial)


def test_a_delay_too_short_to_refuse_fails_no_position(copied, catalogue):
    rewrite_log(trial := copied / "gast-c-fault-free", later_by(0.035))
    [finding] = findings(catalogue, trial).values()
    assert (finding.outcome, "state --trial-time-error" in finding.message) == ("partial", True)


def test_a_stated_error_of_the_times_is_allowed_for(trial, catalogue):
    rewrite_log(trial, later_by(0.2))
    assert not {"fail", "not-tested"} & set(outcomes(findings(catalogue, trial, time_error_s=0.2)).values())


@pytest.mark.parametrize("file", ["output.csv", "measurements.rnx"])
def test_a_file_from_another_trial_is_refused(file, copied, trial, gbas):
    shutil.copy(copied / "gast-c-fault-free" / file, trial / file)
    finished = gbas("run", "--trials", copied, "--clause", CLAUSES[0])
    assert finished.status == 2
    assert f"gast-c-messages/{file}: is of the trial gast-c-fault-free" in finished.err


def test_a_missing_log_is_not_tested_and_gps_alone_shows_no_glonass(copied):
    (copied / "gast-c-bad-fas-crc/output.csv").unlink()
    clauses = ["B-3.6.8.3.1.8.7", "B-3.6.8.3.1.6.1", "B-3.6.8.3.4.1"]
    results = judge("--trials", copied, "--class=GAEC C/G1G3", *(f"--clause={each}" for each in clauses))
    assert [verdicts(results)[each] for each in clauses] == ["not-tested", "partial", "pass"]
    assert "There is no log yet for 1 of the 3 trials: gast-c-bad-fas-crc/output.csv." in results["notes"]


def test_a_trial_whose_scenarios_have_changed_is_not_judged(trial, catalogue):
    (trial / "trial.json").write_text(json.dumps(manifest(trial) | {"digest": "0" * 16}))
    assert {each.message.partition(";")[2] for each in findings(catalogue, trial).values()} == {
        " export and fly it again"
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time,guidance\n", "missing: service_type"),
        ("service_type,guidance\nC,full\n", "no column gives the time"),
        ("tow,service_type,guidance\n", "no rows"),
        ("tow,service_type,guidance\n5,C,maybe\n", ":2: guidance: 'maybe' should be full, lateral or none"),
        ("tow,service_type,guidance\n5,,full\n", "needs the active service type"),
        ("tow,service_type,guidance\n5,C,full\n5,C,none\n", ":3: an earlier row has the same time"),
        ("time,service_type,guidance\n2026-01-04 00:20:00,C,full\n", "UTC or GPS time"),
        ("tow,service_type,guidance,x_m,y_m\n5,C,full,1,2\n", "no column z_m"),
        ("tow,service_type,guidance,sources\n5,C,full,3 G03\n", "listed twice"),
        ("tow,service_type,guidance,sources\n5,C,full,E11\n", "'E11' is neither"),
    ],
)
def test_a_log_that_cannot_be_read_is_refused_with_the_place(text, cause, trial, catalogue):
    (trial / "output.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        findings(catalogue, trial)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["export", "trials", "new"], "need one --class"),
        (["export", "trials", "new", "--class=GAEC C", "--clause=B-3.6.5.1"], "no trials for these clauses"),
        (["export", "vectors", "new.json", "--iq"], "only for trials"),
        (["run", "--trials", "."], "holds no folder with a trial.json"),
        (["run", "--trial-noise", "1"], "need --trials"),
    ],
)
def test_bad_use_is_refused(arguments, cause, gbas):
    finished = gbas(*arguments)
    assert (finished.status, cause in finished.err) == (2, True), finished.err


def test_exporting_again_keeps_the_logs(copied, gbas):
    log = (copied / "gast-c-bad-fas-crc/output.csv").read_text()
    finished = gbas("export", "trials", copied, "--class=GAEC C", "--clause=B-3.6.8.3.1.8.7")
    assert "min  gast-c-bad-fas-crc" in finished.out
    assert (copied / "gast-c-bad-fas-crc/output.csv").read_text() == log

"""The loops for a VDB receiver: what is in them, and what the logs of good and faulty receivers show."""

import os
import random
import shutil
from dataclasses import replace

import numpy as np
import pytest

from conformance.catalogue.targets import parse_target
from conformance.running.run import Run
from conformance.subjects.trial_logs.folders import Trials
from conformance.suite.b_3_6_8_aircraft_elements import test_b_3_6_8_2_2_messages_logged as logged
from conformance.suite.vdb_trials.conditions import CONTROL, required_types
from conformance.suite.vdb_trials.counting import Tried, is_shown_too_high
from conformance.suite.vdb_trials.stations import LoopBurst
from gbas_ref.errors import InputError
from gbas_ref.iq.modulator import Transmitter, modulate_data
from gbas_ref.replay import vdb
from gbas_ref.replay.__main__ import main as replay
from gbas_ref.vdb.blocks import decode_message, encode_message, split_blocks
from tests.faults.vdb_receivers import ON_A_GENERATOR, reference
from tests.support import ROOT, judge, verdicts
from tests.trials.bench import export, manifest

SECTION = "B-3.6.8.2.2."
CLAUSES = [SECTION + each for each in ["2", "3", "4", "4.1", "5.1", "5.2", "6.1", "6.2", "6.3", "7"]]
STEPS, SLOTS = "vdb-level-steps", "vdb-slots-bdfh"


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """The loops of slot decoding serve 5.1 too, so leaving that clause out saves only its flights."""
    clauses = [f"--clause={each}" for each in CLAUSES if each != f"{SECTION}4"]
    folder = export(tmp_path_factory.mktemp("vdb"), "GAEC D", "--iq", *clauses)
    yield folder
    shutil.rmtree(folder)


def one_loop(trial):
    chunks, channel = vdb.on_the_air(trial, manifest(trial) | {"duration_s": 4})
    return np.concatenate(list(chunks)), channel


@pytest.fixture(scope="module")
def heard(exported):
    return {each.name: reference(*one_loop(each)) for each in exported.iterdir()}


def looped(bursts, loops=9):
    return [replace(each, start_s=each.start_s + 4 * loop) for loop in range(loops) for each in bursts]


def holding(burst, keep):
    data = b"".join(filter(keep, split_blocks(burst.decoded.application_data)))
    return replace(burst, decoded=replace(burst.decoded, application_data=data))


class Bench:
    """A folder with only the trials that have been given a log."""

    def __init__(self, exported, folder, catalogue):
        self.exported, self.folder, self.catalogue = exported, folder, catalogue

    def log(self, name, bursts, edit=str):
        trial = self.folder / name
        if not trial.exists():
            trial.mkdir()
            os.link(self.exported / name / "trial.json", trial / "trial.json")
        (trial / "messages.csv").write_text(edit(vdb.log_text(bursts, manifest(trial))))
        return self

    def findings(self, digits):
        run, record = (
            Run(self.catalogue, [parse_target("GAEC D")], [Trials(self.folder)]),
            self.catalogue[SECTION + digits],
        )
        return {case.trial: logged.test_messages_logged(record, case, run) for case in logged.loop_cases(record, run)}

    def of_steps(self, bursts, edit=str):
        return self.log(STEPS, bursts, edit).findings("3")[STEPS]


@pytest.fixture
def bench(exported, heard, tmp_path, catalogue):
    return Bench(exported, tmp_path, catalogue).log(CONTROL, looped(heard[CONTROL], 2))


def power_db(samples, channel, offset_khz):
    """In 22 kHz, which holds a VOR's subcarrier."""
    from_hz = np.fft.fftfreq(len(samples), 1 / 336_000) - channel.offset_hz - 1000 * offset_khz
    spectrum = np.fft.fft(samples * np.hanning(len(samples)), norm="forward")[np.abs(from_hz) < 11_000]
    return 10 * np.log10(np.sum(np.abs(spectrum) ** 2) * 8 / 3)


@pytest.mark.parametrize(
    ("kind", "khz", "over_desired_db"),
    [("vdb", 25, 18), ("vor", -25, 0), ("vdb", -50, 43), ("vor", 50, 34), ("vdb", 75, 46), ("vor", -75, 46)],
)
def test_an_adjacent_signal_is_at_the_ratio_of_the_standard(exported, kind, khz, over_desired_db):
    samples, channel = one_loop(exported / f"vdb-against-{kind}-{abs(khz)}-khz-{'above' if khz > 0 else 'below'}")
    desired_db, undesired_db = (power_db(samples[:168_000], channel, each) for each in (0, khz))
    assert desired_db == pytest.approx(-53, abs=0.15)
    assert undesired_db - desired_db == pytest.approx(over_desired_db, abs=0.15)
    assert np.abs(samples).max() < 0.8


def test_the_demodulator_measures_the_offsets_and_steps(heard):
    for side, offset_hz in (("above", 418), ("below", -418)):
        assert heard[f"vdb-carrier-{side}"][9].carrier_offset_hz == pytest.approx(offset_hz, abs=0.5)
    powers_db = 10 * np.log10([each.measurements.mean_power for each in heard[STEPS]])
    assert np.abs(powers_db - np.roll(powers_db, 8)) == pytest.approx(40, abs=0.2)


@pytest.mark.parametrize("kind", ["vdb", "vor"])
def test_a_co_channel_signal_is_at_the_ratio_of_the_standard(kind, exported, heard):
    name = f"vdb-against-{kind}-co-channel"
    bursts = [(n / 16 + 95.2e-6, "A", each.decoded.application_data) for n, each in enumerate(heard[name][:8])]
    desired = np.concatenate(list(modulate_data(bursts, 0.5, 336_000, Transmitter(carrier_offset_hz=50_000))))
    samples = one_loop(exported / name)[0][: len(desired)]
    desired *= np.vdot(desired, samples) / np.vdot(desired, desired)
    assert 10 * np.log10(np.var(samples - desired) / np.var(desired)) == pytest.approx(-26, abs=0.15)


def test_every_burst_is_full_and_the_station_is_one_of_fast_d(heard):
    assert {len(each.decoded.application_data) for bursts in heard.values() for each in bursts} == {222}
    own = [each.decoded for each in heard[SLOTS][1::2]]
    messages = {
        each.message_type: each for burst in own for each in map(decode_message, split_blocks(burst.application_data))
    }
    assert ({each.ssid for each in own}, set(messages)) == ({"B"}, {1, 2, 3, 4, 11})
    assert (messages[2].authentication.slot_group, messages[4].data_sets[0].reference_path_id[0]) == ("BDFH", "X")


def test_the_reference_loses_nothing_and_a_trial_alone_passes_nothing(bench, heard):
    for name, bursts in heard.items():
        bench.log(name, looped(bursts, 3))
    results = judge("--trials", bench.folder, *(f"--clause={each}" for each in CLAUSES))
    assert {verdicts(results)[each] for each in CLAUSES} == {"partial"}
    cases = [each for each in results["cases"].values() if each["name"].startswith("trial/vdb-")]
    assert {each["name"].split("/")[1] for each in cases} == set(heard)
    assert all(", 0 of " in each["message"] or "nothing was put out" in each["message"] for each in cases)


def test_the_reference_as_a_program_plays_the_loop_with_no_seam(bench, exported):
    shutil.copytree(exported / STEPS, bench.folder / STEPS)
    assert replay([str(bench.folder)]) == 0
    assert "0 of 495 Type 1 messages failed, but to show a rate of 0.001" in bench.findings("3")[STEPS].message


@pytest.mark.parametrize("name", ON_A_GENERATOR)
def test_a_faulty_receiver_fails_its_trials(name, bench, exported):
    listen, failed = ON_A_GENERATOR[name]
    for trial in {CONTROL}.union(*failed.values()):
        bench.log(trial, looped(listen(*one_loop(exported / trial))))
    for digits, trials in failed.items():
        assert {trial for trial, each in bench.findings(digits).items() if each.outcome == "fail"} == set(trials)


def test_each_trial_has_a_faulty_receiver(exported):
    failed = {trial for _, by_clause in ON_A_GENERATOR.values() for trials in by_clause.values() for trial in trials}
    assert failed == {each.name for each in exported.iterdir()}


@pytest.mark.parametrize("kind", [2, 4, 11])
def test_slot_decoding_counts_each_required_type(kind, bench, heard):
    bench.log(SLOTS, looped([holding(each, lambda block: block[4] != kind) for each in heard[SLOTS]]))
    finding = bench.findings("4")[SLOTS]
    assert (finding.outcome, finding.refusal) == ("fail", False)
    assert f"Type {kind} messages failed" in finding.message
    assert bench.findings("5.1")[SLOTS].outcome == "partial"


@pytest.mark.parametrize(
    ("designation", "conditions", "types"),
    [("GAEC A", {}, [1, 2]), ("GAEC A", {"type-101": True}, [101, 2]), ("GAEC C", {"type-101": True}, [1, 2, 4])],
)
def test_the_types_are_those_of_table_b_82(catalogue, designation, conditions, types):
    assert required_types(catalogue, parse_target(designation, conditions)) == types


def without_times(text):
    return "".join(line.rpartition(",")[2] for line in text.splitlines(keepends=True)[1:])


def test_only_enough_messages_with_times_show_the_rate(bench, heard):
    shown = "the failure rate is at most 0.001"
    assert "played for 196 s" in bench.of_steps(looped(heard[STEPS], 48)).message
    assert shown in bench.of_steps(looped(heard[STEPS], 49)).message
    assert "no times" in bench.of_steps(looped(heard[STEPS], 49), without_times).message
    faster_than_life = [replace(each, start_s=each.start_s / 20) for each in looped(heard[STEPS], 49)]
    assert "0 of 3,055 Type 1 messages failed, but the log has no times" in bench.of_steps(faster_than_life).message
    assert "0 of 495" in bench.of_steps(looped(heard[STEPS]) * 8).message


def test_a_late_start_coarse_times_and_a_little_disorder_lose_nothing(bench, heard):
    bursts, seeded = looped(heard[STEPS])[37:-5], random.Random(1)
    late = sorted(
        (replace(each, start_s=each.start_s + seeded.uniform(0, 0.4)) for each in bursts), key=lambda each: each.start_s
    )
    coarse = [replace(each, start_s=each.start_s // 1 + 86_400 * 400) for each in late[:60:3] + late[60:]]
    for edit in (str, without_times):
        assert ", 0 of 4" in bench.of_steps(coarse, edit).message


def test_messages_that_were_never_sent_make_up_for_none_that_was_lost(bench, heard):
    def invented(burst):
        *_, block = split_blocks(burst.decoded.application_data)
        data = encode_message(replace(decode_message(block), ephemeris_crc=1))
        return replace(burst, decoded=replace(burst.decoded, application_data=data))

    finding = bench.of_steps(looped([invented(each) if n % 8 == 2 else each for n, each in enumerate(heard[STEPS])]))
    assert finding.outcome == "fail"
    assert "all in slots C" in finding.message
    assert finding.remarks == [f"the log of {STEPS} has 8 messages that the station never sent"]


def test_whole_loops_that_are_lost_count_but_one_outage_may_be_the_benchs(bench, heard):
    bursts = looped(heard[STEPS])
    once = bench.of_steps([each for each in bursts if each.start_s // 4 != 3])
    assert (once.outcome, once.adverse, "64 of 495" in once.message) == ("partial", True, True)
    assert bench.of_steps([each for each in bursts if each.start_s // 4 not in (3, 6)]).outcome == "fail"


def test_damaged_lines_fail_no_receiver(bench, heard):
    def damaged(text):
        return "".join(f"{line[:40]}#?\n" if n % 10 == 9 else line for n, line in enumerate(text.splitlines(True)))

    finding = bench.of_steps(looped(heard[STEPS]), damaged)
    assert (finding.outcome, finding.adverse) == ("partial", True)


def test_an_empty_log_needs_a_working_bench_and_a_lossy_control_takes_the_blame(bench, heard):
    bench.log("vdb-off-channel", [], lambda text: "")
    (bench.folder / CONTROL / "messages.csv").unlink()
    assert bench.of_steps([]).outcome == bench.findings("7")["vdb-off-channel"].outcome == "not-tested"
    assert bench.log(CONTROL, []).findings("3")[CONTROL].outcome == bench.of_steps([]).outcome == "not-tested"
    assert bench.of_steps(looped(heard[STEPS][::2])).outcome == "not-tested"
    assert bench.log(CONTROL, looped(heard[CONTROL])).of_steps([]).outcome == "fail"
    assert bench.findings("7")["vdb-off-channel"].outcome == "partial"
    assert bench.log(CONTROL, looped(heard[CONTROL][::2])).of_steps(looped(heard[STEPS][::2])).outcome == "not-tested"


def test_damaged_lines_with_no_message_neither_fail_a_receiver_nor_clear_it(bench):
    def damaged(text):
        return "time,ssid,data\n,,AA00\n,,lost?\n"

    off_channel = bench.log("vdb-off-channel", [], damaged).findings("7")["vdb-off-channel"]
    for finding in (off_channel, bench.of_steps([], damaged), bench.log(CONTROL, []).findings("3")[CONTROL]):
        assert (finding.outcome, finding.adverse) == ("not-tested", True)


def test_the_log_of_another_trial_is_refused(bench, heard):
    with pytest.raises(InputError, match=f"{STEPS}.messages.csv: is of the trial {CONTROL}"):
        bench.log(CONTROL, heard[CONTROL]).of_steps(heard[CONTROL])


def test_a_declaration_fills_the_clause_only_while_no_trial_speaks_against_it(bench, heard):
    def verdict(bursts):
        bench.log(STEPS, bursts)
        evidence = ROOT / "examples/evidence/receiver.yaml"
        return verdicts(judge("--trials", bench.folder, "--evidence", evidence, f"--clause={SECTION}3"), "GAEC D")[
            f"{SECTION}3"
        ]

    bursts = looped(heard[STEPS])
    bench.log(CONTROL, looped(heard[CONTROL]))
    assert verdict(bursts[:200]) == "partial"
    assert [verdict(bursts), verdict(bursts[:99] + bursts[102:]), verdict(bursts[::2])] == [
        "declared",
        "partial",
        "fail",
    ]


@pytest.mark.parametrize(
    ("rate", "always", "least", "most"), [(1e-3, False, 0, 0), (1e-3, True, 0, 0), (0.03, False, 190, 200)]
)
def test_a_receiver_at_the_limit_is_not_failed_even_if_it_loses_the_same_messages_in_every_loop(
    rate, always, least, most
):
    seeded, bursts = np.random.default_rng(3), [LoopBurst(each, 0, "A", {}, b"") for each in range(64)]
    failed = 0
    for _ in range(200):
        lost = np.broadcast_to(seeded.random((1 if always else 8, 64)) < rate, (8, 64)).ravel().tolist()
        failed += is_shown_too_high([Tried(*each, False) for each in zip(bursts * 8, lost, strict=True)], 1e-3, 32)
    assert least <= failed <= most


def test_a_receiver_without_type_101_fails_only_if_it_is_said_to_have_it(bench, heard):
    name, clause = "vdb-slots-aceg-type-101", f"{SECTION}4.1"
    bench.log(name, looped([holding(each, lambda block: block[4] != 101) for each in heard[name]]))
    for stated, verdict in (([], "not-tested"), (["--condition=type-101=yes"], "fail")):
        assert verdicts(judge("--trials", bench.folder, f"--clause={clause}", *stated))[clause] == verdict


def test_only_iq_exports_them(gbas):
    refused = gbas("export", "trials", "out", "--class", "GAEC C", f"--clause={SECTION}6")
    assert (refused.status, "has no trials for these clauses without --iq" in refused.err) == (2, True)

import re
from dataclasses import replace
from pathlib import Path

import pytest

from conformance.core.fault_texts import DistinctFaults, faults_in, is_no_worse
from conformance.gating.excuses import faults_of
from conformance.gating.gate import compare_editions
from conformance.running.options import parse_run_options
from gbas_ref.airborne import services
from gbas_ref.recordings.plain import csv_text
from tests.recordings.broadcast import fast_d
from tests.support import judge

ALERT_LIMITS = "B-3.6.7.1.2.1.3.1"
KNOWN = "FASVAL is 10.5 m for runway 36, should be at most 10 m"


@pytest.mark.parametrize(
    ("fault", "known", "excused"),
    [
        (KNOWN, KNOWN, True),
        (KNOWN.replace("10.5", "10.1"), KNOWN, True),
        (KNOWN.replace("10.5", "25"), KNOWN, False),
        (KNOWN.replace("36", "18"), KNOWN, False),
        (KNOWN.replace("VAL", "LAL"), KNOWN, False),
        ("VAL is 23.2 m, should be 23.34 ± 0.001 m", "VAL is 23.1 m, should be 23.34 ± 0.001 m", True),
        ("VAL is 23.5 m, should be 23.34 ± 0.001 m", "VAL is 23.1 m, should be 23.34 ± 0.001 m", False),
        ("the count is 16, should be at least 18", "the count is 14, should be at least 18", True),
        ("source 12 is late by 2 s", "source 12 is late by 3 s", False),
        ("iod is coded as 0x12, should be 0x11", "iod is coded as 0x13, should be 0x11", False),
    ],
)
def test_only_the_known_fault_or_less_of_it_is_excused(fault, known, excused):
    assert is_no_worse(fault, known) == excused


def run_with_limits(gbas, out, *more, limits):
    """The example station, with these alert limits on its two approaches."""

    def changed(message, _):
        data_sets = zip(message.data_sets, limits, strict=True)
        return replace(message, data_sets=tuple(replace(each, **own) for each, own in data_sets))

    Path("station.csv").write_text(csv_text(fast_d(24).each(4, changed).bursts()))
    return gbas("run", "--recording=station.csv", "--class=FAST D", f"--clause={ALERT_LIMITS}", f"--out={out}", *more)


@pytest.mark.parametrize(
    ("limits", "status"),
    [
        ([{"fasval_m": 12}, {}], 0),
        ([{"fasval_m": 11}, {}], 0),
        ([{"fasval_m": 12.1}, {}], 1),
        ([{"fasval_m": 12}, {"fasval_m": 10.1}], 1),
        ([{"fasval_m": 12, "faslal_m": 40.2}, {}], 1),
    ],
)
@pytest.mark.parametrize("known_from", ["baseline", "found"])
def test_a_known_failure_hides_no_worse_or_further_fault_in_its_case(gbas, limits, status, known_from):
    entry = f"failures:\n- clause: {ALERT_LIMITS}\n  reason: It is being mended.\n"
    Path("known.yaml").write_text(entry)
    first = run_with_limits(gbas, "before", "--known-failures=known.yaml", limits=[{"fasval_m": 12}, {}])
    more = ["--baseline=before"]
    if known_from == "found":
        more = []
        Path("known.yaml").write_text(entry + "  " + re.search(r"found: \[.*\]", " ".join(first.out.split()))[0])
    assert run_with_limits(gbas, "after", "--known-failures=known.yaml", *more, limits=limits).status == status


def test_a_known_failure_excuses_no_other_case_of_its_clause_that_passed_in_the_baseline(gbas):
    def status(broadcast, out, *more):
        Path("station.csv").write_text(csv_text(broadcast.bursts()))
        return gbas(
            "run", "--recording=station.csv", "--class=FAST D", "--clause=B-3.6.4.2.4", f"--out={out}", *more
        ).status

    Path("known.yaml").write_text("failures:\n- clause: B-3.6.4.2.4\n  reason: It is being mended.\n")
    known, spare_source = "--known-failures=known.yaml", fast_d(24).source(1, 7, ranging_source_id=37)
    assert (status(fast_d(24), "sound"), status(spare_source, "before")) == (0, 1)
    assert [status(spare_source, "same", known, f"--baseline={each}") for each in ("sound", "before")] == [0, 0]
    assert status(spare_source.patch(1, 15, b"\x00\x80"), "after", known, "--baseline=before") == 1


def test_the_worst_of_each_kind_is_kept_and_no_more_than_fifty():
    faults = DistinctFaults()
    for size in (11, 13, 12):
        faults.add(KNOWN.replace("10.5", str(size)))
    assert faults.texts() == [KNOWN.replace("10.5", "13")]
    for runway in range(1000):
        faults.add(KNOWN.replace("36", str(runway)))
    assert (len(faults.texts()), faults.texts()[-1]) == (52, "there are more faults than these")


def test_a_fault_that_was_seldom_is_not_excused_once_it_is_common(tmp_path):
    def faults(frames):
        broadcast = fast_d(40).source(1, 7, frames, ranging_source_id=37)
        (tmp_path / "station.csv").write_text(csv_text(broadcast.bursts()))
        results = judge("--class=FAST D", "--clause=B-3.6.4.2.4", "--recording", tmp_path / "station.csv")
        return next(faults_of(case)[0] for case in results["cases"].values() if case["outcome"] == "fail")

    once, twice, always = faults([9]), faults([9, 21]), faults(range(40))
    assert [is_no_worse(*pair) for pair in ((twice, once), (once, always), (always, once))] == [True, True, False]


def test_mending_one_of_two_known_faults_leaves_the_other_excused():
    assert faults_in(f"{KNOWN}; {KNOWN.replace('VAL', 'LAL')}", {}) == [KNOWN, KNOWN.replace("VAL", "LAL")]
    assert faults_in(f"{KNOWN}; the first is at line 3", {}) == [f"{KNOWN}; the first is at line 3"]


@pytest.mark.parametrize(("limit", "passes"), [("faslal: 30", False), ("fasval: 11", True), ("fasval: 9", False)])
def test_a_failure_hides_no_further_fault_from_the_gate(limit, passes, tmp_path):
    def first_too_high(message, _):
        return replace(message, data_sets=(replace(message.data_sets[0], fasval_m=12), *message.data_sets[1:]))

    (station := tmp_path / "station.csv").write_text(csv_text(fast_d(24).each(4, first_too_high).bursts()))
    (draft := tmp_path / "draft.yaml").write_text(f"change: {{{ALERT_LIMITS}: {{parameters: {{{limit}}}}}}}")
    options = parse_run_options([f"--recording={station}", "--class=FAST D", f"--clause={ALERT_LIMITS}"])
    assert compare_editions(options, "baseline-2010", str(draft)).passes == passes


def test_a_late_alert_that_is_known_does_not_excuse_one_that_never_comes(monkeypatch):
    def faults(time_out_s):
        monkeypatch.setattr(services, "APPROACH_TIME_OUT_S", time_out_s)
        results = judge("--class=GAEC C", "--clause=B-3.6.8.3.4.1", "--case=gast-c/type-1-lost")
        return next(faults_of(case) for case in results["cases"].values() if case["outcome"] == "fail")

    late, never = faults(3.6), faults(1000)
    assert all(any(is_no_worse(fault, known) for known in never) for fault in late)
    assert not all(any(is_no_worse(fault, known) for known in late) for fault in never)

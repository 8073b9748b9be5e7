"""A burst that fits no slot excuses only what it may explain, and a message that two files hold is no repeat."""

from dataclasses import replace

import pytest

from examples.make_recording import TYPE_2, burst_start_ns, in_turn, type_1
from tests.recordings.broadcast import failures, fast_c, fast_d, outcomes
from tests.recordings.recorders import FieldRecorder
from tests.recordings.steps.common import RATES, null, type_5

FRAMES = 240
LATENCY, OCCUPANCY = "B-3.6.7.2.2.1", "B-3.6.7.4.1.3"
COMPUTER = FieldRecorder(jitter_s=0.003)


def test_a_stall_does_not_excuse_a_slot_that_is_empty_at_another_time(catalogue):
    broadcast = fast_d(FRAMES).slot_group("CDF").add(null(212), range(FRAMES), "F").lose(range(180, 190), "F")
    logged = replace(COMPUTER, stalls=((0.2, 1.7),))(broadcast.bursts())
    findings = broadcast.stating(loss=0.1).findings(catalogue, logged)
    assert broadcast.survey.recorder.lines.unplaced
    assert outcomes(findings, OCCUPANCY) == {OCCUPANCY: "fail"}


def test_a_stated_loss_covers_the_bursts_that_a_stall_held_up(catalogue):
    broadcast = fast_d(FRAMES).slot_group("CDF").add(null(212), range(FRAMES), "F")
    logged = replace(COMPUTER, stalls=((0.2, 1.2),))(broadcast.bursts())
    findings = broadcast.stating(loss=0.1).findings(catalogue, logged)
    assert broadcast.survey.recorder.lines.unplaced
    assert outcomes(findings, RATES) == {RATES: "pass"}


@pytest.mark.parametrize("part", ["B-3.6.7.2.2.1", "B-3.6.3.1.2/upkeep"])
def test_a_stated_loss_does_not_cover_bursts_sent_out_of_turn(part, catalogue):
    broadcast = fast_c(FRAMES).add(lambda frame: type_1(frame - 1, in_turn(frame)), range(5, FRAMES, 12), "E")
    assert outcomes(broadcast.findings(catalogue), part) == {part: "fail"}
    findings = broadcast.stating(loss=0.1).findings(catalogue, COMPUTER(broadcast.bursts()))
    assert outcomes(findings, part) == {part: "partial"}


def from_two_recorders(broadcast, catalogue):
    recorders = FieldRecorder(jitter_s=0.03, stamps="message"), FieldRecorder(jitter_s=0.02, lost_blocks=0.1, seed=1)
    files = [[replace(line, file=str(each.seed)) for line in each(broadcast.bursts())] for each in recorders]
    return broadcast.findings(catalogue, *files)


def test_two_recorders_that_cut_a_burst_differently_show_no_repeat(catalogue):
    broadcast = fast_d(FRAMES).add(type_5, range(4, FRAMES, 5))
    assert failures(from_two_recorders(broadcast, catalogue), catalogue) == {}


def test_two_recorders_still_show_a_true_repeat(catalogue):
    broadcast = fast_d(FRAMES).add(TYPE_2, range(2, FRAMES, 20))
    assert outcomes(from_two_recorders(broadcast, catalogue), RATES) == {RATES: "fail"}


def test_two_recorders_that_disagree_on_a_slot_show_no_second_burst_in_it(catalogue):
    broadcast = fast_d(FRAMES)
    for seed in range(4):
        recorders = [FieldRecorder(jitter_s=0.01, lost_blocks=0.1, repeats=0.05, seed=seed + each) for each in (0, 9)]
        files = [[replace(line, file=str(each.seed)) for line in each(broadcast.bursts())] for each in recorders]
        assert failures(broadcast.findings(catalogue, *files), catalogue) == {}


def moved_by_a_slot(frames):
    first_ns, end_ns = burst_start_ns(frames.start, "A"), burst_start_ns(frames.stop, "A")
    return fast_d().every_burst(
        lambda burst: [replace(burst, gps_ns=burst.gps_ns + 62_500_000 * (first_ns <= burst.gps_ns < end_ns))]
    )


@pytest.mark.parametrize("frames", [range(4), range(12), range(10, 14), range(8, 20), range(62, 64)], ids=str)
@pytest.mark.parametrize("recorder", [FieldRecorder(), COMPUTER], ids=["steady", "computer"])
def test_a_station_that_leaves_its_slots_for_a_while_passes_no_rule_on_slots(frames, recorder, catalogue):
    broadcast = moved_by_a_slot(frames).stating(stamped_at="start")
    findings = broadcast.findings(catalogue, recorder(broadcast.bursts()))
    assert "pass" not in outcomes(findings, f"B-3.6.3.1.2/upkeep B-3.6.7.4.1.1 {OCCUPANCY}").values()
    findings = broadcast.stating(time_error_ns=0).findings(catalogue)
    assert outcomes(findings, "B-3.6.7.4.1.1") == {"B-3.6.7.4.1.1": "fail"}


def test_a_short_excursion_of_a_frame_does_not_pass_the_latency(catalogue):
    first_ns = burst_start_ns(58, "A")
    broadcast = fast_d().every_burst(
        lambda burst: [replace(burst, gps_ns=burst.gps_ns + 500_000_000 * (burst.gps_ns >= first_ns))]
    )
    findings = broadcast.findings(catalogue, COMPUTER(broadcast.bursts()))
    assert outcomes(findings, LATENCY)[LATENCY] != "pass"

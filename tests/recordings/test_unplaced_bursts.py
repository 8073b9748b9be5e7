"""A burst that fits no slot excuses only what it may explain, and a message that two files hold is no repeat."""

from dataclasses import replace

import pytest

from examples.make_recording import TYPE_2, in_turn, type_1
from tests.recordings.broadcast import failures, fast_c, fast_d, outcomes
from tests.recordings.recorders import FieldRecorder
from tests.recordings.steps.common import RATES, null, type_5

FRAMES = 240
OCCUPANCY = "B-3.6.7.4.1.3"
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

"""Where a burst may be the recorder's doing or the station's, its rule neither passes nor fails."""

from dataclasses import replace

import pytest

from examples.make_recording import TYPE_2, in_turn, type_1, z_count_s
from tests.recordings.broadcast import encoded, failures, fast_c, fast_d, linked, outcomes
from tests.recordings.recorders import FieldRecorder
from tests.recordings.steps.common import RATES, null
from tests.recordings.test_computer_recorders import MS, at_ends, computer, stamped

FRAMES = 100
ALL = range(FRAMES)
START, LATENCY, SLOT_GROUP = "B-3.6.3.1.3.2", "B-3.6.7.2.2.1", "B-3.6.7.4.1.1"
INITIATION = "B-3.6.3.1.2/initiation"
COMPUTER = FieldRecorder(jitter_s=0.002)


def moved(station, frames, slot, to):
    for frame in frames:
        station.slots[frame, to] = station.slots.pop((frame, slot))
    return station


def with_copies(frames, slot):
    return fast_c(FRAMES).add(lambda frame: type_1(frame, in_turn(frame)), frames, slot)


def first_and_last_slots():
    station = moved(with_copies(ALL, "H"), ALL, "C", "A")
    station.ssid = "A"
    return station


def as_files(*recordings):
    return [[replace(line, file=str(number)) for line in each] for number, each in enumerate(recordings)]


def verdict(station, part, catalogue, *recordings):
    return outcomes(station.findings(catalogue, *as_files(*recordings)), part)[part]


def buffered(bursts, period_ms, phase_ms):
    late = stamped(at_ends(bursts), lambda ns: (phase_ms * MS - ns) % (period_ms * MS))
    return computer(late, jitter_ns=MS // 3, resolution_ns=10 * MS)


def test_the_file_that_starts_second_fills_gaps_from_its_first_line(catalogue):
    station = fast_d(520)
    bursts = station.bursts()
    assert verdict(station, RATES, catalogue, bursts[:40] + bursts[42:], bursts[20:]) == "pass"


@pytest.mark.parametrize("share", [0.4, 0.985])
def test_a_recorder_that_loses_nothing_may_still_stall(share, catalogue):
    station = fast_d(FRAMES).stating(loss=0)
    logged = FieldRecorder(jitter_s=0.01, stalls=((share, 0.45),))(station.bursts())
    assert verdict(station, RATES, catalogue, logged) == "partial"


@pytest.mark.parametrize(("period_ms", "phase_ms"), [(100, 96), (125, 89), (125, 67), (128, 11)])
def test_a_buffer_with_rounded_stamps_shows_no_slot(period_ms, phase_ms, catalogue):
    station = fast_d(FRAMES)
    findings = station.findings(catalogue, buffered(station.bursts(), period_ms, phase_ms))
    assert failures(findings, catalogue) == {}
    assert outcomes(findings, "B-3.6.7.4.1.2") == {"B-3.6.7.4.1.2": "not-tested"}


def test_coarse_stamps_part_no_copies_at_the_ends_of_a_frame(catalogue):
    station = first_and_last_slots().stating(stamped_at="end")
    logged = FieldRecorder(stamps="message", resolution_ns=100 * MS)(station.bursts())
    assert failures(station.findings(catalogue, logged), catalogue) == {}


def test_a_burst_that_two_files_put_in_different_frames_is_no_fault(catalogue):
    station = first_and_last_slots()
    bursts = station.bursts()
    late = [*bursts[:-1], replace(bursts[-1], gps_ns=bursts[-1].gps_ns + 63 * MS)]
    assert failures(station.findings(catalogue, *as_files(COMPUTER(bursts), COMPUTER(late))), catalogue) == {}


def test_one_lost_burst_does_not_fail_an_initiation(catalogue):
    station = with_copies(range(50, FRAMES), "E").lose([51], "E")
    assert verdict(station, INITIATION, catalogue, station.bursts()) == "partial"
    assert verdict(station.stating(loss=0), INITIATION, catalogue, station.bursts()) == "fail"


def test_nor_the_upkeep_of_a_slot_that_comes_into_use_again(catalogue):
    station = with_copies([*range(10, 15), *range(60, FRAMES)], "E").lose([62], "E")
    assert verdict(station, "B-3.6.3.1.2/upkeep", catalogue, station.bursts()) == "partial"


def test_two_recorders_that_keep_different_blocks_of_a_burst_show_no_second_burst(catalogue):
    station = fast_d(FRAMES)
    files = [FieldRecorder(lost_blocks=0.2, seed=seed)(station.bursts()) for seed in range(2)]
    assert failures(station.findings(catalogue, *as_files(*files)), catalogue) == {}


def test_stamps_that_stray_into_a_slot_before_its_initiation_do_not_fail_its_upkeep(catalogue):
    station = with_copies(range(70, FRAMES), "E").late(96 * MS, 10).late(96 * MS, 40).late(45 * MS, 50)
    assert failures(station.findings(catalogue, FieldRecorder(jitter_s=0.012)(station.bursts())), catalogue) == {}


def test_a_slot_is_not_new_where_the_file_before_shows_no_slots(catalogue):
    station = fast_c(FRAMES).add(null(20), range(0, FRAMES, 5), "F")
    bursts = station.bursts()
    coarse = FieldRecorder(resolution_ns=100 * MS)(bursts[:80])
    findings = station.findings(catalogue, *as_files(coarse, bursts[70:]))
    assert failures(findings, catalogue) == {}
    assert outcomes(findings, "B-3.6.3.1.2/upkeep") == {"B-3.6.3.1.2/upkeep": "partial"}


def test_a_lost_burst_is_no_empty_slot_where_the_file_before_shows_no_slots(catalogue):
    station = fast_d(FRAMES).lose([52], "D")
    bursts = station.bursts()
    files = as_files(FieldRecorder(resolution_ns=100 * MS)(bursts[:100]), bursts[100:])
    assert failures(station.findings(catalogue, *files), catalogue) == {}


def test_the_ssid_does_not_pass_where_no_slot_is_known(catalogue):
    station, part = (
        fast_d(FRAMES).add(TYPE_2, range(0, FRAMES, 7), "B").stating(stamped_at="start"),
        "B-3.6.3.3.1/first-slot",
    )
    assert verdict(station, part, catalogue, FieldRecorder(resolution_ns=100 * MS)(station.bursts())) == "partial"


def test_much_jitter_does_not_pass_a_burst_in_the_next_slot(catalogue):
    station = moved(fast_d(FRAMES), range(40, 46), "D", "E")
    logged = FieldRecorder(jitter_s=0.04)(station.stating(stamped_at="start").bursts())
    assert verdict(station, SLOT_GROUP, catalogue, logged) == "partial"


def test_a_burst_taken_back_to_its_usual_slot_may_have_been_late(catalogue):
    station = fast_c(FRAMES).each(1, lambda each, frame: replace(each, modified_z_count_s=z_count_s(frame - 1) + 0.2))
    moved(station, [40], "C", "D")
    assert verdict(station, LATENCY, catalogue, station.bursts()) == "fail"
    assert verdict(station, LATENCY, catalogue, COMPUTER(station.bursts())) == "not-tested"


def test_a_pair_that_is_stamped_in_reverse_does_not_pass(catalogue):
    station = linked(frames=FRAMES)
    station.slots[40, "C"], station.slots[40, "F"] = station.slots[40, "F"], station.slots[40, "C"]
    assert verdict(station, "B-3.6.7.2.2.9/pairing", catalogue, COMPUTER(station.bursts())) == "partial"


def test_nor_does_one_in_a_frame_that_lacks_a_burst(catalogue):
    station = moved(linked(frames=FRAMES), [40], "C", "G")
    assert verdict(station, "B-3.6.7.2.2.9/pairing", catalogue, station.bursts()) == "partial"


def test_a_slot_that_ceases_does_not_pass_where_the_letters_are_in_doubt(catalogue):
    station = moved(fast_d(FRAMES), range(65, FRAMES), "D", "B").stating(stamped_at="start")
    assert verdict(station, "B-3.6.3.1.2/upkeep", catalogue, COMPUTER(station.bursts())) == "partial"


def test_a_repeated_line_with_its_own_stamp_may_be_a_message_sent_twice(catalogue):
    station = fast_d(FRAMES).add(TYPE_2, range(2, FRAMES, 20), "C")
    assert verdict(station, RATES, catalogue, FieldRecorder(stamps="message")(station.bursts())) == "partial"


def test_a_short_burst_that_starts_late_does_not_pass_for_one_that_lost_a_block(catalogue):
    station = fast_c(FRAMES).late(5 * MS, frame=40).stating(stamped_at="end")
    assert verdict(station, START, catalogue, FieldRecorder(stamps="end")(station.bursts())) == "partial"


def test_a_stated_loss_does_not_cover_a_short_burst_that_is_one_too_many(catalogue):
    station = with_copies([30, 60], "F").stating(stamped_at="end", loss=0.05)
    late = stamped(station.bursts(), lambda ns: 5 * MS * (ns % (500 * MS) > 300 * MS))
    assert verdict(station, "B-3.6.3.1.2/upkeep", catalogue, FieldRecorder(stamps="end")(late)) == "partial"


def test_a_sparse_file_does_not_run_ahead_of_a_dense_one(catalogue):
    station = fast_d(700).slot_group("ABCDEFGH")
    for slot in "ABEFGH":
        station.add(null(212), station.frames, slot)
    sent = station.bursts()
    dense, sparse = ([replace(each, file=name) for each in lines] for name, lines in (("a", sent), ("b", sent[2::8])))
    station.findings(catalogue, sparse, dense)
    assert not station.survey.recorder.lines.overlapping


def test_a_test_message_of_one_type_does_not_vouch_for_the_pair_of_another(catalogue):
    station = linked(frames=FRAMES).set(11, range(30, 70), block_identifier=0xFF)
    station.burst(50, "E", lambda burst: [replace(burst, data=encoded(null(20)))])
    assert failures(station.findings(catalogue), catalogue) == {}


def test_a_stated_loss_does_not_cover_z_counts_that_could_not_be_placed(catalogue):
    station = fast_d(FRAMES).stating(loss=0.01)
    station.each(11, lambda each, frame: replace(each, modified_z_count_s=z_count_s(frame - 1)), [47])
    logged = replace(COMPUTER, stalls=((0.5, 0.9),))(station.bursts())
    assert verdict(station, "B-3.6.7.2.2.10.2", catalogue, logged) == "partial"

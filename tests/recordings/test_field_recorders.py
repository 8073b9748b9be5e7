"""Random mixes of a recorder's faults fail no conforming station, and hide no fault that repeats."""

from dataclasses import replace
from functools import cache

import pytest

from examples.make_recording import NORTHBOUND, SATELLITES, SOUTHBOUND, TYPE_2, TYPE_4, in_turn, type_1, z_count_s
from tests.recordings.broadcast import failures, fast_a, fast_c, fast_d, linked, outcomes
from tests.recordings.recorders import FieldRecorder, any_busy_recorder, any_recorder, what_its_user_says
from tests.recordings.steps.common import RATES, null, type_5

FRAMES = 240
ALL = range(FRAMES)
MIXES = 8
# Each has a stall, or a step, that is easily taken for the station's fault.
BUSY_MIXES = [
    *("type-5 1006", "fast-d 1040", "spare-slots 1028", "spare-slots 1031"),
    *("type-5 15", "fast-a 5", "fast-c 37", "fast-d 32", "last-slot 125", "spare-slots 6", "spare-slots 11"),
    *("linked-pairs 179", "rare-second-slot 33", "rare-second-slot 353", "monitor-action 10", "monitor-action 65"),
    *("monitor-action 91", "monitor-action 173", "monitor-action 2223", "copies 363", "copies 1083"),
    *("linked-pairs 100041", "linked-pairs 100082", "type-5 100034"),
]


def every(frames, first=2):
    return range(first, FRAMES, frames)


def rare_second_slot():
    broadcast = fast_c(FRAMES)
    [type_4] = {each for sent in broadcast.slots.values() for each in sent if each.message_type == 4}
    return broadcast.only_in(type_4, every(5), "D")


def with_copies():
    """A second antenna sends the same corrections in the next slot."""
    return fast_c(FRAMES).add(lambda frame: type_1(frame, in_turn(frame)), ALL, "D")


def last_slot():
    broadcast = fast_c(FRAMES)
    broadcast.slots, broadcast.ssid = {(frame, "H"): sent for (frame, _), sent in broadcast.slots.items()}, "H"
    return broadcast


def filled_spare_slots():
    return fast_d(FRAMES).slot_group("CDFG").add(null(212), ALL, "F").add(null(212), ALL, "G")


def in_turns(frame):
    return in_turn(frame // 2, SATELLITES[frame % 2 :: 2])


def without_one_leader(frame):
    return (leader := SATELLITES[frame % 11], *(each for each in SATELLITES if each != leader))


CONFORMING = {
    "fast-a": lambda: fast_a(FRAMES),
    "fast-c": lambda: fast_c(FRAMES),
    "fast-d": lambda: fast_d(FRAMES),
    "linked-pairs": lambda: linked(frames=FRAMES),
    "rare-second-slot": rare_second_slot,
    "copies": with_copies,
    "last-slot": last_slot,
    "spare-slots": filled_spare_slots,
    "type-5": lambda: fast_d(FRAMES).add(type_5, every(5, 4), "D"),
    "monitor-action": lambda: fast_d(FRAMES).omit(1, range(90, 110)).omit(11, range(90, 110)),
}
FAULTY = {
    "corrections-at-1-hz": (RATES, lambda: fast_c(FRAMES).lose(every(2, 1))),
    "type-11-burst-skipped": (RATES, lambda: fast_d(FRAMES).lose(every(4), "D")),
    "type-1-left-out": (RATES, lambda: fast_d(FRAMES).omit(1, every(10))),
    "type-2-slow": (RATES, lambda: fast_d(FRAMES).only_in(TYPE_2, every(30), "C")),
    "type-2-a-frame-slow": (
        RATES,
        lambda: fast_c(FRAMES).only_in(replace(TYPE_2, gcid=1, additional_blocks=()), every(21), "C"),
    ),
    "no-type-4": (RATES, lambda: fast_d(FRAMES).omit(4)),
    "one-fas-block-slow": (
        RATES,
        lambda: (
            fast_d(FRAMES).set(4, data_sets=(NORTHBOUND,)).add(replace(TYPE_4, data_sets=(SOUTHBOUND,)), every(25, 7))
        ),
    ),
    "type-5-too-often": ("B-3.6.7.2.1.1.4", lambda: fast_d(FRAMES).add(type_5, every(4, 0), "D")),
    "sources-in-turns": (RATES, lambda: fast_c(FRAMES).sources(in_turns)),
    "source-never-leads": ("B-3.6.7.2.2.2/rotation", lambda: fast_c(FRAMES).sources(without_one_leader)),
    "sources-lead-twice": ("B-3.6.7.2.2.2/rotation", lambda: fast_c(FRAMES).sources(lambda frame: in_turn(frame // 2))),
    "half-a-pair": ("B-3.6.7.2.2.9/pairing", lambda: linked(frames=FRAMES).lose(every(6), "E")),
    "z-count-stalls": (
        "B-3.6.7.2.2.10.1",
        lambda: fast_c(FRAMES).each(
            1, lambda each, frame: replace(each, modified_z_count_s=z_count_s(frame - 1)), every(8)
        ),
    ),
    "type-11-a-frame-old": (
        "B-3.6.7.2.2.10.2",
        lambda: fast_d(FRAMES).each(11, lambda each, frame: replace(each, modified_z_count_s=z_count_s(frame - 1))),
    ),
    "copies-differ": (
        "B-3.6.7.2.2.6",
        lambda: fast_c(FRAMES).add(lambda frame: type_1(frame, in_turn(frame + 1)), ALL, "F"),
    ),
    "path-letter": ("B-3.6.7.4.1.4", lambda: fast_d(FRAMES).fas(reference_path_id="X36A")),
}


@cache
def sent(make):
    broadcast = make()
    return broadcast, broadcast.bursts()


def recorded(make, seed, catalogue, mix=any_recorder):
    broadcast, bursts = sent(make)
    recorder = mix(seed)
    told = what_its_user_says(recorder)
    return broadcast.stating(**told).findings(catalogue, recorder(bursts)), (recorder, told)


@pytest.mark.parametrize("name", CONFORMING)
def test_no_mix_fails_a_conforming_station(name, catalogue):
    for seed in range(MIXES):
        findings, recorder = recorded(CONFORMING[name], f"{name} {seed}", catalogue)
        assert failures(findings, catalogue) == {}, recorder
        assert [doubt for each in findings.values() for doubt in each.doubts] == [], recorder


@pytest.mark.parametrize(
    "seed",
    [
        *("monitor-action 48", "last-slot 21", "last-slot 59", "last-slot 125"),
        *("spare-slots 118", "spare-slots 1003", "type-5 30", "fast-c 100011"),
    ],
)
def test_nor_does_a_rare_coincidence_of_faults(seed, catalogue):
    findings, recorder = recorded(CONFORMING[seed.split()[0]], seed, catalogue)
    assert failures(findings, catalogue) == {}, recorder


@pytest.mark.parametrize("seed", BUSY_MIXES)
def test_nor_does_a_logger_that_stalls(seed, catalogue):
    findings, recorder = recorded(CONFORMING[seed.split()[0]], seed, catalogue, any_busy_recorder)
    assert failures(findings, catalogue) == {}, recorder
    assert [doubt for each in findings.values() for doubt in each.doubts] == [], recorder


@pytest.mark.parametrize("name", FAULTY)
def test_a_logger_that_stalls_passes_no_fault_that_repeats(name, catalogue):
    part, make = FAULTY[name]
    for seed in range(MIXES // 4):
        findings, recorder = recorded(make, f"{name} {seed}", catalogue, any_busy_recorder)
        assert outcomes(findings, part)[part] in ("fail", "partial"), recorder


def test_stamps_that_give_two_slots_one_time_do_not_pass_an_old_type_11(catalogue):
    part, make = FAULTY["type-11-a-frame-old"]
    broadcast, bursts = sent(make)
    findings = broadcast.findings(catalogue, FieldRecorder(resolution_ns=10**8)(bursts))
    assert outcomes(findings, part) == {part: "not-tested"}


@pytest.mark.parametrize("seed", ["type-1-left-out 12", "type-1-left-out 14"])
def test_stalls_among_steps_and_slews_hide_no_period(seed, catalogue):
    findings, recorder = recorded(FAULTY[seed.split()[0]][1], seed, catalogue, any_busy_recorder)
    assert outcomes(findings, RATES) == {RATES: "fail"}, recorder


@pytest.mark.parametrize("name", FAULTY)
def test_no_mix_hides_a_fault_that_repeats(name, catalogue):
    part, make = FAULTY[name]
    for seed in range(MIXES // 2):
        findings, recorder = recorded(make, f"{name} {seed}", catalogue)
        assert outcomes(findings, part) == {part: "fail"}, recorder

"""Clocks that slew and step, buffers, fades and long dropouts, on stations that use their slots in other ways."""

import random
from dataclasses import replace

import pytest

from examples.make_recording import FRAME_NS, SLOT_NS, START_NS, in_turn, type_1, z_count_s
from gbas_ref.errors import InputError
from gbas_ref.vdb.bursts import burst_duration_s
from tests.recordings.broadcast import failures, fast_c, fast_d, outcomes
from tests.recordings.steps.common import RATES

FRAMES = 160
ALL = range(FRAMES)
MS, S = 10**6, 10**9
ADVANCE, LATENCY = "B-3.6.7.2.2.10.1", "B-3.6.7.2.2.1"


def usual():
    return fast_d(FRAMES)


def by_turns(frames=FRAMES):
    """Two antennas take turns, half a frame apart."""
    station = fast_c(frames)
    station.slots = {(frame, "CG"[frame % 2]): sent for (frame, _), sent in station.slots.items()}
    return station


def twice_a_frame():
    return fast_c(FRAMES).add(lambda frame: type_1(frame, in_turn(frame)), ALL, "G")


def one_block_in_each_burst():
    station = fast_c(FRAMES)
    station.slots = {
        (frame, "CD"[number]): [each] for (frame, _), sent in station.slots.items() for number, each in enumerate(sent)
    }
    [type_2] = station.slots[2, "D"]
    return station.add(type_2, [frame for frame in ALL if (frame, "D") not in station.slots])


def stalling(station, frames):
    return station.each(1, lambda each, frame: replace(each, modified_z_count_s=z_count_s(frame - 1)), frames)


def stamped(bursts, late_ns, resolution_ns=1000):
    """`late_ns` is a function of the time into the recording."""
    stamps = (each.gps_ns + round(late_ns(each.gps_ns - START_NS)) for each in bursts)
    return [
        replace(each, gps_ns=stamp - stamp % resolution_ns, resolution_ns=resolution_ns)
        for each, stamp in zip(bursts, stamps, strict=True)
    ]


def computer(bursts, late_ns=lambda _: 0, jitter_ns=8 * MS, resolution_ns=1000):
    chance = random.Random(0)
    return stamped(bursts, lambda ns: late_ns(ns) + chance.uniform(0, jitter_ns), resolution_ns)


def at_ends(bursts):
    return [replace(each, gps_ns=each.gps_ns + round(burst_duration_s(len(each.data)) * S)) for each in bursts]


def buffered(period_ms):
    return lambda bursts: computer(at_ends(bursts), lambda ns: (11 * MS - ns) % (period_ms * MS), 300_000)


def held_up(ns):
    """The logger stalls for 1.6 s, three times."""
    return next((until - ns for until in (17 * S, 38 * S + 150 * MS, 66 * S) if 0 < until - ns < 1600 * MS), 0)


RECORDERS = {
    "slow-slew": lambda bursts: computer(bursts, lambda ns: min(max(ns - 20 * S, 0) / 100, 500 * MS), 0),
    "fast-slew": lambda bursts: computer(bursts, lambda ns: min(max(ns - 20 * S, 0) / 12, 1300 * MS)),
    "a-frame-back": lambda bursts: stamped(bursts, lambda ns: -FRAME_NS * (ns > 41 * S)),
    "a-frame-back-mid-turn": lambda bursts: stamped(bursts, lambda ns: -FRAME_NS * (ns > 41 * S + FRAME_NS)),
    "a-repeated-second": lambda bursts: stamped(bursts, lambda ns: -S * (40 * S < ns < 41 * S)),
    "days-without-a-burst": lambda bursts: stamped(bursts, lambda ns: 3 * 86_400 * S * (ns > 40 * S)),
    "16-ms-buffer": buffered(16),
    "100-ms-buffer": buffered(100),
    "125-ms-buffer": buffered(125),
    "128-ms-buffer": buffered(128),
    "held-up": lambda bursts: computer(bursts, held_up, MS // 10, MS),
    "windows-tick": lambda bursts: [
        replace(each, resolution_ns=1000) for each in stamped(at_ends(bursts), lambda _: 0, SLOT_NS // 4)
    ],
    "hundredths": lambda bursts: computer(at_ends(bursts), resolution_ns=10 * MS),
    "tenths-and-slow": lambda bursts: computer(bursts, lambda _: -3400 * MS, resolution_ns=100 * MS),
    "seconds-and-slow": lambda bursts: computer(bursts, lambda _: -3400 * MS, resolution_ns=S),
}


@pytest.mark.parametrize("recorder", RECORDERS)
@pytest.mark.parametrize("make", [usual, by_turns, twice_a_frame, one_block_in_each_burst])
def test_a_conforming_station_fails_nothing(make, recorder, catalogue):
    station = make()
    assert failures(station.findings(catalogue, RECORDERS[recorder](station.bursts())), catalogue) == {}


@pytest.mark.parametrize("recorder", [name for name in RECORDERS if name != "seconds-and-slow"])
def test_a_z_count_that_stalls_fails_that_clause_alone(recorder, catalogue):
    station = stalling(fast_c(FRAMES), range(2, FRAMES, 8))
    failed = failures(station.findings(catalogue, RECORDERS[recorder](station.bursts())), catalogue)
    assert {clause for clause, _ in failed} - {LATENCY} == {ADVANCE}


@pytest.mark.parametrize("recorder", ["100-ms-buffer", "125-ms-buffer", "128-ms-buffer", "tenths-and-slow"])
def test_an_omission_with_a_period_is_still_found(recorder, catalogue):
    station = usual().omit(11, range(3, FRAMES, 10))
    assert outcomes(station.findings(catalogue, RECORDERS[recorder](station.bursts())), RATES) == {RATES: "fail"}


def test_precise_stamps_that_come_in_a_rush_are_a_stalled_loggers(catalogue):
    station = usual()
    findings = station.findings(catalogue, stamped(station.bursts(), held_up))
    assert failures(findings, catalogue) == {}
    assert "the logger stalled" in findings["B-3.6.3.1.3.2", "clause"].message
    assert outcomes(findings, RATES) == {RATES: "pass"}


@pytest.mark.parametrize(
    ("stated", "verdicts"), [({"loss": 0.1}, ["partial", "not-tested"]), ({"time_error_ns": 10 * MS}, ["fail", "fail"])]
)
def test_a_station_that_is_late_now_and_then_does_not_pass_for_a_stall(stated, verdicts, catalogue):
    station = fast_c(FRAMES).stating(**stated)
    late = stamped(station.bursts(), lambda ns: 7 * SLOT_NS * (ns // FRAME_NS % 10 == 5))
    assert [*outcomes(station.findings(catalogue, computer(late)), f"{RATES} {LATENCY}").values()] == verdicts


def test_a_fade_in_the_first_of_two_like_slots_is_no_step(catalogue):
    station = twice_a_frame().lose([*range(40, 47), 60, 62, 75], "C").lose([39, 48, 50, 53, 61, 90], "G")
    assert failures(station.findings(catalogue, computer(station.bursts())), catalogue) == {}


def test_a_short_recording_of_antennas_that_take_turns_shows_the_rates(catalogue):
    station = by_turns(30)
    assert outcomes(station.findings(catalogue, computer(station.bursts())), RATES) == {RATES: "pass"}


def test_coarse_stamps_show_a_gross_latency_once_vouched_for(catalogue):
    station = usual().stating(time_error_ns=0)
    findings = station.findings(catalogue, stamped(station.bursts(), lambda _: 3400 * MS, S))
    assert outcomes(findings, LATENCY) == {LATENCY: "fail"}


def test_two_recorders_agree_on_the_frames_of_corrections_that_are_ahead(catalogue):
    station = fast_c(FRAMES).each(1, lambda each, frame: replace(each, modified_z_count_s=z_count_s(frame + 1)))
    steady = [replace(each, file="steady") for each in station.bursts()]
    findings = station.findings(catalogue, computer(station.bursts()), steady)
    assert failures(findings, catalogue) == {}
    assert outcomes(findings, RATES) == {RATES: "pass"}


def test_a_late_slot_does_not_pass_within_a_coarse_stated_error(catalogue):
    station = usual().stating(time_error_ns=5 * MS)
    late = stamped(station.bursts(), lambda ns: 2 * MS * (ns % FRAME_NS > 3 * SLOT_NS))
    assert outcomes(station.findings(catalogue, late), "B-3.6.3.1.1") == {"B-3.6.3.1.1": "partial"}


def test_the_end_of_summer_time_asks_for_the_zone(catalogue):
    station = fast_d(900)
    local = [replace(each, has_zone=False) for each in stamped(station.bursts(), lambda ns: -3600 * S * (ns > 350 * S))]
    with pytest.raises(InputError, match="give --time-zone"):
        station.findings(catalogue, local)


def test_stamps_that_may_mark_ends_do_not_pass_a_station_that_is_a_slot_early(catalogue):
    early = stamped(usual().bursts(), lambda _: -SLOT_NS)
    part = "B-3.6.7.4.1.1"
    assert outcomes(usual().findings(catalogue, computer(at_ends(early))), part) == {part: "partial"}
    station = usual().stating(stamped_at="end")
    assert outcomes(station.findings(catalogue, computer(at_ends(station.bursts()))), part) == {part: "pass"}

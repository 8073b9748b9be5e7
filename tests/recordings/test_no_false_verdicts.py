"""What must not fail a station, and what must not pass one."""

import random
from dataclasses import replace

import pytest

from conformance.subjects.broadcast.recorder import ordering
from examples.make_recording import SATELLITES, TYPE_2, TYPE_4, in_turn, type_1
from gbas_ref.files.times import parse_time
from tests.faults.recordings import STEPS
from tests.recordings.broadcast import FRAMES, encoded, failures, fast_a, fast_c, fast_d, linked, outcomes
from tests.recordings.steps.common import RATES, every, null, type_5
from tests.recordings.steps.corrections import ephemeris_change

START, LATENCY, CRC = "B-3.6.3.1.3.2", "B-3.6.7.2.2.1", "B-3.6.3.4.2"
ROTATION, UPKEEP, OCCUPANCY = "B-3.6.7.2.2.2/rotation", "B-3.6.3.1.2/upkeep", "B-3.6.7.4.1.3"
PAIRING, STOP = "B-3.6.7.2.2.9/pairing", range(20, 45)


def stamped(step_ns, written_ns=None):
    def coarse(burst):
        return [replace(burst, gps_ns=burst.gps_ns // step_ns * step_ns, resolution_ns=written_ns or step_ns)]

    return fast_d().every_burst(coarse)


def flipped(position):
    def flip(burst):
        return [
            replace(burst, data=burst.data[:position] + bytes([burst.data[position] ^ 4]) + burst.data[position + 1 :])
        ]

    return flip


def as_tests(broadcast, frames=None):
    for kind in (1, 2, 4, 11):
        broadcast.set(kind, frames, block_identifier=0xFF)
    return broadcast


def is_second(message):
    return message.additional_message_flag == 3


def without_an_approach(away, frames):
    return fast_d(frames).set(4, away, data_sets=TYPE_4.data_sets[:1])


def jittered():
    noise = random.Random(1)
    return fast_d().every_burst(
        lambda burst: [replace(burst, gps_ns=burst.gps_ns + noise.randrange(60, 90) * 10**6 + 7000)]
    )


def across_the_frame_boundary():
    """Type 1 goes in slot H, and its Type 11 in slot A of the next frame."""
    broadcast = (
        fast_d()
        .slot_group("AH")
        .fas(reference_path_id="A36A")
        .each(4, lambda m, _: replace(m, data_sets=m.data_sets[:1]))
    )
    broadcast.each(1, lambda m, _: replace(m, modified_z_count_s=m.modified_z_count_s + 0.4))
    broadcast.each(11, lambda m, _: replace(m, modified_z_count_s=m.modified_z_count_s + 0.4))
    slots, broadcast.slots, broadcast.ssid = broadcast.slots, {}, "A"
    for (frame, slot), sent in slots.items():
        broadcast.slots[(frame, "H") if slot == "C" else (frame + 1, "A")] = sent
    type_2 = next(each for sent in slots.values() for each in sent if each.message_type == 2)
    return broadcast.only_in(type_2, every(20), "A")


HARMLESS = {
    "fast-d": (fast_d, {"pass": f"{RATES} {LATENCY} {START} {ROTATION} B-3.6.7.2.6.2 B-3.6.7.2.6.3 B-3.6.7.2.2.10.1"}),
    "fast-c": (fast_c, {"pass": f"{RATES} B-3.6.7.4.2.1", "not-applicable": f"{OCCUPANCY} B-3.6.7.2.1.1.4"}),
    "fast-a": (fast_a, {"pass": f"{RATES} B-3.6.7.2.1.1.1", "not-applicable": "B-3.6.4.2.1 B-3.6.4.5"}),
    "nothing-exercised": (
        fast_d,
        {
            "not-tested": "B-3.6.3.1.2/initiation B-3.6.7.2.2.2/announcement "
            "B-3.6.7.2.2.4.2 B-3.6.7.2.2.6 B-3.6.7.2.2.9/pairing"
        },
    ),
    "no-longer-than-a-rotation": (lambda: fast_d(20), {"partial": f"{ROTATION} {RATES}"}),
    "eleven-satellites": (
        lambda: fast_d().sources(lambda frame: in_turn(frame, SATELLITES[1:])),
        {"not-tested": "B-3.6.7.2.6.2 B-3.6.7.2.6.3"},
    ),
    "starts-and-ends-in-a-frame": (
        lambda: fast_d().lose([0], "C").lose([FRAMES - 1], "D"),
        {"pass": f"{RATES} {OCCUPANCY}"},
    ),
    "pair-cut-by-the-ends": (
        lambda: linked().lose([0], "CD").lose([FRAMES - 1], "EF"),
        {"pass": f"{RATES} B-3.6.7.2.2.9/pairing"},
    ),
    "dropout": (lambda: fast_d().lose(STOP), {"partial": f"{RATES} {ROTATION} {UPKEEP} {OCCUPANCY}", "pass": LATENCY}),
    "one-burst-lost": (lambda: fast_d().lose([22], "C"), {"partial": f"{RATES} {OCCUPANCY}", "pass": UPKEEP}),
    "one-frame-lost": (lambda: fast_c().lose([22]), {"partial": RATES}),
    "half-a-pair-lost": (lambda: linked().lose([30], "E"), {"partial": f"{RATES} B-3.6.7.2.2.9/pairing"}),
    "ephemeris-change-lost": (
        lambda: ephemeris_change().lose([30, 31, 32]),
        {"not-tested": "B-3.6.7.2.2.2/announcement"},
    ),
    "rare-slot-lost-in-a-lossy-recording": (
        lambda: fast_c().add(null(9), every(5), "F").lose([22], "F").lose([50]),
        {"partial": UPKEEP},
    ),
    "slot-goes-out-of-use": (lambda: fast_c().add(null(9), range(30), "F"), {"pass": f"{UPKEEP}"}),
    "error-of-reception": (lambda: fast_d().burst(30, "C", flipped(40)), {"partial": f"{CRC} {RATES}"}),
    "error-in-a-length": (lambda: fast_d().burst(30, "C", flipped(5)), {"partial": f"{CRC} {RATES}"}),
    "line-cut-short": (
        lambda: fast_d().burst(30, "C", lambda burst: [replace(burst, data=burst.data[:152])]),
        {"partial": "B-3.6.3.3.4", "pass": f"{CRC} {RATES}"},
    ),
    "line-cut-short-after-a-test-message": (
        lambda: fast_d().set(1, [30], block_identifier=0xFF).burst(30, "C", lambda b: [replace(b, data=b.data[:152])]),
        {"partial": "B-3.6.3.3.4"},
    ),
    "line-written-twice": (
        lambda: fast_d().burst(30, "C", lambda b: [b, b]),
        {"partial": "B-3.6.3.1.2/one-burst", "pass": RATES},
    ),
    "corrections-cease": (
        lambda: fast_d().omit(1, STOP).omit(11, STOP),
        {"partial": RATES, "pass": f"{OCCUPANCY} {ROTATION}"},
    ),
    "corrections-cease-and-resume-within-a-frame": (
        lambda: fast_d().omit(1, range(21, 46)).omit(11, STOP),
        {"partial": RATES},
    ),
    "corrections-cease-and-resume-within-a-pair": (
        lambda: linked().omit(11, STOP).each(1, lambda m, frame: None if frame + is_second(m) in range(21, 45) else m),
        {"partial": f"{RATES} {PAIRING}"},
    ),
    "corrections-cease-at-the-end": (lambda: fast_d().omit(1, [61, 62, 63]).omit(11, [61, 62, 63]), {"partial": RATES}),
    "corrections-never-come": (
        lambda: fast_d().omit(1).omit(11),
        {"partial": f"{RATES} B-3.6.7.2.1.1.1", "not-tested": LATENCY},
    ),
    "no-measurements": (
        lambda: fast_d().set(1, STOP, measurements=()).set(11, STOP, measurements=()),
        {"pass": f"{RATES} {ROTATION}"},
    ),
    "satellites-rise-and-set": (
        lambda: fast_d().sources(lambda frame: in_turn(frame, SATELLITES[frame // 25 : 9 + frame // 25])),
        {"pass": ROTATION},
    ),
    "one-announcement": (
        lambda: fast_d().source(1, 18, range(30, FRAMES), iod=1).set(1, [30, 42, 54], ephemeris_crc=1),
        {"partial": "B-3.6.7.2.2.2/announcement"},
    ),
    "approach-withdrawn": (
        lambda: fast_d().each(4, lambda m, _: replace(m, data_sets=m.data_sets[:1]), range(10, FRAMES)),
        {"partial": RATES},
    ),
    "approach-withdrawn-for-a-minute": (lambda: without_an_approach(range(30, 150), 170), {"partial": RATES}),
    "prediction-comes-true": (
        lambda: fast_d().add(lambda frame: type_5(frame, duration_s=0), [6, 50]),
        {"pass": "B-3.6.7.2.1.1.4"},
    ),
    "some-test-messages": (lambda: as_tests(fast_d(), STOP), {"pass": f"{RATES} {ROTATION} B-3.6.7.2.1.2"}),
    "nonsense-in-a-test-message": (
        lambda: fast_d().add(replace(TYPE_2, block_identifier=0xFF, gcid=3), [22]),
        {"pass": f"{RATES} B-3.6.7.2.3.2.3 B-3.6.7.4.1.2"},
    ),
    "test-messages-of-another-approach": (
        lambda: fast_d().set(4, [23], block_identifier=0xFF, data_sets=TYPE_4.data_sets[:1]),
        {"partial": RATES},
    ),
    "test-messages-of-another-measurement-type": (
        lambda: fast_d().set(1, [30], block_identifier=0xFF, measurement_type=1),
        {"partial": RATES},
    ),
    "test-messages-beside-the-normal-ones": (
        lambda: fast_d().add(replace(TYPE_4, block_identifier=0xFF, data_sets=TYPE_4.data_sets[:1]), every(10)[1:]),
        {"pass": RATES},
    ),
    "test-message-as-half-of-a-pair": (
        lambda: linked().each(1, lambda m, _: replace(m, block_identifier=0xFF) if is_second(m) else m, [30]),
        {"partial": PAIRING, "pass": RATES},
    ),
    "test-messages-with-a-period": (
        lambda: (
            fast_c()
            .sources(lambda frame: in_turn(frame, SATELLITES[: 11 if frame in (3, 5) else 12]))
            .set(1, range(8, FRAMES, 3), block_identifier=0xFF)
        ),
        {"pass": RATES},
    ),
    "prediction-ceases-before-a-test-message": (
        lambda: fast_d().add(type_5, [6, 16, 56]).set(5, [56], block_identifier=0xFF),
        {"partial": "B-3.6.7.2.1.1.4"},
    ),
    "prediction-ceases-and-is-made-anew": (
        lambda: fast_d().add(lambda frame: type_5(frame, duration_s=20), [6, 56]),
        {"partial": "B-3.6.7.2.1.1.4"},
    ),
    "only-test-messages": (
        lambda: as_tests(fast_d()),
        {
            "pass": f"B-3.6.7.2.1.2 {CRC}",
            "not-tested": f"{LATENCY} B-3.6.7.2.3.2.2",
            "partial": f"{RATES} B-3.6.7.2.1.1.1",
        },
    ),
    "across-the-frame-boundary": (across_the_frame_boundary, {"pass": f"B-3.6.7.2.2.10.2 {RATES}"}),
    "milliseconds": (
        lambda: stamped(10**6),
        {"not-tested": START, "pass": f"{RATES} {LATENCY} B-3.6.3.1.1 B-3.6.7.4.1.2"},
    ),
    "milliseconds-padded-with-zeros": (lambda: stamped(10**6, 1000), {"not-tested": START, "partial": "B-3.6.3.1.3.1"}),
    "tenths": (
        lambda: stamped(10**8),
        {"not-tested": f"{UPKEEP} B-3.6.3.1.1", "pass": f"{RATES} {LATENCY} {ROTATION}"},
    ),
    "seconds": (lambda: stamped(10**9), {"not-tested": f"{RATES} {LATENCY} {START}", "pass": f"{CRC} B-3.6.7.4.1.4"}),
    "seconds-padded-with-zeros": (lambda: stamped(10**9, 1000), {"not-tested": f"{RATES} {LATENCY} {START}"}),
    "times-of-arrival": (jittered, {"not-tested": START, "partial": "B-3.6.7.4.1.2", "pass": f"{RATES} {CRC}"}),
    "no-times": (
        lambda: fast_d().every_burst(lambda burst: [replace(burst, gps_ns=None)]),
        {"not-tested": f"{RATES} {LATENCY} {START} {ROTATION}", "pass": f"{CRC} B-3.6.7.1.4.1", "partial": OCCUPANCY},
    ),
    "slot-without-times": (
        lambda: fast_d().every_burst(lambda burst: [replace(burst, gps_ns=None) if burst.data[4] == 11 else burst]),
        {"partial": RATES},
    ),
}


@pytest.mark.parametrize("name", HARMLESS)
def test_it_is_no_fault_and_shows_only_what_it_can(name, catalogue):
    make, expected = HARMLESS[name]
    findings = make().findings(catalogue)
    assert failures(findings, catalogue) == {}
    wanted = {part: outcome for outcome, parts in expected.items() for part in parts.split()}
    assert outcomes(findings, " ".join(wanted)) == wanted


@pytest.mark.parametrize("frames", [1, 19])
def test_a_short_recording_passes_nothing(frames, catalogue):
    for make in (fast_c, fast_d):
        assert {str(each.outcome) for each in make(frames).findings(catalogue).values()} - {"fail"} == {
            "partial",
            "not-tested",
        }
        assert failures(make(frames).findings(catalogue), catalogue) == {}


@pytest.mark.parametrize("share", [0.01, 0.1, 0.4])
@pytest.mark.parametrize("make", [fast_c, fast_d], ids=["fast-c", "fast-d"])
def test_poor_reception_fails_no_station(make, share, catalogue):
    chance = random.Random(share)

    def received(burst):
        if chance.random() > share:
            return [burst]
        return chance.choice([[], flipped(chance.randrange(len(burst.data)))(burst)])

    assert failures(make(1500).every_burst(received).findings(catalogue), catalogue) == {}


def test_a_fault_is_found_beside_a_dropout(catalogue):
    finding = fast_d().lose(range(10, 15)).omit(1, [16]).findings(catalogue)[RATES, "clause"]
    assert finding.details["places"] == ["2026-05-01T23:59:46.125095Z"]


def test_a_monitor_action_is_reported_as_one(catalogue):
    [remark] = fast_d().omit(1, STOP).omit(11, STOP).findings(catalogue)[RATES, "clause"].remarks
    assert "monitor action (25 frames, first at 2026-05-01T23:59:48.125095Z)" in remark


def test_one_type_ceasing_alone_is_no_monitor_action(catalogue):
    assert outcomes(fast_d().omit(1, STOP).findings(catalogue), RATES) == {RATES: "fail"}


@pytest.mark.parametrize(
    ("away", "frames"),
    [(range(30, 110), 130), (range(10, 150), 170), ({frame for frame in range(30, 1010) if frame % 140 != 23}, 1010)],
    ids=["briefly", "before-it-ever-kept-its-rate", "with-a-period"],
)
def test_an_approach_that_is_left_out_was_not_withdrawn(away, frames, catalogue):
    assert outcomes(without_an_approach(away, frames).findings(catalogue), RATES) == {RATES: "fail"}


def test_a_leap_second_is_no_fault(catalogue):
    """GPS time then was 17 s ahead of UTC, so the same Z-counts came a second later."""
    shift_ns = parse_time("2016-12-31T23:59:39Z").gps_ns - parse_time("2026-05-01T23:59:38Z").gps_ns
    findings = fast_d().late(shift_ns).findings(catalogue)
    assert outcomes(findings, f"{RATES} {LATENCY}") == {RATES: "pass", LATENCY: "pass"}


def test_a_wrong_crc_in_a_burst_without_errors_is_the_station_s(catalogue):
    def wrong(corrected):
        return (
            fast_d()
            .burst(30, "C", lambda b: [replace(flipped(40)(b)[0], corrected_symbols=corrected)])
            .findings(catalogue)
        )

    assert [wrong(corrected)[CRC, "clause"].outcome for corrected in (0, 3)] == ["fail", "partial"]


def test_a_station_whose_every_crc_is_wrong_fails_and_passes_nothing(catalogue):
    findings = fast_c().each(1, lambda m, _: encoded(m)[:-4] + bytes(4)).omit(2).omit(4).findings(catalogue)
    assert set(failures(findings, catalogue)) == {(CRC, "clause")}
    assert [key for key, each in findings.items() if each.outcome == "pass"] == []


def test_a_failure_gives_the_count_the_worst_value_and_the_places(catalogue):
    late = fast_c().each(1, lambda _, frame: type_1(frame - (3 if frame == 31 else 1), in_turn(frame)), [30, 31])
    assert late.findings(catalogue)[LATENCY, "clause"].message == (
        "2 faults in 64 correction messages, the worst: a Type 1 ends 1.665762 s after its Z-count, "
        "should be at most 0.5 s; first at 2026-05-01T23:59:53.125095Z, 2026-05-01T23:59:53.625095Z"
    )


@pytest.mark.parametrize("step", STEPS[::7], ids=lambda step: step.name)
def test_the_size_of_a_batch_changes_no_verdict(step, catalogue, monkeypatch):
    broadcast = step.make(step.broken)
    whole = broadcast.findings(catalogue)
    monkeypatch.setattr(ordering, "BATCH_BURSTS", 31)
    monkeypatch.setattr(ordering, "_HELD_FOR_SORTING", 2)
    assert {key: each.outcome for key, each in broadcast.findings(catalogue).items()} == {
        key: each.outcome for key, each in whole.items()
    }

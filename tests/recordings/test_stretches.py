"""A stretch that is skimmed gives just the findings that its frames would give one by one."""

import math
import random
from collections import Counter
from dataclasses import replace

import pytest

from conformance.subjects.broadcast import stretch_search
from conformance.subjects.broadcast.features import conditions_shown
from conformance.subjects.broadcast.notes import notes_on
from conformance.subjects.broadcast.recorder.model import RecorderModel
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.content.broadcast_content import BroadcastContent
from examples.make_recording import SATELLITES, in_turn, type_11
from gbas_ref.vdb.blocks import split_blocks
from tests.faults.recordings import STEPS
from tests.recordings.broadcast import FRAMES, encoded, failures, fast_a, fast_c, fast_d, sealed
from tests.recordings.recorders import FieldRecorder
from tests.recordings.steps.common import null, of_length, type_5
from tests.recordings.steps.corrections import ephemeris_change

FIRST_BATCH_BURSTS = 14

STATIONS = {
    "fast-d": fast_d,
    "fast-c": fast_c,
    "fast-a": fast_a,
    "type-5": lambda: fast_d().add(type_5, range(4, FRAMES, 5)),
    "spare-slot": lambda: fast_d().slot_group("CDF").add(null(212), range(FRAMES), "F"),
    "invalid-source": lambda: fast_d().source(1, 7, sigma_pr_gnd_m=None).source(11, 7, sigma_pr_gnd_d_m=None),
    "sbas": lambda: fast_c().sources(lambda frame: in_turn(frame, (*SATELLITES[:6], 120))).source(1, 120, iod=255),
}

LATER = range(20, FRAMES)


def all_invalid():
    broadcast = fast_c()
    for source in SATELLITES:
        broadcast.source(1, source, LATER, sigma_pr_gnd_m=None)
    return broadcast


CHANGES = {
    "frames-lost": lambda: fast_d().lose([30, 31]),
    "slot-lost": lambda: fast_d().lose(LATER, "D"),
    "slot-added": lambda: fast_d().add(null(212), LATER, "F"),
    "slot-added-now-and-then": lambda: fast_d().add(null(212), [*range(20, 24), 40], "F"),
    "new-iod-alone": lambda: fast_d().source(1, 7, range(30, 40), iod=99),
    "new-ephemeris": ephemeris_change,
    "measurement-type": lambda: fast_d().set(1, [30], measurement_type=1),
    "an-octet-too-many": lambda: fast_d().each(1, lambda each, _: sealed(encoded(each)[:-4] + b"0"), [30]),
    "z-count-out-of-range": lambda: fast_d().patch(1, 6, b"\xff\x3f", [30]),
    "all-invalid": all_invalid,
    "further-source-in-type-11": lambda: fast_d().each(
        11, lambda _, frame: type_11(frame, in_turn(frame, (*SATELLITES, 31)))
    ),
    "burst-longer-than-its-slot": lambda: of_length(240),
    "samples-lost": lambda: fast_d().burst(30, "D", lambda burst: [replace(burst, after_gap=True)]),
    "slots-unknown": lambda: fast_c().every_burst(lambda burst: [replace(burst, gps_ns=burst.gps_ns // 10**8 * 10**8)]),
    "clock-off": lambda: fast_d().every_burst(lambda burst: [replace(burst, gps_ns=burst.gps_ns * 100_002 // 100_000)]),
}


def judged(broadcast, recordings, catalogue, least_frames):
    """The first batch has no stretch, so it is cut short."""
    batches = RecorderModel.batches

    def with_a_short_first_batch(model, of_station):
        for number, batch in enumerate(batches(model, of_station)):
            yield from filter(None, [batch] if number else [batch[:FIRST_BATCH_BURSTS], batch[FIRST_BATCH_BURSTS:]])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(RecorderModel, "batches", with_a_short_first_batch)
        patch.setattr(stretch_search, "SETTLING_FRAMES", 1)
        patch.setattr(stretch_search, "LEAST_FRAMES", least_frames)
        findings, survey = broadcast.findings(catalogue, *recordings), broadcast.survey
    content = survey.check(BroadcastContent)
    seen = content.changes.listed, content.integrity.lowest_sigmas, content.ephemerides.uses, vars(content.anomalies)
    return findings, list(notes_on(survey)), conditions_shown(survey, False), seen


def assert_skimming_changes_nothing(broadcast, catalogue, *recordings):
    assert judged(broadcast, recordings, catalogue, 1) == judged(broadcast, recordings, catalogue, math.inf)


def spoiled(bursts, chance):
    """One change to one burst, to one in every few, or to all for a time."""
    first, stride = chance.randrange(len(bursts)), chance.choice([1, 1, 2, 2, 3, 8])
    chosen = range(first, first + chance.choice([1, 1, 5, 30, 200]), stride)
    block, octet = chance.choice([0, 0, 0, 1, -1]), chance.choice([0, 4, *range(6, 36)])
    octets = chance.choice([b"\x00", b"\xff", b"\x80" * 4, b"\x00\x80", chance.randbytes(1), chance.randbytes(1)])
    late_ns = chance.choice([-100_000, 100_000, 62_500_000, 500_000_000])

    def with_blocks(burst, change):
        blocks = list(split_blocks(burst.data))
        blocks[block % len(blocks)] = change(blocks[block % len(blocks)])
        return [replace(burst, data=b"".join(blocks))] if any(blocks) else []

    def patched(old):
        return sealed((old[:octet] + octets + old[octet + len(octets) :])[: len(old) - 4])

    change = chance.choice(
        [
            *[lambda burst: with_blocks(burst, patched)] * 8,
            lambda burst: with_blocks(burst, lambda old: b""),
            lambda burst: with_blocks(burst, lambda old: old * 2),
            lambda burst: with_blocks(burst, lambda old: old[:-1] + b"?"),
            lambda burst: [],
            lambda burst: [burst, replace(burst)],
            lambda burst: [replace(burst, ssid="D")],
            lambda burst: [replace(burst, gps_ns=burst.gps_ns + late_ns)],
        ]
    )
    return [each for number, burst in enumerate(bursts) for each in (change(burst) if number in chosen else [burst])]


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.name)
def test_a_broken_rule_is_found_alike(step, catalogue):
    assert_skimming_changes_nothing(step.make(step.broken), catalogue)


@pytest.mark.parametrize("name", CHANGES)
def test_what_ends_a_stretch_is_judged_alike(name, catalogue):
    assert_skimming_changes_nothing(CHANGES[name](), catalogue)


def test_two_recorders_are_judged_alike(catalogue):
    bursts = fast_d().bursts()
    second = [replace(each, file="second") for each in FieldRecorder(jitter_s=0.002)(bursts[60:])]
    assert_skimming_changes_nothing(fast_d(), catalogue, bursts[:60], second)


def test_frames_that_may_hold_another_file_s_unplaced_burst_are_judged_alike(catalogue):
    broadcast = fast_c(120).omit(2, range(60, 100)).stating(loss=0)
    bursts = broadcast.bursts()
    ends_in_a_stall = FieldRecorder(jitter_s=0.01, stalls=((0.95, 0.9),))(bursts[:40])
    second = [replace(each, file="second") for each in ends_in_a_stall]
    assert_skimming_changes_nothing(broadcast, catalogue, bursts, second)


@pytest.mark.parametrize("name", STATIONS)
def test_a_random_change_is_judged_alike(name, catalogue, seeds=range(10)):
    broadcast = STATIONS[name]()
    for seed in seeds:
        chance, bursts = random.Random(f"{name} {seed}"), broadcast.bursts()
        for _ in range(seed % 3):
            bursts = spoiled(bursts, chance)
        recorder = FieldRecorder(jitter_s=chance.choice([0, 0, 0, 0.002]), offset_s=chance.choice([0, 0, 0, 0.3]))
        assert_skimming_changes_nothing(broadcast.stating(loss=chance.choice([None, 0])), catalogue, recorder(bursts))


def test_no_check_gathers_the_frames_of_a_sound_station(catalogue, monkeypatch):
    skimmed = Counter()
    monkeypatch.setattr(Stretch, "_frames", property(lambda stretch: pytest.fail("the frames were gathered")))
    monkeypatch.setattr(BroadcastContent, "skim", lambda _, stretch: skimmed.update(frames=len(stretch)) or True)
    assert failures(fast_d(1500).findings(catalogue), catalogue) == {}
    assert skimmed["frames"] > 1000


def test_a_type_11_that_ceased_is_not_compared_when_its_z_count_comes_round(catalogue):
    frames = 2440
    broadcast = fast_d(frames).omit(11, range(20, frames)).source(1, 7, range(2400, frames), sigma_pr_gnd_m=None)
    assert not [text for text in failures(broadcast.findings(catalogue), catalogue).values() if "invalid too" in text]

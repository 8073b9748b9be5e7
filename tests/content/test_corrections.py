"""Each doubt about the corrections: a conforming station, and a faulty one beside it."""

import math
import random
from dataclasses import replace

import pytest

from conformance.running.options import open_run, parse_run_options
from conformance.subjects.content import batches
from conformance.suite.across_sections.test_station_broadcast import _as_recorded
from conformance.suite.content_screens.screening import Screened
from conformance.suite.content_screens.screens import findings_of
from conformance.suite.station_scenarios.broadcast import Broadcast
from conformance.suite.station_scenarios.scenario import Scenario
from examples.make_recording import SATELLITES, in_turn
from tests.content.screened import objections, objections_to, screened
from tests.recordings.broadcast import FRAMES, fast_a, fast_c, fast_d, linked

LATER = range(30, FRAMES)
GLONASS = (40, 41, 42, 43)


def measurements(broadcast, change, kinds=(1, 11)):
    """`change(measurement, time_s, kind)` gives the fields to change."""
    for kind in kinds:
        broadcast.each(
            kind,
            lambda message, frame, kind=kind: replace(
                message,
                measurements=tuple(replace(each, **change(each, frame / 2, kind)) for each in message.measurements),
            ),
        )
    return broadcast


def moving(broadcast, by_m, sources=(7,), with_rate=True):
    """`by_m(time_s, kind)` is added to the PRC of these sources."""

    def change(each, time_s, kind):
        if each.ranging_source_id not in sources:
            return {}
        rate_m_s = (by_m(time_s + 0.01, kind) - by_m(time_s, kind)) / 0.01
        return {"prc_m": each.prc_m + by_m(time_s, kind), "rrc_m_s": rate_m_s * with_rate}

    return measurements(broadcast, change)


def stepping(broadcast, step_m, sources=(7,), at_s=15):
    return moving(broadcast, lambda time_s, _: step_m * (time_s >= at_s), sources, with_rate=False)


def storm(time_s, kind, rate_m_s=0.15, since_s=150):
    """The ionosphere has been changing for a while, and each filter lags it by twice its time constant."""
    tau_s, elapsed_s = 100 if kind == 1 else 30, time_s + since_s
    return -rate_m_s * (elapsed_s - 2 * tau_s * (1 - math.exp(-elapsed_s / tau_s)))


def with_sources(*more):
    return fast_c().sources(lambda frame: in_turn(frame, (*SATELLITES[:8], *more))).block_1(k_md_e_glonass=5.0)


def b_values(*values):
    return fast_c().source(1, 7, [30], b_values_m=values)


def type_11_with(sources):
    def kept(message, _):
        listed = [replace(message.measurements[0], ranging_source_id=each, prc_m=each / 2 - 8) for each in sources]
        return replace(message, measurements=tuple(listed))

    return lambda frames=None: fast_d().each(11, kept, frames)


def with_new_crc(message, _):
    return replace(message, ephemeris_crc=256 * message.measurements[0].ranging_source_id + message.measurements[0].iod)


def new_iods(broadcast, *frames):
    for number, first in enumerate(frames):
        broadcast.source(1, 7, range(first, len(broadcast.frames)), iod=100 + number)
        broadcast.each(1, with_new_crc, range(first, len(broadcast.frames)))
    return broadcast


def noisy():
    noise = random.Random(1)
    return measurements(fast_c(), lambda each, *_: {"prc_m": each.prc_m + noise.gauss(0, 0.01)}, [1])


def without_source_7(frames):
    return fast_c().sources(lambda frame: in_turn(frame, [e for e in SATELLITES if e != 7 or frame not in frames]))


def stopping(at_s):
    """Each correction moves at its own rate until then."""
    return measurements(
        fast_c(220), lambda each, time_s, _: {"prc_m": each.prc_m * (1 + min(time_s, at_s) / 2000)}, [1]
    )


def twice(message, _):
    return replace(message, measurements=(*message.measurements, message.measurements[3]))


BOTH_STEP = "correction-step:type-1 correction-step:type-11"
PAIRS = {
    "a jump of the station's clock": (
        lambda: stepping(fast_d(), 200, SATELLITES),
        lambda: stepping(fast_d(), 5),
        BOTH_STEP,
    ),
    "a step with a new ephemeris": (
        lambda: new_iods(stepping(fast_d(), 20), 30),
        lambda: new_iods(stepping(fast_d(), 20), 20),
        BOTH_STEP,
    ),
    "a step that no ephemeris explains": (
        lambda: new_iods(stepping(fast_c(), 45), 30),
        lambda: new_iods(stepping(fast_c(), 90), 30),
        "correction-step:type-1",
    ),
    "a step while the source is left out": (
        lambda: stepping(without_source_7([40]), 3, at_s=20),
        lambda: stepping(without_source_7([40]), 30, at_s=20),
        "correction-step:type-1",
    ),
    "a huge correction": (
        lambda: stepping(fast_c(), 250, SATELLITES, at_s=0),
        lambda: stepping(fast_c(), 250, at_s=0),
        "correction-size:type-1",
    ),
    "a rate that goes nowhere": (
        lambda: moving(fast_c(90), lambda time_s, _: 0.4 * time_s).lose([7, 8, 50]),
        lambda: fast_c(90).source(1, 7, rrc_m_s=0.4),
        "rate-against-correction:type-1",
    ),
    "a rate of the wrong sign": (
        lambda: moving(fast_c(90), lambda time_s, _: 0.15 * time_s),
        lambda: moving(fast_c(90), lambda time_s, _: 0.15 * time_s).source(1, 7, rrc_m_s=-0.15),
        "rate-against-correction:type-1",
    ),
    "corrections that freeze": (lambda: stopping(999), lambda: stopping(30), "corrections-frozen:type-1"),
    "a step in a filter that has just started": (
        lambda: stepping(fast_c(), 6).source(1, 7, sigma_pr_gnd_m=1.5),
        lambda: stepping(fast_c(), 6),
        "correction-step:type-1",
    ),
    "a step across lost bursts": (
        lambda: stepping(fast_c(), 6).lose(range(20, 40)),
        lambda: stepping(fast_c(), 30).lose(range(20, 40)),
        "correction-step:type-1",
    ),
    "GLONASS has its own clock": (
        lambda: stepping(with_sources(*GLONASS), 50, GLONASS),
        lambda: stepping(with_sources(*GLONASS), 50, GLONASS[:1]),
        "correction-step:type-1",
    ),
    "an SBAS source changes ephemeris unseen": (
        lambda: stepping(with_sources(120), 20, [120]),
        lambda: with_sources(120).source(1, 120, rrc_m_s=3.0),
        "correction-rate:type-1",
    ),
    "a drifting clock": (
        lambda: moving(fast_c(), lambda time_s, _: 5 * time_s, SATELLITES),
        lambda: moving(fast_c(), lambda time_s, _: 2 * time_s),
        "correction-rate:type-1 correction-step:type-1",
    ),
    "a ramp that the RRC hides": (
        lambda: moving(fast_c(), lambda time_s, _: 0.3 * time_s),
        lambda: moving(fast_c(), lambda time_s, _: 0.8 * time_s, with_rate=False),
        "correction-step:type-1",
    ),
    "a noisy rate": (
        lambda: fast_a().source(101, 7, [30, 31], rrc_m_s=3.0),
        lambda: fast_a().source(101, 7, [30], rrc_m_s=30.0),
        "correction-rate:type-101",
    ),
    "an ionospheric storm": (
        lambda: moving(fast_d(), storm),
        lambda: fast_d().source(11, 7, prc_m=2.0),
        "type-11-far-from-type-1",
    ),
    "a clock term for each filter": (
        lambda: moving(fast_d(), lambda _, kind: 40 * (kind == 11), SATELLITES),
        lambda: moving(fast_d(), lambda _, kind: 40 * (kind == 11), SATELLITES[:3]),
        "type-11-far-from-type-1",
    ),
    "the least sigma of GAD C": (
        lambda: fast_c().source(1, 7, sigma_pr_gnd_m=0.06),
        lambda: fast_c().source(1, 7, [30], sigma_pr_gnd_m=0.04),
        "sigma-too-small:sigma_pr_gnd",
    ),
    "the broadcast designator": (
        lambda: fast_c().source(1, 7, sigma_pr_gnd_m=0.1),
        lambda: fast_c().source(1, 7, sigma_pr_gnd_m=0.1).set(2, accuracy_designator="A"),
        "sigma-too-small:sigma_pr_gnd",
    ),
    "the sigmas of Type 11": (
        lambda: fast_d().source(11, 7, sigma_pr_gnd_d_m=None, sigma_pr_gnd_30_m=0, prc_m=300.0),
        lambda: fast_d().source(11, 7, sigma_pr_gnd_d_m=0, sigma_pr_gnd_30_m=0),
        "sigma-too-small:sigma_pr_gnd_d sigma-too-small:sigma_pr_gnd_30",
    ),
    "one receiver far from three": (
        lambda: b_values(1.5, -0.5, -0.5, -0.5),
        lambda: b_values(0.5, 0.5, 0.5, 0.5),
        "b-values-inconsistent:type-1",
    ),
    "two receivers": (
        lambda: b_values(0.4, None, -0.4, None),
        lambda: b_values(-0.4, None, -0.4, None),
        "b-values-inconsistent:type-1",
    ),
    "a weighted mean": (
        lambda: b_values(1.0, -0.15, -0.15, -0.15),
        lambda: b_values(2.0, 0.0, 0.0, 0.0),
        "b-values-inconsistent:type-1",
    ),
    "B values at the end of their range": (
        lambda: b_values(6.35, -6.0, -6.0, -6.0),
        lambda: b_values(6.35, 6.35, 6.35, 6.35),
        "b-values-inconsistent:type-1",
    ),
    "one receiver": (
        lambda: b_values(0.0, None, None, None).source(1, 7, [30], sigma_pr_gnd_m=None),
        lambda: b_values(0.0, None, None, None),
        "b-value-alone:type-1",
    ),
    "B values of zero": (
        lambda: noisy().source(1, 7, b_values_m=(0.0,) * 4),
        lambda: measurements(noisy(), lambda *_: {"b_values_m": (0.0,) * 4}, [1]),
        "b-values-all-zero:type-1",
    ),
    "P without additional data block 1": (
        lambda: fast_c().set(1, ephemeris_decorrelation_m_per_m=0).set(2, additional_block_1=None),
        lambda: fast_c().set(1, [30], ephemeris_decorrelation_m_per_m=0),
        "decorrelation-too-small:type-1",
    ),
    "P of an SBAS source": (
        lambda: with_sources(120).set(1, [8, 17], ephemeris_decorrelation_m_per_m=0, ephemeris_crc=0),
        lambda: fast_d().set(11, ephemeris_decorrelation_m_per_m=5e-6),
        "decorrelation-too-small:type-11",
    ),
    "a CRC shared by chance": (
        lambda: fast_c().set(1, [0, 1], ephemeris_crc=0xBEEF).set(1, [2], ephemeris_crc=0),
        lambda: fast_c().set(1, ephemeris_crc=0xBEEF),
        "ephemeris-crc-shared:type-1",
    ),
    "a source twice": (linked, lambda: fast_c().each(1, twice, [30]), "source-repeated:type-1"),
    "an empty Type 11": (lambda: type_11_with(())(LATER), type_11_with(()), "type-11-empty"),
    "Type 11 for other sources": (
        type_11_with((*SATELLITES[:8], 31)),
        lambda: type_11_with((1, 3, 4, 6, 7))(LATER),
        "type-11-for-other-sources",
    ),
    "Type 11 as a test": (
        lambda: fast_d().set(11, LATER, block_identifier=0xFF),
        lambda: fast_d().set(11, block_identifier=0xFF),
        "only-ever-a-test:type-11",
    ),
    "no corrections": (
        lambda: fast_c().set(1, LATER, measurements=()),
        lambda: fast_c().set(1, measurements=()),
        "no-usable-corrections",
    ),
    "two changes of ephemeris": (
        lambda: new_iods(fast_c(150), 10, 130),
        lambda: new_iods(fast_c(150), 10, 129),
        "fails B-3.6.7.2.2.2",
    ),
}


@pytest.mark.parametrize("name", PAIRS)
def test_only_the_faulty_station_is_objected_to(name, catalogue):
    conforming, faulty, expected = PAIRS[name]
    assert objections_to(conforming(), catalogue) == set()
    assert objections_to(faulty(), catalogue) == ({expected} if expected.startswith("fails") else set(expected.split()))


def lossy(bursts):
    chance = random.Random(1)
    return [each for burst in bursts for each in [burst] * chance.choice([0, 1, 1, 1, 2])]


def untimed(bursts):
    return [replace(burst, gps_ns=None) for burst in bursts]


def jittered(bursts):
    chance = random.Random(1)
    return [replace(burst, gps_ns=burst.gps_ns + chance.randrange(10**8, 3 * 10**8)) for burst in bursts]


@pytest.mark.parametrize("recorder", [lossy, untimed, jittered])
def test_a_poor_recorder_neither_raises_a_doubt_nor_hides_one(recorder, catalogue):
    for conforming in (linked(), new_iods(stepping(fast_d(), 20), 30), moving(fast_d(), storm)):
        assert objections(screened(recorder(conforming.bursts()), catalogue)) == set()
    faulty = stepping(fast_d(), 20).set(2, LATER, height_m=230.0)
    expected = {*BOTH_STEP.split(), "reference-point-moves"}
    assert objections(screened(recorder(faulty.bursts()), catalogue)) == expected


@pytest.mark.parametrize("recorder", [list, untimed])
def test_no_step_falls_between_two_batches_and_none_counts_twice(recorder, catalogue, monkeypatch):
    monkeypatch.setattr(batches, "BATCH_MESSAGES", 160)
    see = batches.Batches.see
    monkeypatch.setattr(
        "conformance.subjects.content.broadcast_content.BroadcastContent.see",
        lambda self, frames: [self._see_tables(see(self.batches, [each])) for each in frames],
    )
    # The correction steps up and down in every frame, which every tenth frame does not show.
    broadcast = moving(fast_d(200), lambda time_s, _: 10 * (time_s % 1 >= 0.5), with_rate=False)
    doubts = screened(recorder(broadcast.bursts()), catalogue)["B-3.6.7.2.2.3", ""].doubts
    assert ["199 times" in doubt.message for doubt in doubts] == [True, True]


@pytest.mark.parametrize("scenario", ["open-sky", "ephemeris-change", "faulty-receiver"])
def test_the_reference_station_gets_no_doubt(scenario):
    with open_run(parse_run_options(["--class", "FAST D"])) as run:
        given = Scenario(run.catalogue, scenario, (1, 11))
        recorded = _as_recorded(Broadcast(given, run.call("ground_station", given.request())), run)
        assert objections(findings_of(Screened(recorded, run.targets))) == set()


def test_a_date_centuries_ahead_is_screened_like_any_other(catalogue):
    far_ns = 400 * 365 * 86_400 * 10**9
    assert objections_to(fast_d().late(far_ns), catalogue) == objections_to(fast_d(), catalogue)

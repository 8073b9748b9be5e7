"""Corrections."""

from dataclasses import replace

from examples.make_recording import (
    SATELLITES,
    in_turn,
    type_1,
    type_11,
    z_count_s,
)
from tests.recordings.broadcast import (
    FRAMES,
    fast_c,
    fast_d,
    linked,
    with_measurement,
)
from tests.recordings.steps.common import Step, second_half


def aged(tenths, broadcast):
    def older(message, _):
        return replace(message, modified_z_count_s=round(message.modified_z_count_s - tenths / 10, 1) % 1200)

    return broadcast.each(1, older).each(11, older)


def with_latency(late_ns):
    """Type 1's 149 bytes and the 88 bits before them end with symbol 427, 40,666,667 ns into the burst."""
    return aged(3, fast_c()).late(500_000_000 - 300_000_000 - 125_095_200 - 40_666_667 + late_ns)


def led_by(leader_of):
    def order(frame):
        return (leader := leader_of(frame), *(each for each in SATELLITES if each != leader))

    return fast_d().sources(order)


def waiting(frames):
    """Source 2 leads at frame 5 and every `frames` after; the others take turns in between."""
    others = [frame for frame in range(FRAMES) if (frame - 5) % frames]
    return led_by(lambda frame: SATELLITES[1 + others.index(frame) % 11] if frame in others else 2)


def ephemeris_change(iod_from=30, crc_from=30, old_crc_in=(), wait_frames=0):
    """Source 7 leads in frames 30 to 32. With `wait_frames`, source 2 leads only at frame 5 and that much later."""
    special = dict.fromkeys(range(30, 33), 7) | ({5: 2, 5 + wait_frames: 2} if wait_frames else {})
    turns = SATELLITES[1:] if wait_frames else SATELLITES
    others = [frame for frame in range(FRAMES) if frame not in special]
    broadcast = led_by(lambda frame: special.get(frame) or turns[others.index(frame) % len(turns)])

    def changed(message, frame):
        if message.measurements[0].ranging_source_id == 7 and frame >= crc_from and frame not in old_crc_in:
            message = replace(message, ephemeris_crc=0xBEEF)
        return with_measurement(message, 7, iod=99) if frame >= iod_from else message

    return broadcast.each(1, changed)


def crc_change(sigma_m):
    broadcast = ephemeris_change(iod_from=FRAMES).source(1, 7, range(30, FRAMES), sigma_pr_gnd_m=sigma_m)
    return broadcast.source(11, 7, range(30, FRAMES), sigma_pr_gnd_d_m=sigma_m)


def pair_in(slot):
    broadcast = fast_c().omit(1)
    for frame in broadcast.frames:
        for flag, sources, where in ((1, (2, 5, 7), "C"), (3, (9, 13), slot if frame == 30 else "E")):
            broadcast.add(replace(type_1(frame, in_turn(frame, sources)), additional_message_flag=flag), [frame], where)
    return broadcast


PAIRING = "B-3.6.7.2.2.9/pairing"


ANNOUNCEMENT = "B-3.6.7.2.2.2/announcement"


STEPS = (
    Step("latency-in-z-counts", "B-3.6.7.2.2.1", lambda tenths: aged(tenths, fast_d()), 2, 3),
    Step(
        "latency-in-nanoseconds",
        "B-3.6.7.2.2.1",
        with_latency,
        0,
        1,
        kept_fails="B-3.6.3.1.1 B-3.6.3.1.3.1 B-3.6.3.1.3.2",
    ),
    Step("z-count-in-the-future", "B-3.6.7.2.2.1", lambda tenths: aged(tenths, fast_d()), -6, -7),
    Step("z-count-in-utc", "B-3.6.7.2.2.1", lambda tenths: aged(tenths, fast_d()), 0, 180),
    Step("rotation", "B-3.6.7.2.2.2/rotation", waiting, 20, 21),
    Step(
        "source-never-leads",
        "B-3.6.7.2.2.2/rotation",
        lambda count: led_by(lambda frame: SATELLITES[frame % count]),
        12,
        11,
    ),
    Step("rotation-during-change", ANNOUNCEMENT, lambda frames: ephemeris_change(wait_frames=frames), 54, 55),
    Step("iod-before-crc", ANNOUNCEMENT, lambda frame: ephemeris_change(iod_from=frame), 30, 29),
    Step("old-crc-with-new-iod", ANNOUNCEMENT, lambda frame: ephemeris_change(crc_from=frame), 30, 31),
    Step("old-crc-in-third-frame", ANNOUNCEMENT, lambda frames: ephemeris_change(old_crc_in=frames), [], [32]),
    Step("crc-without-iod", "B-3.6.7.2.2.2/crc-without-iod", crc_change, None, 0.24, kept_is="partial"),
    Step("promptness", "B-3.6.7.2.2.2.1", waiting, 12, 13),
    Step(
        "b-values",
        "B-3.6.7.2.2.4/broadcast B-3.6.7.2.2.4.1/broadcast",
        lambda first: fast_d().source(1, 9, [30], b_values_m=(first, None, None, None)),
        0.0,
        None,
    ),
    Step(
        "invalid-in-both",
        "B-3.6.7.2.2.4.2",
        lambda sigma: fast_d().source(1, 9, [30], sigma_pr_gnd_m=None).source(11, 9, [30], sigma_pr_gnd_d_m=sigma),
        None,
        5.08,
    ),
    Step(
        "copies",
        "B-3.6.7.2.2.6",
        lambda prc_m: (
            fast_c()
            .add(lambda frame: type_1(frame, in_turn(frame)), set(range(FRAMES)) - {30}, "E")
            .add(with_measurement(type_1(30, in_turn(30)), 2, prc_m=prc_m), [30], "E")
        ),
        -7.0,
        -7.01,
    ),
    Step(
        "pair-z-count",
        PAIRING,
        lambda s: second_half(1, lambda m: replace(m, modified_z_count_s=m.modified_z_count_s + s)),
        0,
        0.1,
    ),
    Step(
        "pair-empty-half",
        PAIRING,
        lambda count: second_half(11, lambda m: replace(m, measurements=m.measurements[:count])),
        1,
        0,
    ),
    Step(
        "pair-source-twice",
        PAIRING,
        lambda source: second_half(1, lambda m: with_measurement(m, 15, ranging_source_id=source)),
        21,
        10,
    ),
    Step("pair-in-one-slot", PAIRING, pair_in, "E", "C"),
    Step(
        "pair-order-of-sources",
        PAIRING,
        lambda order: second_half(11, lambda m: replace(m, measurements=tuple(m.measurements[each] for each in order))),
        (0, 1, 3),
        (0, 3, 1),
    ),
    Step(
        "pair-without-pair",
        PAIRING,
        lambda frames: linked().omit(11, frames).add(type_11(30, range(1, 21)[:12]), frames),
        [],
        [30],
    ),
    Step("pair-needed", "B-3.6.7.2.2.9.1", linked, 19, 18),
    Step(
        "z-count-advances",
        "B-3.6.7.2.2.10.1",
        lambda s: (
            fast_d()
            .set(1, [30], modified_z_count_s=z_count_s(31) - s)
            .set(11, [30], modified_z_count_s=z_count_s(31) - s)
        ),
        0.1,
        0.0,
    ),
    Step(
        "z-counts-agree",
        "B-3.6.7.2.2.10.2",
        lambda s: fast_d().set(11, [30], modified_z_count_s=z_count_s(30) + s),
        0,
        0.1,
    ),
    Step(
        "type-11-a-frame-old",
        "B-3.6.7.2.2.10.2",
        lambda frame: fast_d().set(11, [30], modified_z_count_s=z_count_s(frame)),
        30,
        29,
    ),
    Step("gps", "B-3.6.7.2.6.1", lambda first: fast_c().sources(lambda frame: in_turn(frame, (first, 40, 41))), 36, 38),
)

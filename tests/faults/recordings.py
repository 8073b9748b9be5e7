"""For each rule, a broadcast exactly on its limit, and one that breaks it by the smallest step.

tests/recordings/test_limits.py runs them. The figures here are the standard's, and not read from the records.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from examples.make_recording import (
    NORTHBOUND,
    SATELLITES,
    SOUTHBOUND,
    TYPE_2,
    TYPE_4,
    in_turn,
    type_1,
    type_11,
    z_count_s,
)
from gbas_ref.vdb import messages
from gbas_ref.vdb.crc import fas_crc
from tests.recordings.broadcast import (
    FRAMES,
    as_type_101,
    encoded,
    fast_a,
    fast_c,
    fast_d,
    linked,
    patched,
    sealed,
    with_measurement,
)


@dataclass(frozen=True)
class Step:
    """`make(kept)` passes each of `parts` (CLAUSE or CLAUSE/PART) and fails no "shall" but `kept_fails`.

    `make(broken)` fails each of `parts`.
    """

    name: str
    parts: str
    make: Callable
    kept: object
    broken: object
    kept_is: str = "pass"
    kept_fails: str = ""


def null(filler_bytes, **changes):
    return messages.Type3(gbas_id="DEMO", filler_bytes=filler_bytes, **changes)


def type_5(frame, sources=(5,), duration_s=600):
    impacted = tuple(
        messages.ImpactedSource(ranging_source_id=each, sense="cease", duration_s=duration_s) for each in sources
    )
    return messages.Type5(
        gbas_id="DEMO", modified_z_count_s=z_count_s(frame), impacted_sources=impacted, obstructed_approaches=()
    )


def every(frames, first=2):
    return range(first, FRAMES, frames)


def of_length(size):
    """Frame 30 has a burst of this many bytes in slot D."""
    data = encoded(type_11(30, in_turn(30)))
    fill = sealed(encoded(null(0))[:6] + b"\xaa" * (size - len(data) - 10))
    return fast_d().burst(30, "D", lambda burst: [replace(burst, data=data + fill)])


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


def second_half(kind, change):
    return linked().each(kind, lambda each, _: change(each) if each.additional_message_flag == 3 else each, [30])


def pair_in(slot):
    broadcast = fast_c().omit(1)
    for frame in broadcast.frames:
        for flag, sources, where in ((1, (2, 5, 7), "C"), (3, (9, 13), slot if frame == 30 else "E")):
            broadcast.add(replace(type_1(frame, in_turn(frame, sources)), additional_message_flag=flag), [frame], where)
    return broadcast


def with_sbas(kind=1, iod=255, p=0.0, crc=0, broadcast=fast_d):
    def change(message, _):
        if message.measurements[0].ranging_source_id == 120:
            wrong = message.message_type == kind or kind == 101
            message = replace(message, ephemeris_decorrelation_m_per_m=p if wrong else 0.0)
            message = replace(message, ephemeris_crc=crc) if message.message_type == 1 else message
        return with_measurement(message, 120, iod=iod) if message.message_type == 1 else message

    made = broadcast().sources(lambda frame: in_turn(frame, (2, 5, 7, 120))).each(1, change).each(11, change)
    return made.each(1, as_type_101).judged_as("FAST A") if kind == 101 else made


def gras(channel=20001, stations=1):
    station = messages.BroadcastStation(channel=20001, delta_latitude_deg=1.0, delta_longitude_deg=1.0)
    broadcast = fast_c().blocks(messages.AdditionalBlock2(stations=(station,) * stations))
    return broadcast.patch(2, 32, channel.to_bytes(2, "little")) if stations else broadcast


def numbered(number, size):
    """FAST D, with one additional data block of this size in place of its own."""
    own = {2: None, 3: TYPE_2.gast_d_parameters, 4: TYPE_2.authentication}
    if size is None:
        return gras() if number == 2 else fast_d()
    odd = messages.UnknownAdditionalBlock(block_number=number, data_hex="01" * size)
    blocks = (*(each for key, each in own.items() if each and key != number), odd)
    return fast_d().blocks(*blocks).judged_as(block_2=number == 2)


def fas_octets(position, octets):
    """Octets of the first FAS block that the encoder would refuse, under a FAS CRC that matches."""

    def change(message, _):
        block = patched(message, 7 + position, octets)
        return sealed(block[:41] + fas_crc(block[7:41]) + block[45:-4])

    return fast_d().each(4, change)


def wrong_crc(kind, wrong):
    return fast_d().each(kind, lambda each, _: encoded(each)[:-1] + bytes([encoded(each)[-1] ^ wrong]))


def without_block_1(p=0.0):
    return fast_c().set(2, additional_block_1=None).set(1, ephemeris_decorrelation_m_per_m=p)


def code(value, size=2):
    return value.to_bytes(size, "little", signed=value < 0)


TIMING = (
    Step("latest-start", "B-3.6.3.1.3.2", lambda ns: fast_d().late(ns, 30), 95_200, 95_201),
    Step("earliest-start", "B-3.6.3.1.3.2", lambda ns: fast_d().late(-ns, 30), 95_200, 95_201),
    Step("start-in-the-slot-before", "B-3.6.3.1.3.1", lambda ns: fast_d().late(-ns, 30), 95_200, 95_201),
    # The longest burst has 638 symbols, and three of ramp-down: 61,047,605 ns.
    Step(
        "end-in-the-next-slot",
        "B-3.6.3.1.3.1",
        lambda ns: fast_d().late(ns - 95_200, 30),
        1_452_395,
        1_452_396,
        kept_fails="B-3.6.3.1.3.2",
    ),
    Step("off-the-grid", "B-3.6.3.1.1", lambda ns: fast_d().late(ns), 0, 2_000_000),
    Step("longest-burst", "B-3.6.3.2", of_length, 222, 223, kept_is="partial"),
    Step(
        "two-bursts-in-a-slot",
        "B-3.6.3.1.2/one-burst",
        lambda extra: fast_c().burst(30, "C", lambda b: [b, *[replace(b, gps_ns=b.gps_ns + 10**6)] * extra]),
        0,
        1,
    ),
    Step(
        "initiation",
        "B-3.6.3.1.2/initiation",
        lambda run: fast_c().add(null(9), [*range(20, 20 + run), *every(5, 29)], "F"),
        5,
        4,
    ),
    Step("upkeep", "B-3.6.3.1.2/upkeep", lambda frames: fast_c().add(null(9), every(frames), "F"), 5, 6),
    Step("assigned-slot-pauses", "B-3.6.3.1.2/upkeep", lambda frames: fast_d().lose(range(30, 30 + frames), "D"), 4, 5),
    Step(
        "ssid-after-first-slot",
        "B-3.6.3.3.1/first-slot",
        lambda slot: fast_c().add(null(9), range(FRAMES), slot),
        "D",
        "B",
    ),
    Step(
        "ssid-of-each-slot",
        "B-3.6.3.3.1/first-slot",
        lambda ssid: fast_d().burst(30, "D", lambda burst: [replace(burst, ssid=ssid)]),
        "C",
        "D",
    ),
)

RATES = "B-3.6.7.2.1.1.5"
BROADCAST = (
    Step("type-1-least", RATES, lambda frames: fast_d().omit(1, frames), [], [30]),
    Step("type-11-least", RATES, lambda frames: fast_d().omit(11, frames), [], [30]),
    Step("type-101-least", RATES, lambda frames: fast_a().omit(101, frames), [], [22]),
    Step("both-corrections-least", RATES, lambda frames: fast_d().omit(1, frames).omit(11, frames), [], [30]),
    Step(
        "second-measurement-type-least",
        RATES,
        lambda gap: (
            fast_c()
            .add(null(0), range(FRAMES))
            .add(lambda frame: replace(type_1(frame, (2,)), measurement_type=1), set(range(FRAMES)) - set(gap), "D")
        ),
        [],
        [30],
    ),
    Step(
        "half-a-pair",
        f"{RATES} B-3.6.7.2.2.9/pairing",
        lambda kept: second_half(1, lambda m: m if kept else None),
        1,
        0,
    ),
    Step("type-2-least", RATES, lambda frames: fast_d().only_in(TYPE_2, every(frames), "C"), 20, 21),
    Step("type-2-at-the-start", RATES, lambda first: fast_d().only_in(TYPE_2, every(20, first), "C"), 20, 21),
    Step("type-2-at-the-end", RATES, lambda last: fast_d().only_in(TYPE_2, range(last, 0, -20), "C"), 43, 42),
    Step(
        "one-fas-block-least",
        RATES,
        lambda frames: (
            fast_d().set(4, data_sets=(NORTHBOUND,)).add(replace(TYPE_4, data_sets=(SOUTHBOUND,)), every(frames, 8))
        ),
        20,
        21,
    ),
    Step(
        "type-1-greatest",
        RATES,
        lambda slot: fast_c().sources(lambda _: (2,)).add(lambda f: type_1(f, (2,)), range(FRAMES), slot),
        "D",
        "C",
    ),
    Step(
        "type-2-greatest",
        RATES,
        lambda frames: (
            fast_c().add(replace(TYPE_2, gcid=1, additional_blocks=()), frames, "D").add(null(0), range(FRAMES))
        ),
        [21, 23],
        [22],
    ),
    Step("type-3-greatest", RATES, lambda count: fast_c().add(null(0), [30] * count, "C"), 1, 2),
    Step(
        "fas-block-greatest",
        RATES,
        lambda frames: (
            fast_d().only_in(TYPE_4, range(FRAMES), "D").add(replace(TYPE_4, data_sets=(SOUTHBOUND,)), frames, "C")
        ),
        [],
        [30],
    ),
    Step("type-5-least", "B-3.6.7.2.1.1.4", lambda frames: fast_d().add(type_5, every(frames, 5), "C"), 20, 21),
    Step(
        "type-5-greatest", f"B-3.6.7.2.1.1.4 {RATES}", lambda frames: fast_d().add(type_5, every(frames, 5), "C"), 5, 4
    ),
    Step(
        "one-impacted-source-least",
        "B-3.6.7.2.1.1.4",
        lambda frames: fast_d().add(type_5, every(10, 6)).add(partial(type_5, sources=(9,)), every(frames, 7)),
        20,
        21,
    ),
    *(
        Step(
            f"type-{kind}-required",
            f"B-3.6.7.2.1.1.1 {parts}",
            lambda frames, kind=kind: fast_d().omit(kind, frames),
            [],
            None,
        )
        for kind, parts in {
            1: RATES,
            11: RATES,
            2: f"{RATES} B-3.6.7.2.1.1.2",
            4: f"{RATES} B-3.6.7.2.1.1.3/broadcast",
        }.items()
    ),
    Step(
        "no-corrections",
        f"B-3.6.1.1 B-3.6.7.2.1.1.1 {RATES}",
        lambda frames: fast_c().add(null(0), range(FRAMES), "C").omit(1, frames),
        [],
        None,
    ),
    Step(
        "block-3-required",
        "B-3.6.7.2.1.1.1 B-3.6.7.2.1.1.2",
        lambda first: fast_d().blocks(*TYPE_2.additional_blocks[first:]),
        0,
        1,
    ),
    Step("type-11-forbidden", "B-3.6.7.2.1.1.1", lambda frames: fast_c().add(type_11(30, (2,)), frames, "C"), [], [30]),
    Step("types-1-and-101", "B-3.6.7.2.1.1.1", lambda frames: fast_a().add(type_1(30, (2,)), frames, "C"), [], [30]),
    Step(
        "neither-fas-block-nor-block-1",
        "B-3.6.1.1 B-3.6.7.2.1.1.3/broadcast B-3.6.7.2.3.7",
        lambda kept: fast_a() if kept else fast_a().set(2, additional_block_1=None),
        True,
        False,
    ),
    Step(
        "positioning-needs-block-1",
        "B-3.6.7.2.3.6",
        lambda kept: (fast_c() if kept else without_block_1()).judged_as(positioning=True),
        1,
        0,
    ),
    Step("gras-needs-block-2", "B-3.6.7.2.3.9", lambda make: make().judged_as(multi_frequency_gras=True), gras, fast_c),
)

PAIRING = "B-3.6.7.2.2.9/pairing"
ANNOUNCEMENT = "B-3.6.7.2.2.2/announcement"
CORRECTIONS = (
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

BLOCKS = (
    Step("stray-byte", "B-3.6.3.3.4", lambda octets: fast_c().add(octets, [30], "C"), b"", b"\x00"),
    Step(
        "longest-block",
        "B-3.6.3.4",
        lambda size: fast_c().add(sealed(encoded(null(0))[:6] + b"\xaa" * (size - 10)), range(FRAMES)),
        222,
        223,
    ),
    Step(
        "identifier",
        "B-3.6.3.4.1 B-3.6.7.2.1.2",
        lambda value: fast_d().set(2, [22], block_identifier=value),
        0xFF,
        0xAB,
    ),
    Step(
        "gbas-id",
        "B-3.6.3.4.1",
        lambda name: fast_c().set(1, gbas_id=name).set(2, gbas_id=name).set(4, gbas_id=name),
        "ABC",
        " ABC",
    ),
    Step("crc-of-type-1", "B-3.6.3.4.2", partial(wrong_crc, 1), 0, 1),
    Step("crc-of-type-2", "B-3.6.3.4.2", partial(wrong_crc, 2), 0, 1),
    Step(
        "message-type",
        "B-3.6.4.1/content",
        lambda kind: fast_d().add(messages.UnknownMessage(gbas_id="DEMO", message_type=kind, data_hex="00"), [30]),
        8,
        9,
    ),
    Step(
        "filler",
        "B-3.6.4.4.2 B-3.6.6/type-3",
        lambda text: fast_c().add(null(2, unusual_filler_hex=text), [30], "C"),
        "5555",
        "AAAB",
    ),
)


def _correction_codings(kind, section, make, first, prc):
    table = f"B-3.6.6/type-{kind}"
    count = 8
    return (
        Step(
            f"type-{kind}-length",
            f"{section}.1 {section}.2/coding {table}",
            lambda n: make().patch(kind, count, code(n, 1), [30]),
            12,
            13,
        ),
        Step(
            f"type-{kind}-z-count",
            f"{section}.3/coding {table}",
            lambda z: make().patch(kind, 6, code(z), [8]),
            0,
            12_000,
        ),
        Step(
            f"type-{kind}-flag",
            f"{section}.3/content",
            lambda flag: make().set(kind, [30], additional_message_flag=flag),
            0,
            2,
        ),
        Step(
            f"type-{kind}-measurement-type",
            f"{section}.3/content",
            lambda value: make().set(kind, measurement_type=value),
            0,
            4,
        ),
        Step(
            f"type-{kind}-sbas-p",
            f"{section}.3/content",
            lambda p: with_sbas(kind, p=p, broadcast=fast_c if kind == 101 else fast_d),
            0.0,
            5e-6,
        ),
        Step(
            f"type-{kind}-prc",
            f"{section}.4/coding {table}",
            lambda n: make().patch(kind, first + prc, code(n), [30]),
            -32767,
            -32768,
        ),
        Step(
            f"type-{kind}-rrc",
            f"{section}.4/coding {table}",
            lambda n: make().patch(kind, first + prc + 2, code(n), [30]),
            -32767,
            -32768,
        ),
        Step(
            f"type-{kind}-source",
            f"{section}.4/content",
            lambda n: make().source(kind, 9, [30], ranging_source_id=n),
            36,
            37,
        ),
    )


CONTENT = (
    *_correction_codings(1, "B-3.6.4.2", fast_d, 13, 2),
    *_correction_codings(101, "B-3.6.4.10", fast_a, 14, 2),
    *_correction_codings(11, "B-3.6.4.11", fast_d, 10, 1),
    Step("sbas-crc", "B-3.6.4.2.3/content", lambda crc: with_sbas(crc=crc), 0, 1),
    Step("sbas-iod", "B-3.6.4.2.4/content", lambda iod: with_sbas(iod=iod), 255, 254),
    Step(
        "glonass-iod",
        "B-3.6.4.2.4/content",
        lambda iod: fast_c().source(1, 9, [30], ranging_source_id=61, iod=iod),
        127,
        128,
    ),
    Step("p-without-block-1", "B-3.6.4.2.3/content", without_block_1, 0.0, 5e-6),
    Step("magnetic-variation", "B-3.6.4.3/coding B-3.6.6/type-2", lambda n: fast_d().patch(2, 7, code(n)), 720, 721),
    Step("latitude", "B-3.6.4.3/coding", lambda n: fast_c().patch(2, 13, code(n, 4)), 648_000_000, 648_000_001),
    Step(
        "accuracy-designator",
        "B-3.6.4.3/content",
        lambda letter: fast_d().set(2, accuracy_designator=letter),
        "C",
        "spare",
    ),
    Step("gcid-spare", "B-3.6.4.3/content", lambda gcid: fast_d().set(2, [22], gcid=gcid), 7, 6),
    Step("rsds", "B-3.6.4.3.1/coding B-3.6.6/block-1", lambda n: fast_d().patch(2, 24, code(n, 1)), 48, 49),
    Step("k-for-positioning", "B-3.6.4.3.1/content", lambda k: fast_d().block_1(k_md_e_pos_gps=k), 0.0, 0.05),
    Step("k-for-glonass", "B-3.6.4.3.1/content", lambda k: fast_d().block_1(k_md_e_glonass=k), 0.0, 0.05),
    Step("k-d-for-glonass", "B-3.6.4.3.2.2/content", lambda n: fast_d().patch(2, 33, code(n, 1)), 0, 1),
    *(
        Step(f"block-{n}-length", f"B-3.6.4.3.2/block-{n}", partial(numbered, n), None, size)
        for n, size in {2: 5, 3: 5, 4: 2}.items()
    ),
    Step("gras-channel", "B-3.6.4.3.2.1", gras, 39_999, 40_000),
    Step("gras-stations", "B-3.6.4.3.2.1", lambda count: gras(stations=count), 1, 0),
    Step("slot-group-empty", "B-3.6.4.3.2.3 B-3.6.7.4.1.1", lambda letters: fast_d().slot_group(letters), "CD", ""),
    Step(
        "no-data-set",
        "B-3.6.4.5 B-3.6.6/type-4",
        lambda count: fast_d().add(replace(TYPE_4, data_sets=(NORTHBOUND,) * count), [30]),
        1,
        0,
    ),
    Step("runway-number", "B-3.6.4.5.1/coding", lambda n: fas_octets(5, code(n, 1)), 36, 37),
    Step(
        "route-indicator",
        "B-3.6.4.5.1/coding",
        lambda letter: fas_octets(6, code(2 | (ord(letter) & 31) << 3, 1)),
        "H",
        "I",
    ),
    Step("rpds", "B-3.6.4.5.1/coding", lambda n: fas_octets(7, code(n, 1)), 48, 49),
    Step("airport-id", "B-3.6.4.5.1/coding", lambda character: fas_octets(1, character), b"9", b":"),
    Step("fas-crc", "B-3.6.4.5.1/fas-crc", lambda runway: fast_d().patch(4, 12, code(runway, 1)), 36, 32),
    Step("operation-type", "B-3.6.4.5.1/content", lambda n: fast_d().fas(operation_type=n), 0, 1),
    Step("designator", "B-3.6.4.5.1/content", lambda n: fast_d().fas(approach_performance_designator=n), 4, 5),
    Step(
        "type-5-source",
        "B-3.6.4.6 B-3.6.6/type-5",
        lambda n: fast_d().add(partial(type_5, sources=(n,)), every(10, 6)),
        138,
        139,
    ),
)

STATION_DATA = (
    Step("fasval", "B-3.6.7.1.2.1.3.1", lambda m: fast_d().fas(fasval_m=m), 10.0, 10.1),
    Step("faslal", "B-3.6.7.1.2.1.3.1", lambda m: fast_d().fas(faslal_m=m), 40.0, 40.2),
    Step("fasval-withdrawn", "B-3.6.7.1.2.1.3.1", lambda m: fast_d().fas(fasval_m=m), None, 25.4),
    Step(
        "fasval-apv",
        "B-3.6.7.1.2.1.3.2",
        lambda m: fast_c().fas(approach_performance_designator=0, fasval_m=m),
        50,
        50.2,
        "partial",
    ),
    Step(
        "faslal-apv",
        "B-3.6.7.1.2.1.3.2",
        lambda m: fast_c().fas(approach_performance_designator=0, fasval_m=20, faslal_m=m),
        40,
        40.2,
    ),
    # Straight down from the reference point, the distance needs no geodesy.
    Step(
        "siting",
        "B-3.6.7.1.4.1",
        lambda m: (
            fast_d()
            .set(2, height_m=m)
            .set(4, data_sets=(replace(NORTHBOUND, ltp_latitude_deg=45.0, ltp_longitude_deg=5.0),))
        ),
        5198.0,
        5198.01,
    ),
    # A degree of latitude at 45° N and 200 m is 111,135 m, so these are 4,999.9 m and 5,000.1 m north.
    Step(
        "siting-north",
        "B-3.6.7.1.4.1",
        lambda m: fast_d().fas(ltp_latitude_deg=45 + m / 111_135.7, ltp_longitude_deg=5.0),
        4999.9,
        5000.1,
    ),
    Step("gcid-fast-c", "B-3.6.7.2.3.2.1", lambda gcid: fast_c().set(2, [22], gcid=gcid), 7, 2),
    Step("gcid-fast-d", "B-3.6.7.2.3.2.2 B-3.6.7.2.3.2.3", lambda gcid: fast_d().set(2, [22], gcid=gcid), 1, 3),
    Step(
        "no-positioning",
        "B-3.6.7.2.3.8.3/not-provided",
        lambda rsds: fast_d().block_1(reference_station_data_selector=rsds).judged_as(positioning=False),
        None,
        48,
    ),
    Step("length-offset", "B-3.6.7.2.4.6/offset-provided", lambda m: fast_d().fas(delta_length_offset_m=m), 2032, None),
)

AUTHENTICATION = (
    Step("supported", "B-3.6.7.2.1.3.1", lambda make: make(), fast_d, fast_c),
    Step(
        "block-4-in-every-type-2",
        "B-3.6.7.4.1.1",
        lambda count: fast_d().set(2, [22], additional_blocks=TYPE_2.additional_blocks[:count]),
        2,
        1,
    ),
    Step("burst-outside-the-group", "B-3.6.7.4.1.1", lambda letters: fast_d().slot_group(letters), "CD", "C"),
    Step("type-2-slot", "B-3.6.7.4.1.2", lambda slot: fast_d().add(TYPE_2, [30], slot), "C", "D"),
    Step("occupancy", "B-3.6.7.4.1.3", of_length, 213, 212),
    Step("assigned-slot-unused", "B-3.6.7.4.1.3", lambda letters: fast_d().slot_group(letters), "CD", "CDE"),
    Step("path-letter", "B-3.6.7.4.1.4", lambda name: fast_d().fas(reference_path_id=name), "Z36A", "X36A"),
    *(
        Step(
            f"path-letter-{letter}",
            "B-3.6.7.4.2.1",
            lambda first: fast_c().fas(reference_path_id=f"{first}36A"),
            "B",
            letter,
        )
        for letter in "AXZJCVPT"
    ),
)

STEPS = (*TIMING, *BROADCAST, *CORRECTIONS, *BLOCKS, *CONTENT, *STATION_DATA, *AUTHENTICATION)

FAILED_ELSEWHERE = {part.partition("/")[0] for step in STEPS for part in step.parts.split()}

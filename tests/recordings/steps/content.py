"""Ranges and codings."""

from dataclasses import replace
from functools import partial

from examples.make_recording import (
    NORTHBOUND,
    TYPE_2,
    TYPE_4,
    in_turn,
)
from gbas_ref.vdb import messages
from gbas_ref.vdb.crc import fas_crc
from tests.recordings.broadcast import (
    as_type_101,
    fast_a,
    fast_c,
    fast_d,
    patched,
    sealed,
    with_measurement,
)
from tests.recordings.steps.common import Step, every, gras, type_5, without_block_1


def with_sbas(kind=1, iod=255, p=0.0, crc=0, broadcast=fast_d):
    def change(message, _):
        if message.measurements[0].ranging_source_id == 120:
            wrong = message.message_type == kind or kind == 101
            message = replace(message, ephemeris_decorrelation_m_per_m=p if wrong else 0.0)
            message = replace(message, ephemeris_crc=crc) if message.message_type == 1 else message
        return with_measurement(message, 120, iod=iod) if message.message_type == 1 else message

    made = broadcast().sources(lambda frame: in_turn(frame, (2, 5, 7, 120))).each(1, change).each(11, change)
    return made.each(1, as_type_101).judged_as("FAST A") if kind == 101 else made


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


def code(value, size=2):
    return value.to_bytes(size, "little", signed=value < 0)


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


STEPS = (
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

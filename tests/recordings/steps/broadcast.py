"""Message types and rates."""

from dataclasses import replace
from functools import partial

from examples.make_recording import (
    NORTHBOUND,
    SOUTHBOUND,
    TYPE_2,
    TYPE_4,
    type_1,
    type_11,
)
from tests.recordings.broadcast import (
    FRAMES,
    fast_a,
    fast_c,
    fast_d,
)
from tests.recordings.steps.common import RATES, Step, every, gras, null, second_half, type_5, without_block_1

STEPS = (
    Step("type-1-least", RATES, lambda frames: fast_d().omit(1, frames), [], [30]),
    Step("type-11-least", RATES, lambda frames: fast_d().omit(11, frames), [], [30]),
    Step("type-101-least", RATES, lambda frames: fast_a().omit(101, frames).stating(loss=0), [], [22]),
    Step("both-corrections-least", RATES, lambda frames: fast_d().omit(1, frames).omit(11, frames), [], [30]),
    Step(
        "second-measurement-type-least",
        RATES,
        lambda gap: (
            fast_c()
            .stating(loss=0)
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

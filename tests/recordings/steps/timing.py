"""Timing and slots."""

from dataclasses import replace

from tests.recordings.broadcast import (
    FRAMES,
    encoded,
    fast_c,
    fast_d,
)
from tests.recordings.steps.common import Step, every, null, of_length

STEPS = (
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
        lambda extra: fast_c().burst(
            30, "C", lambda b: [b, *[replace(b, gps_ns=b.gps_ns + 10**6, data=encoded(null(9)))] * extra]
        ),
        0,
        1,
    ),
    Step(
        "initiation",
        "B-3.6.3.1.2/initiation",
        lambda run: fast_c().add(null(9), [*range(20, 20 + run), *every(5, 29)], "F").stating(loss=0),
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
        lambda ssid: fast_d().burst(30, "D", lambda burst: [replace(burst, ssid=ssid)]).stating(loss=0),
        "C",
        "D",
    ),
)

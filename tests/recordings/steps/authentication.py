"""Authentication."""

from examples.make_recording import (
    TYPE_2,
)
from tests.recordings.broadcast import (
    fast_c,
    fast_d,
)
from tests.recordings.steps.common import Step, of_length

STEPS = (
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

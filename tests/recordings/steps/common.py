"""What the tables of steps share."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from examples.make_recording import (
    in_turn,
    type_11,
    z_count_s,
)
from gbas_ref.vdb import messages
from tests.recordings.broadcast import (
    FRAMES,
    encoded,
    fast_c,
    fast_d,
    linked,
    sealed,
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


def second_half(kind, change):
    return linked().each(kind, lambda each, _: change(each) if each.additional_message_flag == 3 else each, [30])


def gras(channel=20001, stations=1):
    station = messages.BroadcastStation(channel=20001, delta_latitude_deg=1.0, delta_longitude_deg=1.0)
    broadcast = fast_c().blocks(messages.AdditionalBlock2(stations=(station,) * stations))
    return broadcast.patch(2, 32, channel.to_bytes(2, "little")) if stations else broadcast


def without_block_1(p=0.0):
    return fast_c().set(2, additional_block_1=None).set(1, ephemeris_decorrelation_m_per_m=p)


RATES = "B-3.6.7.2.1.1.5"

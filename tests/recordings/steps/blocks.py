"""Message blocks."""

from functools import partial

from gbas_ref.vdb import messages
from tests.recordings.broadcast import (
    FRAMES,
    encoded,
    fast_c,
    fast_d,
    sealed,
)
from tests.recordings.steps.common import Step, null


def wrong_crc(kind, wrong):
    return fast_d().each(kind, lambda each, _: encoded(each)[:-1] + bytes([encoded(each)[-1] ^ wrong]))


STEPS = (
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

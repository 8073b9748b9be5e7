"""B-3.6.4: the tables that its clauses hold, and the ephemeris and FAS CRCs."""

import random
from collections.abc import Iterator

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders import worked_examples
from conformance.suite.builders.ephemeris_bits import SUBFRAME_BYTES, plausible_subframes
from conformance.suite.builders.field_cases import extreme_vectors
from conformance.suite.builders.message_vectors import MessageCase, encoder_of
from conformance.suite.builders.table_rows import Placement
from conformance.suite.builders.vectors import Vector, verify
from conformance.suite.oracles import bits
from conformance.suite.oracles.messages import joined

_PLACEMENTS = {
    "B-3.6.4.3.2.1": Placement("block-2", "type-2-block-2", "additional_blocks.0."),
    "B-3.6.4.3.2.2": Placement("block-3", "type-2-gast-d", "additional_blocks.0."),
    "B-3.6.4.3.2.3": Placement("block-4", "type-2-block-4", "additional_blocks.0."),
    "B-3.6.4.5.1": Placement("fas-block", "type-4", "data_sets.0."),
}


def table_extremes(record: Record, run: Run) -> Iterator[Vector]:
    return extreme_vectors(_PLACEMENTS[record.id], run)


@clause("B-3.6.4.3.2.1", "B-3.6.4.3.2.3", cases=table_extremes)
@clause("B-3.6.4.3.2.2", "B-3.6.4.5.1", part="coding", cases=table_extremes)
def test_field_extremes(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)


def ephemerides(record: Record, run: Run) -> Iterator[Vector]:
    """All ones shows every bit of the mask, but no satellite sends it, so a decoder may refuse it."""
    seeded = random.Random(SUBFRAME_BYTES)
    unreal = {"all-ones": b"\xff" * SUBFRAME_BYTES, "only-masked-bits": b"\xff\xff\xfc" + bytes(SUBFRAME_BYTES - 3)}
    patterns = {"counting": bytes(range(1, SUBFRAME_BYTES + 1))}
    patterns |= {f"random-{number}": seeded.randbytes(SUBFRAME_BYTES) for number in (1, 2, 3)}
    patterns["random-1-inverted"] = bytes(octet ^ 0xFF for octet in patterns["random-1"])
    for name, subframes in (unreal | {name: plausible_subframes(each) for name, each in patterns.items()}).items():
        yield Vector(
            name=f"ephemeris-{name}",
            operation="gps_ephemeris_crc",
            params={"subframes_hex": subframes.hex().upper()},
            expected={"ephemeris_crc": bits.gps_ephemeris_crc(run.catalogue, subframes)},
            source="long division of the masked bits by the record's polynomial",
            may_reject=name in unreal,
        )


@clause("B-3.6.4.2.3", "B-3.6.4.10.3", part="gps-ephemeris-crc", cases=ephemerides)
def test_gps_ephemeris_crc(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)


def fas_blocks(record: Record, run: Run) -> Iterator[Vector]:
    """A station shows the CRC by encoding too. A receiver could decode without checking it, so decoding does not."""
    [printed] = (case for case in worked_examples.message_cases(run.catalogue) if case.message["message_type"] == 4)
    for case in (printed, MessageCase(name="two-approaches", message=run.catalogue.samples["type-4"])):
        yield from case.encoding_vectors(run)
        pieces = encoder_of(run).pieces(case.message)
        ends = [index for index, piece in enumerate(pieces) if piece.path.endswith("FAS CRC")]
        starts = [index + 1 for index, piece in enumerate(pieces) if piece.path.endswith(".length")]
        for number, (start, end) in enumerate(zip(starts, ends, strict=True), start=1):
            yield Vector(
                name=f"fas-crc-{number}-of-{case.name}",
                operation="fas_crc",
                params={"data_hex": bits.to_hex(joined(pieces[start:end]))},
                expected={"crc_hex": bits.to_hex(pieces[end].bits)},
                source="long division by the record's polynomial",
            )


@clause("B-3.6.4.5.1", part="fas-crc", cases=fas_blocks)
def test_fas_crc(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)

"""B-3.6.3.4: the block, its header and its CRC."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.core.scopes import AIRBORNE
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders import worked_examples
from conformance.suite.builders.message_vectors import MessageCase, encoder_of
from conformance.suite.builders.vectors import Vector, verify
from conformance.suite.oracles import bits

_LONG_DIVISION = "long division by the record's polynomial"


def one_of_each_type(record: Record, run: Run) -> Iterator[Vector]:
    for sample in ("type-1", "type-2", "type-3", "type-4", "type-5", "type-11", "type-101"):
        yield from MessageCase(name=sample, message=run.catalogue.samples[sample]).vectors(run)


@clause("B-3.6.3.4", "B-3.6.3.4.1", cases=one_of_each_type)
@clause("B-3.6.4.1", part="coding", cases=one_of_each_type)
def test_each_type(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)


def printed_blocks(record: Record, run: Run) -> Iterator[Vector]:
    for case in worked_examples.message_cases(run.catalogue):
        yield from case.vectors(run)


@clause("B-3.6.3.4", cases=printed_blocks)
def test_worked_examples(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)


def crc_cases(record: Record, run: Run) -> Iterator[Vector]:
    """The CRC on its own, or as part of encoding and of refusing damaged blocks."""
    covered = {
        "first-bit-set": "01" + "00" * 9,
        "last-bit-set": "00" * 9 + "80",
        "all-zeros": "00" * 6,
        "longest-block": bytes(range(218)).hex().upper(),
    }
    for name, data_hex in covered.items():
        crc_hex = bits.to_hex(bits.message_crc(run.catalogue, bits.from_hex(data_hex)))
        yield _crc_vector(name, data_hex, crc_hex, _LONG_DIVISION)
    for case in worked_examples.message_cases(run.catalogue):
        assert case.printed
        yield _crc_vector(f"crc-of-{case.name}", case.printed[:-8], case.printed[-8:], case.source)
    for sample in ("type-1", "type-101", "type-2"):
        yield from MessageCase(name=f"intact-{sample}", message=run.catalogue.samples[sample]).vectors(run)
    yield from _damaged_blocks(run)


@clause(
    "B-3.6.3.4.2",
    "B-3.6.3.4.2.1",
    "B-3.6.3.4.2.2",
    "B-3.6.3.4.2.3",
    "B-3.6.3.4.2.4",
    "B-3.6.3.4.2.5",
    cases=crc_cases,
)
def test_message_crc(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)


def _crc_vector(name: str, data_hex: str, crc_hex: str, source: str) -> Vector:
    return Vector(
        name=name,
        operation="message_crc",
        params={"data_hex": data_hex},
        expected={"crc_hex": crc_hex},
        source=source,
    )


def _damaged_blocks(run: Run) -> Iterator[Vector]:
    """They share a route with the intact blocks, so refusing everything shows nothing."""
    sent = bits.from_hex(encoder_of(run).block_hex(run.catalogue.samples["type-2"]))
    covered, crc = sent[:-32], sent[-32:]
    flipped = {"gbas-id": 9, "first-message-bit": 48, "last-message-bit": len(covered) - 1}
    flipped |= {"first-crc-bit": len(covered), "last-crc-bit": len(sent) - 1}
    damaged = {f"flipped-{name}": sent[:at] + "10"[int(sent[at])] + sent[at + 1 :] for name, at in flipped.items()}
    damaged |= {
        "crc-bits-reversed": covered + crc[::-1],
        "crc-without-the-header": covered + bits.message_crc(run.catalogue, covered[48:]),
        "crc-all-zeros": covered + "0" * 32,
        "cut-short": sent[:-16],
    }
    refused = Vector(
        name="",
        scope=AIRBORNE,
        operation="decode_message",
        params={},
        expected=None,
        source="a CRC that does not verify",
    )
    for name, block in damaged.items():
        yield replace(refused, name=f"damaged-{name}", params={"block_hex": bits.to_hex(block)})

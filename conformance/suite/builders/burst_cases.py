"""The bursts that stations are asked to encode, and receivers to decode."""

from collections.abc import Iterator
from dataclasses import dataclass

from conformance.catalogue.records import is_within
from conformance.running.run import Run
from conformance.subjects.implementation import Implementation
from conformance.suite.builders.burst_elements import (
    APPLICATION_FEC,
    LENGTH,
    ORGANIZATION,
    RAMP_DOWN_SYMBOLS,
    SSID,
    TRAINING_FEC,
    coder_of,
)
from conformance.suite.builders.message_vectors import encoder_of
from conformance.suite.oracles import bits

PLAIN_CODER = "a plain coder that follows the records"

_EMPTY_BLOCK_BYTES = 10


@dataclass(frozen=True)
class SampleBurst:
    """`scrambled` ends with the application FEC, and `phases` with the ramp-down."""

    name: str
    ssid: str
    data: str
    scrambler_input: str
    scrambled: str
    fill: str
    phases: str
    source: str


def bursts_for(clause_id: str, run: Run) -> list[SampleBurst]:
    """A few of every shape, and more where they exercise the clause's own element."""
    bursts = run.shared(_assorted, lambda: list(_assorted(run)))
    if run.source(Implementation) is None:
        # One is enough to say what an adapter would show.
        return bursts[:1]
    if clause_id in (SSID, TRAINING_FEC):
        bursts = bursts + [
            _built(run, f"ssid-{letter.lower()}", letter, _filler(run, 14)) for letter in coder_of(run).slots
        ]
    if clause_id in (LENGTH, TRAINING_FEC):
        # With the FEC's six bytes, these set each bit that a length can have.
        bursts = bursts + [_built(run, f"{size}-bytes", "A", _filler(run, size)) for size in (18, 26, 58, 122)]
    return bursts + worked_bursts(run) if clause_id == ORGANIZATION else bursts


def worked_bursts(run: Run) -> list[SampleBurst]:
    return [
        SampleBurst(
            f"table-{table.lower()}",
            printed["ssid"],
            "".join(bits.from_hex(block["hex"]) for block in run.catalogue.samples["worked-examples"][table]),
            _annex_bits(printed["scrambler_input"]),
            _annex_bits(printed["scrambler_output"]),
            coder_of(run).fill(_annex_bits(printed["scrambler_output"]), "0"),
            printed["phases"],
            f"Table {table}",
        )
        for table, printed in run.catalogue.samples["worked-bursts"].items()
    ]


def damaged_bursts(clause_id: str, run: Run) -> Iterator[SampleBurst]:
    """Errors that the clause's FEC can correct."""
    coder = coder_of(run)
    data = _blocks(run, "type-1", "type-2")
    errors: dict[str, list[int]] = {}
    if clause_id == TRAINING_FEC:
        errors = {f"training-bit-{index + 1}": [index] for index in range(coder.training_bits)}
    elif is_within(clause_id, APPLICATION_FEC):
        first, fec = coder.training_bits, coder.training_bits + len(data)
        errors = {
            "first-data-bit": [first],
            "three-data-bytes": [*range(first + 8, first + 16), first + 203, fec - 1],
            "data-and-both-ends-of-the-fec": [first + 77, fec, fec + coder.widths["application_fec"] - 1],
        }
    for name, positions in errors.items():
        yield _built(run, f"error-in-{name}", "F", data, errors=positions)


def _assorted(run: Run) -> Iterator[SampleBurst]:
    """Their lengths need two, one and no fill bits. A receiver must ignore the fill, and the carrier's own phase."""
    yield _built(run, "11-bytes", "B", _filler(run, 11), fill="1")
    yield _built(run, "12-bytes", "G", _filler(run, 12), reference=3)
    yield _built(run, "13-bytes", "D", _filler(run, 13), fill="1")
    messages = _blocks(run, "type-1", "type-2")
    yield _built(run, "two-blocks", "C", messages)
    yield _built(run, "longest", "H", messages + _filler(run, (coder_of(run).max_data_bits - len(messages)) // 8))


def _built(
    run: Run, name: str, ssid: str, data: str, *, fill: str = "0", reference: int = 0, errors: list[int] | None = None
) -> SampleBurst:
    coder = coder_of(run)
    plain = coder.scrambler_input(ssid, data)
    scrambled = coder.scrambled(plain)
    for at in errors or ():
        scrambled = scrambled[:at] + "10"[int(scrambled[at])] + scrambled[at + 1 :]
    fill = coder.fill(scrambled, fill)
    whole = coder.preamble + scrambled + fill + "0" * coder.bits_per_symbol * RAMP_DOWN_SYMBOLS
    return SampleBurst(name, ssid, data, plain, scrambled, fill, coder.phases(whole, reference), PLAIN_CODER)


def _blocks(run: Run, *samples: str) -> str:
    return "".join(bits.from_hex(encoder_of(run).block_hex(run.catalogue.samples[sample])) for sample in samples)


def _filler(run: Run, block_bytes: int) -> str:
    message = run.catalogue.samples["type-3"] | {"filler_bytes": block_bytes - _EMPTY_BLOCK_BYTES}
    return bits.from_hex(encoder_of(run).block_hex(message))


def _annex_bits(printed: str) -> str:
    lone_bit, *octets = printed.split()
    return lone_bit + "".join(f"{int(octet, 16):08b}" for octet in octets)

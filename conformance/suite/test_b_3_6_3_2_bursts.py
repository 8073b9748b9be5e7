"""B-3.6.2.2, B-3.6.3.2 and B-3.6.3.3: ground classes encode bursts, and airborne classes decode them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from conformance.catalogue.records import Record
from conformance.catalogue.scopes import AIRBORNE, GROUND
from conformance.running.cases import Case, Finding, Outcome, clause
from conformance.running.run import Run
from conformance.suite.burst_cases import SampleBurst, bursts_for, damaged_bursts, worked_bursts
from conformance.suite.burst_elements import (
    APPLICATION_FEC,
    ORGANIZATION,
    SYMBOLS,
    SYNCHRONIZATION,
    TRAINING_FEC,
    coder_of,
    concerns,
    scrambled_faults,
    symbol_faults,
)
from conformance.suite.expected import bits
from conformance.suite.vectors import Vector, verify

_NO_PREAMBLE = Finding(Outcome.PARTIAL, "scrambled bits do not show what comes before the SSID")


@dataclass(frozen=True, kw_only=True)
class BurstCase(Case):
    burst: SampleBurst
    as_symbols: bool
    encoding: bool
    damaged: bool = False


def burst_cases(record: Record, run: Run) -> Iterator[BurstCase]:
    intact, damaged = bursts_for(record.id, run), list(damaged_bursts(record.id, run))
    for as_symbols in (True,) if record.id in (SYMBOLS, SYNCHRONIZATION) else (False, True):
        form = "symbols" if as_symbols else "bits"
        encoding = partial(BurstCase, as_symbols=as_symbols, route=f"encode-{form}", scope=GROUND, encoding=True)
        decoding = partial(BurstCase, as_symbols=as_symbols, route=f"decode-{form}", scope=AIRBORNE, encoding=False)
        yield from (encoding(name=f"encode-{form}-{each.name}", burst=each) for each in intact)
        yield from (decoding(name=f"decode-{form}-{each.name}", burst=each) for each in intact)
        yield from (decoding(name=f"decode-{form}-{each.name}", burst=each, damaged=True) for each in damaged)


@clause(
    "B-3.6.2.2",
    "B-3.6.3.2",
    "B-3.6.3.2.1",
    "B-3.6.3.3.2",
    "B-3.6.3.3.3",
    "B-3.6.3.3.4",
    "B-3.6.3.3.5",
    "B-3.6.3.3.5.1",
    "B-3.6.3.3.5.2",
    "B-3.6.3.3.5.3",
    "B-3.6.3.3.5.4",
    "B-3.6.3.3.5.5",
    "B-3.6.3.3.6.1",
    "B-3.6.3.3.6.2",
    cases=burst_cases,
)
@clause("B-3.6.3.3.1", part="coding", cases=burst_cases)
def test_whole_bursts(record: Record, case: BurstCase, run: Run) -> Finding:
    finding = _encoded(record, case, run) if case.encoding else _decoded(case, run)
    if finding.outcome is Outcome.PASS and record.id == ORGANIZATION and not case.as_symbols:
        return _NO_PREAMBLE
    return finding


def _encoded(record: Record, case: BurstCase, run: Run) -> Finding:
    """A burst that is wrong in any element passes nothing, and fails only the clauses of those elements."""
    burst = case.burst
    operation, field, expected, faults_in = (
        ("encode_burst_symbols", "phases", burst.phases, symbol_faults)
        if case.as_symbols
        else ("encode_burst", "scrambled_bits", burst.scrambled, scrambled_faults)
    )
    params = {"ssid": burst.ssid, "data_hex": bits.to_hex(burst.data)}
    vector = Vector(name=case.name, operation=operation, params=params, expected={field: expected}, source=burst.source)
    finding = verify(vector, run)
    if "actual" not in finding.details:
        return finding
    faults = faults_in(coder_of(run), finding.details["actual"][field], burst.ssid, burst.data)
    if own := [text for element, text in faults.items() if concerns(element, record.id)]:
        return replace(finding, message="; ".join(own))
    if faults:
        return Finding(Outcome.NOT_TESTED, f"the burst is wrong under {', '.join(faults)}")
    return Finding(Outcome.PASS)


def _decoded(case: BurstCase, run: Run) -> Finding:
    burst = case.burst
    vector = Vector(
        name=case.name,
        operation="decode_burst_symbols" if case.as_symbols else "decode_burst",
        params={"phases": burst.phases} if case.as_symbols else {"scrambled_bits": burst.scrambled + burst.fill},
        expected={"ssid": burst.ssid, "data_hex": bits.to_hex(burst.data)},
        source=burst.source,
    )
    finding = verify(vector, run)
    if case.damaged and finding.outcome is Outcome.FAIL:
        return Finding(Outcome.PARTIAL, "an error that the FEC can correct was not corrected, which only a note asks")
    return finding


def fec_cases(record: Record, run: Run) -> Iterator[Vector]:
    """An FEC on its own, which is the same at both ends of the link."""
    coder = coder_of(run)
    worked = worked_bursts(run) if record.id in (TRAINING_FEC, APPLICATION_FEC) else []
    fec_bits = coder.widths["application_fec"]
    for burst in bursts_for(record.id, run) + worked:
        vector = partial(Vector, name=f"stage-{burst.name}", source=burst.source)
        if record.id == TRAINING_FEC:
            parity = burst.scrambler_input[: coder.training_bits][-coder.widths["training_fec"] :]
            params = {"ssid": burst.ssid, "transmission_length": len(burst.data) + fec_bits}
            yield vector(operation="training_fec", params=params, expected={"fec_bits": parity})
        else:
            params = {"data_hex": bits.to_hex(burst.data)}
            yield vector(
                operation="application_fec", params=params, expected={"fec_bits": burst.scrambler_input[-fec_bits:]}
            )


@clause(
    "B-3.6.3.3.3",
    "B-3.6.3.3.5",
    "B-3.6.3.3.5.1",
    "B-3.6.3.3.5.2",
    "B-3.6.3.3.5.3",
    "B-3.6.3.3.5.4",
    "B-3.6.3.3.5.5",
    cases=fec_cases,
)
def test_fec_alone(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run)


def scrambler_cases(record: Record, run: Run) -> Iterator[Vector]:
    for burst in bursts_for(record.id, run) + worked_bursts(run):
        yield Vector(
            name=f"stage-{burst.name}",
            operation="scramble",
            params={"bits": burst.scrambler_input},
            expected={"scrambled_bits": burst.scrambled},
            source=burst.source,
        )


@clause("B-3.6.3.3.6.2", cases=scrambler_cases)
def test_scrambler_alone(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run)

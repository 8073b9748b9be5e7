"""B-3.6.2.2, B-3.6.3.2 and B-3.6.3.3: ground classes encode bursts, and airborne classes decode them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from conformance.catalogue.records import Record
from conformance.core.causes import Diagnosis
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.core.scopes import AIRBORNE, GROUND
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.burst_cases import SampleBurst, bursts_for, damaged_bursts, worked_bursts
from conformance.suite.builders.burst_elements import (
    APPLICATION_FEC,
    ORGANIZATION,
    SCRAMBLING,
    SSID,
    SYMBOLS,
    SYNCHRONIZATION,
    TRAINING_FEC,
    Faults,
    coder_of,
    diagnosis_of,
    scrambled_faults,
    symbol_faults,
)
from conformance.suite.builders.vectors import Vector, differences_in, verify
from conformance.suite.oracles import bits
from conformance.suite.oracles.bursts import BurstCoder


@dataclass(frozen=True, kw_only=True)
class BurstCase(Vector):
    """`faults_in` finds what is wrong in a station's answer. A `damaged` burst has errors that can be corrected."""

    faults_in: Callable[[Json], Faults] | None = None
    damaged: bool = False


def burst_cases(record: Record, run: Run) -> Iterator[BurstCase]:
    for as_symbols in (True,) if record.id in (SYMBOLS, SYNCHRONIZATION) else (False, True):
        for burst in bursts_for(record.id, run):
            yield _encoding(burst, as_symbols, coder_of(run))
            yield _decoding(burst, as_symbols, damaged=False)
        for burst in damaged_bursts(record.id, run):
            yield _decoding(burst, as_symbols, damaged=True)


def _encoding(burst: SampleBurst, as_symbols: bool, coder: BurstCoder) -> BurstCase:
    field, expected = ("phases", burst.phases) if as_symbols else ("scrambled_bits", burst.scrambled)

    def faults_in(answer: Json) -> Faults:
        return (symbol_faults if as_symbols else scrambled_faults)(coder, answer[field], burst.ssid, burst.data)

    return BurstCase(
        name=f"encode-{'symbols' if as_symbols else 'bits'}-{burst.name}",
        scope=GROUND,
        operation="encode_burst_symbols" if as_symbols else "encode_burst",
        params={"ssid": burst.ssid, "data_hex": bits.to_hex(burst.data)},
        expected={field: expected},
        expected_given=lambda answer: {field: expected if faults_in(answer) else answer[field]},
        source=burst.source,
        faults_in=faults_in,
    )


def _decoding(burst: SampleBurst, as_symbols: bool, damaged: bool) -> BurstCase:
    return BurstCase(
        name=f"decode-{'symbols' if as_symbols else 'bits'}-{burst.name}",
        scope=AIRBORNE,
        operation="decode_burst_symbols" if as_symbols else "decode_burst",
        params={"phases": burst.phases} if as_symbols else {"scrambled_bits": burst.scrambled + burst.fill},
        expected={"ssid": burst.ssid, "data_hex": bits.to_hex(burst.data)},
        may_reject=damaged,
        source=burst.source,
        damaged=damaged,
    )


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
    finding = verify(replace(case, may_reject=False) if case.damaged else case, run)
    if finding.outcome is Outcome.FAIL and case.damaged:
        return Finding(Outcome.PARTIAL, "an error that the FEC can correct was not corrected, which only a note asks")
    if case.faults_in and "actual" in finding.details:
        # A burst that is wrong in any element passes nothing, and fails only the clauses of those elements.
        faults = case.faults_in(finding.details["actual"])
        return replace(finding, message="; ".join(faults.values()), diagnosis=diagnosis_of(faults, run))
    if finding.outcome is Outcome.FAIL:
        return replace(finding, diagnosis=_of_decoding(case, finding, run))
    if finding.outcome is Outcome.PASS and record.id == ORGANIZATION and not case.operation.endswith("symbols"):
        return Finding(Outcome.PARTIAL, "scrambled bits do not show what comes before the SSID")
    return finding


def _of_decoding(case: BurstCase, finding: Finding, run: Run) -> Diagnosis:
    """A burst that is lost does not say which of its elements was misread, but a stage that is offered alone can."""
    if not finding.refusal and [each.name for each in differences_in(case, finding.details["actual"])] == ["ssid"]:
        return diagnosis_of({SSID: ""}, run)
    stages = [
        record.id for each in (TRAINING_FEC, APPLICATION_FEC, SCRAMBLING) for record in run.catalogue.within(each)
    ]
    return Diagnosis(seen_through=stages)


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

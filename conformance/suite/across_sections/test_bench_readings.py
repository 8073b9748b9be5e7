"""B-3.6.2 and B-3.6.8.2.2: readings from a test bench, against the transmitter's and the receiver's limits."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.evidence.source import Evidence
from conformance.suite.builders.claims import ClaimCase, all_claims, as_claimed, claims_with, listed
from conformance.suite.builders.readings import COLUMNS, Reading, reading_in
from gbas_ref.analysis.binomial import lower_bounds, upper_bounds
from gbas_ref.analysis.correlation import Floats
from gbas_ref.errors import InputError
from gbas_ref.files.tables import Row

_FAILURE_RATE_UNITS = {
    "message_failure_rate": "fraction",
    "weakest_signal": "dBm",
    "strongest_signal": "dBm",
    "burst_to_burst_variation": "dB",
}


@clause("B-3.6.2.1", "B-3.6.2.4", "B-3.6.2.5", "B-3.6.2.6", cases=claims_with("bench"))
@clause("B-3.6.8.2.2.1", "B-3.6.8.2.2.2", "B-3.6.8.2.2.4", "B-3.6.8.2.2.4.1", cases=claims_with("bench"))
@clause("B-3.6.8.2.2.5.1", "B-3.6.8.2.2.5.2", "B-3.6.8.2.2.7", cases=claims_with("bench"))
@clause("B-3.6.8.2.2.6.1", "B-3.6.8.2.2.6.2", "B-3.6.8.2.2.6.3", cases=claims_with("bench"))
def test_bench_readings(record: Record, case: ClaimCase, run: Run) -> Finding:
    readings, set_aside = defaultdict(list), {}
    for row in case.data.rows(COLUMNS):
        if (named := _record_of(row, run)).id not in run.catalogue:
            set_aside[named.id] = (
                f"{case.data.path()} has readings for {named.id}, which is withdrawn; they are set aside"
            )
        elif named is record:
            reading = reading_in(row, record)
            readings[reading.name].append(reading)
    finding = _of_readings(record, case, readings)
    return as_claimed(case, replace(finding, remarks=[*finding.remarks, *set_aside.values()]))


def _of_readings(record: Record, case: ClaimCase, readings: Mapping[str, list[Reading]]) -> Finding:
    names = case.placed.part.figures
    said, beyond = [], []
    for name in filter(readings.__contains__, names):
        limit = record.limits[name]
        worst_first = sorted(
            readings[name], key=lambda each: each.value, reverse=limit.relation in ("below", "at_most")
        )
        said.append(f"{name} is {worst_first[0].value:.10g} {limit.unit} at worst")
        beyond += [text for each in worst_first for text in each.shortfalls(record)][:1]
    if beyond:
        return Finding(Outcome.FAIL, "; ".join(beyond))
    if lacking := [name for name in names if name not in readings]:
        outcome = Outcome.PARTIAL if said else Outcome.NOT_TESTED
        return Finding(outcome, f"{case.data.path()} has no reading of {listed(lacking)}")
    return Finding(Outcome.DECLARED, ", ".join(said))


@clause("B-3.6.8.2.2.3", cases=claims_with("bench"))
def test_bench_failure_rate(record: Record, case: ClaimCase, run: Run) -> Finding:
    rate, weakest, strongest, varied = (record.limit(name, unit).value for name, unit in _FAILURE_RATE_UNITS.items())
    cited = _all_counts(record, case, run)
    demanded = cited[(weakest <= cited[:, 0]) & (cited[:, 0] <= strongest) & (cited[:, 1] <= varied)]
    # Where the rate over several conditions is too high, it is too high in one of them.
    groups = [each for conditions in (2, 1, 0) for each in _pooled(demanded, conditions)]
    for *condition, messages, failures in groups:
        if lower_bounds(np.array(failures), messages, len(groups)) > rate:
            where = f"at {condition[0]:g} dBm" if condition else f"from {weakest:g} to {strongest:g} dBm"
            message = f"{failures:.0f} of {messages:.0f} messages failed {where}, more than {rate:g} of them"
            return as_claimed(case, Finding(Outcome.FAIL, f"{message} ({case.data.path()})"))
    level, variation, messages, failures = _pooled(_counts(case), 2).T
    shown = upper_bounds(failures, messages) <= rate
    needs: dict[str, bool | np.bool_] = {
        f"{weakest:g} dBm": (shown & (level <= weakest)).any(),
        f"{strongest:g} dBm": (shown & (level >= strongest)).any(),
        f"a variation of {varied:g} dB": (shown & (variation >= varied)).any(),
    }
    too_high = {f"{each[0]:g} dBm": False for each in _pooled(demanded, 2) if each[-1] > rate * each[-2]}
    if lacking := [name for name, met in (needs | too_high).items() if not met]:
        message = f"too few messages to show a failure rate of at most {rate:g} at {listed(lacking)}"
        outcome = Outcome.PARTIAL if shown.any() else Outcome.NOT_TESTED
        return as_claimed(case, Finding(outcome, message, adverse=bool(too_high)))
    return as_claimed(case, Finding(Outcome.DECLARED, f"the failure rate is at most {rate:g} at {listed(list(needs))}"))


def _counts(case: ClaimCase) -> Floats:
    """A row for each run: its level, variation, messages and failures."""
    table = case.data.columns(["level_dbm", "variation_db", "messages", "failures"])
    table.require_counts("failures", "messages")
    table.require(table["variation_db"] >= 0, "variation_db is a size, and cannot be negative")
    return np.column_stack(list(table.values.values()))


def _all_counts(record: Record, case: ClaimCase, run: Run) -> Floats:
    """Those of every table that is cited for this receiver, each once."""
    evidence = run.source(Evidence)
    assert evidence is not None
    cited = (each for each in all_claims(record, run) if each.placed.classes & case.placed.classes)
    by_table = {evidence.hash_of(path): each for each in cited if each.placed.claim.data for path in each.data.paths()}
    return np.concatenate([_counts(each) for each in by_table.values()])


def _pooled(counts: Floats, conditions: int) -> Floats:
    """The messages and failures summed over the rows that agree in their first few columns."""
    if not conditions:
        return np.array([counts[:, -2:].sum(axis=0)])[: len(counts)]
    distinct, of_row = np.unique(counts[:, :conditions], axis=0, return_inverse=True)
    return np.column_stack([distinct, *(np.bincount(of_row.ravel(), counts[:, column]) for column in (-2, -1))])


def _record_of(row: Row, run: Run) -> Record:
    typed = row.text("clause").upper().rstrip(".")
    if withdrawn := run.catalogue.withdrawn.get(typed) or run.catalogue.withdrawn.get(f"B-{typed}"):
        return withdrawn
    try:
        found = run.catalogue.find(row.text("clause"))
    except InputError as error:
        raise row.error(error.cause) from None
    if not found[0].limits or not found[0].id.endswith(typed):
        raise row.error(f"{row.text('clause')} is not a clause with figures")
    return found[0]

"""B-3.6.2 and B-3.6.8.2.2: readings from a test bench, against the transmitter's and the receiver's limits."""

from collections import defaultdict

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.evidence.units import Figure
from conformance.suite.builders.claims import ClaimCase, as_claimed, claims_with, listed
from gbas_ref.analysis.binomial import lower_bounds, upper_bounds
from gbas_ref.errors import InputError
from gbas_ref.files.tables import Row, column_name


@clause("B-3.6.2.1", "B-3.6.2.4", "B-3.6.2.5", "B-3.6.2.6", cases=claims_with("bench"))
@clause("B-3.6.8.2.2.1", "B-3.6.8.2.2.2", "B-3.6.8.2.2.4", "B-3.6.8.2.2.4.1", cases=claims_with("bench"))
@clause("B-3.6.8.2.2.5.1", "B-3.6.8.2.2.5.2", "B-3.6.8.2.2.7", cases=claims_with("bench"))
@clause("B-3.6.8.2.2.6.1", "B-3.6.8.2.2.6.2", "B-3.6.8.2.2.6.3", cases=claims_with("bench"))
def test_bench_readings(record: Record, case: ClaimCase, run: Run) -> Finding:
    readings = defaultdict(list)
    for row in case.data.rows(["clause", "figure", "value", "unit"]):
        if _record_of(row, run) is record:
            name, value = _reading(row, record)
            readings[name].append((value, row.line))
    names = case.placed.part.figures
    said, beyond = [], []
    for name in filter(readings.__contains__, names):
        limit = record.limits[name]
        value, line = (max if limit.relation in ("below", "at_most") else min)(readings[name])
        said.append(f"{name} is {value:.10g} {limit.unit} at worst")
        if not limit.allows(value):
            beyond.append(f"{name} is {value:.10g} {limit.unit} at {case.data.path()}:{line}, should be {limit}")
    if beyond:
        return as_claimed(case, Finding(Outcome.FAIL, "; ".join(beyond)))
    if lacking := [name for name in names if name not in readings]:
        outcome = Outcome.PARTIAL if said else Outcome.NOT_TESTED
        return as_claimed(case, Finding(outcome, f"{case.data.path()} has no reading of {listed(lacking)}"))
    return as_claimed(case, Finding(Outcome.DECLARED, ", ".join(said)))


@clause("B-3.6.8.2.2.3", cases=claims_with("bench"))
def test_bench_failure_rate(record: Record, case: ClaimCase, run: Run) -> Finding:
    table = case.data.columns(["level_dbm", "variation_db", "messages", "failures"])
    table.require_counts("failures", "messages")
    table.require(table["variation_db"] >= 0, "variation_db is a size, and cannot be negative")
    level, variation, messages, failures = table.values.values()
    rate, weakest, strongest, varied = (
        record.limits[name].value
        for name in ("message_failure_rate", "weakest_signal", "strongest_signal", "burst_to_burst_variation")
    )
    demanded = (weakest <= level) & (level <= strongest) & (variation <= varied)
    if (failing := demanded & (lower_bounds(failures, messages, len(level)) > rate)).any():
        at = np.argmax(failing)
        message = f"{failures[at]:.0f} of {messages[at]:.0f} messages failed at {level[at]:g} dBm, more than {rate:g}"
        return as_claimed(case, Finding(Outcome.FAIL, f"{message} of them ({table.path}:{table.lines[at]})"))
    shown = upper_bounds(failures, messages) <= rate
    needs: dict[str, bool | np.bool_] = {
        f"{weakest:g} dBm": (shown & (level <= weakest)).any(),
        f"{strongest:g} dBm": (shown & (level >= strongest)).any(),
        f"a variation of {varied:g} dB": (shown & (variation >= varied)).any(),
    }
    needs |= {f"{each:g} dBm": False for each in level[demanded & (failures > rate * messages)]}
    if lacking := [name for name, met in needs.items() if not met]:
        message = f"too few messages to show a failure rate of at most {rate:g} at {listed(lacking)}"
        return as_claimed(case, Finding(Outcome.PARTIAL if shown.any() else Outcome.NOT_TESTED, message))
    return as_claimed(case, Finding(Outcome.DECLARED, f"the failure rate is at most {rate:g} at {listed(list(needs))}"))


def _record_of(row: Row, run: Run) -> Record:
    try:
        found = run.catalogue.find(row.text("clause"))
    except InputError as error:
        raise row.error(error.cause) from None
    if not found[0].limits or not found[0].id.endswith(row.text("clause").upper().rstrip(".")):
        raise row.error(f"{row.text('clause')} is not a clause with figures")
    return found[0]


def _reading(row: Row, record: Record) -> tuple[str, float]:
    name, value = column_name(row.text("figure")), row.number("value")
    if name not in record.limits:
        raise row.error(f"{record.id} has no figure {name!r}; its figures are {', '.join(record.limits)}")
    try:
        # An instrument gives an error with its sign, and the limit is on either side.
        return name, Figure(abs(value) if name.endswith("_error") else value, row.text("unit")).value_in(
            record.limits[name].unit
        )
    except InputError as error:
        raise row.error(f"{name}: {error.cause}") from None

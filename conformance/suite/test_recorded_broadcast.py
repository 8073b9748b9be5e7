"""What a recording of the broadcast shows. The checks are in `conformance.recordings.checks`."""

from conformance.catalogue.records import Record
from conformance.running.cases import Finding, clause
from conformance.running.run import Run
from conformance.suite.recorded import Recorded, recorded


@clause("B-3.6.3.1.1", "B-3.6.3.1.2", "B-3.6.3.1.3.1", "B-3.6.3.1.3.2", "B-3.6.3.2", "B-3.6.3.3.1", cases=recorded)
def test_timing_and_slots(record: Record, case: Recorded, run: Run) -> Finding:
    return case.finding()


@clause(
    "B-3.6.3.3.4",
    "B-3.6.3.4",
    "B-3.6.3.4.1",
    "B-3.6.3.4.2",
    "B-3.6.3.4.2.1",
    "B-3.6.3.4.2.2",
    "B-3.6.3.4.2.3",
    "B-3.6.3.4.2.4",
    "B-3.6.3.4.2.5",
    cases=recorded,
)
def test_message_blocks(record: Record, case: Recorded, run: Run) -> Finding:
    return case.finding()


@clause(
    "B-3.6.4.1",
    "B-3.6.4.2.1",
    "B-3.6.4.2.2",
    "B-3.6.4.2.3",
    "B-3.6.4.2.4",
    "B-3.6.4.3",
    "B-3.6.4.3.1",
    "B-3.6.4.3.2",
    "B-3.6.4.3.2.1",
    "B-3.6.4.3.2.2",
    "B-3.6.4.3.2.3",
    "B-3.6.4.4.2",
    "B-3.6.4.5",
    "B-3.6.4.5.1",
    "B-3.6.4.6",
    "B-3.6.4.10.1",
    "B-3.6.4.10.2",
    "B-3.6.4.10.3",
    "B-3.6.4.10.4",
    "B-3.6.4.11.1",
    "B-3.6.4.11.2",
    "B-3.6.4.11.3",
    "B-3.6.4.11.4",
    "B-3.6.6",
    cases=recorded,
)
def test_message_content(record: Record, case: Recorded, run: Run) -> Finding:
    return case.finding()


@clause(
    "B-3.6.1.1",
    "B-3.6.7.2.1.1.1",
    "B-3.6.7.2.1.1.2",
    "B-3.6.7.2.1.1.3",
    "B-3.6.7.2.1.1.4",
    "B-3.6.7.2.1.1.5",
    "B-3.6.7.2.1.2",
    cases=recorded,
)
def test_messages_and_rates(record: Record, case: Recorded, run: Run) -> Finding:
    return case.finding()


@clause(
    "B-3.6.7.2.2.1",
    "B-3.6.7.2.2.2",
    "B-3.6.7.2.2.2.1",
    "B-3.6.7.2.2.4",
    "B-3.6.7.2.2.4.1",
    "B-3.6.7.2.2.4.2",
    "B-3.6.7.2.2.6",
    "B-3.6.7.2.2.9",
    "B-3.6.7.2.2.9.1",
    "B-3.6.7.2.2.10.1",
    "B-3.6.7.2.2.10.2",
    "B-3.6.7.2.6.1",
    "B-3.6.7.2.6.2",
    "B-3.6.7.2.6.3",
    cases=recorded,
)
def test_corrections(record: Record, case: Recorded, run: Run) -> Finding:
    return case.finding()


@clause(
    "B-3.6.7.1.2.1.3.1",
    "B-3.6.7.1.2.1.3.2",
    "B-3.6.7.1.4.1",
    "B-3.6.7.2.3.2.1",
    "B-3.6.7.2.3.2.2",
    "B-3.6.7.2.3.2.3",
    "B-3.6.7.2.3.6",
    "B-3.6.7.2.3.7",
    "B-3.6.7.2.3.8.3",
    "B-3.6.7.2.3.9",
    "B-3.6.7.2.4.6",
    cases=recorded,
)
def test_station_and_approach_data(record: Record, case: Recorded, run: Run) -> Finding:
    return case.finding()


@clause(
    "B-3.6.7.2.1.3.1",
    "B-3.6.7.4.1.1",
    "B-3.6.7.4.1.2",
    "B-3.6.7.4.1.3",
    "B-3.6.7.4.1.4",
    "B-3.6.7.4.2.1",
    cases=recorded,
)
def test_authentication(record: Record, case: Recorded, run: Run) -> Finding:
    return case.finding()

"""The cases that records list themselves, which need no Python of their own."""

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.listed_cases import listed_cases
from conformance.suite.builders.vectors import Vector, verify


@clause(cases=listed_cases, every=True)
def test_listed_case(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)

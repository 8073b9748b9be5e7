"""B-3.6.6: every field of Tables B-70 to B-73 at its extremes and special codes."""

from collections.abc import Iterator

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.field_cases import extreme_vectors
from conformance.suite.builders.table_rows import Placement
from conformance.suite.builders.vectors import Vector, verify

_PLACEMENTS = (
    *(Placement(name, name, part=name) for name in ("type-1", "type-101", "type-11", "type-2", "type-5")),
    Placement("block-1", "type-2-block-1", "additional_block_1.", "block-1"),
    Placement("type-4-limits", "type-4", "data_sets.0.", "type-4"),
)


def extremes(record: Record, run: Run) -> Iterator[Vector]:
    for placement in _PLACEMENTS:
        yield from extreme_vectors(placement, run)


@clause("B-3.6.6", cases=extremes)
def test_field_extremes(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)

"""A message type or an additional data block that an amendment adds, judged by its table alone."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.message_tables import AddedTable, added_tables
from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.messages.decoder import Misfit, decoder_of
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frames import OtherMessage
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.distinct_data import of_block
from conformance.suite.builders.field_cases import extreme_vectors
from conformance.suite.builders.field_ranges import FieldRanges
from conformance.suite.builders.recorded import Recorded, RecordedCase, RecordingTest
from conformance.suite.builders.table_rows import Placement
from conformance.suite.builders.vectors import Vector, verify


def added_vectors(record: Record, run: Run) -> Iterator[Vector]:
    for table in (each for each in added_tables(record) if "test" in each.part.by):
        placement = Placement(table.name, table.name, "additional_blocks.0." * table.is_block, table.part.name)
        yield from placement.case(run, "typical", {}).vectors(run)
        yield from extreme_vectors(placement, run)


@clause(cases=added_vectors, every=True)
def test_added_table(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)


class AddedTypes(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        self._ranges = FieldRanges(catalogue)
        added = decoder_of(catalogue).tables.added.values()
        self.messages = {each.number: Tally(f"Type {each.number} message") for each in added if not each.is_block}

    def see_others(self, others: list[OtherMessage]) -> None:
        for heard, block, message in others if self.messages else ():
            if (tally := self.messages.get(block[4])) is not None:
                tally.checked += 1
                table = f"type-{block[4]}"
                for fault in [str(message)] if isinstance(message, Misfit) else self._ranges.faults(table, message):
                    tally.fail(heard.burst, fault)


def recorded_tables(record: Record, run: Run) -> Iterator[RecordedCase]:
    for table in (each for each in added_tables(record) if "recording" in each.part.by):
        test = RecordingTest(
            partial(_recorded_block if table.is_block else _recorded_type, table), (record.id,), table.part.name
        )
        yield from (replace(case, name=f"{table.name}-{case.name}") for case in test(record, run))


@clause(cases=recorded_tables, every=True)
def test_added_table_in_a_recording(record: Record, case: RecordedCase, run: Run) -> Finding:
    return case.test.finding(case.recorded)


def _recorded_type(table: AddedTable, recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(AddedTypes).messages[table.number])


def _recorded_block(table: AddedTable, recorded: Recorded) -> Finding:
    ranges = FieldRanges(recorded.broadcast.catalogue)
    return of_block(recorded, table.number, lambda block: ranges.faults(table.name, block))

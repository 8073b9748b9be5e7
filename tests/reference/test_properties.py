"""Seeded properties of the messages and protocols."""

import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conformance.catalogue.message_tables import step_of
from conformance.running.run import Run
from conformance.subjects.reference import reference_handlers
from conformance.suite.builders.message_vectors import encoder_of
from conformance.suite.builders.samples import changed
from conformance.suite.builders.table_rows import Placement
from conformance.suite.oracles import solutions
from gbas_ref.errors import InputError
from gbas_ref.vdb.blocks import decode_message, encode_message
from gbas_ref.vdb.crc import message_crc
from gbas_ref.vdb.json_form import message_from_json, message_to_json

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=150)
PLACEMENTS = [
    *(Placement(name, name) for name in ("type-1", "type-101", "type-11", "type-2", "type-5")),
    Placement("block-1", "type-2-block-1", "additional_block_1."),
    Placement("block-2", "type-2-block-2", "additional_blocks.0."),
    Placement("block-3", "type-2-gast-d", "additional_blocks.0."),
    Placement("fas-block", "type-4", "data_sets.0."),
    Placement("type-4-limits", "type-4", "data_sets.0."),
]


def numeric_fields(placement, run):
    """Each row of a table, and a function that gives the sample message with a value in that field."""
    for nested, row in placement.rows(run):
        if "field" in row and "low" in row:

            def message(value, nested=nested, row=row):
                setting = {name: allowed[0] for name, allowed in row.get("if", {}).items()}
                changes = setting | {row["field"]: [value] * row["times"] if "times" in row else value}
                return nested.case(run, "", changes).message

            yield row, message


@pytest.mark.parametrize("placement", PLACEMENTS, ids=lambda placement: placement.table)
def test_every_field_takes_its_range_and_nothing_beyond(placement, catalogue):
    run, seeded = Run(catalogue, [], []), random.Random(1)
    for row, message in numeric_fields(placement, run):
        step = step_of(row)
        for _ in range(5):
            form = message(row["low"] + step * seeded.randint(0, round((row["high"] - row["low"]) / step)))
            block = encode_message(message_from_json(form))
            assert block.hex().upper() == encoder_of(run).block_hex(form)
            assert encode_message(decode_message(block)) == block
        has_a_code_for_more = row["field"].endswith("duration_s")
        for beyond in [row["low"] - step] if has_a_code_for_more else [row["low"] - step, row["high"] + step]:
            with pytest.raises(InputError, match=row["field"]):
                encode_message(message_from_json(message(beyond)))


@SEEDED
@given(st.sampled_from([1, 2, 3, 4, 5, 11, 101, 7]), st.binary(max_size=60))
def test_any_block_is_refused_or_reported_whole(message_type, body):
    covered = bytes([0xAA, 0x0C, 0x53, 0x08, message_type, len(body) + 10]) + body
    block = covered + message_crc(covered)
    try:
        again = encode_message(message_from_json(json.loads(json.dumps(message_to_json(decode_message(block))))))
    except InputError:
        return
    assert again == block


@SEEDED
@given(st.randoms(use_true_random=True), st.sampled_from("CD"))
def test_bounds_match_the_plain_calculation_in_any_satellite_order(catalogue, seeded, service_type):
    changes = {"service_type": service_type}
    for index in range(7):
        changes[f"sources.{index}.azimuth_deg"] = seeded.uniform(0, 360)
        changes[f"sources.{index}.elevation_deg"] = seeded.uniform(5, 90)
        changes[f"sources.{index}.b_values_m"] = [seeded.uniform(-3, 3) for _ in range(4)]
    params = changed(catalogue.samples["approach"], changes)
    shuffled = params | {"sources": seeded.sample(params["sources"], k=7)}
    for name in ("protection_levels", "ephemeris_bounds"):
        expected = solutions.CALCULATIONS[name](catalogue, **params)
        assert reference_handlers()[name](**shuffled) == pytest.approx(expected, rel=1e-7)

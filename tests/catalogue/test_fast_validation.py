"""The quick check of a record's shape accepts nothing that its schema refuses."""

import json

from conformance.catalogue.validation import RECORD_SCHEMA, fits_record_schema
from conformance.core.schemas import load_schema

CASE = {"name": "a", "operation": "o", "each": {"x": [1]}, "expected": {"y": 1}, "source": "S", "tolerance": 0.1}
RECORD = {
    "id": "X-1",
    "title": "T",
    "statement": "S",
    "level": "shall",
    "applies_to": ["FAST D"],
    "when": {"gps": True},
    "verification": ["test"],
    "tested_by": ["a.b:c"],
    "parameters": {"time": {"at_most": 3, "unit": "s"}},
    "parts": {"a": {"what": "W", "by": ["test"], "figures": ["time"], "follows": ["X-2"]}},
    "cases": [CASE],
}
STRANGERS = (None, True, -1, "", "No Such!", [], [1], {}, {"No Such!": 1})


def damaged(value):
    yield from STRANGERS
    if isinstance(value, dict):
        yield value | {"No Such!": 1}
        for key, item in value.items():
            yield {name: each for name, each in value.items() if name != key}
            yield from (value | {key: each} for each in damaged(item))
    elif isinstance(value, list):
        yield from ([each] for each in damaged(value[0]))


def test_it_agrees_with_jsonschema():
    records = [RECORD, *damaged(RECORD)]
    valid = [load_schema(RECORD_SCHEMA).violation(each) is None for each in records]
    assert set(valid) == {True, False}
    assert [
        json.dumps(each) for each, fits in zip(records, valid, strict=True) if fits_record_schema(each) != fits
    ] == []

"""Each rule on its limit, and the smallest step past it."""

import json

import pytest

from conformance.catalogue.loading import load_catalogue
from tests.faults.recordings import STEPS
from tests.recordings.broadcast import failures, fast_d, outcomes

# A recording cannot show the sign and scale of a correction.
NEVER_WHOLLY_SHOWN = {
    "B-3.6.3.4",
    *(f"B-3.6.4.{section}.4/coding" for section in (2, 10, 11)),
    *(f"B-3.6.6/type-{kind}" for kind in (1, 101, 11)),
}


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.name)
def test_on_the_limit(step, catalogue):
    findings = step.make(step.kept).findings(catalogue)
    assert {
        key: text for key, text in failures(findings, catalogue).items() if key[0] not in step.kept_fails.split()
    } == {}
    expected = {part: "partial" if part in NEVER_WHOLLY_SHOWN else step.kept_is for part in step.parts.split()}
    assert outcomes(findings, step.parts) == expected


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.name)
def test_a_step_past_the_limit(step, catalogue):
    assert outcomes(step.make(step.broken).findings(catalogue), step.parts) == dict.fromkeys(step.parts.split(), "fail")


def test_no_burst_meets_an_occupancy_beyond_the_longest(tmp_path):
    draft = tmp_path / "draft.yaml"
    draft.write_text("{format: 1, title: Fuller, change: [{id: B-3.6.7.4.1.3, parameters: {occupancy: 99}}]}")
    stricter = load_catalogue(str(draft))
    assert outcomes(fast_d().findings(stricter), "B-3.6.7.4.1.3") == {"B-3.6.7.4.1.3": "fail"}


def test_an_amendment_may_ask_for_a_least_number_of_measurements(tmp_path, catalogue):
    rows = catalogue["B-3.6.6"].parameters["tables"]["type-11"]
    tables = {"type-11": [{**row, "low": 13} if "count" in row else row for row in rows]}
    draft = tmp_path / "draft.yaml"
    draft.write_text(
        json.dumps({"format": 1, "title": "More", "change": [{"id": "B-3.6.6", "parameters": {"tables": tables}}]})
    )
    finding = fast_d().findings(load_catalogue(str(draft)))["B-3.6.4.11.3", "coding"]
    assert "12 measurements, limit 13" in finding.message

"""Each rule on its limit, and the smallest step past it."""

import pytest

from tests.faults.recordings import STEPS
from tests.recordings.broadcast import failures, outcomes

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

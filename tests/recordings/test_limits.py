"""Each rule on its limit, and the smallest step past it."""

import pytest

from conformance.catalogue.links import markers_by_clause
from conformance.recordings.judging import all_checks
from tests.faults.recordings import STEPS
from tests.recordings.broadcast import failures, outcomes


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.name)
def test_on_the_limit(step, catalogue):
    findings = step.make(step.kept).findings(catalogue)
    assert {
        key: text for key, text in failures(findings, catalogue).items() if key[0] not in step.kept_fails.split()
    } == {}
    assert outcomes(findings, step.parts) == dict.fromkeys(step.parts.split(), step.kept_is)


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.name)
def test_a_step_past_the_limit(step, catalogue):
    assert outcomes(step.make(step.broken).findings(catalogue), step.parts) == dict.fromkeys(step.parts.split(), "fail")


def test_the_suite_runs_every_check():
    marked = {
        clause
        for clause, markers in markers_by_clause().items()
        if any("test_recorded_broadcast" in marker.test for marker in markers)
    }
    assert marked == {check.clause for check in all_checks()}

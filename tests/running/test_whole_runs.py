"""Runs of every class: the reference, and subjects that try to pass without doing the work."""

import json

import fastjsonschema
import pytest
from jsonschema import Draft202012Validator

from conformance.adapter import Rejected
from conformance.core.protocol import operation, operation_names
from conformance.core.scopes import CLASSES
from conformance.running.results import exit_status, read_results
from conformance.subjects.answers import request_id
from conformance.subjects.reference import Reference, reference_handlers
from tests.support import A_CROSS_SECTION, judge, python_command, verdicts, with_verdict


def test_the_reference_fails_nothing(reference_results, catalogue, tmp_path):
    assert tuple(reference_results["classes"]) == CLASSES
    assert with_verdict(reference_results, "fail", "error") == set()
    assert all(list(verdicts(reference_results, name)) == [record.id for record in catalogue] for name in CLASSES)
    assert (exit_status(reference_results), exit_status(reference_results, require_complete=True)) == (0, 1)
    (tmp_path / "results.json").write_text(json.dumps(reference_results))
    assert read_results(tmp_path / "results.json")["classes"] == reference_results["classes"]


def test_the_reference_rejects_no_valid_input(reference_results):
    """Under a condition that is not settled, such a rejection would only show as not tested."""
    assert [key for key, case in reference_results["cases"].items() if "adapter rejected" in case["message"]] == []


def test_a_curve_alone_leaves_an_accuracy_clause_partial(reference_results):
    assert verdicts(reference_results, "FAST D")["B-3.6.7.1.1.1"] == "partial"
    assert verdicts(reference_results, "GAEC D")["B-3.6.8.2.1.1"] == "partial"
    assert verdicts(reference_results, "FAST D")["B-3.6.7.1.2.2.1"] == "not-tested"


def test_the_reference_does_as_well_as_an_external_adapter():
    external = judge("--adapter", python_command("-m", "conformance.subjects.reference"), *A_CROSS_SECTION)
    assert external["classes"] == judge(*A_CROSS_SECTION)["classes"]


def test_every_request_fits_its_schema_and_has_its_own_id(reference_run):
    requests = reference_run[1]
    validators = {name: fastjsonschema.compile(operation(name).schema("params")) for name in dict(requests)}
    assert all(validators[name](params) == params for name, params in requests)
    assert set(validators) == set(operation_names()) - {"describe"}
    assert len({request_id(*request) for request in requests}) == len(requests)


@pytest.mark.parametrize("name", operation_names())
def test_each_schema_is_a_schema(name):
    for side in ("params", "result"):
        Draft202012Validator.check_schema(operation(name).schema(side))


def rejecting(name):
    def reject(**params):
        raise Rejected

    return reject


def echoing(name):
    return lambda **params: params


def constant(name):
    """Right for the first request, and the same ever after."""
    real, answers = reference_handlers()[name], []

    def answer(**params):
        answers[:] = answers or [real(**params)]
        return answers[0]

    return answer


@pytest.mark.parametrize("behaviour", [rejecting, echoing, constant])
def test_a_subject_that_does_no_work_passes_nothing(behaviour):
    subject = Reference({name: behaviour(name) for name in reference_handlers()})
    results = judge("--class", "FAST D", "--class", "GAEC D", given=[subject])
    assert with_verdict(results, "pass", "declared") == set()
    assert exit_status(results) == 1


def test_a_subject_that_offers_nothing_is_not_tested():
    results = judge("--class", "FAST D", "--class", "GAEC D", given=[Reference({})])
    assert with_verdict(results, "pass", "declared", "partial", "fail", "error") == set()
    assert exit_status(results) == 1

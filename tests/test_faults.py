"""Every check is seen to fail."""

import pytest

from conformance.catalogue.links import tests_of as linked_tests
from conformance.core.discovery import modules_of
from conformance.subjects.reference import Reference, reference_handlers
from tests.support import judge, verdicts

MODULES = modules_of("tests.faults")
FAULTS = [fault for module in MODULES for fault in getattr(module, "FAULTS", ())]


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_the_fault_fails_its_clauses(fault, monkeypatch):
    fault.apply(monkeypatch)
    handlers = {name: each for name, each in reference_handlers().items() if name in (fault.only.split() or [name])}
    clauses = fault.clauses.split()
    found = verdicts(
        judge("--class", fault.class_name, *(f"--clause={each}" for each in clauses), given=[Reference(handlers)])
    )
    assert {clause: found[clause] for clause in clauses} == dict.fromkeys(clauses, "fail")


def test_each_tested_clause_has_a_faulty_subject(catalogue):
    failed = {clause for fault in FAULTS for clause in fault.clauses.split()}
    failed |= {clause for module in MODULES for clause in getattr(module, "FAILED_ELSEWHERE", ())}
    assert {record.id for record in catalogue if linked_tests(record)} - failed == set()

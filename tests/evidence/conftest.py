import json
import pkgutil

import pytest

from conformance.catalogue.links import tests_of as linked_tests
from conformance.running.collection import suite_tests
from conformance.running.options import open_run, parse_run_options
from conformance.running.plan import plan_test
from conformance.running.plugin import finding_of
from conformance.running.verdicts import build_results
from conformance.suite.builders.claims import ClaimCase
from tests.support import verdicts


@pytest.fixture
def evidence_file(tmp_path):
    def write(*claims, name="evidence.yaml", **heading):
        (tmp_path / name).write_text(json.dumps({**heading, "claims": claims}, indent=1))
        return tmp_path / name

    return write


@pytest.fixture
def judged(evidence_file, tmp_path):
    """The finding on one claim. `table` is a header and rows, which are saved as data.csv."""

    def run_one(clause, table=None, **claim):
        if table is not None:
            header, rows = table
            (tmp_path / "data.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        path = evidence_file({"clause": clause, "document": "Report 1", **claim})
        class_name = "GAEC D" if clause.startswith("B-3.6.8") else "FAST D"
        with open_run(parse_run_options(["--class", class_name, "--evidence", str(path), "--clause", clause])) as run:
            [finding] = findings_on_claims(run.catalogue[clause], run)
        return finding

    return run_one


def findings_on_claims(record, run):
    """Calls the record's tests itself, since starting pytest for each claim would take most of the time."""
    for link in [*linked_tests(record), "conformance.suite.across_sections.test_declarations:test_declaration"]:
        test = pkgutil.resolve_name(link)
        for planned in plan_test(link, test.pytestmark, run):
            if isinstance(planned.case, ClaimCase):
                yield test(record, planned.case, run)


@pytest.fixture
def table(tmp_path):
    def write(name, header, rows):
        (tmp_path / name).write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]), encoding="utf-8")
        return name

    return write


@pytest.fixture
def results_of(evidence_file):
    """The results for one clause, from these claims and whatever else the evidence file is to hold."""

    def run_clause(clause, *claims, options=(), given=(), **heading):
        heading = {"class": "GAEC D" if clause.startswith("B-3.6.8") else "FAST D"} | heading
        path = evidence_file(*({"clause": clause, "document": "Report R-1"} | each for each in claims), **heading)
        arguments = [f"--class={heading['class']}", f"--evidence={path}", f"--clause={clause}", *map(str, options)]
        with open_run(parse_run_options(arguments), given) as run:
            cases = [each for link, markers in suite_tests().items() for each in plan_test(link, markers, run)]
            for planned in cases:
                planned.finding = finding_of(pkgutil.resolve_name(planned.test), planned, run)
            return build_results(run, cases)

    return run_clause


@pytest.fixture
def verdict_on(results_of):
    return lambda clause, *claims, **others: verdicts(results_of(clause, *claims, **others))[clause]

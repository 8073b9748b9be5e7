import json
import pkgutil

import pytest

from conformance.catalogue.links import tests_of as linked_tests
from conformance.running.options import open_run, parse_run_options
from conformance.running.plan import plan_test
from conformance.suite.builders.claims import ClaimCase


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

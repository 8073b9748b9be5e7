import json
from typing import NamedTuple

import pytest

from tests.support import judge


class Judged(NamedTuple):
    outcome: str
    message: str
    details: dict


@pytest.fixture
def evidence_file(tmp_path):
    def write(*claims, name="evidence.yaml", **heading):
        (tmp_path / name).write_text(json.dumps({**heading, "claims": claims}, indent=1))
        return tmp_path / name

    return write


@pytest.fixture
def judged(evidence_file, tmp_path):
    """The finding on one claim. `table` is a header and rows, which are saved as data.csv."""

    def run(clause, table=None, **claim):
        if table is not None:
            header, rows = table
            (tmp_path / "data.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        path = evidence_file({"clause": clause, "document": "Report 1", **claim})
        class_name = "GAEC D" if clause.startswith("B-3.6.8") else "FAST D"
        case = judge("--class", class_name, "--evidence", path, "--clause", clause)["cases"][f"{clause}/claim-1"]
        return Judged(case["outcome"], case["message"], case["details"])

    return run

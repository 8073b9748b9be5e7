"""Double entry: the reference and the expected values know nothing of each other."""

import re

import pytest

from tests.support import ROOT


@pytest.mark.parametrize(
    ("files", "forbidden"),
    [
        ("gbas_ref/**/*.py", "conformance"),
        ("conformance/suite/expected/**/*.py", "gbas_ref"),
        ("conformance/adapter.py", "gbas_ref|conformance"),
        ("examples/python_adapter.py", "gbas_ref"),
    ],
)
def test_imports_run_one_way(files, forbidden):
    paths = list(ROOT.glob(files))
    assert paths
    assert [path for path in paths if re.search(rf"^(from|import) ({forbidden})", path.read_text("utf-8"), re.M)] == []

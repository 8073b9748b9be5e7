"""What import-linter, which holds the layers, cannot see."""

import re
from collections import Counter

from tests.support import ROOT


def test_the_example_adapter_does_its_own_sums():
    assert not re.search(r"(?m)^(from|import) gbas_ref", (ROOT / "examples/python_adapter.py").read_text("utf-8"))


def test_no_two_packages_share_a_name():
    packages = [path.parent for root in ("gbas_ref", "conformance") for path in (ROOT / root).rglob("__init__.py")]
    assert [name for name, count in Counter(path.name for path in packages).items() if count > 1] == []

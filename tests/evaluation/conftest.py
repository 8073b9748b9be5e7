import json
from pathlib import Path

import pytest


@pytest.fixture
def evaluate(gbas):
    def run(*arguments, out="out", status=0):
        finished = gbas("evaluate", *arguments, "--out", out)
        assert finished.status == status, finished
        return finished.err if status == 2 else json.loads(Path(out, "summary.json").read_text())

    return run

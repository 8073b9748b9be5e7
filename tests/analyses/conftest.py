from pathlib import Path

import pytest


@pytest.fixture
def budget(gbas, monkeypatch):
    monkeypatch.setattr("conformance.studies.report.plot_uri", lambda plot: "data:,")

    def run(text, *options):
        Path("budget.yaml").write_text(text, encoding="utf-8")
        return gbas("budget", "budget.yaml", "--out", "out", *options)

    return run

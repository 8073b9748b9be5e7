import json

import pytest

from conformance.core.findings import Doubt, Finding, Outcome, combined, with_doubts
from conformance.running import plugin
from conformance.running.results import read_results
from tests.running.test_verdicts import record
from tests.support import judge, verdicts

DOUBT = Doubt("odd-channel", "The channel is odd.")


@pytest.mark.parametrize(
    ("outcome", "verdict", "overall"),
    [
        (Outcome.PASS, "partial", "incomplete"),
        (Outcome.DECLARED, "partial", "incomplete"),
        (Outcome.NOT_TESTED, "partial", "incomplete"),
        (Outcome.FAIL, "fail", "fails"),
    ],
)
def test_a_doubt_holds_its_clause_at_partial_and_hides_no_failure(outcome, verdict, overall, tmp_path, monkeypatch):
    monkeypatch.setattr(plugin, "finding_of", lambda *_: Finding(outcome, doubts=[DOUBT]))
    (tmp_path / "records.yaml").write_text(record("1.1", channel=20001) + record("2", follows="X-1"))
    results = judge("--requirements", tmp_path, "--class", "GAEC C")
    assert verdicts(results) == {"X-1.1": verdict, "X-2": verdict}
    assert results["classes"]["GAEC C"]["verdict"] == overall
    assert results["classes"]["GAEC C"]["clauses"]["X-1.1"]["doubts"] == ["odd-channel"]
    (tmp_path / "results.json").write_text(json.dumps(results))
    assert read_results(tmp_path / "results.json")["doubts"] == [
        {"clause": "X-1.1", "name": "odd-channel", "message": "The channel is odd.", "case": "X-1.1/a"}
    ]


def test_combining_findings_keeps_their_doubts():
    doubted = with_doubts(Finding(Outcome.PASS), [DOUBT])
    assert combined([Finding(Outcome.FAIL), doubted, doubted]).doubts == [DOUBT]

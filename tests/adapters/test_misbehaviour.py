import json
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from conformance.running.results import exit_status
from tests.support import judge, python_command, verdicts

K = "B-3.6.5.5.1.3"


def adapter(how, when):
    return [
        "--adapter",
        python_command(Path(__file__).with_name("misbehaving.py"), how, when),
        "--adapter-timeout",
        "2",
    ]


def k_outcomes(results):
    return [results["cases"][f"{K}/{receivers}-reference-receivers"]["outcome"] for receivers in (1, 2, 3, 4)]


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ("crash", "exited with status 3"),
        ("hang", "no answer to k_multipliers within 2 s"),
        ("nan", "holds NaN"),
        ("noise", "'Hello!', which is not JSON"),
        ("flood", "longer than the limit"),
        ("text", "k_ffmd: '5.81' is not of type 'number'"),
        ("null", "does not fit its schema"),
        ("wrong-id", "no reply to request"),
        ("internal", "error -32603"),
        ("invalid", "error -32602"),
    ],
)
def test_a_fault_is_an_error_on_that_case_alone(how, message):
    results = judge(*adapter(how, 3), "--clause", K, "--clause", "B-3.6.5.7")
    case = results["cases"][f"{K}/3-reference-receivers"]
    assert k_outcomes(results) == ["pass", "pass", "error", "pass"]
    assert message in case["message"]
    assert (verdicts(results)[K], verdicts(results)["B-3.6.5.7"], exit_status(results)) == ("error", "pass", 1)
    assert results["classes"]["GAEC C"]["verdict"] == "incomplete"
    with pytest.raises(ProcessLookupError):
        os.kill(int(re.fullmatch(rf"about to {how}, as process (\d+)", case["details"]["log"][-1])[1]), 0)


@pytest.mark.parametrize(
    ("how", "when", "extra", "verdict"),
    [
        ("reject", 3, [], "fail"),
        ("decline", 3, [], "partial"),
        ("reject", 1, [], "partial"),
        ("reject", 1, ["--condition", "type-101=yes"], "fail"),
        ("reject", 1, ["--condition", "type-101=no"], "pass"),
    ],
)
def test_a_refusal_fails_only_what_the_subject_must_have(how, when, extra, verdict):
    assert verdicts(judge(*adapter(how, when), "--clause", K, *extra))[K] == verdict


def test_a_hopeless_adapter_is_soon_left_alone():
    results = judge(*adapter("crash", "always"), "--clause", "B-3.6.5")
    errors = [case["message"] for case in results["cases"].values() if case["outcome"] == "error"]
    assert sum(message.startswith("the adapter exited") for message in errors) <= 50 < len(errors)


def test_one_hopeless_operation_does_not_cost_the_others():
    results = judge(*adapter("hang", "alert_limits"), "--clause", "B-3.6.5.6", "--clause", "B-3.6.5.7")
    assert sum("no answer" in case["message"] for case in results["cases"].values()) == 2
    assert (verdicts(results)["B-3.6.5.6.1"], verdicts(results)["B-3.6.5.7"]) == ("error", "pass")


@pytest.mark.parametrize(
    "arguments", [adapter("crash", "describe"), adapter("noise", "describe"), ["--adapter", "./no-such-program"]]
)
def test_an_adapter_that_will_not_start_is_reported_once(arguments, gbas):
    finished = gbas("run", "--class", "GAEC C", "--clause", "B-3.6.5", *arguments, "--out", "out")
    assert (finished.status, finished.out.count("did not start")) == (1, 1)
    assert set(verdicts(json.loads(Path("out/results.json").read_text())).values()) == {"not-tested", "not-applicable"}
    assert ElementTree.parse("out/junit.xml").getroot().get("errors") == "1"


def test_an_adapters_text_stays_text(gbas):
    finished = gbas("run", *adapter("internal", 3), "--clause", K, "--out", "out")
    assert "\x1b" not in finished.out
    assert r"\x1b[31m<b>oops</b>" in ElementTree.parse("out/junit.xml").find(".//error").get("message")
    assert r"\<b\>oops\</b\>" in Path("out/GAEC-C.md").read_text(encoding="utf-8")

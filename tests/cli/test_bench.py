"""Equipment that cannot be a subprocess, and the aids for adapter authors."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from conformance.subjects.reference import Reference
from conformance.suite.builders.comparison import differences
from tests.adapters.test_misbehaviour import adapter
from tests.support import A_CROSS_SECTION, judge, python_command, verdicts, with_verdict

K = "B-3.6.5.5.1.3"
ONLY_K = ("--class", "GAEC C", "--clause", K)


def answer(command):
    with Path("requests.jsonl").open() as requests, Path("answers.jsonl").open("w") as answers:
        subprocess.run(command, stdin=requests, stdout=answers, check=True)


def test_answers_from_a_bench_get_the_verdicts_of_a_live_run(gbas):
    assert gbas("export", "requests", "requests.jsonl", *A_CROSS_SECTION).status == 0
    answer([sys.executable, "-m", "conformance.subjects.reference"])
    assert judge("--answers", "answers.jsonl", *A_CROSS_SECTION)["classes"] == judge(*A_CROSS_SECTION)["classes"]


@pytest.fixture
def k_answers(gbas):
    gbas("export", "requests", "requests.jsonl", *ONLY_K, "--operation", "k_multipliers")
    answer([sys.executable, "-m", "conformance.subjects.reference"])
    return Path("answers.jsonl").read_text().splitlines()


@pytest.mark.parametrize(
    ("edit", "verdict"),
    [
        (lambda lines: lines[:0:-1], "pass"),
        (lambda lines: lines[:-1], "partial"),
        (lambda lines: [line.replace("5.81", "5.82") for line in lines], "fail"),
        (lambda lines: [line.replace("5.81", "NaN") for line in lines], "error"),
        (lambda lines: ['{"id": 1, "result": {"k_ffmd": 5.81, "k_md": 2.898}}'], "not-tested"),
    ],
)
def test_each_answer_is_judged_by_its_id(edit, verdict, k_answers):
    Path("answers.jsonl").write_text("\r\n\r\n".join(edit(k_answers)), encoding="utf-16")
    assert verdicts(judge("--answers", "answers.jsonl", *ONLY_K))[K] == verdict


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (lambda lines: [*lines, lines[-1].replace("5.847", "5")], "answers.jsonl:6: answers request"),
        (lambda lines: [lines[0], "Hello"], "answers.jsonl:2: not JSON"),
        (lambda lines: Path("requests.jsonl").read_text().splitlines(), "answers.jsonl:1: this is a request"),
        (lambda lines: [], "holds no answer"),
    ],
)
def test_a_broken_answers_file(edit, complaint, k_answers, gbas):
    Path("answers.jsonl").write_text("\n".join(edit(k_answers)))
    finished = gbas("run", "--answers", "answers.jsonl", *ONLY_K)
    assert (finished.status, complaint in finished.err) == (2, True)


def test_exported_vectors_can_be_checked_without_the_runner(gbas):
    assert gbas("export", "vectors", "vectors.json").status == 0
    exported, reference = json.loads(Path("vectors.json").read_text()), Reference()
    plain = [
        each for each in exported["vectors"] if each["expected"] and not each.keys() & {"may_reject", "leaves_a_choice"}
    ]
    assert (exported["format"], len(plain) > 1000) == (1, True)
    for vector in plain:
        got = reference.call(vector["operation"], vector["params"])
        if vector["operation"] == "decode_message":
            numbers = [block["block_number"] for block in vector["expected"]["message"].get("additional_blocks", ())]
            blocks = [each for each in got["message"].get("additional_blocks", ()) if each["block_number"] in numbers]
            got = {"message": got["message"] | {"additional_blocks": blocks}}
        accepted = [vector["expected"], *vector.get("also_accepted", ())]
        assert any(not list(differences(got, each, vector["tolerance"])) for each in accepted), vector["name"]


def test_a_starting_adapter_runs_and_claims_nothing(gbas):
    assert gbas("adapter", "new", "mine.py", "--class", "GAEC B").status == 0
    assert gbas("adapter", "new", "mine.py", "--class", "GAEC B").status == 2
    source = Path("mine.py").read_text(encoding="utf-8")
    before, after = source.split("def channel_number(frequency_mhz, selector):")
    formula = 'return {"channel": 20000 + round(40 * (frequency_mhz - 108)) + 411 * selector}'
    filled = f"{before}def channel_number(frequency_mhz, selector):{after.replace('raise NotOffered', formula, 1)}"
    Path("mine.py").write_text(filled, encoding="utf-8")
    results = judge("--adapter", python_command("mine.py"), "--clause=B-3.6.5", "--clause=B-3.6.8.3.4")
    assert with_verdict(results, "pass", "fail", "error") == {"B-3.6.5.7"}
    assert "def airborne_scenario(" in source


@pytest.mark.parametrize(
    ("how", "when", "status", "expected"),
    [
        ("decline", "never", 0, 'received {"jsonrpc": "2.0", "id": 1, "result": {"protocol": 1'),
        ("nan", "k_multipliers", 1, "k_multipliers: the answer to k_multipliers cannot be used"),
        ("noise", "describe", 1, "received Hello!"),
    ],
)
def test_checking_an_adapter(how, when, status, expected, gbas):
    finished = gbas("adapter", "check", adapter(how, when)[1])
    assert (finished.status, expected in finished.out) == (status, True), finished.out

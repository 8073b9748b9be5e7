import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support import ROOT, gbas_process, python_command, verdicts

WRONG_K = """\
from conformance.adapter import serve

def k_multipliers(reference_receivers):
    k_ffmd, k_md = {1: (6.86, None), 2: (5.762, 2.935), 3: (5.82, 2.898), 4: (5.847, 2.878)}[reference_receivers]
    return {"k_ffmd": k_ffmd, "k_md": k_md}

serve([k_multipliers], name="mine", version="2", classes=["GAEC C"])
"""
K = "B-3.6.5.5.1.3"


@pytest.fixture
def wrong_k(tmp_path):
    (tmp_path / "my adapter.py").write_text(WRONG_K)
    return python_command(tmp_path / "my adapter.py")


def test_a_failure_is_shown_in_full_and_can_be_rerun(gbas, wrong_k):
    finished = gbas("run", "--adapter", wrong_k, "--clause", "3.6.5")
    assert finished.status == 1
    for expected in (
        f"FAIL {K}",
        "k_ffmd is 5.82, should be 5.81 ± 0.0001",
        '"reference_receivers": 3',
        "GAEC C: fails",
    ):
        assert expected in finished.out
    before = Path("reports/runs/latest/results.json").read_text()
    rerun = gbas(*shlex.split(re.search("rerun +gbas (.*)", finished.out)[1]))
    assert (rerun.status, rerun.out.count("FAIL ")) == (1, 1)
    assert Path("reports/runs/latest/results.json").read_text() == before


def test_the_output_folder(gbas, wrong_k):
    gbas("run", "--adapter", wrong_k, "--clause", K, "--out", "out")
    results = json.loads(Path("out/results.json").read_text())
    assert (results["format"], results["edition"], len(results["catalogue_sha256"])) == (1, "baseline-2010", 64)
    assert (results["subject"][0]["name"], verdicts(results)[K]) == ("mine", "fail")
    junit = ElementTree.parse("out/junit.xml").getroot()
    assert junit.get("failures") == "1"
    assert int(junit.get("tests")) == sum(int(each.get("skipped")) for each in junit) + 1
    allure = [json.loads(path.read_text()) for path in Path("out/allure-results").glob("*-result.json")]
    [failed] = [test for test in allure if test["status"] != "skipped"]
    assert {"GAEC C", "B-3.6.5", K} <= {label["value"] for label in failed["labels"]}
    assert f"| {K} | K multipliers for approach services | shall | **fail** |" in Path("out/GAEC-C.md").read_text(
        "utf-8"
    )


def test_a_rerun_removes_only_its_own_stale_files(gbas):
    gbas("run", "--class", "GAEC A", "--clause", "B-3.6.5.7", "--out", "out")
    for name in ("out/GAEC-D.md", "out/allure-results/mine-result.json"):
        Path(name).write_text("mine")
    gbas("run", "--class", "GAEC B", "--clause", "B-3.6.5.7", "--out", "out")
    assert sorted(path.name for path in Path("out").glob("GAEC-*.md")) == ["GAEC-B.md", "GAEC-D.md"]
    texts = [path.read_text() for path in Path("out/allure-results").iterdir()]
    assert "mine" in texts
    assert not any("GAEC A" in text for text in texts)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--class", "FAST E"], "choose from FAST A"),
        (["--class", "FAST C/G1/0/H", "--class", "FAST C/G1/0/E"], "give each a run"),
        (["--clause", "B-3.6.5.99"], "near it are B-3.6.5.1"),
        (["--clause", K, "--case", "absent"], "no case is named 'absent'"),
        (["--edition", "2099"], "baseline-2010"),
        (["--condition", "positioning"], "write positioning=yes"),
        (["--adapter", "'unclosed"], "no closing quotation"),
        (["--requirements", "absent"], "holds no .yaml file"),
        (["--clause", K, "--out", "/dev/null/out"], "cannot write the output"),
    ],
)
def test_bad_usage(arguments, complaint, gbas):
    finished = gbas("run", *arguments)
    assert finished.status == 2
    assert complaint in finished.err


def test_the_users_pytest_set_up_has_no_effect(tmp_path, monkeypatch):
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --no-such-option\npython_functions = none\n")
    (tmp_path / "conftest.py").write_text("raise SystemExit('the conftest was loaded')")
    monkeypatch.setenv("PYTEST_ADDOPTS", "-k nothing")
    monkeypatch.setenv("PYTEST_PLUGINS", "no_such_plugin")
    finished = gbas_process("run", "--class", "GAEC C", "--clause", K, "--out", "out", cwd=tmp_path)
    assert finished.returncode == 0, finished.stderr
    assert verdicts(json.loads((tmp_path / "out/results.json").read_text()))[K] == "pass"


@pytest.mark.parametrize(
    ("selection", "status", "verdict"), [(["--strict"], 1, "fail"), (["-k", "4-reference"], 0, "partial")]
)
def test_plain_pytest_takes_the_same_options(selection, status, verdict, wrong_k, tmp_path):
    options = ["--adapter", wrong_k, "--clause", K, "--out", tmp_path / "out", "--alluredir", tmp_path / "allure"]
    command = [sys.executable, "-m", "pytest", "conformance", "-p", "no:cacheprovider", *options, *selection]
    finished = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert finished.returncode == status, finished.stdout + finished.stderr
    results = json.loads((tmp_path / "out/results.json").read_text())
    assert (verdicts(results)[K], results["strict"]) == (verdict, "--strict" in selection)
    assert all("GAEC C" in path.read_text() for path in (tmp_path / "allure").glob("*-result.json"))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupted_run_leaves_no_adapter_and_no_results(stop, tmp_path):
    waiting = "    import os, time; open('pid', 'w').write(str(os.getpid())); time.sleep(600)\n    k_ffmd, k_md ="
    (tmp_path / "adapter.py").write_text(WRONG_K.replace("    k_ffmd, k_md =", waiting))
    options = ["--adapter", python_command("adapter.py"), "--adapter-timeout", "100", "--clause", K, "--out", "out"]
    process = subprocess.Popen(
        [sys.executable, "-m", "conformance", "run", *options],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL),
    )
    pid = tmp_path / "pid"
    while process.poll() is None and not (pid.exists() and pid.read_text()):
        time.sleep(0.05)
    process.send_signal(stop)
    assert (process.communicate(timeout=60)[1], process.returncode) == (b"gbas: interrupted\n", 130)
    assert not (tmp_path / "out").exists()
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)

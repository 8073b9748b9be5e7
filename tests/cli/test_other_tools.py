"""What we write suits other tools, and nothing is dropped in silence. `scripts/check-tools` runs the real ones."""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest

from conformance.core.commands import command_text
from conformance.core.protocol import SubjectError, operation
from conformance.subjects.implementation import checked_result
from conformance.subjects.json_rpc import result_of
from gbas_ref.analysis.almanacs import read_almanac
from gbas_ref.errors import InputError
from tests.support import ROOT, python_command

K = "B-3.6.5.5.1.3"


def allure_results(folder):
    return [json.loads(path.read_text()) for path in Path(folder).glob("*-result.json")]


def under_pytest(folder, *options):
    command = [sys.executable, "-m", "pytest", "conformance", "-p", "no:cacheprovider", f"--alluredir={folder}"]
    subprocess.run([*command, f"--clause={K}", "--class=GAEC C", *options], cwd=ROOT, capture_output=True, check=False)
    return [each for each in allure_results(folder) if each["name"].startswith(K)]


def test_an_adapter_that_never_started_is_broken_in_allure_and_an_error_in_junit(gbas, tmp_path):
    gbas("run", "--adapter=no-such-program", "--class=GAEC C", f"--clause={K}", "--out=out")
    [broken] = [each for each in allure_results("out/allure-results") if each["status"] != "skipped"]
    assert (broken["status"], "did not start" in broken["statusDetails"]["message"]) == ("broken", True)
    assert ElementTree.parse("out/junit.xml").getroot().attrib.keys() == {"name", "tests", "failures", "errors"}
    assert {each["status"] for each in under_pytest(tmp_path / "live", "--adapter=no-such-program")} == {"broken"}


def test_pytest_gives_allure_labels_and_evidence(tmp_path):
    results = under_pytest(tmp_path, f"--adapter={python_command(ROOT / 'examples/faulty_adapter.py')}")
    [failed] = [each for each in results if each["status"] == "failed"]
    labels = {each["name"]: each["value"] for each in failed["labels"]}
    assert (labels["epic"], labels["story"], labels["severity"]) == ("GAEC C", K, "critical")
    for each in results:
        evidence = json.loads((tmp_path / each["attachments"][0]["source"]).read_text())
        assert {"outcome", "params", "expected"} <= evidence.keys()


def test_reqif_has_what_importers_need_and_dates_each_change(gbas, monkeypatch):
    def objects(seconds, *options):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(seconds))
        gbas("trace", "--format=reqif", "--class=FAST A", "--class=FAST B", "--out=out", *options)
        root = ElementTree.parse("out/trace.reqif").getroot()
        return root, {each.get("IDENTIFIER"): each for each in root.findall(".//{*}SPEC-OBJECT")}

    root, before = objects(0)
    placed = Counter(each.text for each in root.findall(".//{*}SPEC-HIERARCHY/{*}OBJECT/*"))
    assert placed == dict.fromkeys(before, 1)
    assert all(each.get("THE-VALUE") for each in root.findall(".//{*}ATTRIBUTE-VALUE-STRING"))
    assert all("ReqIF.ForeignID" in "".join(each.itertext()) for each in before.values())
    Path("draft.yaml").write_text(f"change: {{{K}: {{statement: Other words.}}}}")
    _, after = objects(60, "--edition=draft.yaml")
    moved = {name for name in before if after[name].get("LAST-CHANGE") > before[name].get("LAST-CHANGE")}
    assert moved == {name for name in before if name.startswith("gbas-clause")}


def test_commands_are_quoted_for_cmd_on_windows(monkeypatch):
    words = ["gbas", "--class", "GAEC C", "--adapter", r'python "C:\my code\a.py"', "a&b\\", r"C:\x.csv"]
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_text(words) == r'gbas --class "GAEC C" --adapter "python \"C:\my code\a.py\"" "a&b\\" C:\x.csv'


def test_a_clause_that_selects_nothing_for_the_class_is_reported(gbas):
    out = gbas("run", "--class=GAEC C", f"--clause={K}", "--clause=B-3.6.7.3").out
    assert re.findall(r"--clause (\S+) selects nothing", out) == ["B-3.6.7.3"]


@pytest.mark.parametrize(
    ("reply", "said"),
    [
        (b'{"id": 1, "error": {"code": -32603, "message": "Oh", "data": {"line": 7}}}', r'Oh \(data: {"line": 7}\)'),
        ('{"id": 1, "error": {"code": 1, "message": "95°"}}'.encode("cp1252"), "byte 0xb0 .* Windows code page"),
    ],
)
def test_a_reply_gets_its_true_cause(reply, said):
    with pytest.raises(SubjectError, match=said):
        result_of(reply, 1, "k_multipliers")


def test_a_rounding_error_beyond_a_range_is_no_error():
    name = next(
        key
        for key, each in operation("protection_levels").schema("result")["properties"].items()
        if each.get("minimum") == 0
    )
    answer = {"vpl_m": 1, "lpl_m": 1}
    assert checked_result("protection_levels", answer | {name: -5e-8})[name] == 0
    with pytest.raises(SubjectError, match="less than the minimum"):
        checked_result("protection_levels", answer | {name: -5e-3})


@pytest.mark.parametrize(
    ("pattern", "other", "said"),
    [(r"(?<=SQRT\(A\))(.*: *)\S+", r"\g<1>5440.6", "the orbit of Galileo"), (r"(ID: *)\d+", r"\g<1>193", "no GPS PRN")],
)
def test_an_almanac_of_another_constellation_is_refused(tmp_path, pattern, other, said):
    text = (ROOT / "examples/studies/fictional.alm").read_text()
    (path := tmp_path / "other.alm").write_text(re.sub(pattern, other, text))
    with pytest.raises(InputError, match=said):
        read_almanac(path)


def test_a_full_disk_on_standard_output_is_named():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "conformance", "show", K]
        finished = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (finished.returncode, finished.stderr) == (
        2,
        "gbas: the output cannot be written: No space left on device\n",
    )


def test_a_module_of_the_users_named_conformance_is_named(gbas, tmp_path):
    Path("conformance.py").write_text("")
    Path("adapter.py").write_text("from conformance.adapter import serve")
    assert (
        "of your own named `conformance`"
        in gbas("run", f"--adapter={python_command('adapter.py')}", f"--clause={K}").out
    )
    command = [sys.executable, "-c", "import sys, gbas_command; sys.exit(gbas_command.main())"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
    finished = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert (finished.returncode, "conformance.py hides the package" in finished.stderr) == (2, True)

import shutil
import subprocess

import pytest

from conformance.running.results import exit_status
from tests.support import ROOT, judge, python_command, verdicts, with_verdict

CRC_CLAUSES = {"B-3.6.3.4.2", *(f"B-3.6.3.4.2.{number}" for number in range(1, 6))}


def test_the_python_example():
    results = judge("--adapter", python_command(ROOT / "examples/python_adapter.py"))
    assert with_verdict(results, "pass") == {*CRC_CLAUSES, "B-3.6.5.5.1.3"}
    assert {"B-3.6.4.2.3", "B-3.6.4.5.1"} <= with_verdict(results, "partial")
    assert exit_status(results) == 0


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_c_example(tmp_path):
    source = ROOT / "examples/c_adapter/adapter.c"
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", "-o", tmp_path / "adapter", source, "-lm"], check=True)
    results = judge("--adapter", tmp_path / "adapter")
    assert with_verdict(results, "pass") == {*CRC_CLAUSES, "B-3.6.5.5.1.3", "B-3.6.5.6.1"}
    assert verdicts(results, "FAST C")["B-3.6.7.1.1.1"] == "partial"
    assert exit_status(results) == 0


def test_printing_does_not_disturb_a_python_adapter(tmp_path, monkeypatch):
    (tmp_path / "adapter.py").write_text(
        "import os\n"
        "from conformance.adapter import serve\n"
        "print('starting')\n"
        "def channel_number(frequency_mhz, selector):\n"
        "    print('working'); os.write(1, b'from C\\n')\n"
        "    return {'channel': 20000 + round(40 * (frequency_mhz - 108)) + 411 * selector}\n"
        "serve([channel_number], name='chatty', version='1', classes=['GAEC B'])\n"
    )
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    results = judge("--adapter", python_command(tmp_path / "adapter.py"), "--clause", "B-3.6.5.7")
    assert verdicts(results, "GAEC B")["B-3.6.5.7"] == "pass"

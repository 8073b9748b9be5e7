import os
import signal
import subprocess
import sys

import pytest

from tests.support import python_command

# It has gbas stopped as soon as it is asked anything, and then would run on for a minute.
ADAPTER = """
import os, pathlib, sys, time
pathlib.Path("pid").write_text(str(os.getpid()))
sys.stdin.readline()
os.kill(os.getppid(), int(sys.argv[1]))
time.sleep(60)
"""


@pytest.mark.parametrize("stop", [signal.SIGTERM])
def test_a_stopped_gate_leaves_no_adapter_and_no_results(tmp_path, stop):
    adapter = python_command("-c", ADAPTER, int(stop))
    command = [sys.executable, "-m", "conformance", "gate", "--to", "eig-limit", "--adapter", adapter, "--out", "out"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=50)
    assert (finished.returncode, finished.stderr, (tmp_path / "out").exists()) == (130, "gbas: interrupted\n", False)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)

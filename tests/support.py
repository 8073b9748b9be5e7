"""What the tests share."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from conformance.running.execution import run_suite
from conformance.running.options import parse_run_options

ROOT = Path(__file__).resolve().parents[1]

# Every kind of operation, for the tests that would take too long on the whole suite
A_CROSS_SECTION = (
    *("--class", "FAST D", "--class", "GAEC D"),
    *(f"--clause={each}" for each in ("B-3.6.3.3", "B-3.6.4.2.3", "B-3.6.5", "B-3.6.7.2.2.8", "B-3.6.8.3.4.1")),
)


def shared_file(relative):
    """A file of the standard or of real data, which is kept beside the checkout and not in it."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"needs ../shared/{relative}, which is not part of the project")
    return path


def judge(*arguments, given=()):
    """The results of `gbas run` with these arguments, in this process and with no output."""
    return run_suite(parse_run_options([str(argument) for argument in arguments]), given)


def verdicts(results, class_name=None):
    [classes] = [results["classes"][class_name]] if class_name else results["classes"].values()
    return {clause: result["verdict"] for clause, result in classes["clauses"].items()}


def with_verdict(results, *wanted):
    return {
        clause
        for class_name in results["classes"]
        for clause, verdict in verdicts(results, class_name).items()
        if verdict in wanted
    }


def python_command(*arguments):
    return shlex.join([sys.executable, *map(str, arguments)])


def gbas_process(*arguments, cwd, **options):
    command = [sys.executable, "-m", "conformance", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=300, **options)

import json
import os
import shutil
from typing import NamedTuple

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright

from conformance.catalogue.loading import load_catalogue
from conformance.cli.main import main
from conformance.reporting.exports import Listener
from tests.support import ROOT, judge


class Finished(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def child_processes_import_this_checkout(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)


@pytest.fixture
def gbas(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, from an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Finished(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="module")
def browser():
    executable = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not executable:
        pytest.skip("needs Chromium, on the PATH or named by $CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def open_page(browser):
    """Opens a file offline, and fails the test if the page loads anything else or meets an error."""
    context, faults = browser.new_context(offline=True, viewport={"width": 1280, "height": 720}), []

    def opened(path):
        page, uri = context.new_page(), path.resolve().as_uri()
        page.on("request", lambda request: request.url.startswith((uri, "data:")) or faults.append(request.url))
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type != "error" or faults.append(message.text))
        page.goto(uri)
        return page

    yield opened
    context.close()
    assert faults == []


@pytest.fixture(scope="session")
def catalogue():
    return load_catalogue()


@pytest.fixture(scope="session")
def reference_run(tmp_path_factory):
    """The results and requests of all eight classes on the reference, run once for all workers."""
    folder = tmp_path_factory.getbasetemp()
    kept = (folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder) / "reference-run.json"
    with FileLock(kept.with_suffix(".lock")):
        if not kept.exists():
            listener = Listener()
            kept.write_text(json.dumps([judge(given=[listener]), listener.requests]))
    return json.loads(kept.read_text())


@pytest.fixture(scope="session")
def reference_results(reference_run):
    return reference_run[0]


def pytest_addoption(parser):
    parser.addoption("--fail-on-skip", action="store_true", help="fail the session if any test is skipped")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--fail-on-skip", False) and reporter and (skipped := reporter.stats.get("skipped")):
        reporter.write_line(f"\nThese tests were skipped, which fails the run: {[each.nodeid for each in skipped]}")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_make_parametrize_id(val, argname):
    """Compressed bytes hold the time, and workers that collect different names refuse to run."""
    return argname if isinstance(val, bytes) else None

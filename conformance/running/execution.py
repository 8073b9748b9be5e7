"""Running the suite under pytest, sealed off from the user's own pytest set-up."""

import io
import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout

import pytest

from conformance.catalogue.locations import SUITE_DIRECTORY
from conformance.running.options import open_run
from conformance.running.plan import PlannedCase
from conformance.running.plugin import Progress, SuitePlugin
from conformance.running.results import Results
from conformance.running.run import Run
from conformance.running.verdicts import build_results
from conformance.subjects.source import Source

_UNWANTED_PLUGINS = ("cacheprovider", "faulthandler", "logging", "unraisableexception", "threadexception")
_PYTEST_ARGUMENTS = (
    str(SUITE_DIRECTORY),
    f"--config-file={SUITE_DIRECTORY / 'sealed.ini'}",
    f"--rootdir={SUITE_DIRECTORY}",
    f"--confcutdir={SUITE_DIRECTORY}",
    "--noconftest",
    "--assert=plain",
    "--capture=no",
    "--tb=short",
    "--quiet",
    *(f"-pno:{name}" for name in _UNWANTED_PLUGINS),
)


def run_suite(options: Namespace, given: Sequence[Source] = (), progress: Progress | None = None) -> Results:
    """Judge the subject that `options` names, together with any sources in `given`."""
    with open_run(options, given) as run:
        return build_results(run, _under_pytest(SuitePlugin(run, progress)))


def plan_suite(run: Run) -> list[PlannedCase]:
    """The run's cases, none of which is run."""
    return _under_pytest(SuitePlugin(run), "--collect-only")


def _under_pytest(plugin: SuitePlugin, *arguments: str) -> list[PlannedCase]:
    output, watcher = io.StringIO(), _InterruptWatcher()
    with _sealed_environment(), redirect_stdout(output):
        status = pytest.main([*_PYTEST_ARGUMENTS, *arguments], plugins=[plugin, watcher])
    if plugin.aborted_by:
        raise plugin.aborted_by
    if watcher.interrupted:
        raise KeyboardInterrupt
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.NO_TESTS_COLLECTED):
        raise RuntimeError(f"pytest could not run the suite:\n{output.getvalue()}")
    return list(plugin.cases.values())


class _InterruptWatcher:
    """pytest swallows Ctrl-C, and gives a failed collection the same exit status."""

    interrupted = False

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.interrupted = excinfo.type is KeyboardInterrupt


@contextmanager
def _sealed_environment() -> Iterator[None]:
    saved = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("PYTEST_")}
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    try:
        yield
    finally:
        del os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"]
        os.environ.update(saved)

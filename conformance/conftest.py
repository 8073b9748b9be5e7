"""Lets plain `pytest conformance` take the options of `gbas run` and give the same verdicts."""

from contextlib import ExitStack
from typing import Any

import pytest

from conformance.core.findings import Outcome
from conformance.core.protocol import SubjectError
from conformance.gating.expectations import Expectations, add_expectation_options
from conformance.reporting.allure_live import describe_to_allure
from conformance.reporting.folder import write_output
from conformance.reporting.summary import summary_lines
from conformance.running.options import add_run_options, open_run
from conformance.running.plan import PlannedCase
from conformance.running.plugin import SuitePlugin
from conformance.running.run import Run
from conformance.running.verdicts import build_results
from gbas_ref.errors import InputError


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("gbas", "GBAS conformance")

    def add(flag: str, **settings: Any) -> None:
        # pytest has a --strict of its own, which serves for both.
        if flag != "--strict":
            group.addoption(flag, **settings)

    add_run_options(add)
    add_expectation_options(add)


def pytest_configure(config: pytest.Config) -> None:
    if getattr(config.option, "numprocesses", None):
        raise pytest.UsageError("the conformance suite needs all its findings in one process; leave out -n")
    stack = ExitStack()
    config.add_cleanup(stack.close)
    try:
        run = stack.enter_context(open_run(config.option))
        expectations = Expectations(config.option, run.catalogue)
    except InputError as error:
        raise pytest.UsageError(str(error)) from None
    for_allure = bool(getattr(config.option, "allure_report_dir", None))
    config.pluginmanager.register(_ReportingPlugin(run, expectations, for_allure))


class _ReportingPlugin(SuitePlugin):
    def __init__(self, run: Run, expectations: Expectations, for_allure: bool) -> None:
        super().__init__(run)
        self._expectations, self._for_allure = expectations, for_allure
        self._summary: list[str] = []

    def tell_pytest(self, planned: PlannedCase) -> None:
        """An exception that is no failure shows as broken, which is what Allure calls an error."""
        __tracebackhide__ = True
        if self._for_allure:
            describe_to_allure(planned)
        problems = [each for source in self._run.sources for each in source.problems()]
        if problems and planned.case.operation and planned.finding.outcome == Outcome.NOT_TESTED:
            raise SubjectError(problems[0])
        if planned.finding.outcome == Outcome.ERROR and planned.record.level == "shall":
            raise SubjectError(f"{planned.record.id} {planned.record.title}: {planned.finding.message}")
        super().tell_pytest(planned)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        options = session.config.option
        if options.collectonly or session.exitstatus not in (
            pytest.ExitCode.OK,
            pytest.ExitCode.TESTS_FAILED,
        ):
            return
        results = build_results(self._run, list(self.cases.values()))
        decision = self._expectations.decide(results)
        self._summary = [line.text for line in (*summary_lines(results), *decision.summary)]
        session.exitstatus = decision.status
        if options.out:
            try:
                write_output(decision.noted_in(results), options.out)
            except InputError as error:
                self._summary.append(str(error))
                session.exitstatus = pytest.ExitCode.USAGE_ERROR

    def pytest_terminal_summary(self, terminalreporter: "pytest.TerminalReporter") -> None:
        if self._summary:
            terminalreporter.section("verdicts")
            terminalreporter.write_line("\n".join(self._summary))

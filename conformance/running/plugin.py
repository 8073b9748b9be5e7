"""The pytest plug-in that parametrises the suite from the records and keeps each case's finding."""

from collections.abc import Callable
from typing import Any

import pytest

from conformance.adapter import NotOffered, Rejected
from conformance.core.findings import Finding, Outcome, finding_from
from conformance.core.protocol import SubjectError
from conformance.running.plan import PlannedCase, plan_test
from conformance.running.run import Run
from gbas_ref.errors import InputError

Progress = Callable[[int, int], None]


class SuitePlugin:
    def __init__(self, run: Run, progress: Progress | None = None) -> None:
        self.cases: dict[str, PlannedCase] = {}
        self.aborted_by: Exception | None = None
        self._run, self._progress = run, progress
        self._finished = 0

    def pytest_configure(self, config: pytest.Config) -> None:
        config.addinivalue_line("markers", "clause(*ids, cases, part, every): the clauses that a test checks")

    @pytest.fixture
    def run(self) -> Run:
        return self._run

    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        markers = list(metafunc.definition.iter_markers("clause"))
        if not markers:
            return
        test = f"{metafunc.function.__module__}:{metafunc.function.__name__}"
        try:
            planned = [self._registered(each) for each in plan_test(test, markers, self._run)]
        except Exception as error:
            self.aborted_by = self.aborted_by or error
            raise
        metafunc.parametrize(("record", "case"), [pytest.param(each.record, each.case, id=each.id) for each in planned])

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        names = self._run.case_names
        kept = []
        for item in items:
            planned = self._planned(item)
            if (planned and (not names or planned.case.name in names)) or not item.get_closest_marker("clause"):
                kept.append(item)
        items[:] = kept
        if unmatched := set(names) - {planned.case.name for planned in self.cases.values()}:
            self._abort(InputError(f"no case is named {min(unmatched)!r} in these clauses and classes"))

    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> bool | None:
        planned = self._planned(pyfuncitem)
        if planned is None:
            return None
        try:
            planned.finding = finding_of(pyfuncitem.obj, planned, self._run)
        except Exception as error:
            self._abort(error)
        self._finished += 1
        if self._progress:
            self._progress(self._finished, len(pyfuncitem.session.items))
        self.tell_pytest(planned)
        return True

    def tell_pytest(self, planned: PlannedCase) -> None:
        findings = [planned.finding_for(target) for target in planned.targets]
        for finding in (each for each in findings if each.outcome in (Outcome.FAIL, Outcome.ERROR)):
            if planned.record.level != "shall":
                pytest.xfail(f"{planned.record.level}: {finding.message}")
            pytest.fail(f"{planned.record.id} {planned.record.title}: {finding.message}", pytrace=False)
        if gap := next((each for each in findings if each.outcome in (Outcome.NOT_TESTED, Outcome.PARTIAL)), None):
            pytest.skip(f"{gap.outcome}: {gap.message}")

    def _registered(self, planned: PlannedCase) -> PlannedCase:
        if self.cases.setdefault(planned.id, planned) is not planned:
            raise planned.record.document.error(f"two cases are named {planned.id}")
        return planned

    def _planned(self, item: pytest.Item) -> PlannedCase | None:
        params = getattr(getattr(item, "callspec", None), "params", {})
        if item.get_closest_marker("clause") and hasattr(params.get("record"), "id"):
            return self.cases[f"{params['record'].id}/{params['case'].name}"]
        return None

    def _abort(self, error: Exception) -> None:
        """Bad input or a fault of the suite's own is no verdict on the subject."""
        self.aborted_by = self.aborted_by or error
        pytest.exit(f"{type(error).__name__}: {error}", returncode=2)


def finding_of(test: Callable[..., Any], planned: PlannedCase, run: Run) -> Finding:
    try:
        finding = planned.case.judged(lambda case: test(record=planned.record, case=case, run=run), run)
    except (NotOffered, Rejected, SubjectError) as error:
        return finding_from(error)
    if not isinstance(finding, Finding):
        raise TypeError(f"{planned.test} returned no finding")
    return finding

"""Whether what a recorded station broadcasts is safe. A clause gets a case only where a screen has something to say."""

from collections.abc import Iterator
from dataclasses import dataclass

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding
from conformance.core.scopes import GROUND_CLASSES
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.content.navigation import NavigationFiles
from conformance.suite.content_screens.screening import Screened
from conformance.suite.content_screens.screens import findings_of


@dataclass(frozen=True, kw_only=True)
class ScreenedCase(Case):
    finding: Finding


def screened_cases(record: Record, run: Run) -> Iterator[ScreenedCase]:
    for (clause_id, part), finding in run.shared(Screened, lambda: _findings(run)).items():
        for target in run.targets if clause_id == record.id else ():
            if target.name in GROUND_CLASSES and (parts := [each.name for each in record.parts_for(target)]):
                name = "-".join(filter(None, ["screened", part, target.name.lower().replace(" ", "-")]))
                if part in parts or not part or finding.outcome == "fail":
                    yield ScreenedCase(
                        name=name,
                        part=part if part in parts else parts[0],
                        route=name,
                        only_for=frozenset([target.name]),
                        finding=finding,
                    )


@clause(every=True, cases=screened_cases)
def test_safe_content(record: Record, case: ScreenedCase, run: Run) -> Finding:
    return case.finding


def _findings(run: Run) -> dict[tuple[str, str], Finding]:
    recording, files = run.source(Recording), run.source(NavigationFiles)
    stations = [each for each in run.targets if each.name in GROUND_CLASSES]
    if not (recording and stations):
        return {}
    return findings_of(Screened(recording.broadcast, stations, files.navigation if files else None))

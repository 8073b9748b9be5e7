"""The cases that a recording answers: one for each part of a clause that it can show, and each class."""

from collections.abc import Iterator
from dataclasses import dataclass

from conformance.catalogue.records import WHOLE_CLAUSE, Record
from conformance.recordings.judging import Asked, Check, checks_for, judge
from conformance.recordings.recording import Recording
from conformance.running.cases import Case, Finding
from conformance.running.run import Run


@dataclass(frozen=True, kw_only=True)
class Recorded(Case):
    check: Check
    asked: Asked

    def finding(self) -> Finding:
        return judge(self.check, self.asked)


def recorded(record: Record, run: Run) -> Iterator[Recorded]:
    if recording := run.source(Recording):
        for target in run.targets:
            for check in checks_for(record, target):
                part = "" if check.part == WHOLE_CLAUSE else f"{check.part}-"
                yield Recorded(
                    name=f"recorded-{part}{target.name.lower().replace(' ', '-')}",
                    part=check.part,
                    only_for=frozenset([target.name]),
                    check=check,
                    asked=Asked(recording.survey, record, target),
                )

"""Tests of a recorded broadcast: their marker, and a case for each class that their clause applies to."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from conformance.catalogue.records import WHOLE_CLAUSE, Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, at_most_partial, combined
from conformance.core.scopes import GROUND_CLASSES, Target
from conformance.running.collection import suite_tests
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast
from conformance.subjects.broadcast.recorder.omissions import LOST as LOST
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.broadcast.tally import Tally

STOPPED = "the station stopped its corrections and went on broadcasting, as it may in a monitor action"


@dataclass(frozen=True)
class Recorded:
    """What such a test is given: the broadcast, the clause, and the class that the station is judged as."""

    broadcast: RecordedBroadcast
    record: Record
    target: Target

    def finding(self, *tallies: Tally) -> Finding:
        return combined(tally.finding() for tally in tallies)


@dataclass(frozen=True, kw_only=True)
class RecordedCase(Case):
    test: "RecordingTest"
    recorded: Recorded
    tested_through: str = "the recording"


@dataclass(frozen=True)
class RecordingTest:
    """A test with one of its markers. Calling it builds its cases."""

    judge: Callable[[Recorded], Finding]
    clause_ids: tuple[str, ...]
    part: str
    needs: str = ""
    of_any_block: bool = False

    def __call__(self, record: Record, run: Run) -> Iterator[RecordedCase]:
        if recording := run.source(Recording):
            for target in (each for each in run.targets if self.applies_to(record, each)):
                part = "" if self.part == WHOLE_CLAUSE else f"{self.part}-"
                yield RecordedCase(
                    name=f"recorded-{part}{target.name.lower().replace(' ', '-')}",
                    part=self.part,
                    only_for=frozenset([target.name]),
                    test=self,
                    recorded=Recorded(recording.broadcast, record, target),
                )

    def applies_to(self, record: Record, target: Target) -> bool:
        is_for_it = record.id in self.clause_ids and target.name in GROUND_CLASSES
        return is_for_it and any(part.name == self.part for part in record.parts_for(target))

    def finding(self, recorded: Recorded) -> Finding:
        broadcast, station = recorded.broadcast, recorded.broadcast.station
        if self.needs and (reason := broadcast.recorder.without(self.needs)):
            return Finding(Outcome.NOT_TESTED, reason)
        finding = self.judge(recorded)
        if self.needs:
            finding = broadcast.recorder.if_all_placed(finding)
        if self.needs == "slot":
            finding = broadcast.recorder.if_no_slot_was_missed(finding)
        scope = recorded.record.parts[self.part].scope
        if finding.outcome == Outcome.FAIL and (unsettled := scope.unsettled(recorded.target)):
            settings = " and ".join(f"{name}={'yes' if scope.when[name] else 'no'}" for name in unsettled)
            return replace(finding, outcome=Outcome.NOT_TESTED, message=f"fails if {settings}: {finding.message}")
        if (station.frames if self.of_any_block else station.normal_frames) >= broadcast.cycle_frames:
            return finding
        unit = "lines" if broadcast.recorder.without("frame") else "frames"
        sample = unit if self.of_any_block else f"{unit} of normal messages"
        return at_most_partial(finding, f"the recording has fewer than {broadcast.cycle_frames} {sample}")


def in_recording(
    *clause_ids: str, part: str = WHOLE_CLAUSE, needs: str = "", of_any_block: bool = False
) -> Callable[[Any], Any]:
    """Mark `test(recorded) -> Finding` as showing a part of these clauses. Write the identifiers and part as literals.

    `needs` is "frame" or "slot" where the test can show nothing unless the bursts' times give that. With
    `of_any_block`, test messages show it as well as normal ones. A test may have several markers.
    """

    def mark(function: Any) -> Any:
        test = function if hasattr(function, "judge") else _as_pytest_test(function)
        return clause(*clause_ids, cases=RecordingTest(test.judge, clause_ids, part, needs, of_any_block))(test)

    return mark


def recording_tests(record: Record, target: Target) -> list[RecordingTest]:
    return [test for test in _tests_by_clause().get(record.id, ()) if test.applies_to(record, target)]


def without_sign_or_scale(finding: Finding) -> Finding:
    """Every code of a correction is in range, so a wrong sign or scale would not show."""
    return at_most_partial(finding, "a recording shows the layout and ranges, but not the corrections' sign or scale")


def _as_pytest_test(judge: Callable[[Recorded], Finding]) -> Any:
    def test(record: Record, case: RecordedCase, run: Run) -> Finding:
        return case.test.finding(case.recorded)

    test.__module__, test.__name__, test.__doc__ = judge.__module__, judge.__name__, judge.__doc__
    vars(test)["judge"] = judge
    return test


@cache
def _tests_by_clause() -> dict[str, list[RecordingTest]]:
    tests = defaultdict(list)
    for builder in (marker.kwargs["cases"] for markers in suite_tests().values() for marker in markers):
        for clause_id in builder.clause_ids if isinstance(builder, RecordingTest) else ():
            tests[clause_id].append(builder)
    return tests

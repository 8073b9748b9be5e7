"""The finding that a survey gives for a part of a clause."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from operator import attrgetter

from conformance.catalogue.records import WHOLE_CLAUSE, Record
from conformance.catalogue.scopes import Target
from conformance.discovery import modules_of
from conformance.recordings.survey import Survey
from conformance.recordings.tally import Tally, at_most_partial, combined
from conformance.running.cases import Finding, Outcome


@dataclass(frozen=True)
class Asked:
    survey: Survey
    record: Record
    target: Target

    def finding(self, *tallies: Tally) -> Finding:
        return combined(tally.finding(self.survey.reception.lossy) for tally in tallies)


Judge = Callable[[Asked], Finding]


@dataclass(frozen=True)
class Check:
    """`needs` is "frame" or "slot" where the check can show nothing unless bursts' times give that.

    With `of_any_block`, test messages show it as well as normal ones.
    """

    clause: str
    judge: Judge
    part: str = WHOLE_CLAUSE
    needs: str = ""
    of_any_block: bool = False


def tallied(*paths: str) -> Judge:
    """The finding of the survey's tallies with these dotted names."""
    return lambda asked: asked.finding(*(attrgetter(path)(asked.survey) for path in paths))


@cache
def all_checks() -> tuple[Check, ...]:
    return tuple(check for module in modules_of("conformance.recordings.checks") for check in module.CHECKS)


def checks_for(record: Record, target: Target) -> list[Check]:
    names = {part.name for part in record.parts_for(target)} if target.name.startswith("FAST") else set()
    return [check for check in all_checks() if check.clause == record.id and check.part in names]


def judge(check: Check, asked: Asked) -> Finding:
    survey = asked.survey
    if check.needs and (reason := survey.without(check.needs)):
        return Finding(Outcome.NOT_TESTED, reason)
    finding = check.judge(asked)
    scope = asked.record.parts[check.part].scope
    if finding.outcome == Outcome.FAIL and (unsettled := scope.unsettled(asked.target)):
        settings = " and ".join(f"{name}={'yes' if scope.when[name] else 'no'}" for name in unsettled)
        return replace(finding, outcome=Outcome.NOT_TESTED, message=f"fails if {settings}: {finding.message}")
    if (survey.station.frames if check.of_any_block else survey.station.normal_frames) >= survey.cycle_frames:
        return finding
    sample = f"{'lines' if survey.without('frame') else 'frames'}{'' if check.of_any_block else ' of normal messages'}"
    return at_most_partial(finding, f"the recording has fewer than {survey.cycle_frames} {sample}")

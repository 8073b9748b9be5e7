"""The screens of content, run on a broadcast that a test has made."""

from conformance.catalogue.targets import parse_target
from conformance.subjects.broadcast.files import BurstsInMemory
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast, Settings
from conformance.subjects.content.broadcast_content import BroadcastContent
from conformance.suite.content_screens.screening import Screened
from conformance.suite.content_screens.screens import findings_of


def screened(bursts, catalogue, class_name="FAST D", navigation=None):
    """The findings for the clauses that apply, by clause and part."""
    recorded = RecordedBroadcast([BurstsInMemory(bursts)], catalogue, Settings(delay_ns=0), [BroadcastContent])
    target = parse_target(class_name)
    findings = findings_of(Screened(recorded, [target], navigation))
    return {key: finding for key, finding in findings.items() if catalogue[key[0]].parts_for(target)}


def objections(findings):
    """The names of the doubts, and `fails CLAUSE` for each failure."""
    doubts = {doubt.name for finding in findings.values() for doubt in finding.doubts}
    return doubts | {f"fails {clause}" for (clause, _), finding in findings.items() if finding.outcome == "fail"}


def objections_to(broadcast, catalogue, navigation=None):
    return objections(screened(broadcast.bursts(), catalogue, broadcast.class_name, navigation))

"""Tests of what was measured of the bursts in an I/Q recording."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, undecided
from conformance.core.scopes import GROUND
from conformance.running.marker import CaseBuilder
from conformance.running.run import Run
from conformance.subjects.broadcast.checks import SignalCheck
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.broadcast.tally import LEAST_FAILING_SHARE, Occurrences

SPIKE_ON_CARRIER = (
    "the spike at the recording's centre lies on the carrier, so it may be a leak of the station's;"
    " tune beside the channel"
)


def are_habitual(faults: Occurrences, bursts: int) -> bool:
    """One burst among several is never enough, as a few lost samples spoil one and leave no other sign."""
    return faults.are_many_of(bursts) and faults.count >= min(bursts, 2)


def measured_signal(kind: type[SignalCheck], name: str) -> CaseBuilder:
    """One case of this name, where the recording is of I/Q samples."""

    def cases(record: Record, run: Run) -> Iterator[Case]:
        if record.id == kind.clause and (recording := run.source(Recording)) and recording.broadcast.signals.received:
            yield Case(name=name, scope=GROUND)

    return cases


def signal_finding(kind: type[SignalCheck], run: Run) -> Finding:
    """The check's finding, as far as the quality of the recording bears it out."""
    recording = run.source(Recording)
    assert recording
    signals = recording.broadcast.signals
    if not signals.measured:
        return undecided("no burst in the I/Q recording was received well enough to be measured")
    distortions = sorted(filter(None, (recorder.distortion for recorder in signals.recorders)))
    if distortions and kind.is_harmed_by_distortion:
        return undecided(distortions[0])
    finding = recording.broadcast.signal_checks[kind].finding()
    if finding.outcome is Outcome.PASS and (unmeasured := signals.received - signals.measured):
        lost = f"{unmeasured} of {signals.received} bursts were received too poorly to be measured"
        if unmeasured >= LEAST_FAILING_SHARE * signals.received:
            return replace(finding, outcome=Outcome.PARTIAL, message=f"{finding.message}, but {lost}")
        return replace(finding, remarks=[f"{lost}."])
    return finding
